"""Biharmonic polynomials Re Σ (a_m r^m + b_m conj(r) r^m), and the normal equations that fit them, in batches.

This is Goursat's form (Muskhelishvili, Some Basic Problems of the Mathematical Theory of Elasticity). The complex
`terms` are the a_m from m = 0 to the degree, then the b_m from 1 to the degree less 1. The real `unknowns` are the real
parts of all terms, then -Im a_m from m = 1 and -Im b_m from 2; the other imaginary parts have no effect. With them,

    Δφ = Re Σ 4 m b_m r^(m-1),
    the deviator φ_xx - φ_yy - 2i φ_xy = Σ 2 m (m - 1) (a_m + b_m conj(r)) r^(m-2).

Samples are (fit, point), and their data (fit, point, load).
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from grids.splines import powers

# The ridge falls by this factor with each order below the highest, and all but spares the orders up to 2.
_RIDGE_FALL = 10.0
_SPARED = 1e-10
_TINY = 1e-30  # keeps a fit without any sample solvable
_ROUNDING = 1e-14  # of the diagonal: does the same for one whose samples all lie on a line


class Equations(NamedTuple):
    matrix: np.ndarray  # (fit, unknown, unknown)
    right: np.ndarray  # (fit, unknown, load)


class EdgeRows(NamedTuple):
    """A second condition at each edge point, on Re(`normal` ∂/∂r) + `laplacian` Δ + Re(`deviator` ∂²/∂r²)."""

    normal: np.ndarray
    laplacian: np.ndarray | None = None
    deviator: np.ndarray | None = None


def from_values(r: np.ndarray, weight: np.ndarray, edge: EdgeRows, data: np.ndarray, degree: int) -> Equations:
    """For φ at all points, then the edge's conditions at the last ones. `edge` and `data` are weighted already."""
    fits, count = r.shape
    edge_count = edge.normal.shape[1]
    table = np.empty((2 * degree, fits, count + edge_count), complex)  # (term, fit, condition)
    values = table[..., :count]
    values[0] = weight
    for exponent in range(degree):
        np.multiply(values[exponent], r, out=values[exponent + 1])
    np.multiply(values[1:degree], r.conj(), out=values[degree + 1 :])
    _fill_edge_rows(table[..., count:], r[:, count - edge_count :], edge)

    design = np.concatenate([table.real, table.imag[1 : degree + 1], table.imag[degree + 2 :]])
    design = design.transpose(1, 0, 2)  # (fit, unknown, condition)
    return Equations(design @ design.transpose(0, 2, 1), design @ data)


def _fill_edge_rows(rows: np.ndarray, r: np.ndarray, edge: EdgeRows) -> None:
    """What each term gives to the edge's conditions: (term, fit, point)."""
    degree = len(rows) // 2
    of_a = rows[1 : degree + 1]
    of_b = rows[degree + 1 :]
    m = np.arange(1, degree + 1)[:, None, None]
    lowered = powers(r, degree)  # r^(m-1)
    rows[0] = 0
    of_a[:] = m * edge.normal * lowered
    if edge.deviator is not None:
        of_a[1:] += (m * (m - 1))[1:] * edge.deviator * lowered[:-1]
    # The product rule on conj(r) times r^m.
    of_b[:] = of_a[:-1] * r.conj() + lowered[1:] * edge.normal.conj()
    if edge.laplacian is not None:
        of_b += 4 * m[:-1] * edge.laplacian * lowered[:-1]


