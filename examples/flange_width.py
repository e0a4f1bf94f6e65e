"""The effective width of a T-beam's flange, which shear along the web loads in its own plane."""

from itertools import pairwise

import numpy as np
from shapely import box

import scheibe as sb

LENGTH, THICKNESS, MODULUS, NU = 10.0, 0.2, 33e6, 0.2  # from midspan to the support of a continuous beam


def solve(overhang):
    """The flange on one side of the web. The beam's moment is a cosine, so the shear along the web is a sine."""
    x = np.linspace(0, LENGTH, 25)
    shear = 100 * np.sin(np.pi * x / LENGTH)
    return sb.Wall(
        box(0, 0, LENGTH, overhang),
        thickness=THICKNESS,
        material=sb.Material(E=MODULUS, nu=NU),
        supports={  # three lines of symmetry
            "web": sb.Roller((0, 0), (LENGTH, 0)),
            "midspan": sb.Roller((0, 0), (0, overhang)),
            "support": sb.Roller((LENGTH, 0), (LENGTH, overhang)),
        },
        loads=[
            sb.LineLoad((a, 0), (b, 0), q=(-first, 0), q_end=(-last, 0))
            for (a, first), (b, last) in pairwise(zip(x, shear, strict=True))
        ],
    ).solve(tolerance=1e-3)


widths = {}
print("overhang [m]   effective [m]   EN 1992-1-1:2004, 5.3.2.1")
for overhang in (0.5, 1, 2, 4, 10):
    result = solve(overhang)
    # The width that would carry the flange's force if it all shortened as much as the web does.
    force, strain = result.section((0, 0), (0, overhang)).normal, result.at((0, 0)).epsilon_x[0]
    widths[overhang] = force / (MODULUS * strain * THICKNESS)
    print(
        f"{overhang:12.1f} {widths[overhang]:15.3f} {min(0.2 * overhang + 0.1 * LENGTH, 0.2 * LENGTH, overhang):11.3f}"
    )
print(f"Von Kármán's limit for an endless flange: {2 * LENGTH / (np.pi * (3 + 2 * NU - NU**2)):.3f} m")

sb.plots.contours(result, "sigma_x").savefig("flange_width.png")
