"""The declaration of a problem. manyfront checks its bounds and names when it is described."""

import math
import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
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
    """A float from min to max. With log, it is searched on a logarithmic scale.

    With a step it is min, min + step and so on. With a count, this and any other variable is a list.
    """

    min: float
    max: float
    log: bool = field(default=False, kw_only=True)
    when: Conditions = field(default_factory=dict, kw_only=True)
    step: float | None = field(default=None, kw_only=True)
    count: int | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Integer:
    """An int from min to max, both included."""

    min: int
    max: int
    log: bool = field(default=False, kw_only=True)
    when: Conditions = field(default_factory=dict, kw_only=True)
    step: int | None = field(default=None, kw_only=True)
    count: int | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Catalog:
    """One of some numbers, which are searched in their order. It is an int if they all are."""

    values: Sequence[float]
    when: Conditions = field(default_factory=dict, kw_only=True)
    count: int | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Choice:
    """One of the values. The model gets the object itself, and the run records its text."""

    values: Sequence[object]
    when: Conditions = field(default_factory=dict, kw_only=True)
    ordered: bool = field(default=False, kw_only=True)
    count: int | None = field(default=None, kw_only=True)


@dataclass(frozen=True, kw_only=True)
class Boolean:
    """False or True."""

    when: Conditions = field(default_factory=dict)
    count: int | None = None


Variable = Real | Integer | Catalog | Choice | Boolean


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
            configuration=[each for name in _listed(configuration) for each in _elements(name, variables)],
            identity=identity,
        )
        self.outputs = [objective.name for objective in self.message.objectives] + list(constraints)
        self.objective_count = len(self.message.objectives)
        self._decoders = [(name, _decoder(variable), variable.count) for name, variable in variables.items()]
        # The values of choices that hold more than their labels say, such as functions.
        choices = (variable.values for variable in variables.values() if isinstance(variable, Choice))
        self.objects = [value for values in choices for value in values if not isinstance(value, str | numbers.Number)]

    def add_formulas(
        self, derived: Mapping[str, str], rules: Sequence[str], outputs: Sequence[str], formulas: Mapping[str, str]
    ) -> None:
        self.message.derived.extend(pb.Derived(name=name, formula=formula) for name, formula in derived.items())
        self.message.rules.extend(_listed(rules))
        self.message.outputs.extend(pb.Output(name=name) for name in _listed(outputs))
        self._decoders += [(name, float, None) for name in derived]
        results: list[pb.Objective | pb.Constraint] = [*self.message.objectives, *self.message.constraints]
        for result, formula in _by_name("formulas", formulas, results):
            result.formula = formula
        self.outputs = [result.name for result in results if not result.formula]
        self.objective_count = sum(not objective.formula for objective in self.message.objectives)

    def set_limits(self, limits: Mapping[str, Limit]) -> None:
        for objective, limit in _by_name("limits", limits, self.message.objectives):
            checked = _constraint(objective.name, limit)
            objective.MergeFrom(pb.Objective(name=checked.name, min=limit.min, max=limit.max))

    def set_units(self, units: Mapping[str, str]) -> None:
        message = self.message
        declared = [*message.variables, *message.derived, *message.outputs, *message.objectives, *message.constraints]
        for each, unit in _by_name("units", units, declared):
            each.unit = unit

    def decode(self, point: Sequence[float]) -> dict[str, Any]:
        values = iter(point)
        return {
            name: decode(next(values)) if count is None else [decode(next(values)) for _ in range(count)]
            for name, decode, count in self._decoders
        }

    def violates(self, values: Sequence[float]) -> bool:
        """Say whether the model's objectives and constraints, some of them perhaps NaN, break a constraint."""
        given = (constraint for constraint in self.message.constraints if not constraint.formula)
        return any(
            value < (constraint.min if constraint.HasField("min") else -math.inf)
            or value > (constraint.max if constraint.HasField("max") else math.inf)
            for constraint, value in zip(given, values[self.objective_count :], strict=True)
        )


def _by_name(argument: str, given: Mapping[str, Any], declared: Iterable[Any]) -> Iterator[tuple[Any, Any]]:
    """Pair each value with what its name declares. An array's name stands for all its elements."""
    named: dict[str, list[Any]] = {}
    for each in declared:
        named.setdefault(getattr(each, "array", "") or each.name, []).append(each)
    for name, value in given.items():
        if name not in named:
            raise ValueError(f"{argument} names {name!r}, which is not declared; use one of {list(named)}")
        yield from ((each, value) for each in named[name])


def _listed(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _elements(name: str, variables: Mapping[str, Variable]) -> list[str]:
    count = getattr(variables.get(name), "count", None)
    return [name] if count is None else [f"{name}[{element}]" for element in range(count)]


def _decoder(variable: Variable) -> Callable[[float], object]:
    if isinstance(variable, Choice):
        values = list(variable.values)
        return lambda index: values[int(index)]
    if isinstance(variable, Boolean):
        return bool
    return int if _is_whole(variable) else float


def _is_whole(variable: Variable) -> bool:
    if isinstance(variable, Catalog):
        return all(isinstance(value, numbers.Integral) for value in variable.values)
    return isinstance(variable, Integer)


def _label(value: object) -> str:
    # The text of a function holds its address, which differs from process to process.
    return str(getattr(value, "__name__", value))


def _variables(variables: Mapping[str, Variable]) -> list[pb.Variable]:
    messages: list[pb.Variable] = []
    for name, variable in variables.items():
        first = _variable(name, variable)
        if variable.count is not None and variable.count < 1:
            raise ValueError(f"the variable {name!r} has the count {variable.count}; use 1 or more")
        for element in range(variable.count or 1):
            message = pb.Variable()
            message.CopyFrom(first)
            if variable.count is not None:
                message.name, message.array = f"{name}[{element}]", name
            for tested, accepted in (variable.when or {}).items():
                paired = variable.count is not None and getattr(variables.get(tested), "count", None) == variable.count
                message.when.append(_condition(name, f"{tested}[{element}]" if paired else tested, accepted, messages))
            messages.append(message)
    return messages


def _variable(name: str, variable: Variable) -> pb.Variable:
    kind = pb.VARIABLE_TYPE_INTEGER if _is_whole(variable) else pb.VARIABLE_TYPE_REAL
    if isinstance(variable, Real | Integer):
        return pb.Variable(
            name=name, type=kind, min=variable.min, max=variable.max, log=variable.log, step=variable.step
        )
    if isinstance(variable, Catalog):
        if not (values := sorted(map(float, variable.values))):
            raise ValueError(f"the variable {name!r} has no values; list at least one")
        return pb.Variable(name=name, type=kind, min=values[0], max=values[-1], catalog=values)
    if isinstance(variable, Choice) and not isinstance(variable.values, str | set | frozenset):
        labels = map(_label, variable.values)
        return pb.Variable(name=name, type=pb.VARIABLE_TYPE_CHOICE, values=labels, ordered=variable.ordered)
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
