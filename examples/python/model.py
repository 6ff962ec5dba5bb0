"""Reads one design on standard input, and prints its outcome as JSON. Other output is the log."""

import json
import sys

LENGTH, LOAD = 1000, 1000  # mm, N
MATERIALS = {"steel": (210e3, 7.85e-6), "aluminium": (70e3, 2.7e-6)}  # MPa, kg/mm3

design = json.load(sys.stdin)["variables"]
width, height = design["width"], design["height"]
modulus, density = MATERIALS[design["material"]]

objectives = {
    "mass": density * width * height * LENGTH,
    "deflection": 4 * LOAD * LENGTH**3 / (modulus * width * height**3),
}
constraints = {"stress": 6 * LOAD * LENGTH / (width * height**2)}
print(json.dumps({"objectives": objectives, "constraints": constraints}))
