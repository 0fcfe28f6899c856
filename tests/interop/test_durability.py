"""What is saved stays saved, and a disk that cannot take it says so."""

import itertools
import json
import os
import random
import re
import sqlite3
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import grpc
import numpy
import pytest

from contract import Caller, request
from harness import DOTNET_PROGRAM, GRPCFRAMES, REPOSITORY, Server, rows, run

STATIONS = 400
KILLS = 50


def test_a_saved_fit_serves_after_a_restart_with_its_uncertainty():
    point = numpy.array([-3822388.0, 3699363.0, 3507573.0])
    with Server() as server:
        fit = json.loads(run(
            "fit", "JHDSC-2", "ITRF89", "--save", "paper", "--format", "json", "--server", server.address).stdout)
        server.kill()
        server.start()
        [row] = rows(run(
            "transform", "--from", "JHDSC-2", "--to", "ITRF89", "--route", "paper", "--uncertainty", "--epoch", 1988,
            "--server", server.address, stdin="x,y,z\n" + ",".join(map(str, point))).stdout)

    # IERS Conventions (2010), equation 4.3, from mm, ppb and mas to metres.
    helmert = fit["transformation"]["helmert"]
    terms = [helmert["terms"][key] for key in ("tx_mm", "ty_mm", "tz_mm", "d_ppb", "rx_mas", "ry_mas", "rz_mas")]
    design = numpy.column_stack(
        [numpy.eye(3) * 1e-3, point * 1e-9, numpy.cross(numpy.eye(3), point).T * numpy.radians(1 / 3.6e6)])
    covariance = design @ numpy.reshape(helmert["covariance"], (7, 7)) @ design.T
    assert [float(row[axis]) for axis in "xyz"] == pytest.approx(point + design @ terms, abs=1e-5, rel=0)
    sigmas = [float(value) for name, value in row.items() if name.startswith("sigma_")]
    assert numpy.linalg.norm(sigmas) == pytest.approx(numpy.sqrt(numpy.trace(covariance)), abs=2e-5)
    assert len(sigmas) == 3 and min(sigmas) > 1e-3


def kill_while_writing(folder, kills, seed):
    """Gives how many writes were acknowledged, and how many kills caught one half made."""
    stations = [{"id": f"S{i}", "geocentric": {"x_m": 6378137, "y_m": i}} for i in range(STATIONS)]
    body = request("CreateStationSet", set={"stations": stations})
    chance, numbers, acknowledged, torn = random.Random(seed), itertools.count(), set(), 0
    journal = folder / "registry.sqlite-journal"

    def write(caller, begun):
        with pytest.raises(grpc.RpcError):
            for name in (f"set{number}" for number in numbers):
                # Protobuf merges two messages that follow one another.
                list(caller.stream("CreateStationSet", [body + request("CreateStationSet", set={"id": name})]))
                acknowledged.add(name)
                begun.set()

    with Server("--data", folder) as server, ThreadPoolExecutor() as pool:
        for kill in range(kills):
            with Caller(server.address) as caller:
                begun = threading.Event()
                writers = [pool.submit(write, caller, begun) for _ in range(3)]
                assert begun.wait(60)
                time.sleep(chance.uniform(0, 0.02))
                # Every other kill waits for a transaction to be under way.
                while kill % 2 and not journal.exists() and not writers[0].done():
                    pass
                server.kill()
                torn += journal.exists()
                for writer in writers:
                    writer.result()
            server.start()

        with Caller(server.address) as caller:
            page = caller.call("ListStationSets", query="set", page_size=1000)
            stored = {summary.id for summary in page.sets}
            assert acknowledged <= stored and not page.next_page_token
            assert {len(caller.call("GetStationSet", id=name).set.stations) for name in stored} == {STATIONS}
    with closing(sqlite3.connect(folder / "registry.sqlite")) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    return len(acknowledged), torn


def test_kill_9_loses_nothing_acknowledged_and_leaves_no_partial_set(tmp_path):
    acknowledged, torn = kill_while_writing(tmp_path, KILLS, seed=6)
    print(f"{KILLS} kills, {torn} of them inside a transaction; {acknowledged} sets acknowledged")
    assert torn > 0


def on_a_small_disk(folder, script):
    """Runs a script with a 200 kB file system at $GRPCFRAMES_DATA, in a mount namespace of its own."""
    mount = 'mount -t tmpfs -o size=200k tmpfs "$GRPCFRAMES_DATA" || exit 77\n'
    done = subprocess.run(
        ["unshare", "--map-root-user", "--mount", "sh", "-c", mount + script, GRPCFRAMES],
        env={**os.environ, "GRPCFRAMES_DATA": str(folder)}, capture_output=True, text=True, timeout=120)
    if done.returncode == 77 or done.stderr.startswith("unshare:"):
        pytest.skip(f"No file system can be mounted here: {done.stderr}")
    return done


@pytest.mark.parametrize("spoil, mend, reason", [
    ('head -c 300k /dev/zero > "$GRPCFRAMES_DATA/filler"', 'rm "$GRPCFRAMES_DATA/filler"', "REGISTRY_FULL"),
    ('mount -o remount,ro,bind "$GRPCFRAMES_DATA"', 'mount -o remount,rw,bind "$GRPCFRAMES_DATA"',
     "REGISTRY_READ_ONLY")], ids=["full", "read-only"])
def test_a_disk_that_takes_no_more_says_so_and_still_serves(tmp_path, spoil, mend, reason):
    done = on_a_small_disk(tmp_path, f"""
        "$0" frames create Before --ellipsoid 6378137,298
        {spoil}
        "$0" frames create During --ellipsoid 6378137,298
        echo "exit $?"
        "$0" frames --saved
        {mend}
        "$0" frames create After --ellipsoid 6378137,298""")
    assert re.search(rf"error: The registry's .* nothing was changed\. .*\({reason}\)", done.stderr), done.stderr
    assert "exit 2" in done.stdout and "Before" in done.stdout and "During" not in done.stdout
    assert done.returncode == 0


def test_a_short_command_loads_no_more_than_it_needs_and_makes_no_file(tmp_path):
    home = {**os.environ, "HOME": str(tmp_path), "XDG_DATA_HOME": "", "GRPCFRAMES_DATA": ""}
    # The native program is one file, so only .NET shows what it loads.
    stream = [DOTNET_PROGRAM, "stream", "--to", "Tokyo"]
    with subprocess.Popen(stream, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=home) as ship:
        ship.stdin.write((REPOSITORY / "samples/voyage.nmea").read_bytes())
        ship.stdin.flush()
        assert ship.stdout.readline() and ship.stdout.readline()
        loaded = Path(f"/proc/{ship.pid}/maps").read_text()
        ship.communicate()
    assert "GrpcFrames.Storage" in loaded
    assert not set(re.findall("(?i)sqlite|npgsql|opentelemetry|identitymodel", loaded))
    assert not list(tmp_path.iterdir())

    run("frames", "create", "Mine", "--ellipsoid", "GRS80", env=home)
    assert [path.relative_to(tmp_path) for path in tmp_path.rglob("*.*") if path.is_file()] == [
        Path(".local/share/grpcframes/registry.sqlite")]
