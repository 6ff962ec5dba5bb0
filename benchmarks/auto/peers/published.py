"""Published engineering problems. README.md gives the sources."""

from math import hypot, sqrt

from model import Outcome, Point


def welded_beam(x: Point) -> Outcome:
    """Trade the cost of a welded cantilever against its deflection."""
    weld, length, height, width = x
    load, span = 6000, 14
    arm = (weld + height) / 2
    radius = hypot(length / 2, arm)
    throat = sqrt(2) * weld * length
    direct = load / throat
    torsion = load * (span + length / 2) * radius / (throat * (length**2 / 12 + arm**2))
    shear = sqrt(direct**2 + torsion**2 + direct * torsion * length / radius)
    bending = 6 * load * span / (width * height**2)
    buckling = 64746.022 * (1 - 0.0282346 * height) * height * width**3
    cost = 1.10471 * weld**2 * length + 0.04811 * height * width * (span + length)
    return [cost, 2.1952 / (width * height**3)], [
        shear / 13600 - 1,
        bending / 30000 - 1,
        (weld - width) / 4.875,
        1 - buckling / load,
    ]


def disc_brake(x: Point) -> Outcome:
    """Trade the mass of a disc brake against its stopping time."""
    inner, outer, force, surfaces = x
    squares, cubes = outer**2 - inner**2, outer**3 - inner**3
    # Equal radii leave no disc and would divide by zero.
    if squares == 0:
        return [0.0, 100.0], [20.0, 1.0, 1.0, 900.0]
    mass = 4.9e-5 * squares * (surfaces - 1)
    return [mass, 9.82e6 * squares / (force * surfaces * cubes)], [
        20 - (outer - inner),
        force / (3.14 * squares) - 0.4,
        2.22e-3 * force * cubes / squares**2 - 1,
        900 - 2.66e-2 * force * surfaces * cubes / squares,
    ]


def vehicle_crash(x: Point) -> Outcome:
    """Give mass, acceleration and intrusion from five sheet thicknesses."""
    a, b, c, d, e = x
    mass = 1640.2823 + 2.3573285 * a + 2.3220035 * b + 4.5688768 * c
    mass += 7.7213633 * d + 4.4559504 * e
    acceleration = 6.5856 + a * (1.15 - 0.1106 * a - 0.3695 * d + 0.0861 * e)
    acceleration += b * (0.3628 * d - 1.0427) + c * (0.9738 - 0.3437 * c)
    acceleration += d * (0.8364 + 0.1764 * d)
    intrusion = -0.0551 + 0.0181 * a + 0.0109 * d * d
    intrusion += b * (0.1024 - 0.0073 * a - 0.0241 * b + 0.024 * c - 0.0118 * d)
    intrusion += c * (0.0421 - 0.0204 * d - 0.008 * e)
    return [mass, acceleration, intrusion], []


def four_bar_truss(x: Point) -> Outcome:
    """Trade the volume of a truss against the displacement of its joint."""
    a, b, c, d = x
    volume = 200 * (2 * a + sqrt(2) * b + sqrt(c) + d)
    return [volume, 0.02 * (1 / a + sqrt(2) / b - sqrt(2) / c + 1 / d)], []
