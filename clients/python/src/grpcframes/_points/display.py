"""A result as people read it: in a repr, a notebook or a DataFrame."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import v1
from .._errors import status_name

MAX_ROWS = 10
_MAX_LISTED = 3
_DEGREE_DECIMALS, _LENGTH_DECIMALS = 9, 4  # Each is a tenth of a millimetre.


def cell(name: str, value: Any) -> str:
    if not isinstance(value, float):
        return str(value)
    if name == "accuracy_m" or name.endswith("_m2"):
        return f"{value:g}"
    is_fine = name in ("lat", "lon") or name.endswith("scale_factor")
    return f"{value:.{_DEGREE_DECIMALS if is_fine else _LENGTH_DECIMALS}f}"


def values(name: str, column: Any) -> str:
    if np.ndim(column) == 0:
        return cell(name, column)
    if column.size <= _MAX_LISTED:
        return f"[{', '.join(cell(name, value) for value in column.flat)}]"
    return f"[{cell(name, column.flat[0])}, ..., {cell(name, column.flat[-1])}]"


def summary(outcomes: list[v1.Outcome], indexes: NDArray[np.uint32]) -> list[str]:
    """The status, and then the accuracies, zones, routes and notes of the points that were served."""
    counts: dict[str, int] = {}
    for outcome, count in zip(outcomes, np.bincount(indexes)):
        counts[status_name(outcome)] = counts.get(status_name(outcome), 0) + count
    statuses = (status if indexes.size == 1 else f"{count:,} {status}" for status, count in counts.items())
    served = [outcome for outcome in outcomes if status_name(outcome) == "ok"]
    parts = {
        "status": " + ".join(statuses),
        "accuracy_m": _accuracies(served),
        "zone": _few(outcome.zone for outcome in served),
        "new_epoch": _few(f"{outcome.epoch_year:.4f}" for outcome in served if outcome.HasField("epoch_year")),
        "route": _few(outcome.route_id for outcome in served),
        "notes": " ".join(dict.fromkeys(note.code for outcome in served for note in outcome.notes)),
    }
    return [f"{name}={text}" for name, text in parts.items() if text]


def outcome_columns(outcomes: list[v1.Outcome]) -> dict[str, NDArray[Any]]:
    """An entry for each outcome. `notes` has the codes, or for a failure the sentence that says why."""
    columns: dict[str, NDArray[Any]] = {}
    if any(outcome.zone for outcome in outcomes):
        columns["zone"] = np.array([outcome.zone for outcome in outcomes], object)
    if any(outcome.HasField("epoch_year") for outcome in outcomes):
        columns["new_epoch"] = _optional(outcomes, "epoch_year")
    notes = [each.message or " ".join(dict.fromkeys(note.code for note in each.notes)) for each in outcomes]
    return {
        **columns,
        "accuracy_m": _optional(outcomes, "accuracy_m"),
        "route": np.array([outcome.route_id for outcome in outcomes], object),
        "status": np.array([status_name(outcome) for outcome in outcomes], object),
        "notes": np.array(notes, object),
    }


def _optional(outcomes: list[v1.Outcome], field: str) -> NDArray[np.float64]:
    return np.array([getattr(outcome, field) if outcome.HasField(field) else math.nan for outcome in outcomes])


def _accuracies(served: list[v1.Outcome]) -> str:
    """From the best to the worst."""
    ordered = ["unknown" if math.isnan(each) else f"{each:g}" for each in np.sort(_optional(served, "accuracy_m"))]
    return " to ".join(dict.fromkeys(ordered[:1] + ordered[-1:]))


def _few(texts: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(filter(None, texts)))
    more = f" and {len(distinct) - _MAX_LISTED} more" if len(distinct) > _MAX_LISTED else ""
    return " ".join(distinct[:_MAX_LISTED]) + more
