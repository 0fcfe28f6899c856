"""Lets clients connect, stall and vanish for some minutes, and says whether the server's memory and handles stay flat.

Usage: /usr/bin/python3 tests/interop/soak.py [MINUTES]
"""

import base64
import itertools
import os
import signal
import socket
import struct
import subprocess
import sys
import threading
import time

from contract import Caller, WITHIN_ONE_FRAME, on_the_equator, open_streams, process_status, request, wait_until
from harness import REPOSITORY, Server

ROUND_SECONDS = 15
STREAMS_OF_EACH_KIND = 8
STREAMS_A_FLEET = 4 * STREAMS_OF_EACH_KIND


def then_silence(*messages):
    yield from messages
    threading.Event().wait()


def fleet(address):
    """Opens streams that flood without reading, fall silent, or stop halfway through an upload. Never returns."""
    batch = request("StreamPoints", points=on_the_equator(4096))
    to_tokyo = {"source_crs": "WGS84", "target_crs": "Tokyo"}
    voyage = (REPOSITORY / "samples/voyage.nmea").read_bytes()
    kinds = [
        ("StreamPoints", lambda: itertools.chain(
            [request("StreamPoints", settings=WITHIN_ONE_FRAME)], itertools.repeat(batch))),
        ("StreamFixes", lambda: then_silence(request("StreamFixes", settings=to_tokyo))),
        ("StreamNmea", lambda: then_silence(request("StreamNmea", settings=to_tokyo, data=b64(voyage)))),
        ("ImportStationSet", lambda: then_silence(
            request("ImportStationSet", settings={"id": "unfinished"}),
            request("ImportStationSet", file={"content": b64(bytes(200_000))})))]
    callers = [Caller(address) for _ in range(STREAMS_A_FLEET)]
    calls = [caller.stream(rpc, make()) for caller, (rpc, make) in zip(callers, itertools.cycle(kinds))]
    while calls:
        time.sleep(1)


def b64(content):
    return base64.b64encode(content).decode()


def one_round(server, number):
    """One fleet is killed. The other is frozen with its sockets open, as when a link drops, so only pings find it."""
    host, port = server.address.split(":")
    sockets = [socket.create_connection((host, int(port))) for _ in range(40)]
    fleets = [subprocess.Popen([sys.executable, __file__, "--fleet", server.address]) for _ in range(2)]
    try:
        for connection, opening in zip(sockets, itertools.cycle([b"", b"PRI * HTTP/2.0\r\n", b"GET / HTTP/1.1\r\n"])):
            connection.sendall(opening)
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        wait_until(lambda: open_streams(server) == 2 * STREAMS_A_FLEET)
        with Caller(server.address) as caller:
            caller.call("CreateFrame", frame={"id": f"Site{number}", "ellipsoid": {"semi_major_axis_m": 6378137}})
            caller.call("FitHelmert", source={"id": "JHDSC-2"}, target={"id": "ITRF89"})
            caller.call("DeleteFrame", id=f"Site{number}")
        time.sleep(2)
        fleets[0].kill()
        fleets[1].send_signal(signal.SIGSTOP)
        wait_until(lambda: open_streams(server) == 0)
    finally:
        for process in fleets:
            process.kill()
            process.wait()
        for connection in sockets:
            connection.close()


def soak(minutes):
    samples = []
    with Server("--metrics", "127.0.0.1:0", "--keep-alive", 2) as server:
        started = time.monotonic()
        print("seconds  memory (MB)  handles  threads")
        while time.monotonic() < started + 60 * minutes:
            one_round(server, len(samples))
            time.sleep(max(1, started + (len(samples) + 1) * ROUND_SECONDS - time.monotonic()))
            memory = process_status(server.process, "VmRSS") // 1024
            handles = len(os.listdir(f"/proc/{server.process.pid}/fd"))
            samples.append((memory, handles))
            threads = process_status(server.process, "Threads")
            print(f"{time.monotonic() - started:7.0f}  {memory:11}  {handles:7}  {threads:7}", flush=True)
        log = server.log.read_text()
        errors = log.count(" error: ")
        print(log if errors else "", end="")

    # The first quarter is for warming up. The last quarter's peak is set against the second's.
    quarter = max(1, len(samples) // 4)
    (early_memory, early_handles), (late_memory, late_handles) = (
        map(max, zip(*part)) for part in (samples[quarter:2 * quarter], samples[-quarter:]))
    print(f"{len(samples) * 2 * STREAMS_A_FLEET} streams abandoned, {errors} errors logged. From the second quarter to"
          f" the last: {early_memory} to {late_memory} MB, {early_handles} to {late_handles} handles.")
    return late_memory <= 1.1 * early_memory and late_handles <= early_handles + 2 and errors == 0


if __name__ == "__main__":
    if sys.argv[1:2] == ["--fleet"]:
        fleet(sys.argv[2])
    sys.exit(0 if soak(float(sys.argv[1]) if sys.argv[1:] else 10) else 1)
