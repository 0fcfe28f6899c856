"""How refusals, lost connections and failed points reach the caller."""

from __future__ import annotations

import contextlib
import inspect
import os
import warnings
from collections.abc import Iterator
from typing import Any, Literal, get_args

import grpc

from . import v1

OnFailure = Literal["warn", "raise", "ignore"]

_PACKAGE_FOLDER = os.path.dirname(__file__) + os.sep


class Error(Exception):
    """A call failed. `reason` is the server's stable code, such as "EPOCH_REQUIRED", or None if it gave none.

    `retry_after` is the seconds that a busy server asks its caller to wait, or None if waiting would not help.
    """

    def __init__(self, code: grpc.StatusCode, message: str, reason: str | None = None) -> None:
        super().__init__(code, message, reason)
        self.retry_after: float | None = None
        self.code = code
        self.message = message
        self.reason = reason

    @classmethod
    def of(cls, failure: grpc.RpcError) -> Error:
        """Reads what a generated stub raised."""
        error = cls(failure.code(), failure.details() or "", trailer(failure, "grpcframes-reason"))
        if milliseconds := trailer(failure, "grpcframes-retry-after-ms"):
            error.retry_after = int(milliseconds) / 1000
        return error

    def __str__(self) -> str:
        return f"{self.message} ({self.reason or self.code.name})"


class FailedPointsWarning(UserWarning):
    """Some points failed, and their coordinates are NaN."""


class CaveatWarning(UserWarning):
    """Points were served, but something is known against them, such as an earthquake that the route leaves out."""


class FailedPointsError(ValueError):
    """Some points failed, under on_failure="raise". `result` is the TransformResult or FixAnswer that holds them."""

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


def trailer(call: grpc.Call, key: str) -> str | None:
    return dict(call.trailing_metadata() or ()).get(key)


def is_loss(failure: Error) -> bool:
    """Whether a new call may do better. A stream that is cut off shows under several codes."""
    is_reset = failure.reason is None and ("RST_STREAM" in failure.message or "Stream removed" in failure.message)
    is_busy = failure.reason == "SERVER_BUSY"
    return is_reset or is_busy or failure.code in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED)


@contextlib.contextmanager
def translated() -> Iterator[None]:
    try:
        yield
    except grpc.RpcError as failure:
        raise Error.of(failure) from None


def status_name(outcome: v1.Outcome) -> str:
    """As the command line writes it: "ok", "outside_area". A cause newer than this client has only its number."""
    if outcome.status not in v1.PointStatus.values():
        return f"failed_{outcome.status}"
    return str(v1.PointStatus.Name(outcome.status)).removeprefix("POINT_STATUS_").lower()


def check_policy(on_failure: OnFailure) -> None:
    if on_failure not in get_args(OnFailure):
        raise ValueError(f'on_failure must be "warn", "raise" or "ignore", not {on_failure!r}.')


def report_failure(on_failure: OnFailure, message: str, result: object) -> None:
    if on_failure == "raise":
        raise FailedPointsError(message, result)
    if on_failure == "warn":
        _warn(message, FailedPointsWarning)


def warn_of_caveats(caveats: list[str]) -> None:
    if caveats:
        _warn(" ".join(caveats), CaveatWarning)


def _warn(message: str, category: type[Warning]) -> None:
    """Names the first line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE_FOLDER):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
