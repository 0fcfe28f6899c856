"""The names by which an answer's coordinates are read, alike for arrays and for single fixes."""

from __future__ import annotations

import abc
from typing import Generic, TypeVar

from ._arguments import VERTICALS

Value = TypeVar("Value")


class Coordinates(abc.ABC, Generic[Value]):
    """A failed point is NaN. Asking for a form other than the target's raises AttributeError."""

    @abc.abstractmethod
    def _find(self, name: str) -> Value | None:
        """The coordinate with this keyword, if the answer has it."""

    def _get(self, name: str) -> Value:
        value = self._find(name)
        if value is None:
            raise AttributeError(f"The answer has no {name}. Its form and axes are set by the target, or output_form.")
        return value

    @property
    def lat(self) -> Value:
        """Degrees north."""
        return self._get("lat")

    @property
    def lon(self) -> Value:
        """Degrees east."""
        return self._get("lon")

    @property
    def h(self) -> Value | None:
        """Metres above the ellipsoid, or the geoid that the target names. None if no height was sent."""
        return self._find("h")

    @property
    def height_crs_units(self) -> Value | None:
        """In place of h, where the target's heights are in feet."""
        return self._find("height_crs_units")

    @property
    def depth(self) -> Value | None:
        """In place of h, where the target has depths: metres below its chart datum."""
        return self._find("depth")

    @property
    def depth_crs_units(self) -> Value | None:
        """In place of h, where the target has depths in feet."""
        return self._find("depth_crs_units")

    @property
    def x(self) -> Value:
        """Metres towards latitude 0, longitude 0."""
        return self._get("x")

    @property
    def y(self) -> Value:
        """Metres towards latitude 0, longitude 90 degrees east."""
        return self._get("y")

    @property
    def z(self) -> Value:
        """Metres towards the north pole."""
        return self._get("z")

    @property
    def easting(self) -> Value:
        """In the target's own unit: metres, unless it is defined in feet or the like."""
        return self._get("easting")

    @property
    def northing(self) -> Value:
        """In the target's own unit."""
        return self._get("northing")

    @property
    def westing(self) -> Value:
        """In the place of the easting, where the target's axis points west."""
        return self._get("westing")

    @property
    def southing(self) -> Value:
        """In the place of the northing, where the target's axis points south."""
        return self._get("southing")

    def _coordinates(self) -> dict[str, Value]:
        names = ("lat", "lon", "x", "y", "z", "easting", "westing", "northing", "southing", *VERTICALS)
        return {name: value for name in names if (value := self._find(name)) is not None}

    def _listed(self) -> str:
        return ", ".join(f"{name}={value}" for name, value in self._coordinates().items())
