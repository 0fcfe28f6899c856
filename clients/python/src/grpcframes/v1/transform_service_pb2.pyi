from grpcframes.v1 import fix_pb2 as _fix_pb2
from grpcframes.v1 import grid_pb2 as _grid_pb2
from grpcframes.v1 import nmea_pb2 as _nmea_pb2
from grpcframes.v1 import points_pb2 as _points_pb2
from grpcframes.v1 import position_pb2 as _position_pb2
from grpcframes.v1 import route_pb2 as _route_pb2
from grpcframes.v1 import system_pb2 as _system_pb2
from grpcframes.v1 import table_pb2 as _table_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class FindRoutesRequest(_message.Message):
    __slots__ = ["at", "epoch_year", "page_size", "page_token", "source_crs", "target_crs"]
    AT_FIELD_NUMBER: _ClassVar[int]
    EPOCH_YEAR_FIELD_NUMBER: _ClassVar[int]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    SOURCE_CRS_FIELD_NUMBER: _ClassVar[int]
    TARGET_CRS_FIELD_NUMBER: _ClassVar[int]
    at: _position_pb2.GeodeticPosition
    epoch_year: float
    page_size: int
    page_token: str
    source_crs: str
    target_crs: str
    def __init__(self, source_crs: _Optional[str] = ..., target_crs: _Optional[str] = ..., at: _Optional[_Union[_position_pb2.GeodeticPosition, _Mapping]] = ..., epoch_year: _Optional[float] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class FindRoutesResponse(_message.Message):
    __slots__ = ["chosen_route_id", "next_page_token", "routes"]
    CHOSEN_ROUTE_ID_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    ROUTES_FIELD_NUMBER: _ClassVar[int]
    chosen_route_id: str
    next_page_token: str
    routes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Route]
    def __init__(self, routes: _Optional[_Iterable[_Union[_route_pb2.Route, _Mapping]]] = ..., next_page_token: _Optional[str] = ..., chosen_route_id: _Optional[str] = ...) -> None: ...

class NmeaResumption(_message.Message):
    __slots__ = ["last_answers", "offset_bytes"]
    LAST_ANSWERS_FIELD_NUMBER: _ClassVar[int]
    OFFSET_BYTES_FIELD_NUMBER: _ClassVar[int]
    last_answers: _containers.RepeatedCompositeFieldContainer[StreamNmeaResponse]
    offset_bytes: int
    def __init__(self, offset_bytes: _Optional[int] = ..., last_answers: _Optional[_Iterable[_Union[StreamNmeaResponse, _Mapping]]] = ...) -> None: ...

class StreamFixesRequest(_message.Message):
    __slots__ = ["batch", "fix", "lever_arm", "sequence", "settings", "want_datum"]
    BATCH_FIELD_NUMBER: _ClassVar[int]
    FIX_FIELD_NUMBER: _ClassVar[int]
    LEVER_ARM_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    WANT_DATUM_FIELD_NUMBER: _ClassVar[int]
    batch: _fix_pb2.FixBatch
    fix: _fix_pb2.Fix
    lever_arm: _fix_pb2.LeverArm
    sequence: int
    settings: _route_pb2.TransformSettings
    want_datum: bool
    def __init__(self, settings: _Optional[_Union[_route_pb2.TransformSettings, _Mapping]] = ..., sequence: _Optional[int] = ..., fix: _Optional[_Union[_fix_pb2.Fix, _Mapping]] = ..., lever_arm: _Optional[_Union[_fix_pb2.LeverArm, _Mapping]] = ..., batch: _Optional[_Union[_fix_pb2.FixBatch, _Mapping]] = ..., want_datum: bool = ...) -> None: ...

class StreamFixesResponse(_message.Message):
    __slots__ = ["batch", "result", "sequence"]
    BATCH_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    batch: TransformedFixBatch
    result: _fix_pb2.TransformedFix
    sequence: int
    def __init__(self, sequence: _Optional[int] = ..., result: _Optional[_Union[_fix_pb2.TransformedFix, _Mapping]] = ..., batch: _Optional[_Union[TransformedFixBatch, _Mapping]] = ...) -> None: ...

class StreamNmeaRequest(_message.Message):
    __slots__ = ["data", "lever_arm", "nmea_settings", "resumption", "sequence", "settings"]
    DATA_FIELD_NUMBER: _ClassVar[int]
    LEVER_ARM_FIELD_NUMBER: _ClassVar[int]
    NMEA_SETTINGS_FIELD_NUMBER: _ClassVar[int]
    RESUMPTION_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    data: bytes
    lever_arm: _fix_pb2.LeverArm
    nmea_settings: _nmea_pb2.NmeaSettings
    resumption: NmeaResumption
    sequence: int
    settings: _route_pb2.TransformSettings
    def __init__(self, settings: _Optional[_Union[_route_pb2.TransformSettings, _Mapping]] = ..., sequence: _Optional[int] = ..., data: _Optional[bytes] = ..., lever_arm: _Optional[_Union[_fix_pb2.LeverArm, _Mapping]] = ..., nmea_settings: _Optional[_Union[_nmea_pb2.NmeaSettings, _Mapping]] = ..., resumption: _Optional[_Union[NmeaResumption, _Mapping]] = ...) -> None: ...

