from grpcframes.v1 import fit_pb2 as _fit_pb2
from grpcframes.v1 import frame_pb2 as _frame_pb2
from grpcframes.v1 import pairing_pb2 as _pairing_pb2
from grpcframes.v1 import route_pb2 as _route_pb2
from grpcframes.v1 import station_pb2 as _station_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
PLATE_STATION_ROLE_DEFORMING: PlateStationRole
PLATE_STATION_ROLE_NOT_SELECTED: PlateStationRole
PLATE_STATION_ROLE_REJECTED: PlateStationRole
PLATE_STATION_ROLE_SUSPECT: PlateStationRole
PLATE_STATION_ROLE_UNSPECIFIED: PlateStationRole
PLATE_STATION_ROLE_USED: PlateStationRole

class EulerPole(_message.Message):
    __slots__ = ["covariance", "latitude_deg", "longitude_deg", "rate_deg_per_myr"]
    COVARIANCE_FIELD_NUMBER: _ClassVar[int]
    LATITUDE_DEG_FIELD_NUMBER: _ClassVar[int]
    LONGITUDE_DEG_FIELD_NUMBER: _ClassVar[int]
    RATE_DEG_PER_MYR_FIELD_NUMBER: _ClassVar[int]
    covariance: _containers.RepeatedScalarFieldContainer[float]
    latitude_deg: float
    longitude_deg: float
    rate_deg_per_myr: float
    def __init__(self, latitude_deg: _Optional[float] = ..., longitude_deg: _Optional[float] = ..., rate_deg_per_myr: _Optional[float] = ..., covariance: _Optional[_Iterable[float]] = ...) -> None: ...

class FitPlateRotationRequest(_message.Message):
    __slots__ = ["area", "epoch_year", "include_deforming", "outliers", "plate", "set", "stations", "weighting"]
    AREA_FIELD_NUMBER: _ClassVar[int]
    EPOCH_YEAR_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_DEFORMING_FIELD_NUMBER: _ClassVar[int]
    OUTLIERS_FIELD_NUMBER: _ClassVar[int]
    PLATE_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    WEIGHTING_FIELD_NUMBER: _ClassVar[int]
    area: _frame_pb2.Area
    epoch_year: float
    include_deforming: bool
    outliers: _fit_pb2.OutlierSettings
    plate: str
    set: _station_pb2.StationSource
    stations: _containers.RepeatedCompositeFieldContainer[_pairing_pb2.StationKey]
    weighting: _fit_pb2.Weighting
    def __init__(self, set: _Optional[_Union[_station_pb2.StationSource, _Mapping]] = ..., plate: _Optional[str] = ..., stations: _Optional[_Iterable[_Union[_pairing_pb2.StationKey, _Mapping]]] = ..., area: _Optional[_Union[_frame_pb2.Area, _Mapping]] = ..., include_deforming: bool = ..., epoch_year: _Optional[float] = ..., weighting: _Optional[_Union[_fit_pb2.Weighting, str]] = ..., outliers: _Optional[_Union[_fit_pb2.OutlierSettings, _Mapping]] = ...) -> None: ...

class FitPlateRotationResponse(_message.Message):
    __slots__ = ["ellipsoid", "left_out", "notes", "plate_model", "rotation", "scatter", "stations", "stations_used", "statistics", "transformation", "weighting"]
    ELLIPSOID_FIELD_NUMBER: _ClassVar[int]
    LEFT_OUT_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    PLATE_MODEL_FIELD_NUMBER: _ClassVar[int]
    ROTATION_FIELD_NUMBER: _ClassVar[int]
    SCATTER_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    STATIONS_USED_FIELD_NUMBER: _ClassVar[int]
    STATISTICS_FIELD_NUMBER: _ClassVar[int]
    TRANSFORMATION_FIELD_NUMBER: _ClassVar[int]
    WEIGHTING_FIELD_NUMBER: _ClassVar[int]
    ellipsoid: _frame_pb2.Ellipsoid
    left_out: _containers.RepeatedCompositeFieldContainer[_pairing_pb2.LeftOutStation]
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    plate_model: str
    rotation: PlateRotation
    scatter: _fit_pb2.VelocityScatter
    stations: _containers.RepeatedCompositeFieldContainer[PlateStation]
    stations_used: int
    statistics: _fit_pb2.FitStatistics
    transformation: _frame_pb2.Transformation
    weighting: _fit_pb2.Weighting
    def __init__(self, rotation: _Optional[_Union[PlateRotation, _Mapping]] = ..., stations_used: _Optional[int] = ..., weighting: _Optional[_Union[_fit_pb2.Weighting, str]] = ..., statistics: _Optional[_Union[_fit_pb2.FitStatistics, _Mapping]] = ..., scatter: _Optional[_Union[_fit_pb2.VelocityScatter, _Mapping]] = ..., stations: _Optional[_Iterable[_Union[PlateStation, _Mapping]]] = ..., left_out: _Optional[_Iterable[_Union[_pairing_pb2.LeftOutStation, _Mapping]]] = ..., plate_model: _Optional[str] = ..., transformation: _Optional[_Union[_frame_pb2.Transformation, _Mapping]] = ..., ellipsoid: _Optional[_Union[_frame_pb2.Ellipsoid, _Mapping]] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ...) -> None: ...

