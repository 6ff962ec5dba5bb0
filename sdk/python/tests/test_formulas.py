import pytest

PIPES = """
    @mf.model(
        variables={
            "wall": mf.Real(0.1, 0.5, step=0.1),
            "bore": mf.Catalog([40, 25, 32]),
            "grade": mf.Choice(["low", "high"], ordered=True),
            "share": mf.Real(0, 1, count=3),
        },
        derived={"outer": "bore + 2 * wall", "inner": "bore - 1"},
        rules=["sum(share) == 1", "outer <= 40.5"],
        outputs=["capex"],
        objectives=["cost", "co2"],
        constraints={"gap": mf.Limit(max=0)},
        formulas={"cost": "capex + 10 * share[0]"},
        limits={"cost": mf.Limit(max=80)},
    )
    def pipes(wall, bore, grade, share, outer):
        assert wall in (0.1, 0.2, 0.3, 0.4, 0.5) and type(bore) is int and outer == bore + 2 * wall <= 40.5
        assert abs(sum(share) - 1) < 1e-14 and len(share) == 3
        gap = share[1] - 0.5
        if gap > 0:
            return {"gap": gap}
        return %s

    pipes.serve()
"""


@pytest.mark.parametrize("answer", ['{"co2": share[2], "gap": gap, "capex": 2 * outer}', "share[2], gap, 2 * outer"])
def test_a_model_states_grids_arrays_rules_and_formulas(study, answer):
    study.write(PIPES % answer)
    assert "The model works" in study.call("check")
    rows = study.run(40)
    assert (rows.status == "ok").all()
    partial, whole = rows[rows.gap > 0], rows[rows.gap <= 0]
    assert len(partial) > 0
    assert partial.cost.isna().all()
    assert not partial.feasible.any()
    assert list(whole.cost) == pytest.approx(list(2 * (whole.bore + 2 * whole.wall) + 10 * whole["share[0]"]))
    assert list(whole.feasible) == list(whole.cost <= 80)
    assert list(rows.inner) == list(rows.bore - 1)
