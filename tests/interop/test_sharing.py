"""Under a 512 MB heap, one caller's lawful load neither kills the server nor holds up a ship or another caller.

These checks ask who is answered first. How long a ship waits is in the benchmark `pressure`.
"""

import base64
import contextlib
import io
import itertools
import random
import zipfile

import grpc
import pytest

from contract import Caller, WITHIN_ONE_FRAME, metric, on_the_equator, reason_of, request, wait_until
from harness import Server

KEYS = {name: f"made-up-key-of-the-{name}" for name in ("hog", "ship", "student", "keeper")}

# gRPC otherwise widens a stream's window to megabytes, and it is the client that fills up.
SMALL_WINDOW = [("grpc.http2.bdp_probe", 0)]
FIX = {"position": {"geodetic": {"latitude_deg": 33.62, "longitude_deg": 130.38, "height_m": 0}}}


def stations(count):
    chance = random.Random(19)
    rows = "".join(f"S{i},{chance.uniform(-80, 80):.9f},{chance.uniform(-180, 180):.9f},0\n" for i in range(count))
    return {"name": "made-up.csv", "content": base64.b64encode(f"id,lat,lon,h\n{rows}".encode()).decode()}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """Has the sets `large` and `small`. Each of twenty more keys is a hog of its own."""
    keys = tmp_path_factory.mktemp("sharing") / "keys"
    hogs = [f"{KEYS['hog']}-{number}" for number in range(20)]
    keys.write_text("".join(f"{'write' if 'keeper' in key else 'read'} {key}\n" for key in [*KEYS.values(), *hogs]))
    cap = {"DOTNET_GCHeapHardLimit": hex(512 << 20)}
    with Server("--metrics", "127.0.0.1:0", "--api-keys", keys, env=cap) as running:
        with calling(running, "keeper") as keeper:
            for name, count in (("large", 20_000), ("small", 10)):
                settings = {"id": name, "defaults": {"frame": "ITRF2020", "epoch_year": 2020}}
                parts = {"settings": settings}, {"file": stations(count)}
                list(keeper.stream("ImportStationSet", [request("ImportStationSet", **part) for part in parts]))
        yield running


@pytest.fixture(autouse=True)
def all_is_given_back(server):
    yield
    wait_until(lambda: metric(server, "memory_drawn_bytes") == metric(server, "jobs_running") == 0)
    assert server.process.poll() is None and "error" not in server.log.read_text()
    with calling(server, "student") as student:
        assert student.call("ListStationSets", query="large").sets[0].solution_count == 20_000


def calling(server, who, number=None):
    key = KEYS[who] if number is None else f"{KEYS[who]}-{number}"
    return Caller(server.address, [("authorization", f"Bearer {key}")], SMALL_WINDOW)


def assert_others_are_served(server):
    with calling(server, "ship") as ship, calling(server, "student") as student:
        opening = request("StreamFixes", settings={"source_crs": "WGS84", "target_crs": "Tokyo"}, fix=FIX)
        [answer] = ship.stream("StreamFixes", [opening])
        # Hakata, from PROJ 9.1.1.
        assert answer.result.position.geodetic.latitude_deg == pytest.approx(33.616741151, abs=1e-9)
        assert len(student.call("FitHelmert", source={"id": "small"}, target={"id": "small"}).fit.stations) == 10
    with grpc.insecure_channel(server.address, [("grpc.enable_http_proxy", 0)]) as channel:
        assert channel.unary_unary("/grpc.health.v1.Health/Check")(b"", timeout=60) == b"\x08\x01"


def assert_says_when_to_return(failure):
    hint = int(dict(failure.trailing_metadata())["grpcframes-retry-after-ms"])
    assert (failure.code(), reason_of(failure)) == (grpc.StatusCode.RESOURCE_EXHAUSTED, "SERVER_BUSY") and hint > 0


def test_searches_for_routes_wait_their_turn_and_end_with_their_calls(server):
    # Only the first search between two frames is slow, so each call names a pair of its own.
    globals_ = [f"ITRF{year}" for year in (88, 89, 90, 91, 92, 93, 94, 96, 97, 2000, 2005, 2008, 2014, 2020)]
    pairs = [("NAD27", "ITRF2020")] * 40 + [
        pair for local, frame in itertools.product(["NAD27", "ED50", "NAD83", "SAD69", "AGD66"], globals_)
        for pair in ((local, frame), (frame, local))]
    with calling(server, "hog") as hog:
        calls = [hog.stream("FindRoutes", [request("FindRoutes", source_crs=a, target_crs=b)]) for a, b in pairs]
        wait_until(lambda: metric(server, "jobs_waiting", 'kind="lookup"') > 0)
        with calling(server, "student") as student:
            assert student.call("FindRoutes", source_crs="OSGB36", target_crs="ETRS89").routes
        assert_others_are_served(server)
        for call in calls:
            call.cancel()
    wait_until(lambda: metric(server, "jobs_running") == metric(server, "jobs_waiting") == 0)
    assert metric(server, "call_duration_seconds_count", 'method="FindRoutes".*status="ok"') < len(pairs)


@pytest.mark.parametrize("credentials", [1, 20])
def test_a_hundred_fits_of_one_large_set(server, credentials):
    fit = request("FitHelmert", source={"id": "large"}, target={"id": "large"})
    with contextlib.ExitStack() as stack:
        hogs = [stack.enter_context(calling(server, "hog", number)) for number in range(credentials)]
        calls = [hogs[number % credentials].stream("FitHelmert", [fit]) for number in range(100)]
        wait_until(lambda: metric(server, "jobs_waiting", 'kind="stations"') > 90)
        if credentials == 1:
            assert_others_are_served(server)
            assert metric(server, "jobs_waiting") > 50

        # Nobody reads an answer until some are ready, so those are held too.
        wait_until(lambda: metric(server, "jobs_waiting") <= 92)
        answered = 0
        for call in calls[:3]:
            try:
                answered += len(next(call).fit.stations) == 20_000
            except grpc.RpcError as failure:
                assert_says_when_to_return(failure)
        assert answered == 3 or (answered > 0 and credentials > 1)


