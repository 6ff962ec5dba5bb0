import collections
import math
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import manyfront as mf


def test_every_kind_of_variable_arrives_as_its_python_type(study):
    study.write("""
        import math
        @mf.model(
            {
                "x": mf.Real(0.01, 10, log=True),
                "id": mf.Integer(-3, 3),
                "text": mf.Choice(["a b; $(x)", "=1", "010"]),
                "shape": mf.Choice([math.sin, math.cos]),
                "on": mf.Boolean(),
                "extra": mf.Real(1, 2, when={"on": True, "text": ["=1", "010"], "id": mf.Limit(min=0)}),
            },
            {"cost": "minimize", "life": "maximize"},
            {"size": mf.Limit(min=3, max=20)},
        )
        def model(x, id, text, shape, on, extra):
            assert [type(v) for v in (x, id, text, on)] == [float, int, str, bool]
            return {"life": x + id, "cost": shape(x), "size": len(text), "ignored": None}
        model.serve()
    """)
    run = study.run(200)
    assert set(run.status) == {"ok"}
    assert run.attrs["variables"] == ["x", "variables.id", "text", "shape", "on", "extra"]
    assert list(run.id) == list(range(1, 201))
    assert set(run.text) == {"a b; $(x)", "=1", "010"}
    assert list(run.life) == list(run.x + run["variables.id"])
    assert list(run.cost) == [getattr(math, name)(x) for name, x in zip(run["shape"], run.x, strict=True)]
    assert list(run.feasible) == list(run.text != "=1")
    assert list(run.extra > 1) == list(run.on & (run.text != "a b; $(x)") & (run["variables.id"] >= 0))
    assert 0.2 < (run.x < 0.1).mean() < 0.45
    front = mf.load_run(study.out)
    assert front.life.max() == run[run.feasible].life.max()
    assert front.cost.min() == run[run.feasible].cost.min()
    assert {"front", "lower.x", "upper.x"} <= set(mf.load_run(study.out, "regions"))


def test_an_exception_fails_its_point_with_traceback_and_prints(study):
    study.write("""
        def solve(n):
            print("meshing", n, "é")
            subprocess.run(["echo", "from a child"])
            if n == 2:
                raise ValueError("the mesh is not valid")
            if n == 3:
                sys.exit("giving up")
            return n
        mf.model({"n": mf.Integer(0, 5)}, ["f"])(solve).serve()
    """)
    run = study.run(6).set_index("n")
    assert sorted(run[run.status == "failed"].index) == [2, 3]
    assert run.error[2].startswith("ValueError: the mesh is not valid\n")
    for text in ("meshing 2 é", "from a child", "Traceback", "in solve"):
        assert text in run.error[2]
    assert "_outcome.py" not in run.error[2]
    assert run.error[3].startswith("SystemExit: giving up")
    assert math.isnan(run.f[2])


@pytest.mark.parametrize(
    ("load", "body"),
    [("", "raise mf.FatalError('no licence')"), ("raise OSError('no licence')", "return x")],
    ids=["fatal", "loading"],
)
def test_a_model_that_cannot_work_stops_the_run(study, load, body):
    study.write(f"{load}\n@mf.model({{'x': mf.Real(0, 1)}}, ['f'])\ndef model(x): {body}\nmodel.serve()")
    assert "no licence" in study.call("run", "--out", study.out, "--evaluations", 50, status=1)


def outcome(answer, names=("a", "b")):
    model = mf.model({"x": mf.Real(0, 1)}, names)(lambda x: answer)
    return next(model._evaluator.outcomes([[0.5]]))


@pytest.mark.parametrize(
    "answer",
    [
        (1, 2.0),
        np.array([1, 2], dtype=np.float32),
        np.array([[1], [2]]),
        [np.True_, np.array(2)],
        {"b": np.int8(2), "a": np.array([1.0])},
        pd.Series({"b": 2, "a": 1}),
        collections.namedtuple("Out", "b a")(2, 1),
    ],
)
def test_answers_that_are_read(answer):
    assert outcome(answer) == [1.0, 2.0]


@pytest.mark.parametrize("answer", [3, np.float64(3), np.array(3.0)])
def test_one_objective_needs_no_tuple(answer):
    assert outcome(answer, ["a"]) == [3.0]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((1, math.nan), "'b' is nan"),
        ((-np.inf, 1), "'a' is -inf"),
        ((1,), "1 of the 2 values"),
        ({"a": 1, "B": 2}, "no 'b', only ['a', 'B']"),
        (None, "returned None"),
        ({1, 2}, "return a dict or a tuple"),
        ((1, np.ones(2)), "not one real number"),
        ((1, np.complex128(1j)), "not one real number"),
        ((1, 10**400), "not one real number"),
        (np.ma.array([1, 2], mask=[0, 1]), "'b' is masked"),
    ],
)
def test_answers_that_fail(answer, cause):
    assert cause in outcome(answer).cause


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (({"x": (0, 1)}, ["f"]), "use Real"),
        (({"x": mf.Choice("steel")}, ["f"]), "Choice"),
        (({"y": mf.Boolean()}, ["f"]), "must take the variables"),
        (({"x": mf.Boolean()}, {"f": "most"}), "use 'minimize' or 'maximize'"),
        (({"x": mf.Boolean()}, ["f"], {"g": 3}), "use Limit"),
        (({"x": mf.Boolean(when={"y": True})}, ["f"]), "declared before it"),
        (({"y": mf.Choice(["a"]), "x": mf.Boolean(when={"y": "b"})}, ["f"]), "use one of"),
    ],
)
def test_a_wrong_declaration_says_how_to_mend_it(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        mf.model(*arguments)(lambda x: x)


def test_a_model_is_still_a_function():
    assert mf.model({"x": mf.Real(0, 1)}, ["f"])(lambda x: 2 * x)(4) == 8


def test_running_the_script_by_hand_explains_the_study(study):
    study.write("mf.model({'x': mf.Real(0, 1)}, ['f'])(lambda x: x).serve()")
    done = subprocess.run([sys.executable, study.script], capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert "protocol: grpc, command: [python3, model.py]" in done.stderr


def test_loading_explains_what_is_missing(tmp_path, monkeypatch):
    with pytest.raises(ValueError, match=tmp_path.name):
        mf.load_run(tmp_path)
    monkeypatch.setenv("MANYFRONT_BINARY", str(tmp_path / "absent"))
    with pytest.raises(FileNotFoundError, match="MANYFRONT_BINARY"):
        mf.load_run(tmp_path)


def test_units_go_by_name():
    def declare(units):
        return mf.model({"x": mf.Real(0, 1)}, ["f"], {"g": mf.Limit(max=1)}, units=units)(lambda x: (x, x))

    problem = declare({"x": "mm", "f": "kg", "g": "MPa"})._evaluator.problem.message
    assert [problem.variables[0].unit, problem.objectives[0].unit, problem.constraints[0].unit] == ["mm", "kg", "MPa"]
    with pytest.raises(ValueError, match="units names 'y', which is not declared"):
        declare({"y": "mm"})
