from grpcframes.v1 import fit_pb2 as _fit_pb2
from grpcframes.v1 import pairing_pb2 as _pairing_pb2
from grpcframes.v1 import position_pb2 as _position_pb2
from grpcframes.v1 import route_pb2 as _route_pb2
from grpcframes.v1 import station_pb2 as _station_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class CombineFramesRequest(_message.Message):
    __slots__ = ["default_frame", "epoch_year", "held_set_index", "id", "local_ties", "outliers", "reference", "sets", "skipped_corrections", "velocity_span_yr", "want_csv", "want_report", "want_sinex", "weighting"]
    DEFAULT_FRAME_FIELD_NUMBER: _ClassVar[int]
    EPOCH_YEAR_FIELD_NUMBER: _ClassVar[int]
    HELD_SET_INDEX_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    LOCAL_TIES_FIELD_NUMBER: _ClassVar[int]
    OUTLIERS_FIELD_NUMBER: _ClassVar[int]
    REFERENCE_FIELD_NUMBER: _ClassVar[int]
    SETS_FIELD_NUMBER: _ClassVar[int]
    SKIPPED_CORRECTIONS_FIELD_NUMBER: _ClassVar[int]
    VELOCITY_SPAN_YR_FIELD_NUMBER: _ClassVar[int]
    WANT_CSV_FIELD_NUMBER: _ClassVar[int]
    WANT_REPORT_FIELD_NUMBER: _ClassVar[int]
    WANT_SINEX_FIELD_NUMBER: _ClassVar[int]
    WEIGHTING_FIELD_NUMBER: _ClassVar[int]
    default_frame: str
    epoch_year: float
    held_set_index: int
    id: str
    local_ties: _containers.RepeatedCompositeFieldContainer[LocalTie]
    outliers: _fit_pb2.OutlierSettings
    reference: _station_pb2.StationSource
    sets: _containers.RepeatedCompositeFieldContainer[_station_pb2.StationSource]
    skipped_corrections: _containers.RepeatedScalarFieldContainer[_pairing_pb2.Correction]
    velocity_span_yr: float
    want_csv: bool
    want_report: bool
    want_sinex: bool
    weighting: _fit_pb2.Weighting
    def __init__(self, sets: _Optional[_Iterable[_Union[_station_pb2.StationSource, _Mapping]]] = ..., held_set_index: _Optional[int] = ..., reference: _Optional[_Union[_station_pb2.StationSource, _Mapping]] = ..., epoch_year: _Optional[float] = ..., weighting: _Optional[_Union[_fit_pb2.Weighting, str]] = ..., outliers: _Optional[_Union[_fit_pb2.OutlierSettings, _Mapping]] = ..., local_ties: _Optional[_Iterable[_Union[LocalTie, _Mapping]]] = ..., velocity_span_yr: _Optional[float] = ..., skipped_corrections: _Optional[_Iterable[_Union[_pairing_pb2.Correction, str]]] = ..., id: _Optional[str] = ..., want_csv: bool = ..., want_sinex: bool = ..., want_report: bool = ..., default_frame: _Optional[str] = ...) -> None: ...

class CombineFramesResponse(_message.Message):
    __slots__ = ["csv", "inputs", "local_tie_residuals", "notes", "report_html", "set", "sinex"]
    CSV_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    LOCAL_TIE_RESIDUALS_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    REPORT_HTML_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    SINEX_FIELD_NUMBER: _ClassVar[int]
    csv: str
    inputs: _containers.RepeatedCompositeFieldContainer[CombinedInput]
    local_tie_residuals: _containers.RepeatedCompositeFieldContainer[_fit_pb2.PositionResidual]
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    report_html: str
    set: _station_pb2.StationSet
    sinex: str
    def __init__(self, set: _Optional[_Union[_station_pb2.StationSet, _Mapping]] = ..., inputs: _Optional[_Iterable[_Union[CombinedInput, _Mapping]]] = ..., local_tie_residuals: _Optional[_Iterable[_Union[_fit_pb2.PositionResidual, _Mapping]]] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ..., csv: _Optional[str] = ..., sinex: _Optional[str] = ..., report_html: _Optional[str] = ...) -> None: ...

class CombinedInput(_message.Message):
    __slots__ = ["fit", "id", "left_out"]
    FIT_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    LEFT_OUT_FIELD_NUMBER: _ClassVar[int]
    fit: _fit_pb2.HelmertFit
    id: str
    left_out: _containers.RepeatedCompositeFieldContainer[_pairing_pb2.LeftOutStation]
    def __init__(self, id: _Optional[str] = ..., fit: _Optional[_Union[_fit_pb2.HelmertFit, _Mapping]] = ..., left_out: _Optional[_Iterable[_Union[_pairing_pb2.LeftOutStation, _Mapping]]] = ...) -> None: ...

class LocalTie(_message.Message):
    __slots__ = ["covariance", "from_station", "to_station", "vector"]
    COVARIANCE_FIELD_NUMBER: _ClassVar[int]
    FROM_STATION_FIELD_NUMBER: _ClassVar[int]
    TO_STATION_FIELD_NUMBER: _ClassVar[int]
    VECTOR_FIELD_NUMBER: _ClassVar[int]
    covariance: _station_pb2.GeocentricCovariance
    from_station: str
    to_station: str
    vector: _position_pb2.GeocentricPosition
    def __init__(self, from_station: _Optional[str] = ..., to_station: _Optional[str] = ..., vector: _Optional[_Union[_position_pb2.GeocentricPosition, _Mapping]] = ..., covariance: _Optional[_Union[_station_pb2.GeocentricCovariance, _Mapping]] = ...) -> None: ...
