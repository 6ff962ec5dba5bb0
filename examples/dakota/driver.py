"""A Dakota analysis driver: `driver.py PARAMETERS RESULTS`. It knows nothing of manyfront."""

import sys
from pathlib import Path

LENGTH, LOAD = 1000, 1000  # mm, N
MATERIALS = {"steel": (210e3, 7.85e-6), "aluminium": (70e3, 2.7e-6)}  # MPa, kg/mm3

parameters, results = map(Path, sys.argv[1:])
values = {tag: value for value, tag in map(str.split, parameters.read_text().splitlines())}
width, height = float(values["width"]), float(values["height"])
modulus, density = MATERIALS[values["material"]]

with results.open("w") as file:
    print(density * width * height * LENGTH, "mass", file=file)
    print(4 * LOAD * LENGTH**3 / (modulus * width * height**3), "deflection", file=file)
    print(6 * LOAD * LENGTH / (width * height**2), "stress", file=file)
