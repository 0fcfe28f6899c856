"""What a stream keeps so that a new call can carry on where a lost one stopped. The stream's lock guards all of it."""

from __future__ import annotations

from typing import Any, Protocol

import grpc

from .. import v1
from .._errors import Error
from .fixes import FixAnswer

PIECE_BYTES = 4096


class Ledger(Protocol):
    """Input is added at the end, sent from a cursor that each call moves back, and forgotten once it is answered."""

    rpc: str

    @property
    def held(self) -> int:
        """How much counts against the buffer's size."""

    @property
    def is_all_sent(self) -> bool: ...

    @property
    def is_all_answered(self) -> bool:
        """Whether a call that ends well now has left nothing undone."""

    def add(self, item: Any) -> None: ...

    def rewind(self) -> Any:
        """The first request of a new call."""

    def next_request(self, is_starved: bool) -> Any | None:
        """None if nothing may be sent yet. The reader is starved if it has long been waiting for an answer."""

    def take(self, response: Any) -> FixAnswer: ...


class FixLedger:
    """Keeps each fix until it is answered."""

    rpc = "StreamFixes"

    def __init__(self, opening: v1.StreamFixesRequest) -> None:
        self._opening = opening
        self._unanswered: dict[int, v1.StreamFixesRequest] = {}
        self._added = self._sent = self._answered = 0

    @property
    def held(self) -> int:
        return len(self._unanswered)

    @property
    def is_all_sent(self) -> bool:
        return self._sent == self._added

    @property
    def is_all_answered(self) -> bool:
        return not self._unanswered

    def add(self, item: v1.Fix) -> None:
        if not isinstance(item, v1.Fix):
            raise TypeError(f"A fix must be a v1.Fix, as grpcframes.fix() makes, not {type(item).__name__}.")
        self._added += 1
        self._unanswered[self._added] = v1.StreamFixesRequest(sequence=self._added, fix=item)

    def rewind(self) -> v1.StreamFixesRequest:
        self._sent = self._answered
        return self._opening

    def next_request(self, is_starved: bool) -> v1.StreamFixesRequest | None:
        if self.is_all_sent:
            return None
        self._sent += 1
        return self._unanswered[self._sent]

    def take(self, response: v1.StreamFixesResponse) -> FixAnswer:
        self._answered += 1
        if response.sequence != self._answered or self._answered > self._sent:
            message = f"The server answered fix {response.sequence} when fix {self._answered} was due."
            raise Error(grpc.StatusCode.DATA_LOSS, message)
        return FixAnswer(self._unanswered.pop(self._answered).fix, response.result)


class NmeaLedger:
    """Keeps the bytes from well before the last answer, and each receiver's last answer: see v1.NmeaResumption."""

    rpc = "StreamNmea"

    _CONTEXT_BYTES = 256 << 10
    _MOST_RECEIVERS = 256
    # Twice this is kept of a feed that gives no fixes. It is far more than flow control lets a server leave unread.
    _SILENCE_BYTES = 16 << 20

    def __init__(self, opening: v1.StreamNmeaRequest) -> None:
        self._opening = opening
        self._kept = bytearray()
        self._last_answers: dict[str, v1.StreamNmeaResponse] = {}
        # Offsets in the feed: of the first byte kept, of this call's cursor, and of the furthest byte ever sent.
        self._start = self._sent = self._furthest = 0

    @property
    def held(self) -> int:
        return (self._start + len(self._kept) - self._furthest) // PIECE_BYTES

    @property
    def is_all_sent(self) -> bool:
        return self._sent == self._start + len(self._kept)

    @property
    def is_all_answered(self) -> bool:
        return self.is_all_sent

    def add(self, item: bytes) -> None:
        if isinstance(item, (str, int)):
            raise TypeError(f"NMEA must come as bytes, not {type(item).__name__}.")
        self._kept += item

    def rewind(self) -> v1.StreamNmeaRequest:
        self._sent = self._start
        opening = v1.StreamNmeaRequest()
        if self._furthest > 0:
            opening.resumption.offset_bytes = self._start
            opening.resumption.last_answers.extend(self._last_answers.values())
        opening.MergeFrom(self._opening)
        return opening

    def next_request(self, is_starved: bool) -> v1.StreamNmeaRequest | None:
        if self._sent - self._start >= 2 * self._SILENCE_BYTES:
            if not is_starved:
                return None
            self._forget_to(self._start + self._SILENCE_BYTES)
        at = self._sent - self._start
        piece = bytes(self._kept[at:at + PIECE_BYTES])
        self._sent += len(piece)
        self._furthest = max(self._furthest, self._sent)
        return v1.StreamNmeaRequest(data=piece) if piece else None

    def take(self, response: v1.StreamNmeaResponse) -> FixAnswer:
        receiver = response.details.receiver
        self._last_answers.pop(receiver, None)
        self._last_answers[receiver] = v1.StreamNmeaResponse(fix=response.fix, details=response.details)
        if len(self._last_answers) > self._MOST_RECEIVERS:
            del self._last_answers[next(iter(self._last_answers))]
        self._forget_to(response.details.offset_bytes - self._CONTEXT_BYTES)
        return FixAnswer(response.fix, response.result, response.details)

    def _forget_to(self, offset: int) -> None:
        if offset > self._start:
            del self._kept[:offset - self._start]
            self._start = offset
