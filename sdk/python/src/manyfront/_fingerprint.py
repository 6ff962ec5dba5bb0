"""Names a version of a function: the same in every process, and another once its code or data changes.

A pickle will not do, since it holds file names, line numbers and the order of sets.
"""

import hashlib
import sys
import types
from collections import deque
from collections.abc import Collection, Iterable, Iterator

_MOST_OBJECTS = 200_000
_SCALARS = (type(None), bool, int, float, complex, str)


def fingerprint(function: object, own_modules: Collection[str]) -> str:
    """Digest the function and what it refers to. Code from an installed module counts by its name alone."""
    digest = hashlib.sha256()
    waiting = deque([function])
    # Holding the objects keeps their ids from being used again.
    seen: dict[int, object] = {}
    for _ in range(_MOST_OBJECTS):
        if not waiting:
            break
        value = waiting.popleft()
        if type(value) in _SCALARS:
            digest.update(ascii(hex(value) if type(value) is int else value).encode())
        elif isinstance(value, bytes | bytearray):
            digest.update(value)
        elif id(value) not in seen:
            if not isinstance(value, tuple | frozenset):  # whose sharing is up to the compiler
                seen[id(value)] = value
            try:
                waiting.extend(_parts(value, own_modules))
            except Exception:  # A lock or a connection has no value to compare.
                waiting.append(type(value).__name__)
    return digest.hexdigest()[:12]


def _parts(value: object, own_modules: Collection[str]) -> Iterable[object]:
    def is_own(module: str) -> bool:
        return module == "__main__" or module in own_modules or module not in sys.modules

    match value:
        case list() | tuple():
            return [len(value), *value]
        case dict():
            return [len(value), *value, *value.values()]
        case set() | frozenset():
            return [len(value), *sorted(repr(each) for each in value if type(each) in _SCALARS)]
        case types.CodeType():
            return [value.co_code, value.co_consts, value.co_names, value.co_varnames]
        case types.FunctionType() if is_own(value.__module__):
            used = [value.__globals__.get(name) for name in _names(value.__code__)]
            return [value.__code__, value.__defaults__, value.__kwdefaults__, value.__closure__, *used]
        case types.FunctionType():
            return [value.__module__, value.__qualname__, value.__closure__]
        case types.CellType():
            return [value.cell_contents]
        case staticmethod() | classmethod():
            return [value.__func__]
        case property():
            return [value.fget]
        case types.ModuleType() if is_own(value.__name__):
            return [member for name, member in vars(value).items() if not name.startswith("__")]
        case types.ModuleType():
            return [value.__name__]
        case type() if is_own(value.__module__):
            # Python and its picklers add entries of their own to a class.
            members = [each for name, each in vars(value).items() if callable(each) or not name.startswith("__")]
            return [value.__qualname__, value.__bases__, *members]
        case type():
            return [value.__module__, value.__qualname__]
    return [value.__reduce_ex__(4), getattr(value, "__wrapped__", None)]


def _names(code: types.CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _names(constant)
