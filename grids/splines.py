"""The uniform B-splines on one cell, whose coefficients are the ordinates of the grid, and Gauss points."""

from __future__ import annotations

from functools import cache
from math import comb, factorial

import numpy as np

HESSIAN = ((2, 0), (0, 2), (1, 1))  # orders of derivatives in x and y
ORDERS = 4  # a spline is tabulated with its first three derivatives


@cache
def gauss(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Points and weights on 0..1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


@cache
def gauss_square(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Points and weights on the unit cell, row by row."""
    points, weights = gauss(count)
    grid = points + 1j * points[:, None]
    return grid.ravel(), np.outer(weights, weights).ravel()


def powers(base: np.ndarray, count: int) -> np.ndarray:
    """The powers 0 to count - 1, along a new first axis."""
    table = np.empty((count, *base.shape), base.dtype)
    table[0] = 1
    for exponent in range(1, count):
        np.multiply(table[exponent - 1], base, out=table[exponent])
    return table


@cache
def _coefficients(degree: int) -> np.ndarray:
    """Of the powers of (x - 1/2), in the derivatives of each spline: (power, derivative, spline).

    A B-spline of degree p is Σ (-1)^k C(p + 1, k) (u - k)^p / p!, over the knots k to the left of u (de Boor, A
    Practical Guide to Splines). On the cell, the spline number s has u = x + p - s.
    """
    table = np.zeros((degree + 1, ORDERS, degree + 1))
    for spline in range(degree + 1):
        for knot in range(degree - spline + 1):
            weight = (-1) ** knot * comb(degree + 1, knot)
            shift = degree - spline - knot + 0.5
            for power in range(degree + 1):
                table[power, 0, spline] += weight * comb(degree, power) * shift ** (degree - power)
    exponents = np.arange(1, degree + 1)[:, None]
    for order in range(1, ORDERS):
        table[:-1, order] = exponents * table[1:, order - 1]
    return table / factorial(degree)


def line_basis(degree: int, x: np.ndarray) -> np.ndarray:
    """The splines of a cell and their first three derivatives: (point, derivative, spline)."""
    table = _coefficients(degree).reshape(degree + 1, -1)
    monomials = powers(x.ravel() - 0.5, degree + 1)
    return (monomials.T @ table).reshape(-1, ORDERS, degree + 1)


def cell_basis(degree: int, points: np.ndarray, orders: tuple[tuple[int, int], ...]) -> np.ndarray:
    """Derivatives of the products of splines on the unit cell: (order, point, ordinate), ordinates row by row."""
    along_x = line_basis(degree, points.real)
    along_y = line_basis(degree, points.imag)
    products = []
    for in_x, in_y in orders:
        products.append(along_y[:, in_y, :, None] * along_x[:, in_x, None, :])
    return np.array(products).reshape(len(orders), -1, (degree + 1) ** 2)
