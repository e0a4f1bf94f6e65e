"""The uniform B-splines on one cell, whose coefficients are the ordinates of the grid, and Gauss points."""

from __future__ import annotations

from functools import cache
from math import comb, factorial

import numpy as np

HESSIAN = ((2, 0), (0, 2), (1, 1))  # orders of derivatives in x and y


@cache
def gauss(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Points and weights on 0..1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


@cache
def gauss_square(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Points and weights on the unit cell, row by row."""
    points, weights = gauss(count)
    return (points + 1j * points[:, None]).ravel(), np.outer(weights, weights).ravel()


def powers(base: np.ndarray, count: int) -> np.ndarray:
    """The powers 0 to count - 1, along a new first axis."""
    table = np.empty((count, *base.shape), base.dtype)
    table[0] = 1
    for exponent in range(1, count):
        np.multiply(table[exponent - 1], base, out=table[exponent])
    return table


@cache
def _coefficients(degree: int) -> np.ndarray:
    """Of the powers of (x - 1/2), in the derivatives 0 to 3 of each spline: (power, derivative, spline)."""
    table = np.zeros((degree + 1, 4, degree + 1))
    for spline in range(degree + 1):
        for knot in range(degree - spline + 1):  # truncated powers, one for each knot to the left
            weight = (-1) ** knot * comb(degree + 1, knot)
            shift = degree - spline - knot + 0.5
            table[:, 0, spline] += [weight * comb(degree, n) * shift ** (degree - n) for n in range(degree + 1)]
    for order in range(1, 4):
        table[:-1, order] = table[1:, order - 1] * np.arange(1, degree + 1)[:, None]
    return table / factorial(degree)


def line_basis(degree: int, x: np.ndarray) -> np.ndarray:
    """The splines of a cell and their first three derivatives: (point, derivative, spline)."""
    table = _coefficients(degree).reshape(degree + 1, -1)
    return (powers(x.ravel() - 0.5, degree + 1).T @ table).reshape(-1, 4, degree + 1)


def cell_basis(degree: int, points: np.ndarray, orders: tuple[tuple[int, int], ...]) -> np.ndarray:
    """Derivatives of the products of splines on the unit cell: (order, point, ordinate), ordinates row by row."""
    along_x = line_basis(degree, points.real)
    along_y = line_basis(degree, points.imag)
    products = [along_y[:, in_y, :, None] * along_x[:, in_x, None, :] for in_x, in_y in orders]
    return np.array(products).reshape(len(orders), -1, (degree + 1) ** 2)
