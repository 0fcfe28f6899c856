"""Writes and reads columns as raw bytes.

A packed `repeated double` is a length and then little-endian doubles, just as an array lies in memory. The generated
classes would make a Python float of each.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from google.protobuf.descriptor import Descriptor, FieldDescriptor

from .. import v1
from .._arguments import Floats

# Arrays by the name of their field, nested as the messages are.
Columns = dict[str, Any]
Path = tuple[str, ...]

_VARINT, _FIXED64, _LENGTH_DELIMITED, _FIXED32 = 0, 1, 2, 5


def encode(descriptor: Descriptor, columns: Columns, rows: slice) -> list[Any]:
    """The pieces of a message that holds these rows of each column."""
    pieces = []
    for name, column in columns.items():
        field = descriptor.fields_by_name[name]
        if isinstance(column, dict):
            body = encode(field.message_type, column, rows)
        else:
            body = [np.ascontiguousarray(column[rows], "<f8").view(np.uint8).data]
        pieces += [_varint(field.number << 3 | _LENGTH_DELIMITED), _varint(sum(map(len, body))), *body]
    return pieces


class Answer:
    """A response's TransformedPoints: its columns as views of the bytes received, and its other fields parsed."""

    def __init__(self, descriptor: Descriptor, response: bytes) -> None:
        self.columns: dict[Path, Floats] = {}
        self.rest = v1.TransformedPoints()
        self.outcome_indexes: Any = None
        for number, body, _ in _fields(memoryview(response)):
            if number == descriptor.fields_by_name["result"].number:
                self._read(v1.TransformedPoints.DESCRIPTOR, body, ())

    def _read(self, descriptor: Descriptor, message: memoryview, path: Path) -> None:
        for number, body, whole in _fields(message):
            field = descriptor.fields_by_number.get(number)
            if field is None:
                continue
            name = (*path, field.name)
            if field.type == FieldDescriptor.TYPE_DOUBLE:
                part = np.frombuffer(body, "<f8")
                self.columns[name] = np.concatenate([self.columns[name], part]) if name in self.columns else part
            elif field.name == "outcome_indexes":
                indexes = _indexes(body, whole)
                self.outcome_indexes = indexes if self.outcome_indexes is None else np.r_[self.outcome_indexes, indexes]
            elif field.name in ("outcomes", "routes"):
                self.rest.MergeFromString(bytes(whole))
            elif field.message_type is not None:
                self._read(field.message_type, body, name)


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
    value = 0
    for index, byte in enumerate(data[at:at + 10]):
        value |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            return value, at + index + 1
    raise ValueError("A number is cut short.")


def _varint(value: int) -> bytes:
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + _varint(value >> 7)
