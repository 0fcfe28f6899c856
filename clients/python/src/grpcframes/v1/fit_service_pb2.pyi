from grpcframes.v1 import calibration_pb2 as _calibration_pb2
from grpcframes.v1 import combination_pb2 as _combination_pb2
from grpcframes.v1 import fit_pb2 as _fit_pb2
from grpcframes.v1 import frame_pb2 as _frame_pb2
from grpcframes.v1 import pairing_pb2 as _pairing_pb2
from grpcframes.v1 import plates_pb2 as _plates_pb2
from grpcframes.v1 import position_pb2 as _position_pb2
from grpcframes.v1 import route_pb2 as _route_pb2
from grpcframes.v1 import station_pb2 as _station_pb2
from grpcframes.v1 import system_pb2 as _system_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class CalibrateSiteRequest(_message.Message):
    __slots__ = ["control", "excluded_ids", "geoid", "gnss", "ground_level", "height_correction", "height_tolerance_m", "hold_scale", "outliers", "projection_crs", "tolerance_m", "unit_m", "want_report", "weighting"]
    CONTROL_FIELD_NUMBER: _ClassVar[int]
    EXCLUDED_IDS_FIELD_NUMBER: _ClassVar[int]
    GEOID_FIELD_NUMBER: _ClassVar[int]
    GNSS_FIELD_NUMBER: _ClassVar[int]
    GROUND_LEVEL_FIELD_NUMBER: _ClassVar[int]
    HEIGHT_CORRECTION_FIELD_NUMBER: _ClassVar[int]
    HEIGHT_TOLERANCE_M_FIELD_NUMBER: _ClassVar[int]
    HOLD_SCALE_FIELD_NUMBER: _ClassVar[int]
    OUTLIERS_FIELD_NUMBER: _ClassVar[int]
    PROJECTION_CRS_FIELD_NUMBER: _ClassVar[int]
    TOLERANCE_M_FIELD_NUMBER: _ClassVar[int]
    UNIT_M_FIELD_NUMBER: _ClassVar[int]
    WANT_REPORT_FIELD_NUMBER: _ClassVar[int]
    WEIGHTING_FIELD_NUMBER: _ClassVar[int]
    control: _station_pb2.StationSource
    excluded_ids: _containers.RepeatedScalarFieldContainer[str]
    geoid: str
    gnss: _station_pb2.StationSource
    ground_level: bool
    height_correction: _calibration_pb2.HeightCorrection
    height_tolerance_m: float
    hold_scale: bool
    outliers: _fit_pb2.OutlierSettings
    projection_crs: str
    tolerance_m: float
    unit_m: float
    want_report: bool
    weighting: _fit_pb2.Weighting
    def __init__(self, gnss: _Optional[_Union[_station_pb2.StationSource, _Mapping]] = ..., control: _Optional[_Union[_station_pb2.StationSource, _Mapping]] = ..., unit_m: _Optional[float] = ..., projection_crs: _Optional[str] = ..., ground_level: bool = ..., hold_scale: bool = ..., height_correction: _Optional[_Union[_calibration_pb2.HeightCorrection, str]] = ..., geoid: _Optional[str] = ..., weighting: _Optional[_Union[_fit_pb2.Weighting, str]] = ..., outliers: _Optional[_Union[_fit_pb2.OutlierSettings, _Mapping]] = ..., tolerance_m: _Optional[float] = ..., height_tolerance_m: _Optional[float] = ..., want_report: bool = ..., excluded_ids: _Optional[_Iterable[str]] = ...) -> None: ...

class CalibrateSiteResponse(_message.Message):
    __slots__ = ["calibration", "citation", "control_only_ids", "gnss_only_ids", "height_scatter", "height_statistics", "notes", "parameters", "points", "position_scatter", "position_statistics", "proj_pipeline", "report_html"]
    CALIBRATION_FIELD_NUMBER: _ClassVar[int]
    CITATION_FIELD_NUMBER: _ClassVar[int]
    CONTROL_ONLY_IDS_FIELD_NUMBER: _ClassVar[int]
    GNSS_ONLY_IDS_FIELD_NUMBER: _ClassVar[int]
    HEIGHT_SCATTER_FIELD_NUMBER: _ClassVar[int]
    HEIGHT_STATISTICS_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    POSITION_SCATTER_FIELD_NUMBER: _ClassVar[int]
    POSITION_STATISTICS_FIELD_NUMBER: _ClassVar[int]
    PROJ_PIPELINE_FIELD_NUMBER: _ClassVar[int]
    REPORT_HTML_FIELD_NUMBER: _ClassVar[int]
    calibration: _calibration_pb2.SiteCalibration
    citation: str
    control_only_ids: _containers.RepeatedScalarFieldContainer[str]
    gnss_only_ids: _containers.RepeatedScalarFieldContainer[str]
    height_scatter: _fit_pb2.PositionScatter
    height_statistics: _fit_pb2.FitStatistics
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    parameters: _containers.RepeatedCompositeFieldContainer[_fit_pb2.ParameterEstimate]
    points: _containers.RepeatedCompositeFieldContainer[_calibration_pb2.CalibratedPoint]
    position_scatter: _fit_pb2.PositionScatter
    position_statistics: _fit_pb2.FitStatistics
    proj_pipeline: str
    report_html: str
    def __init__(self, calibration: _Optional[_Union[_calibration_pb2.SiteCalibration, _Mapping]] = ..., parameters: _Optional[_Iterable[_Union[_fit_pb2.ParameterEstimate, _Mapping]]] = ..., position_statistics: _Optional[_Union[_fit_pb2.FitStatistics, _Mapping]] = ..., position_scatter: _Optional[_Union[_fit_pb2.PositionScatter, _Mapping]] = ..., height_statistics: _Optional[_Union[_fit_pb2.FitStatistics, _Mapping]] = ..., height_scatter: _Optional[_Union[_fit_pb2.PositionScatter, _Mapping]] = ..., points: _Optional[_Iterable[_Union[_calibration_pb2.CalibratedPoint, _Mapping]]] = ..., gnss_only_ids: _Optional[_Iterable[str]] = ..., control_only_ids: _Optional[_Iterable[str]] = ..., proj_pipeline: _Optional[str] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ..., citation: _Optional[str] = ..., report_html: _Optional[str] = ...) -> None: ...

