from grpcframes.v1 import helmert_pb2 as _helmert_pb2
from grpcframes.v1 import pairing_pb2 as _pairing_pb2
from grpcframes.v1 import route_pb2 as _route_pb2
from grpcframes.v1 import station_pb2 as _station_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
WEIGHTING_COVARIANCE: Weighting
WEIGHTING_EQUAL: Weighting
WEIGHTING_SIGMA: Weighting
WEIGHTING_UNSPECIFIED: Weighting

class FitStatistics(_message.Message):
    __slots__ = ["chi_square_passed", "chi_square_probability", "redundancy", "variance_factor"]
    CHI_SQUARE_PASSED_FIELD_NUMBER: _ClassVar[int]
    CHI_SQUARE_PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    REDUNDANCY_FIELD_NUMBER: _ClassVar[int]
    VARIANCE_FACTOR_FIELD_NUMBER: _ClassVar[int]
    chi_square_passed: bool
    chi_square_probability: float
    redundancy: float
    variance_factor: float
    def __init__(self, redundancy: _Optional[float] = ..., variance_factor: _Optional[float] = ..., chi_square_probability: _Optional[float] = ..., chi_square_passed: bool = ...) -> None: ...

class FittedStation(_message.Message):
    __slots__ = ["horizontal_only", "position", "rejection_order", "source", "suspect", "target", "velocity"]
    HORIZONTAL_ONLY_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    REJECTION_ORDER_FIELD_NUMBER: _ClassVar[int]
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    SUSPECT_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    VELOCITY_FIELD_NUMBER: _ClassVar[int]
    horizontal_only: bool
    position: PositionResidual
    rejection_order: int
    source: _pairing_pb2.Reduction
    suspect: bool
    target: _pairing_pb2.Reduction
    velocity: VelocityResidual
    def __init__(self, source: _Optional[_Union[_pairing_pb2.Reduction, _Mapping]] = ..., target: _Optional[_Union[_pairing_pb2.Reduction, _Mapping]] = ..., position: _Optional[_Union[PositionResidual, _Mapping]] = ..., velocity: _Optional[_Union[VelocityResidual, _Mapping]] = ..., horizontal_only: bool = ..., rejection_order: _Optional[int] = ..., suspect: bool = ...) -> None: ...

class HelmertFit(_message.Message):
    __slots__ = ["coordinate_frame", "correlations", "notes", "parameters", "position_scatter", "position_statistics", "position_vector", "proj_geodetic_pipeline", "proj_pipeline", "site_axes", "stations", "stations_used", "towgs84", "velocity_scatter", "velocity_statistics", "weighting"]
    COORDINATE_FRAME_FIELD_NUMBER: _ClassVar[int]
    CORRELATIONS_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    POSITION_SCATTER_FIELD_NUMBER: _ClassVar[int]
    POSITION_STATISTICS_FIELD_NUMBER: _ClassVar[int]
    POSITION_VECTOR_FIELD_NUMBER: _ClassVar[int]
    PROJ_GEODETIC_PIPELINE_FIELD_NUMBER: _ClassVar[int]
    PROJ_PIPELINE_FIELD_NUMBER: _ClassVar[int]
    SITE_AXES_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    STATIONS_USED_FIELD_NUMBER: _ClassVar[int]
    TOWGS84_FIELD_NUMBER: _ClassVar[int]
    VELOCITY_SCATTER_FIELD_NUMBER: _ClassVar[int]
    VELOCITY_STATISTICS_FIELD_NUMBER: _ClassVar[int]
    WEIGHTING_FIELD_NUMBER: _ClassVar[int]
    coordinate_frame: _helmert_pb2.HelmertParameters
    correlations: _containers.RepeatedScalarFieldContainer[float]
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    parameters: _containers.RepeatedCompositeFieldContainer[ParameterEstimate]
    position_scatter: PositionScatter
    position_statistics: FitStatistics
    position_vector: _helmert_pb2.HelmertParameters
    proj_geodetic_pipeline: str
    proj_pipeline: str
    site_axes: bool
    stations: _containers.RepeatedCompositeFieldContainer[FittedStation]
    stations_used: int
    towgs84: str
    velocity_scatter: VelocityScatter
    velocity_statistics: FitStatistics
    weighting: Weighting
    def __init__(self, position_vector: _Optional[_Union[_helmert_pb2.HelmertParameters, _Mapping]] = ..., coordinate_frame: _Optional[_Union[_helmert_pb2.HelmertParameters, _Mapping]] = ..., parameters: _Optional[_Iterable[_Union[ParameterEstimate, _Mapping]]] = ..., correlations: _Optional[_Iterable[float]] = ..., proj_pipeline: _Optional[str] = ..., proj_geodetic_pipeline: _Optional[str] = ..., towgs84: _Optional[str] = ..., stations_used: _Optional[int] = ..., weighting: _Optional[_Union[Weighting, str]] = ..., position_statistics: _Optional[_Union[FitStatistics, _Mapping]] = ..., position_scatter: _Optional[_Union[PositionScatter, _Mapping]] = ..., velocity_statistics: _Optional[_Union[FitStatistics, _Mapping]] = ..., velocity_scatter: _Optional[_Union[VelocityScatter, _Mapping]] = ..., stations: _Optional[_Iterable[_Union[FittedStation, _Mapping]]] = ..., site_axes: bool = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ...) -> None: ...

