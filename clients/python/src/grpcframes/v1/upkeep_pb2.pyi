from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
ENTRY_FAULT_CHECKSUM: EntryFault
ENTRY_FAULT_DEPENDENT: EntryFault
ENTRY_FAULT_LABEL: EntryFault
ENTRY_FAULT_MISSING: EntryFault
ENTRY_FAULT_UNREADABLE: EntryFault
ENTRY_FAULT_UNSPECIFIED: EntryFault

class AuditRecord(_message.Message):
    __slots__ = ["action", "caller", "checksum", "id", "kind", "sequence", "time_utc"]
    ACTION_FIELD_NUMBER: _ClassVar[int]
    CALLER_FIELD_NUMBER: _ClassVar[int]
    CHECKSUM_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    TIME_UTC_FIELD_NUMBER: _ClassVar[int]
    action: str
    caller: str
    checksum: str
    id: str
    kind: str
    sequence: int
    time_utc: str
    def __init__(self, sequence: _Optional[int] = ..., time_utc: _Optional[str] = ..., caller: _Optional[str] = ..., action: _Optional[str] = ..., kind: _Optional[str] = ..., id: _Optional[str] = ..., checksum: _Optional[str] = ...) -> None: ...

class DamagedEntry(_message.Message):
    __slots__ = ["cause", "fault", "id", "kind"]
    CAUSE_FIELD_NUMBER: _ClassVar[int]
    FAULT_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    cause: str
    fault: EntryFault
    id: str
    kind: str
    def __init__(self, kind: _Optional[str] = ..., id: _Optional[str] = ..., fault: _Optional[_Union[EntryFault, str]] = ..., cause: _Optional[str] = ...) -> None: ...

class EntryFault(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
