"""Runs the built product as a user would, for checks against other programs."""

import csv
import fcntl
import io
import os
import pty
import re
import socket
import struct
import subprocess
import tempfile
import termios
import time
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]
DOTNET_PROGRAM = str(REPOSITORY / "artifacts/bin/GrpcFrames.Cli/debug/grpcframes")
GRPCFRAMES = os.environ.get("GRPCFRAMES_COMMAND", DOTNET_PROGRAM)
PROJ_GRIDS = "/usr/share/proj"


def reference(relative):
    """A file of the public reference data. Skips the check if that is not at hand."""
    root = os.environ.get("GRPCFRAMES_REFERENCE_DATA")
    if not root:
        pytest.skip("Set GRPCFRAMES_REFERENCE_DATA to run this check.")
    return Path(root) / relative


def packaged(pattern):
    """The one file of this name that tools/package wrote. Skips the check unless GRPCFRAMES_DIST names its folder."""
    folder = os.environ.get("GRPCFRAMES_DIST")
    if not folder:
        pytest.skip("Run tools/package, and set GRPCFRAMES_DIST to artifacts/dist, to run this check.")
    [path] = Path(folder).resolve().glob(pattern)
    return path


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def run(*arguments, stdin="", exit_code=0, env=None):
    """Runs grpcframes with an empty registry, and checks how it ends."""
    with tempfile.TemporaryDirectory() as data:
        done = subprocess.run(
            [GRPCFRAMES, *map(str, arguments)], input=stdin, capture_output=True, text=True, timeout=120,
            env={**os.environ, "GRPCFRAMES_DATA": data, **(env or {})})
    assert done.returncode == exit_code, done.stderr
    return done


def on_terminal(command, env, columns=80, cwd=None):
    """Starts a command on a pseudo-terminal. Gives its process, and the descriptor of the screen and keyboard."""
    screen, line = pty.openpty()
    fcntl.ioctl(line, termios.TIOCSWINSZ, struct.pack("HHHH", 24, columns, 0, 0))
    process = subprocess.Popen(command, stdin=line, stdout=line, stderr=line, env=env, cwd=cwd, start_new_session=True)
    os.close(line)
    return process, screen


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


class Server:
    """`grpcframes serve` on a loopback port, with a registry of its own that outlives a restart."""

    def __init__(self, *arguments, env=None, command=(GRPCFRAMES,)):
        self._command = command
        self._folder = tempfile.TemporaryDirectory()
        self._arguments = [*map(str, arguments)]
        self._env = {**os.environ, "GRPCFRAMES_DATA": str(Path(self._folder.name) / "data"), **(env or {})}
        self.log = Path(self._folder.name) / "log"
        self.address = "127.0.0.1:0"
        self.start()

    def start(self):
        """Starts it, on the same port as before if it has run before."""
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [*self._command, "serve", "--listen", self.address, *self._arguments],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=self._env)
        deadline = time.monotonic() + 60
        while not (listening := re.search(r"Listening on https?://(\S+)\s", self.log.read_text())):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(f"The server did not start: {self.log.read_text()}")
            time.sleep(0.02)
        self.address = listening[1]

    def kill(self):
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.kill()
        self._folder.cleanup()
