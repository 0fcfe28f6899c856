"""Gives the answers of Client.fit and Client.calibrate their methods.

Those answers are the contract's own messages, which callers copy, compare and put in requests. protobuf lets a message
have neither a subclass nor an attribute, and takes no stand-in for one. So the methods are set on the generated
classes, and each answer's origin is kept beside it.
"""

from __future__ import annotations

import dataclasses
import math
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _html, v1
from ._connection import File


@dataclasses.dataclass(frozen=True)
class Origin:
    answer: Any
    save: Callable[..., v1.SaveFitResponse]
    repeat_with_report: Callable[[], Any]


_origins: dict[int, Origin] = {}


def remember(origin: Origin) -> None:
    """A message cannot be referred to weakly either, so those that only this table holds are dropped here."""
    unheld = dataclasses.replace(origin, answer=object())
    for key, earlier in _origins.copy().items():
        if sys.getrefcount(earlier.answer) == sys.getrefcount(unheld.answer):
            _origins.pop(key, None)
    _origins[id(origin.answer)] = origin


def _origin_of(answer: Any, instead: str) -> Origin:
    if id(answer) not in _origins:
        raise ValueError(f"This is a copy of a fit, or a stub's answer, and has no client. {instead}")
    return _origins[id(answer)]


class _Methods:
    def save(self: Any, id: str, *, area: v1.Area | None = None) -> v1.SaveFitResponse:
        """Client.save_fit, on the client that made it."""
        return _origin_of(self, "Use client.save_fit.").save(self, id=id, area=area)

    def report(self: Any, path: File | None = None) -> str:
        """One HTML page that needs no network. It is also written to the path, if one is given."""
        page: str = self.report_html
        if not page:
            again = _origin_of(self, "Fit with want_report=True.").repeat_with_report()
            if _estimate(again).parameters != _estimate(self).parameters:
                raise ValueError("The fit's stored sets or frames have changed since it was made. Fit again.")
            page = again.report_html
        if path is not None:
            Path(path).write_text(page, encoding="utf-8")
        return page

    def to_pandas(self: Any) -> Any:
        """A DataFrame of each station's residual in metres, and whether it was rejected or is suspect."""
        import pandas

        rows = map(_of_control, self.points) if _is_site(self) else map(_of_station, self.fit.stations)
        columns = ["id", "east_m", "north_m", "up_m", "rejected", "suspect"]
        return pandas.DataFrame(list(rows), columns=columns).set_index("id")

    def _repr_html_(self: Any) -> str:
        estimate = _estimate(self)
        title = "Site calibration" if _is_site(self) else "Helmert fit in the position-vector convention"
        rows = [
            (each.name, f"{each.value:.4f}", f"{each.sigma:.4f}" if each.HasField("sigma") else "", each.unit)
            for each in estimate.parameters]
        summary = f"{title}, with residuals of {estimate.position_scatter.rms_m:.4f} m RMS"
        return _html.page(summary, ("parameter", "value", "sigma", "unit"), rows, estimate.notes)


def _is_site(answer: Any) -> bool:
    return isinstance(answer, v1.CalibrateSiteResponse)


def _estimate(answer: Any) -> Any:
    """The message with the parameters, scatter and notes."""
    return answer if _is_site(answer) else answer.fit


def _of_station(station: v1.FittedStation) -> tuple[object, ...]:
    label, residual = station.source.station.label, station.position.value
    up_m = math.nan if station.horizontal_only else residual.up_m
    return label, residual.east_m, residual.north_m, up_m, station.rejection_order > 0, station.suspect


def _of_control(point: v1.CalibratedPoint) -> tuple[object, ...]:
    plane = point.position.residual.value
    east_m, north_m = (plane.east_m, plane.north_m) if point.HasField("position") else (math.nan, math.nan)
    up_m = point.height.residual.value.up_m if point.HasField("height") else math.nan
    is_rejected = point.position.rejection_order > 0 or point.height.rejection_order > 0
    return point.id, east_m, north_m, up_m, is_rejected, point.position.suspect or point.height.suspect


if TYPE_CHECKING:
    class HelmertResult(v1.FitHelmertResponse, _Methods):
        pass

    class CalibrationResult(v1.CalibrateSiteResponse, _Methods):
        pass
else:
    HelmertResult, CalibrationResult = v1.FitHelmertResponse, v1.CalibrateSiteResponse
    for _name in ("save", "report", "to_pandas", "_repr_html_"):
        setattr(HelmertResult, _name, getattr(_Methods, _name))
        setattr(CalibrationResult, _name, getattr(_Methods, _name))
