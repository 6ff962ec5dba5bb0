"""Serve a Python model to the manyfront optimiser, and read its runs."""

from manyfront._model import Model, model
from manyfront._outcome import FatalError, LaterError
from manyfront._problem import Boolean, Catalog, Choice, Integer, Limit, Real, Variable
from manyfront._pymoo import from_pymoo
from manyfront._runs import load_run
from manyfront._worker import slot

__all__ = [
    "Boolean",
    "Catalog",
    "Choice",
    "FatalError",
    "Integer",
    "LaterError",
    "Limit",
    "Model",
    "Real",
    "Variable",
    "from_pymoo",
    "load_run",
    "model",
    "slot",
]
