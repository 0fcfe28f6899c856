"""Puts station sets in requests."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, BinaryIO

from numpy.typing import ArrayLike

from . import v1
from ._connection import File
from ._epochs import Epoch, year
from ._systems import crs_text
from ._tables import table_of

Stations = str | os.PathLike[str] | v1.StationSet | v1.StationSource | Mapping[str, Any] | ArrayLike

_UPLOAD_BYTES = 1 << 20


def station_source(
    stations: Stations, *, supplements: Iterable[File] = (), epoch: Epoch | None = None, **defaults: Any
) -> v1.StationSource:
    """A stored set's id, a file's path, a DataFrame or dict of columns, an array of x, y, z, or a v1.StationSet.

    Text is a path only if it has a folder, as in "./survey.csv": "survey.csv" may be an id. `epoch` and the other
    fields of v1.StationSetDefaults, such as frame, supply what the set does not say.
    """
    source = v1.StationSource()
    if isinstance(stations, str) and not (os.sep in stations and os.path.isfile(stations)):
        source.id = stations
    elif isinstance(stations, v1.StationSet):
        source.set.CopyFrom(stations)
    elif isinstance(stations, v1.StationSource):
        source.CopyFrom(stations)
    elif isinstance(stations, (str, os.PathLike)):
        source.file.CopyFrom(_station_file(stations))
    else:
        source.file.name = "table"
        source.file.content, own_frame = table_of(stations)
        if own_frame:
            source.defaults.frame = own_frame
            if defaults.get("frame") and crs_text(defaults["frame"]) != own_frame:
                raise ValueError("A GeoDataFrame of stations is in its own CRS. To name another, use set_crs.")
    source.supplements.extend(map(_station_file, supplements))
    if epoch is not None or defaults:
        source.defaults.MergeFrom(set_defaults(epoch, defaults))
    return source


def set_defaults(epoch: Epoch | None, defaults: dict[str, Any]) -> v1.StationSetDefaults:
    fields: dict[str, Any] = {"epoch_year": year(epoch), **defaults}
    if fields.get("frame") is not None:
        fields["frame"] = crs_text(fields["frame"])
    return v1.StationSetDefaults(**fields)


def stored_or_file(stations: Stations, service: v1.StationServiceStub) -> Stations:
    """Text such as "survey.csv" names a file in the working folder, unless the server has a set of that id."""
    if not isinstance(stations, str) or os.sep in stations or "." not in stations or not os.path.isfile(stations):
        return stations
    request = v1.ListStationSetsRequest(query=stations)
    while True:
        page = service.ListStationSets(request)
        if _id_key(stations) in {_id_key(each.id) for each in (*page.sets, *page.damaged)}:
            return stations
        if not page.next_page_token:
            return Path(stations)
        request.page_token = page.next_page_token


def _id_key(id: str) -> str:
    """Case and spaces do not matter in an id."""
    return id.replace(" ", "").upper()


def _station_file(path: File) -> v1.StationFile:
    return v1.StationFile(name=Path(path).name, content=Path(path).read_bytes())


def upload(settings: v1.ImportSettings, files: Iterable[tuple[str, BinaryIO]]) -> Iterator[v1.ImportStationSetRequest]:
    yield v1.ImportStationSetRequest(settings=settings)
    for name, file in files:
        yield v1.ImportStationSetRequest(file=v1.StationFile(name=name))
        while content := file.read(_UPLOAD_BYTES):
            yield v1.ImportStationSetRequest(more_content=content)
