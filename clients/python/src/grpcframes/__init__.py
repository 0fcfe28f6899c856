"""A client for the GrpcFrames reference-frame service. Begin with `Client`; the generated contract is in `v1`."""

import warnings as _warnings

from . import v1
from ._client import Client
from ._errors import Error, FailedPointsError, FailedPointsWarning
from ._feeds.fixes import FixAnswer, fix
from ._feeds.stream import FixStream, FixStreamOptions
from ._points.result import TransformResult
from ._stations import station_source

__all__ = [
    "Client",
    "Error",
    "FailedPointsError",
    "FailedPointsWarning",
    "FixAnswer",
    "FixStream",
    "FixStreamOptions",
    "TransformResult",
    "fix",
    "station_source",
    "v1",
]

# Python shows a warning only once for each line of code, which would hide failures in a loop.
_warnings.filterwarnings("always", category=FailedPointsWarning, append=True)
