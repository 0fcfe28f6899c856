"""Moves coordinates between reference frames. Begin with `transform`, `local` or `Client`; the contract is in `v1`."""

import warnings as _warnings

from . import v1
from ._client import Client
from ._errors import CaveatWarning, Error, FailedPointsError, FailedPointsWarning
from ._feeds.fixes import FixAnswer, fix
from ._feeds.stream import FixStream, FixStreamOptions
from ._local import local, transform
from ._points.result import TransformResult
from ._stations import station_source

__all__ = [
    "CaveatWarning",
    "Client",
    "Error",
    "FailedPointsError",
    "FailedPointsWarning",
    "FixAnswer",
    "FixStream",
    "FixStreamOptions",
    "TransformResult",
    "fix",
    "local",
    "station_source",
    "transform",
    "v1",
]

# Python shows a warning only once for each line of code, which would hide failures in a loop.
_warnings.filterwarnings("always", category=FailedPointsWarning, append=True)
_warnings.filterwarnings("always", category=CaveatWarning, append=True)
