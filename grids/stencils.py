"""The matrix of one cell for the form ∫ M(φ) : H(ψ). Degree 2 gives the 13-point stencil; 3 to 5 give wider ones."""

from __future__ import annotations

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from grids.splines import HESSIAN, cell_basis, gauss, gauss_square, line_basis

SCHEMES = {"13-point": 2, "49-point": 3, "81-point": 4, "121-point": 5}  # and their degrees


class Penalties(NamedTuple):
    """On the value and the slope at a held edge, and on the roughness of the ordinates at a cut cell."""

    value: float
    slope: float
    sliver: float


# By degree. Too little leaves the matrix indefinite, and too much costs accuracy. Found by trial.
PENALTIES = {
    2: Penalties(160, 40, 2e-2),
    3: Penalties(2000, 100, 3e-3),
    4: Penalties(8000, 200, 3e-4),
    5: Penalties(24000, 400, 3e-5),
}


def products(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """The integrand of a cell's matrix, (point, ordinate, ordinate), from two bases of (point, ordinate)."""
    return left[:, :, None] * right[:, None, :]


@lru_cache(maxsize=8)  # the degrees and materials of one body; each takes up to 1.3 MB
def bending_integrand(degree: int, gauss_points: int, law: tuple[float, ...]) -> np.ndarray:
    """Bᵀ C B at each Gauss point of the unit cell: (point, ordinate, ordinate).

    B holds (φ_xx, φ_yy, 2 φ_xy) of each spline, and `law` the matrix C, row by row.
    """
    matrix = np.reshape(law, (3, 3))
    points, _ = gauss_square(gauss_points)
    xx, yy, xy = cell_basis(degree, points, HESSIAN)
    curvatures = np.stack([xx, yy, 2 * xy], axis=1)
    integrand = curvatures.transpose(0, 2, 1) @ (matrix @ curvatures)
    if degree == 2:
        integrand += _thirteen_point_term(matrix)
    return integrand


def _thirteen_point_term(law: np.ndarray) -> np.ndarray:
    """What turns the quadratic splines' 25-point stencil into 20, -8, 2, 1, or into its orthotropic counterpart.

    A cell's matrix is a sum of products of matrices along x and along y. In each product, the exact integrals of the
    values and of the slopes are replaced by lumped ones. The change vanishes on quadratic φ, and adds no negative
    energy.
    """
    points, weights = gauss(3)
    basis = line_basis(2, points)
    values = basis[:, 0].T
    slopes = basis[:, 1].T
    first_differences = np.diff(np.eye(3), axis=0)
    second_difference = np.diff(np.eye(3), 2, axis=0)

    exact_values = (values * weights) @ values.T
    lumped_values = np.diag([1, 4, 1]) / 6
    exact_slopes = (slopes * weights) @ slopes.T
    lumped_slopes = first_differences.T @ first_differences / 2
    bending = second_difference.T @ second_difference

    # The ordinates run row by row, so the first factor of a product acts along y.
    along_x = np.kron(lumped_values - exact_values, bending)
    along_y = np.kron(bending, lumped_values - exact_values)
    mixed = np.kron(lumped_slopes, lumped_slopes) - np.kron(exact_slopes, exact_slopes)
    torsional = max(law[0, 1] + 2 * law[2, 2], 0.0)
    return law[0, 0] * along_x + law[1, 1] * along_y + 2 * torsional * mixed


@cache
def planes(degree: int) -> np.ndarray:
    """Three orthonormal columns that span the planes among a cell's ordinates."""
    rows, columns = np.indices((degree + 1, degree + 1)).reshape(2, -1)
    spanning = np.column_stack([np.ones(len(rows)), rows, columns])
    return np.linalg.qr(spanning)[0]
