"""Lamé's thick cylinder and sphere, and Bach's rule for their thickness."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from scheibe.classical.arguments import Poisson, Positive, Real, Reals, checked, places
from scheibe.classical.results import Findings
from scheibe.core.errors import InputError
from scheibe.core.fields import Choice


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ThickWall(Findings):
    """Stresses and the outward displacement at each radius `r`. In a cylinder, meridional means axial."""

    r: np.ndarray
    sigma_radial: np.ndarray
    sigma_hoop: np.ndarray
    sigma_meridional: np.ndarray
    u_r: np.ndarray


@checked
def lame_cylinder(
    *,
    inner_radius: Positive,
    outer_radius: Positive,
    E: Positive,
    nu: Poisson,
    inner_pressure: Real = 0.0,
    outer_pressure: Real = 0.0,
    ends: Annotated[str, Choice("closed", "open", "held")] = "closed",
    at: Reals | None = None,
) -> ThickWall:
    """A tube under pressure. Its `ends` are "closed" by lids, "open", or "held" in plane strain.

    `inner_radius` and `outer_radius` give its size. Its material has `E` and `nu`. `inner_pressure` and
    `outer_pressure` act on its faces. `at` lists the places at which values are given.

    Source: Lamé, in Pöschl and Terzaghi, §39-40. Exact for any thickness, away from the ends.
    """
    r, mean, varying = _stresses(inner_radius, outer_radius, inner_pressure, outer_pressure, 2, at)
    axial = {"closed": 1, "open": 0, "held": 2 * nu}[ends] * mean + 0 * r
    radial = mean - varying
    hoop = mean + varying
    u_r = r * (hoop - nu * (radial + axial)) / E
    return ThickWall(r=r, sigma_radial=radial, sigma_hoop=hoop, sigma_meridional=axial, u_r=u_r)


@checked
def lame_sphere(
    *,
    inner_radius: Positive,
    outer_radius: Positive,
    E: Positive,
    nu: Poisson,
    inner_pressure: Real = 0.0,
    outer_pressure: Real = 0.0,
    at: Reals | None = None,
) -> ThickWall:
    """A hollow sphere under pressure.

    `inner_radius` and `outer_radius` give its size. Its material has `E` and `nu`. `inner_pressure` and
    `outer_pressure` act on its faces. `at` lists the places at which values are given.

    Source: Lamé, in Pöschl and Terzaghi, §41. Exact for any thickness.
    """
    r, mean, varying = _stresses(inner_radius, outer_radius, inner_pressure, outer_pressure, 3, at)
    radial = mean - varying
    hoop = mean + varying / 2
    u_r = r * (hoop - nu * (radial + hoop)) / E
    return ThickWall(r=r, sigma_radial=radial, sigma_hoop=hoop, sigma_meridional=hoop, u_r=u_r)


def _stresses(
    inner: float, outer: float, p_inner: float, p_outer: float, power: int, at: Reals | None
) -> tuple[np.ndarray, float, np.ndarray]:
    if outer <= inner:
        raise InputError(f"must be greater than the inner_radius, {inner:g}.", ("outer_radius",))
    r = places(at, inner, outer)
    hollow = (inner / outer) ** power
    return r, (p_inner * hollow - p_outer) / (1 - hollow), (p_inner - p_outer) * (inner / r) ** power / (1 - hollow)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class VesselSize(Findings):
    """The least wall that will do."""

    outer_radius: float
    thickness: float


@checked
def bach_sizing(
    *,
    inner_radius: Positive,
    p: Positive,
    allowable_stress: Positive,
    nu: Poisson = 0.3,
    shape: Annotated[str, Choice("cylinder", "sphere")] = "cylinder",
) -> VesselSize:
    """The closed vessel in which the inner pressure `p` makes E times the largest strain the `allowable_stress`.

    `inner_radius` gives its size. Its material has `nu`. `shape` is "cylinder" or "sphere".

    Source: Bach, in Pöschl and Terzaghi, §40. Exact for that criterion, which is less safe than Tresca's for steel.
    """
    power, unbounded = (2, (1 + nu) * p) if shape == "cylinder" else (3, (1 + nu) * p / 2)
    if allowable_stress <= unbounded:
        raise InputError(f"no wall is thick enough unless this exceeds {unbounded:g}.", ("allowable_stress",))
    outer = inner_radius * ((allowable_stress + (1 - 2 * nu) * p) / (allowable_stress - unbounded)) ** (1 / power)
    return VesselSize(outer_radius=outer, thickness=outer - inner_radius)
