"""A model that takes no time, to measure everything around it."""

import manyfront as mf


@mf.model({"x": mf.Real(0, 1), "y": mf.Real(0, 1)}, objectives=["f1", "f2"])
def noop(x: float, y: float) -> tuple[float, float]:
    return x, y


if __name__ == "__main__":
    noop.serve()
