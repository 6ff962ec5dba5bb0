"""The decorator that makes a function a model."""

import contextlib
import functools
import inspect
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Generic, Literal, NoReturn, ParamSpec, TypeVar

from manyfront import _process, _worker
from manyfront._outcome import Evaluator
from manyfront._problem import Goal, Limit, Problem, Variable
from manyfront._supervisor import Supervisor

P = ParamSpec("P")
R = TypeVar("R")

_NOT_STARTED = """\
This is a manyfront model. Name it in study.yaml, and run `manyfront check study.yaml`:

  evaluator: {protocol: grpc, command: [python3, %s]}"""


class Model(Generic[P, R]):
    """A function with its problem, made by `model` or `from_pymoo`. It can still be called."""

    def __init__(self, function: Callable[P, R], evaluator: Evaluator) -> None:
        functools.update_wrapper(self, function, updated=())
        self._function = function
        self._evaluator = evaluator

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        return self._function(*args, **kwargs)

    def serve(
        self,
        address: str | None = None,
        *,
        slots: int | None = None,
        start: Literal["fork", "spawn"] | None = None,
    ) -> NoReturn:
        """Evaluate points in worker processes until manyfront goes, and then exit.

        address: where to listen, without TLS, if manyfront did not start this process.
        slots: the most points at once. By default it is manyfront's --slots, or else the CPUs.
        start: a worker is a copy of this process ("fork"), or runs the script again ("spawn").
            The default is to fork on Linux, unless loading the model has started threads.
        """
        if start not in (None, "fork", "spawn") or (start == "fork" and not hasattr(os, "fork")):
            raise ValueError(f"start is {start!r}; use 'spawn', or 'fork' except on Windows")
        if slots is not None and slots < 1:
            raise ValueError(f"slots is {slots}; use 1 or more")
        if link := _process.inherited_link():
            _worker.work(self._evaluator, link)
        given = os.environ.get("MANYFRONT_PLUGIN_ADDRESS")
        address = given or address
        if not address:
            sys.exit(_NOT_STARTED % os.path.basename(sys.argv[0]))
        wanted = int(os.environ.get("MANYFRONT_PLUGIN_SLOTS") or slots or os.cpu_count() or 1)
        fork = start == "fork" or (start is None and _process.can_fork())
        with contextlib.closing(Supervisor(self._evaluator, min(wanted, slots or wanted), fork)) as supervisor:
            supervisor.serve(address, until_input_ends=bool(given))
        sys.exit()


def model(
    variables: Mapping[str, Variable],
    objectives: Sequence[str] | Mapping[str, Goal],
    constraints: Mapping[str, Limit] | None = None,
    *,
    configuration: Sequence[str] = (),
    identity: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    derived: Mapping[str, str] | None = None,
    rules: Sequence[str] = (),
    outputs: Sequence[str] = (),
    formulas: Mapping[str, str] | None = None,
    limits: Mapping[str, Limit] | None = None,
) -> Callable[[Callable[P, R]], Model[P, R]]:
    """Declare a function as a model.

    It gets the variables as keyword arguments. It returns a dict of the objectives and
    constraints, or their values in that order. A list of objectives is minimised.

    configuration: the variables that tell one kind of design from another.
    identity: whatever else decides the outcomes. A node whose identity differs is refused.
    units: labels for summaries and reports, by name, such as {"mass": "kg"}.
    derived: formulas over the variables, by name. The function gets those that it has arguments for.
    rules: conditions that every design meets, such as "sum(share) == 1".
    outputs: further values that the function returns, after the constraints.
    formulas: for objectives and constraints, by name. The function does not return those.
    limits: for objectives, by name. A design beyond one is infeasible.
    """

    def decorate(function: Callable[P, R]) -> Model[P, R]:
        name = getattr(function, "__name__", type(function).__name__)
        problem = Problem(name, variables, objectives, constraints or {}, configuration, identity)
        problem.add_formulas(derived or {}, rules, outputs, formulas or {})
        problem.set_limits(limits or {})
        problem.set_units(units or {})
        taken = [*variables, *(each for each in derived or {} if _takes(function, each))]
        _check_signature(function, name, taken)
        call: Callable[..., R] = function
        if derived:
            return Model(function, Evaluator(problem, lambda values: call(**{each: values[each] for each in taken})))
        return Model(function, Evaluator(problem, lambda values: call(**values)))

    return decorate


def _takes(function: Callable[..., object], argument: str) -> bool:
    try:
        inspect.signature(function, follow_wrapped=False).bind_partial(**{argument: None})
    except (TypeError, ValueError):
        return False
    return True


def _check_signature(function: Callable[..., object], name: str, variables: list[str]) -> None:
    try:
        inspect.signature(function, follow_wrapped=False).bind(**dict.fromkeys(variables))
    except ValueError:
        pass  # A compiled function may have no signature.
    except TypeError as error:
        raise TypeError(f"{name} must take the variables {variables} as keyword arguments: {error}") from None
