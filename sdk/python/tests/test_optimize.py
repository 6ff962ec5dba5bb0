import functools
import os
import signal
import subprocess
import sys
import textwrap
import threading
import time
from pathlib import Path

import pytest
from conftest import PATIENCE, eventually, lives

import manyfront as mf

X = {"x": mf.Real(-5, 5)}
QUICK = {"algorithm": "random", "seed": 1, "slots": 2}


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))


def bowls(x):
    return x**2, (x - 2) ** 2


def python(source, *, typed=False):
    """Start a script with no guard, or type it at the prompt."""
    text = "import os, pathlib, threading, time\nimport manyfront as mf\n" + textwrap.dedent(source)
    Path("script.py").write_text(text)
    with open("script.py") as keys:
        return subprocess.Popen(
            [sys.executable, "-i" if typed else "script.py"],
            stdin=keys,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )


def finish(process):
    printed, said = process.communicate(timeout=PATIENCE)
    assert process.returncode == 0, said
    return printed, said


def lines(name):
    return Path(name).read_text().split() if Path(name).exists() else []


def test_closure_gives_the_front_in_a_fresh_folder(capsys):
    shift = 2
    run = mf.optimize(lambda x: (x**2, (x - shift) ** 2), variables=X, objectives=["a", "b"], evaluations=30)
    said = capsys.readouterr().err
    assert str(run.folder) in said and "30/30" in said
    every, front = run.evaluations, run.front
    assert len(every) == 30 and every.b.tolist() == pytest.approx(((every.x - 2) ** 2).tolist())
    assert len(front) > 10 and front.x.between(-0.2, 2.2).all()
    assert run.pick().x[0] == pytest.approx(1, abs=0.3)
    assert run.pick(a=1).a[0] == front.a.min() and run.pick({"b": 1}).b[0] == front.b.min()
    assert run.predict(x=1.5)["predicted.a"][0] == pytest.approx(2.25, abs=0.1)
    assert run.predict(front).x.tolist() == front.x.tolist()
    assert run.importance.share.tolist() == pytest.approx([1, 1], abs=0.1)
    assert run.report().read_text().lower().startswith("<!doctype html") and "srcdoc" in run._repr_html_()
    assert len(mf.Run(run.folder).resume(35).evaluations) == 35


@pytest.mark.parametrize("typed", [False, True])
def test_script_without_a_guard_runs_once_and_sees_its_modules_as_they_are(typed):
    Path("plant.py").write_text(
        "SCALE = 1\n\ndef cost(x):\n    print('solving')\n    return SCALE * x + float(open('offset').read())\n"
    )
    Path("offset").write_text("100")
    source = """
        import plant
        print("once")
        plant.SCALE = 3
        every = mf.optimize(plant.cost, {"x": mf.Integer(1, 3)}, ["a"], evaluations=3, out="run").evaluations
        print(sorted(every.a))
    """
    printed, said = finish(python(source, typed=typed))
    assert printed == "once\n[103.0, 106.0, 109.0]\n" and said.count("solving") == 3


# A background job of a shell ignores Ctrl-C, and its children inherit that.
SLOW = """
    import signal
    signal.signal(signal.SIGINT, signal.default_int_handler)

    def slow(x):
        with open("calls", "a") as calls:
            print(os.getpid(), file=calls)
        while len(open("calls").read().split()) > 4 and not os.path.exists("go"):
            time.sleep(0.01)
        return x

    run = mf.optimize(slow, {"x": mf.Real(0, 1)}, ["a"], evaluations=9, out="run", slots=1, algorithm="random")
    print(run.status["state"], len(run.evaluations))
"""


def await_notice(process, words):
    limit = threading.Timer(PATIENCE, process.kill)
    limit.start()
    try:
        while words not in (line := process.stderr.readline()):
            assert line, f"it never said {words!r}"
    finally:
        limit.cancel()


@pytest.mark.parametrize("twice", [False, True])
def test_interrupt_returns_the_run_and_the_same_call_continues(twice):
    process = python(SLOW)
    eventually(lambda: len(lines("calls")) == 5)
    os.killpg(process.pid, signal.SIGINT)
    await_notice(process, "interrupted: waiting")
    if twice:
        os.killpg(process.pid, signal.SIGINT)
    else:
        Path("go").touch()
    state, count = finish(process)[0].split()
    assert state == "interrupted" and (int(count) == 4 if twice else 5 <= int(count) < 9)
    Path("go").touch()
    printed, said = finish(python(SLOW))
    assert printed == "finished 9\n" and len(lines("calls")) == 9 + twice
    assert "changed" not in said


