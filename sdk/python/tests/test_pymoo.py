import numpy as np
import pytest
from pymoo.core.problem import Problem

import manyfront as mf


def test_a_vectorised_problem_gets_batches_and_one_bad_row_fails_alone(study):
    study.write("""
        import numpy as np
        from pymoo.core.problem import Problem
        class Rows(Problem):
            def _evaluate(self, x, out):
                if (x[:, 0] < 0.002).any():
                    raise ValueError("too small")
                out["F"] = np.column_stack([x.sum(axis=1), np.full(len(x), len(x))])
                out["G"] = x[:, 0] - 0.5
                out["H"] = x[:, 1] - 1
        problem = Rows(n_var=2, n_obj=2, n_ieq_constr=1, n_eq_constr=1, xl=0, xu=np.array([1, 2]))
        mf.from_pymoo(problem, tolerance=0.25).serve()
    """)
    run = study.run(3000)
    assert list(run.status == "failed") == list(run.x1 < 0.002)
    ok = run[run.status == "ok"]
    assert len(ok) < len(run)
    assert ok.f2.max() > 1
    assert ok.x2.max() > 1.9
    assert list(ok.f1) == list(ok.x1 + ok.x2)
    assert list(ok.feasible) == list((ok.x1 <= 0.5) & ((ok.x2 - 1).abs() <= 0.25))


def test_an_elementwise_problem_with_mixed_variables(study):
    study.write("""
        from pymoo.core.problem import ElementwiseProblem
        from pymoo.core.variable import Binary, Choice, Integer, Real
        class Mixed(ElementwiseProblem):
            def _evaluate(self, v, out):
                out["F"] = [v["x"] * v["k"], len(range(v["n"])) + v["b"]]
        variables = {"x": Real(bounds=(0, 5)), "n": Integer(bounds=(0, 3)), "k": Choice(options=[2, 10]), "b": Binary()}
        mf.from_pymoo(Mixed(vars=variables, n_obj=2)).serve()
    """)
    run = study.run(60)
    assert set(run.n) == {0, 1, 2, 3}
    assert list(run.f1) == list(run.x * run.k.astype(int))
    assert list(run.f2) == list(run.n + run.b)


@pytest.mark.parametrize("vtype", [int, bool, float])
def test_the_type_of_the_variables_is_kept(vtype):
    class Typed(Problem):
        def _evaluate(self, x, out):
            out["F"] = np.full(len(x), x.dtype == vtype)

    model = mf.from_pymoo(Typed(n_var=2, xl=0, xu=1, vtype=vtype))
    assert list(model._evaluator.outcomes([[0.0, 1.0], [1.0, 1.0]])) == [[1.0], [1.0]]


def test_what_cannot_be_wrapped_is_refused():
    with pytest.raises(ValueError, match="xl and xu"):
        mf.from_pymoo(Problem(n_var=2))
    with pytest.raises(TypeError, match="instance"):
        mf.from_pymoo(Problem)
