"""Stands in for a simulator that knows nothing of manyfront: it reads a deck of cards and writes a report."""

import sys
from pathlib import Path

MATERIALS = {"steel": (210e3, 7.85e-6), "aluminium": (70e3, 2.7e-6)}  # MPa, kg/mm3


def fortran(value: float) -> str:
    return f"{value:16.8E}".replace("E", "D")


deck = Path(sys.argv[1])
cards = {line[:10].strip(): (line[10:20].strip(), line[20:30].strip()) for line in deck.read_text().splitlines()}
length, elements = float(cards["BEAM"][0]), int(cards["BEAM"][1])
width, height = map(float, cards["SECTION"])
load = float(cards["LOAD"][0])

print(" BEAM SIMULATOR")
if cards["MATERIAL"][0] not in MATERIALS:
    print(" *** ERROR: UNKNOWN MATERIAL")
    sys.exit(0)  # as many simulators do, which is why the study has fail_on
modulus, density = MATERIALS[cards["MATERIAL"][0]]
inertia, step = width * height**3 / 12, length / elements

report = [" ELEMENT      DEFLECTION          STRESS"]
slope = deflection = 0.0
for element in range(elements):
    near, far = (load * (length - node * step) for node in (element, element + 1))  # bending moments
    deflection += slope * step + (2 * near + far) * step**2 / (6 * modulus * inertia)
    slope += (near + far) * step / (2 * modulus * inertia)
    report.append(f"{element + 1:8}{fortran(deflection)}{fortran(near * height / 2 / inertia)}")
report.append(f" TIP DEFLECTION ={fortran(deflection)}")

deck.with_suffix(".out").write_text("\n".join(report) + "\n")
print(f" TOTAL MASS ={fortran(density * width * height * length)}")
