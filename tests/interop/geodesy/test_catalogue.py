"""Every transformation and projected system of the catalogue, against PROJ and its own copy of EPSG."""

import csv
import sqlite3
import subprocess
import sys

import numpy as np
import pyproj
import pytest

from grpcframes import Error, v1
from harness import PROJ_GRIDS, REPOSITORY
from places import inside, largest, metres_apart

POINTS = 6
FAR_EPOCH = 2060.0
GEOCENTRIC = 4978
TO_GEOCENTRIC = pyproj.Transformer.from_crs(4979, GEOCENTRIC)

# The time-specific methods.
POSITION_VECTOR, COORDINATE_FRAME = 1065, 1066


@pytest.fixture(scope="module")
def epsg():
    database = sqlite3.connect(f"file:{PROJ_GRIDS}/proj.db?mode=ro", uri=True)
    database.row_factory = sqlite3.Row
    return database


def all_transformations(client):
    token = ""
    while True:
        page = client.frames.ListTransformations(v1.ListTransformationsRequest(page_size=1000, page_token=token))
        yield from page.transformations
        if not (token := page.next_page_token):
            return


def degrees_per_unit(crs):
    return np.degrees(crs.axis_info[0].unit_conversion_factor)


def pipeline_of(helmert):
    """For parameters that are newer than PROJ's database. The unit tests hold them to their publication."""
    words = [f"+proj=helmert +t_epoch={helmert.reference_epoch_year}",
             "+convention=" + v1.RotationConvention.Name(helmert.convention).split("CONVENTION_")[1].lower()]
    for prefix, t in (("", helmert.terms), ("d", helmert.rates_per_yr)):
        values = dict(x=t.tx_mm, y=t.ty_mm, z=t.tz_mm, s=t.d_ppb, rx=t.rx_mas, ry=t.ry_mas, rz=t.rz_mas)
        words += [f"+{prefix}{name}={value / 1000!r}" for name, value in values.items()]
    return " ".join(words)


def time_specific_pipeline(epsg, row):
    """PROJ 9.1 has these in its database, but does not run them by code."""
    def factor(kind):
        query = "select conv_factor from unit_of_measure where auth_name = 'EPSG' and code = ?"
        return epsg.execute(query, [row[f"{kind}_uom_code"]]).fetchone()[0]

    words = ["+proj=helmert", f"+s={row['scale_difference'] * factor('scale_difference') * 1e6}",
             "+convention=" + ("position_vector" if row["method_code"] == POSITION_VECTOR else "coordinate_frame")]
    for axis in "xyz":
        words += [f"+{axis}={row['t' + axis] * factor('translation')}",
                  f"+r{axis}={np.degrees(row['r' + axis] * factor('rotation')) * 3600}"]
    return " ".join(words)


def unrounded(peer):
    """PROJ's pipelines name Namibia's ellipsoid by a table that rounds EPSG's axis by 0.28 mm."""
    if "bess_nam" not in peer.definition:
        return peer
    namibia = pyproj.crs.Ellipsoid.from_epsg(7046)
    return pyproj.Transformer.from_pipeline(
        peer.definition.replace("ellps=bess_nam", f"a={namibia.semi_major_metre!r} rf={namibia.inverse_flattening}"))


def peer_of(epsg, link):
    """PROJ's operation, and the systems that it runs between."""
    def find(table):
        query = f"select * from {table} where auth_name = 'EPSG' and code = ?"
        return epsg.execute(query, [link.id.removeprefix("EPSG:")]).fetchone()

    if "EPSG v10" not in link.citation:
        return pipeline_of(link.helmert), GEOCENTRIC, GEOCENTRIC
    row = find("helmert_transformation") or find("other_transformation")
    if row["method_code"] in (POSITION_VECTOR, COORDINATE_FRAME):
        return time_specific_pipeline(epsg, row), GEOCENTRIC, GEOCENTRIC
    return link.id, row["source_crs_code"], row["target_crs_code"]


def miss_against_proj(client, epsg, link, settings, lat, lon):
    operation, *ends = peer_of(epsg, link)
    peer = unrounded(pyproj.Transformer.from_pipeline(operation))
    source, target = map(pyproj.CRS.from_epsg, ends)
    epochs = np.full(POINTS, FAR_EPOCH)
    if source.is_geocentric:
        x, y, z = TO_GEOCENTRIC.transform(lat, lon, np.full(POINTS, 500.0))
        ours = client.transform(x=x, y=y, z=z, **settings)
        theirs = np.array(peer.transform(x, y, z, epochs)[:3])
        return largest(np.linalg.norm(theirs - [ours.x, ours.y, ours.z], axis=0))
    ours = client.transform(lat=lat, lon=lon, h=0, **settings)
    unit = degrees_per_unit(source)
    theirs = np.array(peer.transform(lat / unit, lon / unit, np.zeros(POINTS), epochs)[:2]) * degrees_per_unit(target)
    return metres_apart(ours.lat, ours.lon, *theirs)


