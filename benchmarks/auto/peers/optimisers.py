"""The peers at their defaults. Each evaluates a case as often as it is told."""

from typing import Any

import numpy as np
import optuna
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.core import mixed, variable
from pymoo.core.problem import Problem
from pymoo.optimize import minimize
from pymoo.util.ref_dirs import get_reference_directions

from model import Case, Variable


def pymoo_variable(v: Variable) -> object:
    """Translate a variable for pymoo's mixed-variable operators."""
    if v.kind == "real":
        return variable.Real(bounds=(v.low, v.high))
    if v.kind == "integer":
        return variable.Integer(bounds=(int(v.low), int(v.high)))
    if v.kind == "choice":
        return variable.Choice(options=list(range(int(v.high) + 1)))
    return variable.Binary()


class PymooProblem(Problem):  # type: ignore[misc]  # pymoo has no types.
    """A case as pymoo sees it."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.names = [f"x{i + 1}" for i in range(len(case.variables))]
        self.mixed = any(v.kind != "real" for v in case.variables)
        space: dict[str, object]
        if self.mixed:
            kinds = map(pymoo_variable, case.variables)
            space = {"vars": dict(zip(self.names, kinds, strict=True))}
        else:
            space = {
                "n_var": len(self.names),
                "xl": np.array([v.low for v in case.variables], dtype=float),
                "xu": np.array([v.high for v in case.variables], dtype=float),
            }
        super().__init__(n_obj=len(case.ideal), n_ieq_constr=case.constraints, **space)

    def _evaluate(self, rows: Any, out: dict[str, object], *_: object, **__: object) -> None:
        if self.mixed:
            rows = [[row[name] for name in self.names] for row in rows]
        outcomes = [self.case.evaluate([float(v) for v in row]) for row in rows]
        out["F"] = np.array([f for f, _ in outcomes])
        if self.case.constraints:
            out["G"] = np.array([g for _, g in outcomes])


def nsga2(case: Case, seed: int, evaluations: int) -> None:
    """Run pymoo's NSGA-II, with its mixed-variable operators where needed."""
    problem = PymooProblem(case)
    options = {}
    if problem.mixed:
        duplicates = mixed.MixedVariableDuplicateElimination()
        options = {
            "sampling": mixed.MixedVariableSampling(),
            "mating": mixed.MixedVariableMating(eliminate_duplicates=duplicates),
            "eliminate_duplicates": duplicates,
        }
    minimize(problem, NSGA2(**options), ("n_eval", evaluations), seed=seed)


def nsga3(case: Case, seed: int, evaluations: int) -> None:
    """Run pymoo's NSGA-III on reals, with a population of 100 and two or three objectives."""
    objectives = len(case.ideal)
    directions = get_reference_directions("das-dennis", objectives, n_partitions={2: 99, 3: 12}[objectives])
    minimize(PymooProblem(case), NSGA3(directions, pop_size=100), ("n_eval", evaluations), seed=seed)


def sms_emoa(case: Case, seed: int, evaluations: int) -> None:
    """Run pymoo's SMS-EMOA on reals."""
    minimize(PymooProblem(case), SMSEMOA(), ("n_eval", evaluations), seed=seed)


def suggest(trial: optuna.Trial, name: str, v: Variable) -> float:
    """Ask Optuna for the value of one variable."""
    value: float
    if v.kind == "real":
        value = trial.suggest_float(name, v.low, v.high)
    elif v.kind == "integer":
        value = trial.suggest_int(name, int(v.low), int(v.high))
    else:
        value = trial.suggest_categorical(name, list(range(int(v.high) + 1)))
    return value


def run_study(case: Case, sampler: optuna.samplers.BaseSampler, evaluations: int) -> None:
    """Run an Optuna study in memory, one trial at a time."""

    def objective(trial: optuna.Trial) -> list[float]:
        x = [suggest(trial, f"x{i + 1}", v) for i, v in enumerate(case.variables)]
        objectives, constraints = case.evaluate(x)
        for i, value in enumerate(constraints):
            trial.set_constraint(f"g{i + 1}", value)
        return objectives

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(directions=["minimize"] * len(case.ideal), sampler=sampler)
    study.optimize(objective, n_trials=evaluations)


def tpe(case: Case, seed: int, evaluations: int) -> None:
    """Run Optuna's tree-structured Parzen estimator."""
    run_study(case, optuna.samplers.TPESampler(seed=seed), evaluations)


def gp(case: Case, seed: int, evaluations: int) -> None:
    """Run Optuna's Gaussian-process sampler."""
    run_study(case, optuna.samplers.GPSampler(seed=seed), evaluations)
