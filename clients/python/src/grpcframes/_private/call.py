"""One gRPC call to the private server, which behaves as those of grpcio do."""

from __future__ import annotations

import base64
import concurrent.futures
import struct
import threading
import time
from collections.abc import Callable, Iterable
from typing import Any
from urllib.parse import unquote

import grpc
import numpy as np

from .._pieces import Pieces, joined
from .http2 import Exchange, Headers
from .server import PrivateServer

Metadata = tuple[tuple[str, str | bytes], ...]
Codec = Callable[[Any], Any] | None

_PREFIX = struct.Struct(">BI")  # Whether a message is compressed, and its length.
_CODES = {str(code.value[0]): code for code in grpc.StatusCode}


class Failure(grpc.RpcError, grpc.Call):  # type: ignore[misc]
    """How a call ended. It is raised unless its code is OK."""

    def __init__(self, code: grpc.StatusCode, details: str, headers: Metadata = (), trailers: Metadata = ()) -> None:
        super().__init__(code, details, headers, trailers)

    def code(self) -> grpc.StatusCode:
        return self.args[0]

    def details(self) -> str:
        return str(self.args[1])

    def initial_metadata(self) -> Metadata:
        return tuple(self.args[2])

    def trailing_metadata(self) -> Metadata:
        return tuple(self.args[3])

    def is_active(self) -> bool:
        return False

    def time_remaining(self) -> None:
        return None

    def cancel(self) -> bool:
        return False

    def add_callback(self, callback: object) -> bool:
        return False

    def __str__(self) -> str:
        return f"{self.code().name}: {self.details()}"


class Call:
    """Iterating gives the answers. They are read on the caller's thread, so Ctrl-C reaches it at once."""

    def __init__(
        self, server: PrivateServer, method: str, serialize: Codec, deserialize: Codec, timeout: float | None,
        metadata: Metadata | None,
    ) -> None:
        self._serialize, self._deserialize = serialize, deserialize
        self._exchange = Exchange(server.connect(), _request_headers(method, metadata or ()))
        self._reading = threading.RLock()
        self._ending: concurrent.futures.Future[Failure] = concurrent.futures.Future()
        self._deadline = None if timeout is None else time.monotonic() + timeout
        if timeout is not None:
            too_late = Failure(grpc.StatusCode.DEADLINE_EXCEEDED, "Deadline Exceeded")
            timer = threading.Timer(timeout, self._end, [too_late])
            timer.daemon = True
            timer.start()
            self.add_callback(timer.cancel)
        try:
            self._exchange.open()
        except OSError as failure:
            self._lose(failure)

    def send_one(self, request: Any) -> None:
        try:
            self._exchange.send(_framed(request, self._serialize), is_last=True, is_alone=True)
        except OSError as failure:
            self._lose(failure)

    def send_each(self, requests: Iterable[Any]) -> None:
        """On a thread of its own, as the requests may wait for the answers."""
        threading.Thread(target=self._send_each, args=(requests,), name="grpcframes-requests", daemon=True).start()

    def only_answer(self) -> Any:
        try:
            answers = list(self)
        finally:
            self.cancel()
        if len(answers) != 1:
            raise Failure(grpc.StatusCode.INTERNAL, f"The server gave {len(answers)} answers in place of one.")
        return answers[0]

    def __iter__(self) -> Call:
        return self

    def __next__(self) -> Any:
        message = self._read(self._receive)
        if message is not None:
            return self._deserialize(bytes(message)) if self._deserialize else message
        if self.code() == grpc.StatusCode.OK:
            raise StopIteration
        raise Failure(*self._ending.result().args)

    def initial_metadata(self) -> Metadata:
        if not self._exchange.header_blocks:
            self._read(self._exchange.await_headers)
        return _metadata(next(iter(self._exchange.header_blocks), []))

    def trailing_metadata(self) -> Metadata:
        return self._ending.result().trailing_metadata()

    def code(self) -> grpc.StatusCode:
        return self._ending.result().code()

    def details(self) -> str:
        return self._ending.result().details()

    def is_active(self) -> bool:
        return not self._ending.done()

    def time_remaining(self) -> float | None:
        return None if self._deadline is None else max(0, self._deadline - time.monotonic())

    def add_callback(self, callback: Callable[[], object]) -> bool:
        self._ending.add_done_callback(lambda _: callback())
        return True

    def cancel(self) -> bool:
        return self._end(Failure(grpc.StatusCode.CANCELLED, "Locally cancelled by application!"))

    def _send_each(self, requests: Iterable[Any]) -> None:
        try:
            for request in requests:
                if not self._send(_framed(request, self._serialize), is_last=False):
                    return
            self._send([], is_last=True)
        except Exception as fault:
            self._end(Failure(grpc.StatusCode.UNKNOWN, f"Exception iterating requests: {fault!r}"))

    def _send(self, body: Pieces, is_last: bool) -> bool:
        try:
            self._exchange.send(body, is_last=is_last, is_alone=False)
        except OSError:
            return False  # The reader finds out why.
        return self.is_active()

    def _read(self, step: Callable[[], memoryview | None]) -> memoryview | None:
        with self._reading:
            try:
                return step() if self.is_active() else None
            except OSError as failure:
                self._lose(failure)
                return None
            except BaseException:
                self.cancel()  # Part of a frame may have been read.
                raise

    def _receive(self) -> memoryview | None:
        prefix = bytearray(_PREFIX.size)
        if not self._exchange.receive_into(memoryview(prefix)):
            self._end(_status(self._exchange.header_blocks))
            return None
        _, size = _PREFIX.unpack(prefix)
        message = np.empty(size, np.uint8).data  # A bytearray would first be filled with zeros.
        if not self._exchange.receive_into(message):
            raise ConnectionError("An answer is cut short.")
        return message

    def _lose(self, cause: OSError) -> None:
        self._end(Failure(grpc.StatusCode.UNAVAILABLE, f"The private server was lost: {cause}"))

    def _end(self, ending: Failure) -> bool:
        try:
            self._ending.set_result(ending)
        except concurrent.futures.InvalidStateError:
            return False
        self._exchange.abort()
        return True


def _framed(request: Any, serialize: Codec) -> Pieces:
    if serialize is joined:
        pieces: Pieces = request
    else:
        pieces = [serialize(request) if serialize else request]
    return [_PREFIX.pack(False, sum(map(len, pieces))), *pieces]


def _request_headers(method: str, metadata: Metadata) -> Headers:
    return [
        (":method", "POST"), (":scheme", "http"), (":path", method), (":authority", "localhost"),
        ("content-type", "application/grpc"), ("te", "trailers"),
        *((key, value if isinstance(value, str) else base64.b64encode(value).decode()) for key, value in metadata)]


def _status(blocks: list[Headers]) -> Failure:
    """A call that is refused at once has trailers alone."""
    trailers = dict(blocks[-1] if blocks else ())
    if "grpc-status" not in trailers:
        return Failure(grpc.StatusCode.UNKNOWN, "The server's answer has no status.")
    code = _CODES.get(trailers["grpc-status"], grpc.StatusCode.UNKNOWN)
    return Failure(code, unquote(trailers.get("grpc-message", "")), _metadata(blocks[0]), _metadata(blocks[-1]))


def _metadata(headers: Headers) -> Metadata:
    return tuple(
        (key, base64.b64decode(value + "==") if key.endswith("-bin") else value)
        for key, value in headers if key not in ("grpc-status", "grpc-message"))