class FitHelmertRequest(_message.Message):
    __slots__ = ["model", "outliers", "pairing", "source", "target", "tolerance_m", "want_report", "weighting"]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    OUTLIERS_FIELD_NUMBER: _ClassVar[int]
    PAIRING_FIELD_NUMBER: _ClassVar[int]
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    TOLERANCE_M_FIELD_NUMBER: _ClassVar[int]
    WANT_REPORT_FIELD_NUMBER: _ClassVar[int]
    WEIGHTING_FIELD_NUMBER: _ClassVar[int]
    model: _fit_pb2.HelmertModel
    outliers: _fit_pb2.OutlierSettings
    pairing: _pairing_pb2.PairingOptions
    source: _station_pb2.StationSource
    target: _station_pb2.StationSource
    tolerance_m: float
    want_report: bool
    weighting: _fit_pb2.Weighting
    def __init__(self, source: _Optional[_Union[_station_pb2.StationSource, _Mapping]] = ..., target: _Optional[_Union[_station_pb2.StationSource, _Mapping]] = ..., pairing: _Optional[_Union[_pairing_pb2.PairingOptions, _Mapping]] = ..., model: _Optional[_Union[_fit_pb2.HelmertModel, _Mapping]] = ..., weighting: _Optional[_Union[_fit_pb2.Weighting, str]] = ..., outliers: _Optional[_Union[_fit_pb2.OutlierSettings, _Mapping]] = ..., want_report: bool = ..., tolerance_m: _Optional[float] = ...) -> None: ...

class FitHelmertResponse(_message.Message):
    __slots__ = ["epoch_year", "fit", "report_html", "source_ellipsoid", "source_left_out", "target_ellipsoid", "target_left_out", "transformation"]
    EPOCH_YEAR_FIELD_NUMBER: _ClassVar[int]
    FIT_FIELD_NUMBER: _ClassVar[int]
    REPORT_HTML_FIELD_NUMBER: _ClassVar[int]
    SOURCE_ELLIPSOID_FIELD_NUMBER: _ClassVar[int]
    SOURCE_LEFT_OUT_FIELD_NUMBER: _ClassVar[int]
    TARGET_ELLIPSOID_FIELD_NUMBER: _ClassVar[int]
    TARGET_LEFT_OUT_FIELD_NUMBER: _ClassVar[int]
    TRANSFORMATION_FIELD_NUMBER: _ClassVar[int]
    epoch_year: float
    fit: _fit_pb2.HelmertFit
    report_html: str
    source_ellipsoid: _frame_pb2.Ellipsoid
    source_left_out: _containers.RepeatedCompositeFieldContainer[_pairing_pb2.LeftOutStation]
    target_ellipsoid: _frame_pb2.Ellipsoid
    target_left_out: _containers.RepeatedCompositeFieldContainer[_pairing_pb2.LeftOutStation]
    transformation: _frame_pb2.Transformation
    def __init__(self, fit: _Optional[_Union[_fit_pb2.HelmertFit, _Mapping]] = ..., epoch_year: _Optional[float] = ..., source_left_out: _Optional[_Iterable[_Union[_pairing_pb2.LeftOutStation, _Mapping]]] = ..., target_left_out: _Optional[_Iterable[_Union[_pairing_pb2.LeftOutStation, _Mapping]]] = ..., transformation: _Optional[_Union[_frame_pb2.Transformation, _Mapping]] = ..., source_ellipsoid: _Optional[_Union[_frame_pb2.Ellipsoid, _Mapping]] = ..., target_ellipsoid: _Optional[_Union[_frame_pb2.Ellipsoid, _Mapping]] = ..., report_html: _Optional[str] = ...) -> None: ...

