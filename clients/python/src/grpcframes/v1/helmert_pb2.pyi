from grpcframes.v1 import position_pb2 as _position_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
ROTATION_CONVENTION_COORDINATE_FRAME: RotationConvention
ROTATION_CONVENTION_POSITION_VECTOR: RotationConvention
ROTATION_CONVENTION_UNSPECIFIED: RotationConvention
ROTATION_FORM_EXACT: RotationForm
ROTATION_FORM_SMALL_ANGLE: RotationForm
ROTATION_FORM_UNSPECIFIED: RotationForm

class HelmertParameters(_message.Message):
    __slots__ = ["convention", "covariance", "form", "pivot", "rates_per_yr", "reference_epoch_year", "terms"]
    CONVENTION_FIELD_NUMBER: _ClassVar[int]
    COVARIANCE_FIELD_NUMBER: _ClassVar[int]
    FORM_FIELD_NUMBER: _ClassVar[int]
    PIVOT_FIELD_NUMBER: _ClassVar[int]
    RATES_PER_YR_FIELD_NUMBER: _ClassVar[int]
    REFERENCE_EPOCH_YEAR_FIELD_NUMBER: _ClassVar[int]
    TERMS_FIELD_NUMBER: _ClassVar[int]
    convention: RotationConvention
    covariance: _containers.RepeatedScalarFieldContainer[float]
    form: RotationForm
    pivot: _position_pb2.GeocentricPosition
    rates_per_yr: HelmertTerms
    reference_epoch_year: float
    terms: HelmertTerms
    def __init__(self, convention: _Optional[_Union[RotationConvention, str]] = ..., form: _Optional[_Union[RotationForm, str]] = ..., terms: _Optional[_Union[HelmertTerms, _Mapping]] = ..., rates_per_yr: _Optional[_Union[HelmertTerms, _Mapping]] = ..., reference_epoch_year: _Optional[float] = ..., pivot: _Optional[_Union[_position_pb2.GeocentricPosition, _Mapping]] = ..., covariance: _Optional[_Iterable[float]] = ...) -> None: ...

class HelmertTerms(_message.Message):
    __slots__ = ["d_ppb", "rx_mas", "ry_mas", "rz_mas", "tx_mm", "ty_mm", "tz_mm"]
    D_PPB_FIELD_NUMBER: _ClassVar[int]
    RX_MAS_FIELD_NUMBER: _ClassVar[int]
    RY_MAS_FIELD_NUMBER: _ClassVar[int]
    RZ_MAS_FIELD_NUMBER: _ClassVar[int]
    TX_MM_FIELD_NUMBER: _ClassVar[int]
    TY_MM_FIELD_NUMBER: _ClassVar[int]
    TZ_MM_FIELD_NUMBER: _ClassVar[int]
    d_ppb: float
    rx_mas: float
    ry_mas: float
    rz_mas: float
    tx_mm: float
    ty_mm: float
    tz_mm: float
    def __init__(self, tx_mm: _Optional[float] = ..., ty_mm: _Optional[float] = ..., tz_mm: _Optional[float] = ..., d_ppb: _Optional[float] = ..., rx_mas: _Optional[float] = ..., ry_mas: _Optional[float] = ..., rz_mas: _Optional[float] = ...) -> None: ...

class RotationConvention(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class RotationForm(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
