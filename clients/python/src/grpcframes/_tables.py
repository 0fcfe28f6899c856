"""Writes DataFrames and arrays as station tables, so that the server's one reader of tables decides what they mean."""

from __future__ import annotations

import csv
import datetime
import io
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._columns import floats, is_a, is_missing, shared_index
from ._epochs import year
from ._geometry.axes import degrees_per_unit
from ._systems import crs_text

Columns = list[tuple[str, list[Any]]]

_POSITION = re.compile(r"[xyzh]|lat(itude)?|lon(gitude)?|lng|(east|north|west|south)ing")
_NO_IDENTIFIER = re.compile(rf"{_POSITION.pattern}|height|epoch|time|frame|sigma|s?v?[xyzenu]|rv?(xy|xz|yz)")


def is_bare_array(stations: object) -> bool:
    """Whether its stations have nothing but their order to tell them apart."""
    return isinstance(stations, (list, tuple)) or isinstance(stations, np.ndarray) and not stations.dtype.names


def table_of(stations: Any) -> tuple[bytes, str]:
    """The CSV, and the system that a GeoDataFrame is labelled with."""
    if is_a(stations, "geopandas", "GeoDataFrame"):
        return _csv(_of_points(stations)), crs_text(stations.crs)
    if is_a(stations, "pandas", "DataFrame"):
        return _csv(_identified(_of_frame(stations), stations.index)), ""
    if is_bare_array(stations):
        return _csv(_numbered(_of_array(stations))), ""
    if isinstance(stations, Mapping):
        return _csv(_of_mapping(stations)), ""
    if isinstance(stations, np.ndarray):
        return _csv(_of_mapping({name: stations[name] for name in stations.dtype.names})), ""
    raise TypeError(f"A station set is an id, a path, a DataFrame or an array, not a {type(stations).__name__}.")


def _of_frame(frame: Any) -> Columns:
    return [(str(name), column.tolist()) for name, column in frame.items()]


def _of_mapping(stations: Mapping[Any, Any]) -> Columns:
    """Iterating would give a dict's keys or a text's letters, and would lose the labels of a pandas column."""
    for name, cells in stations.items():
        if np.ndim(cells) != 1:
            raise TypeError(f"The column {name!r} must be a list, array or Series, with an entry for each station.")
    index, caveats = shared_index(stations.values())
    if caveats:
        raise ValueError("The columns of a station set have different indexes. Align them in a DataFrame.")
    columns = [(str(name), list(cells)) for name, cells in stations.items()]
    return _numbered(columns) if index is None else _identified(columns, index)


def _of_array(stations: Any) -> Columns:
    array = floats(stations, "An array of stations")
    if array.ndim != 2 or array.shape[1] != 3:
        raise ValueError(f"An array of stations has a row of x, y, z for each, and not the shape {array.shape}.")
    if len(array) and not (np.abs(array[:, :2]) > 360).any():
        raise ValueError(
            "An array of stations holds x, y, z in metres, and these could be degrees. "
            'Name the columns, as in {"lat": ..., "lon": ..., "h": ...} or {"x": ..., "y": ..., "z": ...}.')
    return [(name, column.tolist()) for name, column in zip("xyz", array.T)]


def _of_points(frame: Any) -> Columns:
    """The geometry is the position. Columns that it was made from may be in another system by now, and are dropped."""
    crs, points = frame.crs, frame.geometry
    if crs is None or not ((points.geom_type == "Point") & ~points.is_empty).all():
        raise ValueError("A GeoDataFrame of stations needs a CRS, and a point in every row.")
    has_z = bool(points.has_z.any())
    if crs.is_compound or has_z and len(crs.axis_info) < 3:
        raise ValueError("Stations have ellipsoidal heights. If Z is that, in metres, say so with crs.to_3d().")
    if crs.is_geocentric:
        position = {"x": points.x, "y": points.y, "z": points.z}
    elif crs.is_geographic:
        position = {"lat": points.y * degrees_per_unit(crs), "lon": points.x * degrees_per_unit(crs)}
    elif {"west", "south"}.isdisjoint(axis.direction for axis in crs.axis_info):
        position = {"easting": points.x, "northing": points.y}
    else:
        raise ValueError(f"The axes of {crs.name} point west or south. Give a DataFrame whose columns name them.")
    if has_z and not crs.is_geocentric:
        position["h (m)"] = [point.z if point.has_z else None for point in points]
    others = [
        (name, cells) for name, cells in _of_frame(frame.select_dtypes(exclude="geometry"))
        if not _POSITION.fullmatch(_first_word(name)) or _first_word(name) == "h" and not has_z]
    return _identified(others, frame.index) + [(name, list(cells)) for name, cells in position.items()]


def _first_word(name: str) -> str:
    """Without a unit, as in "x (m)" or "lat_deg"."""
    return re.split(r"[ _(\[]", name.strip().lower())[0]


def _identified(columns: Columns, index: Any) -> Columns:
    """A named index is a column like any other. An unnamed one is the id, unless a column might be that."""
    names = {name.lower() for name, _ in columns}
    if any(name is not None for name in index.names):
        levels = [level for level in index.names if level is not None and str(level).lower() not in names]
        return [(str(level), index.get_level_values(level).tolist()) for level in levels] + columns
    if index.inferred_type == "string" and "id" not in names:
        return [("id", index.tolist()), *columns]
    return _numbered(columns, index)


def _numbered(columns: Columns, rows: Iterable[Any] | None = None) -> Columns:
    """Row 1 is called "row 1", so that it is never paired with another set's point number 1."""
    if not all(_NO_IDENTIFIER.fullmatch(_first_word(name)) for name, _ in columns):
        return columns
    if rows is None:
        rows = range(len(columns[0][1]) if columns else 0)
    return [("id", [f"row {row}" for row in rows]), *columns]


def _csv(columns: Columns) -> bytes:
    if len({len(cells) for _, cells in columns}) > 1:
        raise ValueError("The columns of a station set must be of one length.")
    text = io.StringIO()
    # Quoted, an id that begins with # is no comment.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(name for name, _ in columns)
    writer.writerows(zip(*(map(_cell, cells) for _, cells in columns)))
    return text.getvalue().encode("utf-8-sig")


def _cell(value: Any) -> object:
    if np.ndim(value) == 0 and is_missing(value):
        return ""
    if isinstance(value, (np.datetime64, datetime.date)):
        return year(value)
    if isinstance(value, (float, np.floating)):
        # pandas makes floats of whole-number ids when one is missing.
        return int(value) if float(value).is_integer() else float(value)
    return value.decode() if isinstance(value, bytes) else value
