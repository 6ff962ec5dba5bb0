"""A heat network in PyPSA. manyfront sizes the plant, and HiGHS finds how to run it."""

import logging

import pypsa

import manyfront as mf
import town

logging.disable(logging.WARNING)


def network(heat_pump: float, wood_boiler: float, tank: float, carbon_price: float) -> pypsa.Network:
    """A plant sends heat down a pipe to a town, which already has gas boilers for its whole demand."""
    n = pypsa.Network()
    n.set_snapshots(town.HOUR)
    n.snapshot_weightings.loc[:, :] = town.YEARLY_HOURS
    n.snapshot_weightings["stores"] = town.STEP_HOURS
    n.add("Bus", ["plant", "town", *town.PRICE])
    for fuel, price in town.PRICE.items():
        n.add("Generator", fuel, bus=fuel, p_nom=1000, marginal_cost=price + carbon_price * town.CO2[fuel])
    # A link's size limits what goes in, and ours are sizes of the heat that comes out.
    n.add("Link", "heat pump", bus0="power", bus1="plant", efficiency=town.COP, p_nom=heat_pump, p_max_pu=1 / town.COP)
    wood = town.WOOD_EFFICIENCY
    n.add("Link", "wood boiler", bus0="wood", bus1="plant", efficiency=wood, p_nom=wood_boiler / wood)
    n.add("Link", "gas boilers", bus0="gas", bus1="town", efficiency=town.GAS_EFFICIENCY, p_nom=1000)
    n.add("Link", "pipe", bus0="plant", bus1="town", efficiency=town.PIPE_EFFICIENCY, p_nom=1000)
    n.add("Store", "tank", bus="plant", e_nom=tank, e_cyclic=True, standing_loss=town.TANK_LOSS)
    n.add("Load", "homes", bus="town", p_set=town.DEMAND)
    return n


@mf.model(
    variables={
        "heat_pump": mf.Real(0, 25),  # MW of heat
        "wood_boiler": mf.Real(0, 25),  # MW of heat
        "tank": mf.Real(0, 200),  # MWh
        "carbon_price": mf.Real(10, 2000, log=True),  # EUR/t; it steers the operation, and is not paid
    },
    objectives=["cost", "co2"],  # million EUR and thousand tonnes, a year
)
def heat_network(heat_pump: float, wood_boiler: float, tank: float, carbon_price: float) -> tuple[float, float]:
    n = network(heat_pump, wood_boiler, tank, carbon_price)
    status, condition = n.optimize(
        solver_name="highs", io_api="direct", threads=1, log_to_console=False, include_objective_constant=False
    )
    if status != "ok":
        raise RuntimeError(f"HiGHS ended with {condition}")
    bought = n.generators_t.p * town.YEARLY_HOURS  # MWh
    sizes = {"heat_pump": heat_pump, "wood_boiler": wood_boiler, "tank": tank}
    cost: float = sum(town.CAPITAL[part] * size for part, size in sizes.items())
    cost += sum((bought[fuel] * price).sum() for fuel, price in town.PRICE.items())
    co2 = sum((bought[fuel] * factor).sum() for fuel, factor in town.CO2.items())
    return cost / 1e6, co2 / 1e3


if __name__ == "__main__":
    heat_network.serve()
