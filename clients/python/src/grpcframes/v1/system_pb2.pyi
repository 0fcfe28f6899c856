from grpcframes.v1 import calibration_pb2 as _calibration_pb2
from grpcframes.v1 import frame_pb2 as _frame_pb2
from grpcframes.v1 import position_pb2 as _position_pb2
from grpcframes.v1 import route_pb2 as _route_pb2
from grpcframes.v1 import upkeep_pb2 as _upkeep_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
SYSTEM_KIND_COMPOUND: SystemKind
SYSTEM_KIND_GEODETIC: SystemKind
SYSTEM_KIND_PROJECTED: SystemKind
SYSTEM_KIND_UNSPECIFIED: SystemKind
SYSTEM_KIND_VERTICAL: SystemKind

class CoordinateSystem(_message.Message):
    __slots__ = ["area", "automatic_zone", "axes", "compatible_frame_ids", "form", "frame", "heights", "name", "nmea_datum_code", "notes", "proj_pipeline", "proj_string", "projection_key", "saved", "unit_m", "uses_southing", "uses_westing", "wkt"]
    AREA_FIELD_NUMBER: _ClassVar[int]
    AUTOMATIC_ZONE_FIELD_NUMBER: _ClassVar[int]
    AXES_FIELD_NUMBER: _ClassVar[int]
    COMPATIBLE_FRAME_IDS_FIELD_NUMBER: _ClassVar[int]
    FORM_FIELD_NUMBER: _ClassVar[int]
    FRAME_FIELD_NUMBER: _ClassVar[int]
    HEIGHTS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    NMEA_DATUM_CODE_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    PROJECTION_KEY_FIELD_NUMBER: _ClassVar[int]
    PROJ_PIPELINE_FIELD_NUMBER: _ClassVar[int]
    PROJ_STRING_FIELD_NUMBER: _ClassVar[int]
    SAVED_FIELD_NUMBER: _ClassVar[int]
    UNIT_M_FIELD_NUMBER: _ClassVar[int]
    USES_SOUTHING_FIELD_NUMBER: _ClassVar[int]
    USES_WESTING_FIELD_NUMBER: _ClassVar[int]
    WKT_FIELD_NUMBER: _ClassVar[int]
    area: _frame_pb2.Area
    automatic_zone: bool
    axes: _containers.RepeatedCompositeFieldContainer[SystemAxis]
    compatible_frame_ids: _containers.RepeatedScalarFieldContainer[str]
    form: _route_pb2.CoordinateForm
    frame: _frame_pb2.Frame
    heights: HeightSystem
    name: str
    nmea_datum_code: str
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    proj_pipeline: str
    proj_string: str
    projection_key: str
    saved: SavedSystem
    unit_m: float
    uses_southing: bool
    uses_westing: bool
    wkt: str
    def __init__(self, name: _Optional[str] = ..., frame: _Optional[_Union[_frame_pb2.Frame, _Mapping]] = ..., form: _Optional[_Union[_route_pb2.CoordinateForm, str]] = ..., unit_m: _Optional[float] = ..., area: _Optional[_Union[_frame_pb2.Area, _Mapping]] = ..., automatic_zone: bool = ..., heights: _Optional[_Union[HeightSystem, _Mapping]] = ..., nmea_datum_code: _Optional[str] = ..., compatible_frame_ids: _Optional[_Iterable[str]] = ..., projection_key: _Optional[str] = ..., uses_westing: bool = ..., uses_southing: bool = ..., axes: _Optional[_Iterable[_Union[SystemAxis, _Mapping]]] = ..., wkt: _Optional[str] = ..., proj_string: _Optional[str] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ..., saved: _Optional[_Union[SavedSystem, _Mapping]] = ..., proj_pipeline: _Optional[str] = ...) -> None: ...

class CreateSystemRequest(_message.Message):
    __slots__ = ["system"]
    SYSTEM_FIELD_NUMBER: _ClassVar[int]
    system: SavedSystem
    def __init__(self, system: _Optional[_Union[SavedSystem, _Mapping]] = ...) -> None: ...

class CreateSystemResponse(_message.Message):
    __slots__ = ["notes", "system"]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    SYSTEM_FIELD_NUMBER: _ClassVar[int]
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    system: SavedSystem
    def __init__(self, system: _Optional[_Union[SavedSystem, _Mapping]] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ...) -> None: ...

