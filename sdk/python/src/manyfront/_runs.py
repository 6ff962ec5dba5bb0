"""Reads runs, through `manyfront export`."""

import os
from typing import TYPE_CHECKING, Any, Literal

from manyfront import _command

if TYPE_CHECKING:
    import pandas as pd

_FIELDS = ("id", "status", "feasible", "front", "global", "node", "attempts", "seconds", "error")
_GROUPS = ("variables", "objectives", "constraints")


def load_run(
    folder: str | os.PathLike[str],
    what: Literal["front", "archive", "evaluations", "regions", "options", "importance"] = "front",
) -> "pd.DataFrame":
    """Return the rows of `manyfront export`, from a run that may still be going on.

    Each variable, objective, constraint and output is a column, and `attrs` lists the columns
    of each group. The values of a failed evaluation are NaN.
    """
    rows = _command.answer("export", folder, f"--what={what}", "--format=json")
    if what in ("front", "archive", "evaluations"):
        return evaluation_frame(rows)
    frame = plain_frame(rows)
    # An id stays whole beside the rows that have none.
    return frame.astype({name: "Int64" for name in ("id", "least_id", "greatest_id") if name in frame})


def plain_frame(rows: list[dict[str, Any]]) -> "pd.DataFrame":
    """Give nested fields the names that they have in CSV, such as `predicted.cost`."""
    import pandas as pd

    return pd.json_normalize(rows)


def evaluation_frame(rows: list[dict[str, Any]]) -> "pd.DataFrame":
    import pandas as pd

    columns = {field: [row[field] for row in rows] for field in _FIELDS[:-1]}
    groups: dict[str, list[str]] = {group: [] for group in _GROUPS}
    for group, members in groups.items():
        for name in next((row[group] for row in rows if row[group]), ()):
            clashes = name.lower() in _FIELDS or name.lower().startswith(tuple(f"{g}." for g in _GROUPS))
            members.append(f"{group}.{name}" if clashes else name)
            columns[members[-1]] = [row[group].get(name) for row in rows]
    columns["error"] = [row["error"] for row in rows]
    groups["outputs"] = []
    for name in dict.fromkeys(name for row in rows for name in row.get("outputs", ())):
        groups["outputs"].append(f"outputs.{name}" if name in columns or name.lower() in _FIELDS else name)
        columns[groups["outputs"][-1]] = [row["outputs"].get(name) for row in rows]
    # Such as the model's version, and the estimates of a noisy run.
    further = [{key: row[key] for key in row if key not in _FIELDS and key not in groups} for row in rows]
    frame = pd.DataFrame(columns)
    if any(further):
        frame = frame.join(plain_frame(further).drop(columns=frame.columns, errors="ignore"))
    numbers = groups["objectives"] + groups["constraints"] + groups["outputs"]
    frame = frame.astype({"front": "Int64"} | dict.fromkeys(numbers, "float64"))
    frame.attrs.update((group, members) for group, members in groups.items() if members or group in _GROUPS)
    return frame
