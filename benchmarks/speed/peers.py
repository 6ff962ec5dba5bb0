"""Does one piece of work with a peer library and prints the seconds that it took.

Each function imports its own library, so that a whole process can be timed too.
"""

import importlib.metadata
import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

VARIABLES = 30


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def no_op(point: list[float]) -> tuple[float, float]:
    return point[0], point[1]


def dask(evaluations: int) -> float:
    import numpy
    from distributed import Client, LocalCluster

    points = numpy.random.default_rng(1).random((evaluations, VARIABLES)).tolist()
    # Without these addresses Dask serves its dashboards on every interface.
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
    )
    with cluster, Client(cluster) as client:
        client.gather(client.map(no_op, points[:50], pure=False))
        return seconds(lambda: client.gather(client.map(no_op, points, pure=False)))


def optuna(evaluations: int) -> float:
    import optuna

    def objective(trial: Any) -> tuple[float, float]:
        return no_op([trial.suggest_float(f"x{i}", 0, 1) for i in range(VARIABLES)])

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    with tempfile.TemporaryDirectory() as folder:
        study = optuna.create_study(
            storage=f"sqlite:///{folder}/study.db",
            sampler=optuna.samplers.RandomSampler(seed=1),
            directions=["minimize", "minimize"],
        )
        return seconds(lambda: study.optimize(objective, n_trials=evaluations))


def pymoo(population: int, evaluations: int) -> float:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    problem, stop = get_problem("zdt1"), ("n_eval", evaluations)
    return seconds(lambda: minimize(problem, NSGA2(pop_size=population), stop, seed=1))


def pagmo(population: int, evaluations: int) -> float:
    import pygmo

    problem = pygmo.problem(pygmo.zdt(1, VARIABLES))
    generations = evaluations // population - 1
    algorithm = pygmo.algorithm(pygmo.nsga2(gen=generations, seed=1))
    return seconds(lambda: algorithm.evolve(pygmo.population(problem, population, seed=1)))


def scipy(count: int) -> float:
    import numpy
    from scipy.cluster.hierarchy import linkage

    points = numpy.random.default_rng(1).random((count, 2))
    return seconds(lambda: linkage(points, "ward"))


def versions() -> str:
    names = ("pymoo", "pygmo", "optuna", "distributed", "scipy")
    return ", ".join(f"{name} {importlib.metadata.version(name)}" for name in names)


if __name__ == "__main__":
    works: list[Callable[..., object]] = [dask, optuna, pymoo, pagmo, scipy, versions]
    work = next(work for work in works if work.__name__ == sys.argv[1])
    print(work(*map(int, sys.argv[2:])))
