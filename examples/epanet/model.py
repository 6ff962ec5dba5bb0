"""Sizes the pipes of town.inp with EPANET, which wntr brings. The town and the prices are made up."""

import functools
import logging
import os
from pathlib import Path

import wntr
from wntr.epanet.toolkit import ENepanet
from wntr.epanet.util import EN

import manyfront as mf

NETWORK = Path(__file__).with_name("town.inp")
PRICES = {80: 95, 100: 110, 125: 130, 150: 155, 200: 210, 250: 275, 300: 350, 400: 520}  # EUR/m, by diameter in mm
TUNNEL = 40_000  # EUR, to take the crossing under the river
SERVICE_PRESSURE = 25  # m
HYDRANT, FIRE_FLOW = "harbour", 30  # l/s
UNBALANCED = 1  # EPANET's warning that it found no solution

town = wntr.network.WaterNetworkModel(str(NETWORK))
# EPANET warns of each negative pressure, which the constraints already report.
logging.getLogger("wntr").setLevel(logging.ERROR)


@functools.cache
def engine() -> ENepanet:
    """Each worker opens the network once, and keeps it for all its designs."""
    epanet = ENepanet()
    epanet.ENopen(str(NETWORK), os.devnull, "")
    epanet.ENopenH()
    return epanet


def solve(fire_flow: float) -> dict[str, float]:
    """The head at each node, in m."""
    epanet = engine()
    demand = 1000 * town.get_node(HYDRANT).base_demand + fire_flow
    epanet.ENsetnodevalue(epanet.ENgetnodeindex(HYDRANT), EN.BASEDEMAND, demand)
    epanet.ENinitH(10)  # fresh flows, so that a result does not depend on the design before it
    epanet.ENrunH()
    if epanet.errcode == UNBALANCED:
        raise RuntimeError("EPANET could not balance the network")
    epanet.errcodelist.clear()
    return {name: epanet.ENgetnodevalue(epanet.ENgetnodeindex(name), EN.HEAD) for name in town.node_name_list}


def least_pressure(heads: dict[str, float]) -> float:
    return float(min(heads[name] - node.elevation for name, node in town.junctions()))


def resilience(heads: dict[str, float]) -> float:
    """Todini's index: of the power that the tower has to spare, the share that the pipes do not use up."""
    needs = [(name, node.base_demand, node.elevation + SERVICE_PRESSURE) for name, node in town.junctions()]
    arrives = sum(demand * (heads[name] - head) for name, demand, head in needs)
    return float(arrives / sum(demand * (heads["tower"] - head) for _, demand, head in needs))


@mf.model(
    variables={
        "cross_river": mf.Boolean(),
        **{
            name: mf.Catalog(list(PRICES), when={"cross_river": True} if name == "crossing" else {})
            for name in town.pipe_name_list
        },
    },
    rules=[f"{name} <= main" for name in ("north_road", "high_street", "station_road")],
    objectives={"cost": "minimize", "resilience": "maximize"},
    constraints={"pressure": mf.Limit(min=SERVICE_PRESSURE), "fire_pressure": mf.Limit(min=14)},
    units={"cost": "EUR", "pressure": "m", "fire_pressure": "m"} | dict.fromkeys(town.pipe_name_list, "mm"),
)
def network(cross_river: bool, **diameters: int) -> dict[str, object]:
    epanet, cost = engine(), TUNNEL if cross_river else 0
    for name, diameter in diameters.items():
        epanet.ENsetlinkvalue(epanet.ENgetlinkindex(name), EN.DIAMETER, diameter)
        if cross_river or name != "crossing":
            cost += PRICES[diameter] * town.get_link(name).length
    epanet.ENsetlinkvalue(epanet.ENgetlinkindex("crossing"), EN.INITSTATUS, int(cross_river))
    peak, fire = solve(0), solve(FIRE_FLOW)
    return {
        "cost": cost,
        "resilience": resilience(peak),
        "pressure": least_pressure(peak),
        "fire_pressure": least_pressure(fire),
        "head": peak,
    }


if __name__ == "__main__":
    network.serve()
