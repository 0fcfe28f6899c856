"""Which notes raise a CaveatWarning: those that say that an answer may not be what it seems."""

from __future__ import annotations

from collections.abc import Iterable

from . import v1

_OF_POINTS = {
    "ANGLES_IN_DEGREES", "AXES_MAY_BE_SWAPPED", "CAVEAT", "CODE_CONTRADICTED", "COVARIANCE_UNKNOWN",
    "FAR_OUTSIDE_ZONE", "HEIGHT_UNCALIBRATED", "HEIGHT_UNCHANGED", "HEIGHT_UNRELIABLE", "OUTSIDE_COUNTRY",
    "OUTSIDE_PERIOD"}
_OF_COLUMNS = {"EPOCH_DOUBTFUL", "INPUT_ROUNDED", "MAY_BE_DEGREES", "MAY_BE_MISSING", "PAIRING_DOUBTFUL"}
_OF_FIXES = {
    "DATE_CONFLICT", "DATUM_CONFLICT", "DATUM_UNCONFIRMED", "FEW_SATELLITES", "GPSD_WITHOUT_SENTENCES", "LATE_DATUM",
    "LEVER_ARM_SHARED", "ROUTE_JUMP", "RTK_BASE_FRAME"}
_OF_STATIONS = {
    "ANGLES_ASSUMED_DECIMAL", "DEFORMING_ZONE", "EARTHQUAKE_LEFT_OUT", "NEAR_PLATE_BOUNDARY", "SYSTEM_IN_DOUBT"}
_OF_FITS = {
    "HEIGHT_UNIT_DOUBTFUL", "LARGE_ROTATION", "MIRRORED", "MIRROR_UNCHECKED", "NO_REDUNDANCY", "OUT_OF_TOLERANCE",
    "RATES_IGNORED", "STEEP_PLANE", "SUSPECT_STATIONS"}
_CODES = _OF_POINTS | _OF_COLUMNS | _OF_FIXES | _OF_STATIONS | _OF_FITS


def caveats_in(notes: Iterable[v1.Note]) -> list[str]:
    return list(dict.fromkeys(note.text for note in notes if note.code in _CODES))


def caveats_of_propagation(response: v1.PropagateStationsResponse) -> list[str]:
    """A caveat that several stations share names the first of them."""
    labels: dict[str, list[str]] = {}
    for station in response.propagated:
        for text in caveats_in(station.reduction.notes):
            labels.setdefault(text, []).append(station.reduction.station.label)
    caveats = caveats_in(response.notes) + [f"{_first_of(each)}: {text}" for text, each in labels.items()]
    if left_out := response.left_out:
        caveats.append(f"Left out: {_first_of([each.station.label for each in left_out])}. {left_out[0].message}")
    return caveats


def _first_of(labels: list[str]) -> str:
    return repr(labels[0]) + (f" and {len(labels) - 1} more" if len(labels) > 1 else "")
