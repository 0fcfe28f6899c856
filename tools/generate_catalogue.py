"""Writes the epsg-*.tsv files of the built-in catalogue from PROJ's proj.db.

Usage: generate_catalogue.py [--database proj.db] [--check]
"""

import argparse
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from sqlite3 import Row

from epsg_database import EpsgDatabase, number

DATA = Path(__file__).resolve().parent.parent / "src/GrpcFrames.Geodesy/Catalogue/Data"

TRANSLATIONS = {1031, 9603}
POSITION_VECTOR = {1033, 1053, 1061, 1063, 1065, 9606}
COORDINATE_FRAME = {1032, 1056, 1066, 9607, 9636}
TIME_SPECIFIC = {1065, 1066}
LONGITUDE_ROTATION, GEOGRAPHIC_OFFSETS = 9601, 9619
BILINEAR_SHIFT_GRIDS = {9613, 9614, 9615}

PROJECTION_METHODS = {1024, 9801, 9802, 9804, 9805, 9807, 9810, 9829}
PROJECTION_ANGLES = {8801: "lat0", 8821: "lat0", 8802: "lon0", 8822: "lon0", 8833: "lon0",
                     8823: "lat1", 8832: "lat1", 8824: "lat2"}
PROJECTION_MEASURES = {8805: "k0", 8806: "x0", 8826: "x0", 8807: "y0", 8827: "y0"}

# The ISO register's numbers and titles, which EPSG lists among the aliases and nobody uses as names.
REGISTER_ENTRY = re.compile(r"^\d+$|- ?(LatLon|XYZ)")

Record = list[object]


def pairs(values: dict[str, Decimal]) -> str:
    return " ".join(f"{name}={number(value)}" for name, value in values.items())


def frame_id(crs_name: str) -> str:
    return crs_name.replace("WGS ", "WGS").replace(" (", "(")


