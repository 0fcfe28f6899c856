"""The Python client takes what people hold, and shows what it gives back. Positions are checked against pyproj."""

import datetime
import gc
import pickle
import warnings

import numpy as np
import pandas as pd
import pyproj
import pytest
from google.protobuf import json_format

import grpcframes
from grpcframes import _epochs, _fit_methods, v1
from harness import REPOSITORY

ITRF93 = {"source": "ITRF2014", "target": "ITRF93"}
PROJ_ITRF93 = pyproj.Transformer.from_crs(7912, 7905)
SCRIPT = "<script>alert(1)</script>"

pytestmark = pytest.mark.filterwarnings("error::grpcframes.CaveatWarning", "error::grpcframes.FailedPointsWarning")


@pytest.mark.parametrize("target", [
    32654, np.int32(32654), pyproj.CRS(32654), pyproj.CRS("+proj=utm +zone=54 +datum=WGS84 +units=us-ft"),
    pyproj.CRS(pyproj.CRS(32654).to_wkt("WKT1_ESRI")), pyproj.CRS(32654).to_3d(),
], ids=range(6))
def test_systems_as_codes_and_objects(client, target):
    result = client.transform(source=pyproj.CRS(4326), target=target, lat=35, lon=139)
    expected = pyproj.Transformer.from_crs(4326, pyproj.CRS(target)).transform(35, 139)
    assert (result.easting, result.northing) == pytest.approx(expected, abs=1e-6)


def test_a_system_in_a_file_and_things_that_are_no_system(client, tmp_path):
    (tmp_path / "survey.prj").write_text(pyproj.CRS(32654).to_wkt("WKT1_ESRI"), encoding="utf-16")
    assert client.transform(source=4326, target=tmp_path / "survey.prj", lat=0, lon=141).easting == pytest.approx(5e5)
    for wrong in (True, 4326.0, None):
        with pytest.raises(TypeError, match="A coordinate system is"):
            client.transform(source=4326, target=wrong, lat=0, lon=141)


MIDYEAR = pd.Series(pd.to_datetime(["2020-07-02", None]))  # 183 of 366 days have passed.


@pytest.mark.parametrize("epochs", [
    MIDYEAR, MIDYEAR.dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo"), MIDYEAR.astype(object), MIDYEAR.dt.date,
    pd.DatetimeIndex(MIDYEAR).tz_localize("UTC").tz_convert("America/Denver"), MIDYEAR.astype("category"),
    *(np.array(["2020-07-02", "NaT"], f"datetime64[{unit}]") for unit in ("D", "h", "s", "ms", "ns")),
    np.ma.array(np.array(["2020-07-02", "1999-01-01"], "datetime64[D]"), mask=[0, 1]),
    ["2020-07-02", ""], ["2020-07-02T09:00+09:00", None], ["2020-07-02T00:00:00Z", np.nan], ["2020.5", pd.NaT],
    pd.Series(["2020-07-02", None], dtype="string"), pd.Series([2020.5, None], dtype="Float64"), [2020.5, pd.NA],
], ids=range(19))
def test_each_kind_of_time_with_one_missing(client, epochs):
    result = client.transform(**ITRF93, lat=45, lon=1, h=0, epoch=epochs, on_failure="ignore")
    assert list(result.status) == ["ok", "epoch_required"]
    assert (result.lat[0], result.lon[0]) == pytest.approx(PROJ_ITRF93.transform(45, 1, 0, 2020.5)[:2], abs=1e-12)


def test_times_agree_with_the_calendar():
    seconds = np.random.default_rng(1).integers(-4e9, 4e9, 500)
    times = [datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=int(each)) for each in seconds]
    starts = [(datetime.datetime(time.year, 1, 1), datetime.datetime(time.year + 1, 1, 1)) for time in times]
    expected = [time.year + (time - start) / (end - start) for time, (start, end) in zip(times, starts)]
    np.testing.assert_allclose(_epochs.years(seconds.astype("datetime64[s]")), expected, rtol=0, atol=1e-12)


