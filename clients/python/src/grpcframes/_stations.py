"""Puts station sets in requests."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, BinaryIO

from . import v1
from ._arguments import Epoch, year
from ._connection import File

Stations = str | os.PathLike[str] | v1.StationSet | v1.StationSource

_UPLOAD_BYTES = 1 << 20


def station_source(
    stations: Stations, *, supplements: Iterable[File] = (), epoch: Epoch | None = None, **defaults: Any
) -> v1.StationSource:
    """A stored set if given its id, a file if given a Path, or a v1.StationSet itself.

    `epoch` and the other fields of v1.StationSetDefaults, such as frame, supply what the set does not say.
    """
    source = v1.StationSource()
    if isinstance(stations, str):
        source.id = stations
    elif isinstance(stations, v1.StationSet):
        source.set.CopyFrom(stations)
    elif isinstance(stations, v1.StationSource):
        source.CopyFrom(stations)
    else:
        source.file.CopyFrom(_station_file(stations))
    source.supplements.extend(map(_station_file, supplements))
    if epoch is not None or defaults:
        source.defaults.MergeFrom(v1.StationSetDefaults(epoch_year=year(epoch), **defaults))
    return source


def _station_file(path: File) -> v1.StationFile:
    return v1.StationFile(name=Path(path).name, content=Path(path).read_bytes())


def upload(settings: v1.ImportSettings, files: Iterable[BinaryIO]) -> Iterator[v1.ImportStationSetRequest]:
    yield v1.ImportStationSetRequest(settings=settings)
    for file in files:
        yield v1.ImportStationSetRequest(file=v1.StationFile(name=Path(file.name).name))
        while content := file.read(_UPLOAD_BYTES):
            yield v1.ImportStationSetRequest(more_content=content)
