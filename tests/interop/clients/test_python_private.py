"""The private server: who can reach it, and how long it lives."""

import contextlib
import os
import signal
import stat
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import grpc
import numpy as np
import pyproj
import pytest

import grpcframes
from grpcframes import v1
from grpcframes._private import call, channel, server
from harness import GRPCFRAMES, free_port, run

PRELUDE = """
import multiprocessing, os, signal, sys, threading, time
import grpcframes
from grpcframes._private import server

def easting(count=1):
    return round(grpcframes.transform(source=4326, target=32654, lat=[0] * count, lon=141).easting[-1])

def server_id():
    return server.current()._process._child.pid
"""


@contextlib.contextmanager
def python(program, folder, **variables):
    env = {
        **os.environ, "PYTHONPATH": str(Path(grpcframes.__file__).parents[1]), "GRPCFRAMES_DATA": str(folder / "data"),
        "PATH": f"{Path(GRPCFRAMES).parent}:{os.environ['PATH']}", **variables}
    with subprocess.Popen(
        [sys.executable, "-u", "-W", "error", "-c", PRELUDE + textwrap.dedent(program)], env=env, text=True,
        stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def await_end(pid):
    deadline = time.monotonic() + 60
    while is_running(pid):
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_it_outlasts_its_thread_forks_and_ctrl_c_and_ends_with_its_parent(tmp_path):
    program = """
        starter = threading.Thread(target=easting)
        starter.start()
        starter.join()
        first, is_done = server_id(), threading.Event()

        def keep_busy():
            while not is_done.is_set():
                assert easting(30_000) == 500_000
        busy = threading.Thread(target=keep_busy)
        busy.start()
        with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
            print(*pool.map(easting, [1, 30_000, 1, 30_000], 1))
        is_done.set()
        busy.join()

        if os.fork() == 0:
            sys.exit(easting() != 500_000)
        print(os.wait()[1])

        threading.Timer(0.2, os.killpg, [0, signal.SIGINT]).start()
        try:
            while True:
                easting(200_000)
        except KeyboardInterrupt:
            print(easting(), server_id() == first)
        print(first, server.current()._process._folder)
    """
    with python(program, tmp_path) as process:
        *lines, last = process.communicate(timeout=120)[0].splitlines()
    assert (process.returncode, lines) == (0, ["500000 500000 500000 500000", "0", "500000 True"])
    pid, folder = last.split()
    assert not is_running(pid) and not Path(folder).exists()


def test_it_is_private_whatever_the_variables_and_ends_when_its_parent_is_killed(tmp_path):
    program = """
        easting()
        print(server_id(), server.current()._process._folder)
        if os.fork() == 0:
            input()
            print(easting())
        else:
            time.sleep(120)
    """
    stray = f"127.0.0.1:{free_port()}"
    variables = {
        **dict.fromkeys(["GRPCFRAMES_LISTEN", "GRPCFRAMES_METRICS", "GRPCFRAMES_HTTP", "GRPCFRAMES_SERVER"], stray),
        **dict.fromkeys(["ASPNETCORE_URLS", "OTEL_EXPORTER_OTLP_ENDPOINT", "grpc_proxy"], f"http://{stray}"),
        "GRPCFRAMES_API_KEYS": "no such file", "GRPCFRAMES_DATABASE": "no such database"}
    with python(program, tmp_path, **variables) as process:
        pid, folder = process.stdout.readline().split()
        assert stat.S_IMODE(os.stat(folder).st_mode) == 0o700
        held = {os.path.realpath(link).rpartition("/")[2] for link in Path(f"/proc/{pid}/fd").iterdir()}
        tables = [Path(f"/proc/{pid}/net/{name}") for name in ("tcp", "tcp6", "udp", "udp6")]
        rows = [row for table in tables if table.exists() for row in table.read_text().splitlines()[1:]]
        assert any(name.startswith("socket:") for name in held)
        assert held.isdisjoint(f"socket:[{row.split()[9]}]" for row in rows)

        process.kill()
        await_end(pid)
        assert not Path(folder).exists()
        assert process.communicate("\n", timeout=120)[0] == "500000\n", "The orphan starts a server of its own."


def test_import_starts_nothing_and_a_missing_program_is_explained(tmp_path):
    program = """
        print(threading.active_count(), server.current()._process, {"pandas", "pyproj", "shapely"} & set(sys.modules))
        try:
            easting()
        except grpcframes.Error as error:
            print(error)
    """
    with python(program, tmp_path, PATH=str(tmp_path)) as process:
        first, second = process.communicate(timeout=120)[0].splitlines()
    assert first == "1 None set()" and "platform wheel" in second and second.endswith("(PROGRAM_NOT_FOUND)")


def test_a_server_that_cannot_start_says_why(private, monkeypatch):
    monkeypatch.setenv("GRPCFRAMES_DATA", __file__)
    with pytest.raises(grpcframes.Error, match="is a file.*START_FAILED"):
        grpcframes.transform(source=4326, target=4326, lat=0, lon=0)


def test_a_folder_that_others_can_enter_is_refused(tmp_path):
    (tmp_path / "owner").touch()
    tmp_path.chmod(0o755)
    assert "0700" in run("serve", "--private", tmp_path, exit_code=2).stderr


def test_it_starts_again_under_a_stream_and_shares_the_command_lines_data(private):
    private.create_system("made-up-grid", 32654)

    def fixes():
        yield grpcframes.fix(lat=0, lon=141)
        os.kill(private._channel._server._process._child.pid, signal.SIGKILL)
        yield grpcframes.fix(lat=0, lon=141)
    answers = private.transform_fixes(fixes(), source=4326, target="made-up-grid")
    assert [answer.easting for answer in answers] == pytest.approx([500_000] * 2)
    assert "made-up-grid" in run("systems", "made-up", env=server.current().settings).stdout


@pytest.mark.parametrize("batch_size", [999, 60_000, 150_000])
def test_messages_wider_than_a_frame_or_a_window(private, batch_size):
    lat, lon = np.random.default_rng(1).uniform((0, 138), (80, 144), (70_000, 2)).T
    result = private.transform(source=4326, target=32654, lat=lat, lon=lon, h=lat, batch_size=batch_size)
    np.testing.assert_allclose([result.easting, result.northing], pyproj.Proj(32654)(lon, lat), rtol=0, atol=1e-6)


def test_the_stubs_behave_as_on_any_channel(private):
    request = v1.GetFrameRequest(id="Tokyo")
    assert private.frames.GetFrame.future(request, metadata=[("x-long", "a" * 300)]).result().frame.id == "Tokyo"
    assert private.frames.GetFrame.with_call(request)[1].code() == grpc.StatusCode.OK
    with pytest.raises(grpc.RpcError) as refusal:
        private.frames.GetFrame(v1.GetFrameRequest(id="東京 100%"))
    assert "東京 100%" in refusal.value.details() and grpcframes.Error.of(refusal.value).reason == "UNKNOWN_FRAME"
    assert b"UNKNOWN_FRAME" in dict(refusal.value.trailing_metadata())["grpc-status-details-bin"]
    with pytest.raises(grpc.RpcError) as late:
        next(private.transforms.StreamPoints(iter(lambda: time.sleep(1), 0), timeout=0.05))
    assert late.value.code() == grpc.StatusCode.DEADLINE_EXCEEDED


@pytest.mark.parametrize("batch_size", [10_000, 3_000_000])
def test_a_refusal_of_a_large_call_names_its_cause(private, batch_size):
    with pytest.raises(grpcframes.Error) as refusal:
        private.transform(source=4326, target="Tokio", lat=np.zeros(3_000_000), lon=0, batch_size=batch_size)
    assert refusal.value.reason == ("UNKNOWN_FRAME" if batch_size == 10_000 else "LIMIT_EXCEEDED")


def test_a_caveat_names_the_callers_line(private):
    with pytest.warns(grpcframes.CaveatWarning) as warned:
        grpcframes.transform(source="JGD2000", target="JGD2011", lat=38.3, lon=141.4)
    assert [each.filename for each in warned] == [__file__]


def test_a_call_waits_as_long_as_a_busy_server_asks(private, monkeypatch):
    trailers = (("grpcframes-retry-after-ms", "250"),)
    refusals, waits = [call.Failure(grpc.StatusCode.RESOURCE_EXHAUSTED, "Busy.", (), trailers)], []
    private.describe_system(4326)
    only_answer = call.Call.only_answer

    def refuse_once(self):
        if refusals:
            raise refusals.pop()
        return only_answer(self)
    monkeypatch.setattr(call.Call, "only_answer", refuse_once)
    monkeypatch.setattr(channel.time, "sleep", waits.append)
    assert private.describe_system(4326).frame.id == "WGS84" and waits == [0.25]


def test_relative_paths_stay_where_they_first_led(tmp_path, monkeypatch):
    program = tmp_path / "grpcframes"
    program.write_text('#!/bin/sh\necho "$GRPCFRAMES_DATA $GRPCFRAMES_GRIDS"\n')
    program.chmod(0o700)
    for name, value in (("PATH", tmp_path), ("GRPCFRAMES_DATA", "data"), ("GRPCFRAMES_GRIDS", "a:/b")):
        monkeypatch.setenv(name, str(value))
    monkeypatch.chdir(tmp_path)
    client = grpcframes.local()
    monkeypatch.chdir("/")
    with pytest.raises(grpcframes.Error, match=f"{tmp_path}/data {tmp_path}/a:/b"):
        client.describe_system("WGS84")
