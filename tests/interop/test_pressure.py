"""A server with little memory, and callers that ask too much, never read, vanish or give up."""

import base64
import itertools
import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import grpc
import pytest

import soak
from contract import (
    Caller, WITHIN_ONE_FRAME, on_the_equator, open_streams, process_status, reason_of, request, wait_until)
from harness import GRPCFRAMES, Server

MB = 1 << 20


@pytest.fixture(scope="module")
def capped():
    cap = {"DOTNET_GCHeapHardLimit": hex(400 * MB)}
    with Server("--metrics", "127.0.0.1:0", "--keep-alive", 1, env=cap) as running:
        yield running


def nested(path, content):
    """Protobuf's bytes for some content inside the fields of these numbers, outermost first."""
    for number in reversed(path):
        length, varint = len(content), b""
        while length > 127:
            varint, length = varint + bytes([length & 127 | 128]), length >> 7
        content = bytes([number << 3 | 2]) + varint + bytes([length]) + content
    return content


def points(count):
    column = bytes(8 * count)
    return [request("TransformPoints", settings=WITHIN_ONE_FRAME)
            + nested([2, 1], nested([1], column) + nested([2], column))]


def upload(megabytes):
    first = request("ImportStationSet", settings={"id": "big"}), request("ImportStationSet", file={"name": "big.csv"})
    return itertools.chain(first, itertools.repeat(nested([3], b"\n" * MB), megabytes))


EMPTY_STATION = nested([8], b"")
TOO_MUCH = [
    ("points-per-message", "TransformPoints", lambda: points(1_000_001)),
    ("points-per-message", "TransformPoints", lambda: points(15_000_000)),
    ("stations-per-set", "CreateStationSet", lambda: [nested([1], EMPTY_STATION * 100_001)]),
    ("stations-per-set", "CreateStationSet", lambda: [nested([1], EMPTY_STATION * 50_000_000)]),
    ("stations-with-full-covariance", "CreateStationSet",
     lambda: [nested([1], EMPTY_STATION * 2001 + nested([9], bytes(8 * 6003 * 3002)))]),
    ("items-per-message", "CombineFrames", lambda: [nested([1], b"") * 50_000_000]),
    ("import-bytes", "PropagateStations", lambda: [nested([1, 3, 2], bytes(256 * MB + 1))]),
    ("import-bytes", "ImportStationSet", lambda: upload(257)),
    ("message-bytes", "StreamNmea", lambda: [nested([3], bytes(320 * MB))]),
]


@pytest.mark.parametrize("limit, rpc, make", TOO_MUCH, ids=[f"{limit} in {rpc}" for limit, rpc, _ in TOO_MUCH])
def test_input_past_a_limit_is_refused_by_name_under_a_memory_cap(capped, limit, rpc, make):
    with Caller(capped.address) as caller:
        messages, started = make(), time.monotonic()
        with pytest.raises(grpc.RpcError) as refusal:
            list(caller.stream(rpc, messages))
    print(f"{limit}: refused after {time.monotonic() - started:.2f} s")
    assert reason_of(refusal.value) == "LIMIT_EXCEEDED" and limit in refusal.value.details(), refusal.value.details()


def test_the_largest_lawful_batch_is_served_under_the_cap(capped):
    with Caller(capped.address) as caller:
        [answer] = caller.stream("TransformPoints", points(1_000_000))
    assert len(answer.result.points.geodetic.latitude_deg) == 1_000_000


def test_a_client_that_never_reads_does_not_grow_the_server():
    opening = request("StreamPoints", settings=WITHIN_ONE_FRAME)
    batch = request("StreamPoints", points=on_the_equator(4096))
    sent = []

    def gigabyte():
        yield opening
        for _ in range(1024 * MB // len(batch)):
            sent.append(len(batch))
            yield batch

    def has_stalled():
        before = len(sent)
        time.sleep(1)
        return len(sent) == before > 0

    with Server() as server, Caller(server.address) as caller:
        assert len(list(caller.stream("StreamPoints", [opening] + [batch] * 300))) == 300
        before = process_status(server.process, "VmRSS")
        unread = caller.stream("StreamPoints", gigabyte())
        wait_until(has_stalled)
        growth = (process_status(server.process, "VmRSS") - before) / 1024
        print(f"The sender stalled after {sum(sent) / MB:.1f} MB of 1,024, and the server grew by {growth:.1f} MB")
        assert sum(sent) < 32 * MB and growth < 32
        assert caller.call("GetFrame", id="Tokyo").frame.built_in
        assert len(list(itertools.islice(unread, 500))) == 500


def test_pings_keep_a_quiet_client_and_drop_one_that_has_vanished(capped):
    ships = [subprocess.Popen(
        [GRPCFRAMES, "stream", "--to", "Tokyo", "--server", capped.address],
        stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) for _ in range(2)]
    try:
        wait_until(lambda: open_streams(capped) == 2)
        ships[0].send_signal(signal.SIGSTOP)
        wait_until(lambda: open_streams(capped) == 1)
        time.sleep(1)
        assert open_streams(capped) == 1
    finally:
        for ship in ships:
            ship.kill()
            ship.communicate()


def test_clients_that_are_killed_leave_no_stream_and_no_error(capped):
    for _ in range(3):
        with subprocess.Popen([sys.executable, soak.__file__, "--fleet", capped.address]) as fleet:
            try:
                wait_until(lambda: open_streams(capped) == soak.STREAMS_A_FLEET)
            finally:
                fleet.kill()
        wait_until(lambda: open_streams(capped) == 0)
    assert "error" not in capped.log.read_text()


@pytest.mark.parametrize("ending", ["cancellation", "deadline"])
def test_a_fit_that_is_given_up_stops_computing(capped, ending):
    def processor_seconds():
        fields = Path(f"/proc/{capped.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def is_idle():
        before = processor_seconds()
        time.sleep(0.5)
        return processor_seconds() - before < 0.03

    # A third of the stations are outliers of every size, and each is rejected in a round of its own.
    chance = random.Random(6)
    places = [(chance.uniform(-80, 80), chance.uniform(-180, 180)) for _ in range(30_000)]
    sets = [
        {"file": {"content": base64.b64encode("".join(["id,lat,lon,h\n"] + [
            f"S{i},{lat},{lon},{noise(i)}\n" for i, (lat, lon) in enumerate(places)]).encode()).decode()}}
        for noise in (lambda i: 0, lambda i: chance.gauss(0, 0.001) + (i % 3 == 0) * 1.001 ** (i / 3))]
    source, target = ({**stations, "defaults": {"frame": "ITRF2020", "epoch_year": 2020}} for stations in sets)
    message = request("FitHelmert", source=source, target=target, outliers={"reject": True})
    with Caller(capped.address) as caller:
        wait_until(is_idle)
        at_start = processor_seconds()
        call = caller.stream("FitHelmert", [message], timeout=3 if ending == "deadline" else 120)
        if ending == "cancellation":
            wait_until(lambda: processor_seconds() > at_start + 1.5)
            call.cancel()
        assert call.code() == (grpc.StatusCode.DEADLINE_EXCEEDED if ending == "deadline" else grpc.StatusCode.CANCELLED)
        at_end = processor_seconds()
        wait_until(is_idle)
    assert processor_seconds() - at_end < 1
    assert "error" not in capped.log.read_text()
