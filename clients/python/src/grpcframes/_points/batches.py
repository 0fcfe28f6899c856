"""Sends points in batches, and gathers the answers into whole arrays."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from typing import Any

import grpc
import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import v1
from .._arguments import VERTICALS
from .._columns import Floats, floats
from .._connection import pause
from .._errors import Error, is_loss
from .._pieces import Pieces, joined
from . import wire
from .result import COVARIANCE_FIELDS, VELOCITY_FIELDS, TransformResult

_SERVICE = "/grpcframes.v1.TransformService/"


class Batches:
    """One job: the caller's arrays, broadcast against each other, and the answers so far."""

    def __init__(self, shape: tuple[int, ...], points: wire.Columns, batch_size: int) -> None:
        if batch_size < 1:
            raise ValueError("batch_size must be at least 1.")
        self._shape, self._points = shape, points
        self._count, self._size, self._answered = math.prod(self._shape), batch_size, 0
        self._columns: dict[wire.Path, Floats] = {}
        self._outcome_indexes = np.zeros(self._count, np.uint32)
        self._outcomes: dict[bytes, int] = {}
        self._routes: dict[str, v1.Route] = {}

    @classmethod
    def of(
        cls, form: str, coordinates: dict[str, Floats], epochs: Floats | None,
        velocity: ArrayLike | None, covariance: ArrayLike | None, batch_size: int,
    ) -> Batches:
        groups = {form: coordinates}
        if velocity is not None:
            groups["velocity"] = _components(floats(velocity, "velocity"), "velocity", (3,), VELOCITY_FIELDS)
        if covariance is not None:
            matrices = floats(covariance, "covariance")
            groups["covariance"] = _components(matrices, "covariance", (3, 3), COVARIANCE_FIELDS)
        shapes = [array.shape for group in groups.values() for array in group.values()]
        shape = np.broadcast_shapes(*shapes, np.shape(0 if epochs is None else epochs))
        points: wire.Columns = dict(groups)
        if epochs is not None:
            points["epoch_year"] = epochs
        return cls(shape, _mapped(points, lambda array: np.broadcast_to(array, shape).reshape(-1)), batch_size)

    def lacking_heights(self) -> NDArray[np.bool_]:
        position = next(iter(self._points.values()))
        lacks = np.zeros(self._count, np.bool_)
        for field in position.keys() & VERTICALS.values():
            lacks |= np.isnan(position[field])
        return lacks

    def without_heights(self, rows: NDArray[np.bool_]) -> Batches:
        points = _mapped(self._points, lambda column: column[rows])
        for field in VERTICALS.values():
            next(iter(points.values())).pop(field, None)
        return Batches((int(rows.sum()),), points, self._size)

    def run(
        self, channel: grpc.Channel, settings: v1.TransformSettings, timeout: float | None, retries: int
    ) -> TransformResult:
        if self._count <= self._size:
            encoder = wire.Encoder(v1.TransformPointsRequest.DESCRIPTOR, {"points": self._points})
            opening = v1.TransformPointsRequest(settings=settings).SerializeToString()
            request = [opening, *encoder.pieces(0, self._count)]
            response = channel.unary_unary(_SERVICE + "TransformPoints", joined)(request)
            self._gather(wire.Answer(v1.TransformPointsResponse.DESCRIPTOR, response))
        else:
            self._stream_with_retries(channel, settings, timeout, retries)
        outcomes = [v1.Outcome.FromString(outcome) for outcome in self._outcomes]
        return TransformResult(self._shape, self._columns, outcomes, self._outcome_indexes, self._routes)

    def _stream_with_retries(
        self, channel: grpc.Channel, settings: v1.TransformSettings, timeout: float | None, retries: int
    ) -> None:
        deadline = time.monotonic() + (timeout or math.inf)
        for retry in range(retries + 1):
            try:
                return self._stream(channel, settings, timeout and deadline - time.monotonic())
            except grpc.RpcError as failure:
                error = Error.of(failure)
                wait = error.retry_after or 0.1 * 2 ** retry
                if retry == retries or not is_loss(error) or time.monotonic() + wait >= deadline:
                    raise
                pause(channel, wait)

    def _stream(self, channel: grpc.Channel, settings: v1.TransformSettings, timeout: float | None) -> None:
        """Sends what is still unanswered. gRPC writes on a thread of its own while this one reads."""
        stream_points = channel.stream_stream(_SERVICE + "StreamPoints", joined)
        call = stream_points(self._requests(settings, self._answered), timeout)
        try:
            for response in call:
                self._gather(wire.Answer(v1.StreamPointsResponse.DESCRIPTOR, response))
        finally:
            call.cancel()
        if self._answered != self._count:
            raise Error(grpc.StatusCode.DATA_LOSS, f"The server answered {self._answered} of {self._count} points.")

    def _requests(self, settings: v1.TransformSettings, first: int) -> Iterator[Pieces]:
        encoder = wire.Encoder(v1.StreamPointsRequest.DESCRIPTOR, {"points": self._points})
        opening = v1.StreamPointsRequest(settings=settings).SerializeToString()
        for start in range(first, self._count, self._size):
            yield [opening if start == first else b"", *encoder.pieces(start, min(start + self._size, self._count))]

    def _gather(self, answer: wire.Answer) -> None:
        if self._count == 0:
            return
        rows = slice(self._answered, min(self._answered + self._size, self._count))
        if self._answered == 0:
            self._columns = {path: np.empty(self._count) for path in answer.columns}
        lengths = {len(column) for column in answer.columns.values()}
        if answer.columns.keys() != self._columns.keys() or lengths != {rows.stop - rows.start}:
            raise Error(grpc.StatusCode.DATA_LOSS, "The server's answer does not match the batch that was sent.")
        for path, column in answer.columns.items():
            self._columns[path][rows] = column

        known = self._outcomes
        indexes = [known.setdefault(outcome, len(known)) for outcome in answer.outcomes]
        if indexes != [0]:
            chosen = 0 if answer.outcome_indexes is None else answer.outcome_indexes
            self._outcome_indexes[rows] = np.take(indexes, chosen)
        self._routes.update((route.id, route) for route in map(v1.Route.FromString, answer.routes))
        self._answered = rows.stop


def _mapped(columns: wire.Columns, change: Callable[[Floats], Floats]) -> wire.Columns:
    return {name: _mapped(each, change) if isinstance(each, dict) else change(each) for name, each in columns.items()}


def _components(array: Floats, name: str, axes: tuple[int, ...], fields: dict[str, Any]) -> dict[str, Floats]:
    if array.shape[-len(axes):] != axes:
        raise ValueError(f"The shape of {name} must end in {axes}, and {array.shape} does not.")
    return {field: array[(..., *index)] for field, index in fields.items()}