class StreamNmeaResponse(_message.Message):
    __slots__ = ["details", "fix", "result", "sequence"]
    DETAILS_FIELD_NUMBER: _ClassVar[int]
    FIX_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    details: _nmea_pb2.NmeaDetails
    fix: _fix_pb2.Fix
    result: _fix_pb2.TransformedFix
    sequence: int
    def __init__(self, sequence: _Optional[int] = ..., result: _Optional[_Union[_fix_pb2.TransformedFix, _Mapping]] = ..., fix: _Optional[_Union[_fix_pb2.Fix, _Mapping]] = ..., details: _Optional[_Union[_nmea_pb2.NmeaDetails, _Mapping]] = ...) -> None: ...

class StreamPointsRequest(_message.Message):
    __slots__ = ["points", "sequence", "settings"]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    points: _points_pb2.Points
    sequence: int
    settings: _route_pb2.TransformSettings
    def __init__(self, settings: _Optional[_Union[_route_pb2.TransformSettings, _Mapping]] = ..., sequence: _Optional[int] = ..., points: _Optional[_Union[_points_pb2.Points, _Mapping]] = ...) -> None: ...

class StreamPointsResponse(_message.Message):
    __slots__ = ["result", "sequence"]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    result: TransformedPoints
    sequence: int
    def __init__(self, sequence: _Optional[int] = ..., result: _Optional[_Union[TransformedPoints, _Mapping]] = ...) -> None: ...

class TransformPointsRequest(_message.Message):
    __slots__ = ["points", "settings"]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    points: _points_pb2.Points
    settings: _route_pb2.TransformSettings
    def __init__(self, settings: _Optional[_Union[_route_pb2.TransformSettings, _Mapping]] = ..., points: _Optional[_Union[_points_pb2.Points, _Mapping]] = ...) -> None: ...

class TransformPointsResponse(_message.Message):
    __slots__ = ["result"]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    result: TransformedPoints
    def __init__(self, result: _Optional[_Union[TransformedPoints, _Mapping]] = ...) -> None: ...

class TransformedFixBatch(_message.Message):
    __slots__ = ["datums", "result", "source", "target"]
    DATUMS_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    datums: _containers.RepeatedCompositeFieldContainer[_fix_pb2.ReceiverDatum]
    result: TransformedPoints
    source: _system_pb2.CoordinateSystem
    target: _system_pb2.CoordinateSystem
    def __init__(self, result: _Optional[_Union[TransformedPoints, _Mapping]] = ..., datums: _Optional[_Iterable[_Union[_fix_pb2.ReceiverDatum, _Mapping]]] = ..., source: _Optional[_Union[_system_pb2.CoordinateSystem, _Mapping]] = ..., target: _Optional[_Union[_system_pb2.CoordinateSystem, _Mapping]] = ...) -> None: ...

class TransformedPoints(_message.Message):
    __slots__ = ["convergence_deg", "epoch_can_change", "error_ellipse", "outcome_indexes", "outcomes", "parallel_scale_factor", "points", "routes", "scale_factor", "total_uncertainty_m"]
    CONVERGENCE_DEG_FIELD_NUMBER: _ClassVar[int]
    EPOCH_CAN_CHANGE_FIELD_NUMBER: _ClassVar[int]
    ERROR_ELLIPSE_FIELD_NUMBER: _ClassVar[int]
    OUTCOMES_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_INDEXES_FIELD_NUMBER: _ClassVar[int]
    PARALLEL_SCALE_FACTOR_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    ROUTES_FIELD_NUMBER: _ClassVar[int]
    SCALE_FACTOR_FIELD_NUMBER: _ClassVar[int]
    TOTAL_UNCERTAINTY_M_FIELD_NUMBER: _ClassVar[int]
    convergence_deg: _containers.RepeatedScalarFieldContainer[float]
    epoch_can_change: bool
    error_ellipse: _points_pb2.ErrorEllipseColumns
    outcome_indexes: _containers.RepeatedScalarFieldContainer[int]
    outcomes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Outcome]
    parallel_scale_factor: _containers.RepeatedScalarFieldContainer[float]
    points: _points_pb2.Points
    routes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Route]
    scale_factor: _containers.RepeatedScalarFieldContainer[float]
    total_uncertainty_m: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, points: _Optional[_Union[_points_pb2.Points, _Mapping]] = ..., outcomes: _Optional[_Iterable[_Union[_route_pb2.Outcome, _Mapping]]] = ..., outcome_indexes: _Optional[_Iterable[int]] = ..., routes: _Optional[_Iterable[_Union[_route_pb2.Route, _Mapping]]] = ..., error_ellipse: _Optional[_Union[_points_pb2.ErrorEllipseColumns, _Mapping]] = ..., scale_factor: _Optional[_Iterable[float]] = ..., convergence_deg: _Optional[_Iterable[float]] = ..., total_uncertainty_m: _Optional[_Iterable[float]] = ..., parallel_scale_factor: _Optional[_Iterable[float]] = ..., epoch_can_change: bool = ...) -> None: ...
