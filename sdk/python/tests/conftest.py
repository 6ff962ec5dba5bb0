import json
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import pytest

import manyfront as mf

PATIENCE = 120


def eventually(holds):
    deadline = time.monotonic() + PATIENCE
    while not holds():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


def lives(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True, check=False)
    return state.stdout.strip()[:1] not in ("", "Z")


class Study:
    """A model script and its study in a folder, run by the real program."""

    def __init__(self, folder):
        self.folder = folder
        self.out = folder / "run"
        self.script = folder / "model.py"

    def write(self, source, **evaluator):
        head = "import os, pathlib, subprocess, sys, time\nimport manyfront as mf\n"
        head += f"HERE = pathlib.Path({str(self.folder)!r})\n"
        self.script.write_text(head + textwrap.dedent(source))
        if "address" not in evaluator:
            evaluator["command"] = [sys.executable, "model.py"]
        study = {"evaluator": {"protocol": "grpc", "retries": 0, **evaluator}, "algorithm": "random", "seed": 1}
        (self.folder / "study.json").write_text(json.dumps(study))

    def command(self, verb, *flags):
        return [sys.executable, "-m", "manyfront", verb, str(self.folder / "study.json"), *map(str, flags)]

    def call(self, verb, *flags, status=0):
        done = subprocess.run(self.command(verb, *flags), capture_output=True, text=True, timeout=PATIENCE, check=False)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    def run(self, evaluations, slots=2):
        self.call("run", "--out", self.out, "--evaluations", evaluations, "--slots", slots)
        return mf.load_run(self.out, "evaluations")

    def numbers(self, name):
        path = self.folder / name
        return [int(word) for word in path.read_text().split()] if path.exists() else []


@pytest.fixture
def study(tmp_path: Path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    return Study(tmp_path)
