"""A two-way stream that is carried on by a new call whenever the connection is lost."""

from __future__ import annotations

import asyncio
import concurrent.futures
import dataclasses
import logging
import math
import random
import threading
import time
from collections.abc import AsyncIterable, AsyncIterator, Callable, Generator, Iterable, Iterator
from typing import Any

import grpc

from .. import v1
from .._caveats import caveats_in
from .._connection import pause
from .._errors import Error, OnFailure, check_policy, is_loss, report_failure, trailer, warn_of_caveats
from .fixes import FixAnswer
from .ledgers import Ledger
from .sources import AsyncSource

_log = logging.getLogger("grpcframes")


def _log_loss(cause: Error, wait: float) -> None:
    _log.warning("The server is out of reach; trying again in %.1f s. %s", wait, cause)


@dataclasses.dataclass(frozen=True, kw_only=True)
class FixStreamOptions:
    """How a resuming fix stream behaves. The callbacks may run on any thread, and by default they log."""

    lever_arm: v1.LeverArm | None = None
    """Moves every fix from the antenna to the vessel's reference point."""
    buffer_size: int = 10_000
    """The most fixes held unanswered, or 4 KB pieces of NMEA held unsent. Beyond it the input waits: none is lost."""
    give_up_after: float | None = None
    """Seconds that the server may stay out of reach before the stream fails. If None, it is tried for ever."""
    on_disconnected: Callable[[Error, float], object] = _log_loss
    """Called when the server is lost or cannot be reached, with the cause and the seconds until the next try."""
    on_reconnected: Callable[[], object] = lambda: _log.info("The server has taken the stream again.")
    """Called when the server takes the stream again after a loss."""
    on_buffer_full: Callable[[], object] = lambda: _log.warning("The buffer is full, so the input is not being read.")
    """Called when the buffer has been full for a second."""


