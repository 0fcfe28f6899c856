"""A made-up receiver, and `grpcframes stream` as a running process."""

import datetime
import functools
import operator
import queue
import signal
import subprocess
import threading

from harness import GRPCFRAMES

PATIENCE_S = 60
START = datetime.datetime(2023, 12, 31, 23, 59, 30)


def checked(body):
    return f"{body}*{functools.reduce(operator.xor, body.encode()):02X}"


def gga(second):
    """A fix with no date, further north each second."""
    time = START + datetime.timedelta(seconds=second)
    return f"${checked(f'GPGGA,{time:%H%M%S},3503.{second:04},N,13943.2000,E,1,09,0.9,10.0,M,36.0,M,,')}\r\n".encode()


def zda():
    return f"${checked(f'GPZDA,{START:%H%M%S,%d,%m,%Y},,')}\r\n".encode()


def times(seconds):
    return [f"{START + datetime.timedelta(seconds=second):%FT%T}.000Z" for second in seconds]


class Lines:
    """The lines of a pipe, read in the background, so that waiting for one can time out."""

    def __init__(self, pipe):
        self._lines = queue.Queue()
        threading.Thread(target=self._read, args=[pipe], daemon=True).start()

    def _read(self, pipe):
        for line in pipe:
            self._lines.put(line.decode().rstrip())
        self._lines.put(None)

    def __iter__(self):
        return iter(lambda: self._lines.get(timeout=PATIENCE_S), None)

    def until(self, words):
        return next(line for line in self if words in line)


class Bridge:
    """Streams to Tokyo Datum through the given server."""

    def __init__(self, server, *arguments):
        self.process = subprocess.Popen(
            [GRPCFRAMES, "stream", "--server", server.address, "--to", "Tokyo", *map(str, arguments)], bufsize=0,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.output, self.messages = Lines(self.process.stdout), Lines(self.process.stderr)

    def wait_for_header(self):
        self.output.until("time,lat,lon")

    def next_times(self, count):
        return [line.split(",")[0] for _, line in zip(range(count), self.output)]

    def stop(self):
        """Ends it as a service manager would, and gives the exit code."""
        self.process.send_signal(signal.SIGTERM)
        return self.process.wait(PATIENCE_S)

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.process.kill()
        self.process.wait()
