"""What the Python client adds: arrays, warnings, and streams from Python's kinds of input."""

import asyncio
import datetime
import io
import itertools
import math
import os
import random
import subprocess
import sys
import threading

import numpy as np
import pyproj
import pytest
from google.protobuf.message import DecodeError

import cases
import grpcframes
from cases import ITRF93, TOKYO
from grpcframes import v1
from grpcframes._feeds.ledgers import NmeaLedger
from grpcframes._points import wire
from harness import REPOSITORY

SAME = {"source": "ITRF2020", "target": "ITRF2020"}
UTC = datetime.timezone.utc


def test_scalars_give_scalars_and_no_height_gives_none(client):
    result = client.transform(**TOKYO, lat=33.62, lon=130.38)
    assert isinstance(result.lat, float) and result.lat == pytest.approx(33.616741151, abs=1e-9)
    assert (result.h, result.status, result.route, result.accuracy_m) == (None, "ok", "EPSG:15484", 9)
    assert result.routes["EPSG:15484"].steps[0].inverse
    with pytest.raises(AttributeError, match="no easting"):
        result.easting


@pytest.mark.parametrize("batch_size", [1, 5, 100])
def test_arrays_of_any_layout_are_broadcast(client, batch_size):
    lat, lon = np.arange(60, 0, -5, dtype=">f4")[::3, None], [10, 20, 30]
    result = client.transform(**SAME, lat=lat, lon=lon, h=7, output_form="geocentric", batch_size=batch_size)
    expected = pyproj.Transformer.from_pipeline("+proj=cart +ellps=GRS80").transform(
        *(array.astype(float) for array in np.broadcast_arrays(lon, lat, 7)))
    np.testing.assert_allclose([result.x, result.y, result.z], expected, rtol=0, atol=1e-6)
    assert result.status.shape == (4, 3)
    back = client.transform(**SAME, x=result.x, y=result.y, z=result.z, output_form="geodetic")
    np.testing.assert_allclose(back.h, 7, atol=1e-6)


def test_no_points_give_empty_arrays_but_bad_settings_are_still_refused(client):
    assert client.transform(**TOKYO, lat=[], lon=[]).lat.shape == (0,)
    with pytest.raises(grpcframes.Error) as refusal:
        client.transform(source="WGS84", target="Tokio", lat=[], lon=[])
    assert refusal.value.reason == "UNKNOWN_FRAME"


def test_more_outcomes_than_fit_in_a_byte(client):
    lon, lat, epoch = np.meshgrid(np.arange(-177, 180, 6), [-10, 10], [2010, 2020, 2025])
    result = client.transform(source="WGS84", target="ITRF2014/UTM", lat=lat, lon=lon, epoch=epoch)
    assert len({id(outcome) for outcome in result.outcome.flat}) > 256
    assert list(result.zone.flat) == [f"{(x + 183) // 6}{'NS'[int(y < 0)]}" for x, y in zip(lon.flat, lat.flat)]


def test_velocity_covariance_and_projection_factors(client):
    covariance = np.array([[4, 0.5, 0.1], [0.5, 9, 0.2], [0.1, 0.2, 16]])
    result = client.transform(
        source="ITRF2020", target="ITRF2020/UTM31N", lat=[0, 1], lon=3, h=0, velocity=[0.01, 0.02, 0.03],
        covariance=covariance, want_projection_factors=True, batch_size=1)
    np.testing.assert_allclose(result.covariance, [covariance] * 2, atol=1e-9)
    np.testing.assert_allclose(result.velocity, [[0.01, 0.02, 0.03]] * 2, atol=1e-12)
    axes = np.sqrt(-2 * math.log(0.05) * np.linalg.eigvalsh(covariance[:2, :2]))
    np.testing.assert_allclose(result.error_ellipse[0, :2], axes[::-1], rtol=1e-6)
    np.testing.assert_allclose([result.easting, result.scale_factor], [[500_000] * 2, [0.9996] * 2], rtol=1e-9)


@pytest.mark.parametrize("epoch", [
    datetime.date(2020, 7, 2), np.datetime64("2020-07-02"), np.array(["2020-07-02"], "datetime64[ns]"),
    [datetime.datetime(2020, 7, 2, 9, tzinfo=datetime.timezone(datetime.timedelta(hours=9)))],
])
def test_dates_are_epochs(client, epoch):
    point = {**ITRF93, "lat": 45, "lon": 1, "h": 0}
    assert client.transform(**point, epoch=epoch).h == client.transform(**point, epoch=2020.5).h


def test_a_time_that_is_missing_fails_its_point(client):
    result = client.transform(
        **ITRF93, lat=45, lon=1, epoch=np.array(["2020-01-01", "NaT"], "datetime64[s]"), on_failure="ignore")
    assert list(result.status) == ["ok", "epoch_required"]


