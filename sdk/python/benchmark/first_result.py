"""Measures the time from `import manyfront` to the front of 100 trivial evaluations, in a new Python each time."""

import json
import statistics
import subprocess
import sys
import tempfile

TARGET_SECONDS = 2
REPEATS = 7

CALL = """
import json, os, time
started, before = time.perf_counter(), os.times()
import manyfront as mf
imported = os.times()
run = mf.optimize(lambda x: (x**2, (x - 2) ** 2), {"x": mf.Real(-5, 5)}, ["a", "b"], evaluations=100)
front = run.front
seconds, after = time.perf_counter() - started, os.times()
assert len(run.evaluations) == 100
print(json.dumps({
    "wall clock": seconds,
    "CPU of all processes": sum(after[:4]) - sum(before[:4]),
    "  import": sum(imported[:2]) - sum(before[:2]),
    "  the caller after that, mostly importing pandas": sum(after[:2]) - sum(imported[:2]),
    "  coordinator, workers and export": sum(after[2:4]) - sum(before[2:4]),
}))
"""


def measure() -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([sys.executable, "-c", CALL], cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return dict(json.loads(done.stdout))


def main() -> None:
    samples = [measure() for _ in range(REPEATS)]
    medians = {part: statistics.median(sample[part] for sample in samples) for part in samples[0]}
    print(f"From import to the front of 100 evaluations, medians of {REPEATS}:")
    for part, seconds in medians.items():
        print(f"{seconds:6.2f} s  {part}")
    if medians["wall clock"] > TARGET_SECONDS:
        sys.exit(f"above the target of {TARGET_SECONDS} s")


if __name__ == "__main__":
    main()
