"""Print the ideal and nadir points of the fronts that have no closed form."""

from itertools import product

import moocore
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from model import Case, feasible_objectives
from suite import SUITE

STARTS = 20


def least(case: Case, weights: NDArray[np.float64], start: NDArray[np.float64]) -> list[float]:
    """Minimise a weighted sum by SLSQP from a point of the unit cube."""
    low, high = np.array([(v.low, v.high) for v in case.variables]).T

    def point(unit: NDArray[np.float64]) -> list[float]:
        return [float(value) for value in low + unit * (high - low)]

    def slack(unit: NDArray[np.float64]) -> NDArray[np.float64]:
        return -1e-7 - np.array(case.evaluate(point(unit))[1])

    found = minimize(
        lambda unit: weights @ case.evaluate(point(unit))[0],
        start,
        method="SLSQP",
        bounds=[(0, 1)] * len(start),
        constraints=[{"type": "ineq", "fun": slack}] if case.constraints else [],
        options={"ftol": 1e-12},
    )
    x = zip(point(found.x), case.variables, strict=True)
    return [value if v.kind == "real" else round(value) for value, v in x]


def end_points(case: Case) -> list[list[float]]:
    """Search for both ends of a two-objective front; the small weight breaks ties."""
    rng = np.random.default_rng(1)
    size = np.abs(case.evaluate([v.high for v in case.variables])[0])
    return [
        least(case, np.array(weights) / size, rng.random(len(case.variables)))
        for weights in ([1, 1e-7], [1, 1e-4], [1e-4, 1])
        for _ in range(STARTS)
    ]


def grid(case: Case) -> list[list[float]]:
    """Return eleven levels of every variable in all combinations."""
    levels = [np.linspace(v.low, v.high, 11).tolist() for v in case.variables]
    return [list(x) for x in product(*levels)]


def main() -> None:
    """Print the least and greatest objectives of each reference front."""
    searches = {
        "welded-beam": end_points,
        "disc-brake": end_points,
        "vehicle-crash": grid,
    }
    for case in SUITE:
        if case.name in searches:
            points = feasible_objectives([case.evaluate(x) for x in searches[case.name](case)])
            # Rounding keeps solver noise from passing for a trade-off.
            front = moocore.filter_dominated(points.round(8))
            for corner in (front.min(axis=0), front.max(axis=0)):
                print(case.name, ", ".join(f"{value:.6g}" for value in corner))


if __name__ == "__main__":
    main()
