"""A server and a bridge with 512 MB, whose standard error takes nothing."""

import contextlib
import os
import subprocess

import grpc
import pytest

from contract import Caller, wait_until
from harness import GRPCFRAMES, free_port, rows
from live_feed import gga, zda
from test_replicas import is_listening

SERVING, NOT_SERVING = b"\x08\x01", b"\x08\x02"


@pytest.fixture(params=["full disk", "closed", "pipe that nobody reads"])
def start(request, tmp_path):
    """Starts grpcframes with such a standard error."""
    with contextlib.ExitStack() as stack:
        unread, written = os.pipe()
        stack.callback(os.close, unread)
        writer = stack.enter_context(open(written, "wb", buffering=0))
        os.set_blocking(writer.fileno(), False)
        while writer.write(bytes(4096)):
            pass
        os.set_blocking(writer.fileno(), True)
        redirection = {"full disk": "2>/dev/full", "closed": "2>&-"}.get(request.param, "")

        def started(*arguments, **streams):
            process = subprocess.Popen(
                ["sh", "-c", f'exec "$@" {redirection}', "sh", GRPCFRAMES, *arguments], stderr=writer, **streams,
                env={**os.environ, "GRPCFRAMES_DATA": str(tmp_path), "DOTNET_GCHeapHardLimit": "0x20000000"})
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        yield started


def test_a_server_serves_saves_and_reports_a_lost_database(start, tmp_path):
    port = free_port()
    server = start("serve", "--listen", f"127.0.0.1:{port}")
    wait_until(lambda: server.poll() is not None or is_listening(port))
    address = f"127.0.0.1:{port}"
    with Caller(address) as caller, grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel:
        def health_of_registry():
            return channel.unary_unary("/grpc.health.v1.Health/Check")(b"\x0a\x08registry", timeout=60)

        caller.call("CreateFrame", frame={"id": "Site", "ellipsoid": {"semi_major_axis_m": 6378137}})
        assert [record.id for record in caller.call("ListAuditRecords").records] == ["Site"]

        file = tmp_path / "registry.sqlite"
        sound = file.read_bytes()
        file.write_bytes(b"not a database" * 100)
        wait_until(lambda: health_of_registry() == NOT_SERVING)
        assert caller.call("GetFrame", id="Site").frame.id == "Site"
        file.write_bytes(sound)
        wait_until(lambda: health_of_registry() == SERVING)
    server.terminate()
    assert server.wait(60) == 0


def test_a_bridge_gives_every_fix(start, tmp_path):
    with (tmp_path / "track.csv").open("w+") as track:
        bridge = start("stream", "--to", "Tokyo", stdin=subprocess.PIPE, stdout=track)
        bridge.communicate(zda() + b"".join(map(gga, range(20))), timeout=60)
        track.seek(0)
        assert (bridge.returncode, [row["status"] for row in rows(track.read())]) == (0, ["ok"] * 20)