def test_failed_and_masked_points_are_nan_and_reported(client):
    points = {**TOKYO, "lat": np.ma.array([35, 35, 95], mask=[0, 1, 0]), "lon": 139}
    with pytest.warns(grpcframes.FailedPointsWarning, match="2 of 3 points.*index 1") as warned:
        result = client.transform(**points)
    assert warned[0].filename == __file__
    assert list(np.isnan(result.lon)) == list(~result.ok) == list(np.isnan(result.accuracy_m)) == [False, True, True]
    with pytest.raises(grpcframes.FailedPointsError) as failure:
        client.transform(**points, on_failure="raise")
    assert list(failure.value.result.status) == ["ok", "invalid_coordinate", "invalid_latitude"]


@pytest.mark.parametrize("arguments, cause", [
    ({"lat": 1}, "Give lat, lon"),
    ({"lat": 1, "lon": 2, "z": 3}, "Give lat, lon"),
    ({"lat": [1, 2], "lon": [1, 2, 3]}, "broadcast"),
    ({"lat": 1j, "lon": 2}, "real numbers"),
    ({"lat": 1, "lon": 2, "height": 3}, "height is neither"),
    ({"lat": 1, "lon": 2, "velocity": [1, 2]}, "shape of velocity"),
    ({"lat": 1, "lon": 2, "on_failure": "rise"}, "on_failure"),
])
def test_bad_arguments_are_named(client, arguments, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        client.transform(**TOKYO, **arguments)


def raw_answer(client, count):
    lat, lon, h, epoch = cases.points(count).T
    request = v1.TransformPointsRequest(
        settings={"source_crs": "ITRF2014", "target_crs": "ITRF93"},
        points={"geodetic": {"latitude_deg": lat, "longitude_deg": lon, "height_m": h}, "epoch_year": epoch})
    return client._channel.unary_unary("/grpcframes.v1.TransformService/TransformPoints")(request.SerializeToString())


def test_the_server_writes_each_column_in_one_piece(client):
    response = raw_answer(client, 50_000)
    columns = v1.TransformPointsResponse.FromString(response).result.points.geodetic
    for column in (columns.latitude_deg, columns.longitude_deg, columns.height_m):
        assert len(column) == 50_000 and np.array(column, "<f8").tobytes() in response


def test_columns_in_several_pieces_read_as_protobuf_reads_them(client):
    response = raw_answer(client, 3) + raw_answer(client, 2)
    answer = wire.Answer(v1.TransformPointsResponse.DESCRIPTOR, response)
    expected = v1.TransformPointsResponse.FromString(response).result.points.geodetic.height_m
    assert list(answer.columns["points", "geodetic", "height_m"]) == list(expected) and len(expected) == 5


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_damaged_answer_is_refused_or_read_and_never_overruns(client):
    response, chance, refused = raw_answer(client, 3), random.Random(1), 0
    for _ in range(2000):
        damaged = bytearray(response[:chance.choice([len(response), chance.randrange(1, len(response))])])
        damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        try:
            answer = wire.Answer(v1.TransformPointsResponse.DESCRIPTOR, bytes(damaged))
            assert sum(column.nbytes for column in answer.columns.values()) <= len(damaged)
        except (ValueError, DecodeError):
            refused += 1
    assert 0 < refused < 2000


def test_a_fix_names_its_receiver_and_arm_and_a_level_that_was_measured(client):
    mast = {"lat": 35, "lon": 139, "h": 60, "receiver": "mast", "lever_arm": (0, 0, 20)}
    fixes = [grpcframes.fix(**mast, roll_deg=0, pitch_deg=0), grpcframes.fix(**mast)]
    answers = list(client.transform_fixes(fixes, source="WGS84", target="WGS84"))
    assert [(answer.fix.receiver, round(answer.h, 6)) for answer in answers] == [("mast", 40)] * 2
    assert [[note.code for note in answer.result.outcome.notes] for answer in answers] == [[], ["LEVEL_ASSUMED"]]


def test_a_run_of_failed_fixes_warns_once_and_is_nan(client):
    fixes = [grpcframes.fix(lat=lat, lon=139) for lat in (95, 95, 35, 95)]
    with pytest.warns(grpcframes.FailedPointsWarning, match="invalid_latitude") as warned:
        answers = list(client.transform_fixes(fixes, **TOKYO))
    assert [each.category for each in warned].count(grpcframes.FailedPointsWarning) == 2
    assert [math.isnan(answer.lat) for answer in answers] == [True, True, False, True]
    assert answers[2].h is None


def test_a_fault_in_the_input_comes_after_the_answers_before_it(client):
    def fixes():
        yield grpcframes.fix(lat=35, lon=139, epoch=datetime.datetime(2020, 1, 1, tzinfo=UTC))
        raise OSError("unplugged")
    answers = iter(client.transform_fixes(fixes(), **TOKYO))
    assert next(answers).time == datetime.datetime(2020, 1, 1, tzinfo=UTC)
    with pytest.raises(OSError, match="unplugged"):
        next(answers)


def test_an_unread_stream_stops_reading_at_its_buffer_and_leaves_no_thread(client):
    taken, is_full = itertools.count(), threading.Event()
    endless = (grpcframes.fix(lat=35, lon=139) for _ in taken)
    options = grpcframes.FixStreamOptions(buffer_size=5, on_buffer_full=is_full.set)
    for _ in client.transform_fixes(endless, **TOKYO, options=options):
        assert is_full.wait(60)
        break
    for thread in threading.enumerate():
        if thread.name.startswith("grpcframes"):
            thread.join(60)
            assert not thread.is_alive()
    assert next(taken) == 1 + 5 + 1, "One is answered, five are held, and one waited for room."


@pytest.mark.parametrize("kind", [
    bytes, io.BytesIO, lambda feed: io.TextIOWrapper(io.BytesIO(feed)), lambda feed: (bytes([byte]) for byte in feed)])
def test_nmea_from_each_kind_of_input(client, kind):
    stream = client.transform_nmea(kind("".join(cases.voyage(3)).encode()), **ITRF93)
    assert [answer.details.satellite_count for answer in stream] == [12] * 3
    assert stream.skipped == {"bad_checksum": 1}


def test_nmea_as_text_is_refused(client):
    with pytest.raises(TypeError, match="as bytes"):
        list(client.transform_nmea(cases.voyage(3), **ITRF93))


def test_asyncio_gets_each_answer_while_the_feed_is_open_and_can_cancel(client):
    async def main():
        feed, answers = asyncio.StreamReader(), asyncio.Queue()

        async def listen():
            async for answer in client.transform_nmea(feed, **ITRF93):
                answers.put_nowait(answer)
        listening = asyncio.create_task(listen())
        feed.feed_data("".join(cases.voyage(3)).encode())
        assert (await asyncio.wait_for(answers.get(), 60)).ok
        listening.cancel()
        await asyncio.wait([listening])
        await asyncio.sleep(0)
        assert listening.cancelled() and len(asyncio.all_tasks()) == 1
    asyncio.run(main())


def test_a_refusal_ends_the_program_though_its_input_is_open(server):
    program = (
        f"import grpcframes, sys\nclient = grpcframes.Client('{server.address}')\n"
        "list(client.transform_nmea(sys.stdin, source='WGS84', target='Tokio'))")
    with subprocess.Popen(
        [sys.executable, "-c", program], stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
        env={**os.environ, "PYTHONPATH": str(REPOSITORY / "clients/python/src")},
    ) as process:
        assert process.wait(60) == 1
        assert process.stderr.read().endswith("(UNKNOWN_FRAME)\n")


def test_a_feed_without_fixes_is_kept_in_bounded_memory(client, monkeypatch):
    monkeypatch.setattr(NmeaLedger, "_SILENCE_BYTES", 1 << 17)
    noise = [b"$GPHDT,206.5,T*34\r\n" * 200] * 120
    options = grpcframes.FixStreamOptions(buffer_size=4)
    stream = client.transform_nmea([*noise, "".join(cases.voyage(3)).encode()], **ITRF93, options=options)
    kept = [len(stream._ledger._kept) for _ in stream]
    assert len(kept) == 3 and max(kept) < 2 * (1 << 17) + 6 * 4096 < sum(map(len, noise))


def test_a_token_provider_is_asked_for_each_call(server):
    asked = []
    with grpcframes.Client(server.address, token=lambda: asked.append(1) or "made-up") as client:
        client.transform(**TOKYO, lat=35, lon=139)
        list(client.transform_fixes([], **TOKYO))
    assert len(asked) == 2


def test_a_station_source_supplies_what_a_file_does_not_say(client, tmp_path):
    (tmp_path / "set.csv").write_text("id,x,y,z,vx,vy,vz\nMADE,6378137,0,0,0,0.01,0\n")
    source = grpcframes.station_source(tmp_path / "set.csv", frame="ITRF2020", epoch=datetime.date(2010, 1, 1))
    moved = client.propagate_stations(source, epoch=2020).set
    assert (moved.frame, moved.stations[0].geocentric.y_m) == ("ITRF2020", pytest.approx(0.1, abs=1e-9))