def test_an_integer_is_a_year_and_a_doubtful_date_is_refused(client):
    point = {**ITRF93, "lat": 45, "lon": 1, "h": 0}
    height = PROJ_ITRF93.transform(45, 1, 0, 2020)[2]
    for epoch in (2020, "2020", np.int16(2020), np.datetime64("2020")):
        assert client.transform(**point, epoch=epoch).h == pytest.approx(height, abs=1e-6)
    for epoch, status in (([20200702], "invalid_epoch"), (pd.NaT, "epoch_required")):
        assert client.transform(**point, epoch=epoch, on_failure="ignore").status == status
    with pytest.raises(ValueError, match="'01/02/2020' is neither"):
        client.transform(**point, epoch="01/02/2020")


@pytest.mark.parametrize("heights", [
    [900, np.nan, 30], [900, None, 30], pd.Series([900, None, 30], dtype="Int64"),
    np.ma.array([900, -9999, 30], mask=[0, 1, 0]),
], ids=range(4))
def test_a_missing_height_leaves_its_point_without_one(client, heights):
    epochs = [2000, 2010, 2020]
    result = client.transform(**ITRF93, lat=45, lon=1, h=heights, epoch=epochs, batch_size=2)
    lat, lon, h, _ = PROJ_ITRF93.transform([45] * 3, [1] * 3, [900, 0, 30], epochs)
    np.testing.assert_allclose([result.lat, result.lon], [lat, lon], rtol=0, atol=1e-12)
    np.testing.assert_allclose(result.h, [h[0], np.nan, h[2]], rtol=0, atol=1e-6)


def test_a_missing_height_beside_a_geoid_and_where_one_is_needed(client):
    points = {"lat": [35, 35, 95], "lon": 139, "h": [10, np.nan, np.nan], "on_failure": "ignore"}
    for source, target in (("EPSG:4326+5773", 4979), (4979, "EPSG:4326+5773")):
        result = client.transform(source=source, target=target, **points)
        assert list(result.status) == ["ok", "ok", "invalid_latitude"] and np.isnan(result.h[1])
    assert list(client.transform(source=4979, target=4978, **points).ok) == [True, False, False]


def test_to_pandas_keeps_the_index_and_says_what_became_of_each_row(client):
    table = pd.DataFrame({"lon": [139.0, 3, 3], "lat": pd.array([35, None, -45], "Float64")}, index=["c", "a", "a"])
    result = client.transform(source=4326, target="WGS84/UTM", lat=table.lat, lon=table.lon, on_failure="ignore")
    frame = result.to_pandas()
    assert list(frame) == ["easting", "northing", "zone", "accuracy_m", "route", "status", "notes"]
    assert frame.index.equals(table.index) and list(frame.zone) == ["54N", "", "31S"]
    assert list(frame.status) == ["ok", "invalid_coordinate", "ok"]
    assert frame.easting["c"] == pytest.approx(pyproj.Proj(32654)(139, 35)[0], abs=1e-6)
    assert "status=2 ok + 1 invalid_coordinate, accuracy_m=0, zone=54N 31S" in repr(result)
    assert pickle.loads(pickle.dumps(result)).to_pandas().equals(frame)
    with pytest.warns(grpcframes.CaveatWarning, match="paired by position"):
        client.transform(source=4326, target=4326, lat=pd.Series([1, 2]), lon=pd.Series([4, 3], index=[1, 0]))
    with pytest.raises(TypeError, match="lat=table.lat"):
        client.transform(table, source=4326, target=4326)


@pytest.mark.parametrize("shape", [(), (0,), (2, 3), (5000,)])
def test_every_shape_is_shown_briefly(client, shape):
    result = client.transform(source="WGS84", target="WGS84/UTM", lat=np.full(shape, 35), lon=139, covariance=np.eye(3))
    assert len(result.to_pandas()) == np.prod(shape)
    assert len(repr(result)) < 400 and len(result._repr_html_()) < 6000


