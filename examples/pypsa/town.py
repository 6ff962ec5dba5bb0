"""Synthetic data: an invented town, with round prices. It describes no real place or market."""

import numpy as np
from numpy.typing import NDArray

ByFuel = dict[str, float | NDArray[np.float64]]

# Two days stand for the year, a cold one and then a mild one, in steps of two hours.
STEP_HOURS = 2
HOUR = np.arange(0, 48, STEP_HOURS)
YEARLY_HOURS = 8760 / len(HOUR)  # that each step stands for

DAYTIME = -np.cos(2 * np.pi * (HOUR - 3) / 24)
OUTDOORS = np.where(HOUR < 24, 0, 10) + 3 * DAYTIME  # degrees Celsius
DEMAND = 1.2 * (18 - OUTDOORS) + 6 * DAYTIME  # MW of heat
COP = 2.5 + 0.06 * OUTDOORS  # of the heat pump

PRICE: ByFuel = {"power": 130 + 50 * DAYTIME, "gas": 30, "wood": 45}  # EUR/MWh
CO2: ByFuel = {"power": 0.15 + 0.08 * DAYTIME, "gas": 0.2, "wood": 0.02}  # t/MWh
CAPITAL = {"heat_pump": 70_000, "wood_boiler": 90_000, "tank": 400}  # EUR a year, per MW of heat or MWh of tank

GAS_EFFICIENCY, WOOD_EFFICIENCY, PIPE_EFFICIENCY = 0.95, 0.85, 0.92
TANK_LOSS = 0.002  # of its content, each hour
