"""A cantilever beam: light, or stiff? What stands outside the function is loaded once."""

import manyfront as mf

LENGTH, LOAD = 1000, 1000  # mm, N
MATERIALS = {"steel": (210e3, 7.85e-6), "aluminium": (70e3, 2.7e-6)}  # MPa, kg/mm3


@mf.model(
    variables={"width": mf.Real(10, 50), "height": mf.Real(20, 100), "material": mf.Choice(list(MATERIALS))},
    objectives={"mass": "minimize", "deflection": "minimize"},
    constraints={"stress": mf.Limit(max=150)},
    configuration=["material"],
    units={"width": "mm", "height": "mm", "mass": "kg", "deflection": "mm", "stress": "MPa"},
)
def beam(width: float, height: float, material: str) -> dict[str, float]:
    modulus, density = MATERIALS[material]
    return {
        "mass": density * width * height * LENGTH,
        "deflection": 4 * LOAD * LENGTH**3 / (modulus * width * height**3),
        "stress": 6 * LOAD * LENGTH / (width * height**2),
    }


if __name__ == "__main__":
    beam.serve()
