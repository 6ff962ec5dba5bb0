"""One call that optimises a function."""

import contextlib
import itertools
import os
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from manyfront import _command, _study
from manyfront._coordinator import say
from manyfront._declaration import Declaration, Group
from manyfront._launch import Launch
from manyfront._model import Model
from manyfront._problem import Limit
from manyfront._pymoo import from_pymoo
from manyfront._run import Run


def optimize(
    function: Callable[..., object] | Any = None,
    variables: Group | None = None,
    objectives: Group | None = None,
    constraints: Group | None = None,
    *,
    evaluations: int | None = None,
    out: str | os.PathLike[str] | None = None,
    slots: int | None = None,
    timeout: _study.Duration | None = None,
    retries: int | None = None,
    seed: int | None = None,
    derived: Group | None = None,
    rules: Sequence[str] = (),
    outputs: Group | None = None,
    formulas: Mapping[str, str] | None = None,
    limits: Mapping[str, Limit] | None = None,
    units: Mapping[str, str] | None = None,
    configuration: Sequence[str] = (),
    identity: Mapping[str, str] | None = None,
    target: Mapping[str, float] | None = None,
    stop: Mapping[str, Any] | None = None,
    collect: Sequence[str] | None = None,
    evaluator: Mapping[str, Any] | None = None,
    algorithm: str | Mapping[str, Any] | None = None,
    alternatives: Mapping[str, Any] | str | bool | None = None,
    noisy: bool | None = None,
    cache: bool | None = None,
    window: int | None = None,
    start_from: str | os.PathLike[str] | None = None,
    problem: str | Mapping[str, Any] | None = None,
    progress: bool = True,
    flags: Sequence[str] = (),
) -> Run:
    """Optimise a function, a `model` or a pymoo problem, and return the run.

        run = optimize(lambda x: (x**2, (x - 2) ** 2), {"x": Real(-5, 5)}, ["a", "b"], evaluations=40)

    The function runs in worker processes. It gets the variables as keyword arguments, and returns a
    dict of the objectives and constraints, or their values in that order. Every evaluation is on disk
    as it ends. An interrupt returns the run so far, and the same call with the same `out` continues it.

    variables to identity: as for `model`, or lists of a study file's entries, such as
        objectives=[{"name": "cost", "max": 5}]. Beside a model they change what it declares.
    evaluations, target: `stop.evaluations` and `stop.target`. A run needs a limit, such as one of these.
    out: the run folder. By default it is a new one under ./runs, whose name is printed.
    slots: how many points are evaluated at once. By default, one for each CPU.
    timeout, retries, collect: those keys of `evaluator`. A duration is in seconds, or like "10m".
    stop to problem: the keys of a study file. `start_from` may be a `Run`.
    progress: whether to show a bar.
    flags: further flags of `manyfront run`, such as ["--http", "127.0.0.1:0"].

    Raises ModelError if the model fails on every point, and ValueError if the study is refused.
    """
    groups = {"variables": variables, "objectives": objectives, "constraints": constraints}
    declaration = Declaration(groups | {"derived": derived, "outputs": outputs}, rules, configuration)
    model = _described(function)
    declaration.amend(formulas or {}, limits or {}, units or {}, model)
    running = _study.section("evaluator", evaluator, timeout=timeout, retries=retries, collect=collect)
    _check_one_model(function, problem, running)
    study: dict[str, Any] = {
        "problem": problem,
        "evaluator": running,
        "stop": _study.section("stop", stop, evaluations=evaluations, target=target),
        "algorithm": algorithm,
        "alternatives": "off" if alternatives is False else None if alternatives is True else alternatives,
        "noisy": noisy,
        "cache": cache,
        "seed": seed,
        "window": window,
        "start_from": None if start_from is None else _study.absolute(start_from),
    }
    if function is not None and model is None:
        model = declaration.model_of(function, identity)
    elif identity:
        raise TypeError("identity goes with a plain function; give it to @model instead")
    else:
        model = model and declaration.narrow(model)
        study = declaration.study_keys() | study
    if isinstance(flags, str):
        raise TypeError(f"flags is {flags!r}; give a list, such as ['--http', '127.0.0.1:0']")

    folder = _fresh_folder(model) if out is None else Path(_study.absolute(out))
    launch = Launch(folder, slots, flags, progress)
    run = _start(launch, {key: value for key, value in study.items() if value is not None}, model, out is None)
    run._choices = declaration.choices()
    return run


def manual(variables: Group, objectives: Group, constraints: Group | None = None, **keys: Any) -> Run:
    """Make a run that you evaluate yourself, through `Run.ask` and `Run.tell`. No process lives between the calls.

    The keywords are those of `optimize`, such as `out` and `evaluations`. The same call opens the run again.
    """
    keys = {"progress": False} | keys
    return optimize(None, variables, objectives, constraints, evaluator={"protocol": "manual"}, **keys)


def _described(function: object) -> Model[..., Any] | None:
    """Return the model, if the function declares its own problem."""
    pymoo = sys.modules.get("pymoo.core.problem")
    if pymoo and isinstance(function, pymoo.Problem):
        return from_pymoo(function)
    if function is not None and not callable(function):
        raise TypeError(f"optimize takes a function, a model or a pymoo problem, not {function!r}")
    return function if isinstance(function, Model) else None


def _check_one_model(function: object, problem: object, evaluator: Mapping[str, Any]) -> None:
    others = [f"evaluator.{key}" for key in ("protocol", "command", "address") if key in evaluator]
    if problem is not None:
        others.append("problem")
    if function is None and not others:
        raise TypeError("optimize needs a function; to evaluate the designs yourself, call manual")
    if function is not None and others:
        raise TypeError(f"{others[0]} names another model than the function; give only one of them")


def _fresh_folder(model: Model[..., Any] | None) -> Path:
    name = model._evaluator.problem.message.name if model else ""
    stem = f"{name if name.isidentifier() else 'run'}-{time.strftime('%Y%m%d-%H%M%S')}"
    for suffix in itertools.chain([""], (f"-{number}" for number in itertools.count(2))):
        folder = Path("runs", stem + suffix).absolute()
        try:
            folder.mkdir(parents=True)
        except FileExistsError:
            continue
        except OSError:
            break
        return folder
    return Path(tempfile.mkdtemp(prefix=f"manyfront-{stem}-"))


def _start(launch: Launch, study: dict[str, Any], model: Model[..., Any] | None, fresh: bool) -> Run:
    folder = launch.folder
    ours = fresh or not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    if fresh:
        say(f"the run is kept in {folder}")
    try:
        ending = launch.start(study, model)
    finally:
        if ours:
            with contextlib.suppress(OSError):
                folder.rmdir()  # It is empty if no run has begun.
    if not (folder / "run.db").is_file():
        if ending.interrupted:
            raise KeyboardInterrupt
        if "the study never stops" in ending.said:
            raise ValueError('the run would never stop; give evaluations=N, or a limit such as stop={"time": "1h"}')
        raise _command.error_of(ending.status, ending.said)
    run = Run(folder)
    run._launch = launch
    return run._conclude(ending)
