"""Finds the program, and keeps it running for as long as this process needs it."""

from __future__ import annotations

import os
import shutil
import socket
import subprocess
import tempfile
import threading
import time
import weakref
from pathlib import Path

import grpc

from .._errors import Error

# The variables that a private server heeds. They say where its data is, and how much it takes on.
_PATH_SETTINGS = ("GRPCFRAMES_DATA", "GRPCFRAMES_GRIDS", "GRPCFRAMES_PLATE_OUTLINES")
_SETTINGS = (*_PATH_SETTINGS, "GRPCFRAMES_LIMITS")

_BUNDLED_PROGRAM = Path(__file__).parent.parent / "_bin" / "grpcframes"
_START_TIMEOUT_S = 120  # A start takes under a second, unless the machine is overloaded.
_POLL_S = 0.005
_MAX_TEMPORARY_PATH_BYTES = 70  # A socket's whole path has 104 bytes on macOS, and 108 on Linux.


class PrivateServer:
    """Starts the program on first use, and again whenever it has ended. A forked child shares its parent's."""

    def __init__(self, settings: dict[str, str]) -> None:
        self.settings = settings
        # A server that is started again must find the same data, wherever the process has moved to by then.
        self._anchored = {name: _anchored(name, value) for name, value in settings.items()}
        self._process: _Process | None = None
        # By process id: a lock that is held during a fork would stay held in the child.
        self._starting: dict[int, threading.Lock] = {}

    def connect(self) -> socket.socket:
        with self._starting.setdefault(os.getpid(), threading.Lock()):
            if self._process is not None:
                if connection := self._process.connect():
                    return connection
                self._process.stop()
                self._process = None
            process = _Process(self._anchored)
            try:
                connection = process.await_connection()
            except BaseException:
                process.stop()
                raise
            self._process = process
            return connection


def _anchored(name: str, value: str) -> str:
    """The variable's value, with its paths made absolute."""
    if name not in _PATH_SETTINGS:
        return value
    paths = [value] if name == "GRPCFRAMES_DATA" else value.split(os.pathsep)
    return os.pathsep.join(os.path.abspath(path) for path in paths if path)


_current = PrivateServer({})


def current() -> PrivateServer:
    """The server for the variables as they stand. An earlier one ends when no client holds it."""
    global _current
    settings = {name: os.environ[name] for name in _SETTINGS if name in os.environ}
    server = _current
    if server.settings != settings:
        server = _current = PrivateServer(settings)
    return server


class _Process:
    """One run of `grpcframes serve --private`, which lasts while this process holds the lock on the file "owner"."""

    def __init__(self, settings: dict[str, str]) -> None:
        program = self._program = _find_program()
        import fcntl  # Windows has none, and must still import the package.

        is_short = len(os.fsencode(tempfile.gettempdir())) <= _MAX_TEMPORARY_PATH_BYTES
        self._folder = Path(tempfile.mkdtemp(prefix="grpcframes-", dir=None if is_short else "/tmp"))
        lock = os.open(self._folder / "owner", os.O_CREAT | os.O_WRONLY, 0o600)
        fcntl.lockf(lock, fcntl.LOCK_EX)
        # The server removes its folder if it fails to start, so the log is read through this descriptor.
        self._log = os.open(self._folder / "log", os.O_CREAT | os.O_RDWR | os.O_APPEND, 0o600)
        try:
            # In a session of its own, it hears no Ctrl-C from a terminal or a notebook.
            self._child = subprocess.Popen(
                [program, "serve", "--private", self._folder], env=_environment(settings), start_new_session=True,
                stdin=subprocess.DEVNULL, stdout=self._log, stderr=self._log)
        except OSError as failure:
            _clear(self._folder, (lock, self._log))
            raise _not_started(f"{program} cannot be run: {failure.strerror}.") from None
        self.stop = weakref.finalize(self, _stop, os.getpid(), self._child, self._folder, (lock, self._log))

    def connect(self) -> socket.socket | None:
        """None if nothing listens. Once the folder has gone, another user could make one of the same name."""
        connection = socket.socket(socket.AF_UNIX)
        try:
            connection.setblocking(True)
            if self._folder.lstat().st_uid == os.geteuid():
                connection.connect(str(self._folder / "socket"))
                return connection
        except (FileNotFoundError, ConnectionError):
            pass
        connection.close()
        return None

    def await_connection(self) -> socket.socket:
        deadline = time.monotonic() + _START_TIMEOUT_S
        while not (connection := self.connect()):
            if self._child.poll() is not None:
                said = os.pread(self._log, 2000, 0).decode(errors="replace").strip()
                if "--private" in said:
                    said = "It is older than this package: install a newer one."
                raise _not_started(f"{self._program} ended with code {self._child.returncode}. {said}")
            if time.monotonic() > deadline:
                raise _not_started(f"It did not listen within {_START_TIMEOUT_S} s.")
            time.sleep(_POLL_S)
        return connection


def _stop(owner: int, child: subprocess.Popen[bytes], folder: Path, descriptors: tuple[int, ...]) -> None:
    """Whatever the server has acknowledged is on disk, so nothing is lost by killing it."""
    if os.getpid() != owner:
        child.returncode = 0  # It is the parent's to end and to wait for.
        return
    child.kill()
    child.wait()
    _clear(folder, descriptors)


def _clear(folder: Path, descriptors: tuple[int, ...]) -> None:
    for descriptor in descriptors:
        os.close(descriptor)
    shutil.rmtree(folder, ignore_errors=True)


def _find_program() -> str:
    if os.name != "posix":
        raise _not_started("It needs Linux or macOS. Run `grpcframes serve`, and use grpcframes.Client.")
    if _BUNDLED_PROGRAM.is_file():
        return str(_BUNDLED_PROGRAM)
    if program := shutil.which("grpcframes"):
        return program
    raise Error(
        grpc.StatusCode.FAILED_PRECONDITION,
        "This package came without the program grpcframes, and there is none on the PATH. Install the platform wheel, "
        "which carries it, or put the program on the PATH: tools/package makes both, as docs/install.md describes. "
        "To call a server that runs elsewhere, use grpcframes.Client(address).",
        "PROGRAM_NOT_FOUND")


def _environment(settings: dict[str, str]) -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(("GRPCFRAMES_", "OTEL_"))}
    # The .NET runtime would otherwise open a socket of its own, for debuggers.
    return {**inherited, **settings, "DOTNET_EnableDiagnostics": "0"}


def _not_started(cause: str) -> Error:
    return Error(grpc.StatusCode.FAILED_PRECONDITION, f"The private server did not start. {cause}", "START_FAILED")