def test_every_transformation_agrees_with_proj_and_closes(client, epsg, random):
    links = [link for link in all_transformations(client) if link.WhichOneof("method") in ("helmert", "offset")]
    forward, round_trip = {}, {}
    for link in links:
        box = link.area.boxes[0] if link.area.boxes else v1.BoundingBox(
            south_deg=-90, north_deg=90, west_deg=-180, east_deg=180)
        lat, lon = inside(random, box.south_deg, box.north_deg, box.west_deg, box.east_deg, POINTS)
        lon -= client.frames.GetFrame(v1.GetFrameRequest(id=link.source_frame)).frame.prime_meridian_deg
        common = dict(route_id=link.id, epoch=FAR_EPOCH, on_failure="raise")
        settings = dict(source=link.source_frame, target=link.target_frame, allow_outside_area=True, **common)
        forward[link.id] = miss_against_proj(client, epsg, link, settings, lat, lon)

        there = client.transform(lat=lat, lon=lon, h=100, **settings)
        back = client.transform(lat=there.lat, lon=there.lon, h=there.h, source=link.target_frame,
                                target=link.source_frame, allow_outside_area=True, **common)
        round_trip[link.id] = max(metres_apart(lat, lon, back.lat, back.lon), largest(back.h - 100))

    print(f"{len(links)} transformations: {max(forward.values()):.1e} m, round trip {max(round_trip.values()):.1e} m")
    assert len(links) > 1300
    assert {name: miss for name, miss in forward.items() if miss > 1e-4} == {}
    assert {name: miss for name, miss in round_trip.items() if miss > 1e-6} == {}


def test_every_projected_system_agrees_with_proj_or_is_refused_by_its_method(client, random):
    with (REPOSITORY / "src/GrpcFrames.Geodesy/Catalogue/Data/epsg-projected.tsv").open() as table:
        systems = list(csv.DictReader((line for line in table if line[0] != "#"), delimiter="\t"))
    misses, refused = {}, 0
    for system in systems:
        code, frame = f"EPSG:{system['code']}", system["frame"]
        crs = pyproj.CRS(code)
        base, area = crs.geodetic_crs, crs.area_of_use
        lat, lon = inside(random, area.south, area.north, area.west, area.east, POINTS)
        lon -= np.degrees(base.prime_meridian.longitude * base.prime_meridian.unit_conversion_factor)
        try:
            ours = client.transform(source=frame, target=code, lat=lat, lon=lon, on_failure="raise")
        except Error as refusal:
            assert refusal.reason == "UNSUPPORTED_PROJECTION"
            assert crs.coordinate_operation.method_name in str(refusal)
            refused += 1
            continue
        unit = degrees_per_unit(base)
        peer = unrounded(pyproj.Transformer.from_crs(base, crs, always_xy=True))
        easting, northing = peer.transform(lon / unit, lat / unit)
        back = client.transform(source=code, target=frame, easting=easting, northing=northing, on_failure="raise")
        misses[code] = max(
            largest(np.hypot(ours.easting - easting, ours.northing - northing)) * float(system["unit_m"]),
            metres_apart(lat, lon, back.lat, back.lon))

    print(f"{len(misses)} projected systems: {max(misses.values()):.1e} m; {refused} refused")
    assert len(misses) > 4800
    assert {code: miss for code, miss in misses.items() if miss > 1e-4} == {}


def test_no_chosen_route_strays_far_from_all_its_rivals(client):
    """A set entered with a wrong sign or convention lands hundreds of metres from the others for its area."""
    strays, compared = {}, 0
    for link in all_transformations(client):
        if link.target_frame not in ("WGS84", "ETRS89") or not (link.HasField("helmert") and link.area.boxes):
            continue
        box = link.area.boxes[0]
        lat, lon = (box.south_deg + box.north_deg) / 2, box.west_deg + (box.east_deg - box.west_deg) % 360 / 2
        ends = dict(source=link.source_frame, target=link.target_frame)
        routes = client.transforms.FindRoutes(v1.FindRoutesRequest(
            source_crs=link.source_frame, target_crs=link.target_frame, epoch_year=2020,
            at=v1.GeodeticPosition(latitude_deg=lat, longitude_deg=lon))).routes
        if len(direct := [route for route in routes if len(route.steps) == 1 and not route.missing_grids]) < 3:
            continue
        chosen, *rivals = (
            client.transform(**ends, lat=lat, lon=lon, epoch=2020, route_id=route.id, allow_outside_area=True)
            for route in direct)
        compared += 1
        if min(metres_apart(chosen.lat, chosen.lon, rival.lat, rival.lon) for rival in rivals) > 170:
            strays[direct[0].id] = link.source_frame

    assert compared > 100
    assert strays == {}


def test_the_generated_catalogue_is_current():
    subprocess.run([sys.executable, REPOSITORY / "tools/generate_catalogue.py", "--check"], check=True)
