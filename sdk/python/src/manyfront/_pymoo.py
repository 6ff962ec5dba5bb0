"""Wraps a pymoo problem."""

from collections.abc import Sequence
from typing import Any

from manyfront._model import Model
from manyfront._outcome import Evaluator
from manyfront._problem import Boolean, Choice, Integer, Limit, Problem, Real, Variable


def from_pymoo(problem: Any, *, tolerance: float = 1e-4) -> Model[..., list[float]]:
    """Make a model of a pymoo Problem, elementwise or vectorised.

    The variables are x1... or the keys of its `vars`. The objectives are f1..., the
    inequalities g1... and the equalities h1..., which hold within the tolerance.
    """
    import numpy as np
    from pymoo.core.problem import Problem as PymooProblem

    if not isinstance(problem, PymooProblem):
        raise TypeError(f"from_pymoo takes an instance of a pymoo Problem, not {problem!r}")
    mixed = getattr(problem, "vars", None)
    variables = {str(key): _mixed(key, kind) for key, kind in mixed.items()} if mixed else _uniform(problem)
    constraints = dict.fromkeys(_numbered("g", problem.n_ieq_constr), Limit(max=0))
    constraints |= dict.fromkeys(_numbered("h", problem.n_eq_constr), Limit(min=-tolerance, max=tolerance))
    counts = {"F": problem.n_obj, "G": problem.n_ieq_constr, "H": problem.n_eq_constr}
    groups = [group for group, count in counts.items() if count > 0]

    def many(points: list[dict[str, Any]]) -> list[list[float]]:
        rows: list[Any] = [[point[name] for name in variables] for point in points]
        if mixed:
            rows = [dict(zip(mixed, row, strict=True)) for row in rows]
        out = problem.evaluate(np.array(rows), return_values_of=groups, return_as_dictionary=True)
        answers: list[list[float]] = np.hstack([np.reshape(out[group], (len(rows), -1)) for group in groups]).tolist()
        return answers

    def one(point: dict[str, Any]) -> list[float]:
        return many([point])[0]

    described = Problem(type(problem).__name__, variables, _numbered("f", problem.n_obj), constraints)
    return Model(lambda **point: one(point), Evaluator(described, one, None if problem.elementwise else many))


def _numbered(letter: str, count: int) -> Sequence[str]:
    return [f"{letter}{i + 1}" for i in range(count)]


def _uniform(problem: Any) -> dict[str, Variable]:
    import numpy as np

    names = _numbered("x", problem.n_var)
    kind = np.dtype(problem.vtype or float).kind
    if kind == "b":
        return dict.fromkeys(names, Boolean())
    if not names or problem.xl is None or problem.xu is None:
        raise ValueError(f"{type(problem).__name__} must set n_var and the bounds xl and xu, or vars")
    lower, upper = (np.broadcast_to(bound, len(names)).tolist() for bound in (problem.xl, problem.xu))
    number = Integer if kind in "iu" else Real
    return {name: number(low, high) for name, low, high in zip(names, lower, upper, strict=True)}


def _mixed(name: object, variable: Any) -> Variable:
    from pymoo.core import variable as kinds

    if isinstance(variable, kinds.Binary):
        return Boolean()
    if isinstance(variable, kinds.Choice):
        return Choice(list(variable.options))
    if isinstance(variable, kinds.Real | kinds.Integer) and None not in tuple(variable.bounds):
        return (Real if isinstance(variable, kinds.Real) else Integer)(*variable.bounds)
    raise ValueError(f"the pymoo variable {name!r} must be a Binary, a Choice, or a Real or Integer with bounds")
