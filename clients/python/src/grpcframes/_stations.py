"""Names a station set in a request."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from . import v1
from ._arguments import Epoch, year
from ._connection import File

Stations = str | os.PathLike[str] | v1.StationSet | v1.StationSource


def station_source(
    stations: Stations, *, supplements: Iterable[File] = (), epoch: Epoch | None = None, **defaults: Any
) -> v1.StationSource:
    """A stored set if given its id, a file if given a Path, or a v1.StationSet itself.

    `epoch` and the other fields of v1.StationSetDefaults, such as frame, supply what the set does not say.
    """
    source = v1.StationSource(supplements=map(_station_file, supplements))
    if epoch is not None or defaults:
        source.defaults.CopyFrom(v1.StationSetDefaults(epoch_year=year(epoch), **defaults))
    if isinstance(stations, str):
        source.id = stations
    elif isinstance(stations, v1.StationSet):
        source.set.CopyFrom(stations)
    elif isinstance(stations, v1.StationSource):
        source.MergeFrom(stations)
    else:
        source.file.CopyFrom(_station_file(stations))
    return source


def _station_file(path: File) -> v1.StationFile:
    return v1.StationFile(name=Path(path).name, content=Path(path).read_bytes())
