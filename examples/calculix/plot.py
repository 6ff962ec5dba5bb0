"""plot.py ROOT_DEPTH TIP_DEPTH WIDTH reads the stresses in jib.dat, and writes stress.csv and jib.svg."""

import math
import sys
from pathlib import Path

import mesh

FULL_SCALE = 160  # MPa, drawn in dark red
MM_PER_PIXEL = 7


def stresses(listing: str) -> dict[int, float]:
    """The greatest von Mises stress at the integration points of each element, in the first step."""
    greatest: dict[int, float] = {}
    for line in listing.split("stresses (elem")[1].split("\n\n")[1].splitlines():
        element, _, *fields = line.split()
        xx, yy, zz, xy, xz, yz = map(float, fields[:6])
        stress = math.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * (xy**2 + xz**2 + yz**2))
        greatest[int(element)] = max(stress, greatest.get(int(element), 0))
    return greatest


def drawing(stress: dict[int, float], *sizes: float) -> str:
    """A side view, with the stress of each bay's flanges written above it."""
    shapes = []
    for bay in range(mesh.BAYS):
        parts = [(shell, stress[number]) for number, shell in enumerate(mesh.shells(), 1) if shell.bay == bay]
        (web, in_web), in_flanges = parts[0], max(value for _, value in parts[1:])
        corners = [mesh.position(place, *sizes) for place in web.places[:4]]
        a, b, c, d = (f"{20 + x / MM_PER_PIXEL:.1f},{110 - z / MM_PER_PIXEL:.1f}" for x, _, z in corners)
        middle = 20 + (bay + 0.5) * mesh.LENGTH / mesh.BAYS / MM_PER_PIXEL
        shapes += [
            f'<path d="M{a} {b} {c} {d}z" fill="{colour(in_web)}" stroke="white"/>',
            f'<path d="M{a} {b}M{c} {d}" stroke="{colour(in_flanges)}" stroke-width="7"/>',
            f'<text x="{middle:.0f}" y="56" text-anchor="middle">{in_flanges:.0f}</text>',
        ]
    return f"""<svg xmlns="http://www.w3.org/2000/svg" width="612" height="176" font-family="sans-serif" font-size="24">
<rect width="612" height="176" fill="white"/>
<text x="20" y="26">Von Mises stress in the flanges, MPa</text>
{"".join(shapes)}<path d="M17 58V162" stroke="black" stroke-width="6"/></svg>
"""


def colour(stress: float) -> str:
    share = min(stress / FULL_SCALE, 1)
    return f"hsl({55 * (1 - share):.0f},90%,{80 - 50 * share:.0f}%)"


if __name__ == "__main__":
    found = stresses(Path("jib.dat").read_text())
    Path("stress.csv").write_text("element,von_mises\n" + "".join(f"{n},{value:.2f}\n" for n, value in found.items()))
    Path("jib.svg").write_text(drawing(found, *map(float, sys.argv[1:])))
