"""The plug-in that serves the function of an `optimize` call: `python -m manyfront._host`."""

import contextlib
import linecache
import os
import pickle
import sys
import traceback
from typing import Any, BinaryIO

from manyfront._echo import echo
from manyfront._model import Model
from manyfront._shipping import CALL_VARIABLE, CANNOT_LOAD, ECHO_FILE, LOADING_VARIABLE, MODEL_FILE, Surroundings


def _open_pickle(call: str) -> BinaryIO:
    """A call's function moves into the run folder once the run has accepted it."""
    if call:
        with contextlib.suppress(FileNotFoundError):
            return open(os.path.join(call, MODEL_FILE), "rb")
    return open(os.path.join(os.environ["MANYFRONT_STUDY_DIR"], MODEL_FILE), "rb")


def _load(call: str) -> Model[..., Any]:
    with _open_pickle(call) as file:
        surroundings: Surroundings = pickle.load(file)
        if surroundings.python != sys.version_info[:2]:
            raise RuntimeError("another version of Python saved it; repeat the call of optimize")
        sys.path[:] = [*surroundings.path, *sys.path[1:]]
        sys.argv[:] = surroundings.argv
        for name, lines in surroundings.sources.items():
            linecache.cache[name] = (0, None, lines, name)
        if surroundings.folder and os.path.isdir(surroundings.folder):
            os.chdir(surroundings.folder)
        model: Model[..., Any] = pickle.load(file)
    model._evaluator.problem.message.identity["function"] = surroundings.fingerprint
    return model


def main() -> None:
    call = os.environ.get(CALL_VARIABLE, "")
    os.environ[LOADING_VARIABLE] = "1"
    try:
        model = _load(call)
    except Exception as error:
        traceback.print_exc()
        sys.exit(f"{CANNOT_LOAD}: {error}")
    del os.environ[LOADING_VARIABLE]
    if call:
        echo.open(os.path.join(call, ECHO_FILE))
    model.serve()


if __name__ == "__main__":
    main()
