"""Reads and replaces vertices where they lie in well-known binary (OGC 06-103r4, 8.2).

That serves every kind of geometry, in shapely 1 and 2 alike, and keeps its structure and any measures.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._columns import Floats

_POINT, _LINE, _POLYGON = 1, 2, 3
_COLLECTIONS = range(4, 8)
_HAS_Z, _HAS_M = 0x8000_0000, 0x4000_0000  # GEOS writes these flags, and this machine's byte order.
_UINT, _DOUBLE = struct.Struct("=I"), struct.Struct("=d")


class Vertices:
    """Those of some geometries, in order. Each geometry has at least one."""

    def __init__(self, geometries: Sequence[bytes]) -> None:
        self._bytes = bytearray().join(geometries)
        self._runs: list[tuple[int, int, int, bool]] = []  # The first byte, vertices, bytes a vertex, and any Z.
        self._bounds, runs_before = [0], []
        for _ in geometries:
            runs_before.append(len(self._runs))
            self._bounds.append(self._scan(self._bounds[-1]))
        starts, counts, strides, has_z = np.array(self._runs, np.intp).reshape(-1, 4).T
        firsts = np.cumsum(counts) - counts
        place_in_run = np.arange(counts.sum()) - np.repeat(firsts, counts)
        self._offsets = np.repeat(starts, counts) + place_in_run * np.repeat(strides, counts)
        # A double begins at every byte of this view.
        self._doubles: Floats = np.ndarray(max(0, len(self._bytes) - 7), np.float64, self._bytes, strides=(1,))
        self.has_z: NDArray[np.bool_] = np.repeat(has_z, counts).astype(np.bool_)
        self.firsts: NDArray[np.intp] = firsts[runs_before]
        """The index of each geometry's first vertex."""
        self.counts: NDArray[np.intp] = np.diff(self.firsts, append=len(self._offsets))

    def read(self) -> tuple[Floats, Floats, Floats]:
        """x, y and z, which is NaN where there is none."""
        z = np.full(len(self._offsets), np.nan)
        z[self.has_z] = self._doubles[self._offsets[self.has_z] + 16]
        return self._doubles[self._offsets], self._doubles[self._offsets + 8], z

    def write(self, x: Floats, y: Floats, z: Floats | None) -> None:
        self._doubles[self._offsets], self._doubles[self._offsets + 8] = x, y
        if z is not None:
            self._doubles[self._offsets[self.has_z] + 16] = z[self.has_z]

    def geometries(self, indexes: Iterable[Any]) -> list[bytes]:
        content = bytes(self._bytes)
        return [content[self._bounds[index]:self._bounds[index + 1]] for index in indexes]

    def _scan(self, at: int) -> int:
        """Notes the runs of vertices in the geometry that begins here, and returns its end."""
        [code] = _UINT.unpack_from(self._bytes, at + 1)
        kind, has_z = code & ~(_HAS_Z | _HAS_M), bool(code & _HAS_Z)
        stride = 8 * (2 + has_z + bool(code & _HAS_M))
        at += 5
        if kind == _POINT:
            is_empty = all(math.isnan(_DOUBLE.unpack_from(self._bytes, place)[0]) for place in (at, at + 8))
            self._runs.append((at, 0 if is_empty else 1, stride, has_z))
            return at + stride
        if kind == _LINE:
            return self._scan_line(at, stride, has_z)
        if kind != _POLYGON and kind not in _COLLECTIONS:
            raise ValueError(f"A geometry of WKB type {kind} cannot be transformed.")
        [parts] = _UINT.unpack_from(self._bytes, at)
        at += 4
        for _ in range(parts):
            at = self._scan_line(at, stride, has_z) if kind == _POLYGON else self._scan(at)
        return at

    def _scan_line(self, at: int, stride: int, has_z: bool) -> int:
        count: int = _UINT.unpack_from(self._bytes, at)[0]
        self._runs.append((at + 4, count, stride, has_z))
        return at + 4 + count * stride
