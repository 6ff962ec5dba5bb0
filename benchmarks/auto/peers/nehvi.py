"""BoTorch's qLogNEHVI, for reals without constraints, and a front that runs from about 0 to 1."""

import torch
from botorch.acquisition.multi_objective.logei import qLogNoisyExpectedHypervolumeImprovement
from botorch.fit import fit_gpytorch_mll
from botorch.models import ModelListGP, SingleTaskGP
from botorch.optim import optimize_acqf
from botorch.sampling import SobolQMCNormalSampler
from botorch.utils.multi_objective import is_non_dominated
from gpytorch.mlls import SumMarginalLogLikelihood

from model import REFERENCE, Case

BATCH = 4
# A light search of the acquisition, since the usual one takes several times as long.
SAMPLES, RESTARTS, RAW_SAMPLES, ITERATIONS = 32, 4, 128, 50


def optimise(case: Case, seed: int, evaluations: int) -> list[int]:
    """Return the evaluations whose posterior means are not dominated."""
    if case.constraints or any((v.kind, v.low, v.high) != ("real", 0, 1) for v in case.variables):
        raise SystemExit("qlognehvi takes only reals from 0 to 1, and no constraints; narrow -only")
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    n = len(case.variables)
    bounds = torch.tensor([[0.0] * n, [1.0] * n], dtype=torch.double)
    x = torch.quasirandom.SobolEngine(n, scramble=True, seed=seed).draw(2 * (n + 1), dtype=torch.double)
    values: list[list[float]] = []
    while True:
        values += [case.evaluate(point)[0] for point in x[len(values) :].tolist()]
        # BoTorch maximises.
        y = -torch.tensor(values, dtype=torch.double)
        model = ModelListGP(*(SingleTaskGP(x, column) for column in y.split(1, dim=1)))
        fit_gpytorch_mll(SumMarginalLogLikelihood(model.likelihood, model))
        if len(x) >= evaluations:
            front: list[int] = is_non_dominated(model.posterior(x).mean.detach()).nonzero().flatten().tolist()
            return front
        acquisition = qLogNoisyExpectedHypervolumeImprovement(
            model,
            ref_point=[-REFERENCE] * y.shape[1],
            X_baseline=x,
            prune_baseline=True,
            sampler=SobolQMCNormalSampler(torch.Size([SAMPLES])),
        )
        count = min(BATCH, evaluations - len(x))
        options = {"maxiter": ITERATIONS}
        batch, _ = optimize_acqf(acquisition, bounds, count, RESTARTS, RAW_SAMPLES, options, sequential=True)
        x = torch.cat([x, batch.detach()])
