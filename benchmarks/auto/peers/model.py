"""The vocabulary shared by the problems and the peers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import moocore
import numpy as np
from numpy.typing import NDArray

Point = Sequence[float]
# Objectives, all minimised, and constraints, which hold at or below zero.
Outcome = tuple[list[float], list[float]]

REFERENCE = 1.1


@dataclass(frozen=True)
class Variable:
    """One input. A choice is the index of its value and a boolean is 0 or 1."""

    kind: Literal["real", "integer", "choice", "boolean"]
    low: float
    high: float


@dataclass(frozen=True)
class Case:
    """A problem with the points that normalise its objectives."""

    name: str
    variables: list[Variable]
    constraints: int
    evaluate: Callable[[Point], Outcome]
    ideal: list[float]
    nadir: list[float]

    def hypervolume(self, outcomes: Sequence[Outcome]) -> float:
        """Measure the feasible outcomes after normalising them."""
        points = feasible_objectives(outcomes)
        if len(points) == 0:
            return 0.0
        scaled = (points - self.ideal) / np.subtract(self.nadir, self.ideal)
        return float(moocore.hypervolume(scaled, ref=[REFERENCE] * len(self.ideal)))


def feasible_objectives(outcomes: Sequence[Outcome]) -> NDArray[np.float64]:
    """Return one row for each outcome that meets every constraint."""
    return np.array([f for f, g in outcomes if all(value <= 0 for value in g)])
