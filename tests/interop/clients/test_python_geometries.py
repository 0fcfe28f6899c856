"""GeoDataFrames, beside geopandas' own to_crs. The shapes are made up."""

import re

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import pytest
from shapely import wkt
from shapely.geometry import LinearRing, LineString, Point

import grpcframes

SHAPES = [
    "POINT (139 35)", "LINESTRING (139 35, 140 36)", "MULTIPOINT (139 35, 140 36)",
    "POLYGON ((139 35, 140 35, 140 36, 139 35), (139.6 35.1, 139.9 35.1, 139.9 35.4, 139.6 35.1))",
    "MULTILINESTRING ((139 35, 140 36), (141 35, 141 36))", "MULTIPOLYGON (((139 35, 140 35, 140 36, 139 35)))",
    "GEOMETRYCOLLECTION (POINT (139 35), LINESTRING EMPTY, GEOMETRYCOLLECTION (LINESTRING (139 35, 140 36)))",
]

pytestmark = pytest.mark.filterwarnings("error::grpcframes.CaveatWarning", "error::grpcframes.FailedPointsWarning")


def series(*shapes, crs=4326):
    return gpd.GeoSeries([wkt.loads(shape) if isinstance(shape, str) else shape for shape in shapes], crs=crs)


def assert_same(ours, theirs, tolerance):
    number = r"-?\d[\d.e+-]*"
    for mine, peer in zip(ours.geometry, theirs.geometry, strict=True):
        assert re.sub(number, "", mine.wkt) == re.sub(number, "", peer.wkt)
        np.testing.assert_allclose(
            *(np.array(re.findall(number, each.wkt), float) for each in (mine, peer)), rtol=0, atol=tolerance)


def test_every_kind_of_geometry_keeps_its_row(client):
    shapes = series(*SHAPES, LinearRing([(139, 35), (140, 35), (140, 36)]))
    frame = gpd.GeoDataFrame({"status": "mine", "shape": shapes, "n": range(8)}, geometry="shape").set_axis([3, 1] * 4)
    before = frame.copy()
    moved = client.transform(frame, target=32654)
    assert_same(moved, frame.to_crs(32654), 1e-6)
    assert list(moved) == ["source_status", "shape", "n", "accuracy_m", "route", "status", "notes"]
    assert moved.crs == 32654 and moved.geometry.crs == 32654 and moved.index.equals(frame.index)
    assert frame.equals(before) and frame.crs == 4326


@pytest.mark.parametrize("geographic, target, lon, lat", [
    (6668, 6677, 139.7, 35.6),  # The northing comes first.
    (4269, 2263, -74, 40.7),  # US survey feet.
    (4148, 2053, 29, -26),  # Westing and southing.
    (4156, 5513, 15, 50),  # Southing and westing.
    (4156, 5514, 15, 50),
    (4326, 32661, 30, 85),  # Both axes point south.
    (4326, 3031, 30, -85),
    (4807, 27572, 1, 52),  # Grads from Paris.
    (4326, "OGC:CRS84", 139, 35),
])
def test_axes_and_units_are_those_of_geopandas(client, geographic, target, lon, lat):
    start = series(Point(lon, lat), crs=geographic)
    expected = start.to_crs(target)
    assert_same(client.transform(start, target=target), expected, 1e-4)
    assert_same(client.transform(expected, target=geographic), start, 1e-8)


@pytest.mark.parametrize("target", ["WGS84/UTM54N", "WGS84"])
def test_one_of_our_names_gives_a_crs_that_pyproj_reads(client, target):
    assert_same(client.transform(series(*SHAPES), target=target).to_crs(4326), series(*SHAPES), 1e-9)


def test_a_source_may_refine_the_crs_but_not_contradict_it(client):
    points = series("POINT (139 35)")
    assert client.transform(points, source="WGS84(G2139)", target="ITRF2014", epoch=2020).accuracy_m[0] < 0.1
    for source in ("Tokyo", 32654, 4978):
        with pytest.raises(ValueError, match="but source is"):
            client.transform(points, source=source, target=4326)
    with pytest.raises(ValueError, match="no CRS"):
        client.transform(series("POINT (139 35)", crs=None), target=4326)
    with pytest.raises(ValueError, match="needs a zone"):
        client.transform(points, target="WGS84/UTM")