def from_curvatures(
    r: np.ndarray, weight: np.ndarray, laplacian: np.ndarray, deviator: np.ndarray, degree: int
) -> Equations:
    """For the Laplacian and the deviator at all points. The squared misfit of the deviator counts half.

    The sums over the points are taken of the monomials r^k and conj(r) r^k, which are fewer than the unknowns.
    """
    plain = degree - 1  # monomials without conj(r)
    table = np.empty((len(r), 2 * plain - 1, r.shape[1]), complex)  # (fit, monomial, point)
    table[:, 0] = weight
    for exponent in range(plain - 1):
        np.multiply(table[:, exponent], r, out=table[:, exponent + 1])
    np.multiply(table[:, : plain - 1], r.conj()[:, None], out=table[:, plain:])
    to_laplacian, to_deviator = _curvature_terms(degree)
    weight = weight[..., None]

    real = np.hstack([table.real[:, :plain], table.imag[:, :plain]])
    sums = real @ real.transpose(0, 2, 1)
    matrix = to_laplacian.T @ sums @ to_laplacian
    right = to_laplacian.T @ (real @ (weight * laplacian))

    conjugate = table.conj()
    from_deviator = to_deviator.conj().T
    sums = conjugate @ table.transpose(0, 2, 1)
    data_sums = conjugate @ (weight * deviator)
    matrix += (from_deviator @ sums @ to_deviator).real / 2
    right += (from_deviator @ data_sums).real / 2
    return Equations(matrix, right)


@cache
def _curvature_terms(degree: int) -> tuple[np.ndarray, np.ndarray]:
    """What each unknown adds to Re r^k and Im r^k in the Laplacian, and to r^k and conj(r) r^k in the deviator."""
    each_unknown = np.eye(4 * degree - 2)[None]
    (terms,) = _complex_terms(each_unknown)
    a = terms[1 : degree + 1]
    b = terms[degree + 1 :]
    m = np.arange(1, degree + 1)[:, None]
    laplacian = 4 * m[:-1] * b
    factors = 2 * m * (m - 1)
    deviator = np.vstack([factors[1:] * a[1:], factors[1:-1] * b[1:]])
    return np.vstack([laplacian.real, -laplacian.imag]), deviator


def _degree_of(unknowns: int) -> int:
    return (unknowns + 2) // 4


def _complex_terms(unknowns: np.ndarray) -> np.ndarray:
    """(fit, term, load) from (fit, unknown, load)."""
    degree = _degree_of(unknowns.shape[1])
    terms = unknowns[:, : 2 * degree] + 0j
    terms.imag[:, 1 : degree + 1] = -unknowns[:, 2 * degree : 3 * degree]
    terms.imag[:, degree + 2 :] = -unknowns[:, 3 * degree :]
    return terms


@cache
def _ridge_shares(degree: int) -> np.ndarray:
    # The order in x and y of each unknown: Re a, Re b, Im a and Im b start at these.
    order = np.concatenate([np.arange(lowest, degree + 1) for lowest in (0, 2, 1, 3)])
    return np.where(order > 2, _RIDGE_FALL ** (order - degree), _SPARED)


def solved(equations: Equations, ridge: np.ndarray) -> np.ndarray:
    """The terms (fit, term, load). Where the samples are too few for the highest, each fit's `ridge` lets them go."""
    matrix, right = equations
    size = matrix.shape[1]
    diagonal = np.arange(size)
    shares = _ridge_shares(_degree_of(size))
    matrix[:, diagonal, diagonal] *= 1 + _ROUNDING
    matrix[:, diagonal, diagonal] += ridge[:, None] * shares + _TINY
    return _complex_terms(np.linalg.solve(matrix, right))


def second_derivatives(terms: np.ndarray, r: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The Laplacian and the deviator of each point's own polynomial: (point, load)."""
    degree = terms.shape[1] // 2
    power = powers(r, degree - 1).T
    m = np.arange(1, degree + 1)
    rows = np.zeros((len(r), 2, 2 * degree), complex)
    laplacian = rows[:, 0]
    deviator = rows[:, 1]
    laplacian[:, degree + 1 :] = 4 * power * m[:-1]
    deviator[:, 2 : degree + 1] = 2 * power * (m * (m - 1))[1:]
    deviator[:, degree + 2 :] = deviator[:, 2:degree] * r.conj()[:, None]
    both = rows @ terms
    return both[:, 0].real, both[:, 1]
