"""Direct solution of the grid equations: Cholesky's method on a band, or on a nested dissection where that is wide."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from grids.dissection import dissected
from grids.nested import Space
from grids.system import Inverse

_WIDEST_BAND = 260


def direct(half: sparse.csr_array, space: Space) -> Inverse:
    return factorise(half, space.places)


def factorise(half: sparse.csr_array, places: np.ndarray) -> Inverse:
    """The inverse of half + halfᵀ, or a LinAlgError if that is not positive definite.

    The first unknowns lie at `places`. Any further ones may be coupled to many of those.
    """
    count, size = len(places), half.shape[0]
    rows, columns = np.repeat(np.arange(size, dtype=np.int32), np.diff(half.indptr)), half.indices
    along = (
        places.real + 1e-9 * places.imag
        if np.ptp(places.real) > np.ptp(places.imag)
        else places.imag + 1e-9 * places.real
    )
    rank = np.arange(size, dtype=np.int32)
    rank[np.argsort(along)] = np.arange(count)
    rows, columns = rank.take(rows), rank.take(columns)
    low, high, entries = np.minimum(rows, columns), np.maximum(rows, columns), half.data
    border = np.flatnonzero(high >= count)
    distance = high - low
    distance[border] = 0
    width = int(distance.max()) + 1
    if width > _WIDEST_BAND or size - count > 30:
        return dissected(half, places)
    band = np.bincount(low * np.int64(width) + distance, np.where(high < count, entries, 0), size * width)
    band = band.reshape(size, width)[:count].T
    band[0] *= 2
    band, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
    if failed:
        raise np.linalg.LinAlgError("a pivot is not positive")

    def inverse(forces: np.ndarray) -> np.ndarray:
        return lapack.dpbtrs(band, forces, lower=1)[0]

    if size > count:
        coupling = np.bincount(
            low[border] * (size - count) + high[border] - count, entries[border], size * (size - count)
        )
        inverse = _bordered(inverse, coupling.reshape(size, -1))
    order = np.argsort(rank)
    return lambda forces: inverse(forces[order])[rank]


def _bordered(inverse: Inverse, coupling: np.ndarray) -> Inverse:
    """Extend an inverse by a few last unknowns, whose columns of the upper half are `coupling`."""
    count = len(coupling) - coupling.shape[1]
    answers = inverse(coupling[:count])
    schur = coupling[count:] + coupling[count:].T - coupling[:count].T @ answers

    def extended(forces: np.ndarray) -> np.ndarray:
        last = np.linalg.solve(schur, forces[count:] - answers.T @ forces[:count])
        return np.vstack([inverse(forces[:count]) - answers @ last, last])

    return extended
