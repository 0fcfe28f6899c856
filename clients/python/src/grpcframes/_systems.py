"""Names coordinate systems in the contract's terms."""

from __future__ import annotations

import numbers
import os
import re
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

import numpy as np


@runtime_checkable
class HasWkt(Protocol):
    """Such as a pyproj.CRS."""

    def to_wkt(self) -> str:
        ...


Crs = str | int | np.integer[Any] | os.PathLike[str] | HasWkt

_EPSG_CODE = re.compile(r"EPSG:\d+(\+\d+)?", re.IGNORECASE)


def crs_text(crs: Crs) -> str:
    """An integer is an EPSG code, and a Path is a file that holds a definition."""
    if isinstance(crs, str):
        return crs
    if isinstance(crs, numbers.Integral) and not isinstance(crs, bool):
        return f"EPSG:{int(crs)}"
    if isinstance(crs, os.PathLike):
        content = Path(crs).read_bytes()
        return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    if not isinstance(crs, HasWkt):
        raise TypeError(f"A coordinate system is a name, an EPSG code, a pyproj.CRS or a Path, not {crs!r}.")
    # Only the code that it was made from will do: to_epsg() also answers with a system that is merely alike.
    made_from = getattr(crs, "srs", "")
    return made_from.upper() if _EPSG_CODE.fullmatch(made_from) else str(crs.to_wkt())


def is_definition(text: str) -> bool:
    """Whether other programs read it as we do. They take a name such as "Tokyo" for whatever it resembles."""
    return bool(_EPSG_CODE.fullmatch(text.strip()) or re.search(r"[\[{]|\+(proj|init)=|^(urn|ogc|https?):", text, re.I))
