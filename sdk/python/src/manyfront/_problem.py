"""The declaration of a problem. manyfront checks its bounds and names when it is described."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from manyfront.v1 import evaluator_pb2 as pb

Goal = Literal["minimize", "maximize"]
Conditions = Mapping[str, object]

_MAXIMIZES = {"minimize": False, "minimise": False, "min": False, "maximize": True, "maximise": True, "max": True}


@dataclass(frozen=True, kw_only=True)
class Limit:
    """The values that a constraint or a condition accepts, ends included."""

    min: float | None = None
    max: float | None = None


@dataclass(frozen=True)
class Real:
    """A float from min to max. With log, it is searched on a logarithmic scale."""

    min: float
    max: float
    log: bool = field(default=False, kw_only=True)
    when: Conditions = field(default_factory=dict, kw_only=True)


@dataclass(frozen=True)
class Integer:
    """An int from min to max, both included."""

    min: int
    max: int
    log: bool = field(default=False, kw_only=True)
    when: Conditions = field(default_factory=dict, kw_only=True)


@dataclass(frozen=True)
class Choice:
    """One of the values. The model gets the object itself, and the run records its text."""

    values: Sequence[object]
    when: Conditions = field(default_factory=dict, kw_only=True)


@dataclass(frozen=True, kw_only=True)
class Boolean:
    """False or True."""

    when: Conditions = field(default_factory=dict)


Variable = Real | Integer | Choice | Boolean


class Problem:
    """A description for manyfront, and the way from its points to Python values."""

    def __init__(
        self,
        name: str,
        variables: Mapping[str, Variable],
        objectives: Sequence[str] | Mapping[str, Goal],
        constraints: Mapping[str, Limit],
        configuration: Sequence[str] = (),
        identity: Mapping[str, str] | None = None,
    ) -> None:
        self.message = pb.Problem(
            name=name,
            variables=_variables(variables),
            objectives=_objectives(objectives),
            constraints=[_constraint(*item) for item in constraints.items()],
            configuration=_listed(configuration),
            identity=identity,
        )
        self.outputs = [objective.name for objective in self.message.objectives] + list(constraints)
        self.objective_count = len(self.message.objectives)
        self._decoders = [(name, _decoder(variable)) for name, variable in variables.items()]

    def set_units(self, units: Mapping[str, str]) -> None:
        declared: list[pb.Variable | pb.Objective | pb.Constraint]
        declared = [*self.message.variables, *self.message.objectives, *self.message.constraints]
        named = {each.name: each for each in declared}
        for name, unit in units.items():
            if name not in named:
                raise ValueError(f"units names {name!r}, which is not declared; use one of {list(named)}")
            named[name].unit = unit

    def decode(self, point: Sequence[float]) -> dict[str, Any]:
        return {name: decode(value) for (name, decode), value in zip(self._decoders, point, strict=True)}


def _listed(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _decoder(variable: Variable) -> Callable[[float], object]:
    if isinstance(variable, Choice):
        values = list(variable.values)
        return lambda index: values[int(index)]
    if isinstance(variable, Boolean):
        return bool
    return int if isinstance(variable, Integer) else float


def _label(value: object) -> str:
    # The text of a function holds its address, which differs from process to process.
    return str(getattr(value, "__name__", value))


def _variables(variables: Mapping[str, Variable]) -> list[pb.Variable]:
    messages: list[pb.Variable] = []
    for name, variable in variables.items():
        message = _variable(name, variable)
        message.when.extend(_condition(name, tested, accepted, messages) for tested, accepted in variable.when.items())
        messages.append(message)
    return messages


def _variable(name: str, variable: Variable) -> pb.Variable:
    if isinstance(variable, Real | Integer):
        kind = pb.VARIABLE_TYPE_REAL if isinstance(variable, Real) else pb.VARIABLE_TYPE_INTEGER
        return pb.Variable(name=name, type=kind, min=variable.min, max=variable.max, log=variable.log)
    if isinstance(variable, Choice) and not isinstance(variable.values, str | set | frozenset):
        return pb.Variable(name=name, type=pb.VARIABLE_TYPE_CHOICE, values=map(_label, variable.values))
    if isinstance(variable, Boolean):
        return pb.Variable(name=name, type=pb.VARIABLE_TYPE_BOOLEAN)
    raise TypeError(
        f"the variable {name!r} is {variable!r}; use Real(min, max), Integer(min, max), Choice([a, b]) or Boolean()"
    )


def _condition(name: str, tested: str, accepted: object, earlier: list[pb.Variable]) -> pb.Condition:
    index = next((i for i, variable in enumerate(earlier) if variable.name == tested), None)
    if index is None:
        raise ValueError(f"the variable {name!r} depends on {tested!r}, which must be declared before it")
    if isinstance(accepted, Limit):
        return pb.Condition(variable=index, min=accepted.min, max=accepted.max)
    values: list[Any] = accepted if isinstance(accepted, list) else [accepted]
    if labels := list(earlier[index].values):
        if unknown := [value for value in values if _label(value) not in labels]:
            raise ValueError(f"the variable {name!r} depends on {tested!r} being {unknown[0]!r}; use one of {labels}")
        values = [labels.index(_label(value)) for value in values]
    return pb.Condition(variable=index, values=map(float, values))


def _objectives(objectives: Sequence[str] | Mapping[str, Goal]) -> list[pb.Objective]:
    if not isinstance(objectives, Mapping):
        return [pb.Objective(name=name) for name in _listed(objectives)]
    for name, goal in objectives.items():
        if goal not in _MAXIMIZES:
            raise ValueError(f"the objective {name!r} has the goal {goal!r}; use 'minimize' or 'maximize'")
    return [pb.Objective(name=name, maximize=_MAXIMIZES[goal]) for name, goal in objectives.items()]


def _constraint(name: str, limit: Limit) -> pb.Constraint:
    if not isinstance(limit, Limit):
        raise TypeError(f"the constraint {name!r} is {limit!r}; use Limit(min=...), Limit(max=...) or both")
    return pb.Constraint(name=name, min=limit.min, max=limit.max)