class MeasureNetRotationRequest(_message.Message):
    __slots__ = ["epoch_year", "equal_weights", "set", "want_csv"]
    EPOCH_YEAR_FIELD_NUMBER: _ClassVar[int]
    EQUAL_WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    WANT_CSV_FIELD_NUMBER: _ClassVar[int]
    epoch_year: float
    equal_weights: bool
    set: _station_pb2.StationSource
    want_csv: bool
    def __init__(self, set: _Optional[_Union[_station_pb2.StationSource, _Mapping]] = ..., equal_weights: bool = ..., epoch_year: _Optional[float] = ..., want_csv: bool = ...) -> None: ...

class MeasureNetRotationResponse(_message.Message):
    __slots__ = ["csv", "left_out", "notes", "rotation", "set"]
    CSV_FIELD_NUMBER: _ClassVar[int]
    LEFT_OUT_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    ROTATION_FIELD_NUMBER: _ClassVar[int]
    SET_FIELD_NUMBER: _ClassVar[int]
    csv: str
    left_out: _containers.RepeatedCompositeFieldContainer[_pairing_pb2.LeftOutStation]
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    rotation: PlateRotation
    set: _station_pb2.StationSet
    def __init__(self, rotation: _Optional[_Union[PlateRotation, _Mapping]] = ..., set: _Optional[_Union[_station_pb2.StationSet, _Mapping]] = ..., left_out: _Optional[_Iterable[_Union[_pairing_pb2.LeftOutStation, _Mapping]]] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ..., csv: _Optional[str] = ...) -> None: ...

class PlateRotation(_message.Message):
    __slots__ = ["covariance_mas2_per_yr2", "parameters", "pole"]
    COVARIANCE_MAS2_PER_YR2_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    POLE_FIELD_NUMBER: _ClassVar[int]
    covariance_mas2_per_yr2: _containers.RepeatedScalarFieldContainer[float]
    parameters: _containers.RepeatedCompositeFieldContainer[_fit_pb2.ParameterEstimate]
    pole: EulerPole
    def __init__(self, parameters: _Optional[_Iterable[_Union[_fit_pb2.ParameterEstimate, _Mapping]]] = ..., covariance_mas2_per_yr2: _Optional[_Iterable[float]] = ..., pole: _Optional[_Union[EulerPole, _Mapping]] = ...) -> None: ...

class PlateStation(_message.Message):
    __slots__ = ["departure", "notes", "plate", "rejection_order", "residual", "role", "station"]
    DEPARTURE_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    PLATE_FIELD_NUMBER: _ClassVar[int]
    REJECTION_ORDER_FIELD_NUMBER: _ClassVar[int]
    RESIDUAL_FIELD_NUMBER: _ClassVar[int]
    ROLE_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    departure: _fit_pb2.LocalVelocity
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    plate: str
    rejection_order: int
    residual: _fit_pb2.VelocityResidual
    role: PlateStationRole
    station: _pairing_pb2.StationKey
    def __init__(self, station: _Optional[_Union[_pairing_pb2.StationKey, _Mapping]] = ..., plate: _Optional[str] = ..., role: _Optional[_Union[PlateStationRole, str]] = ..., residual: _Optional[_Union[_fit_pb2.VelocityResidual, _Mapping]] = ..., rejection_order: _Optional[int] = ..., departure: _Optional[_Union[_fit_pb2.LocalVelocity, _Mapping]] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ...) -> None: ...

class PlateStationRole(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
