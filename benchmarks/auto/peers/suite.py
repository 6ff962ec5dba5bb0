"""The twelve problems. Run it to print the points that the Go test compares."""

import json
import random
from dataclasses import asdict
from math import acos, exp, hypot, pi, sin, sqrt

import published
import synthetic
from model import Case, Variable


def reals(*bounds: tuple[float, float]) -> list[Variable]:
    """Make one real variable for each pair of bounds."""
    return [Variable("real", low, high) for low, high in bounds]


def cube(n: int) -> list[Variable]:
    """Make n reals between 0 and 1."""
    return reals((0, 1)) * n


OPTION = Variable("choice", 0, 3)
ELLIPSOID_NADIR = 0.04 * sum(10 ** (i / 3) for i in range(10))
# Where the last piece of the broken front ends.
LAST_DIP = 1 - acos(1 / (0.6 * pi)) / (4 * pi)

SUITE = [
    Case(
        "welded-beam",
        reals((0.125, 5), (0.1, 10), (0.1, 10), (0.125, 5)),
        4,
        published.welded_beam,
        [2.38096, 0.00043904],
        [36.4209, 0.0157592],
    ),
    Case(
        "disc-brake",
        [*reals((55, 80), (75, 110), (1000, 3000)), Variable("integer", 11, 20)],
        4,
        published.disc_brake,
        [1.274, 1.13907],
        [5.3067, 3.02817],
    ),
    Case(
        "vehicle-crash",
        reals((1, 3)) * 5,
        0,
        published.vehicle_crash,
        [1661.71, 6.1428, 0.0394],
        [1695.2, 10.7454, 0.264],
    ),
    Case(
        "four-bar-truss",
        reals((1, 3), (sqrt(2), 3), (sqrt(2), 3), (1, 3)),
        0,
        published.four_bar_truss,
        [200 * (5 + 2**0.25), 0.02 * (sqrt(2) - 1) / 3],
        [200 * (9 + 3 * sqrt(2) + 2**0.25), 0.04],
    ),
    Case("ellipsoids", cube(10), 0, synthetic.ellipsoids, [0, 0], [ELLIPSOID_NADIR] * 2),
    Case("wells", cube(5), 0, synthetic.wells, [0, 0], [1 - exp(-2.88)] * 2),
    Case(
        "curved-valley",
        cube(8),
        0,
        synthetic.curved_valley,
        [0.1, 0.1],
        [hypot(0.1, 2)] * 2,
    ),
    Case(
        "broken-front",
        cube(6),
        0,
        synthetic.broken_front,
        [0, 1 - LAST_DIP + 0.15 * sin(4 * pi * LAST_DIP)],
        [LAST_DIP, 1],
    ),
    Case("three-bowls", cube(12), 0, synthetic.three_bowls, [0, 0, 0], [0.18] * 3),
    Case("cut-bowls", cube(7), 2, synthetic.cut_bowls, [0.0225] * 2, [0.3825] * 2),
    Case(
        "mixed-sphere",
        [*cube(5), Variable("integer", 1, 10), OPTION],
        0,
        synthetic.mixed_sphere,
        [0, 0, 0],
        [1, 1, 1],
    ),
    Case(
        "mixed-bowls",
        [*cube(6), Variable("integer", 1, 12), OPTION, Variable("boolean", 0, 1)],
        1,
        synthetic.mixed_bowls,
        [0, 0],
        [0.48, 0.48],
    ),
]


def describe(case: Case) -> dict[str, object]:
    """Return the definition of a case and its outcomes at random points."""
    rng = random.Random(1)
    points = []
    for k in range(8):
        x = [
            round(rng.uniform(v.low + 1e-4, v.high - 1e-4), 4) if v.kind == "real" else v.low + k % (v.high - v.low + 1)
            for v in case.variables
        ]
        objectives, constraints = case.evaluate(x)
        points.append({"x": x, "objectives": objectives, "constraints": constraints})
    return {
        "name": case.name,
        "variables": [asdict(v) for v in case.variables],
        "ideal": case.ideal,
        "nadir": case.nadir,
        "points": points,
    }


if __name__ == "__main__":
    print("[\n" + ",\n".join(json.dumps(describe(case)) for case in SUITE) + "\n]")