class DeleteSystemRequest(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteSystemResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class DescribeSystemRequest(_message.Message):
    __slots__ = ["crs"]
    CRS_FIELD_NUMBER: _ClassVar[int]
    crs: str
    def __init__(self, crs: _Optional[str] = ...) -> None: ...

class DescribeSystemResponse(_message.Message):
    __slots__ = ["system"]
    SYSTEM_FIELD_NUMBER: _ClassVar[int]
    system: CoordinateSystem
    def __init__(self, system: _Optional[_Union[CoordinateSystem, _Mapping]] = ...) -> None: ...

class HeightSystem(_message.Message):
    __slots__ = ["area", "datum_name", "depth", "epsg_code", "field_name", "height_model_ids", "name", "unit_m"]
    AREA_FIELD_NUMBER: _ClassVar[int]
    DATUM_NAME_FIELD_NUMBER: _ClassVar[int]
    DEPTH_FIELD_NUMBER: _ClassVar[int]
    EPSG_CODE_FIELD_NUMBER: _ClassVar[int]
    FIELD_NAME_FIELD_NUMBER: _ClassVar[int]
    HEIGHT_MODEL_IDS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    UNIT_M_FIELD_NUMBER: _ClassVar[int]
    area: _frame_pb2.Area
    datum_name: str
    depth: bool
    epsg_code: str
    field_name: str
    height_model_ids: _containers.RepeatedScalarFieldContainer[str]
    name: str
    unit_m: float
    def __init__(self, name: _Optional[str] = ..., epsg_code: _Optional[str] = ..., height_model_ids: _Optional[_Iterable[str]] = ..., datum_name: _Optional[str] = ..., depth: bool = ..., unit_m: _Optional[float] = ..., field_name: _Optional[str] = ..., area: _Optional[_Union[_frame_pb2.Area, _Mapping]] = ...) -> None: ...

class ListSystemsRequest(_message.Message):
    __slots__ = ["at", "page_size", "page_token", "query", "saved_only"]
    AT_FIELD_NUMBER: _ClassVar[int]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    QUERY_FIELD_NUMBER: _ClassVar[int]
    SAVED_ONLY_FIELD_NUMBER: _ClassVar[int]
    at: _position_pb2.GeodeticPosition
    page_size: int
    page_token: str
    query: str
    saved_only: bool
    def __init__(self, query: _Optional[str] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., saved_only: bool = ..., at: _Optional[_Union[_position_pb2.GeodeticPosition, _Mapping]] = ...) -> None: ...

class ListSystemsResponse(_message.Message):
    __slots__ = ["damaged", "next_page_token", "systems"]
    DAMAGED_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    SYSTEMS_FIELD_NUMBER: _ClassVar[int]
    damaged: _containers.RepeatedCompositeFieldContainer[_upkeep_pb2.DamagedEntry]
    next_page_token: str
    systems: _containers.RepeatedCompositeFieldContainer[SystemSummary]
    def __init__(self, systems: _Optional[_Iterable[_Union[SystemSummary, _Mapping]]] = ..., next_page_token: _Optional[str] = ..., damaged: _Optional[_Iterable[_Union[_upkeep_pb2.DamagedEntry, _Mapping]]] = ...) -> None: ...

class SavedSystem(_message.Message):
    __slots__ = ["calibration", "citation", "definition", "id", "name", "needs"]
    CALIBRATION_FIELD_NUMBER: _ClassVar[int]
    CITATION_FIELD_NUMBER: _ClassVar[int]
    DEFINITION_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    NEEDS_FIELD_NUMBER: _ClassVar[int]
    calibration: _calibration_pb2.SiteCalibration
    citation: str
    definition: str
    id: str
    name: str
    needs: SystemNeeds
    def __init__(self, id: _Optional[str] = ..., name: _Optional[str] = ..., definition: _Optional[str] = ..., calibration: _Optional[_Union[_calibration_pb2.SiteCalibration, _Mapping]] = ..., citation: _Optional[str] = ..., needs: _Optional[_Union[SystemNeeds, _Mapping]] = ...) -> None: ...

class SystemAxis(_message.Message):
    __slots__ = ["direction", "name", "unit"]
    DIRECTION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    direction: str
    name: str
    unit: str
    def __init__(self, name: _Optional[str] = ..., direction: _Optional[str] = ..., unit: _Optional[str] = ...) -> None: ...

class SystemNeeds(_message.Message):
    __slots__ = ["frame_id", "height_model_id", "system_id"]
    FRAME_ID_FIELD_NUMBER: _ClassVar[int]
    HEIGHT_MODEL_ID_FIELD_NUMBER: _ClassVar[int]
    SYSTEM_ID_FIELD_NUMBER: _ClassVar[int]
    frame_id: str
    height_model_id: str
    system_id: str
    def __init__(self, frame_id: _Optional[str] = ..., height_model_id: _Optional[str] = ..., system_id: _Optional[str] = ...) -> None: ...

class SystemSummary(_message.Message):
    __slots__ = ["area", "crs", "kind", "name", "saved"]
    AREA_FIELD_NUMBER: _ClassVar[int]
    CRS_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SAVED_FIELD_NUMBER: _ClassVar[int]
    area: _frame_pb2.Area
    crs: str
    kind: SystemKind
    name: str
    saved: SavedSystem
    def __init__(self, crs: _Optional[str] = ..., name: _Optional[str] = ..., kind: _Optional[_Union[SystemKind, str]] = ..., area: _Optional[_Union[_frame_pb2.Area, _Mapping]] = ..., saved: _Optional[_Union[SavedSystem, _Mapping]] = ...) -> None: ...

class SystemKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
