"""Each client waits as long as a busy server asks, and then gets its answer."""

import contextlib
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import cases
from cases import ITRF93
from contract import Caller, WITHIN_ONE_FRAME, metric, reason_of, request, wait_until
from driving import lines
from harness import Server


@pytest.fixture(scope="module")
def small_server():
    with Server("--metrics", "127.0.0.1:0", "--limit", "memory-bytes=16MB") as running:
        yield running


@contextlib.contextmanager
def filled(server):
    """Opens idle streams, from one caller after another, until a new caller finds no room."""
    done = threading.Event()

    def idle():
        yield request("StreamFixes", settings=WITHIN_ONE_FRAME)
        done.wait()

    def is_accepted(call):
        calls.append(call)
        return "grpcframes-accepted" in dict(call.initial_metadata())

    with contextlib.ExitStack() as stack:
        stack.callback(done.set)
        calls, opened = [], 1
        while opened:
            caller, opened = stack.enter_context(Caller(server.address)), 0
            while is_accepted(caller.stream("StreamFixes", idle())):
                opened += 1
        assert reason_of(calls[-1]) == "SERVER_BUSY"
        yield


def test_a_busy_server_is_tried_again(driver, small_server):
    def refusals(rpc):
        refused = f'method="{rpc}".*status="resource_exhausted"'
        return metric(small_server, "call_duration_seconds_count", refused)

    sent = cases.points(5)
    with ThreadPoolExecutor() as pool:
        with filled(small_server):
            before = {rpc: refusals(rpc) for rpc in ("TransformPoints", "StreamFixes")}
            runs = [
                pool.submit(driver.run, job, small_server.address, lines(sent), **ITRF93) for job in ("batch", "fixes")]
            wait_until(lambda: all(refusals(rpc) > count for rpc, count in before.items()))
        for run in runs:
            cases.assert_is_itrf93(sent, run.result()[:len(sent)])