@pytest.mark.parametrize("lock", ["", "\n    lock = threading.Lock()"])
def test_killed_caller_leaves_no_process_and_loses_nothing(lock):
    source = lock + SLOW.replace("return x", "return x + lock.locked()" if lock else "return x")
    process = python(source)
    eventually(lambda: len(lines("calls")) == 5 and mf.Run("run").status["ok"] == 4)
    process.kill()
    process.communicate()
    eventually(lambda: not lives(lines("calls")[-1]))
    Path("go").touch()
    assert finish(python(source))[0] == "finished 9\n" and len(lines("calls")) == 10


def test_timeout_stops_the_function_and_slots_run_at_once():
    def hang(x):
        Path(f"slot{mf.slot()}").touch()
        while not (Path("slot0").exists() and Path("slot1").exists()):
            time.sleep(0.01)
        if x == 4:
            Path("hung").write_text(str(os.getpid()))
            time.sleep(1000)
        return x

    every = mf.optimize(hang, {"x": mf.Integer(1, 4)}, ["a"], evaluations=4, timeout=3, retries=0, **QUICK).evaluations
    assert every[every.status == "failed"].x.tolist() == [4] and not lives(lines("hung")[0])


def test_exception_shows_its_traceback_once(capsys):
    def fragile(x):
        if x < -2:
            raise ArithmeticError(f"no mesh at {x}")
        return x

    run = mf.optimize(fragile, X, ["a"], evaluations=12, retries=0, **QUICK)
    said = capsys.readouterr().err
    assert said.count("Traceback") == 1 and "raise ArithmeticError" in said
    assert (run.evaluations.status == "failed").tolist() == (run.evaluations.x < -2).tolist()


@pytest.mark.parametrize("evaluations", [3, 100])
def test_model_that_always_fails_raises_and_can_be_mended(evaluations):
    call = functools.partial(mf.optimize, variables=X, objectives=["a"], evaluations=evaluations, out="run", **QUICK)
    with pytest.raises(mf.ModelError, match=r"(?s)Traceback.*x / 0.*ZeroDivisionError") as caught:
        call(lambda x: x / 0)
    assert caught.value.run.status["ok"] == 0
    assert call(lambda x: x / 1).status["ok"] == evaluations


def test_function_that_cannot_be_pickled_runs_in_forks():
    lock = threading.Lock()
    run = mf.optimize(lambda x: x + lock.locked(), X, ["a"], evaluations=4, out="run", **QUICK)
    every = run.resume(7).evaluations
    assert len(every) == 7 and every.a.tolist() == every.x.tolist()
    with pytest.raises(TypeError, match=r"cannot be pickled.*evaluator\.env"):
        mf.optimize(lambda x: lock.locked(), X, ["a"], evaluations=4, evaluator={"env": {"A": "1"}})


def test_function_whose_pickle_cannot_be_loaded_runs_in_forks():
    source = """
        import functools
        double = functools.cache(lambda x: 2 * x)
        double.__qualname__ = "double"
        print(mf.optimize(double, {"x": mf.Integer(1, 3)}, ["a"], evaluations=3).evaluations.a.sum())
    """
    printed, said = finish(python(source))
    assert printed == "12.0\n" and "forks" in said


def test_changed_data_is_a_new_version_and_a_refused_call_changes_nothing(capsys):
    def run(scale, evaluations, variables=X):
        return mf.optimize(lambda x: scale * x, variables, ["a"], evaluations=evaluations, out="run", **QUICK)

    run(1, 2)
    run(1, 4)
    assert "changed" not in capsys.readouterr().err
    run(2, 6)
    assert "the model has changed" in capsys.readouterr().err
    assert run(2, 3).status["ok"] == 6
    with pytest.raises(ValueError, match="no longer"):
        run(3, 8, {"x": mf.Integer(0, 9)})
    every = mf.Run("run").resume(8).evaluations
    assert (every.a / every.x).tolist() == [1] * 4 + [2] * 4 and every.model_version.nunique() == 2


