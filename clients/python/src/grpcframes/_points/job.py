"""Turns the columns that a caller holds into calls."""

from __future__ import annotations

import dataclasses
import math
from typing import Any

import grpc
import numpy as np

from .. import _arguments, v1
from .._columns import floats
from .._epochs import years
from .._errors import translated
from .._systems import Crs
from .batches import Batches
from .doubts import doubts_of_epochs, doubts_of_numbers, doubts_of_pairing
from .result import TransformResult


@dataclasses.dataclass(frozen=True)
class Job:
    """How one call of Client.transform reaches the server."""

    channel: grpc.Channel
    timeout: float | None
    retries: int
    batch_size: int

    def run(
        self, source: Crs, target: Crs, coordinates: dict[str, Any], *,
        epoch: Any = None, velocity: Any = None, covariance: Any = None, **others: Any,
    ) -> TransformResult:
        form, columns = _arguments.coordinates(**coordinates)
        epochs = None if epoch is None else years(epoch)
        is_shared = epochs is not None and np.ndim(epochs) == 0 and not math.isnan(epochs)
        settings = _arguments.transform_settings(source, target, epoch if is_shared else None, others)
        arrays = {field: floats(values, field) for field, values in columns.items()}
        batches = Batches.of(form, arrays, None if is_shared else epochs, velocity, covariance, self.batch_size)
        result = self._send(batches, settings)

        # A message's columns are whole, so points with no height travel apart. x, y and z are no good without one.
        if result._has_failures and result._find("x") is None and (rows := batches.lacking_heights()).any():
            result._replace_rows(rows, self._send(batches.without_heights(rows), settings))

        doubts = [
            *doubts_of_pairing([*columns.values(), epoch], velocity),
            *doubts_of_epochs(epochs),
            *doubts_of_numbers(form, columns, arrays, settings.source_crs, result)]
        for doubt in doubts:
            result._add_note(doubt.note, doubt.rows, doubt.error_m)
        return result

    def _send(self, batches: Batches, settings: v1.TransformSettings) -> TransformResult:
        with translated():
            return batches.run(self.channel, settings, self.timeout, self.retries)
