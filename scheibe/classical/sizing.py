"""Terzaghi's direct sizing of a tank wall of one thickness, and the cracked section that it rests on."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from scheibe.classical.arguments import Poisson, Positive, checked, expect_thin
from scheibe.classical.bending import decay_length, expect_long
from scheibe.classical.results import Findings
from scheibe.core.errors import InputError
from scheibe.core.fields import Number


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class WallSize(Findings):
    """The `thickness`, the (negative) `moment` at the foot, and the height up to which the wall bends, `reach`."""

    thickness: float
    moment: float
    reach: float


@checked
def terzaghi_sizing(
    *,
    radius: Positive,
    height: Positive,
    nu: Poisson,
    unit_weight: Positive,
    coefficient: Positive | None = None,
    thickness: Positive | None = None,
) -> WallSize:
    """The clamped wall of a full tank whose thickness is `coefficient` times the root of its moment at the foot.

    `cracked_section` gives that coefficient. With a `thickness` in its place, only the moment is estimated.
    `radius` and `height` give its size. Its material has `nu`. `unit_weight` is that of the liquid.

    Source: Terzaghi, in Pöschl and Terzaghi, §65. It is for walls at least four decay lengths high, where the moment
    comes out 1 to 12 % too large.
    """
    if (coefficient is None) == (thickness is None):
        raise InputError("give either 'coefficient' or 'thickness', and not both.")
    # moment = lever · reach²
    lever = unit_weight * height / 12
    factor = 15 * (1 + nu**2) * radius**2
    if thickness is None:
        growth = (coefficient or 0.0) * lever**0.5  # thickness = growth · reach
        reach = 2 * height / (1 + (1 + 4 * height**2 / (factor * growth**2)) ** 0.5)
        thickness = growth * reach
    else:
        bend = factor * thickness**2 / height**4
        reach = height * np.roots([1, 0, 0, bend, -bend])
        reach = float(reach[np.abs(np.angle(reach)).argmin()].real)
    expect_thin(radius, thickness)
    expect_long(height, decay_length(radius, thickness, nu), "mueller_breslau_wall")
    return WallSize(thickness=thickness, moment=-lever * reach**2, reach=reach)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CrackedSection(Findings):
    """The thickness is `coefficient` times the root of the moment per length. `steel_ratio` is of the whole section.

    `neutral_axis` is the depth of the compressed zone over that of the steel.
    """

    coefficient: float
    steel_ratio: float
    neutral_axis: float


@checked
def cracked_section(
    *,
    concrete_stress: Positive,
    steel_stress: Positive,
    modular_ratio: Positive = 15.0,
    depth_ratio: Annotated[float, Number(above=0, at_most=1)] = 1 / 1.1,
) -> CrackedSection:
    """The slab in which concrete and steel reach these stresses together. Its steel lies at `depth_ratio` of it.

    They are `concrete_stress` and `steel_stress`. `modular_ratio` is the steel's modulus over the concrete's.

    Source: Pöschl and Terzaghi, §63. Both materials are elastic and the concrete takes no tension: working stresses.
    """
    axis = modular_ratio * concrete_stress / (modular_ratio * concrete_stress + steel_stress)
    compression = concrete_stress * axis / 2
    return CrackedSection(
        coefficient=(compression * (1 - axis / 3)) ** -0.5 / depth_ratio,
        steel_ratio=compression / steel_stress * depth_ratio,
        neutral_axis=axis,
    )