class PositionPair(_message.Message):
    __slots__ = ["source", "source_covariance", "target", "target_covariance"]
    SOURCE_COVARIANCE_FIELD_NUMBER: _ClassVar[int]
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    TARGET_COVARIANCE_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    source: _position_pb2.Position
    source_covariance: _position_pb2.LocalCovariance
    target: _position_pb2.Position
    target_covariance: _position_pb2.LocalCovariance
    def __init__(self, source: _Optional[_Union[_position_pb2.Position, _Mapping]] = ..., target: _Optional[_Union[_position_pb2.Position, _Mapping]] = ..., source_covariance: _Optional[_Union[_position_pb2.LocalCovariance, _Mapping]] = ..., target_covariance: _Optional[_Union[_position_pb2.LocalCovariance, _Mapping]] = ...) -> None: ...

class SaveFitRequest(_message.Message):
    __slots__ = ["area", "helmert", "id", "plate_rotation", "site"]
    AREA_FIELD_NUMBER: _ClassVar[int]
    HELMERT_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    PLATE_ROTATION_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    area: _frame_pb2.Area
    helmert: FitHelmertResponse
    id: str
    plate_rotation: _plates_pb2.FitPlateRotationResponse
    site: CalibrateSiteResponse
    def __init__(self, id: _Optional[str] = ..., helmert: _Optional[_Union[FitHelmertResponse, _Mapping]] = ..., plate_rotation: _Optional[_Union[_plates_pb2.FitPlateRotationResponse, _Mapping]] = ..., site: _Optional[_Union[CalibrateSiteResponse, _Mapping]] = ..., area: _Optional[_Union[_frame_pb2.Area, _Mapping]] = ...) -> None: ...

class SaveFitResponse(_message.Message):
    __slots__ = ["created_frames", "notes", "system", "transformation"]
    CREATED_FRAMES_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    SYSTEM_FIELD_NUMBER: _ClassVar[int]
    TRANSFORMATION_FIELD_NUMBER: _ClassVar[int]
    created_frames: _containers.RepeatedCompositeFieldContainer[_frame_pb2.Frame]
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    system: _system_pb2.SavedSystem
    transformation: _frame_pb2.Transformation
    def __init__(self, transformation: _Optional[_Union[_frame_pb2.Transformation, _Mapping]] = ..., created_frames: _Optional[_Iterable[_Union[_frame_pb2.Frame, _Mapping]]] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ..., system: _Optional[_Union[_system_pb2.SavedSystem, _Mapping]] = ...) -> None: ...

class SkippedPair(_message.Message):
    __slots__ = ["cause", "index"]
    CAUSE_FIELD_NUMBER: _ClassVar[int]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    cause: _route_pb2.Note
    index: int
    def __init__(self, index: _Optional[int] = ..., cause: _Optional[_Union[_route_pb2.Note, _Mapping]] = ...) -> None: ...

class StreamFitRequest(_message.Message):
    __slots__ = ["pairs", "sequence", "settings"]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    pairs: _containers.RepeatedCompositeFieldContainer[PositionPair]
    sequence: int
    settings: StreamFitSettings
    def __init__(self, settings: _Optional[_Union[StreamFitSettings, _Mapping]] = ..., sequence: _Optional[int] = ..., pairs: _Optional[_Iterable[_Union[PositionPair, _Mapping]]] = ...) -> None: ...

class StreamFitResponse(_message.Message):
    __slots__ = ["fit", "pending", "sequence", "skipped"]
    FIT_FIELD_NUMBER: _ClassVar[int]
    PENDING_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    SKIPPED_FIELD_NUMBER: _ClassVar[int]
    fit: _fit_pb2.HelmertFit
    pending: _route_pb2.Note
    sequence: int
    skipped: _containers.RepeatedCompositeFieldContainer[SkippedPair]
    def __init__(self, sequence: _Optional[int] = ..., fit: _Optional[_Union[_fit_pb2.HelmertFit, _Mapping]] = ..., pending: _Optional[_Union[_route_pb2.Note, _Mapping]] = ..., skipped: _Optional[_Iterable[_Union[SkippedPair, _Mapping]]] = ...) -> None: ...

class StreamFitSettings(_message.Message):
    __slots__ = ["model", "source_ellipsoid", "target_ellipsoid", "weighting"]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    SOURCE_ELLIPSOID_FIELD_NUMBER: _ClassVar[int]
    TARGET_ELLIPSOID_FIELD_NUMBER: _ClassVar[int]
    WEIGHTING_FIELD_NUMBER: _ClassVar[int]
    model: _fit_pb2.HelmertModel
    source_ellipsoid: _frame_pb2.Ellipsoid
    target_ellipsoid: _frame_pb2.Ellipsoid
    weighting: _fit_pb2.Weighting
    def __init__(self, model: _Optional[_Union[_fit_pb2.HelmertModel, _Mapping]] = ..., weighting: _Optional[_Union[_fit_pb2.Weighting, str]] = ..., source_ellipsoid: _Optional[_Union[_frame_pb2.Ellipsoid, _Mapping]] = ..., target_ellipsoid: _Optional[_Union[_frame_pb2.Ellipsoid, _Mapping]] = ...) -> None: ...
