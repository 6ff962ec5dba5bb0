"""Finds the further numbers in what a model returns."""

import contextlib
import math
import numbers
from collections import deque
from collections.abc import Container, Mapping
from itertools import islice
from typing import Any

# More than manyfront keeps, declared or not, and few enough for one message.
_MOST = 12_000
_NAME_CHARACTERS = 201
_DEPTH = 8


def further_numbers(answer: Mapping[Any, Any], taken: Container[str]) -> dict[str, float]:
    """Name each finite number as `a`, `a.b` or `a[0]`, the least nested first. Anything else is passed over."""
    found: dict[str, float] = {}
    waiting = deque((str(name), answer[name], 0) for name in answer.keys() if name not in taken)  # noqa: SIM118
    while waiting and len(found) < _MOST:
        name, value, depth = waiting.popleft()
        room = max(0, _MOST - len(found) - len(waiting))
        if getattr(value, "ndim", None) == 0 and hasattr(value, "tolist"):
            value = value.tolist()  # A NumPy scalar becomes Python's, and a masked one None.
        if isinstance(value, numbers.Real) and not isinstance(value, bool):
            with contextlib.suppress(OverflowError):
                if math.isfinite(value):
                    found[name[:_NAME_CHARACTERS].encode(errors="replace").decode()] = float(value)
        elif depth == _DEPTH:
            continue
        elif isinstance(value, Mapping) or hasattr(value, "columns"):
            waiting.extend((f"{name}.{key}", item, depth + 1) for key, item in islice(value.items(), room))
        elif isinstance(value, list | tuple) or hasattr(value, "tolist"):
            waiting.extend((f"{name}[{i}]", item, depth + 1) for i, item in enumerate(islice(value, room)))
    return found
