"""Serves a pymoo problem as it is. Put your own in place of Binh and Korn's."""

from pymoo.problems import get_problem

import manyfront as mf

if __name__ == "__main__":
    mf.from_pymoo(get_problem("bnh")).serve()
