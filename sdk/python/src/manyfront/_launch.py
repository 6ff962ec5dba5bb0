"""Starts or continues a run from Python, with its function."""

import contextlib
import os
import re
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from manyfront import _shipping
from manyfront._coordinator import Ending, coordinate, say
from manyfront._model import Model
from manyfront._shipping import ECHO_FILE, MODEL_FILE
from manyfront._study import to_json

_STUDY_FILE = "study.json"
# Tells our study from one of the user's own.
_MARK = "x-written-by"
# With one of these keys the function runs in a work folder, and otherwise in the caller's.
_WORK_FOLDER_KEYS = {"link", "copy", "work_dir", "keep", "processes"}
# These need a process that the coordinator has started.
_PROCESS_KEYS = {*_WORK_FOLDER_KEYS, "collect", "env", "grace", "max_output_mib"}
# The coordinator of a caller that was killed needs a moment to stop.
_LOCK_PATIENCE_SECONDS = 3


@dataclass
class Launch:
    """How this process runs the coordinator of a folder."""

    folder: Path
    slots: int | None = None
    flags: Sequence[str] = ()
    progress: bool = True
    # A function that cannot be pickled, and so has to be kept for a resume.
    forked: Model[..., Any] | None = None

    def start(self, study: dict[str, Any], model: Model[..., Any] | None) -> Ending:
        """Run the study. If it is refused, the folder stays as it was."""
        if os.environ.get(_shipping.LOADING_VARIABLE):
            raise RuntimeError("the module of the function calls optimize as it is imported")
        with self._call() as call:
            if model is None:
                return self._run(study, call)
            evaluator: dict[str, Any] = study["evaluator"]
            home = None if _WORK_FOLDER_KEYS & evaluator.keys() else os.getcwd()
            obstacle = _shipping.write_pickle(model, call / MODEL_FILE, folder=home)
            if obstacle is None:
                command = {"protocol": "grpc", "command": [sys.executable, "-m", "manyfront._host"]}
                ending = self._run(study | {"evaluator": command | evaluator}, call)
                found = re.search(f"{_shipping.CANNOT_LOAD}: (.*)", ending.said)
                if ending.accepted or not found:
                    return ending
                obstacle = found[1]
            _check_fork(obstacle, evaluator)
            (call / MODEL_FILE).unlink()
            self.forked = model
            with self._fork(model, call) as address:
                return self._run(study | {"evaluator": {"protocol": "grpc", "address": address} | evaluator}, call)

    def resume(self, overrides: Mapping[str, object]) -> Ending:
        with contextlib.ExitStack() as stack:
            call = stack.enter_context(self._call())
            if self.forked:
                overrides = {**overrides, "evaluator.address": stack.enter_context(self._fork(self.forked, call))}
            changes = [f"--set={key}={_override(value)}" for key, value in overrides.items()]
            ending = self._coordinate(["resume", str(self.folder), *changes], call)
        if not self.forked and not ending.accepted and _shipping.FORK_PREFIX in ending.said:
            raise ValueError(f"{self.folder} does not hold its function; repeat the call of optimize to continue it")
        return ending

    @contextlib.contextmanager
    def _call(self) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(prefix=".call-", dir=self.folder, ignore_cleanup_errors=True) as call:
            Path(call, ECHO_FILE).touch()
            yield Path(call)

    def _fork(self, model: Model[..., Any], call: Path) -> contextlib.AbstractContextManager[str]:
        return _shipping.forked(
            model, self.slots or int(os.environ.get("MANYFRONT_SLOTS") or 0) or os.cpu_count() or 1, call
        )

    def _run(self, study: dict[str, Any], call: Path) -> Ending:
        file = self.folder / _STUDY_FILE
        earlier = file.read_bytes() if file.exists() else None
        if earlier and _MARK.encode() not in earlier:
            raise ValueError(f"{file} would be replaced; name another folder as out")
        file.write_bytes(to_json({_MARK: "optimize"} | study, indent=1).encode())
        ending = self._coordinate(["run", str(file), "--out", str(self.folder), "--resume"], call)
        if ending.accepted or ending.status == 0:
            return ending
        if earlier is None:
            file.unlink()
        else:
            file.write_bytes(earlier)
        # A notebook that is run again repeats its first call after the resume that extended it.
        if (begun := re.search(r"has already begun (\d+) evaluations", ending.said)) and "stop" in study:
            stop = study["stop"] | {"evaluations": int(begun[1])}
            if stop != study["stop"]:
                say(f"the run has gone on to {begun[1]} evaluations, which are kept")
                return self._run(study | {"stop": stop}, call)
        # The caller has written no file, so a place in it would not help.
        return replace(ending, said=re.sub(rf"(?m)^.*?{re.escape(_STUDY_FILE)}(:\d+)*: ", "", ending.said))

    def _coordinate(self, arguments: list[str], call: Path) -> Ending:
        def keep_function() -> None:
            if (call / MODEL_FILE).exists():
                os.replace(call / MODEL_FILE, self.folder / MODEL_FILE)

        if self.slots is not None:
            arguments.append(f"--slots={self.slots}")
        deadline = time.monotonic() + _LOCK_PATIENCE_SECONDS
        while True:
            ending = coordinate([*arguments, *self.flags], call, progress=self.progress, accepted=keep_function)
            locked = not ending.accepted and "is in use by another coordinator" in ending.said
            if not locked or ending.interrupted or time.monotonic() > deadline:
                return ending
            time.sleep(0.2)


def _override(value: object) -> str:
    return "" if value is None else value if isinstance(value, str) else to_json(value)


def _check_fork(reason: str, evaluator: Mapping[str, Any]) -> None:
    """Refuse a function that cannot be pickled, unless a fork can serve it."""
    needs = sorted(_PROCESS_KEYS & evaluator.keys())
    if needs or sys.platform != "linux":
        raise TypeError(
            f"the function cannot be pickled ({reason}), as {f'evaluator.{needs[0]}' if needs else 'this system'} "
            "needs; make locks, files and connections inside it"
        )
    say(f"the function cannot be pickled ({reason}), so it runs in forks of this process")