class Catalogue:
    """Each public method yields the rows of one file."""

    def __init__(self, epsg: EpsgDatabase) -> None:
        self._epsg = epsg
        self._used_areas: set[int] = set()
        self._systems: dict[int, list[Row]] = defaultdict(list)
        for crs in epsg.current("geodetic_crs"):
            self._systems[int(crs["datum_code"])].append(crs)
        self._frame_of_datum = {int(datum["code"]): self._name(datum) for datum in epsg.current("geodetic_datum")}
        self._frame_of_crs = {int(crs["code"]): self._frame_of_datum.get(int(crs["datum_code"]))
                              for crs in epsg.all("geodetic_crs")}
        self._superseded = {(row["superseded_table_name"], int(row["superseded_code"])) for row in epsg.query(
            "SELECT * FROM supersession WHERE superseded_auth_name = 'EPSG' AND same_source_target_crs")}
        self._alternatives = {row["original_grid_name"]: row for row in epsg.query("SELECT * FROM grid_alternatives")}

    def frames(self) -> Iterator[Record]:
        epsg = self._epsg
        ellipsoids, meridians = epsg.by_code("ellipsoid"), epsg.by_code("prime_meridian")
        for datum in epsg.current("geodetic_datum"):
            code = int(datum["code"])
            ellipsoid, meridian = ellipsoids[datum["ellipsoid_code"]], meridians[datum["prime_meridian_code"]]
            a, b = ellipsoid["semi_major_axis"], ellipsoid["semi_minor_axis"]
            inverse_flattening = ellipsoid["inv_flattening"] or (0 if a == b else a / (a - b))
            systems = self._systems[code]
            aliases = epsg.aliases("geodetic_datum", code)
            for crs in systems:
                aliases += [crs["name"], *epsg.aliases("geodetic_crs", crs["code"])]
            identifier = self._frame_of_datum[code]
            aliases = [alias for alias in aliases if not REGISTER_ENTRY.search(alias)]
            yield [identifier, datum["name"], ellipsoid["name"], number(epsg.plain(a, ellipsoid["uom_code"])),
                   number(inverse_flattening), number(epsg.degrees(meridian["longitude"], meridian["uom_code"])),
                   " ".join(str(crs["code"]) for crs in systems if crs["type"] != "geocentric"),
                   " ".join(str(crs["code"]) for crs in systems if crs["type"] == "geocentric"),
                   self._areas("geodetic_datum", code),
                   "|".join(sorted({alias for alias in aliases if frame_id(alias) != identifier})), f"EPSG:{code}"]

    def transformations(self) -> Iterator[Record]:
        for row in self._epsg.current("helmert_transformation"):
            yield from self._link("helmert_transformation", row, *self._helmert(row))
        for row in self._epsg.current("other_transformation"):
            if row["method_code"] in (LONGITUDE_ROTATION, GEOGRAPHIC_OFFSETS):
                names = {8601: "dlat", 8602: "dlon"}
                offsets = {names[code]: self._epsg.degrees(value, unit) for code, value, unit in self._parameters(row)}
                yield from self._link("other_transformation", row, "offset", pairs(offsets))
        for row in self._epsg.current("grid_transformation"):
            if row["method_code"] in BILINEAR_SHIFT_GRIDS:
                # NADCON's pairs of files and NTv1 are read only in their GeoTIFF form.
                files = self._files(row["grid_name"], (".gsb", ".tif"))
                if files:
                    yield from self._link("grid_transformation", row, "grid", files)

    def geoids(self) -> Iterator[Record]:
        vertical = self._epsg.by_code("vertical_crs")
        for row in self._epsg.current("grid_transformation"):
            if not row["method_name"].startswith("Geographic3D to GravityRelatedHeight"):
                continue
            heights, files = vertical[row["target_crs_code"]], self._files(row["grid_name"], (".gtx", ".tif"))
            frame = self._frame_of_crs[row["source_crs_code"]]
            if files and frame and self._axes(heights) == [("up", 9001)]:
                yield [f"EPSG:{row['code']}", row["name"], frame, heights["code"], heights["name"], files,
                       self._accuracy(row), self._areas("grid_transformation", row["code"]),
                       f"EPSG {self._epsg.version}"]

    def compounds(self) -> Iterator[Record]:
        for crs in self._epsg.current("compound_crs"):
            yield [crs["code"], crs["horiz_crs_code"], crs["vertical_crs_code"]]

    def projected(self) -> Iterator[Record]:
        epsg = self._epsg
        conversions, units = epsg.by_code("conversion"), epsg.by_code("unit_of_measure")
        for crs in epsg.current("projected_crs"):
            conversion = conversions[crs["conversion_code"]]
            values: dict[str, Decimal] = {}
            if conversion["method_code"] in PROJECTION_METHODS:
                for code, value, unit in self._parameters(conversion):
                    if code in PROJECTION_ANGLES:
                        values[PROJECTION_ANGLES[code]] = epsg.degrees(value, unit)
                    else:
                        values[PROJECTION_MEASURES[code]] = epsg.plain(value, unit)
            unit = self._axes(crs)[0][1]
            yield [crs["code"], crs["name"], self._frame_of_crs[crs["geodetic_crs_code"]], conversion["method_name"],
                   pairs(values), units[unit]["name"], number(epsg.plain(1, unit)),
                   self._areas("projected_crs", crs["code"])]

    def areas(self) -> Iterator[Record]:
        """Those that the other files use, so it runs last."""
        extents = self._epsg.by_code("extent")
        for code in sorted(self._used_areas):
            area = extents[code]
            box = " ".join(number(area[edge]) for edge in ("south_lat", "north_lat", "west_lon", "east_lon"))
            yield [code, area["name"], box]

    def _name(self, datum: Row) -> str:
        """A frame is known by its first geographic system's name, which is shorter than the datum's."""
        order = ["geographic 2D", "geographic 3D", "geocentric"]
        systems = sorted(self._systems[int(datum["code"])], key=lambda crs: order.index(crs["type"]))
        return frame_id(systems[0]["name"] if systems else datum["name"])

    def _areas(self, table: str, code: int) -> str:
        areas = self._epsg.areas(table, code)
        self._used_areas.update(areas)
        return " ".join(map(str, areas))

    def _axes(self, crs: Row) -> list[tuple[str, int]]:
        axes = self._epsg.query(
            "SELECT orientation, uom_code FROM axis WHERE coordinate_system_auth_name = 'EPSG'"
            " AND coordinate_system_code = ? ORDER BY coordinate_system_order", crs["coordinate_system_code"])
        return [(axis["orientation"], axis["uom_code"]) for axis in axes]

    @staticmethod
    def _parameters(row: Row) -> Iterator[tuple[int, float, int]]:
        for n in range(1, 8):
            if row[f"param{n}_code"] is not None:
                yield row[f"param{n}_code"], row[f"param{n}_value"], row[f"param{n}_uom_code"]

    @staticmethod
    def _accuracy(row: Row) -> str:
        """EPSG writes 999 for an accuracy that is not known."""
        return "" if row["accuracy"] in (None, 999) else number(row["accuracy"])

    def _files(self, name: str, readable: tuple[str, ...]) -> str:
        """The usual names of one grid; a leading minus marks a file that holds the opposite direction."""
        names = [name]
        if alternative := self._alternatives.get(name):
            sign = "-" if alternative["inverse_direction"] else ""
            names += [sign + other for other in (alternative["proj_grid_name"], alternative["old_proj_grid_name"])
                      if other and other.lower() != name.lower()]
        return "|".join(name for name in names if name.lower().endswith(readable))

    def _helmert(self, row: Row) -> tuple[str, str]:
        epsg, method = self._epsg, row["method_code"]
        values: dict[str, Decimal] = {}
        for column, prefix in (("", ""), ("rate_", "d")):
            for axis in "xyz":
                if value := row[f"{column}t{axis}"]:
                    values[f"{prefix}t{axis}"] = epsg.plain(value, row[f"{column}translation_uom_code"]) * 1000
            if value := row[f"{column}scale_difference"]:
                values[f"{prefix}d"] = epsg.plain(value, row[f"{column}scale_difference_uom_code"]) * 10**9
            for axis in "xyz":
                if value := row[f"{column}r{axis}"]:
                    values[f"{prefix}r{axis}"] = epsg.degrees(value, row[f"{column}rotation_uom_code"]) * 3600000
        for axis in "xyz":
            if value := row[f"p{axis}"]:
                values[f"p{axis}"] = epsg.plain(value, row["pivot_uom_code"])
        if row["epoch"] is not None:
            values["only_at" if method in TIME_SPECIFIC else "epoch"] = Decimal(repr(row["epoch"]))
        if method not in TRANSLATIONS | POSITION_VECTOR | COORDINATE_FRAME:
            raise ValueError(f"EPSG:{row['code']} uses the unknown method {row['method_name']}")
        return "coordinate_frame" if method in COORDINATE_FRAME else "position_vector", pairs(values)

    def _link(self, table: str, row: Row, method: str, parameters: str) -> Iterator[Record]:
        source, target = (self._frame_of_crs.get(row[end]) for end in ("source_crs_code", "target_crs_code"))
        if source and target and source != target:
            yield [f"EPSG:{row['code']}", row["name"], source, target, method, parameters, self._accuracy(row),
                   self._areas(table, row["code"]), f"EPSG {self._epsg.version}",
                   "yes" if (table, int(row["code"])) in self._superseded else ""]
        else:
            print(f"left out EPSG:{row['code']} {row['name']}: it does not join two current datums", file=sys.stderr)


