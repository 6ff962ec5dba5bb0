"""A steel cantilever of rectangular section with a load at its tip."""

import json
import sys

LENGTH = 2.0  # m
LOAD = 5e3  # N
MODULUS = 210e9  # Pa
DENSITY = 7850.0  # kg/m^3

point = json.load(sys.stdin)["variables"]
width, height = point["width"], point["height"]
inertia = width * height**3 / 12
outcome = {
    "objectives": {
        "mass": DENSITY * LENGTH * width * height,
        "deflection": LOAD * LENGTH**3 / (3 * MODULUS * inertia),
    },
    "constraints": {"stress": LOAD * LENGTH * height / 2 / inertia / 1e6},
}
print(json.dumps(outcome))
