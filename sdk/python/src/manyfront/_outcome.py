"""Turns what a model returns or raises into an outcome."""

import math
import os
import reprlib
import traceback
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from manyfront._outputs import further_numbers
from manyfront._problem import Problem

# The exit status that means "not now".
EXIT_LATER = 75


class FatalError(Exception):
    """Raise this when no point could succeed, as when a program is missing. The run then stops."""


class LaterError(Exception):
    """Raise this for "not now", as when no licence is free. The point waits, and loses no try."""


class _OutputError(Exception):
    """The model returned something other than its outputs."""


@dataclass(frozen=True)
class Failure:
    cause: str
    trace: str = ""
    fatal: bool = False
    later: bool = False


@dataclass(frozen=True)
class WithOutputs:
    """The objectives and constraints, and the further numbers that came with them."""

    values: list[float]
    outputs: dict[str, float]


Outcome = list[float] | WithOutputs | Failure


@dataclass(frozen=True)
class Evaluator:
    """A problem with the functions that compute it: for one point, and perhaps for many at once."""

    problem: Problem
    one: Callable[[dict[str, Any]], object]
    many: Callable[[list[dict[str, Any]]], Sequence[object]] | None = None

    def outcomes(self, points: list[list[float]]) -> Iterator[Outcome]:
        if self.many is not None and len(points) > 1:
            try:
                answers = self.many([self.problem.decode(point) for point in points])
            except (Exception, SystemExit):
                answers = []  # Taken one by one, only the point at fault fails.
            if len(answers) == len(points):
                return map(self._read, answers)
        return map(self._evaluate, points)

    def _evaluate(self, point: list[float]) -> Outcome:
        try:
            return self._read(self.one(self.problem.decode(point)))
        except (Exception, SystemExit) as error:
            return _failure(error)

    def _read(self, answer: Any) -> Outcome:
        names = self.problem.outputs
        if hasattr(answer, "_asdict"):
            answer = answer._asdict()
        try:
            if self.problem.message.outputs and not hasattr(answer, "keys"):
                every = names + [output.name for output in self.problem.message.outputs]
                answer = dict(zip(every, _in_order(answer, every), strict=True))
            values = self._values(answer)
        except _OutputError as error:
            return Failure(str(error))
        if hasattr(answer, "keys") and (len(answer) > len(names) or any(map(math.isnan, values))):
            return WithOutputs(values, self._outputs(answer))
        return values

    def _outputs(self, answer: Any) -> dict[str, float]:
        """Read a declared output as leniently as an objective. manyfront reports one that is missing."""
        names = (output.name for output in self.problem.message.outputs if output.name in answer)
        declared = {name: value for name in names if not math.isnan(value := _number_or_nan(answer[name]))}
        return further_numbers(answer, {*self.problem.outputs, *declared}) | declared

    def _values(self, answer: Any) -> list[float]:
        names = self.problem.outputs
        try:
            return [_number(name, value) for name, value in zip(names, _in_order(answer, names), strict=True)]
        except _OutputError:
            # Beside a violated constraint, the rest may be missing.
            if hasattr(answer, "keys"):
                given = [answer[name] if name in answer else None for name in names]  # noqa: SIM401
            else:
                given = list(answer) if isinstance(answer, list | tuple) or getattr(answer, "ndim", 0) == 1 else []
            values = list(map(_number_or_nan, given))
            if len(values) == len(names) and self.problem.violates(values):
                return values
            raise


def _number_or_nan(value: object) -> float:
    try:
        return _number("", value)
    except _OutputError:
        return math.nan


def _failure(error: BaseException) -> Failure:
    frames = error.__traceback__
    while frames and os.path.dirname(frames.tb_frame.f_code.co_filename) == os.path.dirname(__file__):
        frames = frames.tb_next
    summary = str(error).strip().partition("\n")[0]
    return Failure(
        cause=f"{type(error).__name__}: {summary}" if summary else type(error).__name__,
        trace="".join(traceback.format_exception(type(error), error, frames)),
        fatal=isinstance(error, FatalError),
        later=isinstance(error, LaterError) or (isinstance(error, SystemExit) and error.code == EXIT_LATER),
    )


def _in_order(answer: Any, names: list[str]) -> list[object]:
    if hasattr(answer, "keys"):
        for name in names:
            if name not in answer:
                raise _OutputError(f"the model returned no {name!r}, only {reprlib.repr(list(answer.keys()))}")
        return [answer[name] for name in names]
    if answer is None or isinstance(answer, str | bytes | set | frozenset):
        raise _OutputError(f"the model returned {reprlib.repr(answer)}; return a dict or a tuple of {names}")
    try:
        iterator = iter(answer)
    except TypeError:
        iterator = iter([answer])
    values = list(iterator)
    if len(values) != len(names):
        raise _OutputError(f"the model returned {len(values)} of the {len(names)} values {names}")
    return values


def _number(name: str, value: Any) -> float:
    if type(value) is not float:
        # NumPy would read a masked value as 0, and drop an imaginary part.
        if getattr(value, "size", 0) == 1 and getattr(value, "mask", False):
            raise _OutputError(f"{name!r} is masked; return a finite number, or raise an exception")
        try:
            value = float(value.item() if hasattr(value, "item") else value)
        except (TypeError, ValueError, OverflowError, RuntimeError):
            raise _OutputError(f"{name!r} is {reprlib.repr(value)}, which is not one real number") from None
    if not math.isfinite(value):
        raise _OutputError(f"{name!r} is {value}; return a finite number, or raise an exception")
    return float(value)
