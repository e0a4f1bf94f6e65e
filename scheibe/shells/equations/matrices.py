"""Stacks of small matrices, one for each element, and polynomials of such stacks in the harmonic n."""

from __future__ import annotations

import numpy as np
from scipy import sparse

Powers = list[np.ndarray]  # the coefficients of a polynomial in n, the constant first


def at_harmonic(powers: Powers, n: int) -> np.ndarray:
    """By Horner's rule."""
    if n == 0:
        return powers[0]
    total = powers[-1]
    for coefficient in reversed(powers[:-1]):
        total = total * n + coefficient
    return total


def transposed(matrices: np.ndarray) -> np.ndarray:
    return matrices.transpose(0, 2, 1)


def product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """The matrices leftᵀ right of each element, summed over all axes between the first and the last."""
    left = left.reshape(len(left), -1, left.shape[-1])
    right = right.reshape(len(right), -1, right.shape[-1])
    return transposed(left) @ right


def energy(left: Powers, right: Powers) -> Powers:
    """The `product` of two polynomials."""
    by_power: dict[int, np.ndarray] = {}
    for i, first in enumerate(left):
        for j, second in enumerate(right):
            by_power[i + j] = by_power.get(i + j, 0) + product(first, second)
    return list(by_power.values())


def solve_scaled(matrices: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Solve with each of many positive definite matrices, whose diagonals span many orders of magnitude."""
    scale = np.einsum("eii->ei", matrices)[..., None] ** -0.5
    return scale * np.linalg.solve(scale * matrices * transposed(scale), scale * right)


def scatter(matrices: np.ndarray, numbers: np.ndarray, size: int) -> sparse.csr_array:
    """The sum of small square matrices, each at the rows and columns that `numbers` gives for it."""
    rows = np.broadcast_to(numbers[:, :, None], matrices.shape)
    columns = transposed(rows)
    return sparse.csr_array((matrices.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size))
