"""Words Python's values as a study has them."""

import datetime
import json
import numbers
import os
from collections.abc import Mapping
from typing import Any

Duration = float | str | datetime.timedelta

_DURATIONS = ("timeout", "grace", "start_timeout", "time")
_PATHS = ("link", "copy", "work_dir", "ca_file")


def section(name: str, given: Mapping[str, Any] | None, **shortcuts: object) -> dict[str, Any]:
    """Return `stop` or `evaluator`, with the arguments that stand for some of its keys."""
    if not isinstance(given, Mapping | None):
        raise TypeError(f"{name} is {given!r}; give a dict of the study's keys below {name}")
    keys = dict(given or {})
    for key, value in shortcuts.items():
        if value is not None:
            if key in keys:
                raise TypeError(f"{key} is given twice, as an argument and in {name}; keep one")
            keys[key] = value
    for key, value in keys.items():
        if key in _DURATIONS and isinstance(value, numbers.Real):
            keys[key] = datetime.timedelta(seconds=float(value))
        elif key in _PATHS and value is not None:
            keys[key] = [absolute(each) for each in value] if isinstance(value, list | tuple) else absolute(value)
    return keys


def absolute(path: str | os.PathLike[str]) -> str:
    """A study's own paths would start at the run folder."""
    return os.path.abspath(os.path.expanduser(path))


def to_json(value: object, indent: int | None = None) -> str:
    return json.dumps(value, indent=indent, ensure_ascii=False, default=_plain)


def _plain(value: Any) -> object:
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():f}".rstrip("0").rstrip(".") + "s"
    if isinstance(value, os.PathLike):
        return absolute(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"a study cannot hold {value!r}; give numbers, texts, lists and dicts")