def test_z_is_transformed_only_if_the_crs_says_what_it_is(client):
    shapes = ("POINT Z (139 35 100)", "POINT (139 35)", "LINESTRING Z (139 35 0, 140 36 50)")
    expected = series(*shapes, crs=4979).to_crs("EPSG:4326+5773")
    assert expected[0].z < 70
    assert_same(client.transform(series(*shapes, crs=4979), target="EPSG:4326+5773"), expected, 1e-4)
    assert_same(client.transform(series(*shapes), source=4979, target="EPSG:4326+5773"), expected, 1e-4)
    back = client.transform(expected, target=32654)
    assert back.geometry[0].z == pytest.approx(100, abs=1e-4) and len(back.crs.axis_info) == 3
    with pytest.warns(grpcframes.CaveatWarning, match="left as they were"):
        assert client.transform(series(*shapes), target=4301).geometry[0].z == 100
    with pytest.raises(ValueError, match="does not say what Z is"):
        client.transform(series(*shapes), target="EPSG:4326+5773")


def test_z_in_feet_and_geocentric(client):
    feet = series("POINT Z (1000000 200000 3937)", crs="EPSG:2263+6360")
    assert client.transform(feet, target="EPSG:4269+5703").geometry[0].z == pytest.approx(1200, abs=1e-9)
    start = series("POINT Z (139 35 100)", crs=4979)
    assert_same(client.transform(start, target=4978), start.to_crs(4978), 1e-6)
    assert_same(client.transform(start.to_crs(4978), target="WGS84"), start, 1e-6)
    with pytest.raises(ValueError, match="needs Z"):
        client.transform(series("POINT (139 35)"), target=4978)


def test_one_failed_vertex_fails_its_geometry_alone(client):
    shapes = series(None, "POLYGON EMPTY", "LINESTRING (139 35, 139 95, 140 35)", "POINT EMPTY", "POINT (141 0)")
    with pytest.warns(grpcframes.FailedPointsWarning, match="1 of 5 geometries.*index 2") as warned:
        moved = client.transform(shapes, target=32654)
    assert [each.filename for each in warned if each.category is grpcframes.FailedPointsWarning] == [__file__]
    assert list(moved.status) == ["missing", "empty", "invalid_latitude", "empty", "ok"]
    assert [shape is None for shape in moved.geometry] == [True, False, True, False, False]
    assert moved.geometry[1].is_empty and moved.geometry[4].x == pytest.approx(500_000)
    for rows in (0, 2):
        assert len(client.transform(shapes.iloc[:rows], target=32654)) == rows


def test_vertices_that_take_different_routes_are_reported(client):
    ends = [(-3.7, 40.4), (10, 56)]
    apart = client.transform(series(*map(Point, ends), crs=4230), target=4326)
    with pytest.warns(grpcframes.CaveatWarning, match="different routes"):
        line = client.transform(series(LineString(ends), crs=4230), target=4326)
    assert line.accuracy_m[0] == apart.accuracy_m.max() and line.route[0].split() == list(apart.route)


def test_each_geometry_has_its_own_epoch(client):
    shapes = series(None, "LINESTRING Z (1 45 0, 2 46 0)", "POINT Z (1 45 0)", crs=7912)
    moved = client.transform(shapes, target=7905, epoch=pd.Series(["1990-01-01", "2000-01-01", "2020-01-01"]))
    peer = pyproj.Transformer.from_crs(7912, 7905, always_xy=True)
    assert moved.geometry[1].coords[1][:2] == pytest.approx(peer.transform(2, 46, 0, 2000)[:2], abs=1e-11)
    assert moved.geometry[2].coords[0][:2] == pytest.approx(peer.transform(1, 45, 0, 2020)[:2], abs=1e-11)
    with pytest.raises(ValueError, match="index of the geometries"):
        client.transform(shapes, target=7905, epoch=pd.Series([1990, 2000, 2020], index=[2, 1, 0]))


def test_a_line_over_the_antimeridian_stays_short(client):
    assert client.transform(series("LINESTRING (179 0, 181 0)"), target=4326).geometry[0].length == pytest.approx(2)


def test_points_are_a_station_set_by_their_geometry(client):
    frame = gpd.GeoDataFrame({"id": ["MADE"], "x_m": 1, "y": 2, "Z": 3, "h": 100}, geometry=series("POINT (139 35)"))
    [station] = client.propagate_stations(frame.to_crs(32654)).set.stations
    position = station.geocentric
    expected = pyproj.Transformer.from_crs(4979, 4978).transform(35, 139, 100)
    assert (position.x_m, position.y_m, position.z_m) == pytest.approx(expected, abs=1e-6)