def test_an_earthquake_warns_once_at_the_line_of_the_call(client):
    tohoku = {"source": "JGD2000", "target": "JGD2011"}
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        client.transform(**tohoku, lat=np.full(50, 38.3), lon=141.4, batch_size=7)
        list(client.transform_fixes([grpcframes.fix(lat=38.3, lon=141.4)] * 3, **tohoku))
    assert [(each.category, each.filename) for each in warned] == [(grpcframes.CaveatWarning, __file__)] * 2
    assert str(warned[0].message).count("earthquake") == 1


@pytest.fixture(scope="module")
def network():
    """Made-up stations, and the same after a similarity by PROJ."""
    random = np.random.default_rng(1)
    before = pyproj.Transformer.from_crs(4979, 4978).transform(*random.uniform(30, 40, (2, 6)), np.zeros(6))
    shift = pyproj.Transformer.from_pipeline("+proj=helmert +x=1 +y=2 +z=3 +s=4")
    return np.column_stack(before), np.column_stack(shift.transform(*before))


def test_arrays_and_tables_are_station_sets(client, network, tmp_path):
    ids = ["#1", 'a,"b"', "東京", "007", "7", SCRIPT]
    before, after = (pd.DataFrame(points, columns=list("xyz"), index=ids) for points in network)
    shuffled = after.iloc[::-1][["z", "x", "y"]]
    before.rename_axis("id").to_csv(tmp_path / "before.csv", quoting=2)
    for source, target in (
        network, (before, shuffled), (str(tmp_path / "before.csv"), shuffled.rename_axis("station").reset_index()),
        (before.reset_index(drop=True), after.reset_index(drop=True).iloc[:0:-1]),
        (dict(zip("xyz", network[0].T)), after.to_records(index=False)),
    ):
        values = [parameter.value for parameter in client.fit(source, target).fit.parameters]
        assert values == pytest.approx([1000, 2000, 3000, 4000, 0, 0, 0], abs=1e-3)
    assert sorted(client.fit(before, shuffled).to_pandas().index) == sorted(ids)


def test_doubtful_station_sets_are_refused(client, network):
    with pytest.raises(ValueError, match="of one length"):
        client.fit(network[0], network[1][1:])
    with pytest.raises(grpcframes.Error, match="NO_COMMON_STATIONS"):
        client.fit(network[0], {"id": range(1, 7), **dict(zip("xyz", network[1].T))})
    with pytest.raises(ValueError, match="could be degrees"):
        grpcframes.station_source(np.array([[35, 139, 900.0]]))


def test_a_dict_of_columns_is_read_by_its_values_and_labels(client, network):
    before, after = (pd.DataFrame(points, columns=list("xyz"), index=list("abcdef")) for points in network)
    fit = client.fit(dict(before.items()), dict(after.iloc[::-1].items())).fit
    assert [each.value for each in fit.parameters] == pytest.approx([1000, 2000, 3000, 4000, 0, 0, 0], abs=1e-3)
    for columns in (pd.DataFrame({"lat": [35, 36], "lon": 139}).to_dict(), {"id": "AB", "lat": [1, 2], "lon": [3, 4]}):
        with pytest.raises(TypeError, match="an entry for each station"):
            grpcframes.station_source(columns)
    with pytest.raises(ValueError, match="different indexes"):
        grpcframes.station_source({"x": before.x, "y": before.y, "z": before.z[::-1]})


