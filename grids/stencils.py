"""The matrix of one cell for the biharmonic form. Degree 2 gives the 13-point stencil; 3 to 5 give wider ones.

The form is ∫ M(φ) : H(ψ), with the Hessian H and M = (1 - poisson) H + poisson tr H I.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from grids.splines import HESSIAN, cell_basis, gauss, gauss_square, line_basis

SCHEMES = {"13-point": 2, "49-point": 3, "81-point": 4, "121-point": 5}


class Penalties(NamedTuple):
    """On the value and the slope at a held edge, and on the roughness of the ordinates at a cut cell."""

    value: float
    slope: float
    sliver: float


PENALTIES = {
    2: Penalties(160, 40, 2e-2),
    3: Penalties(2000, 100, 3e-3),
    4: Penalties(8000, 200, 3e-4),
    5: Penalties(24000, 400, 3e-5),
}


def thirteen_point_term() -> np.ndarray:
    """What turns the quadratic splines' 25-point stencil into 20, -8, 2, 1. It vanishes on quadratic φ."""
    points, weights = gauss(3)
    values, slopes = line_basis(2, points).transpose(1, 2, 0)[:2]
    first = np.diff(np.eye(3), axis=0)
    second = np.diff(np.eye(3), 2, axis=0)
    lumping = np.diag([1, 4, 1]) / 6 - values * weights @ values.T
    exact = slopes * weights @ slopes.T
    lumped = first.T @ first / 2
    bending = second.T @ second
    return np.kron(bending, lumping) + np.kron(lumping, bending) + 2 * (np.kron(lumped, lumped) - np.kron(exact, exact))


def products(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """The integrand of a cell's matrix, (point, ordinate, ordinate), from two bases of (point, ordinate)."""
    return left[:, :, None] * right[:, None, :]


@cache
def _biharmonic_parts(degree: int, gauss_points: int) -> tuple[np.ndarray, np.ndarray]:
    xx, yy, xy = cell_basis(degree, gauss_square(gauss_points)[0], HESSIAN)
    plain = products(xx, xx) + products(yy, yy) + 2 * products(xy, xy)
    lateral = products(xx + yy, xx + yy) - plain
    return plain + thirteen_point_term() if degree == 2 else plain, lateral


def biharmonic_integrand(degree: int, gauss_points: int, poisson: float) -> np.ndarray:
    """The integrand at each Gauss point of the unit cell."""
    plain, lateral = _biharmonic_parts(degree, gauss_points)
    return plain + poisson * lateral


@cache
def planes(degree: int) -> np.ndarray:
    """Three orthonormal columns that span the planes among a cell's ordinates."""
    rows, columns = np.indices((degree + 1, degree + 1)).reshape(2, -1)
    return np.linalg.qr(np.column_stack([np.ones(len(rows)), rows, columns]))[0]