class FixStream:
    """Answers each fix once, in order, across any number of server restarts.

    Read it once, with `for` or `async for`. Leaving the loop ends the call.
    """

    def __init__(
        self, channel: grpc.Channel, ledger: Ledger, items: Iterable[Any] | AsyncIterable[Any],
        options: FixStreamOptions, on_failure: OnFailure,
    ) -> None:
        check_policy(on_failure)
        if options.buffer_size < 1:
            raise ValueError("buffer_size must be at least 1.")
        self._channel, self._ledger, self._items = channel, ledger, items
        self._options, self._on_failure = options, on_failure
        self._changed = threading.Condition()
        self._closed = threading.Event()
        self._call: Any = None
        self._calls_ended = 0
        self._has_started = self._has_input_ended = False
        self._input_fault: BaseException | None = None
        self._waiting_since = math.inf
        self._last_status = "ok"
        self._caveats_given: set[str] = set()
        self.skipped: dict[str, int] = {}
        """Once an NMEA feed has ended: what gave no fix, counted by cause. After a resumption, by the last call."""

    def __iter__(self) -> Iterator[FixAnswer]:
        if not isinstance(self._items, Iterable):
            raise TypeError("The input is asynchronous, so read the answers with `async for`.")
        try:
            for answer in self._answers(self._items):
                self._report(answer)
                yield answer
        finally:
            self.close()

    async def __aiter__(self) -> AsyncIterator[FixAnswer]:
        items = AsyncSource(self._items) if isinstance(self._items, AsyncIterable) else self._items
        answers = self._answers(items)
        # A thread of its own, as a silent feed would tie up one of the loop's few for good.
        reader = concurrent.futures.ThreadPoolExecutor(1, "grpcframes-answers")
        try:
            while answer := await asyncio.wrap_future(reader.submit(lambda: next(answers, None))):
                self._report(answer)
                yield answer
        finally:
            self.close()
            reader.shutdown(wait=False)
            if isinstance(items, AsyncSource):
                items.cancel()

    def close(self) -> None:
        """Ends the stream from any thread. What is still unanswered is abandoned."""
        self._closed.set()
        self._end_call()

    def _report(self, answer: FixAnswer) -> None:
        if message := self._describe_failure(answer):
            report_failure(self._on_failure, message, answer)
        if notes := answer.result.outcome.notes:
            caveats = [caveat for caveat in caveats_in(notes) if caveat not in self._caveats_given]
            self._caveats_given.update(caveats)
            warn_of_caveats(caveats)

    def _describe_failure(self, answer: FixAnswer) -> str | None:
        """A run of fixes that fail alike is reported once."""
        previous, self._last_status = self._last_status, answer.status
        if self._last_status in ("ok", previous):
            return None
        return f"A fix failed and is NaN. It is {answer.status}: {answer.result.outcome.message}"

    def _answers(self, items: Iterable[Any]) -> Iterator[FixAnswer]:
        if self._has_started:
            raise RuntimeError("A stream can be read only once.")
        self._has_started = True
        threading.Thread(target=self._read_input, args=(items,), name="grpcframes-input", daemon=True).start()
        outage = _Outage(self._options)
        while (loss := (yield from self._one_call(outage))) and not self._closed.is_set():
            pause(self._channel, outage.next_wait(loss), self._closed.wait)
        # If the input failed, every fix before the failure has now been answered.
        if self._input_fault is not None and not self._closed.is_set():
            raise self._input_fault

    def _one_call(self, outage: _Outage) -> Generator[FixAnswer, None, Error | None]:
        """Returns why the connection was lost, or None if the stream is over."""
        with self._changed:
            if self._closed.is_set():
                return None
            rpc = getattr(v1.TransformServiceStub(self._channel), self._ledger.rpc)
            call = self._call = rpc(self._requests(self._ledger.rewind(), self._calls_ended))
        try:
            # Headers alone prove nothing, as a proxy with no server sends them too.
            if "grpcframes-accepted" in dict(call.initial_metadata() or ()):
                outage.end()
            while response := self._await_answer(call):
                with self._changed:
                    answer = self._ledger.take(response)
                    self._changed.notify_all()
                yield answer
            if not (self._has_input_ended and self._ledger.is_all_answered):
                return Error(grpc.StatusCode.UNAVAILABLE, "The server ended the stream.")
            counts = (count.split("=") for count in (trailer(call, "grpcframes-skipped") or "").split(",") if count)
            self.skipped = {cause: int(count) for cause, count in counts}
            return None
        except grpc.RpcError as failure:
            if is_loss(error := Error.of(failure)):
                return error
            raise error from None
        finally:
            self._end_call()

    def _await_answer(self, call: Iterator[Any]) -> Any:
        self._waiting_since = time.monotonic()
        try:
            return next(call, None)
        finally:
            self._waiting_since = math.inf

    def _end_call(self) -> None:
        with self._changed:
            self._calls_ended += 1
            self._changed.notify_all()
            call, self._call = self._call, None
        if call is not None:
            call.cancel()

    def _requests(self, request: Any, calls_ended: int) -> Iterator[Any]:
        """gRPC runs this on a thread of its own, which may outlast the call."""
        while True:
            yield request
            with self._changed:
                while True:
                    if calls_ended != self._calls_ended or self._has_input_ended and self._ledger.is_all_sent:
                        return
                    if request := self._ledger.next_request(is_starved=time.monotonic() - self._waiting_since > 1):
                        break
                    self._changed.wait(None if self._ledger.is_all_sent else 0.1)
                self._changed.notify_all()

    def _read_input(self, items: Iterable[Any]) -> None:
        """Reads ahead, up to the buffer's size, so that a live source is still heard while the server is away."""
        try:
            for item in items:
                if not self._wait_for_room(1):
                    self._options.on_buffer_full()
                    self._wait_for_room(None)
                if self._closed.is_set():
                    return
                with self._changed:
                    self._ledger.add(item)
                    self._changed.notify_all()
        except BaseException as fault:
            self._input_fault = fault
        finally:
            with self._changed:
                self._has_input_ended = True
                self._changed.notify_all()

    def _wait_for_room(self, seconds: float | None) -> bool:
        with self._changed:
            return self._changed.wait_for(
                lambda: self._ledger.held < self._options.buffer_size or self._closed.is_set(), seconds)


class _Outage:
    """Paces the tries to reach a server: from 0.1 s, doubling to 5 s, with jitter to spread a fleet's return."""

    def __init__(self, options: FixStreamOptions) -> None:
        self._options = options
        self._began_at: float | None = None
        self._wait = 0.0

    def end(self) -> None:
        if self._began_at is not None:
            self._began_at = None
            self._options.on_reconnected()

    def next_wait(self, loss: Error) -> float:
        if self._began_at is None:
            self._began_at, self._wait = time.monotonic(), 0.05
        patience = self._options.give_up_after
        if patience is not None and time.monotonic() - self._began_at >= patience:
            raise Error(grpc.StatusCode.UNAVAILABLE, loss.message, loss.reason)
        self._wait = min(2 * self._wait, 5)
        wait = max(self._wait * random.SystemRandom().uniform(0.75, 1), loss.retry_after or 0)
        self._options.on_disconnected(loss, wait)
        return wait
