"""A pumped water main: Hazen-Williams losses, costs and CO2. All figures are made up."""

import json
import sys
from itertools import accumulate
from pathlib import Path

LENGTH = [900, 700, 800, 600, 700, 500]  # m
GROUND = [6, 14, 11, 22, 18, 26]  # m above the pump, at each village
DEMAND = [0.018, 0.012, 0.016, 0.010, 0.014, 0.010]  # m³/s in the peak hour
YEARLY_WATER = 1.25e6  # m³
# The Hazen-Williams coefficient of each lining, and its factor on the price of a pipe.
LINING = {"bare": (100, 1.0), "cement": (130, 1.15), "epoxy": (150, 1.4)}
# EUR and kg of CO2 for a cubic metre from the wells, the river and a neighbour.
SOURCES = [(0.06, 0.16), (0.17, 0.22), (0.42, 0.04)]


def draw(grade: list[float]) -> str:
    """Return an SVG picture of the hydraulic grade line above the ground."""

    def line(heights: list[float]) -> str:
        distances = accumulate(LENGTH, initial=0)
        return " ".join(f"{10 + x / 14:.0f},{190 - 1.8 * y:.0f}" for x, y in zip(distances, heights, strict=True))

    return f"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 320 200" font-family="sans-serif" font-size="12">
<polygon points="{line([0, *GROUND])} 310,196 10,196" fill="#d9cdb8"/>
<polyline points="{line([20 + z for z in [0, *GROUND]])}" fill="none" stroke="#d55e00" stroke-dasharray="4"/>
<polyline points="{line(grade)}" fill="none" stroke="#0072b2" stroke-width="2"/>
<text x="10" y="16" fill="#0072b2">Head in the peak hour</text>
<text x="310" y="16" fill="#d55e00" text-anchor="end">Least allowed</text>
</svg>"""


def evaluate(bore: list[float], head: float, lining: str, share: list[float]) -> dict[str, object]:
    smoothness, premium = LINING[lining]
    grade = [head]
    for i, millimetres in enumerate(bore):
        flow = sum(DEMAND[i:])
        loss = 10.67 * LENGTH[i] * (flow / smoothness) ** 1.852 / (millimetres / 1000) ** 4.87
        grade.append(grade[-1] - loss)
        print(f"pipe {i + 1}: {1000 * flow:.0f} l/s lose {loss:.2f} m")
    pressures = [level - ground for level, ground in zip(grade[1:], GROUND, strict=True)]
    if min(pressures) < 0:
        return {"constraints": {"pressure": min(pressures)}}  # A tap runs dry, so the rest has no meaning.

    Path("profile.svg").write_text(draw(grade), encoding="utf-8")
    rows = [f"{i + 1},{GROUND[i]},{pressure:.2f}\n" for i, pressure in enumerate(pressures)]
    Path("villages.csv").write_text("village,ground,pressure\n" + "".join(rows), encoding="utf-8")

    pipes = sum(length * (90 + 0.06 * mm**1.5) for length, mm in zip(LENGTH, bore, strict=True))
    energy = YEARLY_WATER * 9.81 * head / 3600 / 0.75  # kWh a year
    water_cost = YEARLY_WATER * sum(part * price for part, (price, _) in zip(share, SOURCES, strict=True))
    water_co2 = YEARLY_WATER * sum(part * kg for part, (_, kg) in zip(share, SOURCES, strict=True))
    return {
        "objectives": {"co2": (water_co2 + 0.35 * energy + 0.01 * pipes) / 1000},
        "constraints": {"pressure": min(pressures)},
        "outputs": {
            "capex": premium * pipes + 2500 * head,
            "opex": water_cost + 0.2 * energy,
            "energy": energy,
            "tap_pressure": pressures,
        },
    }


design = json.load(sys.stdin)["variables"]
print(json.dumps(evaluate(design["bore"], design["head"], design["lining"], design["share"])))
