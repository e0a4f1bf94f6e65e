"""The lowest modes of K x = λ M x, by Lanczos's method on K⁻¹ M with blocks of vectors.

A block finds as many equal frequencies as it has vectors. M may be singular, as where all mass is in a few points.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

Operator = Callable[[np.ndarray], np.ndarray]  # on columns

_SPARE = 2  # vectors in a block beyond those wanted, so that the last one converges as fast as the others
_MOST_STEPS = 40
_DEPENDENT = 1e-13  # of a vector's squared norm: what is left of one that brings nothing new


def lowest_modes(
    flexibility: Operator, mass: Operator, size: int, count: int, accuracy: float
) -> tuple[np.ndarray, np.ndarray]:
    """Rising λ to this relative accuracy, and the vectors as columns. Fewer than `count` if the masses have no more."""
    random = np.random.default_rng(0).standard_normal((size, count + _SPARE))
    block = flexibility(mass(random))
    basis = np.zeros((size, 0))
    weighted = np.zeros((size, 0))  # M basis
    answers = np.zeros((size, 0))  # K⁻¹ M basis
    inverses = np.zeros(0)  # 1 / λ
    mixtures = np.zeros((0, 0))
    for _ in range(_MOST_STEPS):
        block, forces = _new_directions(block, mass, basis, weighted)
        if not block.shape[1]:
            break
        basis = np.hstack([basis, block])
        weighted = np.hstack([weighted, forces])
        block = flexibility(forces)
        answers = np.hstack([answers, block])

        projected = weighted.T @ answers
        values, vectors = np.linalg.eigh((projected + projected.T) / 2)
        before = inverses
        inverses = values[::-1][:count]
        mixtures = vectors[:, ::-1][:, :count]
        if len(before) == count and np.allclose(before, inverses, rtol=accuracy, atol=0):
            break
    return 1 / inverses, answers @ mixtures / inverses


def _new_directions(
    block: np.ndarray, mass: Operator, basis: np.ndarray, weighted: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """What a block adds to the basis, orthonormal in the mass, and the mass times that."""
    overlap = weighted.T @ block
    block = block - basis @ overlap
    block -= basis @ (weighted.T @ block)  # once more, against rounding
    forces = mass(block)
    gram = block.T @ forces
    largest = (gram.diagonal() + (overlap**2).sum(0)).max()
    for least in (_DEPENDENT * largest, _DEPENDENT):  # twice here too
        sizes, directions = np.linalg.eigh(gram)
        kept = sizes > least
        mixture = directions[:, kept] / np.sqrt(sizes[kept])
        block = block @ mixture
        forces = forces @ mixture
        gram = block.T @ forces
    return block, forces
