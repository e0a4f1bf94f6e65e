"""A cylindrical skin without bending stiffness, blown up between two rigid discs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from scheibe.classical.arguments import Poisson, Positive, Reals, checked, expect_thin, outside, places
from scheibe.classical.bending import decay_length
from scheibe.classical.results import Findings
from scheibe.core.errors import InputError
from scheibe.core.fields import Choice

_TOO_HIGH = "no equilibrium was found: the skin would swell without limit or go slack. Lower it, or check the units."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CylindricalSkin(Findings):
    """Forces per stretched length, and displacements, of the points that were `z` from the middle."""

    z: np.ndarray
    n_meridional: np.ndarray
    n_hoop: np.ndarray
    u_r: np.ndarray
    u_z: np.ndarray


@checked
def cylindrical_skin(
    *,
    radius: Positive,
    length: Positive,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    p: Positive,
    ends: Annotated[str, Choice("sliding", "fixed", "free")] = "sliding",
    at: Reals | None = None,
) -> CylindricalSkin:
    """A closed tube under the inner pressure `p`, with equilibrium in its bulged shape.

    Its `ends` are rigid discs, "sliding" along the axis or "fixed"; or "free" to widen as well.
    `length` gives its size. Its material has `E` and `nu`. `at` lists the places at which values are given.

    Source: Pöschl and Terzaghi, §13-18, with their equation 73 corrected. Hooke's law limits it to strains of 10 %.
    Near the ends it holds only if the strain is more than about thickness/radius; a stiffer wall bends there.
    """
    expect_thin(radius, thickness)
    z = places(at, -length / 2, length / 2)
    strain = p * radius / (E * thickness)
    if ends == "free":
        if strain * (1 - nu / 2) >= 1:
            raise InputError(_TOO_HIGH, ("p",))
        hoop = 1 / (1 - strain * (1 - nu / 2))
        bulge = hoop * (1 - nu / 2) + 0 * z
        force = hoop / 2 + 0 * z
        shift = hoop * (0.5 - nu) * np.abs(z) / radius
        widest = hoop * (1 - nu / 2)
    else:
        if strain * min(1, radius / length) ** 2 < 1e-12:
            raise InputError("is too small to give so long or stiff a skin a shape. Use long_cylinder.", ("p",))
        curve = _bulge(length / (2 * radius), strain, nu, ends == "fixed")
        bulge, _, force, shift = curve(np.abs(z) / radius)
        widest, _, pull, _ = curve(0.0)
        if radius * (strain * pull) ** 0.5 < decay_length(radius, thickness, nu):
            outside("Near the ends this wall's bending stiffness governs, not its tension. Use long_cylinder there.")
    if strain * widest > 0.1:
        outside(f"The hoop strain is {strain * widest:.0%}; beyond 10 %, hardly a material follows Hooke's law.")
    return CylindricalSkin(
        z=z,
        n_meridional=p * radius * force,
        n_hoop=p * radius * (bulge + nu * force),
        u_r=radius * strain * bulge,
        u_z=radius * strain * shift * np.sign(z),
    )


def _bulge(half: float, strain: float, nu: float, fixed: bool) -> Any:
    """u_r, the slope, n_meridional and u_z along half the tube, in units that make each about 1."""
    from scipy.integrate import solve_bvp

    small = strain**0.5  # the size of the slope, and of the edge zone

    def rates(_: np.ndarray, state: np.ndarray) -> np.ndarray:
        bulge = state[0]
        angle = small * state[1]
        force = state[2]
        hoop = bulge + nu * force
        r = 1 + strain * bulge
        extension = force - nu * hoop
        stretch = 1 + strain * extension
        outwards = stretch * np.sin(angle)
        turning = stretch * (hoop * np.cos(angle) / r - 1) / force
        along = extension * np.cos(angle) - 2 * np.sin(angle / 2) ** 2 / strain
        return np.array([outwards / strain, turning / small, (hoop - force) * outwards / r, along])

    def conditions(middle: np.ndarray, end: np.ndarray) -> np.ndarray:
        axial = end[3] if fixed else end[2] * np.cos(small * end[1]) - 0.5
        return np.array([middle[1], middle[3], end[0], axial])

    force = _axial_force(half, strain, nu) if fixed else 0.5
    zone = small * force**0.5
    z = half - np.unique(np.r_[np.linspace(0, half, 40), np.linspace(0, min(20 * zone, half / 80), 80)])[::-1]
    near = np.exp((z - half) / zone)
    far = np.exp(-(z + half) / zone)
    height = (1 - nu * force) / (1 + far[0] ** 2)
    guess = [1 - nu * force - height * (near + far), -height * (near - far) * small / zone, force + 0 * z, 0 * z]
    run = solve_bvp(rates, conditions, z, np.array(guess), tol=1e-6, max_nodes=20000)
    if not run.success or run.y[2].min() <= 0 or run.y[0, 0] <= 0:
        raise InputError(_TOO_HIGH, ("p",))
    return run.sol


def _axial_force(half: float, strain: float, nu: float) -> float:
    """Between fixed ends, by the linearised theory: the meridian must stretch by as much as its bulge is longer."""
    from scipy.optimize import brentq

    def slack(force: float) -> float:
        x = half / (strain * force) ** 0.5
        bulge = 1 - nu * force
        mean = np.tanh(x) / x
        return (1 - nu**2) * force - nu * bulge * (1 - mean) - bulge**2 * (mean - 1 + np.tanh(x) ** 2) / (4 * force)

    return float(brentq(slack, 1e-12, 1e6)) if slack(1e-12) < 0 < slack(1e6) else 0.5
