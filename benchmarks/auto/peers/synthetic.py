"""Synthetic problems whose optimal sets lie off the bounds and the axes."""

from math import cos, exp, hypot, pi, sin

from model import Outcome, Point


def turned(x: Point, phase: float) -> list[float]:
    """Shift and rotate the unit cube, which still holds the ball of radius 0.35."""
    n = len(x)
    z = [value - 0.5 - 0.15 * sin(phase + 2.4 * i) for i, value in enumerate(x)]
    for k in range(3 * n):
        i, j = k % n, (k + 1 + k // n) % n
        angle = 0.8 + 0.4 * sin(phase + k)
        s, c = sin(angle), cos(angle)
        z[i], z[j] = c * z[i] - s * z[j], s * z[i] + c * z[j]
    return z


def squares(z: Point) -> float:
    """Return the squared length of z."""
    return sum(value * value for value in z)


def bowls(z: Point) -> list[float]:
    """Return the squared distances to two points on the first axis."""
    rest = squares(z[1:])
    return [(z[0] - 0.3) ** 2 + rest, (z[0] + 0.3) ** 2 + rest]


def wave(value: float) -> float:
    """Rise smoothly from 0 at -0.24 to 1 at 0.24."""
    return 0.5 + 0.5 * sin(value * pi / 0.48)


def ellipsoids(x: Point) -> Outcome:
    """Evaluate two different quadratics of condition number 1,000."""
    z = turned(x, 1)
    return [
        sum(10 ** (i / 3) * (v - 0.1) ** 2 for i, v in enumerate(z)),
        sum(10 ** ((i ^ 1) / 3) * (v + 0.1) ** 2 for i, v in enumerate(z)),
    ], []


def wells(x: Point) -> Outcome:
    """Evaluate two Gaussian wells in a plateau."""
    return [1 - exp(-8 * distance) for distance in bowls(turned(x, 2))], []


def curved_valley(x: Point) -> Outcome:
    """Evaluate a nearly linear front whose optimal set winds."""
    z = turned(x, 3)
    t = 4 * z[0]
    gap = 3 * squares([z[i] - 0.08 * sin(2.5 * t + i) for i in range(1, len(z))])
    return [hypot(0.1, t - 1) + gap, hypot(0.1, t + 1) + gap], []


def broken_front(x: Point) -> Outcome:
    """Evaluate a front in separate pieces."""
    z = turned(x, 4)
    t, gap = wave(z[0]), 2 * squares(z[1:])
    return [t + gap, 1 - t + 0.15 * sin(4 * pi * t) + gap], []


def three_bowls(x: Point) -> Outcome:
    """Evaluate three quadratics of condition number 10."""
    z = turned(x, 5)
    rest = sum(10 ** ((i - 2) / 9) * z[i] ** 2 for i in range(3, len(z)))
    common = squares(z[:3]) + rest + 0.09
    return [common - 0.6 * z[i] for i in range(3)], []


def cut_bowls(x: Point) -> Outcome:
    """Evaluate two bowls whose whole front lies on constraints."""
    z = turned(x, 6)
    return bowls(z), [
        0.15 + squares(z[2:4]) - z[1],
        0.01 - squares([z[0], z[1] - 0.15, z[4]]),
    ]


def mixed_sphere(x: Point) -> Outcome:
    """Evaluate an eighth of a sphere whose radius depends on discrete values."""
    z = turned(x[:5], 7)
    count, option = x[5], int(x[6])
    z[2] -= 0.04 * (count - 4)
    z[3] -= (0.1, -0.15, 0, 0.2)[option]
    radius = 1 + 3 * squares(z[2:]) + 0.01 * (count - 4) ** 2
    radius += (0.15, 0.3, 0, 0.08)[option]
    up, around = pi / 2 * wave(z[0]), pi / 2 * wave(z[1])
    flat = radius * cos(up)
    return [flat * cos(around), flat * sin(around), radius * sin(up)], []


def mixed_bowls(x: Point) -> Outcome:
    """Evaluate two bowls of whose front three options each own a part."""
    z = turned(x[:6], 8)
    count, option, switch = x[6], int(x[7]), x[8]
    z[1] -= 0.03 * (count - 5)
    z[2] -= 0.1 * switch
    gap = 0.004 * (count - 7) ** 2 + 0.05 * (1 - switch)
    first, second = bowls(z)
    return [
        first + gap + (0, 0.1, 0.04, 0.12)[option],
        second + gap + (0.12, 0.1, 0.04, 0)[option],
    ], [0.05 * exp(-50 * z[0] ** 2) - 0.01 - z[3]]
