"""The short cylinder, whose two edges feel each other, and two closed forms for a cylinder's wall."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from scheibe.classical.arguments import Poisson, Positive, Real, RealPair, Reals, checked, expect_thin, outside, places
from scheibe.classical.bending import Course, expect_long, rigidity
from scheibe.classical.results import EdgeDisturbance, Findings


@checked
def short_cylinder(
    *,
    radius: Positive,
    height: Positive,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    forces: RealPair = (0.0, 0.0),
    moments: RealPair = (0.0, 0.0),
    at: Reals | None = None,
) -> EdgeDisturbance:
    """A cylinder under radial `forces` (outwards) and `moments` (counter-clockwise) on its (lower, upper) edge.

    Distances are from the lower edge. The `flexibility` is 4 by 4: the lower edge, then the upper.
    `radius` gives its size. Its material has `E` and `nu`. `at` lists the places at which values are given.

    Source: Wunderlich. Exact for a thin wall of any height that is more than its thickness.
    """
    expect_thin(radius, thickness)
    if height < thickness:
        outside("The cylinder is thicker than high. Use ring_beam.")
    course = Course(radius, thickness, E, nu)
    z = places(at, 0, height)
    lower, upper = course.modes(np.array([0, height]), height).transpose(1, 0, 2)
    unit = np.linalg.inv(np.vstack([-lower[2:], upper[2:]]))
    u_r, rotation, q, m = course.modes(z, height) @ unit @ [forces[0], moments[0], forces[1], moments[1]]
    return EdgeDisturbance(
        distance=z,
        n_meridional=0 * z,
        n_hoop=course.hoop_force(u_r),
        m_meridional=m,
        m_hoop=nu * m,
        q=q,
        u_r=u_r,
        rotation=rotation,
        decay_length=course.decay,
        flexibility=np.vstack([lower[:2], upper[:2]]) @ unit,
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ThermalState(Findings):
    """The free widening `u_r`, and the `moment` in both directions that keeps the wall from curving."""

    u_r: float
    moment: float


@checked
def thermal_restraint(
    *,
    radius: Positive,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    thermal_expansion: Real,
    mean: Real = 0.0,
    difference: Real = 0.0,
) -> ThermalState:
    """A shell that is warmer by `mean`, and on its outer face by `difference` more than on its inner.

    `radius` gives its size. Its material has `E`, `nu` and `thermal_expansion`.

    Source: Wunderlich. It holds for any thin shell of revolution of one thickness, away from edges that can turn.
    """
    expect_thin(radius, thickness)
    moment = -rigidity(thickness, E, nu) * (1 + nu) * thermal_expansion * difference / thickness
    return ThermalState(u_r=thermal_expansion * mean * radius, moment=moment)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AxialBuckling(Findings):
    """The critical compression, as a positive `force` per length and as a `stress`, and the length of one bulge."""

    force: float
    stress: float
    half_wave: float


@checked
def axial_buckling(
    *, radius: Positive, height: Positive, thickness: Positive, E: Positive, nu: Poisson
) -> AxialBuckling:
    """The axial load at which a perfect cylinder with held edges buckles in rings. Real ones carry a fraction of it.

    `radius` and `thickness` give its size. Its material has `E` and `nu`.

    Source: Wunderlich. It holds from four decay lengths up to the height at which the tube buckles as a column.
    """
    expect_thin(radius, thickness)
    decay = Course(radius, thickness, E, nu).decay
    expect_long(height, decay, "scheibe.Shell")
    stress = E * thickness / (radius * (3 * (1 - nu**2)) ** 0.5)
    if np.pi**2 * E * radius**2 / (2 * height**2) < stress:
        outside("The tube is so long that, pinned at its ends, it would buckle as a column first.")
    return AxialBuckling(force=stress * thickness, stress=stress, half_wave=np.pi * decay / 2**0.5)
