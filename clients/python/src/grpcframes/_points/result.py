"""The answer to Client.transform."""

from __future__ import annotations

import copy
import functools
import itertools
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .. import _html, v1
from .._arguments import FORMS
from .._columns import Floats
from .._coordinates import Coordinates
from .._errors import status_name
from . import display
from .wire import Path

# Where each column lies in a point's vector or matrix.
VELOCITY_FIELDS = {"x_m_per_yr": (0,), "y_m_per_yr": (1,), "z_m_per_yr": (2,)}
COVARIANCE_FIELDS = {
    "east_east_m2": (0, 0), "east_north_m2": (0, 1), "east_up_m2": (0, 2),
    "north_north_m2": (1, 1), "north_up_m2": (1, 2), "up_up_m2": (2, 2),
}
_ELLIPSE_FIELDS = {"semi_major_m": (0,), "semi_minor_m": (1,), "azimuth_deg": (2,)}


class TransformResult(Coordinates[Floats]):
    """Arrays in the shape of those that were sent, or scalars if scalars were."""

    def __init__(
        self, shape: tuple[int, ...], columns: dict[Path, Floats], outcomes: list[v1.Outcome],
        outcome_indexes: NDArray[np.uint32], routes: dict[str, v1.Route],
    ) -> None:
        self._shape, self._columns, self._outcomes, self._outcome_indexes = shape, columns, outcomes, outcome_indexes
        self._index: Any = None  # That of the pandas columns that were sent.
        self.routes = routes
        """The steps of each route that was taken, by its id, those of heights included."""

    @functools.cached_property
    def ok(self) -> NDArray[np.bool_]:
        """Whether each point was served."""
        return self._each([status_name(outcome) == "ok" for outcome in self._outcomes], np.bool_)

    @functools.cached_property
    def status(self) -> NDArray[np.object_]:
        """For each point "ok", or why it failed, such as "outside_area"."""
        return self._each([status_name(outcome) for outcome in self._outcomes], np.object_)

    @functools.cached_property
    def route(self) -> NDArray[np.object_]:
        """The id of each point's route. Empty if it failed."""
        return self._each([outcome.route_id for outcome in self._outcomes], np.object_)

    @functools.cached_property
    def height_route_ids(self) -> NDArray[np.object_]:
        """For each point a tuple: the routes of any side trips that its height made, to a geoid model's frame."""
        return self._each([tuple(outcome.height_route_ids) for outcome in self._outcomes], np.object_)

    @functools.cached_property
    def accuracy_m(self) -> Floats:
        """Each point's accuracy: its routes', raised for what the notes say. NaN if it failed, or none is stated."""
        stated = [outcome.accuracy_m if outcome.HasField("accuracy_m") else np.nan for outcome in self._outcomes]
        return self._each(stated, np.float64)

    @functools.cached_property
    def new_epoch(self) -> Floats:
        """When each answer holds, after to_epoch or a route that ends at a fixed epoch. NaN if it keeps its own."""
        years = [outcome.epoch_year if outcome.HasField("epoch_year") else np.nan for outcome in self._outcomes]
        return self._each(years, np.float64)

    @functools.cached_property
    def moved_by(self) -> NDArray[np.object_]:
        """What took each point to its new epoch: "velocity", a model's id, or a plate model and plate."""
        return self._each([outcome.moved_by for outcome in self._outcomes], np.object_)

    @functools.cached_property
    def zone(self) -> NDArray[np.object_]:
        """The zone that an automatic projection chose for each point, such as "54N"."""
        return self._each([outcome.zone for outcome in self._outcomes], np.object_)

    @functools.cached_property
    def outcome(self) -> NDArray[np.object_]:
        """Each point's v1.Outcome, with its notes, or the sentence that says why it failed."""
        return self._each(self._outcomes, np.object_)

    @property
    def notes(self) -> list[v1.Note]:
        """What was assumed for any of the points."""
        return list({(note.code, note.text): note for outcome in self._outcomes for note in outcome.notes}.values())

    @functools.cached_property
    def velocity(self) -> Floats | None:
        """Metres a year along x, y and z, on the last axis. None unless velocities were sent."""
        return self._stacked(("points", "velocity"), (3,), VELOCITY_FIELDS)

    @functools.cached_property
    def covariance(self) -> Floats | None:
        """East, north and up in square metres, on the last two axes. None unless it was sent or wanted."""
        return self._stacked(("points", "covariance"), (3, 3), COVARIANCE_FIELDS)

    @functools.cached_property
    def error_ellipse(self) -> Floats | None:
        """The 95% ellipse on the last axis: semi-major (m), semi-minor (m), azimuth (degrees). As for covariance."""
        return self._stacked(("error_ellipse",), (3,), _ELLIPSE_FIELDS)

    @property
    def total_uncertainty_m(self) -> Floats | None:
        """The 95% radius of the ellipse and accuracy_m together. As for covariance; NaN where accuracy_m is."""
        return self._column("total_uncertainty_m")

    @property
    def scale_factor(self) -> Floats | None:
        """Map distance over ellipsoid distance, along the meridian. None without want_projection_factors."""
        return self._column("scale_factor")

    @property
    def parallel_scale_factor(self) -> Floats | None:
        """The same along the parallel. On a conformal map the two are equal."""
        return self._column("parallel_scale_factor")

    @property
    def convergence_deg(self) -> Floats | None:
        """Clockwise from true north to grid north. None without want_projection_factors."""
        return self._column("convergence_deg")

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each point, under the index of the pandas columns that were sent."""
        import pandas

        index = self._index
        if len(self._shape) > 1:
            index = pandas.MultiIndex.from_product([range(length) for length in self._shape])
        elif index is not None and len(index) != self._outcome_indexes.size:
            index = None
        return pandas.DataFrame(self._table(slice(None)), index=index)

    def __repr__(self) -> str:
        parts = [f"{name}={display.values(name, values)}" for name, values in self._coordinates().items()]
        return f"TransformResult({', '.join(parts + display.summary(self._outcomes, self._outcome_indexes))})"

    def _repr_html_(self) -> str:
        count = self._outcome_indexes.size
        table = self._table(slice(display.MAX_ROWS))
        labels = range(count) if self._index is None or len(self._shape) != 1 else self._index
        cells = [[display.cell(name, value) for value in column] for name, column in table.items()]
        shown = f"The first {display.MAX_ROWS} of {count:,} points: " if count > display.MAX_ROWS else ""
        summary = shown + ", ".join(display.summary(self._outcomes, self._outcome_indexes))
        return _html.page(summary, ["", *table], zip(labels, *cells), self.notes)

    def _table(self, rows: slice) -> dict[str, Any]:
        """The coordinates, whatever else was asked for, and the outcomes."""
        table = {name: np.ravel(values)[rows] for name, values in self._coordinates().items()}
        for path, column in self._columns.items():
            if len(path) == 1 or path[1] not in FORMS:
                table["_".join(path).removeprefix("points_")] = column[rows]
        for name, by_outcome in display.outcome_columns(self._outcomes).items():
            table[name] = by_outcome[self._outcome_indexes[rows]]
        return table

    def _replace_rows(self, rows: NDArray[np.bool_], other: TransformResult) -> None:
        """Takes another answer for these rows. Call it before anything is read."""
        for path, column in self._columns.items():
            column[rows] = other._columns.get(path, np.nan)
        self._replace_outcomes(rows, other._outcomes, other._outcome_indexes)
        self.routes.update(other.routes)

    def _add_note(self, note: v1.Note, rows: NDArray[np.bool_] | bool, error_m: float) -> None:
        """Adds to those of these rows that were served. Call it before anything but `ok` is read."""
        noted = [copy.deepcopy(outcome) for outcome in self._outcomes]
        for outcome in noted:
            outcome.notes.append(note)
            if outcome.HasField("accuracy_m"):
                outcome.accuracy_m = round(outcome.accuracy_m + error_m, 9)
        chosen = np.ravel(self.ok & rows)
        self._replace_outcomes(chosen, noted, self._outcome_indexes[chosen])
        if (totals := self._columns.get(("total_uncertainty_m",))) is not None:
            totals[chosen] += error_m

    def _replace_outcomes(self, rows: NDArray[np.bool_], others: list[v1.Outcome], indexes: NDArray[np.uint32]) -> None:
        self._outcome_indexes[rows] = indexes + len(self._outcomes)
        outcomes = self._outcomes + others
        is_used = np.bincount(self._outcome_indexes, minlength=len(outcomes)) > 0
        self._outcomes = list(itertools.compress(outcomes, is_used))
        self._outcome_indexes = (np.cumsum(is_used) - 1).astype(np.uint32)[self._outcome_indexes]

    @property
    def _has_failures(self) -> bool:
        return any(status_name(outcome) != "ok" for outcome in self._outcomes)

    def _describe_failures(self) -> str | None:
        if not self._has_failures:
            return None
        failed = np.flatnonzero(~self.ok)
        first = self._outcomes[self._outcome_indexes[failed[0]]]
        is_labelled = self._index is not None and self._shape == (len(self._index),)
        label = self._index[failed[:1]].tolist()[0] if is_labelled else int(failed[0])
        return (
            f"{len(failed)} of {self._outcome_indexes.size} points failed and are NaN. "
            f"The first, at index {label!r}, is {status_name(first)}: {first.message}")

    def _find(self, name: str) -> Floats | None:
        if self._outcome_indexes.size == 0:
            return np.empty(self._shape)
        found = (self._column("points", form, fields[name]) for form, fields in FORMS.items() if name in fields)
        return next((column for column in found if column is not None), None)

    def _column(self, *path: str) -> Floats | None:
        return self._shaped(self._columns[path]) if path in self._columns else None

    def _stacked(self, group: Path, axes: tuple[int, ...], fields: dict[str, Any]) -> Floats | None:
        if (*group, next(iter(fields))) not in self._columns:
            return None
        stacked = np.empty(self._shape + axes)
        for field, index in fields.items():
            stacked[(..., *index)] = stacked[(..., *reversed(index))] = self._column(*group, field)
        return stacked

    def _each(self, by_outcome: list[Any], dtype: DTypeLike) -> NDArray[Any]:
        return self._shaped(np.fromiter(by_outcome, dtype, len(by_outcome))[self._outcome_indexes])

    def _shaped(self, column: NDArray[Any]) -> NDArray[Any]:
        shaped: NDArray[Any] = column.reshape(self._shape)[()]
        return shaped