class HelmertModel(_message.Message):
    __slots__ = ["held", "parameter_count"]
    class HeldEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    HELD_FIELD_NUMBER: _ClassVar[int]
    PARAMETER_COUNT_FIELD_NUMBER: _ClassVar[int]
    held: _containers.ScalarMap[str, float]
    parameter_count: int
    def __init__(self, parameter_count: _Optional[int] = ..., held: _Optional[_Mapping[str, float]] = ...) -> None: ...

class LocalRatios(_message.Message):
    __slots__ = ["east", "north", "up"]
    EAST_FIELD_NUMBER: _ClassVar[int]
    NORTH_FIELD_NUMBER: _ClassVar[int]
    UP_FIELD_NUMBER: _ClassVar[int]
    east: float
    north: float
    up: float
    def __init__(self, east: _Optional[float] = ..., north: _Optional[float] = ..., up: _Optional[float] = ...) -> None: ...

class LocalVelocity(_message.Message):
    __slots__ = ["east_m_per_yr", "north_m_per_yr", "up_m_per_yr"]
    EAST_M_PER_YR_FIELD_NUMBER: _ClassVar[int]
    NORTH_M_PER_YR_FIELD_NUMBER: _ClassVar[int]
    UP_M_PER_YR_FIELD_NUMBER: _ClassVar[int]
    east_m_per_yr: float
    north_m_per_yr: float
    up_m_per_yr: float
    def __init__(self, east_m_per_yr: _Optional[float] = ..., north_m_per_yr: _Optional[float] = ..., up_m_per_yr: _Optional[float] = ...) -> None: ...

class OutlierSettings(_message.Message):
    __slots__ = ["reject", "significance"]
    REJECT_FIELD_NUMBER: _ClassVar[int]
    SIGNIFICANCE_FIELD_NUMBER: _ClassVar[int]
    reject: bool
    significance: float
    def __init__(self, reject: bool = ..., significance: _Optional[float] = ...) -> None: ...

class OutlierTest(_message.Message):
    __slots__ = ["critical_value", "statistic"]
    CRITICAL_VALUE_FIELD_NUMBER: _ClassVar[int]
    STATISTIC_FIELD_NUMBER: _ClassVar[int]
    critical_value: float
    statistic: float
    def __init__(self, statistic: _Optional[float] = ..., critical_value: _Optional[float] = ...) -> None: ...

class ParameterEstimate(_message.Message):
    __slots__ = ["half_width_95", "held", "name", "sigma", "significant", "unit", "value"]
    HALF_WIDTH_95_FIELD_NUMBER: _ClassVar[int]
    HELD_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SIGMA_FIELD_NUMBER: _ClassVar[int]
    SIGNIFICANT_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    half_width_95: float
    held: bool
    name: str
    sigma: float
    significant: bool
    unit: str
    value: float
    def __init__(self, name: _Optional[str] = ..., unit: _Optional[str] = ..., value: _Optional[float] = ..., sigma: _Optional[float] = ..., half_width_95: _Optional[float] = ..., significant: bool = ..., held: bool = ...) -> None: ...

