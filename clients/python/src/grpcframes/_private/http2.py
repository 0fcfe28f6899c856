"""One HTTP/2 request (RFC 9113) on a connection of its own, with as much of the protocol as the private server uses."""

from __future__ import annotations

import contextlib
import os
import socket
import struct
import threading
import weakref
from collections.abc import Iterable

from .._pieces import Pieces, split

Headers = list[tuple[str, str]]

_PREFACE = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"
_DATA, _HEADERS, _RST_STREAM, _SETTINGS, _PING, _WINDOW_UPDATE, _CONTINUATION = 0, 1, 3, 4, 6, 8, 9
_END_STREAM, _ACK, _END_HEADERS, _PADDED, _PRIORITY = 0x1, 0x1, 0x4, 0x8, 0x20
_INITIAL_WINDOW_SIZE, _MAX_FRAME_SIZE = 4, 5
_CONNECTION, _STREAM = 0, 1
_FIRST_WINDOW_BYTES, _FIRST_FRAME_BYTES = 65_535, 16_384

# So wide that only the socket's own buffer holds the server back.
_RECEIVE_WINDOW_BYTES, _RECEIVE_FRAME_BYTES = 1 << 30, 1 << 20
# Room for a few batches, so that the sender seldom waits. The kernel may allow less.
_SOCKET_BUFFER_BYTES = 1 << 20
# A script may have restored the default handling of SIGPIPE, which would end it when a call is cut off.
_NO_SIGPIPE = getattr(socket, "MSG_NOSIGNAL", 0)


class Exchange:
    """One thread may send while another receives. Every failure is an OSError."""

    def __init__(self, connection: socket.socket, headers: Headers) -> None:
        self._socket, self._owner = connection, os.getpid()
        # Not before, as the number of a descriptor that is closed under a reader may be given to another file.
        weakref.finalize(self, connection.close).atexit = False
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SOCKET_BUFFER_BYTES)
        self._writing = threading.Lock()
        self._window_changed = threading.Condition()
        self._windows = {_CONNECTION: _FIRST_WINDOW_BYTES, _STREAM: _FIRST_WINDOW_BYTES}
        self._initial_window, self._frame_bytes = _FIRST_WINDOW_BYTES, _FIRST_FRAME_BYTES
        self._unread_in_frame = self._uncredited = 0
        self._header_block = b""
        self._has_ended = False
        self._opening = _opening(headers)
        self.header_blocks: list[Headers] = []
        """The response's headers, and then its trailers."""

    def send(self, body: Pieces, *, is_last: bool, is_alone: bool) -> None:
        """Stops early if the response has ended. `is_alone` says that no other thread is receiving."""
        while (size := self._take_window(sum(map(len, body)), is_alone)) is not None:
            payload, body = split(body, size)
            flags = _END_STREAM if is_last and not body else 0
            self._write(_frame_header(size, _DATA, flags, _STREAM), *payload)
            if not body:
                return

    def open(self) -> None:
        self._write(self._opening)

    def await_headers(self) -> None:
        while not (self.header_blocks or self._has_ended):
            self._receive_frame()

    def receive_into(self, buffer: memoryview) -> bool:
        """Fills the buffer from the response's body. False if that ends first."""
        while buffer:
            while not self._unread_in_frame:
                if self._has_ended:
                    return False
                self._receive_frame()
            size = min(len(buffer), self._unread_in_frame)
            self._read_into(buffer[:size])
            self._unread_in_frame -= size
            buffer = buffer[size:]
        return True

    def abort(self) -> None:
        """Wakes both threads. A forked child leaves its parent's connection alone."""
        if os.getpid() == self._owner:
            with contextlib.suppress(OSError):
                self._socket.shutdown(socket.SHUT_RDWR)
            self._end()

    def _take_window(self, wanted: int, is_alone: bool) -> int | None:
        """How many bytes the next frame may hold, once the server has room. None if it wants no more."""
        with self._window_changed:
            while wanted and min(self._windows.values()) <= 0 and not self._has_ended:
                if not is_alone:
                    self._window_changed.wait()
                elif self._unread_in_frame:
                    return None
                else:
                    self._receive_frame()
            if self._has_ended:
                return None
            size = max(0, min(wanted, self._frame_bytes, *self._windows.values()))
            for stream in self._windows:
                self._windows[stream] -= size
            return size

    def _receive_frame(self) -> None:
        """Deals with the next frame, but leaves the bytes of a body in the socket."""
        size_and_kind, flags, stream = struct.unpack(">IBI", self._read(9))
        size, kind = divmod(size_and_kind, 256)
        if kind in (_DATA, _HEADERS) and flags & (_PADDED | _PRIORITY):
            raise ConnectionError("The server sent a padded or prioritised frame.")
        if kind == _DATA:
            self._unread_in_frame = size
            self._credit(size)
        else:
            self._control(kind, flags, stream, self._read(size))
        if kind in (_DATA, _HEADERS) and flags & _END_STREAM:
            while self._header_block:
                self._receive_frame()
            self._end()

    def _control(self, kind: int, flags: int, stream: int, payload: bytes) -> None:
        if kind in (_HEADERS, _CONTINUATION):
            self._header_block += payload
            if flags & _END_HEADERS:
                self.header_blocks.append(_decode_headers(self._header_block))
                self._header_block = b""
        elif kind == _WINDOW_UPDATE:
            self._widen(stream, int.from_bytes(payload, "big"))
        elif kind == _SETTINGS and not flags & _ACK:
            settings = {name: value for name, value in struct.iter_unpack(">HI", payload)}
            self._frame_bytes = settings.get(_MAX_FRAME_SIZE, self._frame_bytes)
            window = settings.get(_INITIAL_WINDOW_SIZE, self._initial_window)
            self._widen(_STREAM, window - self._initial_window)
            self._initial_window = window
            self._write(_frame(_SETTINGS, _ACK, _CONNECTION, b""))
        elif kind == _PING and not flags & _ACK:
            self._write(_frame(_PING, _ACK, _CONNECTION, payload))
        elif kind == _RST_STREAM:
            raise ConnectionResetError("The server reset the stream.")

    def _widen(self, stream: int, size: int) -> None:
        with self._window_changed:
            self._windows[stream] += size
            self._window_changed.notify_all()

    def _credit(self, size: int) -> None:
        self._uncredited += size
        if self._uncredited >= _RECEIVE_WINDOW_BYTES // 2:
            self._write(_window_update(_CONNECTION, self._uncredited), _window_update(_STREAM, self._uncredited))
            self._uncredited = 0

    def _end(self) -> None:
        with self._window_changed:
            self._has_ended = True
            self._window_changed.notify_all()

    def _write(self, *pieces: bytes | memoryview) -> None:
        rest = list(pieces)
        with self._writing:
            while rest:
                _, rest = split(rest, self._socket.sendmsg(rest, (), _NO_SIGPIPE))

    def _read(self, size: int) -> bytes:
        buffer = bytearray(size)
        self._read_into(memoryview(buffer))
        return bytes(buffer)

    def _read_into(self, buffer: memoryview) -> None:
        while buffer:
            size = self._socket.recv_into(buffer, 0, socket.MSG_WAITALL)
            if not size:
                raise ConnectionResetError("The server closed the connection.")
            buffer = buffer[size:]


