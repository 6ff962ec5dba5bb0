"""Gets a function from the caller's process to the workers, without running the caller's script again.

A pickle in the run folder is started like any plug-in, and lets any process resume the run.
What cannot be pickled is served from a fork of the caller.
"""

import contextlib
import linecache
import marshal
import os
import pickle
import signal
import sys
import sysconfig
import tempfile
import types
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

from manyfront import _process
from manyfront._echo import echo
from manyfront._fingerprint import fingerprint
from manyfront._model import Model
from manyfront._supervisor import Supervisor

MODEL_FILE = "model.pickle"
ECHO_FILE = "printed.log"
# Names the folder of the present call. Models inherit no name that starts with MANYFRONT_.
CALL_VARIABLE = "_MANYFRONT_CALL"
LOADING_VARIABLE = "_MANYFRONT_LOADING"
CANNOT_LOAD = "cannot load the pickled function"
FORK_PREFIX = "manyfront-fork-"


@dataclass(frozen=True)
class Surroundings:
    """What the host needs before it can unpickle the function."""

    python: tuple[int, int]
    path: list[str]
    argv: list[str]
    folder: str | None
    # The text of notebook cells, for tracebacks.
    sources: dict[str, list[str]]
    fingerprint: str


def is_installed(path: str) -> bool:
    standard = sysconfig.get_path("stdlib") + os.sep
    return path.startswith(standard) or not {"site-packages", "dist-packages"}.isdisjoint(path.split(os.sep))


def _own_modules() -> list[str]:
    """List the user's modules. They travel as they are in memory, which an import might not give again."""
    files = {name: getattr(module, "__dict__", {}).get("__file__") for name, module in list(sys.modules.items())}
    foreign = {"__main__", "__mp_main__", "manyfront"}
    own = []
    for name, file in files.items():
        if isinstance(file, str) and file.endswith(".py") and not is_installed(file):
            own.append(name)
        elif file:
            foreign.add(name.partition(".")[0])
    return [name for name in own if name.partition(".")[0] not in foreign]


def _version(model: Model[..., Any], own_modules: list[str]) -> str:
    return fingerprint([model._function, *model._evaluator.problem.objects], own_modules)


def write_pickle(model: Model[..., Any], path: Path, *, folder: str | None) -> str | None:
    """Return the reason, if the function cannot be pickled. It will run in the folder, or else in a work folder."""
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: object) -> object:
            # cloudpickle may drop the file names that a traceback needs.
            if isinstance(value, types.CodeType):
                return marshal.loads, (marshal.dumps(value),)
            return super().reducer_override(value)

    own = _own_modules()
    cells = {name: entry[2] for name, entry in list(linecache.cache.items()) if len(entry) == 4 and entry[1] is None}
    search = [os.path.abspath(each) for each in sys.path]
    surroundings = Surroundings(sys.version_info[:2], search, sys.argv, folder, cells, _version(model, own))
    by_value = [sys.modules[name] for name in set(own) - cloudpickle.list_registry_pickle_by_value()]
    with contextlib.ExitStack() as stack, path.open("wb") as file:
        pickle.dump(surroundings, file)
        try:
            for module in by_value:
                if sys.modules.get(module.__name__) is module:
                    cloudpickle.register_pickle_by_value(module)
                    stack.callback(_unregister, module)
            Pickler(file).dump(model)
        except OSError:
            raise
        except Exception as error:
            return str(error)
    return None


def _unregister(module: object) -> None:
    import cloudpickle

    with contextlib.suppress(ValueError):  # It has two names.
        cloudpickle.unregister_pickle_by_value(module)


@contextlib.contextmanager
def forked(model: Model[..., Any], slots: int, call: Path) -> Iterator[str]:
    """Serve the function from a copy of this process, and give its address."""
    version = _version(model, _own_modules())
    # A socket's path holds about 100 bytes.
    with tempfile.TemporaryDirectory(prefix=FORK_PREFIX, dir="/tmp") as private:
        address = f"unix:{private}/plugin.sock"

        def serve(link: _process.Link) -> NoReturn:
            os.setsid()  # An interrupt is for the caller alone.
            signal.signal(signal.SIGINT, signal.default_int_handler)
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            os.dup2(link.fileno(), 0)  # The server ends with its input, and so with the caller.
            sys.stdout, sys.stderr = (open(number, "w", closefd=False) for number in (1, 2))  # noqa: SIM115
            echo.open(str(call / ECHO_FILE))
            model._evaluator.problem.message.identity["function"] = version
            with contextlib.closing(Supervisor(model._evaluator, slots, fork=True)) as supervisor:
                supervisor.serve(address, until_input_ends=True)
            os._exit(0)

        with open(os.devnull, "wb") as nowhere, warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # of threads, which the guide explains
            child = _process.fork(serve, output=nowhere.fileno())
        try:
            yield address
        finally:
            child.link.close()
            _process.kill(child.pid)  # Its gateway then ends the workers.
            child.wait()