def render(version: str, header: str, records: Iterable[Record]) -> str:
    lines = [f"# Generated by tools/generate_catalogue.py from the EPSG Geodetic Parameter Dataset {version}.",
             "# The dataset belongs to IOGP and is used under its terms (https://epsg.org/terms-of-use.html).",
             "# Units are converted: see docs/catalogue.md. Do not edit; corrections go in the curated files.",
             header.replace(" ", "\t")]
    lines += ["\t".join(str(cell) for cell in record).rstrip("\t") for record in records]
    return "\n".join(lines) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", type=Path, default=Path("/usr/share/proj/proj.db"))
    parser.add_argument("--check", action="store_true", help="write nothing; fail if a file is stale")
    arguments = parser.parse_args()
    epsg = EpsgDatabase(arguments.database)
    catalogue = Catalogue(epsg)
    files = [
        ("frames", "id name ellipsoid a_m inverse_flattening prime_meridian_deg geodetic_codes geocentric_codes"
                   " areas aliases citation", catalogue.frames()),
        ("transformations", "id name source target method parameters accuracy_m areas citation superseded",
         catalogue.transformations()),
        ("geoids", "id name frame heights_code heights_name files accuracy_m areas citation", catalogue.geoids()),
        ("compounds", "code horizontal_code heights_code", catalogue.compounds()),
        ("projected", "code name frame method parameters unit unit_m areas", catalogue.projected()),
        ("areas", "code name boxes", catalogue.areas()),
    ]
    for name, header, records in files:
        path, text = DATA / f"epsg-{name}.tsv", render(epsg.version, header, records)
        if not arguments.check:
            path.write_text(text, encoding="utf-8")
        elif path.read_text(encoding="utf-8") != text:
            print(f"{path.name} is stale: run tools/generate_catalogue.py", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
