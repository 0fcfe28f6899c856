"""A message as the buffers that it is made of."""

from __future__ import annotations

Pieces = list[bytes | memoryview]


def joined(pieces: Pieces) -> bytes:
    """The serializer of such a message. The private channel knows it, and sends the pieces from where they lie."""
    return b"".join(pieces)


def split(pieces: Pieces, size: int) -> tuple[Pieces, Pieces]:
    """The first so many bytes, and the rest. Nothing is copied."""
    for index, piece in enumerate(pieces):
        if len(piece) > size:
            view = memoryview(piece)
            return [*pieces[:index], view[:size]], [view[size:], *pieces[index + 1:]]
        size -= len(piece)
    return pieces, []
