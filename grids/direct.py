"""Direct solution of the grid equations: Cholesky's method on a band, or on a nested dissection where that is wide."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from grids.dissection import dissected
from grids.nested import Space
from grids.system import Inverse

_NARROW_BAND = 150
_WIDEST_BAND = 330
_WIDEST_BORDER = 30


def direct(half: sparse.csr_array, space: Space) -> Inverse:
    return factorise(half, space.places)


def factorise(half: sparse.csr_array, places: np.ndarray) -> Inverse:
    """The inverse of half + halfᵀ, or a LinAlgError if that is not positive definite.

    The first unknowns lie at `places`. Any further ones may be coupled to many of those.
    """
    count = len(places)
    size = half.shape[0]
    if size - count > _WIDEST_BORDER or size > 200_000:
        return dissected(half, places)
    rows = np.arange(size, dtype=np.int32).repeat(np.diff(half.indptr))
    columns = half.indices
    entries = half.data
    if size > count:
        outer = np.maximum(rows, columns) >= count
        border = rows[outer], columns[outer], entries[outer]
        rows = rows[~outer]
        columns = columns[~outer]
        entries = entries[~outer]
    order, low, distance = _narrowest(rows, columns, places)
    if (width := int(distance.max()) + 1) > _WIDEST_BAND:
        return dissected(half, places)
    band = np.bincount(low * np.int64(width) + distance, entries, count * width).reshape(count, width).T
    band[0] *= 2
    band, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
    if failed:
        raise np.linalg.LinAlgError("a pivot is not positive")

    def inverse(forces: np.ndarray) -> np.ndarray:
        values = np.empty(forces.shape)
        values[order] = lapack.dpbtrs(band, forces[order], lower=1)[0]
        return values

    if size == count:
        return inverse
    slots = np.minimum(*border[:2]) * (size - count) + np.maximum(*border[:2]) - count
    return _bordered(inverse, np.bincount(slots, border[2], size * (size - count)).reshape(size, -1))


def _narrowest(rows: np.ndarray, columns: np.ndarray, places: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """An order of the unknowns, and in it each entry's column and its distance below the diagonal."""

    def in_order(order: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        rank = np.empty(len(order), np.int32)
        rank[order] = np.arange(len(order))
        first = rank.take(rows)
        second = rank.take(columns)
        return order, np.minimum(first, second), abs(first - second)

    wide = np.ptp(places.real) > np.ptp(places.imag)
    lengthwise = in_order(np.argsort(places.real + 1e-9 * places.imag if wide else places.imag + 1e-9 * places.real))
    gain = 2.2 if len(rows) < 40 * len(places) else 1  # reordering hardly narrows the band of a wide stencil
    if not _NARROW_BAND < lengthwise[2].max() < gain * _WIDEST_BAND:
        return lengthwise
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    starts = rows.searchsorted(np.arange(len(places) + 1, dtype=np.int32)).astype(np.int32)
    links = sparse.csr_array((np.ones(len(rows), np.int8), columns, starts), shape=(len(places),) * 2)
    return min(lengthwise, in_order(reverse_cuthill_mckee(links)), key=lambda ordered: ordered[2].max())


def _bordered(inverse: Inverse, coupling: np.ndarray) -> Inverse:
    """Extend an inverse by a few last unknowns, whose columns of the upper half are `coupling`."""
    count = len(coupling) - coupling.shape[1]
    answers = inverse(coupling[:count])
    schur = coupling[count:] + coupling[count:].T - coupling[:count].T @ answers

    def extended(forces: np.ndarray) -> np.ndarray:
        last = np.linalg.solve(schur, forces[count:] - answers.T @ forces[:count])
        return np.vstack([inverse(forces[:count]) - answers @ last, last])

    return extended
