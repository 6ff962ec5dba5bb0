"""Prints the exact front of examples/pypsa, from one linear programme for each cap on CO2, without PyPSA."""

import json

import numpy as np
from scipy.optimize import linprog

import town

steps = len(town.HOUR)
one, none, each = np.eye(steps), np.zeros((steps, steps)), np.ones((steps, 1))

# The unknowns: for each step the heat from the pump, wood and gas, and the tank's content; then the three sizes.
stored = (one - (1 - town.TANK_LOSS) ** town.STEP_HOURS * np.roll(one, 1, axis=0)) / town.STEP_HOURS
piped = np.hstack([one, one, none, -stored, np.zeros((steps, 3))])
delivered = town.PIPE_EFFICIENCY * piped + np.hstack([none, none, one, none, np.zeros((steps, 3))])
at_most_zero = np.block(
    [
        [one, none, none, none, each * [-1, 0, 0]],
        [none, one, none, none, each * [0, -1, 0]],
        [none, none, none, one, each * [0, 0, -1]],
        [-piped],
    ]
)
bounds = [(0, None)] * (4 * steps) + [(0, 25), (0, 25), (0, 200)]


def yearly(per_fuel, per_size):
    yields = {"power": town.COP, "wood": town.WOOD_EFFICIENCY, "gas": town.GAS_EFFICIENCY}
    per_heat = [np.full(steps, town.YEARLY_HOURS) * per_fuel[fuel] / heat for fuel, heat in yields.items()]
    return np.concatenate([*per_heat, np.zeros(steps), per_size])


cost = yearly(town.PRICE, list(town.CAPITAL.values())) / 1e6
co2 = yearly(town.CO2, [0, 0, 0]) / 1e3


def least(objective, cap):
    limits = np.append(np.zeros(len(at_most_zero)), cap)
    return linprog(objective, np.vstack([at_most_zero, co2]), limits, delivered, town.DEMAND, bounds).x


caps = np.linspace(co2 @ least(co2, 1e6) * 1.001, co2 @ least(cost, 1e6), 60)
print(json.dumps([[cost @ x, co2 @ x] for x in (least(cost, cap) for cap in caps)]))
