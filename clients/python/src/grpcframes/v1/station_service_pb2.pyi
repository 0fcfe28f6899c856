from grpcframes.v1 import pairing_pb2 as _pairing_pb2
from grpcframes.v1 import route_pb2 as _route_pb2
from grpcframes.v1 import station_pb2 as _station_pb2
from grpcframes.v1 import upkeep_pb2 as _upkeep_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class CreateStationSetRequest(_message.Message):
    __slots__ = ["set"]
    SET_FIELD_NUMBER: _ClassVar[int]
    set: _station_pb2.StationSet
    def __init__(self, set: _Optional[_Union[_station_pb2.StationSet, _Mapping]] = ...) -> None: ...

class CreateStationSetResponse(_message.Message):
    __slots__ = ["summary"]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    summary: StationSetSummary
    def __init__(self, summary: _Optional[_Union[StationSetSummary, _Mapping]] = ...) -> None: ...

class DeleteStationSetRequest(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteStationSetResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class GetStationSetRequest(_message.Message):
    __slots__ = ["id", "want_csv", "want_sinex"]
    ID_FIELD_NUMBER: _ClassVar[int]
    WANT_CSV_FIELD_NUMBER: _ClassVar[int]
    WANT_SINEX_FIELD_NUMBER: _ClassVar[int]
    id: str
    want_csv: bool
    want_sinex: bool
    def __init__(self, id: _Optional[str] = ..., want_csv: bool = ..., want_sinex: bool = ...) -> None: ...

class GetStationSetResponse(_message.Message):
    __slots__ = ["csv", "notes", "set", "sinex"]
    CSV_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    SINEX_FIELD_NUMBER: _ClassVar[int]
    csv: str
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    set: _station_pb2.StationSet
    sinex: str
    def __init__(self, set: _Optional[_Union[_station_pb2.StationSet, _Mapping]] = ..., csv: _Optional[str] = ..., sinex: _Optional[str] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ...) -> None: ...

class ImportSettings(_message.Message):
    __slots__ = ["citation", "defaults", "id"]
    CITATION_FIELD_NUMBER: _ClassVar[int]
    DEFAULTS_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    citation: str
    defaults: _station_pb2.StationSetDefaults
    id: str
    def __init__(self, id: _Optional[str] = ..., defaults: _Optional[_Union[_station_pb2.StationSetDefaults, _Mapping]] = ..., citation: _Optional[str] = ...) -> None: ...

class ImportStationSetRequest(_message.Message):
    __slots__ = ["file", "more_content", "settings"]
    FILE_FIELD_NUMBER: _ClassVar[int]
    MORE_CONTENT_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    file: _station_pb2.StationFile
    more_content: bytes
    settings: ImportSettings
    def __init__(self, settings: _Optional[_Union[ImportSettings, _Mapping]] = ..., file: _Optional[_Union[_station_pb2.StationFile, _Mapping]] = ..., more_content: _Optional[bytes] = ...) -> None: ...

class ImportStationSetResponse(_message.Message):
    __slots__ = ["notes", "summary"]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    summary: StationSetSummary
    def __init__(self, summary: _Optional[_Union[StationSetSummary, _Mapping]] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ...) -> None: ...

class ListStationSetsRequest(_message.Message):
    __slots__ = ["page_size", "page_token", "query"]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    QUERY_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    query: str
    def __init__(self, query: _Optional[str] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListStationSetsResponse(_message.Message):
    __slots__ = ["damaged", "next_page_token", "sets"]
    DAMAGED_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    SETS_FIELD_NUMBER: _ClassVar[int]
    damaged: _containers.RepeatedCompositeFieldContainer[_upkeep_pb2.DamagedEntry]
    next_page_token: str
    sets: _containers.RepeatedCompositeFieldContainer[StationSetSummary]
    def __init__(self, sets: _Optional[_Iterable[_Union[StationSetSummary, _Mapping]]] = ..., next_page_token: _Optional[str] = ..., damaged: _Optional[_Iterable[_Union[_upkeep_pb2.DamagedEntry, _Mapping]]] = ...) -> None: ...

class PropagateStationsRequest(_message.Message):
    __slots__ = ["allow_outside_area", "route_id", "set", "target_epoch_year", "target_frame", "target_tide_system", "want_csv", "want_sinex"]
    ALLOW_OUTSIDE_AREA_FIELD_NUMBER: _ClassVar[int]
    ROUTE_ID_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    TARGET_EPOCH_YEAR_FIELD_NUMBER: _ClassVar[int]
    TARGET_FRAME_FIELD_NUMBER: _ClassVar[int]
    TARGET_TIDE_SYSTEM_FIELD_NUMBER: _ClassVar[int]
    WANT_CSV_FIELD_NUMBER: _ClassVar[int]
    WANT_SINEX_FIELD_NUMBER: _ClassVar[int]
    allow_outside_area: bool
    route_id: str
    set: _station_pb2.StationSource
    target_epoch_year: float
    target_frame: str
    target_tide_system: _station_pb2.TideSystem
    want_csv: bool
    want_sinex: bool
    def __init__(self, set: _Optional[_Union[_station_pb2.StationSource, _Mapping]] = ..., target_epoch_year: _Optional[float] = ..., target_frame: _Optional[str] = ..., target_tide_system: _Optional[_Union[_station_pb2.TideSystem, str]] = ..., route_id: _Optional[str] = ..., allow_outside_area: bool = ..., want_csv: bool = ..., want_sinex: bool = ...) -> None: ...

class PropagateStationsResponse(_message.Message):
    __slots__ = ["csv", "left_out", "notes", "propagated", "set", "sinex"]
    CSV_FIELD_NUMBER: _ClassVar[int]
    LEFT_OUT_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    PROPAGATED_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    SINEX_FIELD_NUMBER: _ClassVar[int]
    csv: str
    left_out: _containers.RepeatedCompositeFieldContainer[_pairing_pb2.LeftOutStation]
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    propagated: _containers.RepeatedCompositeFieldContainer[PropagatedStation]
    set: _station_pb2.StationSet
    sinex: str
    def __init__(self, set: _Optional[_Union[_station_pb2.StationSet, _Mapping]] = ..., propagated: _Optional[_Iterable[_Union[PropagatedStation, _Mapping]]] = ..., left_out: _Optional[_Iterable[_Union[_pairing_pb2.LeftOutStation, _Mapping]]] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ..., csv: _Optional[str] = ..., sinex: _Optional[str] = ...) -> None: ...

class PropagatedStation(_message.Message):
    __slots__ = ["accuracy_m", "reduction", "route_id"]
    ACCURACY_M_FIELD_NUMBER: _ClassVar[int]
    REDUCTION_FIELD_NUMBER: _ClassVar[int]
    ROUTE_ID_FIELD_NUMBER: _ClassVar[int]
    accuracy_m: float
    reduction: _pairing_pb2.Reduction
    route_id: str
    def __init__(self, reduction: _Optional[_Union[_pairing_pb2.Reduction, _Mapping]] = ..., route_id: _Optional[str] = ..., accuracy_m: _Optional[float] = ...) -> None: ...

class StationSetSummary(_message.Message):
    __slots__ = ["built_in", "citation", "epoch_year", "frame", "id", "plate_model", "point_count", "solution_count", "tide_system"]
    BUILT_IN_FIELD_NUMBER: _ClassVar[int]
    CITATION_FIELD_NUMBER: _ClassVar[int]
    EPOCH_YEAR_FIELD_NUMBER: _ClassVar[int]
    FRAME_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    PLATE_MODEL_FIELD_NUMBER: _ClassVar[int]
    POINT_COUNT_FIELD_NUMBER: _ClassVar[int]
    SOLUTION_COUNT_FIELD_NUMBER: _ClassVar[int]
    TIDE_SYSTEM_FIELD_NUMBER: _ClassVar[int]
    built_in: bool
    citation: str
    epoch_year: float
    frame: str
    id: str
    plate_model: str
    point_count: int
    solution_count: int
    tide_system: _station_pb2.TideSystem
    def __init__(self, id: _Optional[str] = ..., frame: _Optional[str] = ..., epoch_year: _Optional[float] = ..., tide_system: _Optional[_Union[_station_pb2.TideSystem, str]] = ..., plate_model: _Optional[str] = ..., citation: _Optional[str] = ..., point_count: _Optional[int] = ..., solution_count: _Optional[int] = ..., built_in: bool = ...) -> None: ...