class PositionResidual(_message.Message):
    __slots__ = ["check", "leave_one_out", "value"]
    CHECK_FIELD_NUMBER: _ClassVar[int]
    LEAVE_ONE_OUT_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    check: ResidualCheck
    leave_one_out: _station_pb2.LocalOffset
    value: _station_pb2.LocalOffset
    def __init__(self, value: _Optional[_Union[_station_pb2.LocalOffset, _Mapping]] = ..., leave_one_out: _Optional[_Union[_station_pb2.LocalOffset, _Mapping]] = ..., check: _Optional[_Union[ResidualCheck, _Mapping]] = ...) -> None: ...

class PositionScatter(_message.Message):
    __slots__ = ["leave_one_out_rms_m", "rms_m", "unit_sigma_m", "weighted_rms"]
    LEAVE_ONE_OUT_RMS_M_FIELD_NUMBER: _ClassVar[int]
    RMS_M_FIELD_NUMBER: _ClassVar[int]
    UNIT_SIGMA_M_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_RMS_FIELD_NUMBER: _ClassVar[int]
    leave_one_out_rms_m: float
    rms_m: float
    unit_sigma_m: float
    weighted_rms: _station_pb2.LocalOffset
    def __init__(self, unit_sigma_m: _Optional[float] = ..., rms_m: _Optional[float] = ..., weighted_rms: _Optional[_Union[_station_pb2.LocalOffset, _Mapping]] = ..., leave_one_out_rms_m: _Optional[float] = ...) -> None: ...

class ResidualCheck(_message.Message):
    __slots__ = ["redundancy", "standardised", "test"]
    REDUNDANCY_FIELD_NUMBER: _ClassVar[int]
    STANDARDISED_FIELD_NUMBER: _ClassVar[int]
    TEST_FIELD_NUMBER: _ClassVar[int]
    redundancy: LocalRatios
    standardised: LocalRatios
    test: OutlierTest
    def __init__(self, standardised: _Optional[_Union[LocalRatios, _Mapping]] = ..., redundancy: _Optional[_Union[LocalRatios, _Mapping]] = ..., test: _Optional[_Union[OutlierTest, _Mapping]] = ...) -> None: ...

class VelocityResidual(_message.Message):
    __slots__ = ["check", "leave_one_out", "value"]
    CHECK_FIELD_NUMBER: _ClassVar[int]
    LEAVE_ONE_OUT_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    check: ResidualCheck
    leave_one_out: LocalVelocity
    value: LocalVelocity
    def __init__(self, value: _Optional[_Union[LocalVelocity, _Mapping]] = ..., leave_one_out: _Optional[_Union[LocalVelocity, _Mapping]] = ..., check: _Optional[_Union[ResidualCheck, _Mapping]] = ...) -> None: ...

class VelocityScatter(_message.Message):
    __slots__ = ["leave_one_out_rms_m_per_yr", "rms_m_per_yr", "unit_sigma_m_per_yr", "weighted_rms"]
    LEAVE_ONE_OUT_RMS_M_PER_YR_FIELD_NUMBER: _ClassVar[int]
    RMS_M_PER_YR_FIELD_NUMBER: _ClassVar[int]
    UNIT_SIGMA_M_PER_YR_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_RMS_FIELD_NUMBER: _ClassVar[int]
    leave_one_out_rms_m_per_yr: float
    rms_m_per_yr: float
    unit_sigma_m_per_yr: float
    weighted_rms: LocalVelocity
    def __init__(self, unit_sigma_m_per_yr: _Optional[float] = ..., rms_m_per_yr: _Optional[float] = ..., weighted_rms: _Optional[_Union[LocalVelocity, _Mapping]] = ..., leave_one_out_rms_m_per_yr: _Optional[float] = ...) -> None: ...

class Weighting(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