def _opening(headers: Headers) -> bytes:
    settings = struct.pack(">HIHI", _INITIAL_WINDOW_SIZE, _RECEIVE_WINDOW_BYTES, _MAX_FRAME_SIZE, _RECEIVE_FRAME_BYTES)
    return b"".join([
        _PREFACE,
        _frame(_SETTINGS, 0, _CONNECTION, settings),
        _window_update(_CONNECTION, _RECEIVE_WINDOW_BYTES - _FIRST_WINDOW_BYTES),
        _frame(_HEADERS, _END_HEADERS, _STREAM, _encode_headers(headers))])


def _frame_header(size: int, kind: int, flags: int, stream: int) -> bytes:
    return struct.pack(">IBI", size << 8 | kind, flags, stream)


def _frame(kind: int, flags: int, stream: int, payload: bytes) -> bytes:
    return _frame_header(len(payload), kind, flags, stream) + payload


def _window_update(stream: int, size: int) -> bytes:
    return _frame(_WINDOW_UPDATE, 0, stream, size.to_bytes(4, "big"))


def _encode_headers(headers: Iterable[tuple[str, str]]) -> bytes:
    """Each as a literal with a new name (RFC 7541, 6.2.2)."""
    return b"".join(b"\0" + _encode_text(name) + _encode_text(value) for name, value in headers)


def _encode_text(text: str) -> bytes:
    """The length is an integer with a prefix of 7 bits (RFC 7541, 5.1)."""
    content = text.encode()
    if len(content) < 0x7F:
        return bytes([len(content)]) + content
    length, rest = [0x7F], len(content) - 0x7F
    while rest >= 0x80:
        length.append(rest & 0x7F | 0x80)
        rest >>= 7
    return bytes([*length, rest]) + content


def _decode_headers(block: bytes) -> Headers:
    """Those whose names are spelt out. The server compresses none, so the rest are HTTP's own, such as the date."""
    headers, at = [], 0
    while at < len(block):
        first = block[at]
        if first & 0x80:  # A whole field, by its index.
            _, at = _decode_integer(block, at, bits=7)
        elif first & 0xE0 == 0x20:  # The size of the table.
            _, at = _decode_integer(block, at, bits=5)
        else:
            name_index, at = _decode_integer(block, at, bits=6 if first & 0x40 else 4)
            name, at = ("", at) if name_index else _decode_text(block, at)
            value, at = _decode_text(block, at)
            if name:
                headers.append((name, value))
    return headers


def _decode_text(block: bytes, at: int) -> tuple[str, int]:
    if block[at] & 0x80:
        raise ConnectionError("The server sent a header in Huffman code.")
    length, at = _decode_integer(block, at, bits=7)
    return block[at:at + length].decode(errors="replace"), at + length


def _decode_integer(block: bytes, at: int, bits: int) -> tuple[int, int]:
    full = (1 << bits) - 1
    value, shift = block[at] & full, 0
    has_more = value == full
    while has_more:
        at += 1
        value += (block[at] & 0x7F) << shift
        shift += 7
        has_more = block[at] >= 0x80
    return value, at + 1
