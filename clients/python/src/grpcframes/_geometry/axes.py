"""What a geometry's x, y and z mean in a coordinate system, by the conventions of geopandas."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from typing import Any

from .. import v1
from .._arguments import VERTICALS
from .._systems import Crs, crs_text, is_definition

Describe = Callable[[str], v1.CoordinateSystem]

# geopandas swaps a northing and an easting so that x is east, and leaves other pairs as they are, such as Krovak's.
_NORTH_SOUTH_FIRST = {("south", "west"), ("south", "east"), ("north", "west")}


@dataclasses.dataclass(frozen=True)
class Axes:
    text: str
    """The system as the server is told it."""
    system: v1.CoordinateSystem
    crs: Any
    """The pyproj.CRS that labels the geometries. None for a calibrated site."""
    is_named: bool = False
    """Whether it was given by one of our names, whose heights are ellipsoidal unless they say otherwise."""

    @classmethod
    def of(cls, crs: Crs, describe: Describe) -> Axes:
        import pyproj

        text = crs_text(crs)
        system = describe(text)
        if system.automatic_zone:
            raise ValueError(f"A GeoDataFrame has one CRS, so {text!r} needs a zone, as in WGS84/UTM54N.")
        if is_definition(text):
            try:
                return cls(text, system, pyproj.CRS.from_user_input(text))
            except pyproj.exceptions.CRSError:
                pass  # The code is newer than pyproj's database.
        label = pyproj.CRS.from_wkt(system.wkt) if system.wkt else None
        return cls(text, system, label, is_named=not is_definition(text))

    @property
    def form(self) -> str:
        """A bare frame is geodetic."""
        form = self.system.form or v1.CoordinateForm.COORDINATE_FORM_GEODETIC
        return str(v1.CoordinateForm.Name(form)).removeprefix("COORDINATE_FORM_").lower()

    @property
    def keywords(self) -> tuple[str, str, str]:
        """Those of Client.transform, for x, y and z."""
        if self.form == "geocentric":
            return "x", "y", "z"
        field = self.system.heights.field_name or "height_m"
        vertical = next(keyword for keyword in VERTICALS if VERTICALS[keyword] == field)
        if self.form == "geodetic":
            return "lon", "lat", vertical
        across = "westing" if self.system.uses_westing else "easting"
        along = "southing" if self.system.uses_southing else "northing"
        directions = () if self.crs is None else tuple(axis.direction for axis in self.crs.axis_info[:2])
        return (along, across, vertical) if directions in _NORTH_SOUTH_FIRST else (across, along, vertical)

    @property
    def scale(self) -> float:
        """From x and y to the contract's unit, which is the degree even for a system in grads."""
        return degrees_per_unit(self.crs) if self.form == "geodetic" and self.crs is not None else 1

    @property
    def states_z(self) -> bool:
        """Whether the system itself has a third axis."""
        has_third_axis = not self.is_named and len(self.crs.axis_info) == 3
        return has_third_axis or self.form == "geocentric" or self.system.HasField("heights")

    def refined_by(self, other: Axes) -> Axes:
        """The same coordinates under a name that says more, such as a realization of WGS 84 or a vertical system."""
        mine, theirs = self.system, other.system
        is_same_plane = (mine.projection_key, {*self.keywords[:2]}) == (theirs.projection_key, {*other.keywords[:2]})
        is_same_z = not self.states_z or mine.heights == theirs.heights
        if not (is_same_plane and is_same_z and theirs.frame.id in {mine.frame.id, *mine.compatible_frame_ids}):
            raise ValueError(
                f"The geometries are in {mine.name}, but source is {theirs.name}. "
                "Leave source out, or correct their label with set_crs(..., allow_override=True).")
        # Their own label still gives the order of the axes and the unit of angles.
        return dataclasses.replace(other, crs=self.crs, is_named=self.knows_z or other.knows_z)

    @property
    def knows_z(self) -> bool:
        return self.is_named or self.states_z


def degrees_per_unit(crs: Any) -> float:
    # A definition gives the degree in radians, rounded.
    return round(math.degrees(crs.axis_info[0].unit_conversion_factor), 12)
