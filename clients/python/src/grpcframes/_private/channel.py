"""A gRPC channel to the private server, on plain sockets.

grpcio's own channels share threads and a poller that a fork leaves broken, unless the process was set up for it before
grpcio was loaded and no call is under way. Here each call has a connection of its own, and calls share nothing.
"""

from __future__ import annotations

import concurrent.futures
import dataclasses
import threading
import time
import weakref
from typing import Any

import grpc

from .._errors import Error
from .call import Call, Codec, Failure, Metadata
from .server import PrivateServer

RETRIES = 4  # As for any client. A try starts the server again, if it has ended.
_WAIT_AFTER_LOSS_S = 0.1


class PrivateChannel(grpc.Channel):  # type: ignore[misc]
    """Closing it ends its calls, and leaves the server to other clients."""

    def __init__(self, server: PrivateServer) -> None:
        self._server = server
        self._calls: set[weakref.ref[Call]] = set()
        self._is_closed = False

    def unary_unary(
        self, method: str, request_serializer: Codec = None, response_deserializer: Codec = None, **hints: Any
    ) -> _OneAnswer:
        return _OneAnswer(self, method, request_serializer, response_deserializer, takes_stream=False)

    def stream_unary(
        self, method: str, request_serializer: Codec = None, response_deserializer: Codec = None, **hints: Any
    ) -> _OneAnswer:
        return _OneAnswer(self, method, request_serializer, response_deserializer, takes_stream=True)

    def unary_stream(
        self, method: str, request_serializer: Codec = None, response_deserializer: Codec = None, **hints: Any
    ) -> _Method:
        return _Method(self, method, request_serializer, response_deserializer, takes_stream=False)

    def stream_stream(
        self, method: str, request_serializer: Codec = None, response_deserializer: Codec = None, **hints: Any
    ) -> _Method:
        return _Method(self, method, request_serializer, response_deserializer, takes_stream=True)

    def subscribe(self, callback: Any, try_to_connect: bool = False) -> None:
        callback(grpc.ChannelConnectivity.SHUTDOWN if self._is_closed else grpc.ChannelConnectivity.READY)

    def unsubscribe(self, callback: Any) -> None:
        """The state never changes, so no callback was kept."""

    def close(self) -> None:
        self._is_closed = True
        for reference in self._calls.copy():
            if call := reference():
                call.cancel()

    def open_call(self, method: _Method, timeout: float | None, metadata: Metadata | None) -> Call:
        if self._is_closed:
            raise ValueError("Cannot invoke RPC on closed channel!")
        call = Call(self._server, method.path, method.serialize, method.deserialize, timeout, metadata)
        self._calls.add(weakref.ref(call, self._calls.discard))
        return call


@dataclasses.dataclass(frozen=True)
class _Method:
    """Credentials, compression and waiting for a connection mean nothing here, and are passed over."""

    channel: PrivateChannel
    path: str
    serialize: Codec
    deserialize: Codec
    takes_stream: bool

    def __call__(self, request: Any, timeout: float | None = None, metadata: Metadata | None = None, **_: Any) -> Any:
        return self._start(request, timeout, metadata)

    def _start(self, request: Any, timeout: float | None, metadata: Metadata | None) -> Call:
        call = self.channel.open_call(self, timeout, metadata)
        try:
            (call.send_each if self.takes_stream else call.send_one)(request)
        except BaseException:
            call.cancel()
            raise
        return call


class _OneAnswer(_Method):
    def __call__(self, request: Any, timeout: float | None = None, metadata: Metadata | None = None, **_: Any) -> Any:
        return self.with_call(request, timeout, metadata)[0]

    def with_call(
        self, request: Any, timeout: float | None = None, metadata: Metadata | None = None, **_: Any
    ) -> tuple[Any, Call]:
        call = self._start(request, timeout, metadata)
        for _retry in range(RETRIES):
            try:
                return call.only_answer(), call
            except Failure as failure:
                wait, remaining = self._wait_after(failure), call.time_remaining()
                if wait is None or remaining is not None and wait >= remaining:
                    raise
            time.sleep(wait)
            call = self._start(request, call.time_remaining(), metadata)
        return call.only_answer(), call

    def future(self, request: Any, timeout: float | None = None, metadata: Metadata | None = None, **_: Any) -> _Future:
        return _Future(self._start(request, timeout, metadata))

    def _wait_after(self, failure: Failure) -> float | None:
        """Seconds until the next try, or None for no more. As on any channel, a lost deletion is not repeated."""
        if self.takes_stream:
            return None
        if failure.code() == grpc.StatusCode.UNAVAILABLE and "/Delete" not in self.path:
            return _WAIT_AFTER_LOSS_S
        return Error.of(failure).retry_after


class _Future(concurrent.futures.Future[Any]):
    """An answer to come, with the methods of its call."""

    def __init__(self, call: Call) -> None:
        super().__init__()
        self._call = call
        threading.Thread(target=self._await_answer, name="grpcframes-answer", daemon=True).start()

    def cancel(self) -> bool:
        return super().cancel() and self._call.cancel()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._call, name)

    def _await_answer(self) -> None:
        try:
            answer = self._call.only_answer()
        except Exception as failure:
            if self.set_running_or_notify_cancel():
                self.set_exception(failure)
        else:
            if self.set_running_or_notify_cancel():
                self.set_result(answer)
