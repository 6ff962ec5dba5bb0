from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class VariableType(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
    VARIABLE_TYPE_UNSPECIFIED: _ClassVar[VariableType]
    VARIABLE_TYPE_REAL: _ClassVar[VariableType]
    VARIABLE_TYPE_INTEGER: _ClassVar[VariableType]
    VARIABLE_TYPE_CHOICE: _ClassVar[VariableType]
    VARIABLE_TYPE_BOOLEAN: _ClassVar[VariableType]
VARIABLE_TYPE_UNSPECIFIED: VariableType
VARIABLE_TYPE_REAL: VariableType
VARIABLE_TYPE_INTEGER: VariableType
VARIABLE_TYPE_CHOICE: VariableType
VARIABLE_TYPE_BOOLEAN: VariableType

class DescribeRequest(_message.Message):
    __slots__ = ["declared"]
    DECLARED_FIELD_NUMBER: _ClassVar[int]
    declared: Problem
    def __init__(self, declared: _Optional[_Union[Problem, _Mapping]] = ...) -> None: ...

class DescribeResponse(_message.Message):
    __slots__ = ["problem", "slots", "can_cancel", "can_collect"]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    SLOTS_FIELD_NUMBER: _ClassVar[int]
    CAN_CANCEL_FIELD_NUMBER: _ClassVar[int]
    CAN_COLLECT_FIELD_NUMBER: _ClassVar[int]
    problem: Problem
    slots: int
    can_cancel: bool
    can_collect: bool
    def __init__(self, problem: _Optional[_Union[Problem, _Mapping]] = ..., slots: _Optional[int] = ..., can_cancel: bool = ..., can_collect: bool = ...) -> None: ...

class Problem(_message.Message):
    __slots__ = ["name", "variables", "objectives", "constraints", "configuration", "identity", "derived", "rules", "outputs"]
    class IdentityEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    NAME_FIELD_NUMBER: _ClassVar[int]
    VARIABLES_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVES_FIELD_NUMBER: _ClassVar[int]
    CONSTRAINTS_FIELD_NUMBER: _ClassVar[int]
    CONFIGURATION_FIELD_NUMBER: _ClassVar[int]
    IDENTITY_FIELD_NUMBER: _ClassVar[int]
    DERIVED_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    OUTPUTS_FIELD_NUMBER: _ClassVar[int]
    name: str
    variables: _containers.RepeatedCompositeFieldContainer[Variable]
    objectives: _containers.RepeatedCompositeFieldContainer[Objective]
    constraints: _containers.RepeatedCompositeFieldContainer[Constraint]
    configuration: _containers.RepeatedScalarFieldContainer[str]
    identity: _containers.ScalarMap[str, str]
    derived: _containers.RepeatedCompositeFieldContainer[Derived]
    rules: _containers.RepeatedScalarFieldContainer[str]
    outputs: _containers.RepeatedCompositeFieldContainer[Output]
    def __init__(self, name: _Optional[str] = ..., variables: _Optional[_Iterable[_Union[Variable, _Mapping]]] = ..., objectives: _Optional[_Iterable[_Union[Objective, _Mapping]]] = ..., constraints: _Optional[_Iterable[_Union[Constraint, _Mapping]]] = ..., configuration: _Optional[_Iterable[str]] = ..., identity: _Optional[_Mapping[str, str]] = ..., derived: _Optional[_Iterable[_Union[Derived, _Mapping]]] = ..., rules: _Optional[_Iterable[str]] = ..., outputs: _Optional[_Iterable[_Union[Output, _Mapping]]] = ...) -> None: ...

class Derived(_message.Message):
    __slots__ = ["name", "formula", "unit"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    FORMULA_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    name: str
    formula: str
    unit: str
    def __init__(self, name: _Optional[str] = ..., formula: _Optional[str] = ..., unit: _Optional[str] = ...) -> None: ...

class Output(_message.Message):
    __slots__ = ["name", "unit"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    name: str
    unit: str
    def __init__(self, name: _Optional[str] = ..., unit: _Optional[str] = ...) -> None: ...

class Variable(_message.Message):
    __slots__ = ["name", "type", "min", "max", "log", "values", "when", "unit", "step", "catalog", "ordered", "array"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    MIN_FIELD_NUMBER: _ClassVar[int]
    MAX_FIELD_NUMBER: _ClassVar[int]
    LOG_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    WHEN_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    CATALOG_FIELD_NUMBER: _ClassVar[int]
    ORDERED_FIELD_NUMBER: _ClassVar[int]
    ARRAY_FIELD_NUMBER: _ClassVar[int]
    name: str
    type: VariableType
    min: float
    max: float
    log: bool
    values: _containers.RepeatedScalarFieldContainer[str]
    when: _containers.RepeatedCompositeFieldContainer[Condition]
    unit: str
    step: float
    catalog: _containers.RepeatedScalarFieldContainer[float]
    ordered: bool
    array: str
    def __init__(self, name: _Optional[str] = ..., type: _Optional[_Union[VariableType, str]] = ..., min: _Optional[float] = ..., max: _Optional[float] = ..., log: bool = ..., values: _Optional[_Iterable[str]] = ..., when: _Optional[_Iterable[_Union[Condition, _Mapping]]] = ..., unit: _Optional[str] = ..., step: _Optional[float] = ..., catalog: _Optional[_Iterable[float]] = ..., ordered: bool = ..., array: _Optional[str] = ...) -> None: ...

class Condition(_message.Message):
    __slots__ = ["variable", "values", "min", "max"]
    VARIABLE_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    MIN_FIELD_NUMBER: _ClassVar[int]
    MAX_FIELD_NUMBER: _ClassVar[int]
    variable: int
    values: _containers.RepeatedScalarFieldContainer[float]
    min: float
    max: float
    def __init__(self, variable: _Optional[int] = ..., values: _Optional[_Iterable[float]] = ..., min: _Optional[float] = ..., max: _Optional[float] = ...) -> None: ...

class Objective(_message.Message):
    __slots__ = ["name", "maximize", "unit", "formula", "min", "max"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    MAXIMIZE_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    FORMULA_FIELD_NUMBER: _ClassVar[int]
    MIN_FIELD_NUMBER: _ClassVar[int]
    MAX_FIELD_NUMBER: _ClassVar[int]
    name: str
    maximize: bool
    unit: str
    formula: str
    min: float
    max: float
    def __init__(self, name: _Optional[str] = ..., maximize: bool = ..., unit: _Optional[str] = ..., formula: _Optional[str] = ..., min: _Optional[float] = ..., max: _Optional[float] = ...) -> None: ...

class Constraint(_message.Message):
    __slots__ = ["name", "min", "max", "unit", "formula"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    MIN_FIELD_NUMBER: _ClassVar[int]
    MAX_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    FORMULA_FIELD_NUMBER: _ClassVar[int]
    name: str
    min: float
    max: float
    unit: str
    formula: str
    def __init__(self, name: _Optional[str] = ..., min: _Optional[float] = ..., max: _Optional[float] = ..., unit: _Optional[str] = ..., formula: _Optional[str] = ...) -> None: ...

class EvaluateRequest(_message.Message):
    __slots__ = ["tasks", "cancel", "node"]
    TASKS_FIELD_NUMBER: _ClassVar[int]
    CANCEL_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    tasks: _containers.RepeatedCompositeFieldContainer[Task]
    cancel: _containers.RepeatedCompositeFieldContainer[Cancel]
    node: NodeOrder
    def __init__(self, tasks: _Optional[_Iterable[_Union[Task, _Mapping]]] = ..., cancel: _Optional[_Iterable[_Union[Cancel, _Mapping]]] = ..., node: _Optional[_Union[NodeOrder, _Mapping]] = ...) -> None: ...

class Task(_message.Message):
    __slots__ = ["id", "attempt", "point", "folder"]
    ID_FIELD_NUMBER: _ClassVar[int]
    ATTEMPT_FIELD_NUMBER: _ClassVar[int]
    POINT_FIELD_NUMBER: _ClassVar[int]
    FOLDER_FIELD_NUMBER: _ClassVar[int]
    id: int
    attempt: int
    point: _containers.RepeatedScalarFieldContainer[float]
    folder: str
    def __init__(self, id: _Optional[int] = ..., attempt: _Optional[int] = ..., point: _Optional[_Iterable[float]] = ..., folder: _Optional[str] = ...) -> None: ...

class Cancel(_message.Message):
    __slots__ = ["id", "attempt"]
    ID_FIELD_NUMBER: _ClassVar[int]
    ATTEMPT_FIELD_NUMBER: _ClassVar[int]
    id: int
    attempt: int
    def __init__(self, id: _Optional[int] = ..., attempt: _Optional[int] = ...) -> None: ...

class EvaluateResponse(_message.Message):
    __slots__ = ["results", "node"]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[Result]
    node: NodeReport
    def __init__(self, results: _Optional[_Iterable[_Union[Result, _Mapping]]] = ..., node: _Optional[_Union[NodeReport, _Mapping]] = ...) -> None: ...

class Result(_message.Message):
    __slots__ = ["id", "attempt", "objectives", "constraints", "error", "fatal", "later", "outputs", "final", "model_version", "started_unix_nanos", "seconds", "point_digest", "retracted", "has_files", "model_parts"]
    class OutputsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    class ModelPartsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    ID_FIELD_NUMBER: _ClassVar[int]
    ATTEMPT_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVES_FIELD_NUMBER: _ClassVar[int]
    CONSTRAINTS_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    FATAL_FIELD_NUMBER: _ClassVar[int]
    LATER_FIELD_NUMBER: _ClassVar[int]
    OUTPUTS_FIELD_NUMBER: _ClassVar[int]
    FINAL_FIELD_NUMBER: _ClassVar[int]
    MODEL_VERSION_FIELD_NUMBER: _ClassVar[int]
    STARTED_UNIX_NANOS_FIELD_NUMBER: _ClassVar[int]
    SECONDS_FIELD_NUMBER: _ClassVar[int]
    POINT_DIGEST_FIELD_NUMBER: _ClassVar[int]
    RETRACTED_FIELD_NUMBER: _ClassVar[int]
    HAS_FILES_FIELD_NUMBER: _ClassVar[int]
    MODEL_PARTS_FIELD_NUMBER: _ClassVar[int]
    id: int
    attempt: int
    objectives: _containers.RepeatedScalarFieldContainer[float]
    constraints: _containers.RepeatedScalarFieldContainer[float]
    error: str
    fatal: bool
    later: bool
    outputs: _containers.ScalarMap[str, float]
    final: bool
    model_version: str
    started_unix_nanos: int
    seconds: float
    point_digest: int
    retracted: _containers.RepeatedScalarFieldContainer[int]
    has_files: bool
    model_parts: _containers.ScalarMap[str, str]
    def __init__(self, id: _Optional[int] = ..., attempt: _Optional[int] = ..., objectives: _Optional[_Iterable[float]] = ..., constraints: _Optional[_Iterable[float]] = ..., error: _Optional[str] = ..., fatal: bool = ..., later: bool = ..., outputs: _Optional[_Mapping[str, float]] = ..., final: bool = ..., model_version: _Optional[str] = ..., started_unix_nanos: _Optional[int] = ..., seconds: _Optional[float] = ..., point_digest: _Optional[int] = ..., retracted: _Optional[_Iterable[int]] = ..., has_files: bool = ..., model_parts: _Optional[_Mapping[str, str]] = ...) -> None: ...

class NodeOrder(_message.Message):
    __slots__ = ["session", "release", "recall", "run_finished", "audit"]
    SESSION_FIELD_NUMBER: _ClassVar[int]
    RELEASE_FIELD_NUMBER: _ClassVar[int]
    RECALL_FIELD_NUMBER: _ClassVar[int]
    RUN_FINISHED_FIELD_NUMBER: _ClassVar[int]
    AUDIT_FIELD_NUMBER: _ClassVar[int]
    session: Session
    release: Attempts
    recall: bool
    run_finished: bool
    audit: bool
    def __init__(self, session: _Optional[_Union[Session, _Mapping]] = ..., release: _Optional[_Union[Attempts, _Mapping]] = ..., recall: bool = ..., run_finished: bool = ..., audit: bool = ...) -> None: ...

class Session(_message.Message):
    __slots__ = ["protocol_version", "run_id", "node_name", "problem", "any_model", "predecessors", "timeout_nanos", "gossip_address", "joins"]
    PROTOCOL_VERSION_FIELD_NUMBER: _ClassVar[int]
    RUN_ID_FIELD_NUMBER: _ClassVar[int]
    NODE_NAME_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    ANY_MODEL_FIELD_NUMBER: _ClassVar[int]
    PREDECESSORS_FIELD_NUMBER: _ClassVar[int]
    TIMEOUT_NANOS_FIELD_NUMBER: _ClassVar[int]
    GOSSIP_ADDRESS_FIELD_NUMBER: _ClassVar[int]
    JOINS_FIELD_NUMBER: _ClassVar[int]
    protocol_version: int
    run_id: str
    node_name: str
    problem: Problem
    any_model: bool
    predecessors: _containers.RepeatedScalarFieldContainer[str]
    timeout_nanos: int
    gossip_address: str
    joins: bool
    def __init__(self, protocol_version: _Optional[int] = ..., run_id: _Optional[str] = ..., node_name: _Optional[str] = ..., problem: _Optional[_Union[Problem, _Mapping]] = ..., any_model: bool = ..., predecessors: _Optional[_Iterable[str]] = ..., timeout_nanos: _Optional[int] = ..., gossip_address: _Optional[str] = ..., joins: bool = ...) -> None: ...

class NodeReport(_message.Message):
    __slots__ = ["welcome", "returned", "draining", "audit"]
    WELCOME_FIELD_NUMBER: _ClassVar[int]
    RETURNED_FIELD_NUMBER: _ClassVar[int]
    DRAINING_FIELD_NUMBER: _ClassVar[int]
    AUDIT_FIELD_NUMBER: _ClassVar[int]
    welcome: Welcome
    returned: Attempts
    draining: bool
    audit: Audit
    def __init__(self, welcome: _Optional[_Union[Welcome, _Mapping]] = ..., returned: _Optional[_Union[Attempts, _Mapping]] = ..., draining: bool = ..., audit: _Optional[_Union[Audit, _Mapping]] = ...) -> None: ...

class Audit(_message.Message):
    __slots__ = ["error", "retracted"]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    RETRACTED_FIELD_NUMBER: _ClassVar[int]
    error: str
    retracted: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, error: _Optional[str] = ..., retracted: _Optional[_Iterable[int]] = ...) -> None: ...

class Welcome(_message.Message):
    __slots__ = ["slots", "held", "takes_timeout", "audits", "collects"]
    SLOTS_FIELD_NUMBER: _ClassVar[int]
    HELD_FIELD_NUMBER: _ClassVar[int]
    TAKES_TIMEOUT_FIELD_NUMBER: _ClassVar[int]
    AUDITS_FIELD_NUMBER: _ClassVar[int]
    COLLECTS_FIELD_NUMBER: _ClassVar[int]
    slots: int
    held: Attempts
    takes_timeout: bool
    audits: bool
    collects: bool
    def __init__(self, slots: _Optional[int] = ..., held: _Optional[_Union[Attempts, _Mapping]] = ..., takes_timeout: bool = ..., audits: bool = ..., collects: bool = ...) -> None: ...

class Attempts(_message.Message):
    __slots__ = ["ids", "attempts", "point_digests"]
    IDS_FIELD_NUMBER: _ClassVar[int]
    ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    POINT_DIGESTS_FIELD_NUMBER: _ClassVar[int]
    ids: _containers.RepeatedScalarFieldContainer[int]
    attempts: _containers.RepeatedScalarFieldContainer[int]
    point_digests: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, ids: _Optional[_Iterable[int]] = ..., attempts: _Optional[_Iterable[int]] = ..., point_digests: _Optional[_Iterable[int]] = ...) -> None: ...

class FetchRequest(_message.Message):
    __slots__ = ["id", "attempt"]
    ID_FIELD_NUMBER: _ClassVar[int]
    ATTEMPT_FIELD_NUMBER: _ClassVar[int]
    id: int
    attempt: int
    def __init__(self, id: _Optional[int] = ..., attempt: _Optional[int] = ...) -> None: ...

class FetchResponse(_message.Message):
    __slots__ = ["name", "size", "data"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SIZE_FIELD_NUMBER: _ClassVar[int]
    DATA_FIELD_NUMBER: _ClassVar[int]
    name: str
    size: int
    data: bytes
    def __init__(self, name: _Optional[str] = ..., size: _Optional[int] = ..., data: _Optional[bytes] = ...) -> None: ...
