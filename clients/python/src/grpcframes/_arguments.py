"""Turns the keywords that callers write into the contract's terms."""

from __future__ import annotations

from typing import Any

from . import v1
from ._epochs import Epoch, year
from ._systems import Crs, crs_text

# A position has at most one of these. Its system says which.
VERTICALS = {
    "h": "height_m", "height_crs_units": "height_crs_units", "depth": "depth_m", "depth_crs_units": "depth_crs_units",
}

# For each form of coordinates: the keyword of each field.
FORMS = {
    "geodetic": {"lat": "latitude_deg", "lon": "longitude_deg", **VERTICALS},
    "geocentric": {"x": "x_m", "y": "y_m", "z": "z_m"},
    "projected": {
        "easting": "easting_crs_units", "westing": "westing_crs_units",
        "northing": "northing_crs_units", "southing": "southing_crs_units", **VERTICALS},
}
# Each axis that a system may have in the place of another.
REVERSED_AXES = {"westing": "easting", "southing": "northing"}


def coordinates(**keywords: Any) -> tuple[str, dict[str, Any]]:
    """The form that these keywords spell, and their values by the name of the field."""
    given = {name for name, value in keywords.items() if value is not None}
    axes = {REVERSED_AXES.get(name, name) for name in given}
    for form, fields in FORMS.items():
        if set(fields) - {*VERTICALS, *REVERSED_AXES} <= axes <= set(fields) and len(axes) == len(given):
            return form, {field: keywords[name] for name, field in fields.items() if name in given}
    raise TypeError(
        f"Give lat, lon[, h] or x, y, z or easting, northing[, h], not {', '.join(sorted(given)) or 'nothing'}.")


def transform_settings(source: Crs, target: Crs, epoch: Epoch | None, others: dict[str, Any]) -> v1.TransformSettings:
    if isinstance(form := others.get("output_form"), str) and form in FORMS:
        others = {**others, "output_form": f"COORDINATE_FORM_{form.upper()}"}
    if "to_epoch" in others:
        others = dict(others)
        others["target_epoch_year"] = year(others.pop("to_epoch"))
    if unknown := set(others) - set(v1.TransformSettings.DESCRIPTOR.fields_by_name):
        raise TypeError(f"{', '.join(sorted(unknown))} is neither an argument nor a field of v1.TransformSettings.")
    return v1.TransformSettings(
        source_crs=crs_text(source), target_crs=crs_text(target), epoch_year=year(epoch), **others)
