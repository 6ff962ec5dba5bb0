import numpy as np
import pandas as pd

import manyfront as mf
from manyfront._outputs import further_numbers


def test_every_finite_number_gets_a_name():
    answer = {
        "cost": 1.0,
        "mass": np.float32(2.5),
        "note": "text",
        "ok": True,
        "nan": float("nan"),
        "huge": 10**400,
        "masked": np.ma.masked,
        "flow": np.array([[1, 2]]),
        "heat": {"gas": 3, "peaks": (4, None, 5)},
        "table": pd.DataFrame({"p": [6.0]}),
    }
    assert further_numbers(answer, ["cost"]) == {
        "mass": 2.5,
        "flow[0][0]": 1,
        "flow[0][1]": 2,
        "heat.gas": 3,
        "heat.peaks[0]": 4,
        "heat.peaks[2]": 5,
        "table.p[0]": 6,
    }


def test_a_long_or_endless_value_leaves_room_for_single_numbers():
    loop = []
    loop.append(loop)
    found = further_numbers({"field": np.zeros(10**6), "loop": loop, "mass": 2}, [])
    assert found["mass"] == 2
    assert 1000 < len(found) <= 12_000


def test_a_declared_output_is_read_like_an_objective():
    model = mf.model({"x": mf.Real(0, 1)}, ["f"], outputs=["capex", "stable"])(lambda x: (x, np.array([3.0]), np.True_))
    (outcome,) = model._evaluator.outcomes([[0.5]])
    assert outcome.outputs == {"capex": 3, "stable": 1}


def test_outputs_files_and_the_log_belong_to_their_point(study):
    study.write(
        """
        @mf.model({"x": mf.Integer(1, 99)}, ["f"])
        def model(x):
            print("log of", x)
            subprocess.run(["sh", "-c", f"echo {x} > x.txt; echo child >&2"], check=True)
            if x % 3 == 0:
                raise ValueError("no mesh")
            return {"f": x, "twice": 2 * x, "id": [x], "note": "text"}
        model.serve()
        """,
        collect=["x.txt"],
    )
    rows = study.run(12)
    assert set(rows.status) == {"ok", "failed"}
    assert rows.attrs["outputs"] == ["id[0]", "twice"]
    for row in rows.itertuples():
        folder = study.out / "collected" / str(row.id)
        log = (folder / "manyfront.log").read_text()
        assert (folder / "x.txt").read_text() == f"{row.x}\n"
        assert log.startswith(f"log of {row.x}\nchild\n")
        assert ("no mesh" in log) if row.x % 3 == 0 else row.twice == 2 * row.x
