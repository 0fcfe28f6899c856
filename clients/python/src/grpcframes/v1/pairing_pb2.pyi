from grpcframes.v1 import route_pb2 as _route_pb2
from grpcframes.v1 import station_pb2 as _station_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

CORRECTION_ECCENTRICITY: Correction
CORRECTION_EPOCH: Correction
CORRECTION_POST_SEISMIC: Correction
CORRECTION_TIDE: Correction
CORRECTION_UNSPECIFIED: Correction
DESCRIPTOR: _descriptor.FileDescriptor
LEFT_OUT_REASON_AMBIGUOUS: LeftOutReason
LEFT_OUT_REASON_DIFFERENT_POINT: LeftOutReason
LEFT_OUT_REASON_NO_ECCENTRICITY: LeftOutReason
LEFT_OUT_REASON_NO_MOTION: LeftOutReason
LEFT_OUT_REASON_NO_PARTNER: LeftOutReason
LEFT_OUT_REASON_NO_ROUTE: LeftOutReason
LEFT_OUT_REASON_NO_VELOCITY: LeftOutReason
LEFT_OUT_REASON_OUTSIDE_PERIOD: LeftOutReason
LEFT_OUT_REASON_PARTNER_LEFT_OUT: LeftOutReason
LEFT_OUT_REASON_UNSPECIFIED: LeftOutReason

class AppliedCorrection(_message.Message):
    __slots__ = ["basis", "correction", "offset"]
    BASIS_FIELD_NUMBER: _ClassVar[int]
    CORRECTION_FIELD_NUMBER: _ClassVar[int]
    OFFSET_FIELD_NUMBER: _ClassVar[int]
    basis: str
    correction: Correction
    offset: _station_pb2.LocalOffset
    def __init__(self, correction: _Optional[_Union[Correction, str]] = ..., offset: _Optional[_Union[_station_pb2.LocalOffset, _Mapping]] = ..., basis: _Optional[str] = ...) -> None: ...

class LeftOutStation(_message.Message):
    __slots__ = ["message", "reason", "station"]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    message: str
    reason: LeftOutReason
    station: StationKey
    def __init__(self, station: _Optional[_Union[StationKey, _Mapping]] = ..., reason: _Optional[_Union[LeftOutReason, str]] = ..., message: _Optional[str] = ...) -> None: ...

class PairingOptions(_message.Message):
    __slots__ = ["epoch_year", "pairs", "skipped_corrections"]
    EPOCH_YEAR_FIELD_NUMBER: _ClassVar[int]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    SKIPPED_CORRECTIONS_FIELD_NUMBER: _ClassVar[int]
    epoch_year: float
    pairs: _containers.RepeatedCompositeFieldContainer[StationPair]
    skipped_corrections: _containers.RepeatedScalarFieldContainer[Correction]
    def __init__(self, pairs: _Optional[_Iterable[_Union[StationPair, _Mapping]]] = ..., skipped_corrections: _Optional[_Iterable[_Union[Correction, str]]] = ..., epoch_year: _Optional[float] = ...) -> None: ...

class Reduction(_message.Message):
    __slots__ = ["corrections", "notes", "station"]
    CORRECTIONS_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    corrections: _containers.RepeatedCompositeFieldContainer[AppliedCorrection]
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    station: StationKey
    def __init__(self, station: _Optional[_Union[StationKey, _Mapping]] = ..., corrections: _Optional[_Iterable[_Union[AppliedCorrection, _Mapping]]] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ...) -> None: ...

class StationKey(_message.Message):
    __slots__ = ["label", "solution"]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    SOLUTION_FIELD_NUMBER: _ClassVar[int]
    label: str
    solution: int
    def __init__(self, label: _Optional[str] = ..., solution: _Optional[int] = ...) -> None: ...

class StationPair(_message.Message):
    __slots__ = ["source", "target"]
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    source: StationKey
    target: StationKey
    def __init__(self, source: _Optional[_Union[StationKey, _Mapping]] = ..., target: _Optional[_Union[StationKey, _Mapping]] = ...) -> None: ...

class Correction(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class LeftOutReason(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
