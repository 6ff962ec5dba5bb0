"""Writes reference.json: the method of docs/guide/atrophy.md, computed with NumPy and SciPy alone.

The cohort is made by formula, as in cohort_test.go. Run: python reference.py > reference.json
"""

import json

import numpy as np
from numpy.typing import NDArray
from scipy.stats import multivariate_normal

Array = NDArray[np.float64]

SUBJECTS, TRAINING = 24, 17
POINTS = [
    [2 / 3, 0, 0, 1 / 3, 0, 0, 0.5, 0, 0, 0.5, 0, 0],
    [0.74, 12, -21, 0.22, -8, 27, 0.41, 17, -5, 0.63, -29, 9],
    [0.51, -30, 30, 0.49, 30, -30, 0.77, -25, 13, 0.24, 3, 22],
]

i, j, k = np.indices((11, 13, 9))
world = np.stack([40 - 8.0 * i, 7.0 * j - 50, 9.0 * k - 30], axis=-1)
classes = np.arange(SUBJECTS) % 3
masks = [((i - 5) ** 2 + (j - 6) ** 2 + (k - 4) ** 2) <= 30 + 3 * (s % 5) for s in range(SUBJECTS)]
maps = [(i * j * (s + 1) + 7 * k * s + 13 * i) % 200 + s % 3 * j // 2 for s in range(SUBJECTS)]
low = np.median([world[mask].min(axis=0) for mask in masks[:TRAINING]], axis=0)
high = np.median([world[mask].max(axis=0) for mask in masks[:TRAINING]], axis=0)


def beyond(values: list[float], axis: int, first: int, second: int) -> NDArray[np.bool_]:
    shares, normal = np.full(3, 0.5), np.ones(3)
    shares[axis] = values[0]
    normal[[first, second]] = np.tan(np.radians(values[1:]))
    return np.asarray((world - low - shares * (high - low)) @ normal > -1e-9)


def features(x: list[float]) -> Array:
    front = beyond(x[0:3], 1, 2, 0)
    middle = beyond(x[3:6], 1, 2, 0) & ~front
    right, upper = beyond(x[6:9], 0, 1, 2), beyond(x[9:12], 2, 1, 0)
    rows = []
    for s in range(SUBJECTS):
        fluid = maps[s] / 255 * masks[s] / masks[s].sum() / (60 + s * 7 % 11)
        parts = (front, middle, ~front & ~middle, ~right, right, upper, ~upper)
        f, m, b, le, r, u, d = (np.sqrt(fluid[part].sum()) for part in parts)
        rows.append([m - f, m - b, f + m + b, le - r, u - d])
    return np.array(rows)


def case(x: list[float]) -> dict[str, object]:
    data = features(x)
    data = data / data[:TRAINING].std(axis=0, ddof=1)
    variance = (TRAINING / 3) ** (-2 / 9)
    posteriors = np.zeros((SUBJECTS, 3))
    for s in range(SUBJECTS):
        for c in range(3):
            others = [t for t in range(TRAINING) if t != s and classes[t] == c]
            posteriors[s, c] = multivariate_normal(data[s], variance).pdf(data[others]).mean()
    posteriors /= posteriors.sum(axis=1, keepdims=True)
    members = [posteriors[:TRAINING][classes[:TRAINING] == c] for c in range(3)]
    return {
        "x": x,
        "errors": [np.mean(p.argmax(axis=1) != c) for c, p in enumerate(members)],
        "smooth": [1 - p[:, c].mean() for c, p in enumerate(members)],
        "held_out": posteriors[TRAINING:].argmax(axis=1).tolist(),
    }


print("[\n" + ",\n".join(json.dumps(case(x)) for x in POINTS) + "\n]")
