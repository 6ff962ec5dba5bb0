"""Reads runs, through `manyfront export`."""

import json
import os
import subprocess
import warnings
from typing import TYPE_CHECKING, Any, Literal

from manyfront._binary import find_binary

if TYPE_CHECKING:
    import pandas as pd

_FIELDS = ("id", "status", "feasible", "front", "global", "node", "attempts", "seconds", "error")
_GROUPS = ("variables", "objectives", "constraints")


def load_run(
    folder: str | os.PathLike[str],
    what: Literal["front", "archive", "evaluations", "regions"] = "front",
) -> "pd.DataFrame":
    """Return the rows of `manyfront export`, from a run that may still be going on.

    Each variable, objective, constraint and output is a column, and `attrs` lists the columns
    of each group. The values of a failed evaluation are NaN.
    """
    try:
        import pandas as pd
    except ImportError as error:
        raise ImportError("manyfront.load_run needs pandas: pip install pandas") from error

    rows = _export(folder, what)
    if what == "regions":
        return pd.json_normalize(rows)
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
    frame = pd.DataFrame(columns)
    numbers = groups["objectives"] + groups["constraints"] + groups["outputs"]
    frame = frame.astype({"front": "Int64"} | dict.fromkeys(numbers, "float64"))
    frame.attrs.update((group, members) for group, members in groups.items() if members or group in _GROUPS)
    return frame


def _export(folder: str | os.PathLike[str], what: str) -> list[dict[str, Any]]:
    command = [find_binary(), "export", "--what", what, "--format", "json", "--", os.fspath(folder)]
    environment = {name: value for name, value in os.environ.items() if name != "MANYFRONT_PICK"}
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment, check=False)
    notice = done.stderr.strip()
    if done.returncode != 0:
        raise ValueError(notice or f"manyfront export ended with status {done.returncode}")
    if notice:
        warnings.warn(notice, stacklevel=3)
    rows: list[dict[str, Any]] = json.loads(done.stdout)
    return rows
