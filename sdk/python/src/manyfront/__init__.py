"""Serve a Python model to the manyfront optimiser, and read its runs."""

from manyfront._model import Model, model
from manyfront._outcome import FatalError
from manyfront._problem import Boolean, Catalog, Choice, Integer, Limit, Real, Variable
from manyfront._pymoo import from_pymoo
from manyfront._runs import load_run

__all__ = [
    "Boolean",
    "Catalog",
    "Choice",
    "FatalError",
    "Integer",
    "Limit",
    "Model",
    "Real",
    "Variable",
    "from_pymoo",
    "load_run",
    "model",
]
