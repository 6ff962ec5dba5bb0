import numpy as np
import pandas as pd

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
