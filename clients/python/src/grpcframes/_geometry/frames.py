"""Transforms the geometries of a GeoDataFrame, each whole or not at all."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .._caveats import caveats_in
from .._columns import Floats, floats, is_a
from .._epochs import years
from .._errors import OnFailure, report_failure, warn_of_caveats
from .._points.result import TransformResult
from .._systems import Crs
from .axes import Axes, Describe
from .outcomes import RowOutcomes
from .wkb import Vertices

_Z_KEPT = (
    "The geometries' CRS has no vertical axis, so their Z values are left as they were, in their own unit. "
    'To transform them, give a source with heights, such as "EPSG:4979" for metres above the ellipsoid of WGS 84.')
_ROUTE_JUMP = (
    "The vertices of {count} geometries took different routes, the first at index {label!r}. "
    "Their shapes may jump where the route changes. Give route_id to take one route throughout.")


def is_geometries(value: object) -> bool:
    return is_a(value, "geopandas", "GeoDataFrame", "GeoSeries")


def transform_geometries(
    geometries: Any, source: Crs | None, target: Crs, epoch: Any, velocity: Any, on_failure: OnFailure,
    describe: Describe, transform: Callable[..., TransformResult],
) -> Any:
    """`transform` takes the two systems and the points, and reports nothing."""
    import geopandas

    frame = geopandas.GeoDataFrame(geometry=geometries) if is_a(geometries, "geopandas", "GeoSeries") else geometries
    leaving, entering = _source_axes(frame, source, describe), Axes.of(target, describe)
    is_absent = np.asarray(frame.geometry.values.isna())
    rows = np.flatnonzero(~is_absent & ~frame.geometry.values.is_empty)
    vertices = Vertices(list(frame.geometry.iloc[rows].to_wkb()))
    moves_z = _moves_z(vertices, leaving, entering)

    x, y, z = vertices.read()
    points = dict(zip(leaving.keywords, (x * leaving.scale, y * leaving.scale, z if moves_z else None)))
    if leaving.form == "geocentric":
        points["z"] = z
    each_vertex = np.repeat(rows, vertices.counts)
    result = transform(
        leaving.text, entering.text, points, output_form=entering.form,
        epoch=None if epoch is None else _spread(years(_aligned(epoch, frame)), "epoch", 0, frame, each_vertex),
        velocity=None if velocity is None
        else _spread(floats(_aligned(velocity, frame), "velocity"), "velocity", 1, frame, each_vertex))

    new_x, new_y = (getattr(result, keyword) for keyword in entering.keywords[:2])
    if leaving.form == entering.form == "geodetic":
        has_neighbours = np.repeat(vertices.counts > 1, vertices.counts)
        new_x = np.where(has_neighbours, _unwrapped(new_x, x * leaving.scale), new_x)
    new_z = getattr(result, entering.keywords[2]) if moves_z else None
    vertices.write(new_x / entering.scale, new_y / entering.scale, new_z)

    outcomes = RowOutcomes(result, vertices, rows, is_absent)
    moved = _with_geometries(frame, vertices, rows, outcomes.status[rows] == "ok", _label(entering, moves_z))
    for name, column in outcomes.columns().items():
        _make_room(moved, name)
        moved[name] = column

    # Geometries in grads were converted on the way in and out.
    caveats = caveats_in(note for note in result.notes if note.code != "ANGLES_IN_DEGREES")
    if vertices.has_z.any() and not moves_z:
        caveats.append(_Z_KEPT)
    if outcomes.torn:
        caveats.append(_ROUTE_JUMP.format(count=len(outcomes.torn), label=frame.index[outcomes.torn[0]]))
    if outcomes.failed:
        first = outcomes.failed[0]
        report_failure(
            on_failure,
            f"{len(outcomes.failed)} of {len(frame)} geometries have a vertex that failed, and are None. The first, "
            f"at index {frame.index[first]!r}, is {outcomes.status[first]}: {outcomes.notes[first]}", moved)
    warn_of_caveats(caveats)
    return moved


def _source_axes(frame: Any, source: Crs | None, describe: Describe) -> Axes:
    if frame.crs is None:
        if source is None:
            raise ValueError("The geometries have no CRS. Give source.")
        return Axes.of(source, describe)
    own = Axes.of(frame.crs, describe)
    return own if source is None else own.refined_by(Axes.of(source, describe))


def _moves_z(vertices: Vertices, leaving: Axes, entering: Axes) -> bool:
    """Z beside a CRS of two axes is as often a levelled height, or in feet, as it is an ellipsoidal height."""
    has_z = bool(vertices.has_z.any())
    if entering.form == "geocentric" and not vertices.has_z.all():
        raise ValueError(f"{entering.system.name} is geocentric, so every geometry needs Z values.")
    if has_z and entering.states_z and not leaving.knows_z:
        raise ValueError(
            f"{entering.system.name} has heights, but {leaving.system.name} does not say what Z is. "
            'Give a source with heights, such as "EPSG:4979" or "EPSG:4326+5773".')
    return has_z and leaving.knows_z


def _aligned(values: Any, frame: Any) -> Any:
    if is_a(values, "pandas", "Series", "DataFrame") and not values.index.equals(frame.index):
        raise ValueError("A column of epochs or velocities must have the index of the geometries.")
    return values


def _spread(values: Floats, name: str, axes: int, frame: Any, each_vertex: Any) -> Floats:
    """From one for each geometry to one for each vertex. One value has this many axes of its own."""
    if values.ndim <= axes:
        return values
    if values.ndim > axes + 1 or len(values) != len(frame):
        raise ValueError(f"Give one {name}, or one for each of the {len(frame)} geometries.")
    spread: Floats = values[each_vertex]
    return spread


def _unwrapped(longitudes: Floats, before: Floats) -> Floats:
    """A vertex that is nudged over the antimeridian would otherwise draw its edges round the world."""
    turns: Floats = np.round((before - longitudes) / 360)
    return longitudes + 360 * turns


def _label(entering: Axes, moves_z: bool) -> Any:
    """Heights that were transformed are ellipsoidal, if the target names none, and the label says so."""
    if entering.crs is not None and moves_z and len(entering.crs.axis_info) == 2:
        return entering.crs.to_3d()
    return entering.crs


def _with_geometries(frame: Any, vertices: Vertices, rows: Any, is_ok: Any, crs: Any) -> Any:
    import geopandas
    import shapely.geometry

    shapes = np.array(frame.geometry.values, object)
    shapes[rows] = None
    served = rows[is_ok]
    if len(served):
        shapes[served] = np.asarray(geopandas.array.from_wkb(vertices.geometries(np.flatnonzero(is_ok))), object)
    for row in served[frame.geometry.values.geom_type[served] == "LinearRing"]:
        shapes[row] = shapely.geometry.LinearRing(shapes[row].coords)  # WKB knows it only as a line.
    moved = frame.copy()
    moved[frame.geometry.name] = geopandas.array.from_shapely(shapes)
    moved = moved.set_geometry(frame.geometry.name)
    moved.geometry.values.crs = crs
    if crs is not None:
        return moved.set_crs(crs, allow_override=True)
    moved.crs = None
    return moved


def _make_room(frame: Any, name: str) -> None:
    """As on the command line, an input column with one of our names is renamed."""
    if name in frame.columns:
        _make_room(frame, f"source_{name}")
        frame.rename(columns={name: f"source_{name}"}, inplace=True)
