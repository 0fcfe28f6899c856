"""One fix, and the answer to it."""

from __future__ import annotations

import dataclasses
import datetime
import math
from typing import Any

from .. import v1
from .._arguments import FORMS, REVERSED_AXES, VERTICALS, coordinates
from .._columns import is_missing
from .._coordinates import Coordinates
from .._epochs import Epoch, year
from .._errors import status_name


def fix(
    *, lat: float | None = None, lon: float | None = None, h: float | None = None,
    x: float | None = None, y: float | None = None, z: float | None = None,
    easting: float | None = None, northing: float | None = None,
    westing: float | None = None, southing: float | None = None, epoch: Epoch | None = None,
    receiver: str = "", lever_arm: v1.LeverArm | dict[str, float] | tuple[float, float, float] | None = None,
    roll_and_pitch_measured: bool | None = None, **fields: Any,
) -> v1.Fix:
    """Makes a fix. A datetime with no zone is UTC. Other keywords are fields of v1.Fix, such as heading_deg.

    `receiver` names the track, on a stream that has several. `lever_arm` is this antenna's, in place of the stream's:
    metres forward, to starboard and down. Roll and pitch count as measured if both are given, even as 0, unless
    `roll_and_pitch_measured` says otherwise.
    """
    h, epoch = _unless_missing(h), _unless_missing(epoch)
    if "time" in fields:
        fields["time"] = _unless_missing(fields["time"])
    form, position = coordinates(
        lat=lat, lon=lon, h=h, x=x, y=y, z=z, easting=easting, northing=northing, westing=westing, southing=southing)
    time = fields.pop("time") if isinstance(fields.get("time"), datetime.datetime) else epoch
    if roll_and_pitch_measured is None:
        roll_and_pitch_measured = fields.get("roll_deg") is not None and fields.get("pitch_deg") is not None
    if isinstance(lever_arm, tuple):
        forward, starboard, down = lever_arm
        lever_arm = v1.LeverArm(forward_m=forward, starboard_m=starboard, down_m=down)
    fields.update(receiver=receiver, lever_arm=lever_arm, roll_and_pitch_measured=roll_and_pitch_measured)
    made = v1.Fix(position={form: position}, **fields)
    if isinstance(time, datetime.datetime):
        made.time.FromDatetime(time)
    elif epoch is not None:
        made.MergeFrom(v1.Fix(epoch_year=year(epoch)))
    return made


def _unless_missing(value: Any) -> Any:
    return None if is_missing(value) else value


@dataclasses.dataclass(frozen=True, repr=False)
class FixAnswer(Coordinates[float]):
    """A fix in the target system. Read coordinates here: in `result`, protobuf shows those of a failed fix as 0."""

    fix: v1.Fix
    """The fix as it was sent, or as it was read from NMEA."""
    result: v1.TransformedFix
    """The whole answer, with its notes and uncertainty."""
    details: v1.NmeaDetails | None = None
    """What else the NMEA sentences say."""

    @property
    def ok(self) -> bool:
        return self.status == "ok"

    @property
    def status(self) -> str:
        """Either "ok", or why the fix failed, such as "outside_area"."""
        return status_name(self.result.outcome)

    @property
    def route(self) -> str:
        """The route's id. Empty if the fix failed."""
        return self.result.outcome.route_id

    @property
    def accuracy_m(self) -> float:
        """The routes' accuracy, raised for what the notes say. NaN if the fix failed, or none is stated."""
        return self.result.outcome.accuracy_m if self.result.outcome.HasField("accuracy_m") else math.nan

    @property
    def total_uncertainty_m(self) -> float:
        """The 95% radius of the error ellipse and accuracy_m together. NaN if the fix lacks either."""
        return self.result.total_uncertainty_m if self.result.HasField("total_uncertainty_m") else math.nan

    @property
    def height_route_ids(self) -> tuple[str, ...]:
        """The routes of any side trips that the height made, to a geoid model's frame."""
        return tuple(self.result.outcome.height_route_ids)

    @property
    def time(self) -> datetime.datetime | None:
        """In UTC. None if the fix has no date."""
        return self.fix.time.ToDatetime().replace(tzinfo=datetime.timezone.utc) if self.fix.HasField("time") else None

    def __repr__(self) -> str:
        return f"FixAnswer({self._listed() + ', ' if self.ok else ''}time={self.time}, status={self.status})"

    def _find(self, name: str) -> float | None:
        form = self.result.position.WhichOneof("coordinates")
        if form is None:
            return math.nan
        position = getattr(self.result.position, form)
        if name not in FORMS[form] or name in VERTICALS and not position.HasField(VERTICALS[name]):
            return None
        for reverse, usual in REVERSED_AXES.items():
            if name in (reverse, usual) and position.HasField(FORMS[form][reverse]) != (name == reverse):
                return None
        return float(getattr(position, FORMS[form][name]))
