"""Notes on points for what only the caller's own columns show: their type, their labels and their habits."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import v1
from .._columns import Floats, is_a, shared_index
from .result import TransformResult

_METRES_A_DEGREE = 111_700  # Of latitude at the poles, where a degree is longest.
_NEGLIGIBLE_M = 0.001

# Nobody chooses a latitude that is a binary fraction finer than this, which is 7 m. Rounding to float32 makes them.
_FINEST_CHOSEN_DEGREES = 2.0 ** -14

# What loggers, spreadsheets and elevation models write for "no value".
_MISSING_POSITIONS = (0, -999, -9999, -99999)
_MISSING_HEIGHTS = (-999, -9999, -32767, -32768, -99999)

# A spreadsheet's day zero and strptime's default day; then Unix time's zero, with microseconds read as nanoseconds.
_ZERO_YEARS = ((1899.99, 1900.003), (1969.998, 1970.07))

_CROSSED = (
    "A DataFrame of one column was broadcast against a flat column, so each of its rows is paired with every row of "
    'the other. Write table["lat"], and not table[["lat"]].')
_DEGREES = "These eastings and northings are small enough to be degrees. If they are, the source is a geographic one."
_ZERO_TIME = (
    "The epoch is at the very start of 1900 or 1970, as a time with no date is, or a count of seconds read in the "
    "wrong unit. A wrong epoch shifts the point by the plate's motion since then.")


@dataclasses.dataclass(frozen=True)
class Doubt:
    note: v1.Note
    rows: NDArray[np.bool_] | bool = True
    error_m: float = 0
    """What it adds to the points' accuracy."""


def doubts_of_pairing(columns: list[Any], velocity: Any) -> Iterator[Doubt]:
    for text in shared_index([*columns, velocity])[1]:
        yield Doubt(v1.Note(code="PAIRING_DOUBTFUL", text=text))
    has_upright = any(is_a(each, "pandas", "DataFrame") and each.shape[1] == 1 < len(each) for each in columns)
    if has_upright and any(np.ndim(each) == 1 and len(each) > 1 for each in columns):
        yield Doubt(v1.Note(code="PAIRING_DOUBTFUL", text=_CROSSED))


def doubts_of_epochs(years: Floats | None) -> Iterator[Doubt]:
    if years is None:
        return
    for first, last in _ZERO_YEARS:
        if np.any(rows := (first <= years) & (years <= last)):
            yield Doubt(v1.Note(code="EPOCH_DOUBTFUL", text=_ZERO_TIME), rows)


def doubts_of_numbers(
    form: str, given: dict[str, Any], arrays: dict[str, Floats], source: str, result: TransformResult
) -> Iterator[Doubt]:
    """`given` has each field as the caller holds it, and `arrays` the same as doubles. The plane's two come first."""
    columns = {field: np.broadcast_to(array, result._shape) for field, array in arrays.items()}
    if math.prod(result._shape) > 1 and form != "geocentric":
        yield from _missing_markers(columns)
    types = {field: _float_type(values) for field, values in given.items()}
    if form == "geodetic" and _were_singles(arrays["latitude_deg"], arrays["longitude_deg"]):
        for field in ("latitude_deg", "longitude_deg"):
            types[field] = np.dtype(np.float32) if types[field] is None else types[field]
    yield from _rounding(columns, types, result)
    if form == "projected" and _is_published_grid(source) and _could_be_degrees(*list(arrays.values())[:2]):
        yield Doubt(v1.Note(code="MAY_BE_DEGREES", text=_DEGREES))


def _float_type(values: Any) -> np.dtype[Any] | None:
    """float32 or float16, if the numbers are held in one. None for any other type."""
    if isinstance(values, (list, tuple)):
        return _float_type(values[0]) if values else None
    held = values.dtypes.iloc[0] if is_a(values, "pandas", "DataFrame") else getattr(values, "dtype", None)
    held = getattr(held, "numpy_dtype", held)  # That of a nullable column.
    return held if isinstance(held, np.dtype) and held.kind == "f" and held.itemsize < 8 else None


def _were_singles(latitudes: Floats, longitudes: Floats) -> bool:
    """Whether doubles were widened from float32, as in a geometry. A measured double is one by a chance of 2^-29."""
    if not all(_are_singles(each.flat[:16]) for each in (latitudes, longitudes)):
        return False
    steps = latitudes[np.isfinite(latitudes)] / _FINEST_CHOSEN_DEGREES
    return bool((steps != np.rint(steps)).any()) and _are_singles(latitudes) and _are_singles(longitudes)


def _are_singles(values: Floats) -> bool:
    with np.errstate(over="ignore"):
        return np.array_equal(values.astype(np.float32), values, equal_nan=True)


def _rounding(
    columns: dict[str, Floats], types: dict[str, np.dtype[Any] | None], result: TransformResult
) -> Iterator[Doubt]:
    """Half a step of each type, at the largest value that was served. A foot counts as a metre."""
    errors: dict[str, float] = {}
    for field, kind in types.items():
        if kind is not None:
            largest = np.nanmax(np.abs(columns[field]), where=result.ok, initial=0)
            metres_a_unit = _METRES_A_DEGREE if field.endswith("_deg") else 1
            error_m = float(np.spacing(kind.type(largest))) / 2 * metres_a_unit
            errors[kind.name] = math.hypot(errors.get(kind.name, 0), error_m)
    if (total_m := math.hypot(*errors.values())) > _NEGLIGIBLE_M:
        total_m = math.ceil(total_m * 1000) / 1000
        text = (
            f"The coordinates have been held as {min(errors)}, which rounds them by up to {total_m:g} m. "
            "The accuracy includes that. Read them from their source as float64.")
        yield Doubt(v1.Note(code="INPUT_ROUNDED", text=text), error_m=total_m)


def _missing_markers(columns: dict[str, Floats]) -> Iterator[Doubt]:
    first, second, *third = columns.values()
    alike = first[first == second]
    for marker in _MISSING_POSITIONS:
        # On a mesh or a line along an axis, other points have that value too, in one coordinate only.
        if marker in alike and np.array_equal(rows := first == marker, second == marker):
            yield _marked(f"The position {marker}, {marker}", rows)
    if third and (third[0] <= max(_MISSING_HEIGHTS)).any():
        for marker in _MISSING_HEIGHTS:
            if (rows := third[0] == marker).any():
                yield _marked(f"A height or depth of {marker}", rows)


def _marked(what: str, rows: NDArray[np.bool_]) -> Doubt:
    text = f"{what} often stands for a missing value. If so, give NaN."
    return Doubt(v1.Note(code="MAY_BE_MISSING", text=text), rows)


def _is_published_grid(source: str) -> bool:
    """A site's own grid, which is saved or spelled out, may well have small coordinates."""
    return source.upper().startswith("EPSG:") or "/UTM" in source.upper()


def _could_be_degrees(across: Floats, along: Floats) -> bool:
    """Whole numbers, such as a grid's origin, are taken to be meant."""
    if any((np.abs(each.flat[:16]) > 360).any() for each in (across, along)):
        return False
    is_small = not ((np.abs(across) > 360).any() or (np.abs(along) > 180).any())
    return is_small and bool((across % 1 > 0).any() or (along % 1 > 0).any())
