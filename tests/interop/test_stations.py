"""Plate motion against PROJ's ITRF2014 plate definitions."""

import math
import random
import subprocess

import pytest

from harness import rows, run

PLATES = ["ANTA", "ARAB", "AUST", "EURA", "INDI", "NAZC", "NOAM", "NUBI", "PCFC", "SOAM", "SOMA"]


def scattered(count):
    chance = random.Random(2014)
    directions = [[chance.gauss(0, 1) for _ in range(3)] for _ in range(count)]
    return [[round(6_371_000 * c / math.hypot(*direction), 4) for c in direction] for direction in directions]


@pytest.mark.parametrize("years", [30, -22.5])
def test_plate_motion_agrees_with_proj(years):
    points = scattered(20)
    table = "id,x,y,z,plate\n" + "".join(
        f"{plate}{i},{x},{y},{z},{plate}\n" for plate in PLATES for i, (x, y, z) in enumerate(points))
    ours = rows(run("stations", "propagate", "-", "--from-epoch", 2010, "--epoch", 2010 + years,
                    "--plate-model", "ITRF2014", stdin=table).stdout)

    theirs = []
    for plate in PLATES:
        done = subprocess.run(
            ["cct", "-d", "6", f"+init=ITRF2014:{plate}", "+t_epoch=2010"], capture_output=True, text=True, check=True,
            input="".join(f"{x} {y} {z} {2010 + years}\n" for x, y, z in points))
        theirs += [[float(word) for word in line.split()[:3]] for line in done.stdout.splitlines()]

    assert len(ours) == len(theirs) == 220
    assert min(math.dist(moved, start) for moved, start in zip(theirs, points)) > 0.01
    assert max(math.dist([float(row[axis]) for axis in "xyz"], other) for row, other in zip(ours, theirs)) < 1e-4
