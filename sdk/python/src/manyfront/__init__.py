"""Optimise a slow Python function for several objectives, or serve it to a study, and read the runs."""

from manyfront._designs import Design
from manyfront._model import Model, model
from manyfront._optimize import manual, optimize
from manyfront._outcome import FatalError, LaterError
from manyfront._problem import Boolean, Catalog, Choice, Integer, Limit, Real, Variable
from manyfront._pymoo import from_pymoo
from manyfront._run import ModelError, Run
from manyfront._runs import load_run
from manyfront._worker import slot

__all__ = [
    "Boolean",
    "Catalog",
    "Choice",
    "Design",
    "FatalError",
    "Integer",
    "LaterError",
    "Limit",
    "Model",
    "ModelError",
    "Real",
    "Run",
    "Variable",
    "from_pymoo",
    "load_run",
    "manual",
    "model",
    "optimize",
    "slot",
]
