"""Pöschl's use of the Ritz method for a tank wall of any profile."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import Legendre

from scheibe.classical.arguments import Count, Poisson, Positive, Reals, checked, expect_thin, outside, places
from scheibe.classical.bending import rigidity
from scheibe.classical.profiles import Profile, profile
from scheibe.classical.results import TankWall
from scheibe.core.errors import InputError
from scheibe.core.fields import Number

MOST_TERMS = 40
_XI = Legendre.identity(domain=[0, 1])  # the depth over the height


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RitzWall(TankWall):
    """With the book's parameter `kappa`, and its `coefficients` a₁, a₂, … over its load parameter λ."""

    kappa: float
    coefficients: np.ndarray


@checked
def poeschl_wall(
    *,
    radius: Positive,
    height: Positive,
    thickness: Profile,
    E: Positive,
    nu: Poisson,
    unit_weight: Positive,
    terms: Count = 3,
    at: Reals | None = None,
) -> RitzWall:
    """A full tank with a clamped foot and a free top, by polynomials that make its energy least.

    `thickness` is a number, (foot, top), a table of (z, value) or a function of z; it may be zero at the top.
    `radius` and `height` give its size. Its material has `E` and `nu`. `unit_weight` is that of the liquid.

    Source: Pöschl and Terzaghi, §47-57. The first three `terms` are the book's. They suit squat tanks with smooth
    walls; a warning says when the moments miss equilibrium by over 2 % of the largest.
    """
    if terms > MOST_TERMS:
        raise InputError(f"must be at most {MOST_TERMS}. For a taller tank, use terzaghi_wall.", ("terms",))
    thickness_at = profile("thickness", thickness, height, Number(at_least=0))
    nodes, weights = np.polynomial.legendre.leggauss(200)
    xi = (1 + nodes) / 2
    weights = weights / 2
    foot, top = thickness_at(np.array([0, height]))
    sampled = thickness_at(height * (1 - xi))
    if min(foot, sampled.min()) <= 0:
        raise InputError("must be greater than 0, except at the top.", ("thickness",))
    expect_thin(radius, sampled.max())
    kappa = 12 * (1 - nu**2) * height**4 / (radius * foot) ** 2
    shapes = _shapes(terms, pointed=top == 0)
    values, curvatures = (np.array([shape.deriv(order)(xi) for shape in shapes]) for order in (0, 2))
    relative = sampled / foot
    matrix = (curvatures * weights * relative**3) @ curvatures.T + kappa * (values * weights * relative) @ values.T
    coefficients = np.linalg.solve(matrix, values @ (weights * xi))
    by_curvature = coefficients @ curvatures * relative**3
    by_statics = np.maximum(xi[:, None] - xi, 0) @ (weights * (xi - kappa * relative * (coefficients @ values)))
    error = np.abs(by_curvature - by_statics).max() / np.abs(by_statics).max()
    if error > 0.02:
        outside(f"With {terms} terms the moments are about {error:.1%} off. Raise 'terms', or use terzaghi_wall.")
    scale = unit_weight * height**5 / rigidity(foot, E, nu)
    deflection: Any = scale * sum(a * shape for a, shape in zip(coefficients, shapes, strict=True))
    z = places(at, 0, height)
    depth = 1 - z / height
    own = thickness_at(z)
    carried = _carried(lambda x: E * thickness_at(height * (1 - x)) * deflection(x) / radius**2, depth) * height
    return RitzWall(
        z=z,
        u_r=deflection(depth),
        n_hoop=E * own * deflection(depth) / radius,
        m_meridional=-rigidity(own, E, nu) * deflection.deriv(2)(depth) / height**2,
        q=unit_weight * (height - z) ** 2 / 2 - carried,
        kappa=kappa,
        coefficients=coefficients,
    )


def _shapes(count: int, *, pointed: bool) -> list[Legendre]:
    """Each is clamped at the foot. Unless the wall ends in a point, each also has no moment or shear at the top."""
    xi = _XI
    clamped = (1 - _XI) ** 2
    if pointed:
        return [clamped * (xi**k if k < 3 else Legendre.basis(k, [0, 1])) for k in range(count)]
    first = [1 - 4 * xi / 3 + xi**4 / 3, xi - 4 * xi**4 + 3 * xi**5, xi**4 * clamped]
    further = (Legendre.basis(k + 2, [0, 1]).deriv(2) / k**4 for k in range(1, count - 2))
    return [*first, *(first[2] * factor for factor in further)][:count]


def _carried(ring_load: Callable[[np.ndarray], np.ndarray], depth: np.ndarray) -> np.ndarray:
    """What the rings above each depth carry. The shear follows from this far better than from a third derivative."""
    nodes, weights = np.polynomial.legendre.leggauss(48)
    return np.array([x / 2 * weights @ ring_load(x * (1 + nodes) / 2) for x in depth])
