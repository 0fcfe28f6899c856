"""`grpcframes stream` as an onboard bridge, over loopback sockets, a pseudo-terminal and a real gpsd."""

import contextlib
import json
import os
import signal
import socket
import subprocess
import termios
import time

import pytest

from harness import GRPCFRAMES, REPOSITORY, Server, free_port, run
from live_feed import PATIENCE_S, Bridge, Lines, checked, gga, times, zda

VOYAGE = REPOSITORY / "samples/voyage.nmea"


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as port:
        port.settimeout(PATIENCE_S)
        yield port


def url(scheme, port):
    return f"{scheme}://127.0.0.1:{port.getsockname()[1]}"


def test_a_killed_server_loses_no_fix_and_no_date():
    """The only date comes at the start, and the year ends while the server is away."""
    with Server() as server, Bridge(server) as bridge:
        bridge.wait_for_header()
        bridge.process.stdin.write(zda())
        for second in range(120):
            bridge.process.stdin.write(gga(second))
            time.sleep(0.005)
            if second in (15, 80):
                server.process.send_signal(signal.SIGSTOP)
            elif second in (20, 85):
                server.kill()
                bridge.messages.until("No connection to the server")
            elif second in (50, 100):
                server.start()
                bridge.messages.until("Connected to the server")
        bridge.process.stdin.close()

        assert [line.split(",")[0] for line in bridge.output] == times(range(120))
        assert bridge.process.wait(PATIENCE_S) == 0


def test_a_bridge_may_start_before_its_server_and_says_when_its_buffer_is_full():
    with Server() as server:
        server.kill()
        with Bridge(server, "--buffer", 5) as bridge:
            bridge.process.stdin.write(zda() + b"".join(map(gga, range(40))))
            bridge.messages.until("The buffer of 5 fixes is full")
            server.start()

            bridge.wait_for_header()
            assert bridge.next_times(40) == times(range(40))


def test_gpsd_fed_by_gpsfake_gives_the_fixes_of_the_log(server, tmp_path):
    port = free_port()
    expected = run("stream", "--server", server.address, "--to", "Tokyo", VOYAGE).stdout.splitlines()
    with Bridge(server, f"gpsd://127.0.0.1:{port}") as bridge:
        bridge.wait_for_header()
        fake = subprocess.Popen(
            ["gpsfake", "--quiet", "--cycle", "0.02", "--port", str(port), VOYAGE],
            env={**os.environ, "TMPDIR": str(tmp_path), "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={tmp_path}/no-bus"},
            stdin=subprocess.DEVNULL, start_new_session=True)
        try:
            # The log goes round and round, so a whole lap follows the first end that is heard.
            bridge.output.until(expected[-1].split(",")[0])
            lap = [line for _, line in zip(expected[1:], bridge.output)]
        finally:
            fake.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                fake.wait(3)
            with contextlib.suppress(ProcessLookupError):
                os.killpg(fake.pid, signal.SIGKILL)

    assert [line.split(",")[:7] for line in lap] == [line.split(",")[:7] for line in expected[1:]]


def test_a_tcp_source_is_opened_again_and_half_a_sentence_is_dropped(server, listener):
    with Bridge(server, url("tcp", listener)) as bridge:
        with listener.accept()[0] as receiver:
            receiver.sendall(zda() + gga(28) + gga(29) + gga(30)[:30])
        with listener.accept()[0] as receiver:
            receiver.sendall(gga(30)[30:] + gga(31))
            bridge.wait_for_header()

            assert bridge.next_times(3) == times([28, 29, 31])
            assert bridge.stop() == 0
            assert bridge.messages.until("3 fixes") == "3 fixes: 3 ok. Skipped: malformed 1, not_nmea 1."


@pytest.mark.parametrize("host, query", [("127.0.0.1", ""), ("239.192.0.4", "?interface=127.0.0.1")])
def test_iec_61162_450_datagrams(server, host, query):
    port = free_port()
    with Bridge(server, f"udp://{host}:{port}{query}", "--date", "2023-12-31") as bridge, \
            socket.socket(type=socket.SOCK_DGRAM) as sender:
        sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton("127.0.0.1"))
        sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 0)
        bridge.wait_for_header()
        bridge.messages.until("Reading udp://")
        for second in range(25, 35):
            sender.sendto(f"UdPbC\0\\{checked(f's:GP0001,n:{second}')}\\".encode() + gga(second), (host, port))

        assert bridge.next_times(10) == times(range(25, 35))


def test_a_serial_device_is_set_up_and_read(server):
    receiver, device = os.openpty()
    try:
        with Bridge(server, os.ttyname(device), "--baud", 4800) as bridge:
            bridge.wait_for_header()
            bridge.messages.until("Reading")
            os.write(receiver, b"\x03\x04\xb5b" + zda() + gga(0) + gga(1))

            assert bridge.next_times(2) == times([0, 1])
            assert termios.tcgetattr(device)[4] == termios.B4800
            assert bridge.stop() == 0
    finally:
        os.close(receiver)
        os.close(device)


def test_a_tcp_output_is_opened_again_with_its_header(server, listener):
    with Bridge(server, "--send-to", url("tcp", listener), "--date", "2023-12-31") as bridge:
        for second in range(2):
            bridge.process.stdin.write(gga(second))
            with listener.accept()[0] as logger, logger.makefile() as lines:
                assert [lines.readline().split(",")[0] for _ in range(2)] == ["time", *times([second])]


def test_a_udp_output_sends_a_datagram_for_each_fix(server):
    with socket.socket(type=socket.SOCK_DGRAM) as display:
        display.bind(("127.0.0.1", 0))
        display.settimeout(PATIENCE_S)
        with Bridge(server, "--send-to", url("udp", display), "--format", "geojson") as bridge:
            bridge.process.stdin.write(zda() + gga(0) + gga(1) + gga(2))

            assert [json.loads(display.recv(4096))["properties"]["time"] for _ in range(3)] == times(range(3))


def test_a_chart_plotter_can_connect_for_a_replay(server):
    with Bridge(server, VOYAGE, "--format", "nmea", "--send-to", "tcp-listen://127.0.0.1:0") as bridge:
        port = bridge.messages.until("Serving fixes").rstrip(".").rsplit(":")[-1]
        with socket.create_connection(("127.0.0.1", int(port))) as plotter:
            kinds = [line[3:6] for line in Lines(plotter.makefile("rb"))]

    assert kinds == 30 * ["DTM", "GGA", "RMC", "GST", "HDT"]


def test_a_closed_pipe_ends_a_live_feed(server, listener):
    command = [GRPCFRAMES, "stream", "--server", server.address, "--to", "Tokyo", url("tcp", listener)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as bridge:
        try:
            with listener.accept()[0] as receiver:
                bridge.stdout.readline()
                bridge.stdout.close()
                receiver.sendall(gga(0))

                assert bridge.wait(PATIENCE_S) == 0
        finally:
            bridge.kill()
