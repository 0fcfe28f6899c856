"""What became of each geometry."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .. import v1
from .._errors import status_name
from .._points.result import TransformResult
from .wkb import Vertices


class RowOutcomes:
    """For each row, the worst of what became of its vertices."""

    def __init__(self, result: TransformResult, vertices: Vertices, rows: Any, is_absent: Any) -> None:
        self.status = np.where(is_absent, "missing", "empty").astype(object)
        self.route, self.notes = np.full(len(is_absent), "", object), np.full(len(is_absent), "", object)
        self.accuracy_m, self.new_epoch = np.full(len(is_absent), np.nan), np.full(len(is_absent), np.nan)
        self.torn: list[int] = []

        outcomes, indexes = result._outcomes, result._outcome_indexes
        lowest = np.minimum.reduceat(indexes, vertices.firsts)
        is_uniform = lowest == np.maximum.reduceat(indexes, vertices.firsts)
        for index in np.unique(lowest[is_uniform]):
            self._enter(rows[is_uniform & (lowest == index)], [outcomes[index]])
        for row, first, count in zip(*(each[~is_uniform] for each in (rows, vertices.firsts, vertices.counts))):
            self._enter(row, [outcomes[index] for index in np.unique(indexes[first:first + count])])
        self.failed: list[int] = rows[self.status[rows] != "ok"].tolist()

    def columns(self) -> dict[str, Any]:
        columns = {"accuracy_m": self.accuracy_m, "route": self.route, "status": self.status, "notes": self.notes}
        return columns if np.isnan(self.new_epoch).all() else {**columns, "new_epoch": self.new_epoch}

    def _enter(self, rows: Any, outcomes: list[v1.Outcome]) -> None:
        if failure := next((outcome for outcome in outcomes if status_name(outcome) != "ok"), None):
            self.status[rows], self.notes[rows] = status_name(failure), failure.message
            return
        routes = list(dict.fromkeys(outcome.route_id for outcome in outcomes))
        codes = list(dict.fromkeys(note.code for outcome in outcomes for note in outcome.notes))
        if len(routes) > 1:
            codes.append("ROUTE_JUMP")
            self.torn.append(rows)
        self.status[rows], self.route[rows], self.notes[rows] = "ok", " ".join(routes), " ".join(codes)
        accuracies = [outcome.accuracy_m if outcome.HasField("accuracy_m") else math.nan for outcome in outcomes]
        self.accuracy_m[rows] = np.max(accuracies)
        epochs = {outcome.epoch_year if outcome.HasField("epoch_year") else None for outcome in outcomes}
        if len(epochs) == 1 and None not in epochs:
            self.new_epoch[rows] = epochs.pop()
