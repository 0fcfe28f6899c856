"""Columns that would give a wrong position without a word get a note on the point, and ordinary ones get none."""

import geopandas
import numpy as np
import pandas as pd
import pyproj
import pytest

import grpcframes

UTM = {"source": 4326, "target": 32654}
LAT, LON = np.array([35.6812362, 36.3418112]), np.array([139.7671248, 140.4467935])
EAST, NORTH = pyproj.Transformer.from_crs(4326, 32654).transform(LAT, LON)

pytestmark = pytest.mark.filterwarnings("error::grpcframes.CaveatWarning", "error::grpcframes.FailedPointsWarning")


def notes_of(client, **arguments):
    with pytest.warns(grpcframes.CaveatWarning):
        return list(client.transform(**arguments).to_pandas().notes)


@pytest.mark.parametrize("held", [
    np.float32, np.float16, lambda values: pd.Series(values, dtype="Float32"), lambda values: list(np.float32(values)),
    lambda values: np.float32(values).tolist(), lambda values: np.ma.array(values, np.float32),
], ids=["float32", "float16", "nullable", "list", "widened", "masked"])
def test_rounded_degrees_stay_within_their_accuracy(client, held):
    with pytest.warns(grpcframes.CaveatWarning, match="float(32|16)"):
        result = client.transform(**UTM, lat=held(LAT), lon=held(LON))
    misses = np.hypot(result.easting - EAST, result.northing - NORTH)
    assert (misses <= result.accuracy_m).all() and misses.max() > result.accuracy_m.max() / 10
    assert list(result.to_pandas().notes) == ["INPUT_ROUNDED"] * 2


def test_rounding_is_judged_by_the_rows_that_were_served(client):
    with pytest.warns(grpcframes.CaveatWarning):
        result = client.transform(
            source=32654, target=4326, easting=np.float32([EAST[0], 3e38]), northing=np.float32([NORTH[0], 3e38]),
            on_failure="ignore")
    # Steps of 1/32 m and 1/4 m.
    assert result.accuracy_m[0] == pytest.approx(np.hypot(1 / 64, 1 / 8), abs=0.001)
    assert not result.outcome[1].notes


def test_geometries_made_from_float32_and_degrees_under_a_grids_label(client):
    for crs, kind, code in (4326, np.float32, "INPUT_ROUNDED"), (3857, np.float64, "MAY_BE_DEGREES"):
        points = geopandas.GeoSeries(geopandas.points_from_xy(kind(LON), kind(LAT)), crs=crs)
        with pytest.warns(grpcframes.CaveatWarning):
            assert list(client.transform(points, target=4326).notes) == [code] * 2


def test_markers_of_missing_values_are_noted_on_their_own_rows(client):
    expected = ["", "MAY_BE_MISSING"]
    assert notes_of(client, source=4326, target=3857, lat=[35.1, 0], lon=[139.1, 0]) == expected
    assert notes_of(client, source=3857, target=4326, easting=[1e6, -9999], northing=[2e6, -9999]) == expected
    assert notes_of(client, **UTM, lat=LAT, lon=LON, h=[40, -9999]) == expected


def test_columns_that_may_be_paired_wrongly(client):
    table = pd.DataFrame({"lat": LAT, "lon": LON}, index=[5, 2])
    assert notes_of(client, **UTM, lat=table.lat, lon=table.lon.sort_index()) == ["PAIRING_DOUBTFUL"] * 2
    assert notes_of(client, **UTM, lat=table[["lat"]], lon=table.lon) == ["PAIRING_DOUBTFUL"] * 4


def test_times_that_lost_their_date(client):
    times = [pd.Timestamp("2024-05-01"), pd.to_datetime(1714521600), pd.to_datetime("12:30", format="%H:%M")]
    notes = notes_of(client, source="ITRF2020", target="ETRF2000", lat=52, lon=13, epoch=times)
    assert notes == ["", "EPOCH_DOUBTFUL", "EPOCH_DOUBTFUL"]


def test_a_longitude_without_its_sign_warns(client):
    assert notes_of(client, source=4269, target=2263, lat=40.7, lon=74) == ["OUTSIDE_ZONE FAR_OUTSIDE_ZONE"]


def test_masks_in_a_list_hold_and_a_failure_is_named_by_its_label(client):
    result = client.transform(**UTM, lat=[np.ma.array([35, 36], mask=[0, 1])], lon=140, on_failure="ignore")
    assert result.ok.tolist() == [[True, False]]
    with pytest.warns(grpcframes.FailedPointsWarning, match="at index 7,"):
        client.transform(**UTM, lat=pd.Series([35, 99], index=[1, 7]), lon=140)


@pytest.mark.parametrize("arguments", [
    {**UTM, "lat": LAT, "lon": LON, "h": np.float32([40.1, 3776.2])},
    {**UTM, "lat": [35.5, 36.25], "lon": [140, 140.125]},
    {**UTM, "lat": [], "lon": []},
    {"source": 4326, "target": 3857, "lat": 0, "lon": 0},
    {"source": 4326, "target": 3857, "lat": np.arange(-2, 3)[:, None], "lon": np.arange(-2, 3)},
    {"source": 6677, "target": 6668, "easting": 0, "northing": 0},
    {"source": "+proj=tmerc +lat_0=35 +lon_0=139 +datum=WGS84", "target": 4326, "easting": 12.5, "northing": 40.1},
], ids=range(7))
def test_ordinary_columns_raise_no_doubt(client, arguments):
    result = client.transform(**arguments)
    assert result.ok.all() and (result.accuracy_m == 0).all()