def test_changed_code_behind_a_choice_is_a_new_version():
    def run(scale, evaluations):
        def law(x):
            return scale * x

        variables = X | {"f": mf.Choice([law])}
        return mf.optimize(lambda x, f: f(x), variables, ["a"], evaluations=evaluations, out="run", **QUICK)

    run(1, 1)
    assert run(2, 2).evaluations.model_version.nunique() == 2


PIPE = {
    "model's terms": {
        "variables": {
            "wall": mf.Real(2, 12, step=0.5),
            "bore": mf.Catalog([25, 32, 65]),
            "share": mf.Real(0, 1, count=3),
            "coated": mf.Boolean(),
            "paint": mf.Choice(["red", "blue"], when={"coated": True}),
        },
        "derived": {"outer": "bore + 2 * wall"},
        "outputs": ["capex"],
        "objectives": {"cost": "minimize", "flow": "maximize"},
        "constraints": {"load": mf.Limit(max=60)},
        "formulas": {"cost": "2 * capex"},
        "limits": {"cost": mf.Limit(max=20)},
        "units": {"cost": "EUR"},
        "collect": ["plot.txt"],
    },
    "study's entries": {
        "variables": [
            {"name": "wall", "type": "real", "min": 2, "max": 12, "step": 0.5},
            {"name": "bore", "type": "integer", "values": [25, 32, 65]},
            {"name": "share", "type": "real", "min": 0, "max": 1, "count": 3},
            {"name": "coated", "type": "boolean"},
            {"name": "paint", "type": "choice", "values": ["red", "blue"], "when": {"coated": True}},
        ],
        "derived": [{"name": "outer", "formula": "bore + 2 * wall"}],
        "outputs": [{"name": "capex"}],
        "objectives": [{"name": "cost", "formula": "2 * capex", "max": 20}, {"name": "flow", "goal": "maximize"}],
        "constraints": [{"name": "load", "max": 60}],
        "evaluator": {"collect": ["plot.txt"], "timeout": "1m"},
    },
}
RULES = ["outer <= 70", "sum(share) == 1"]


def pipe(wall, bore, share, coated, paint, outer):
    assert (type(wall), type(bore), type(share), type(coated), type(outer)) == (float, int, list, bool, float)
    Path("plot.txt").write_text(str(wall))
    return {"capex": wall, "flow": bore * share[0], "load": outer}


def check_pipes(every):
    assert (every.status == "ok").all() and (every.wall % 0.5 == 0).all() and set(every.bore) <= {25, 32, 65}
    assert every.filter(like="share").sum(axis=1).tolist() == pytest.approx([1] * len(every))
    assert every.outer.max() <= 70 and every.cost.tolist() == (2 * every.wall).tolist()
    assert every.feasible.tolist() == ((every.cost <= 20) & (every.load <= 60)).tolist()
    assert (every[~every.coated].paint == "red").all()


@pytest.mark.parametrize("keys", PIPE.values(), ids=PIPE)
def test_study_keys(keys):
    run = mf.optimize(pipe, rules=RULES, evaluations=20, **keys, **QUICK)
    check_pipes(run.evaluations)
    assert sorted(float(file.read_text()) for file in run.folder.rglob("plot.txt")) == sorted(run.evaluations.wall)


def test_target_noise_and_warm_start():
    first = mf.optimize(bowls, X, ["a", "b"], evaluations=500, target={"a": 2, "b": 2}, window=1, **QUICK)
    assert first.status["reason"] == "target"
    noisy = mf.optimize(bowls, X, ["a", "b"], evaluations=12, noisy=True, start_from=first, **QUICK)
    assert len(noisy.evaluations) == len(first.evaluations) + 12 and "estimate.a" in noisy.front


def test_options_span_the_near_optimal_designs():
    variables = {"x": mf.Integer(0, 9), "dear": mf.Boolean()}
    slack = {"slack": {"a": 3}}
    run = mf.optimize(lambda x, dear: x + 5 * dear, variables, ["a"], alternatives=slack, evaluations=20, **QUICK)
    options, every = run.options, run.evaluations.set_index("id")
    number, dear = options.iloc[0], options.iloc[-1]
    assert (number.least, number.greatest, every.x[number.greatest_id]) == (0, 3, 3)
    assert (dear["name"], dear.near, dear["price.a"]) == ("dear", False, 5)


