"""The membrane state of an upright cylinder under loads that vary round it."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import zip_longest

import numpy as np
from numpy.polynomial import Polynomial

from scheibe.classical.arguments import Poisson, Positive, Real, Reals, checked, expect_thin, outside, places
from scheibe.classical.results import Findings


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CylinderMembrane(Findings):
    """Forces per length and displacements at each height `z`, on the meridian at the given angle."""

    z: np.ndarray
    n_meridional: np.ndarray
    n_hoop: np.ndarray
    n_shear: np.ndarray
    u_r: np.ndarray
    u_z: np.ndarray
    u_hoop: np.ndarray


@checked
def membrane_cylinder(
    *,
    radius: Positive,
    height: Positive,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    p: Real = 0.0,
    cos: Reals = 1.0,
    top_axial: Reals = 0.0,
    top_shear: Reals = 0.0,
    angle: Real = 0.0,
    at: Reals | None = None,
) -> CylinderMembrane:
    """A cylinder on a membrane support, with the wind pressure p Σ cos[n] cos(n·angle) on its outer face.

    On its top, n_meridional is Σ top_axial[n] cos(n·angle), and n_shear is top_shear[0] + Σ top_shear[n] sin(n·angle).
    `radius`, `height` and `thickness` give its size. Its material has `E` and `nu`. `at` lists the places at which
    values are given.

    Source: Wunderlich. It fails for high n, where the rings carry the load by bending; a warning names those terms.
    """
    expect_thin(radius, thickness)
    z = places(at, 0, height)
    total = 0.0
    too_high = []
    series = (np.atleast_1d(terms) for terms in (p * np.asarray(cos), top_axial, top_shear))
    for n, (pressure, axial, shear) in enumerate(zip_longest(*series, fillvalue=0.0)):
        n_hoop = Polynomial([-pressure * radius])
        n_shear = shear + pressure * n * Polynomial([height, -1])
        n_meridional = axial - n / radius * n_shear.integ(lbnd=height)
        u_z = (n_meridional - nu * n_hoop).integ() / (E * thickness)
        u_hoop = (2 * (1 + nu) * n_shear / (E * thickness) + n / radius * u_z).integ()
        u_r = radius * (n_hoop - nu * n_meridional) / (E * thickness) - n * u_hoop
        even = np.cos(n * np.radians(angle))
        odd = np.sin(n * np.radians(angle)) if n else 1.0
        terms = (even * n_meridional, even * n_hoop, odd * n_shear, even * u_r, even * u_z, odd * u_hoop)
        total = total + np.array([term(z) for term in terms])
        ovalling = height / radius * (n**2 * (n**2 - 1) * thickness / radius) ** 0.5 / (48 * (1 - nu**2)) ** 0.25
        if ovalling > 0.5 and (pressure or axial or shear):
            too_high.append(str(n))
    if too_high:
        outside(f"Membrane theory overstates the terms n = {', '.join(too_high)} in this cylinder. Use scheibe.Shell.")
    names = ("n_meridional", "n_hoop", "n_shear", "u_r", "u_z", "u_hoop")
    return CylinderMembrane(z=z, **dict(zip(names, np.asarray(total), strict=True)))
