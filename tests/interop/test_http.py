"""serve --http, called by curl, buf curl and a generated web client, and kept from those who may not call it."""

import base64
import concurrent.futures
import gzip
import json
import re
import shutil
import socket
import subprocess

import pyproj
import pytest

from contract import WITHIN_ONE_FRAME, Caller, metric, on_the_equator, request, wait_until
from harness import REPOSITORY, Server, run
from http_calls import LIST_FRAMES, TRANSFORM, YOKOHAMA, connect, framed, post, send, url_of

NODE_MODULES = (REPOSITORY / "artifacts/node/node_modules").resolve()
BUF = NODE_MODULES / ".bin/buf"
READER, WRITER = "made-up-key-of-a-reader", "made-up-key-of-a-writer"
FRIEND = "https://maps.example.org"
ON_LOOPBACK = "--http", "127.0.0.1:0"


@pytest.fixture(scope="module")
def server():
    allowed = "--http-allow-origin", FRIEND + ":443/", "--http-allow-host", "bridge.example"
    allowed += "--http-allow-origin", "http://brücke.example:81", "--http-allow-host", "brücke.example"
    limits = "--limit", "points-per-message=1000", "--limit", "message-bytes=2MB"
    with Server(*ON_LOOPBACK, *allowed, *limits, "--metrics", "127.0.0.1:0") as running:
        yield running


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    file = tmp_path_factory.mktemp("http") / "keys"
    file.write_text(f"read {READER}\nwrite {WRITER} name=keeper\n")
    return file


@pytest.fixture(scope="module")
def guarded(keys):
    with Server(*ON_LOOPBACK, "--api-keys", keys) as running:
        yield running


def output_of(*command, cwd=REPOSITORY):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


def curl(url, *options):
    return json.loads(output_of("curl", "-sS", "--noproxy", "*", *options, "--json", json.dumps(YOKOHAMA), url))


def assert_in_tokyo_datum(position):
    by_proj = pyproj.Transformer.from_pipeline("EPSG:15484").transform(35.45, 139.66, direction="INVERSE")
    assert position == pytest.approx(by_proj, abs=1e-8, rel=0)


def position_in(answer):
    columns = answer["result"]["points"]["geodetic"]
    assert answer["result"]["outcomes"][0]["status"] == "POINT_STATUS_OK"
    return (*columns["latitudeDeg"], *columns["longitudeDeg"])


@pytest.mark.parametrize("options", [[], ["-H", "Transfer-Encoding: chunked"], ["-H", "Expect: 100-continue"], ["-0"]])
def test_curl_transforms_a_point(server, options):
    assert_in_tokyo_datum(position_in(curl(url_of(server) + TRANSFORM, *options)))


@pytest.mark.parametrize("protocol", ["connect", "grpcweb"])
def test_buf_curl_transforms_a_point(server, protocol):
    printed = output_of(
        BUF, "curl", "--schema", ".", "--protocol", protocol, "-d", json.dumps(YOKOHAMA), url_of(server) + TRANSFORM)
    assert_in_tokyo_datum(position_in(json.loads(printed)))


