"""Carries designs and outcomes between Python's values and the tables of the commands."""

import contextlib
import csv
import io
import json
import math
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from manyfront._outcome import _in_order, _OutputError
from manyfront._problem import _label

if TYPE_CHECKING:
    import pandas as pd

Rows: TypeAlias = "pd.DataFrame | pd.Series[Any] | Mapping[str, Any] | Iterable[Mapping[str, Any]]"
# For each choice, the objects behind its labels.
Choices: TypeAlias = Mapping[str, Mapping[str, object]]


class Design(dict[str, Any]):
    """The variables and derived values of a design from `Run.ask`, by name. `id` is its number in the run."""

    id: int


class Layout:
    """The problem of a run."""

    def __init__(self, folder: Path, choices: Choices) -> None:
        import sqlite3  # Some builds of Python lack it, and only ask and tell need it.

        address = (folder / "run.db").as_uri() + "?mode=rw"  # A read-only reader leaves a write-ahead log behind.
        with contextlib.closing(sqlite3.connect(address, uri=True, timeout=60)) as db:
            (content,) = db.execute("SELECT content FROM documents WHERE name = 'run'").fetchone()
        self._spec = json.loads(content)["spec"]
        self._choices = choices

    def design(self, asked: Mapping[str, Any]) -> Design:
        design = Design()
        design.id = asked["id"]
        for variable in self._spec["variables"] + self._spec.get("derived", []):
            name, value = variable.get("array", variable["name"]), asked["variables"][variable["name"]]
            if variable.get("type", "real") == "real":
                value = float(value)
            value = self._choices.get(name, {}).get(value, value)
            if "array" in variable:
                design.setdefault(name, []).append(value)
            else:
                design[name] = value
        return design

    def outcome(self, answer: Any) -> dict[str, Any]:
        """Name what a model would return or raise."""
        if isinstance(answer, BaseException):
            return {"error": f"{type(answer).__name__}: {answer}"}
        if hasattr(answer, "_asdict"):
            answer = answer._asdict()
        if hasattr(answer, "keys"):
            return dict(answer)
        groups = (self._spec.get(group, []) for group in ("objectives", "constraints", "outputs"))
        names = [each["name"] for group in groups for each in group if "formula" not in each]
        try:
            return dict(zip(names, _in_order(answer, names), strict=True))
        except _OutputError as error:
            raise ValueError(str(error)) from None


def to_csv(rows: Rows, choices: Choices) -> str:
    """Write a row for each design. A list gets a column for each element, and a missing value an empty cell."""
    table: Any = rows
    if hasattr(table, "columns"):
        table = (table.reset_index() if table.index.name == "id" else table).to_dict("records")
    elif hasattr(table, "keys"):
        table = [table]
    flat = []
    for row in table:
        if not hasattr(row, "keys"):
            raise TypeError(f"a row is {row!r}; give a DataFrame, or a dict by name for each design")
        flat.append(dict(cell for name, value in row.items() for cell in _cells(str(name), value, choices)))
        if isinstance(row, Design):
            flat[-1].setdefault("id", str(row.id))
    text = io.StringIO()
    names = list(dict.fromkeys(name for row in flat for name in row))
    writer = csv.DictWriter(text, names, lineterminator="\n")
    writer.writeheader()
    writer.writerows(flat)
    return text.getvalue()


def _cells(name: str, value: Any, choices: Choices) -> Iterator[tuple[str, str]]:
    # A choice may be of tuples, or of None.
    if (labels := choices.get(name.partition("[")[0])) and _label(value) in labels:
        yield name, _label(value)
        return
    if hasattr(value, "tolist") and not isinstance(value, type):
        value = value.tolist()
    if isinstance(value, list | tuple):
        for index, element in enumerate(value):
            yield from _cells(f"{name}[{index}]", element, choices)
    elif isinstance(value, Mapping):
        for key, member in value.items():
            yield from _cells(f"{name}.{key}", member, choices)
    elif value is None or type(value).__name__ == "NAType" or (isinstance(value, float) and math.isnan(value)):
        yield name, ""
    else:
        yield name, str(value).lower() if isinstance(value, bool) else _label(value)
