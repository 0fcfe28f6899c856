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

_TICKS_A_SECOND = {np.dtype(f"datetime64[{unit}]"): 1000.0 ** step for step, unit in enumerate(("s", "ms", "us", "ns"))}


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
    if epoch is None:
        return None
    decimal_years = years(epoch)
    if decimal_years.size != 1:
        raise TypeError("Give one year or time here, and not one for each point.")
    return float(decimal_years.item())


def _is_zoned_column(epochs: Any) -> bool:
    is_column = is_a(epochs, "pandas", "Series", "Index")
    return is_column and epochs.dtype.kind == "M" and not isinstance(epochs.dtype, np.dtype)


def _of_times(times: NDArray[np.datetime64]) -> Floats:
    """The year, and the part of it that has passed. Interpolating between New Years beats numpy's calendar."""
    is_given = ~np.isnat(times)
    if not is_given.any():
        return np.full(times.shape, np.nan)
    if times.dtype not in _TICKS_A_SECOND:
        times = times.astype("datetime64[us]")
    ticks = times.view(np.int64)
    given = ticks if is_given.all() else ticks[is_given]
    first, last = np.array([given.min(), given.max()], times.dtype).astype("datetime64[Y]")
    calendar = np.arange(first, last + 2)
    new_years = calendar.astype("datetime64[s]").view(np.int64) * _TICKS_A_SECOND[times.dtype]
    result = np.asarray(np.interp(ticks, new_years, 1970 + calendar.view(np.int64)))
    result[~is_given] = np.nan
    return result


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