def test_the_largest_set_is_propagated_with_its_sigmas_velocities_and_csv(server):
    chance = random.Random(19)
    rows = "".join(
        f"S{i},{chance.uniform(-80, 80):.9f},{chance.uniform(-180, 180):.9f},0,.01,.01,.02,.02,.01,0\n"
        for i in range(100_000))
    content = base64.b64encode(f"id,lat,lon,h,se,sn,su,ve,vn,vu\n{rows}".encode()).decode()
    file = {"name": "made-up.csv", "content": content}
    made_up = {"file": file, "defaults": {"frame": "ITRF2020", "epoch_year": 2020}}
    with calling(server, "hog") as hog:
        answer = hog.call("PropagateStations", set=made_up, target_epoch_year=2025, want_csv=True)
    assert len(answer.set.stations) == answer.csv.count("\nS") == 100_000


def test_long_answers_that_nobody_reads_are_counted(server):
    search = request("FindRoutes", source_crs="NAD27", target_crs="ITRF2020", page_size=1000)
    with calling(server, "hog") as hog:
        calls = [hog.stream("FindRoutes", [search]) for _ in range(400)]
        wait_until(lambda: any(call.done() for call in calls))
        assert_says_when_to_return(next(call for call in calls if call.done()))
        assert_others_are_served(server)


def test_a_workbook_is_charged_for_each_use_of_a_shared_text(server):
    book = io.BytesIO()
    sheet = "".join(f'<row r="{row}"><c r="A{row}" t="s"><v>0</v></c></row>' for row in range(1, 8001))
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    links = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{}</Relationships>'
    link = f'<Relationship Id="{{0}}" Type="{kinds}/{{0}}" Target="{{1}}"/>'
    with zipfile.ZipFile(book, "w", zipfile.ZIP_DEFLATED) as parts:
        parts.writestr("_rels/.rels", links.format(link.format("officeDocument", "xl/workbook.xml")))
        parts.writestr("xl/_rels/workbook.xml.rels", links.format(
            link.format("worksheet", "sheet.xml") + link.format("sharedStrings", "sharedStrings.xml")))
        parts.writestr("xl/workbook.xml", f'<workbook {main} xmlns:r="{kinds}"><sheets>'
                       '<sheet name="Made up" sheetId="1" r:id="worksheet"/></sheets></workbook>')
        parts.writestr("xl/sheet.xml", f"<worksheet {main}><sheetData>{sheet}</sheetData></worksheet>")
        parts.writestr("xl/sharedStrings.xml", f"<sst {main}><si><t>{'x' * 15_000}</t></si></sst>")
    file = {"name": "made-up.xlsx", "content": base64.b64encode(book.getvalue()).decode()}
    with calling(server, "hog") as hog, pytest.raises(grpc.RpcError) as refused:
        hog.call("PropagateStations", set={"file": file}, target_epoch_year=2025)
    assert reason_of(refused.value) == "OUT_OF_MEMORY"


@pytest.mark.parametrize("rpc, credentials", [("StreamPoints", 1), ("StreamPoints", 20), ("StreamFixes", 1)])
def test_seven_hundred_streams_whose_readers_stall(server, rpc, credentials):
    if rpc == "StreamPoints":
        count, batch = 4096, request(rpc, points=on_the_equator(4096))
    else:
        count, batch = 1024, request(rpc, batch={"points": on_the_equator(1024)})
    requests = [request(rpc, settings=WITHIN_ONE_FRAME)] + [batch] * (2_000_000 // len(batch))
    with contextlib.ExitStack() as stack:
        hogs = [stack.enter_context(calling(server, "hog", number)) for number in range(credentials)]
        calls = [hogs[number % credentials].stream(rpc, requests) for number in range(700)]
        wait_until(lambda: sum(call.done() for call in calls) > 300)
        assert metric(server, "memory_drawn_bytes") <= metric(server, "memory_budget_bytes")
        if credentials == 1:
            assert_others_are_served(server)

        # The last to come found no room. The first, once it is read, has lost nothing.
        with pytest.raises(grpc.RpcError) as refused:
            list(calls[-1])
        for call in calls[1:]:
            call.cancel()
        if rpc == "StreamPoints":
            assert_says_when_to_return(refused.value)
            assert [len(answer.result.points.geocentric.x_m) for answer in calls[0]] == [count] * (len(requests) - 1)
        else:
            assert refused.value.code() == grpc.StatusCode.RESOURCE_EXHAUSTED


def test_a_revoked_stream_that_reads_nothing_is_reset(tmp_path):
    keys = tmp_path / "keys"
    keys.write_text(f"read {KEYS['hog']}\n")
    requests = [request("StreamPoints", settings=WITHIN_ONE_FRAME)]
    requests += [request("StreamPoints", points=on_the_equator(4096))] * 40
    with Server("--metrics", "127.0.0.1:0", "--api-keys", keys, "--end-revoked-streams") as own:
        with calling(own, "hog") as hog:
            call = hog.stream("StreamPoints", requests)
            next(call)
            keys.write_text("")
            wait_until(lambda: metric(own, "streams_open") == metric(own, "memory_drawn_bytes") == 0)
            with pytest.raises(grpc.RpcError):
                list(call)
        assert "error" not in own.log.read_text()
