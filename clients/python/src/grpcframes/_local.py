"""Calls that need no running server."""

from __future__ import annotations

import inspect
from typing import TYPE_CHECKING

from ._client import Client
from ._private import server
from ._private.channel import RETRIES, PrivateChannel


class _LocalClient(Client):
    def __init__(self) -> None:
        self._attach(PrivateChannel(server.current()), timeout=None, retries=RETRIES)

    def __reduce__(self) -> tuple[object, ...]:
        """Another process gets a client of its own."""
        return local, ()


def local() -> Client:
    """A client of this process's private server, which starts on first use and ends with the process.

    The server has the command line's data folder, and so its grids and whatever was saved. Only this user can reach it.
    """
    return _LocalClient()


if TYPE_CHECKING:
    transform = local().transform
else:
    def transform(*arguments, **keywords):
        return local().transform(*arguments, **keywords)

    transform.__doc__ = Client.transform.__doc__
    transform.__signature__ = inspect.signature(local().transform)
