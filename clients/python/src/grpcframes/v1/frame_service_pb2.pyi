from grpcframes.v1 import frame_pb2 as _frame_pb2
from grpcframes.v1 import route_pb2 as _route_pb2
from grpcframes.v1 import system_pb2 as _system_pb2
from grpcframes.v1 import upkeep_pb2 as _upkeep_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class CheckRegistryRequest(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class CheckRegistryResponse(_message.Message):
    __slots__ = ["damaged", "entry_count"]
    DAMAGED_FIELD_NUMBER: _ClassVar[int]
    ENTRY_COUNT_FIELD_NUMBER: _ClassVar[int]
    damaged: _containers.RepeatedCompositeFieldContainer[_upkeep_pb2.DamagedEntry]
    entry_count: int
    def __init__(self, entry_count: _Optional[int] = ..., damaged: _Optional[_Iterable[_Union[_upkeep_pb2.DamagedEntry, _Mapping]]] = ...) -> None: ...

class CreateFrameRequest(_message.Message):
    __slots__ = ["frame"]
    FRAME_FIELD_NUMBER: _ClassVar[int]
    frame: _frame_pb2.Frame
    def __init__(self, frame: _Optional[_Union[_frame_pb2.Frame, _Mapping]] = ...) -> None: ...

class CreateFrameResponse(_message.Message):
    __slots__ = ["frame"]
    FRAME_FIELD_NUMBER: _ClassVar[int]
    frame: _frame_pb2.Frame
    def __init__(self, frame: _Optional[_Union[_frame_pb2.Frame, _Mapping]] = ...) -> None: ...

class CreateHeightModelRequest(_message.Message):
    __slots__ = ["height_model"]
    HEIGHT_MODEL_FIELD_NUMBER: _ClassVar[int]
    height_model: _frame_pb2.HeightModel
    def __init__(self, height_model: _Optional[_Union[_frame_pb2.HeightModel, _Mapping]] = ...) -> None: ...

class CreateHeightModelResponse(_message.Message):
    __slots__ = ["height_model"]
    HEIGHT_MODEL_FIELD_NUMBER: _ClassVar[int]
    height_model: _frame_pb2.HeightModel
    def __init__(self, height_model: _Optional[_Union[_frame_pb2.HeightModel, _Mapping]] = ...) -> None: ...

class CreateTransformationRequest(_message.Message):
    __slots__ = ["transformation"]
    TRANSFORMATION_FIELD_NUMBER: _ClassVar[int]
    transformation: _frame_pb2.Transformation
    def __init__(self, transformation: _Optional[_Union[_frame_pb2.Transformation, _Mapping]] = ...) -> None: ...

class CreateTransformationResponse(_message.Message):
    __slots__ = ["notes", "transformation"]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    TRANSFORMATION_FIELD_NUMBER: _ClassVar[int]
    notes: _containers.RepeatedCompositeFieldContainer[_route_pb2.Note]
    transformation: _frame_pb2.Transformation
    def __init__(self, transformation: _Optional[_Union[_frame_pb2.Transformation, _Mapping]] = ..., notes: _Optional[_Iterable[_Union[_route_pb2.Note, _Mapping]]] = ...) -> None: ...

class DeleteFrameRequest(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteFrameResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class DeleteHeightModelRequest(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteHeightModelResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class DeleteTransformationRequest(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteTransformationResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class GetFrameRequest(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class GetFrameResponse(_message.Message):
    __slots__ = ["frame"]
    FRAME_FIELD_NUMBER: _ClassVar[int]
    frame: _frame_pb2.Frame
    def __init__(self, frame: _Optional[_Union[_frame_pb2.Frame, _Mapping]] = ...) -> None: ...

class GetHeightModelRequest(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class GetHeightModelResponse(_message.Message):
    __slots__ = ["height_model"]
    HEIGHT_MODEL_FIELD_NUMBER: _ClassVar[int]
    height_model: _frame_pb2.HeightModel
    def __init__(self, height_model: _Optional[_Union[_frame_pb2.HeightModel, _Mapping]] = ...) -> None: ...

class GetTransformationRequest(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class GetTransformationResponse(_message.Message):
    __slots__ = ["transformation"]
    TRANSFORMATION_FIELD_NUMBER: _ClassVar[int]
    transformation: _frame_pb2.Transformation
    def __init__(self, transformation: _Optional[_Union[_frame_pb2.Transformation, _Mapping]] = ...) -> None: ...

class ListAuditRecordsRequest(_message.Message):
    __slots__ = ["after_sequence", "page_size", "page_token"]
    AFTER_SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    after_sequence: int
    page_size: int
    page_token: str
    def __init__(self, after_sequence: _Optional[int] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListAuditRecordsResponse(_message.Message):
    __slots__ = ["next_page_token", "records"]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    RECORDS_FIELD_NUMBER: _ClassVar[int]
    next_page_token: str
    records: _containers.RepeatedCompositeFieldContainer[_upkeep_pb2.AuditRecord]
    def __init__(self, records: _Optional[_Iterable[_Union[_upkeep_pb2.AuditRecord, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ListFramesRequest(_message.Message):
    __slots__ = ["page_size", "page_token", "query", "saved_only"]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    QUERY_FIELD_NUMBER: _ClassVar[int]
    SAVED_ONLY_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    query: str
    saved_only: bool
    def __init__(self, query: _Optional[str] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., saved_only: bool = ...) -> None: ...

class ListFramesResponse(_message.Message):
    __slots__ = ["damaged", "frames", "next_page_token"]
    DAMAGED_FIELD_NUMBER: _ClassVar[int]
    FRAMES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    damaged: _containers.RepeatedCompositeFieldContainer[_upkeep_pb2.DamagedEntry]
    frames: _containers.RepeatedCompositeFieldContainer[_frame_pb2.Frame]
    next_page_token: str
    def __init__(self, frames: _Optional[_Iterable[_Union[_frame_pb2.Frame, _Mapping]]] = ..., next_page_token: _Optional[str] = ..., damaged: _Optional[_Iterable[_Union[_upkeep_pb2.DamagedEntry, _Mapping]]] = ...) -> None: ...

class ListHeightModelsRequest(_message.Message):
    __slots__ = ["page_size", "page_token", "query", "saved_only"]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    QUERY_FIELD_NUMBER: _ClassVar[int]
    SAVED_ONLY_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    query: str
    saved_only: bool
    def __init__(self, query: _Optional[str] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., saved_only: bool = ...) -> None: ...

class ListHeightModelsResponse(_message.Message):
    __slots__ = ["damaged", "height_models", "next_page_token"]
    DAMAGED_FIELD_NUMBER: _ClassVar[int]
    HEIGHT_MODELS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    damaged: _containers.RepeatedCompositeFieldContainer[_upkeep_pb2.DamagedEntry]
    height_models: _containers.RepeatedCompositeFieldContainer[_frame_pb2.HeightModel]
    next_page_token: str
    def __init__(self, height_models: _Optional[_Iterable[_Union[_frame_pb2.HeightModel, _Mapping]]] = ..., next_page_token: _Optional[str] = ..., damaged: _Optional[_Iterable[_Union[_upkeep_pb2.DamagedEntry, _Mapping]]] = ...) -> None: ...

class ListTransformationsRequest(_message.Message):
    __slots__ = ["frame", "page_size", "page_token", "query", "saved_only"]
    FRAME_FIELD_NUMBER: _ClassVar[int]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    QUERY_FIELD_NUMBER: _ClassVar[int]
    SAVED_ONLY_FIELD_NUMBER: _ClassVar[int]
    frame: str
    page_size: int
    page_token: str
    query: str
    saved_only: bool
    def __init__(self, query: _Optional[str] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., saved_only: bool = ..., frame: _Optional[str] = ...) -> None: ...

class ListTransformationsResponse(_message.Message):
    __slots__ = ["damaged", "next_page_token", "transformations"]
    DAMAGED_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    TRANSFORMATIONS_FIELD_NUMBER: _ClassVar[int]
    damaged: _containers.RepeatedCompositeFieldContainer[_upkeep_pb2.DamagedEntry]
    next_page_token: str
    transformations: _containers.RepeatedCompositeFieldContainer[_frame_pb2.Transformation]
    def __init__(self, transformations: _Optional[_Iterable[_Union[_frame_pb2.Transformation, _Mapping]]] = ..., next_page_token: _Optional[str] = ..., damaged: _Optional[_Iterable[_Union[_upkeep_pb2.DamagedEntry, _Mapping]]] = ...) -> None: ...
