"""Compare the near-optimal ranges of a black box with those that PyPSA's own MGA gives. The data are synthetic.

    python benchmarks/options/mga.py MANYFRONT FOLDER [--seeds N] [--first SEED] [--plain]

Building a network takes PyPSA a second, and solving it milliseconds. So the black box, dispatch.py, holds
the linear programme that PyPSA wrote, fixes its capacities and lets HiGHS solve the rest.
"""

import argparse
import json
import logging
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pypsa

SLACK = 0.05
# For each technology: the most that may be built in GW, thousand EUR a year for a MW, and EUR for a MWh.
TECHNOLOGIES = {
    "wind": (50, 125, 0),
    "solar": (50, 50, 0),
    "nuclear": (15, 520, 12),
    "ccgt": (15, 85, 95),
    "ocgt": (15, 45, 150),
    "battery": (15, 65, 0),
}
SOLVER: dict[str, Any] = {"solver_name": "highs", "io_api": "direct", "threads": 1, "log_to_console": False}
Ranges = dict[str, tuple[float, float]]


def network(fixed: dict[str, float] | None = None) -> pypsa.Network:
    """One bus over twelve days in steps of three hours, in GW and million EUR. Lost load costs 3,000 EUR/MWh."""
    rng, hour = np.random.default_rng(1), np.arange(0, 288, 3)
    day, winter = -np.cos(2 * np.pi * hour / 24), np.cos(2 * np.pi * hour / 288)
    weather = np.convolve(rng.normal(size=len(hour) + 7), np.ones(8) / np.sqrt(8), "valid")
    available = {
        "wind": np.clip(0.33 + 0.1 * winter + 0.25 * weather, 0.02, 1),
        "solar": np.clip(day, 0, 1) * (0.5 - 0.25 * winter),
    }
    n = pypsa.Network()
    n.set_snapshots(hour)
    n.snapshot_weightings["objective"] = n.snapshot_weightings["generators"] = 8760 / len(hour)
    n.snapshot_weightings["stores"] = 3
    n.add("Bus", "grid")
    n.add("Load", "demand", bus="grid", p_set=8 + 1.5 * day + winter)
    n.add("Generator", "lost load", bus="grid", p_nom=100, marginal_cost=3)
    for name, (most, capital, running) in TECHNOLOGIES.items():
        low, high = (fixed[name], fixed[name]) if fixed else (0, most)
        size = {"bus": "grid", "p_nom_extendable": True, "p_nom_min": low, "p_nom_max": high, "capital_cost": capital}
        if name == "battery":
            n.add("StorageUnit", name, max_hours=4, efficiency_store=0.9, cyclic_state_of_charge=True, **size)
        else:
            n.add("Generator", name, marginal_cost=running / 1000, p_max_pu=available.get(name, 1), **size)
    return n


def component(name: str) -> str:
    return "StorageUnit" if name == "battery" else "Generator"


def least_cost(n: pypsa.Network) -> float:
    n.optimize(include_objective_constant=False, **SOLVER)
    return float(n.objective)


def reference(folder: Path) -> Ranges:
    """Write the programme for the black box, and return PyPSA's ranges. Both are kept for the next call."""
    kept = folder / "mga.json"
    if not kept.exists():
        n = network()
        least_cost(n)
        n.model.to_file(folder / "network.lp", progress=False)
        columns = {
            name: f"x{int(n.model.variables[component(name) + '-p_nom'].labels.loc[name])}" for name in TECHNOLOGIES
        }
        (folder / "columns.json").write_text(json.dumps(columns))
        n.model.solver_model = None

        def end(name: str, sense: str) -> float:
            pushed = n.copy()
            pushed.optimize.optimize_mga(
                weights={component(name): {"p_nom": {name: 1}}}, sense=sense, slack=SLACK, **SOLVER
            )
            return float(pushed.components[component(name)].static.p_nom_opt[name])

        kept.write_text(json.dumps({name: (end(name, "min"), end(name, "max")) for name in TECHNOLOGIES}))
    return {name: (low, high) for name, (low, high) in json.loads(kept.read_text()).items()}


def study(folder: Path) -> Path:
    path = folder / "capacity-expansion.json"
    text = {
        "variables": [
            {"name": name, "type": "real", "min": 0, "max": most, "unit": "GW"}
            for name, (most, _, _) in TECHNOLOGIES.items()
        ],
        "objectives": [{"name": "cost", "unit": "million EUR"}],
        "evaluator": {
            "protocol": "lines",
            "command": [sys.executable, str(Path(__file__).with_name("dispatch.py").resolve()), str(folder)],
        },
        "stop": {"evaluations": 1000},
        "window": 16,
    }
    path.write_text(json.dumps(text, indent=1))
    return path


def covered(exact: Ranges, found: Ranges) -> float:
    """The mean share of the exact ranges that those found overlap."""
    shares = [
        max(0, min(high, found[name][1]) - max(low, found[name][0])) / (high - low)
        for name, (low, high) in exact.items()
    ]
    return sum(shares) / len(shares)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("manyfront")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--first", type=int, default=1)
    parser.add_argument("--plain", action="store_true", help="search without slack, and apply it only to the results")
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)
    folder = arguments.folder.resolve()
    folder.mkdir(exist_ok=True)
    exact, optimum = reference(folder), least_cost(network())
    print(f"PyPSA's least cost: {optimum:.2f}")
    print("PyPSA:", ", ".join(f"{name} {low:.2f} to {high:.2f}" for name, (low, high) in exact.items()))

    def manyfront(*words: object) -> str:
        return subprocess.run(
            [arguments.manyfront, *map(str, words)], check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    for seed in range(arguments.first, arguments.first + arguments.seeds):
        out, slack = (
            folder / f"{'plain' if arguments.plain else 'run'}-{seed}",
            ["--set", f"alternatives.slack.cost={100 * SLACK:g}%"],
        )
        manyfront("run", study(folder), "--out", out, "--seed", seed, "--slots", 1, *([] if arguments.plain else slack))
        if arguments.plain:
            manyfront("resume", out, *slack)
        options = json.loads(manyfront("export", out, "--what", "options", "--format", "json"))
        designs = json.loads(manyfront("export", out, "--what", "evaluations", "--format", "json"))
        exported = covered(exact, {row["name"]: (row["least"], row["greatest"]) for row in options})
        # A run that misses the optimum admits too much, so this counts only what PyPSA would admit.
        near = [row["variables"] for row in designs if row["objectives"]["cost"] <= (1 + SLACK) * optimum]
        strict = covered(exact, {name: (min(x[name] for x in near), max(x[name] for x in near)) for name in exact})
        checked = designs[options[seed % len(options)]["greatest_id"] - 1]
        error = abs(least_cost(network(checked["variables"])) / checked["objectives"]["cost"] - 1)
        missed = min(row["objectives"]["cost"] for row in designs) / optimum - 1
        print(f"seed {seed}: {exported:.1%} as exported, {strict:.1%} strictly; the optimum is missed by {missed:.1%}")
        print(f"  PyPSA's cost of design {checked['id']} differs by a share of {error:.0e}")


if __name__ == "__main__":
    main()
