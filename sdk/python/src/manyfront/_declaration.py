"""The problem as `optimize` is given it: in the terms of `model`, or as the entries of a study file."""

import copy
import dataclasses
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from manyfront._model import Model, model
from manyfront._problem import (
    Boolean,
    Catalog,
    Choice,
    Integer,
    Limit,
    Real,
    Variable,
    _by_name,
    _is_whole,
    _label,
    _listed,
)
from manyfront.v1 import evaluator_pb2 as pb

Entry = Mapping[str, Any]
# By name, or a list of names or of a study's entries.
Group = Mapping[str, Any] | Sequence[str | Entry]

_KEYS = {
    "variables": ("type", "min", "max", "scale", "step", "values", "ordered", "count", "when", "unit"),
    "derived": ("formula", "unit"),
    "outputs": ("unit",),
    "objectives": ("goal", "formula", "min", "max", "unit"),
    "constraints": ("formula", "min", "max", "unit"),
}
# What a text beside a name stands for.
_TEXT_KEYS = {"derived": "formula", "objectives": "goal"}


class Declaration:
    """The entries of each group by name, as a study would have them."""

    def __init__(self, groups: Mapping[str, Group | None], rules: Sequence[str], configuration: Sequence[str]) -> None:
        self._groups = {group: _entries(group, groups.get(group) or ()) for group in _KEYS}
        self._rules, self._configuration = _listed(rules), _listed(configuration)

    def amend(
        self,
        formulas: Mapping[str, str],
        limits: Mapping[str, Limit],
        units: Mapping[str, str],
        described: Model[..., Any] | None,
    ) -> None:
        """Add what is given by name alone. The name may be one that the model has declared."""
        for name, formula in formulas.items():
            self._entry("formulas", name, ("objectives", "constraints"), described)["formula"] = formula
        for name, limit in limits.items():
            self._entry("limits", name, ("objectives",), described).update(_fields("limits", name, limit))
        for name, unit in units.items():
            self._entry("units", name, _KEYS, described)["unit"] = unit

    def _entry(
        self, argument: str, name: str, groups: Iterable[str], described: Model[..., Any] | None
    ) -> dict[str, Any]:
        known: list[str] = []
        for group in groups:
            own = getattr(described._evaluator.problem.message, group) if described else ()
            known += [*self._groups[group], *(getattr(each, "array", "") or each.name for each in own)]
            if name in known:
                return self._groups[group].setdefault(name, {})
        raise ValueError(f"{argument} names {name!r}, which is not declared; use one of {list(dict.fromkeys(known))}")

    def narrow(self, described: Model[..., Any]) -> Model[..., Any]:
        """Move the changes of variables into a copy of the model, since a study could only restate them all."""
        problem = copy.copy(described._evaluator.problem)
        problem.message = copy.deepcopy(problem.message)
        for variable, entry in _by_name("variables", self._groups["variables"], problem.message.variables):
            kind = pb.VariableType.Name(variable.type).removeprefix("VARIABLE_TYPE_").lower()
            free = {"unit", "count", "type"}
            if kind in ("real", "integer") and not variable.catalog:
                free |= {"min", "max", "step"}
            low, high = entry.get("min", variable.min), entry.get("max", variable.max)
            if entry.keys() - free or entry.get("type", kind) != kind or low < variable.min or high > variable.max:
                raise ValueError(
                    f"the model declares {variable.name!r}, which cannot become {entry}; "
                    "a number can get narrower bounds, a step or a unit"
                )
            for key in entry.keys() - {"count", "type"}:
                setattr(variable, key, entry[key])
        self._groups["variables"] = {}
        return Model(described._function, dataclasses.replace(described._evaluator, problem=problem))

    def study_keys(self) -> dict[str, Any]:
        keys: dict[str, Any] = {"rules": self._rules, "configuration": self._configuration}
        for group, entries in self._groups.items():
            keys[group] = [{"name": name, **_with_labels(entry)} for name, entry in entries.items()]
        return {key: value for key, value in keys.items() if value}

    def choices(self) -> dict[str, dict[str, object]]:
        """Return the objects behind the labels of each choice."""
        return {
            name: {_label(value): value for value in entry["values"]}
            for name, entry in self._groups["variables"].items()
            if entry.get("type") == "choice"
        }

    def model_of(self, function: Callable[..., object], identity: Mapping[str, str] | None) -> Model[..., Any]:
        variables, derived, outputs, objectives, constraints = self._groups.values()
        if not variables or not objectives:
            raise TypeError(
                "a function needs its variables and objectives, "
                'as in optimize(f, variables={"x": mf.Real(0, 1)}, objectives=["cost"], evaluations=50)'
            )
        if missing := [name for name, entry in derived.items() if "formula" not in entry]:
            raise ValueError(f'the derived value {missing[0]!r} has no formula; write derived={{"d": "2 * x"}}')
        every = [item for entries in self._groups.values() for item in entries.items()]
        return model(
            {name: _variable(name, entry) for name, entry in variables.items()},
            {name: entry.get("goal", "minimize") for name, entry in objectives.items()},
            {name: _limit(entry) for name, entry in constraints.items()},
            configuration=self._configuration,
            identity=identity,
            units={name: entry["unit"] for name, entry in every if "unit" in entry},
            derived={name: entry["formula"] for name, entry in derived.items()},
            rules=self._rules,
            outputs=list(outputs),
            formulas={name: entry["formula"] for name, entry in every if "formula" in entry and name not in derived},
            limits={name: _limit(entry) for name, entry in objectives.items() if _limit(entry) != Limit()},
        )(function)


