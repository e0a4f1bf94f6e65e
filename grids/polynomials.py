"""Biharmonic polynomials Re Σ (a_m r^m + b_m conj(r) r^m), and the normal equations that fit them, in batches.

The real unknowns are Re a_m from m = 0, Re b_m from 1, -Im a_m from 1 and -Im b_m from 2. Samples are (fit, point), and
their data (fit, point, column).
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from grids.splines import powers

Equations = tuple[np.ndarray, np.ndarray]  # the matrices and the right-hand sides


class EdgeRows(NamedTuple):
    """A second condition at each edge point, on Re(`normal` ∂/∂r) + `laplacian` Δ + Re(`deviator` ∂²/∂r²)."""

    normal: np.ndarray
    laplacian: np.ndarray | None = None
    deviator: np.ndarray | None = None


def from_values(r: np.ndarray, weight: np.ndarray, edge: EdgeRows, data: np.ndarray, degree: int) -> Equations:
    """For φ at all points, then the edge's conditions at the last ones. `edge` and `data` are weighted already."""
    count = r.shape[1]
    first_edge = r.shape[1] - edge.normal.shape[1]
    table = np.empty((2 * degree, len(r), count + edge.normal.shape[1]), complex)
    values = table[..., :count]
    rows = table[..., count:]
    values[0] = weight
    rows[0] = 0
    for exponent in range(degree):
        np.multiply(values[exponent], r, out=values[exponent + 1])
    np.multiply(values[1:degree], r.conj(), out=values[degree + 1 :])
    on_edge = powers(r[:, first_edge:], degree)
    m = np.arange(1, degree + 1)[:, None, None]
    rows[1 : degree + 1] = m * edge.normal * on_edge
    if edge.deviator is not None:
        rows[2 : degree + 1] += (m * (m - 1))[1:] * edge.deviator * on_edge[:-1]
    rows[degree + 1 :] = rows[1:degree] * r[:, first_edge:].conj() + on_edge[1:] * edge.normal.conj()
    if edge.laplacian is not None:
        rows[degree + 1 :] += 4 * m[:-1] * edge.laplacian * on_edge[:-1]
    design = np.concatenate([table.real, table.imag[1 : degree + 1], table.imag[degree + 2 :]]).transpose(1, 0, 2)
    return design @ design.transpose(0, 2, 1), design @ data


def from_curvatures(
    r: np.ndarray, weight: np.ndarray, laplacian: np.ndarray, deviator: np.ndarray, degree: int
) -> Equations:
    """For Δφ and φ_xx - φ_yy - 2i φ_xy at all points."""
    table = np.empty((len(r), 2 * degree - 3, r.shape[1]), complex)
    table[:, 0] = weight
    for exponent in range(degree - 2):
        np.multiply(table[:, exponent], r, out=table[:, exponent + 1])
    np.multiply(table[:, : degree - 2], r.conj()[:, None], out=table[:, degree - 1 :])
    real = np.hstack([table.real[:, : degree - 1], table.imag[:, : degree - 1]])
    mirrored = table.conj()
    to_laplacian, to_deviator = _curvature_terms(degree)
    back = to_deviator.conj().T
    weight = weight[..., None]
    matrix = to_laplacian.T @ (real @ real.transpose(0, 2, 1)) @ to_laplacian
    matrix += 0.5 * (back @ (mirrored @ table.transpose(0, 2, 1)) @ to_deviator).real
    return matrix, to_laplacian.T @ (real @ (weight * laplacian)) + 0.5 * (back @ (mirrored @ (weight * deviator))).real


@cache
def _curvature_terms(degree: int) -> tuple[np.ndarray, np.ndarray]:
    """What each unknown adds to Re r^k and Im r^k in the Laplacian, and to r^k and conj(r) r^k in the deviator."""
    terms = _complex_terms(np.eye(4 * degree - 2)[None])[0]
    m = np.arange(1, degree + 1)[:, None]
    laplacian = 4 * m[:-1] * terms[degree + 1 :]
    curved = (2 * m * (m - 1))[1:]
    deviator = np.vstack([curved * terms[2 : degree + 1], curved[:-1] * terms[degree + 2 :]])
    return np.vstack([laplacian.real, -laplacian.imag]), deviator


def _complex_terms(unknowns: np.ndarray) -> np.ndarray:
    degree = (unknowns.shape[1] + 2) // 4
    terms = unknowns[:, : 2 * degree] + 0j
    terms.imag[:, 1 : degree + 1] = -unknowns[:, 2 * degree : 3 * degree]
    terms.imag[:, degree + 2 :] = -unknowns[:, 3 * degree :]
    return terms


@cache
def _ridge_shares(degree: int) -> np.ndarray:
    order = np.r_[0 : degree + 1, 2 : degree + 1, 1 : degree + 1, 3 : degree + 1]
    return np.where(order > 2, 10.0 ** (order - degree), 1e-10)


def solved(equations: Equations, ridge: np.ndarray) -> np.ndarray:
    """The a_m from m = 0, then the b_m from m = 1: (fit, term, column).

    Where the samples are too few for the highest terms, each fit's `ridge` lets them go.
    """
    matrix, right = equations
    diagonal = np.arange(matrix.shape[1])
    matrix[:, diagonal, diagonal] += ridge[:, None] * _ridge_shares((len(diagonal) + 2) // 4) + 1e-30
    return _complex_terms(np.linalg.solve(matrix, right))


def second_derivatives(terms: np.ndarray, r: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Δφ and φ_xx - φ_yy - 2i φ_xy of each point's own polynomial: (point, column)."""
    degree = terms.shape[1] // 2
    power = powers(r, degree - 1).T
    m = np.arange(1, degree + 1)
    rows = np.zeros((len(r), 2, 2 * degree), complex)
    rows[:, 0, degree + 1 :] = 4 * power * m[:-1]
    rows[:, 1, 2 : degree + 1] = 2 * power * (m * (m - 1))[1:]
    rows[:, 1, degree + 2 :] = rows[:, 1, 2:degree] * r.conj()[:, None]
    both = rows @ terms
    return both[:, 0].real, both[:, 1]
