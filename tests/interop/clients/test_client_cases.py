"""The same jobs through all three clients, against the real server."""

import contextlib
import os
import signal

import numpy as np
import pyproj
import pytest

import cases
from cases import CASES, DEADLINE_EXCEEDED, ITRF93, UNAVAILABLE
from driving import flaky_link, lines
from harness import Server


@pytest.fixture(scope="module")
def own_server():
    """A server that these checks may stop, and save sets on."""
    with Server() as running:
        yield running


@pytest.fixture(scope="module")
def first_answers():
    """What the first client to run each case printed. The others must match it to the bit."""
    return {}


@contextlib.contextmanager
def frozen(server):
    """Its sockets stay open and it says nothing, as when a link drops."""
    server.process.send_signal(signal.SIGSTOP)
    # Its threads run on until each has taken the signal, which can be long enough to answer a fix.
    os.waitpid(server.process.pid, os.WUNTRACED)
    try:
        yield
    finally:
        server.process.send_signal(signal.SIGCONT)


@pytest.mark.parametrize("name", CASES)
def test_case(driver, name, own_server, first_answers):
    case = CASES[name]
    answers = driver.run(case.job, own_server.address, case.stdin, **case.options)
    case.check(answers)
    assert answers == first_answers.setdefault(name, answers)


def test_fit(driver, own_server, first_answers, tmp_path, request):
    lat, lon, h, _ = cases.points(12).T
    source = np.array(pyproj.Transformer.from_pipeline("+proj=cart +ellps=GRS80").transform(lon, lat, h))
    target = np.array(pyproj.Transformer.from_pipeline(
        "+proj=helmert +convention=position_vector +x=0.1 +y=-0.2 +z=0.3 +s=0.004 +rx=0.005 +ry=-0.006 +rz=0.007"
    ).transform(*source))
    # The first file is longer than one message of an upload.
    for name, positions, title in (("source", source, "# Made up.\n" * 100_000), ("target", target, "")):
        (tmp_path / name).write_text("id x y z\n" + title + lines((f"S{i}", *xyz) for i, xyz in enumerate(positions.T)))

    answers = driver.run(
        "fit", own_server.address, id=request.node.callspec.id, source=tmp_path / "source", target=tmp_path / "target")

    expected = {"tx": 100, "ty": -200, "tz": 300, "d": 4, "rx": 5, "ry": -6, "rz": 7}
    assert {name: value for name, value, _ in answers} == pytest.approx(expected, abs=1e-4)
    assert answers == first_answers.setdefault("fit", answers)


@pytest.mark.parametrize("job, stop", [("fixes", "kill"), ("nmea", "kill"), ("nmea", "terminate")])
def test_restart_mid_stream(driver, job, stop, own_server, first_answers):
    # The NMEA is long enough that its only date is no longer among the bytes that the client keeps.
    count = {"fixes": 600, "nmea": 5000}[job]
    feed = cases.voyage(count) if job == "nmea" else lines(cases.points(count)).splitlines(keepends=True)
    with driver.live(job, own_server.address, **ITRF93) as run:
        run.send("".join(feed[:-300]))
        run.read(until=count - 305)
        with frozen(own_server):
            run.send("".join(feed[-300:-200]))
            getattr(own_server.process, stop)()
        own_server.process.wait(60)
        run.send("".join(feed[-200:-100]))
        own_server.start()
        run.send("".join(feed[-100:]), is_last=True)
        answers = run.read()
        assert run.process.stderr.read().count("reconnected") == 1

    if job == "nmea":
        cases.assert_is_voyage(count, answers)
    else:
        cases.assert_is_itrf93(cases.points(count), answers)
    assert answers == first_answers.setdefault(f"restart {job}", answers)


@pytest.mark.parametrize("name", ["batch", "batch in parts"])
def test_a_cut_connection_is_retried(driver, name, own_server):
    with flaky_link(own_server.address) as address:
        CASES[name].check(driver.run("batch", address, CASES[name].stdin, **ITRF93))


def test_without_retries_a_cut_connection_fails(driver, own_server):
    with flaky_link(own_server.address) as address:
        assert driver.run("batch", address, CASES["batch"].stdin, **ITRF93, retries=0) == [("error", UNAVAILABLE, "-")]


@pytest.mark.parametrize("name", ["batch", "batch in parts"])
def test_a_silent_server_meets_the_deadline(driver, name, own_server):
    with frozen(own_server):
        answers = driver.run("batch", own_server.address, CASES[name].stdin, **ITRF93, timeout=0.3)
    assert answers == [("error", DEADLINE_EXCEEDED, "-")]


def test_keep_alive_notices_a_silent_server(driver, own_server):
    with driver.live("fixes", own_server.address, **ITRF93, keep_alive=2, give_up=0) as run:
        run.send("45 1 0 2020\n")
        assert run.read(until=1)[0][0] == cases.OK
        with frozen(own_server):
            run.send("45 1 0 2020\n", is_last=True)
            assert run.read()[1:] == [("error", UNAVAILABLE, "-")]


def test_a_cpp_stream_is_cancelled_when_it_goes_out_of_scope(cpp_driver, own_server):
    with frozen(own_server):
        assert cpp_driver.run("abandon", own_server.address, **ITRF93) == []


def test_a_cpp_callback_throws_to_the_owner_of_the_stream(cpp_driver, own_server):
    assert cpp_driver.run("abandon", own_server.address, **ITRF93, finish="yes") == [("invalid", "callback")]
