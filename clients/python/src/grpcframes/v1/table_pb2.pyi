from grpcframes.v1 import points_pb2 as _points_pb2
from grpcframes.v1 import position_pb2 as _position_pb2
from grpcframes.v1 import route_pb2 as _route_pb2
from grpcframes.v1 import station_pb2 as _station_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class TransformTableRequest(_message.Message):
    __slots__ = ["reading", "settings", "text"]
    READING_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    reading: _station_pb2.ReadingOptions
    settings: _route_pb2.TransformSettings
    text: str
    def __init__(self, settings: _Optional[_Union[_route_pb2.TransformSettings, _Mapping]] = ..., text: _Optional[str] = ..., reading: _Optional[_Union[_station_pb2.ReadingOptions, _Mapping]] = ...) -> None: ...

class TransformTableResponse(_message.Message):
    __slots__ = ["assumed_columns", "columns", "coordinate_columns", "csv", "notes", "routes", "rows"]
    ASSUMED_COLUMNS_FIELD_NUMBER: _ClassVar[int]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    COORDINATE_COLUMNS_FIELD_NUMBER: _ClassVar[int]
    CSV_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    ROUTES_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    assumed_columns: _containers.RepeatedScalarFieldContainer[str]
    columns: _containers.RepeatedScalarFieldContainer[str]
    coordinate_columns: _containers.RepeatedScalarFieldContainer[str]
    csv: str
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    routes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Route]
    rows: _containers.RepeatedCompositeFieldContainer[TransformedRow]
    def __init__(self, csv: _Optional[str] = ..., columns: _Optional[_Iterable[str]] = ..., rows: _Optional[_Iterable[_Union[TransformedRow, _Mapping]]] = ..., routes: _Optional[_Iterable[_Union[_route_pb2.Route, _Mapping]]] = ..., assumed_columns: _Optional[_Iterable[str]] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ..., coordinate_columns: _Optional[_Iterable[str]] = ...) -> None: ...

class TransformedRow(_message.Message):
    __slots__ = ["cells", "outcome", "place", "shift_m", "source_point"]
    CELLS_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    PLACE_FIELD_NUMBER: _ClassVar[int]
    SHIFT_M_FIELD_NUMBER: _ClassVar[int]
    SOURCE_POINT_FIELD_NUMBER: _ClassVar[int]
    cells: _containers.RepeatedScalarFieldContainer[str]
    outcome: _route_pb2.Outcome
    place: _position_pb2.GeodeticPosition
    shift_m: float
    source_point: _points_pb2.Points
    def __init__(self, cells: _Optional[_Iterable[str]] = ..., outcome: _Optional[_Union[_route_pb2.Outcome, _Mapping]] = ..., source_point: _Optional[_Union[_points_pb2.Points, _Mapping]] = ..., place: _Optional[_Union[_position_pb2.GeodeticPosition, _Mapping]] = ..., shift_m: _Optional[float] = ...) -> None: ...