def _entries(group: str, given: Group) -> dict[str, dict[str, Any]]:
    items: Iterable[Any] = [given] if isinstance(given, str) else given
    if isinstance(given, Mapping):
        items = [{"name": name, **_fields(group, name, value)} for name, value in given.items()]
    entries: dict[str, dict[str, Any]] = {}
    for item in items:
        if not isinstance(item, str) and not (isinstance(item, Mapping) and "name" in item):
            raise TypeError(f"{group} holds {item!r}, which has no name; give a dict by name")
        entry = {"name": item} if isinstance(item, str) else {k: v for k, v in item.items() if v is not None}
        name = entry.pop("name")
        if name in entries:
            raise ValueError(f"{group} has {name!r} twice; give each a name of its own")
        if unknown := [key for key in entry if key not in _KEYS[group]]:
            raise ValueError(f"{name!r} in {group} has the unknown key {unknown[0]!r}; use one of {_KEYS[group]}")
        entries[name] = entry
    return entries


def _fields(group: str, name: str, value: object) -> Entry:
    if isinstance(value, Mapping):
        return value
    if isinstance(value, str) and group in _TEXT_KEYS:
        return {_TEXT_KEYS[group]: value}
    if isinstance(value, Limit) and group != "variables":
        return {key: bound for key, bound in dataclasses.asdict(value).items() if bound is not None}
    if isinstance(value, Variable) and group == "variables":
        return _variable_entry(name, value)
    examples = {
        "variables": "Real(min, max), Integer(min, max), Catalog([1, 2]), Choice([a, b]) or Boolean()",
        "objectives": "'minimize' or 'maximize'",
        "derived": "a formula as text",
        "outputs": "a list of names",
    }
    raise TypeError(f"{name!r} in {group} is {value!r}; use {examples.get(group, 'Limit(min=..., max=...)')}")


def _variable_entry(name: str, variable: Variable) -> Entry:
    entry = {key: value for key, value in vars(variable).items() if value is not None and value is not False}
    if entry.pop("log", False):
        entry["scale"] = "log"
    if when := entry.pop("when"):
        entry["when"] = {
            on: _fields("when", on, each) if isinstance(each, Limit) else each for on, each in when.items()
        }
    if isinstance(variable, Choice) and isinstance(variable.values, str | set | frozenset):
        raise TypeError(f"the variable {name!r} is {variable!r}; give its values as a list")
    kind = {Choice: "choice", Boolean: "boolean"}.get(type(variable), "integer" if _is_whole(variable) else "real")
    return {"type": kind, **entry}


def _variable(name: str, entry: Entry) -> Variable:
    fields = {key: value for key, value in entry.items() if key not in ("type", "unit", "scale")}
    fields["when"] = {
        on: Limit(**each) if isinstance(each, Mapping) else each for on, each in fields.get("when", {}).items()
    }
    kinds: dict[Any, Callable[..., Variable]] = {"real": Real, "integer": Integer, "choice": Choice, "boolean": Boolean}
    kind, scale = kinds.get(entry.get("type")), entry.get("scale", "linear")
    if kind is None or scale not in ("linear", "log"):
        raise ValueError(
            f"the variable {name!r} is {entry}; its type is one of {list(kinds)}, and its scale linear or log"
        )
    if scale == "log":
        fields["log"] = True
    if "values" in fields and kind in (Real, Integer):
        fields["values"], kind = [float(each) if kind is Real else each for each in fields["values"]], Catalog
    try:
        return kind(**fields)
    except TypeError as error:
        raise TypeError(f"the variable {name!r} is {entry}: {error}") from None


def _limit(entry: Entry) -> Limit:
    return Limit(min=entry.get("min"), max=entry.get("max"))


def _with_labels(entry: Entry) -> Entry:
    """Put the text that a run records in place of each object of a choice."""

    def condition(accepted: object) -> object:
        if isinstance(accepted, list):
            return [condition(each) for each in accepted]
        return accepted if isinstance(accepted, Mapping | int | float) else _label(accepted)

    labelled = dict(entry)
    if entry.get("type") == "choice" and "values" in entry:
        labelled["values"] = [_label(value) for value in entry["values"]]
    if "when" in entry:
        labelled["when"] = {on: condition(accepted) for on, accepted in entry["when"].items()}
    return labelled
