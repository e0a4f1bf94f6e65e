"""Sparse Cholesky factors by nested dissection, with dense blocks.

The body is halved again and again. Each half is eliminated before the strip of ordinates that separates the two. The
wide stencils make those strips thick, so nearly all the work is in dense matrix products.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from grids.system import Inverse

_LEAF = 200  # unknowns that are not worth halving again


class _Front(NamedTuple):
    own: slice
    later: np.ndarray  # the unknowns that its own ones are coupled to
    diagonal: np.ndarray
    below: np.ndarray


def dissected(half: sparse.csr_array, places: np.ndarray) -> Inverse:
    """The inverse of half + halfᵀ. Unknowns beyond those with `places` stand where their neighbours do."""
    matrix = sparse.csr_array(half + half.T)
    if matrix.shape[0] > len(places):
        links = abs(matrix[len(places) :, : len(places)].sign())
        places = np.append(places, links @ places / np.maximum(links.sum(axis=1), 1))
    groups = _Dissection(matrix, places).groups
    order = np.concatenate([members for members, _ in groups])
    rank = np.empty(len(order), np.int32)
    rank[order] = np.arange(len(order))
    fronts = _eliminate(matrix[order], rank, groups)

    def inverse(forces: np.ndarray) -> np.ndarray:
        values = np.ascontiguousarray(forces[order])
        for own, later, diagonal, below in fronts:
            values[own] = blas.dtrsm(1.0, diagonal, values[own].T, side=1, lower=1, trans_a=1).T
            values[later] -= below @ values[own]
        for own, later, diagonal, below in reversed(fronts):
            values[own] = blas.dtrsm(1.0, diagonal, (values[own] - below.T @ values[later]).T, side=1, lower=1).T
        return values[rank]

    return inverse


class _Dissection:
    """`groups` lists the unknowns in the order of elimination, each group with the number of its children."""

    def __init__(self, matrix: sparse.csr_array, places: np.ndarray) -> None:
        # The farthest neighbour of each unknown tells at once whether a cut passes between them.
        at = [places.real, places.imag]
        self.table = np.array([*at, *(np.maximum.reduceat(x.take(matrix.indices), matrix.indptr[:-1]) for x in at)])
        self.groups: list[tuple[np.ndarray, int]] = []
        self._divide(np.arange(len(places)))

    def _divide(self, members: np.ndarray) -> None:
        halves = self._best_cut(members) if len(members) > _LEAF else None
        if halves is None:
            self.groups.append((members, 0))
            return
        first, second = halves
        self._divide(members[first])
        self._divide(members[second])
        self.groups.append((members[~(first | second)], 2))

    def _best_cut(self, members: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
        """Of many cuts across x and y, the one with the thinnest strip for the balance of its halves."""
        table = self.table.take(members, axis=1)
        ranked = np.sort(table[:, :: 1 + len(members) // 2000])
        count = ranked.shape[1]
        cuts = ranked[:2, count // 6 : count - count // 6 : count // 40]
        before = np.array([ranked[2 + axis].searchsorted(cuts[axis]) for axis in (0, 1)])
        beyond = count - np.array([ranked[axis].searchsorted(cuts[axis]) for axis in (0, 1)])
        strip = count - before - beyond
        best = divmod(int((before * beyond / (strip + 1.0) ** 1.5).argmax()), cuts.shape[1])
        if min(before[best], beyond[best]) <= 0.15 * strip[best]:
            return None
        return table[2 + best[0]] < cuts[best], table[best[0]] >= cuts[best]


def _eliminate(rows: sparse.csr_array, rank: np.ndarray, groups: list[tuple[np.ndarray, int]]) -> list[_Front]:
    fronts = []
    start = 0
    waiting: list[tuple[np.ndarray, np.ndarray]] = []  # what eliminated groups leave on the later unknowns
    columns = rank.take(rows.indices)
    place = np.zeros(len(rank), np.intp)
    seen = np.zeros(len(rank), bool)
    for members, children in groups:
        count = len(members)
        end = start + len(members)
        entries = slice(rows.indptr[start], rows.indptr[end])
        updates = [waiting.pop() for _ in range(children)]
        for touched in (columns[entries], *(unknowns for unknowns, _ in updates)):
            seen[touched] = True
        later = end + np.flatnonzero(seen[end:])
        seen[later] = False
        size = count + len(later)
        place[start:end] = np.arange(count)
        place[later] = np.arange(count, size)
        # Only the lower triangle counts. Entries with earlier unknowns go to a spare last row.
        front = np.zeros((size + 1, size), order="F")
        own = np.repeat(np.arange(count), np.diff(rows.indptr[start : end + 1]))
        front[place.take(columns[entries]), own] = rows.data[entries]
        for unknowns, update in updates:
            _add_block(front, place[unknowns], update)
        place[start:end] = -1
        rest = front[count:size, count:]
        if count:
            diagonal, failed = lapack.dpotrf(front[:count, :count], lower=1, clean=0)
            if failed:
                raise np.linalg.LinAlgError("a pivot is not positive")
            below = front[count:size, :count]
            if len(later):
                below = blas.dtrsm(1.0, diagonal, below, side=1, lower=1, trans_a=1)
                rest = blas.dsyrk(-1.0, below, 1.0, rest, lower=1)
            fronts.append(_Front(slice(start, end), later, diagonal, below))
        waiting.append((later, rest))
        start = end
    return fronts


def _add_block(front: np.ndarray, places: np.ndarray, update: np.ndarray) -> None:
    flat = (places[:, None] * len(front) + places).ravel()
    np.add.at(front.reshape(-1, order="F"), flat, update.ravel(order="F"))
