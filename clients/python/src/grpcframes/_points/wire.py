"""Writes and reads columns as raw bytes.

A packed `repeated double` is a length and then little-endian doubles, just as an array lies in memory. The generated
classes would make a Python float of each.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator
from typing import Any

import numpy as np
from google.protobuf.descriptor import Descriptor, FieldDescriptor

from .. import v1
from .._columns import Floats

# Arrays by the name of their field, nested as the messages are.
Columns = dict[str, Any]
Path = tuple[str, ...]

_VARINT, _FIXED64, _LENGTH_DELIMITED, _FIXED32 = 0, 1, 2, 5


class Encoder:
    """Writes batches of the same columns. Those of one length differ only in their values, so the rest is made once."""

    def __init__(self, descriptor: Descriptor, columns: Columns) -> None:
        self._descriptor, self._columns = descriptor, columns
        self._layouts: dict[int, list[Any]] = {}

    def pieces(self, start: int, stop: int) -> list[bytes | memoryview]:
        """The pieces of a message that holds these rows. A column is not copied if it lies in order."""
        count = stop - start
        if count not in self._layouts:
            self._layouts[count], _ = _layout(self._descriptor, self._columns, count)
        return [
            piece if isinstance(piece, bytes) else np.ascontiguousarray(piece[start:stop], "<f8").data.cast("B")
            for piece in self._layouts[count]]


def _layout(descriptor: Descriptor, columns: Columns, count: int) -> tuple[list[Any], int]:
    """The tags and lengths with the whole columns between them, and the size in bytes with `count` rows of each."""
    pieces, size = [], 0
    for name, column in columns.items():
        field = descriptor.fields_by_name[name]
        if isinstance(column, dict):
            body, body_size = _layout(field.message_type, column, count)
        else:
            body, body_size = [column] if count else [], 8 * count
        head = _varint(field.number << 3 | _LENGTH_DELIMITED) + _varint(body_size)
        pieces += [head, *body]
        size += len(head) + body_size
    return pieces, size


class Answer:
    """A response's TransformedPoints: its columns as views of the bytes received, and its other fields as bytes."""

    def __init__(self, descriptor: Descriptor, response: bytes | memoryview) -> None:
        self.columns: dict[Path, Floats] = {}
        self.outcomes: list[bytes] = []
        self.routes: list[bytes] = []
        self.outcome_indexes: Any = None
        result = descriptor.fields_by_name["result"].number
        for number, body, _ in _fields(memoryview(response)):
            if number == result:
                self._read(v1.TransformedPoints.DESCRIPTOR, body, ())

    def _read(self, descriptor: Descriptor, message: memoryview, path: Path) -> None:
        known = _fields_of(descriptor)
        for number, body, whole in _fields(message):
            if number not in known:
                continue
            name, is_column, message_type = known[number]
            if is_column:
                self._add_column((*path, name), np.frombuffer(body, "<f8"))
            elif name == "outcome_indexes":
                indexes = _indexes(body, whole)
                self.outcome_indexes = indexes if self.outcome_indexes is None else np.r_[self.outcome_indexes, indexes]
            elif name == "outcomes":
                self.outcomes.append(bytes(body))
            elif name == "routes":
                self.routes.append(bytes(body))
            elif message_type is not None:
                self._read(message_type, body, (*path, name))

    def _add_column(self, path: Path, part: Floats) -> None:
        self.columns[path] = np.concatenate([self.columns[path], part]) if path in self.columns else part


@functools.cache
def _fields_of(descriptor: Descriptor) -> dict[int, tuple[str, bool, Descriptor | None]]:
    """By number: the name, whether it is a column, and its message. A descriptor is slow to ask."""
    return {
        field.number: (field.name, field.type == FieldDescriptor.TYPE_DOUBLE, field.message_type)
        for field in descriptor.fields}


def _indexes(body: memoryview, whole: memoryview) -> Any:
    """A varint below 128 is one byte, and few batches have more outcomes than that."""
    indexes = np.frombuffer(body, np.uint8)
    if indexes.max(initial=0) < 0x80:
        return indexes
    return np.array(v1.TransformedPoints.FromString(bytes(whole)).outcome_indexes, np.uint32)


def _fields(message: memoryview) -> Iterator[tuple[int, memoryview, memoryview]]:
    """Each field's number, its value's bytes, and its bytes with the tag."""
    end = 0
    while end < len(message):
        start = end
        tag, at = _read_varint(message, start)
        if tag & 7 == _LENGTH_DELIMITED:
            length, at = _read_varint(message, at)
            end = at + length
        elif tag & 7 == _VARINT:
            _, end = _read_varint(message, at)
        elif tag & 7 in (_FIXED64, _FIXED32):
            end = at + (8 if tag & 7 == _FIXED64 else 4)
        else:
            raise ValueError("A field is of no known type.")
        if end > len(message):
            raise ValueError("A field is cut short.")
        yield tag >> 3, message[at:end], message[start:end]


def _read_varint(data: memoryview, at: int) -> tuple[int, int]:
    if at < len(data) and data[at] < 0x80:
        return data[at], at + 1
    value = 0
    for index, byte in enumerate(data[at:at + 10]):
        value |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            return value, at + index + 1
    raise ValueError("A number is cut short.")


def _varint(value: int) -> bytes:
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + _varint(value >> 7)
