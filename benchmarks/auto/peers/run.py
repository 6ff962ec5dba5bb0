"""Run the peers on the suite and append each run that the results file lacks."""

import argparse
import csv
import importlib
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib.metadata import version
from itertools import product
from pathlib import Path

from threadpoolctl import threadpool_limits

import optimisers
from model import Case, Outcome, Point
from suite import SUITE

COLUMNS = [
    "problem",
    "peer",
    "seed",
    "evaluations",
    "hypervolume",
    "cpu_seconds",
    "versions",
]


@dataclass(frozen=True)
class Peer:
    """An optimiser, the counts at which it is measured and what it depends on."""

    optimise: Callable[[Case, int, int], None]
    budgets: list[int]
    packages: list[str]


PEERS = {
    "pymoo-nsga2": Peer(optimisers.nsga2, [2000, 5000], ["pymoo", "numpy"]),
    "optuna-tpe": Peer(optimisers.tpe, [200], ["optuna", "numpy"]),
    "optuna-gp": Peer(optimisers.gp, [200], ["optuna", "numpy", "scipy", "torch", "greenlet"]),
}


def measure(case: Case, name: str, seed: int) -> list[list[object]]:
    """Run a peer once and return one row for each of its budgets."""
    peer = PEERS[name]
    # Importing here keeps the cost out of the timing and shows threadpoolctl every pool.
    for package in peer.packages:
        importlib.import_module(package)
    versions = " ".join(f"{package}={version(package)}" for package in peer.packages)
    outcomes: list[Outcome] = []
    times: list[float] = []

    def record(x: Point) -> Outcome:
        outcomes.append(case.evaluate(x))
        times.append(time.process_time())
        return outcomes[-1]

    with threadpool_limits(limits=1):
        if "torch" in peer.packages:
            importlib.import_module("torch").set_num_threads(1)
        start = time.process_time()
        peer.optimise(replace(case, evaluate=record), seed, max(peer.budgets))
    rows: list[list[object]] = []
    for n in peer.budgets:
        volume, seconds = case.hypervolume(outcomes[:n]), times[n - 1] - start
        rows.append([case.name, name, seed, n, f"{volume:.6f}", f"{seconds:.2f}", versions])
    return rows


def append(path: Path, rows: list[list[object]]) -> None:
    """Add rows in one write, so that an interrupted run leaves none of them."""
    with path.open("a", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def finished(path: Path) -> set[tuple[str, str, int]]:
    """Return the runs in the results file, which is created if it is absent."""
    if not path.exists() or path.stat().st_size == 0:
        append(path, [list(COLUMNS)])
    with path.open(newline="") as file:
        reader = csv.DictReader(file)
        if reader.fieldnames != COLUMNS:
            raise SystemExit(f"{path}: line 1 is not {','.join(COLUMNS)}; name another --results")
        return {(row["problem"], row["peer"], int(row["seed"])) for row in reader}


def main() -> None:
    """Run seed by seed, so that stopping early leaves whole seeds."""
    cases = {case.name: case for case in SUITE}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peers", nargs="+", choices=PEERS)
    parser.add_argument("--seeds", type=int, default=11, help="run seeds 1 to this (default 11)")
    parser.add_argument("--problems", nargs="+", choices=cases, default=list(cases))
    parser.add_argument("--results", type=Path, default=Path(__file__).with_name("results.csv"))
    args = parser.parse_args()
    done = finished(args.results)
    seeds = range(1, args.seeds + 1)
    for seed, peer, name in product(seeds, args.peers, dict.fromkeys(args.problems)):
        if (name, peer, seed) not in done:
            rows = measure(cases[name], peer, seed)
            append(args.results, rows)
            print(*rows[-1][:-1], flush=True)


if __name__ == "__main__":
    main()
