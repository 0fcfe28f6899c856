"""Numbers from lists, arrays and pandas columns. pandas is never imported here: whoever holds a column has done so."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


def is_a(value: object, module: str, *classes: str) -> bool:
    """isinstance, for a class of a package that may not be installed."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, name) for name in classes))


def is_missing(value: Any) -> bool:
    """None, NaN, NaT, pandas.NA or a masked entry."""
    if value is None or value is np.ma.masked or value is getattr(sys.modules.get("pandas"), "NA", None):
        return True
    return bool(value != value)


def floats(values: ArrayLike, name: str) -> Floats:
    """A missing or masked entry becomes NaN, where plain conversion would use the number under the mask."""
    if is_a(values, "pandas", "Series", "Index") and (column := _nullable_numbers(values)) is not None:
        return column
    array = np.asanyarray(values)
    rows = values if array.ndim > 1 and isinstance(values, (list, tuple)) else ()
    if any(isinstance(row, np.ma.MaskedArray) for row in rows):
        return np.array([floats(row, name) for row in rows])
    if array.dtype.kind not in "fiuO":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}.")
    try:
        numbers = np.asarray(array, np.float64)
    except TypeError:
        numbers = np.array([np.nan if is_missing(each) else each for each in array.flat], np.float64)
        numbers = numbers.reshape(array.shape)
    return np.where(array.mask, np.nan, numbers) if isinstance(array, np.ma.MaskedArray) else numbers


def shared_index(columns: Iterable[Any]) -> tuple[Any, list[str]]:
    """The index of the pandas columns among these if they have one, and a caveat if they have several."""
    indexes = [column.index for column in columns if is_a(column, "pandas", "Series", "DataFrame")]
    if all(index.equals(indexes[0]) for index in indexes[1:]):
        return next(iter(indexes), None), []
    return None, ["The columns have different indexes. They are paired by position, and not by label."]


def _nullable_numbers(column: Any) -> Floats | None:
    if isinstance(column.dtype, np.dtype) or column.dtype.kind not in "fiu":
        return None
    numbers: Floats = column.to_numpy(np.float64, na_value=np.nan)
    return numbers
