"""Collects the cases, and runs the outside programs."""
import json
import os
import re
import subprocess
from pathlib import Path

import numpy as np

DATA = Path(__file__).resolve().parent.parent / "Data"
GRIDS = DATA / "grids"
PROJ = "PROJ " + re.search(r"Rel\. ([\d.]+)", subprocess.check_output(["cct", "--version"], text=True))[1]
MAS = np.radians(1 / 3.6e6)
METRES = 2e-5  # The output has five decimals.
DEGREES = 2e-10  # It has ten, and this is 0.02 mm.

_cases = {}


def add(feature, source, command, *groups):
    """Each group is a list of figures from `row` or `column`."""
    _cases[feature] = source, command, [figure for group in groups for figure in group]


def row(index, columns, values, within):
    return [(index, name, value, within) for name, value in zip(columns.split(","), values, strict=True)]


def column(name, values, within, first_row=0):
    return [(index, name, value, within) for index, value in enumerate(values, first_row)]


def geodetic(lon_lat_h, with_height=True):
    lon, lat, h = lon_lat_h
    return row(0, "lat,lon", (lat, lon), DEGREES) + (row(0, "h", [h], METRES) if with_height else [])


def save(name, text):
    (DATA / name).write_text(text)
    return "{data}/" + name


def save_table(name, header, rows):
    lines = [f"P{index}," + ",".join(f"{value:.13g}" for value in values) for index, values in enumerate(rows)]
    return save(name, "\n".join(["# Made up.", "id," + header, *lines, ""]))


def run(command, text):
    environment = os.environ | {"PROJ_DATA": f"{GRIDS}:/usr/share/proj", "PROJ_NETWORK": "OFF"}
    return subprocess.check_output(command, input=text, text=True, env=environment)


def cct(operation, point, epoch=0):
    """Geodetic points are longitude and latitude in degrees, and height."""
    line = " ".join(f"{value:.15g}" for value in (*point, epoch))
    return np.array(run(["cct", "-d", "12", *operation.split()], line + "\n").split()[:3], float)


def pipeline(*steps):
    return "+proj=pipeline " + " ".join("+step " + step for step in steps)


def local_axes(position):
    """Rows east, north and up at a geocentric position."""
    lon, lat = np.radians(cct("+inv +proj=cart +ellps=GRS80", position)[:2])
    east = np.array([-np.sin(lon), np.cos(lon), 0])
    up = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    return np.array([east, np.cross(up, east), up])


def write():
    def entry(feature, source, command, figures):
        lines = [json.dumps({"row": index, "column": name, "value": float(f"{value:.14g}"), "within": within})
                 for index, name, value, within in figures]
        return (f'  {json.dumps(feature)}: {{\n    "source": {json.dumps(source)},\n'
                f'    "command": {json.dumps(command)},\n    "figures": [\n      '
                + ",\n      ".join(lines) + "\n    ]\n  }")

    save("figures.json", "{\n" + ",\n".join(entry(feature, *case) for feature, case in _cases.items()) + "\n}\n")
