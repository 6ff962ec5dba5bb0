"""Run a peer on problems that another process evaluates, a line at a time.

The first line out names the versions. Each run begins with a line in, of JSON: the variables, the counts
of objectives and constraints, the budget and the seed. Points then go out and their values come in, until
`front` and the indices of the evaluations that the peer returns.
"""

import importlib
import json
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from importlib.metadata import version

import moocore
import numpy as np

import optimisers
from model import Case, Outcome, Point, Variable

Optimiser = Callable[[Case, int, int], list[int] | None]


def qlognehvi(case: Case, seed: int, evaluations: int) -> list[int]:
    """Import BoTorch only when it is wanted, since that takes seconds."""
    front: list[int] = importlib.import_module("nehvi").optimise(case, seed, evaluations)
    return front


PEERS: dict[str, tuple[Optimiser, list[str]]] = {
    "pymoo-nsga2": (optimisers.nsga2, ["pymoo"]),
    "pymoo-nsga3": (optimisers.nsga3, ["pymoo"]),
    "pymoo-sms-emoa": (optimisers.sms_emoa, ["pymoo"]),
    "optuna-tpe": (optimisers.tpe, ["optuna"]),
    "optuna-gp": (optimisers.gp, ["optuna", "torch"]),
    "qlognehvi": (qlognehvi, ["botorch", "torch"]),
}


def answer(*words: object) -> None:
    """Write to the real standard output, which the peers' own notices are kept from."""
    print(*words, file=sys.__stdout__, flush=True)


def run(optimise: Optimiser, request: str) -> list[int]:
    """Return the peer's own front, or else the best of its feasible evaluations."""
    variables, objectives, constraints, evaluations, seed = json.loads(request)
    outcomes: list[Outcome] = []

    def evaluate(x: Point) -> Outcome:
        answer(*x)
        values = [float(word) for word in sys.stdin.readline().split()]
        outcomes.append((values[:objectives], values[objectives:]))
        return outcomes[-1]

    case = Case("", [Variable(*v) for v in variables], constraints, evaluate, [0] * objectives, [1] * objectives)
    front = optimise(case, seed, evaluations)
    if front is not None:
        return front
    feasible = [i for i, (_, g) in enumerate(outcomes[:evaluations]) if max(g, default=0) <= 0]
    if not feasible:
        return []
    best = moocore.is_nondominated(np.array([outcomes[i][0] for i in feasible]))
    return [i for i, kept in zip(feasible, best, strict=True) if kept]


def main() -> None:
    """Serve runs until the input ends."""
    optimise, packages = PEERS[sys.argv[1]]
    answer(*(f"{package}={version(package)}" for package in packages))
    with redirect_stdout(sys.stderr):
        for request in sys.stdin:
            answer("front", *run(optimise, request))


if __name__ == "__main__":
    main()
