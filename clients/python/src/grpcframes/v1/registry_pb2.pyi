from grpcframes.v1 import frame_pb2 as _frame_pb2
from grpcframes.v1 import station_pb2 as _station_pb2
from grpcframes.v1 import system_pb2 as _system_pb2
from grpcframes.v1 import upkeep_pb2 as _upkeep_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class RegistryExport(_message.Message):
    __slots__ = ["frames", "height_models", "left_out", "station_sets", "systems", "transformations"]
    FRAMES_FIELD_NUMBER: _ClassVar[int]
    HEIGHT_MODELS_FIELD_NUMBER: _ClassVar[int]
    LEFT_OUT_FIELD_NUMBER: _ClassVar[int]
    STATION_SETS_FIELD_NUMBER: _ClassVar[int]
    SYSTEMS_FIELD_NUMBER: _ClassVar[int]
    TRANSFORMATIONS_FIELD_NUMBER: _ClassVar[int]
    frames: _containers.RepeatedCompositeFieldContainer[_frame_pb2.Frame]
    height_models: _containers.RepeatedCompositeFieldContainer[_frame_pb2.HeightModel]
    left_out: _containers.RepeatedCompositeFieldContainer[_upkeep_pb2.DamagedEntry]
    station_sets: _containers.RepeatedCompositeFieldContainer[_station_pb2.StationSet]
    systems: _containers.RepeatedCompositeFieldContainer[_system_pb2.SavedSystem]
    transformations: _containers.RepeatedCompositeFieldContainer[_frame_pb2.Transformation]
    def __init__(self, frames: _Optional[_Iterable[_Union[_frame_pb2.Frame, _Mapping]]] = ..., transformations: _Optional[_Iterable[_Union[_frame_pb2.Transformation, _Mapping]]] = ..., height_models: _Optional[_Iterable[_Union[_frame_pb2.HeightModel, _Mapping]]] = ..., station_sets: _Optional[_Iterable[_Union[_station_pb2.StationSet, _Mapping]]] = ..., systems: _Optional[_Iterable[_Union[_system_pb2.SavedSystem, _Mapping]]] = ..., left_out: _Optional[_Iterable[_Union[_upkeep_pb2.DamagedEntry, _Mapping]]] = ...) -> None: ...