def test_model_and_pymoo_problem_take_further_keys():
    from pymoo.problems import get_problem

    declared = mf.model(X, ["a", "b"])(bowls)
    every = mf.optimize(declared, rules=["x >= 1"], limits={"a": mf.Limit(max=9)}, evaluations=10, **QUICK).evaluations
    assert every.x.min() >= 1 and every.feasible.tolist() == (every.a <= 9).tolist()
    every = mf.optimize(declared, {"x": mf.Real(0, 1, step=0.5)}, units={"x": "m"}, evaluations=9, **QUICK).evaluations
    assert sorted(every.x) == [0, 0.5, 1]
    with pytest.raises(ValueError, match="narrower"):
        mf.optimize(declared, {"x": mf.Real(0, 6)}, evaluations=9)
    problem = get_problem("bnh")
    every = mf.optimize(problem, evaluations=10, **QUICK).evaluations
    assert every[["f1", "f2"]].to_numpy() == pytest.approx(problem.evaluate(every[["x1", "x2"]].to_numpy())[0])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"evaluations": None}, "never stop"),
        ({"stop": {"evals": 3}}, '^stop: unknown key "evals"'),
        ({"variables": {"x": (0, 1)}}, r"use Real\(min, max\)"),
        ({"variables": {"y": mf.Real(0, 1)}}, "keyword arguments"),
        ({"variables": {"x": mf.Real(1, 0)}}, "reversed"),
        ({"objectives": [{"name": "a", "gaol": "max"}]}, "unknown key 'gaol'"),
        ({"problem": "zdt1"}, "only one"),
    ],
)
def test_refusal_leaves_no_folder(keys, words):
    with pytest.raises((ValueError, TypeError), match=words):
        mf.optimize(bowls, **{"variables": X, "objectives": ["a", "b"], "evaluations": 3, "out": "run", **keys})
    assert not Path("run").exists()


@pytest.mark.parametrize("keys", PIPE.values(), ids=PIPE)
def test_ask_and_tell_take_the_same_keys(keys):
    keys = {key: value for key, value in keys.items() if key not in ("collect", "evaluator")}
    run = mf.manual(rules=RULES, evaluations=6, out="lab", **keys)
    while designs := run.ask(4):
        for design in designs:
            run.tell(design, pipe(**design))
    assert run.status["state"] == "finished" and len(run.evaluations) == 6
    check_pipes(run.evaluations)


def test_a_design_that_was_asked_for_can_be_added_whatever_its_choices():
    choices = {"depth": [None, 3], "shape": [(1, 2), (2, 1)], "flag": [True, "auto"]}
    run = mf.manual(X | {name: mf.Choice(values) for name, values in choices.items()}, ["a"], out="lab")
    design = {"x": 1.0, "depth": None, "shape": (1, 2), "flag": True}
    run.add(design)
    assert run.ask() == [design]


def test_tell_takes_tuples_failures_and_tables():
    import pandas as pd

    def lab():
        return mf.manual({"x": mf.Real(0, 1), "f": mf.Choice([min, max])}, ["a", "b"], out="lab")

    run = lab()
    first, second, *rest = run.ask(4)
    assert first["f"] in (min, max)
    assert run.tell(first, (1, 2))["ok"] == [first.id]
    assert run.tell(second.id, OSError("the flask cracked"))["failed"] == [second.id]
    assert lab().pending == rest
    with pytest.raises(ValueError, match=str(first.id)):
        run.tell(first, (1, 3))
    with pytest.raises(ValueError, match="no values"):
        run.tell(rest[0], (float("nan"),) * 2)
    run.tell(pd.DataFrame({"id": [design.id for design in rest], "a": [3, 4], "b": [0.5, 0.25]}))
    assert run.add({"x": 0.125, "f": max, "a": 9, "b": 9}) == [5] and run.discard(1) == [1]
    every = run.evaluations
    assert every.status.tolist() == ["discarded", "failed", "ok", "ok", "ok"] and "flask" in every.error[1]
    assert run.retry() == [2]
