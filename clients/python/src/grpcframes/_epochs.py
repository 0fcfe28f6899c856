"""Decimal years, from the ways in which people hold times."""

from __future__ import annotations

import datetime
import math
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._columns import Floats, floats, is_a, is_missing

Epoch = float | str | datetime.date | np.datetime64


def years(epochs: Any) -> Floats:
    """From decimal years, dates, times or ISO 8601 text. A time with no zone is UTC, and a missing one is NaN."""
    if _is_zoned_column(epochs):
        epochs = sys.modules["pandas"].DatetimeIndex(epochs).values  # In UTC, and with no object made for each.
    array = np.asanyarray(epochs)
    if array.dtype.kind not in "MOU":
        return floats(array, "epoch")
    if isinstance(array, np.ma.MaskedArray):
        result, is_given = np.full(array.shape, np.nan), ~np.ma.getmaskarray(array)  # type: ignore[no-untyped-call]
        result[is_given] = years(np.asarray(array)[is_given])
        return result
    if array.dtype.kind == "M":
        return _of_times(array)
    return _of_objects(array.reshape(-1).tolist()).reshape(array.shape)


def year(epoch: Epoch | None) -> float | None:
    return None if epoch is None else float(years(epoch))


def _is_zoned_column(epochs: Any) -> bool:
    is_column = is_a(epochs, "pandas", "Series", "Index")
    return is_column and epochs.dtype.kind == "M" and not isinstance(epochs.dtype, np.dtype)


def _of_times(times: NDArray[np.datetime64]) -> Floats:
    """The year, and the part of it that has passed. A table of New Years is far quicker than numpy's calendar."""
    is_missing_time = np.isnat(times)
    if is_missing_time.all():
        return np.full(times.shape, np.nan)
    microseconds = times.astype("datetime64[us]").view(np.int64)
    if is_missing_time.any():
        microseconds[is_missing_time] = microseconds.max()
    first, last = np.array([microseconds.min(), microseconds.max()], "datetime64[us]").astype("datetime64[Y]")
    calendar = np.arange(first, last + 2)
    new_years = calendar.astype("datetime64[us]").view(np.int64)
    index = np.searchsorted(new_years, microseconds, side="right") - 1
    fraction = (microseconds - new_years[index]) / np.diff(new_years)[index]
    return np.where(is_missing_time, np.nan, (1970 + first.astype(np.int64) + index) + fraction)


def _of_objects(epochs: list[Any]) -> Floats:
    read = [_read(epoch) for epoch in epochs]
    is_time = np.array([not isinstance(epoch, float) for epoch in read], np.bool_)
    result = np.array([epoch if isinstance(epoch, float) else math.nan for epoch in read], np.float64)
    result[is_time] = _of_times(np.array([epoch for epoch in read if not isinstance(epoch, float)], "datetime64[us]"))
    return result


def _read(epoch: Any) -> float | datetime.date | np.datetime64:
    if isinstance(epoch, str):
        epoch = _parse(epoch.strip())
    if is_missing(epoch):
        return math.nan
    if isinstance(epoch, datetime.datetime) and epoch.tzinfo is not None:
        return epoch.astimezone(datetime.timezone.utc).replace(tzinfo=None)
    if isinstance(epoch, (datetime.date, np.datetime64)):
        return epoch
    try:
        return float(epoch)
    except TypeError:
        raise TypeError(f"An epoch is a decimal year, a date or a time, not a {type(epoch).__name__}.") from None


def _parse(text: str) -> float | datetime.datetime:
    if text in ("", "NaT"):
        return math.nan
    try:
        return float(text)
    except ValueError:
        pass
    try:
        # Python 3.10 does not read the Z.
        return datetime.datetime.fromisoformat(text[:-1] + "+00:00" if text.endswith("Z") else text)
    except ValueError:
        raise ValueError(
            f"The epoch {text!r} is neither a decimal year nor an ISO date, such as 2024-07-02T09:00+09:00.") from None
