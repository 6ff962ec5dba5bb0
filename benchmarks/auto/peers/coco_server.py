"""Serve one COCO bbob-biobj problem after another, a line at a time.

`open FUNCTION INSTANCE VARIABLES` starts a problem, a line of numbers evaluates it, and
`close BUDGET...` answers with the share of COCO's 58 targets reached within each budget,
and then the last distance from the reference. Beyond instance 10 the reference is a placeholder, 1,
so there only the distances of two runs compare.
"""

import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import cocoex

TARGETS = [10 ** (-k / 10) for k in range(51)] + [0.0] + [-(10 ** (-k / 5)) for k in range(25, 19, -1)]


def shares(folder: str, budgets: list[int]) -> list[float]:
    """Read the observer's log of the hypervolume's distance from its reference."""
    (log,) = Path(folder).rglob("*_hyp.dat")
    rows = [line.split() for line in log.read_text().splitlines() if line and not line.startswith("%")]
    gaps = [min(float(row[1]) for row in rows if int(row[0]) <= budget) for budget in budgets]
    return [sum(gap <= target for target in TARGETS) / len(TARGETS) for gap in gaps] + [gaps[-1]]


def serve() -> None:
    """Answer each line of the standard input."""
    cocoex.log_level("error")
    problem: Any = None
    observer: Any = None
    for line in sys.stdin:
        word, *rest = line.split()
        if word == "open":
            suite = cocoex.Suite(
                "bbob-biobj", f"instances: {rest[1]}", f"function_indices: {rest[0]} dimensions: {rest[2]}"
            )
            observer = cocoex.Observer("bbob-biobj", "result_folder: run log_nondominated: none")
            problem = suite.get_problem(0, observer)
            print(cocoex.__version__, flush=True)
        elif word == "close":
            problem.free()
            print(*shares(observer.result_folder, [int(budget) for budget in rest]), flush=True)
        else:
            print(*problem([float(value) for value in line.split()]), flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        serve()
