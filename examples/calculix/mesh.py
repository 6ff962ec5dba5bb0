"""mesh.py ROOT_DEPTH TIP_DEPTH WIDTH prints a tapered I-section as eight-node shells. Depths are between mid-planes."""

import sys
from typing import NamedTuple

LENGTH = 4000
BAYS = 8
PLATES = 4

# Half bays from the wall, quarter widths from the web, and half depths from the axis.
Place = tuple[int, int, int]


class Shell(NamedTuple):
    part: str
    bay: int
    places: list[Place]


def shells() -> list[Shell]:
    """Each bay has a web, and the two halves of each flange. Elements are numbered from 1 in this order."""
    ring = [(0, -1), (2, -1), (2, 1), (0, 1), (1, -1), (2, 0), (1, 1), (0, 0)]  # corners, then mid-sides
    found = []
    for bay in range(BAYS):
        found.append(Shell("WEB", bay, [(2 * bay + along, 0, across) for along, across in ring]))
        for y, z in (-1, 1), (1, 1), (-1, -1), (1, -1):
            places = [(2 * bay + along, y + across, z) for along, across in ring]
            found.append(Shell(f"FLANGE{bay * PLATES // BAYS}", bay, places))
    return found


def position(place: Place, root_depth: float, tip_depth: float, width: float) -> tuple[float, float, float]:
    share = place[0] / (2 * BAYS)
    return share * LENGTH, place[1] * width / 4, place[2] * (root_depth + share * (tip_depth - root_depth)) / 2


def main(*sizes: float) -> None:
    places = sorted({place for shell in shells() for place in shell.places})
    nodes = {place: number for number, place in enumerate(places, 1)}
    print("*NODE")
    for place, number in nodes.items():
        print(number, *(f"{value:.4f}" for value in position(place, *sizes)), sep=", ")
    for number, shell in enumerate(shells(), 1):
        print(f"*ELEMENT, TYPE=S8R, ELSET={shell.part}")
        print(number, *(nodes[place] for place in shell.places), sep=", ")
    print(f"*ELSET, ELSET=JIB, GENERATE\n1, {len(shells())}")
    print("*NSET, NSET=WALL", *(number for place, number in nodes.items() if place[0] == 0), sep="\n")
    print("*NSET, NSET=HOOK", nodes[2 * BAYS, 0, 0], sep="\n")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
