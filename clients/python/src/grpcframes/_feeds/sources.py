"""Reads files and asynchronous sources as plain iterators, on the stream's own thread."""

from __future__ import annotations

import asyncio
import contextlib
import functools
import io
import queue
import select
from collections.abc import AsyncIterable, AsyncIterator, Iterable, Iterator
from typing import Any, BinaryIO, TextIO

from .ledgers import PIECE_BYTES

NmeaSource = bytes | BinaryIO | TextIO | io.IOBase | Iterable[bytes] | asyncio.StreamReader | AsyncIterable[bytes]


def pieces_of(feed: NmeaSource) -> Iterable[bytes] | AsyncIterable[bytes]:
    """The feed's bytes, each as soon as it has arrived."""
    source: Any = getattr(feed, "buffer", feed)
    if isinstance(source, str):
        raise TypeError('NMEA must come as bytes. For a file, pass open(path, "rb").')
    if isinstance(source, (bytes, bytearray)):
        return _read_buffered(io.BytesIO(source))
    if isinstance(source, asyncio.StreamReader):
        return _read_async(source)
    if hasattr(source, "read1"):
        return _read_buffered(feed)
    if isinstance(source, io.RawIOBase):
        return iter(functools.partial(source.readline, PIECE_BYTES), b"")
    pieces: Iterable[bytes] | AsyncIterable[bytes] = source
    return pieces


def _read_buffered(feed: Any) -> Iterator[bytes]:
    file = getattr(feed, "buffer", feed)
    while True:
        # A thread that waits inside read1 holds the file's lock, which hangs close() and aborts Python as it exits.
        with contextlib.suppress(OSError, TypeError, ValueError):
            select.select([file], [], [])
        if not (piece := file.read1(16 * PIECE_BYTES)):
            return
        yield piece


async def _read_async(reader: asyncio.StreamReader) -> AsyncIterator[bytes]:
    while piece := await reader.read(PIECE_BYTES):
        yield piece


class AsyncSource:
    """Lets another thread iterate over an asynchronous source, which runs as one task on the caller's event loop."""

    _END = object()

    def __init__(self, items: AsyncIterable[Any]) -> None:
        self._loop = asyncio.get_running_loop()
        self._handed: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._taken = asyncio.Event()
        self._task = self._loop.create_task(self._pump(items))
        self._task.add_done_callback(lambda _: self._handed.put(self._END))

    def __iter__(self) -> Iterator[Any]:
        while (item := self._handed.get()) is not self._END:
            yield item
            self._loop.call_soon_threadsafe(self._taken.set)
        self._task.result()

    def cancel(self) -> None:
        self._task.cancel()

    async def _pump(self, items: AsyncIterable[Any]) -> None:
        async for item in items:
            self._taken.clear()
            self._handed.put(item)
            await self._taken.wait()
