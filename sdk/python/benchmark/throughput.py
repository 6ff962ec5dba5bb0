"""Measures no-op evaluations a second through the SDK: a whole `manyfront run`, start and store included."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EVALUATIONS = 100_000
TARGET = 5_000
MANYFRONT = [sys.executable, "-m", "manyfront"]


def cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def measure(slots: int, folder: Path) -> float:
    study, run = folder / "study.json", folder / "run"
    evaluator = {"protocol": "grpc", "command": [sys.executable, str(Path(__file__).resolve().with_name("noop.py"))]}
    study.write_text(json.dumps({"evaluator": evaluator, "algorithm": "random", "stop": {"evaluations": EVALUATIONS}}))
    started, used = time.monotonic(), cpu_seconds()
    command = [*MANYFRONT, "run", str(study), "--out", str(run), "--slots", str(slots), "--seed", "1"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    seconds, cpu = time.monotonic() - started, cpu_seconds() - used
    if done.returncode != 0:
        sys.exit(done.stderr)
    count: int = json.loads(subprocess.check_output([*MANYFRONT, "status", str(run), "--json"]))["ok"]
    print(
        f"--slots {slots}: {count:,} evaluations in {seconds:.1f} s, {count / seconds:,.0f} a second; "
        f"{cpu:.1f} CPU seconds in all processes, {count / cpu:,.0f} a CPU second"
    )
    return count / seconds


def main() -> None:
    rates = []
    for slots in (1, 2):
        with tempfile.TemporaryDirectory() as folder:
            rates.append(measure(slots, Path(folder)))
    if min(rates) < TARGET:
        sys.exit(f"below the target of {TARGET:,} a second")


if __name__ == "__main__":
    main()
