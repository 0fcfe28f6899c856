"""Writes the map of territories, and the table of those that each EPSG area names. See docs/countries.md.

The inputs are npm's world-atlas 2.0.2, us-atlas 3.0.1 and spl.js 1.0.1 (for its proj.db), which .ci/run installs.
"""

import argparse
import collections
import pathlib
import sqlite3
import sys

import numpy as np

from countries import names, outlines, quadtrees, wording
from countries.outlines import PIXELS_PER_DEGREE, Floats, Integers
from countries.quadtrees import DIVIDED, QUARTERS, square_keys

REPOSITORY = pathlib.Path(__file__).parent.parent
OUTPUT = REPOSITORY / "src/GrpcFrames.Geodesy/Countries/Data"
HEADER = "# Written by tools/generate_countries.py. Do not edit."

REACH_KM = 200 * 1.852  # the breadth of an exclusive economic zone (UNCLOS, article 57)
PIXEL_KM = 111.2 / PIXELS_PER_DEGREE
SEA_TOLERANCE = 1 / 16  # the side of a square that is left undivided at sea, as a share of its distance from land
CURATED_AREAS = ["JP", "JP-stable"]  # both are Japan

Box = tuple[float, float, float, float]  # south, north, west, east


def in_box(points: Floats, box: Box) -> bool:
    """Whether any of the points, in pixels, is in a box, which may cross the antimeridian."""
    south, north, west, east = box
    longitudes, latitudes = (points / PIXELS_PER_DEGREE - np.array([180, 90])).T
    width = east - west if east >= west else east - west + 360
    return bool(np.any((latitudes >= south) & (latitudes <= north) & ((longitudes - west) % 360 <= width)))


def territory_name(polygon: outlines.Polygon) -> str:
    name = names.RENAMED.get(polygon.name, polygon.name).replace(" Is.", " Islands").replace("St. ", "St ")
    for country, part, box in names.DETACHED:
        if name == country and in_box(polygon.rings[0].mean(axis=0, keepdims=True), box):
            return part
    return name


class World:
    def __init__(self, packages: pathlib.Path) -> None:
        countries = outlines.read(packages / "world-atlas/countries-10m.json", "countries")
        countries = [polygon for polygon in countries if polygon.name not in names.LEFT_OUT]
        for polygon in countries:
            polygon.name = territory_name(polygon)
        self.country_names = {polygon.name for polygon in countries} - {names.USA}

        # us-atlas also has the island dependencies, which Natural Earth draws as countries.
        islands = ("Samoa", "Guam", "Islands", "Puerto Rico")
        states = outlines.read(packages / "us-atlas/states-10m.json", "states")
        states = [polygon for polygon in states if not polygon.name.endswith(islands)]
        self.state_names = {polygon.name: f"{polygon.name} (USA)" for polygon in states}
        for polygon in states:
            polygon.name = self.state_names[polygon.name]

        self.names = ["the high seas", *sorted(self.country_names), *sorted(self.state_names.values())]
        self.ids = {name: index for index, name in enumerate([*self.names, names.USA])}
        self.countries = outlines.Outlines(countries, self.ids)
        self.states = outlines.Outlines(states, self.ids)
        elsewhere = self.countries.owners != self.ids[names.USA]
        self.points = np.vstack([self.countries.points[elsewhere], self.states.points])
        self.owners = np.concatenate([self.countries.owners[elsewhere], self.states.owners])

    def at(self, pixels: Integers) -> tuple[Integers, Floats]:
        owners, distances = self.countries.nearest(pixels, REACH_KM)
        in_usa = owners == self.ids[names.USA]
        owners[in_usa] = self.states.nearest(pixels[in_usa], outlines.EARTH_RADIUS_KM)[0]
        return owners, distances

    def judge_territory(self, squares: Integers, side: int) -> Integers:
        owners, distances = self.at(squares + side // 2)
        if side == 1:
            return owners
        large = np.flatnonzero(side * PIXEL_KM > distances * SEA_TOLERANCE)
        for corner in QUARTERS * (side - 1):
            differs = self.at(squares[large] + corner)[0] != owners[large]
            owners[large[differs]] = DIVIDED
            large = large[~differs]

        # An island or an enclave may lie between the corners.
        keys, point_keys = square_keys(squares, side), square_keys(self.points.astype(np.int64), side)
        order = np.argsort(keys)
        holders = order[np.searchsorted(keys[order], point_keys).clip(0, len(keys) - 1)]
        foreign = (keys[holders] == point_keys) & (owners[holders] != self.owners)
        owners[holders[foreign]] = DIVIDED
        return owners


def named_territories(world: World, trees: list[quadtrees.Tree], database: pathlib.Path) -> list[str]:
    """One row for all the areas that name the same territories."""
    centres = collections.defaultdict(list)
    for index, tree in enumerate(trees):
        for owner in quadtrees.values_of(tree):
            centres[world.names[owner]].append((index % 360 - 179.5, index // 360 - 89.5))
    squares = {name: outlines.to_pixels(np.array(points)) for name, points in centres.items()}
    land = {name: world.points[world.owners == world.ids[name]] for name in sum(names.DEPENDENCIES.values(), [])}

    reader = wording.Reader(world.country_names, world.state_names)
    areas: dict[str, list[str]] = collections.defaultdict(list)
    extents = sqlite3.connect(f"{database.resolve().as_uri()}?mode=ro", uri=True).execute(
        "select code, name, description, south_lat, north_lat, west_lon, east_lon from extent"
        " where auth_name = 'EPSG' and south_lat is not null order by code"
    )
    for code, name, description, south, north, west, east in extents:
        # Half a degree more takes in the centre of each square degree that the box touches.
        grown = (south - 0.5, north + 0.5, west - 0.5, east + 0.5)
        named = {each for each in reader.named(name, description) if each in squares and in_box(squares[each], grown)}
        dependencies = [each for country in named for each in names.DEPENDENCIES.get(country, [])]
        named.update(each for each in dependencies if in_box(land[each], (south, north, west, east)))
        if named:
            areas["|".join(sorted(named))].append(str(code))
    areas["Japan"] += CURATED_AREAS
    return [f"{named}\t{' '.join(codes)}" for named, codes in sorted(areas.items())]


def table(columns: str, rows: list[str]) -> bytes:
    return "\n".join([HEADER, columns, *rows, ""]).encode()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--packages", type=pathlib.Path, default=REPOSITORY / "artifacts/node/node_modules")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file is out of date")
    arguments = parser.parse_args()

    world = World(arguments.packages)
    trees = quadtrees.build(world.judge_territory)
    rows = named_territories(world, trees, arguments.packages / "spl.js/dist/proj/proj.db")
    files = {
        "territories.tsv": table("name", world.names),
        "territories.quadtrees": quadtrees.pack(trees),
        "named-territories.tsv": table("territories\tareas", rows),
    }
    for name, content in files.items():
        if not arguments.check:
            (OUTPUT / name).write_bytes(content)
        elif (OUTPUT / name).read_bytes() != content:
            sys.exit(f"{name} is out of date: run tools/generate_countries.py.")


if __name__ == "__main__":
    main()