def test_a_file_does_not_shadow_a_stored_set(private, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("kept.csv", "loose.csv"):
        (tmp_path / name).write_text("id,x,y,z\nFILE,6378137,0,0\n")
    private.import_stations({"id": ["STORED"], "x": [6378137], "y": [0], "z": [0]}, id="Kept.csv")
    names = ("kept.csv", grpcframes.station_source("kept.csv"), "./kept.csv", "loose.csv")
    read = [private.propagate_stations(name).set.stations[0].id for name in names]
    assert read == ["STORED", "STORED", "FILE", "FILE"]


def test_stations_and_fits_warn_of_their_caveats(client, network):
    table = {"id": ["SENDAI"], "lat": [38.3], "lon": [141.0], "h": [0]}
    with pytest.warns(grpcframes.CaveatWarning, match="earthquake"):
        client.propagate_stations(grpcframes.station_source(table, frame="JGD2000"), frame="JGD2011")
    with pytest.warns(grpcframes.CaveatWarning, match="Left out: 'SENDAI'"):
        client.propagate_stations(grpcframes.station_source(table, frame="ITRF2020", epoch=2000), epoch=2020)
    blundered = network[1] + np.random.default_rng(1).normal(0, 0.001, (6, 3))
    blundered[0] += 5
    with pytest.warns(grpcframes.CaveatWarning, match="outlier test: 'row 0'"):
        client.fit(network[0], blundered)


def test_a_height_that_a_grid_leaves_on_the_old_ellipsoid_warns(client):
    with pytest.warns(grpcframes.CaveatWarning, match="leaves the height as it was"):
        client.transform(source="DHDN", target="ETRS89", lat=50, lon=9, h=100)


def test_a_fix_takes_missing_values_as_a_point_does():
    bare = grpcframes.fix(lat=35, lon=139)
    for missing in ({"h": np.nan}, {"h": pd.NA}, {"epoch": pd.NaT}, {"epoch": np.nan}, {"time": pd.NaT}):
        assert grpcframes.fix(lat=35, lon=139, **missing) == bare


def test_a_table_of_stations_keeps_its_times_and_units(client):
    table = pd.DataFrame({
        "id": ["MADE"], "x": [6378137], "y": [0], "z": [0], "vx (mm/yr)": [0], "vy (mm/yr)": [10], "vz (mm/yr)": [1e-9],
        "epoch": [pd.Timestamp("2010-01-01T09:00", tz="Asia/Tokyo")]})
    moved = client.propagate_stations(grpcframes.station_source(table, frame=9988), epoch="2020-01-01").set
    assert (moved.frame, moved.stations[0].geocentric.y_m) == ("ITRF2020", pytest.approx(0.1, abs=1e-9))


def test_a_fit_is_still_the_contracts_message(client, network):
    fit = client.fit(*network)
    copy = v1.FitHelmertResponse()
    copy.CopyFrom(fit)
    assert type(fit) is v1.FitHelmertResponse and v1.SaveFitRequest(helmert=fit).helmert == copy == fit
    assert "fit" in json_format.MessageToDict(fit) and not fit.report_html
    with pytest.raises(ValueError, match="client.save_fit"):
        copy.save("copy")


def test_only_fits_that_are_held_are_remembered(client, network):
    held = client.fit(*network)
    gc.collect()
    for _ in range(5):
        client.fit(*network)
    assert len(_fit_methods._origins) == 2 and "<html" in held.report()


def test_html_shows_users_text_as_text(client):
    result = client.transform(source=4326, target=4326, lat=pd.Series([1], index=[SCRIPT]), lon=2)
    fit = v1.FitHelmertResponse(fit={"notes": [{"code": "SUSPECT_STATIONS", "text": SCRIPT}]})
    for page in (result._repr_html_(), fit._repr_html_()):
        assert "<script" not in page and "&lt;script&gt;alert(1)" in page


def test_a_calibration_from_tables_is_saved_and_reported(private, tmp_path):
    gnss, control = (pd.read_csv(REPOSITORY / f"samples/site-{name}.csv", comment="#") for name in ("gnss", "local"))
    site = private.calibrate(gnss, control, source=4258)
    assert site.report(tmp_path / "site.html") == (tmp_path / "site.html").read_text() and "CP1" in site.report()
    assert site.to_pandas()[["east_m", "north_m"]].abs().max().max() < 0.02
    site.save("quay")
    placed = private.transform(source=4258, target="quay", lat=gnss.lat, lon=gnss.lon, h=gnss.h)
    assert placed.easting[0] == pytest.approx(control.Easting[0], abs=0.02)


def test_a_fit_of_a_stored_table_is_saved(private, network):
    private.import_stations(network[0], id="before", frame="ITRF2020")
    private.fit("before", network[1]).save("made-up")
    moved = private.transform(source="ITRF2020", target="made-up", **dict(zip("xyz", network[0].T)))
    np.testing.assert_allclose(np.column_stack([moved.x, moved.y, moved.z]), network[1], rtol=0, atol=1e-6)