@pytest.fixture(scope="module")
def web_client(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web-client")
    generator = NODE_MODULES / ".bin/protoc-gen-es"
    plugin = {"local": str(generator), "out": str(folder), "opt": "target=js,import_extension=js"}
    output_of(BUF, "generate", "--template", json.dumps({"version": "v2", "plugins": [plugin]}))
    (folder / "package.json").write_text('{"type": "module"}')
    (folder / "node_modules").symlink_to(NODE_MODULES)
    return shutil.copy(REPOSITORY / "tests/interop/web/generated_client.mjs", folder)


@pytest.mark.parametrize("protocol", ["json", "binary", "grpc-web"])
def test_a_generated_web_client_transforms_a_point_and_reads_a_refusal(server, web_client, protocol):
    seen = json.loads(output_of("node", web_client, url_of(server), protocol))
    assert_in_tokyo_datum(seen["position"])
    assert seen["isSecondMissing"]
    assert (seen["code"], seen["reason"]) == (5, "UNKNOWN_FRAME")
    assert "Tōkyō 100%" in seen["message"]


@pytest.mark.parametrize("encode", [
    base64.b64encode, base64.encodebytes, lambda frame: base64.b64encode(frame[:5]) + base64.b64encode(frame[5:])])
def test_grpc_web_in_base_64_gives_the_answer_that_grpc_does(server, encode):
    text = "application/grpc-web-text"
    body = encode(framed(request("TransformPoints", **YOKOHAMA)))
    answer = post(server, TRANSFORM, body, content_type=text, accept=text)
    decoded = b"".join(base64.b64decode(piece) for piece in re.findall(rb"[^=]+=*", answer.body))
    with Caller(server.address) as caller:
        by_grpc = caller.call("TransformPoints", **YOKOHAMA)
    assert by_grpc.result.points.SerializeToString() in decoded
    assert decoded.endswith(b"grpc-status: 0\r\n")
    assert post(server, TRANSFORM, b"!" + body, content_type=text).reason == "INVALID_REQUEST"
    too_long = framed(bytes(2 << 20), as_text=True)
    assert post(server, TRANSFORM, too_long, content_type=text).reason == "LIMIT_EXCEEDED"


@pytest.mark.parametrize("content_type", ["application/json", "application/proto", "application/grpc-web"])
def test_every_rpc_is_refused_without_its_role(guarded, content_type):
    paths = output_of(
        BUF, "curl", "--list-methods", "--reflect-protocol", "grpc-v1", "--protocol", "grpc", "--http2-prior-knowledge",
        "--reflect-header", f"Authorization: Bearer {READER}", f"http://{guarded.address}").split()
    rpcs = [path for path in paths if not path.startswith("grpc.health.")]
    in_protos = sum(file.read_text().count("\n  rpc ") for file in REPOSITORY.glob("protos/**/*.proto"))
    assert sum(path.startswith("grpcframes.") for path in rpcs) == in_protos

    body = {"application/json": b"{}", "application/proto": b"", "application/grpc-web": framed(b"")}[content_type]
    for path in rpcs:
        def reason(**credential):
            return post(guarded, "/" + path, body, content_type=content_type, **credential).reason

        is_write = re.search(r"/(Create|Delete|Save|Import|ListAudit)", path) is not None
        assert reason() == "CREDENTIAL_REQUIRED", path
        assert reason(authorization="Bearer not-a-key-of-this-server") == "CREDENTIAL_INVALID", path
        assert (reason(authorization=f"Bearer {READER}") == "ROLE_REQUIRED") == is_write, path
        assert not re.match("ROLE|CREDENTIAL", reason(authorization=f"Bearer {WRITER}") or ""), path


def test_a_write_is_audited_under_its_credential_and_no_spelling_of_its_path_needs_less(guarded):
    path = "/grpcframes.v1.FrameService/CreateSystem"
    system = {"system": {"id": "made-up", "definition": "EPSG:32654"}}
    for spelling in (path.lower(), path + "/", path + "?x=1", "/x/.." + path, path.replace("C", "%43"), "/" + path):
        refused = post(guarded, spelling, system, authorization=f"Bearer {READER}")
        assert (refused.status, refused.reason) in ((403, "ROLE_REQUIRED"), (404, "UNKNOWN_RPC")), spelling
    assert post(guarded, path, system).headers["www-authenticate"] == "Bearer"
    assert post(guarded, path, system, authorization=f"Bearer {WRITER}").status == 200
    audit = post(guarded, "/grpcframes.v1.FrameService/ListAuditRecords", authorization=f"Bearer {WRITER}")
    assert "key:keeper" in audit.body.decode()


@pytest.mark.parametrize("path", ["/", "/metrics", "/grpcframes.v1.FrameService/Erase", "/grpc.health.v1.Health/Other"])
def test_no_role_opens_an_unknown_path(guarded, path):
    answer = post(guarded, path, authorization=f"Bearer {WRITER}")
    assert (answer.status, answer.reason, answer.json()["code"]) == (404, "UNKNOWN_RPC", "unimplemented")


def test_the_grpc_port_has_no_page_and_ignores_the_case_of_a_path(server):
    def head_of(path, *options):
        plain = "curl", "-s", "--noproxy", "*", "--http2-prior-knowledge", "-D", "-", "-o", "/dev/null"
        return output_of(*plain, *options, f"http://{server.address}{path}")

    assert head_of("/").startswith("HTTP/2 404")
    no_message = "-X", "POST", "-H", "Content-Type: application/grpc"
    assert "Incomplete message" in head_of("/grpc.health.v1.health/check", *no_message)


@pytest.mark.parametrize("origin", [
    "http://other.example", "null", "http://127.0.0.1:1", FRIEND + ".other.example", ""])
@pytest.mark.parametrize("verb", ["POST", "OPTIONS"])
def test_another_sites_page_is_refused(server, origin, verb):
    answer = post(server, LIST_FRAMES, verb=verb, origin=origin)
    assert (answer.status, answer.reason) == (403, "ORIGIN_NOT_ALLOWED")
    assert "access-control-allow-origin" not in answer.headers


def test_only_an_allowed_site_gets_cors(server):
    preflight = post(server, LIST_FRAMES, b"", verb="OPTIONS", origin=FRIEND)
    assert (preflight.status, preflight.headers["access-control-allow-origin"]) == (204, FRIEND)
    assert "authorization" in preflight.headers["access-control-allow-headers"]
    refused = post(server, TRANSFORM, origin=FRIEND)
    assert (refused.status, refused.headers["access-control-allow-origin"]) == (400, FRIEND)
    assert post(server, LIST_FRAMES, origin="http://xn--brcke-lva.example:81").status == 200
    own = post(server, LIST_FRAMES, origin=url_of(server))
    assert own.status == 200 and "access-control-allow-origin" not in own.headers


@pytest.mark.parametrize("host, is_served", [
    ("localhost:1", True), ("[::1]:1", True), ("Bridge.example", True),
    ("xn--brcke-lva.example", True), ("xn--", False),
    ("other.example:1", False), ("localhost.other.example", False), ("127.0.0.1.other.example", False)])
def test_a_name_that_another_site_could_own_is_refused(server, host, is_served):
    answer = post(server, LIST_FRAMES, host=host, origin=f"http://{host}")
    assert answer.reason == (None if is_served else "HOST_NOT_ALLOWED")


@pytest.mark.parametrize("content_type", [
    "text/plain", "application/x-www-form-urlencoded", "multipart/form-data", "application/json; charset=utf-16"])
def test_what_a_form_can_send_is_refused(server, content_type):
    answer = post(server, LIST_FRAMES, content_type=content_type)
    assert answer.status == 415 and "application/json" in answer.json()["message"]


@pytest.mark.parametrize("body, cause", [
    ('{"settings": {"epoch": 2020}}', "no field 'epoch'. It has source_crs, target_crs, epoch_year"),
    ('{"settings": {"source_crs": 4326}}', "'source_crs' takes text"),
    ('{"settings": {"allowOutsideArea": "false"}}', "'allowOutsideArea' takes true or false"),
    ('{"settings": {"output_form": "GEOCENTRIC"}}', "COORDINATE_FORM_GEOCENTRIC"),
    ('{"points": {"geodetic": {"latitude_deg": 35.45}}}', "'latitude_deg' takes a list"),
    ('{"points": {"geodetic": {"latitude_deg": [[35.45]]}}}', "'latitude_deg' takes a number"),
    ('{"points": {"geodetic": {"latitude_deg": [NaN]}}}', '"NaN" in quotes'),
    ('{"settings": {"epoch_year": 2020.' + "0" * 2000 + "}}", "fewer digits"),
    ('{"settings": {"epoch_year": null}}', "null"),
    ('{"points": {"geodetic": {"latitude_deg": [1, null]}}}', "latitude_deg"),
    ('{"settings": {"source_crs": "WGS84", "sourceCrs": "Tokyo"}}', "twice"),
    ('{"points": {"geodetic": {"latitude_deg": ["35,45"]}}}', "35,45"),
    ('{"points": {"geodetic": {}, "projected": {}}}', "oneof"),
    ('{"settings": {"epoch_year": 1e999}}', "range"),
    ('{"settings": {}\n,}', "line 2"),
    ("{} {}", "line 1"),
    ("[]", "object"),
    ("", "empty"),
    (b'{"settings": {"source_crs": "\xe9"}}', "UTF-8"),
    ('{"settings": ' + "[" * 100_000, "'settings' takes an object"),
], ids=lambda value: value[:40])
def test_json_that_could_be_misread_is_refused_with_its_cause(server, body, cause):
    answer = post(server, TRANSFORM, body)
    assert (answer.status, answer.reason) == (400, "INVALID_REQUEST")
    assert cause in answer.json()["message"]


def test_a_byte_order_mark_is_passed_over(server):
    assert_in_tokyo_datum(position_in(post(server, TRANSFORM, json.dumps(YOKOHAMA).encode("utf-8-sig")).json()))


def test_what_is_not_served_says_what_to_use(server):
    assert post(server, TRANSFORM, b"", verb="GET").status == 405
    assert post(server, "/grpcframes.v1.TransformService/StreamFixes").reason == "GRPC_REQUIRED"
    assert post(server, TRANSFORM, gzip.compress(b"{}"), content_encoding="gzip").status == 501


def test_limits_and_metrics_are_those_of_grpc(server):
    def counted(status):
        return metric(server, "call_duration_seconds_count", f'method="TransformPoints",status="{status}"')

    before = counted("ok"), counted("resource_exhausted")
    connection = connect(server)
    answers = [
        send(connection, TRANSFORM, {"settings": WITHIN_ONE_FRAME, "points": on_the_equator(count)})
        for count in (1001, 1000)]
    assert [answer.status for answer in answers] == [429, 200]
    assert "points-per-message" in answers[0].json()["message"]
    assert answers[1].json()["result"]["points"]["geocentric"]["xM"] == [6378137] * 1000
    assert "message-bytes" in post(server, TRANSFORM, b" " * (3 << 20)).json()["message"]
    assert "message-bytes" in post(server, TRANSFORM, iter([b" " * (1 << 20)] * 3)).json()["message"]
    wait_until(lambda: (counted("ok"), counted("resource_exhausted")) == (before[0] + 1, before[1] + 3))


def test_a_deadline_ends_the_call_and_leaves_its_connection(server):
    connection = connect(server)
    routes = {"source_crs": "NAD27", "target_crs": "ITRF2020"}
    late = send(connection, "/grpcframes.v1.TransformService/FindRoutes", routes, connect_timeout_ms="1")
    assert (late.status, late.json()["code"]) == (504, "deadline_exceeded")
    assert send(connection, TRANSFORM, YOKOHAMA).status == 200


def test_a_deadline_covers_a_body_that_is_still_on_its_way(server):
    connection = connect(server)
    late = send(connection, TRANSFORM, b"{", content_length="2", connect_timeout_ms="50")
    assert (late.status, late.json()["code"]) == (504, "deadline_exceeded")
    connection.send(b"}")
    assert send(connection, TRANSFORM, YOKOHAMA).status == 200


def begin_call(server, body, content_type="application/json", length=None):
    """A socket on which the body has been sent, or the start of one of this length."""
    host, port = url_of(server).removeprefix("http://").split(":")
    caller = socket.create_connection((host, port))
    head = f"POST {TRANSFORM} HTTP/1.1\r\nHost: {host}\r\nContent-Type: {content_type}\r\n"
    caller.sendall(f"{head}Content-Length: {length or len(body)}\r\n\r\n".encode() + body)
    return caller


def test_a_long_answer_comes_whole_and_callers_that_stall_or_leave_hold_nothing():
    # The answer outgrows the sockets' buffers, and the server's 8 MB of large blocks.
    count = 250_000
    columns = {"latitude_deg": [1] * count, "longitude_deg": [1] * count, "height_m": [1] * count}
    points = {"settings": {**WITHIN_ONE_FRAME, "output_form": 2}, "points": {"geodetic": columns}}
    with Server(*ON_LOOPBACK, "--metrics", "127.0.0.1:0", "--keep-alive", "1") as server:
        def drawn():
            return metric(server, "memory_drawn_bytes")

        x_m = post(server, TRANSFORM, points).json()["result"]["points"]["geocentric"]["xM"]
        by_proj = pyproj.Transformer.from_pipeline("+proj=cart +ellps=GRS80").transform(1, 1, 1)[0]
        assert len(x_m) == count and max(abs(x - by_proj) for x in x_m) < 1e-6

        with begin_call(server, json.dumps(points).encode()) as suspended:
            assert suspended.recv(12) == b"HTTP/1.1 200" and drawn() > 0
            wait_until(lambda: drawn() == 0)

        with begin_call(server, b" " * 999_998, length=999_999):
            wait_until(lambda: drawn() > 999_999)
            wait_until(lambda: drawn() == 0)

        starts = {"application/json": b"{", "application/grpc-web": framed(bytes(999_994))[:5]}
        for content_type, start in starts.items():
            with begin_call(server, start, content_type, length=999_999):
                wait_until(lambda: drawn() > 999_999)
            wait_until(lambda: drawn() == 0)

        server.process.terminate()
        assert server.process.wait() == 0
        assert "Exception" not in server.log.read_text()


def test_heavy_json_draws_on_the_budget_and_gives_it_back():
    points = json.dumps({"settings": WITHIN_ONE_FRAME, "points": on_the_equator(200_000)})
    tiny_objects = '{"set": {"stations": [' + ",".join(["{}"] * 4_000_000) + "]}}"
    with Server(*ON_LOOPBACK, "--metrics", "127.0.0.1:0", env={"DOTNET_GCHeapHardLimit": hex(256 << 20)}) as small:
        assert post(small, "/grpcframes.v1.StationService/CreateStationSet", tiny_objects).reason == "OUT_OF_MEMORY"
        with concurrent.futures.ThreadPoolExecutor(12) as callers:
            answers = list(callers.map(lambda _: post(small, TRANSFORM, points), range(12)))
        assert any(answer.status == 200 for answer in answers)
        for answer in answers:
            assert answer.status == 200 or (answer.reason == "SERVER_BUSY" and answer.headers["retry-after"])
        wait_until(lambda: metric(small, "memory_drawn_bytes") == 0)
        assert small.log.read_text().splitlines()[-1].startswith("Listening on")


def test_tls_and_client_certificates_are_those_of_grpc(tmp_path):
    output_of(
        *"openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -days 2 -subj /CN=made-up".split(),
        *"-addext subjectAltName=IP:127.0.0.1 -out cert.pem -keyout key.pem".split(), cwd=tmp_path)
    certificate, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    with Server(*ON_LOOPBACK, "--tls-cert", certificate, "--tls-key", key, "--client-ca", certificate) as secure:
        url = url_of(secure) + TRANSFORM
        identified = "--cacert", certificate, "--cert", certificate, "--key", key
        for version in ("--http1.1", "--http2"):
            assert curl(url, version, "--cacert", certificate)["code"] == "unauthenticated"
            assert_in_tokyo_datum(position_in(curl(url, version, *identified)))

        # With HTTP/2, buf finds the contract by reflection.
        printed = output_of(BUF, "curl", "--protocol", "grpc", *identified, "-d", json.dumps(YOKOHAMA), url)
        assert_in_tokyo_datum(position_in(json.loads(printed)))


def test_a_port_that_is_in_use_is_reported_in_one_line(server):
    taken = url_of(server).removeprefix("http://")
    [line] = run("serve", "--listen", "127.0.0.1:0", "--http", taken, exit_code=2).stderr.splitlines()
    assert taken in line and "in use" in line


@pytest.mark.parametrize("options, cause", [
    (["--http", "192.0.2.1:8080"], "--allow-anonymous"),
    ([*ON_LOOPBACK, "--http-allow-origin", "*"], "not an origin"),
    ([*ON_LOOPBACK, "--http-allow-origin", FRIEND + "/page"], "not an origin"),
    ([*ON_LOOPBACK, "--http-allow-host", "bridge.example:80"], "not a host name"),
    (["--http-allow-host", "bridge.example"], "need --http"),
])
def test_settings_that_would_mislead_are_refused(options, cause):
    assert cause in run("serve", "--listen", "127.0.0.1:0", *options, exit_code=2).stderr
