"""The command line waits for a busy server, and loses or doubles nothing."""

import itertools
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

from contract import EQUATOR_M
from harness import Server, rows, run

STATIONS = "id,x,y,z\n" + "".join(f"S{i},{EQUATOR_M},{i},0\n" for i in range(5))


class BusyRelay(grpc.GenericRpcHandler):
    """Passes calls on to a server. Each stream is refused after as many answers as `answers_before_refusal` gives."""

    def __init__(self, channel):
        self._channel = channel
        self.answers_before_refusal = iter(())
        self.streams = 0

    def service(self, details):
        def relay(requests, context):
            is_stream = details.method.endswith(("StreamPoints", "ImportStationSet"))
            self.streams += is_stream
            count = next(self.answers_before_refusal, None) if is_stream else None
            if count == 0:
                next(requests), next(requests, None)
            else:
                yield from itertools.islice(self._channel.stream_stream(details.method)(requests), count)
            if count is not None:
                trailers = [("grpcframes-reason", "SERVER_BUSY"), ("grpcframes-retry-after-ms", "1")]
                context.set_trailing_metadata(trailers)
                context.abort(grpc.StatusCode.RESOURCE_EXHAUSTED, "It is busy.")

        return grpc.stream_stream_rpc_method_handler(relay)


@pytest.fixture(scope="module")
def relayed():
    with Server() as real, grpc.insecure_channel(real.address, [("grpc.enable_http_proxy", 0)]) as channel:
        relay = BusyRelay(channel)
        front = grpc.server(ThreadPoolExecutor(8), [relay])
        address = f"127.0.0.1:{front.add_insecure_port('127.0.0.1:0')}"
        front.start()

        def command(refusals, *words, **more):
            relay.answers_before_refusal, relay.streams = iter(refusals), 0
            return run(*words, "--server", address, **more), relay.streams

        yield command
        front.stop(0)


def test_transform_goes_on_from_the_first_row_with_no_answer(relayed, tmp_path):
    count = 40_000
    table = tmp_path / "points.csv"
    table.write_text("name,x,y,z\n" + "".join(f"{i},{EQUATOR_M},{i},0\n" for i in range(count)))
    words = "transform", "--from", "ITRF2020", "--to", "ITRF2020", table

    done, streams = relayed([0, 0, 0, 2, 0, 0, 0, 1], *words)
    assert streams == 9
    assert [(int(row["name"]), float(row["y"])) for row in rows(done.stdout)] == [(i, i) for i in range(count)]

    done, streams = relayed(itertools.repeat(0), *words, exit_code=2)
    assert streams == 5 and "SERVER_BUSY" in done.stderr


def test_an_import_starts_again_unless_it_has_read_a_pipe(relayed, tmp_path):
    file = tmp_path / "marks.csv"
    file.write_text(STATIONS)
    done, streams = relayed([0, 0], "stations", "import", file)
    assert streams == 3 and "Stored marks: 5 solutions" in done.stderr

    done, streams = relayed([0], "stations", "import", "--id", "piped", stdin=STATIONS, exit_code=2)
    assert streams == 1 and "SERVER_BUSY" in done.stderr
