"""What a server sends to an OpenTelemetry collector."""

import collections
import gzip
import http.server
import struct
import threading
from pathlib import Path

import grpc
import pytest

from contract import WITHIN_ONE_FRAME, Caller, request, wait_until
from harness import DOTNET_PROGRAM, Server, run

TRACE, PARENT = "0af7651916cd43dd8448eb211c80319c", "b7ad6b7169203331"
KEY = "made-up-key-for-the-check"
LATITUDE = 35.123456


@pytest.fixture
def collector():
    """An OTLP/HTTP endpoint on loopback, with the bytes that it has received at each path."""
    received = collections.defaultdict(bytes)

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            length = self.headers["Content-Length"]
            body = self.rfile.read(int(length)) if length else b"".join(iter(self.read_chunk, b""))
            received[self.path] += gzip.decompress(body) if self.headers["Content-Encoding"] == "gzip" else body
            received[self.path] += str(self.headers).encode()
            self.send_response(200)
            self.end_headers()

        def read_chunk(self):
            size = int(self.rfile.readline(), 16)
            return self.rfile.read(size + 2)[:size]

        def log_message(self, *words):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_port}", received
        server.shutdown()


def test_a_callers_trace_is_continued_with_no_position_and_no_secret(collector, tmp_path):
    endpoint, received = collector
    keys = tmp_path / "keys"
    keys.write_text(f"read {KEY}\n")
    variables = {"OTEL_EXPORTER_OTLP_ENDPOINT": endpoint, "OTEL_EXPORTER_OTLP_PROTOCOL": "http/protobuf",
                 "OTEL_SERVICE_NAME": "harbour-office", "no_proxy": "127.0.0.1"}
    metadata = [("traceparent", f"00-{TRACE}-{PARENT}-01"), ("authorization", "Bearer " + KEY)]
    fix = request("StreamFixes", fix={"position": {"geodetic": {"latitude_deg": LATITUDE, "longitude_deg": 139}}})
    opening = request("StreamFixes", settings={"source_crs": "WGS84", "target_crs": "Tokyo"})
    with Server("--api-keys", keys, env=variables) as server:
        with Caller(server.address, metadata) as caller:
            assert len(list(caller.stream("StreamFixes", [opening] + [fix] * 100))) == 100
            with pytest.raises(grpc.RpcError, match=str(LATITUDE)):
                caller.call("FindRoutes", **WITHIN_ONE_FRAME, at={"latitude_deg": 139, "longitude_deg": LATITUDE})
            keys.write_text(f"reed {KEY}\n")
            wait_until(lambda: caller.call("GetFrame", id="Tokyo") and "Line 1" in server.log.read_text())
        server.process.terminate()
        assert server.process.wait(60) == 0
        log = server.log.read_bytes()

    # In OTLP a span's trace id is field 1 and its parent's id field 4.
    traces = received["/v1/traces"]
    assert traces.count(b"\x0a\x10" + bytes.fromhex(TRACE)) == traces.count(b"\x22\x08" + bytes.fromhex(PARENT)) >= 3
    assert traces.count(b"rpc.method\x12\x0d\x0a\x0bStreamFixes") == 1
    assert b"harbour-office" in traces
    assert b"grpcframes.points" in received["/v1/metrics"]
    assert b"Line 1" in received["/v1/logs"]
    for told in [log, *received.values()]:
        assert KEY.encode() not in told and b"35.123" not in told and struct.pack("<d", LATITUDE) not in told


def test_each_signals_own_variables_win(collector, tmp_path):
    endpoint, received = collector
    variables = {
        "OTEL_EXPORTER_OTLP_ENDPOINT": f"{endpoint}/general", "OTEL_EXPORTER_OTLP_HEADERS": "x-team=general",
        "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT": f"{endpoint}/spans", "OTEL_EXPORTER_OTLP_TRACES_HEADERS": "x-team=spans",
        "OTEL_EXPORTER_OTLP_LOGS_ENDPOINT": f"{endpoint}/lines", "OTEL_EXPORTER_OTLP_LOGS_COMPRESSION": "gzip",
        **{f"OTEL_EXPORTER_OTLP_{signal}_PROTOCOL": "http/protobuf" for signal in ("TRACES", "METRICS", "LOGS")},
        "no_proxy": "127.0.0.1"}
    keys = tmp_path / "keys"
    keys.write_text(f"read {KEY}\n")
    with Server("--api-keys", keys, env=variables) as server:
        with Caller(server.address, [("authorization", "Bearer " + KEY)]) as caller:
            keys.write_text("unsound\n")
            wait_until(lambda: caller.call("GetFrame", id="Tokyo") and "Line 1" in server.log.read_text())
        server.process.terminate()
        assert server.process.wait(60) == 0

    assert sorted(received) == ["/general/v1/metrics", "/lines", "/spans"]
    assert b"GetFrame" in received["/spans"] and b"x-team: spans" in received["/spans"]
    assert b"x-team: general" in received["/general/v1/metrics"]
    assert b"Line 1" in received["/lines"] and b"Content-Encoding: gzip" in received["/lines"]
    unsound = {**variables, "OTEL_EXPORTER_OTLP_LOGS_PROTOCOL": "http/json"}
    assert "LOGS_PROTOCOL" in run("serve", "--listen", "127.0.0.1:0", env=unsound, exit_code=2).stderr


def test_by_default_no_exporter_is_even_loaded():
    # The native program is one file, so only .NET shows what it loads.
    with Server(command=[DOTNET_PROGRAM]) as server, Caller(server.address) as caller:
        caller.call("GetFrame", id="Tokyo")
        loaded = Path(f"/proc/{server.process.pid}/maps").read_text()
    assert "GrpcFrames.Server" in loaded and "OpenTelemetry" not in loaded
