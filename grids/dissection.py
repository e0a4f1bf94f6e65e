"""Sparse Cholesky factors by nested dissection, with dense blocks.

The body is halved again and again. Each half is eliminated before the strip of ordinates that separates the two. The
wide stencils make those strips thick, so nearly all the work is in dense matrix products. The elimination is
multifrontal (Liu, The multifrontal method for sparse matrix solution).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from grids.lattice import ranks
from grids.system import Inverse

# All found by timing. They change the speed, and never the result.
_LEAF = 200  # unknowns that are not worth halving again
_SAMPLE = 2000  # about so many unknowns judge the cuts
_CUT_SPACING = 40  # a cut is tried after each such fraction of the unknowns
_OUTER_SHARE = 6  # but not in the first and the last such fraction
_STRIP_EXPONENT = 1.5  # how much a thin strip counts against even halves
_LEAST_HALF = 0.15  # a half must hold this many unknowns for each one in the strip


class _Group(NamedTuple):
    """Unknowns that are eliminated together: a leaf, or the strip between two `children`."""

    members: np.ndarray
    children: int


class _Front(NamedTuple):
    """The columns of the factor for one group's `own` unknowns."""

    own: slice
    later: np.ndarray  # the unknowns that its own ones are coupled to
    diagonal: np.ndarray
    below: np.ndarray


class _Update(NamedTuple):
    """What an eliminated group leaves on the later unknowns. Only the lower triangle counts."""

    unknowns: np.ndarray
    matrix: np.ndarray


def dissected(half: sparse.csr_array, places: np.ndarray) -> Inverse:
    """The inverse of half + halfᵀ. Unknowns beyond those with `places` are ordered by those of their neighbours."""
    matrix = sparse.csr_array(half + half.T)
    groups = _divide(_spans(matrix, places), np.arange(matrix.shape[0]))
    order = np.concatenate([group.members for group in groups])
    rank = ranks(order)
    fronts = _Elimination(matrix[order], rank).fronts(groups)

    def inverse(forces: np.ndarray) -> np.ndarray:
        values = np.ascontiguousarray(forces[order])
        for own, later, diagonal, below in fronts:
            values[own] = blas.dtrsm(1.0, diagonal, values[own].T, side=1, lower=1, trans_a=1).T
            values[later] -= below @ values[own]
        for own, later, diagonal, below in reversed(fronts):
            left = values[own] - below.T @ values[later]
            values[own] = blas.dtrsm(1.0, diagonal, left.T, side=1, lower=1).T
        return values[rank]

    return inverse


def _spans(matrix: sparse.csr_array, places: np.ndarray) -> np.ndarray:
    """The place of each unknown and that of its farthest neighbour, which tell whether a cut passes between them.

    An unknown without a place spans its neighbours: it joins any strip that parts them, and widens none.
    """
    count = len(places)
    further = matrix.shape[0] - count
    starts = matrix.indptr[:-1]
    table = np.zeros((2, 2, matrix.shape[0]))
    for axis, along in enumerate((places.real, places.imag)):
        table[0, axis, :count] = along
        of_all = np.append(along, np.full(further, -np.inf))
        table[1, axis] = np.maximum.reduceat(of_all.take(matrix.indices), starts)
        if further:
            of_all[count:] = np.inf
            neighbours = of_all.take(matrix.indices[starts[count] :])
            table[0, axis, count:] = np.minimum.reduceat(neighbours, starts[count:] - starts[count])
    table[0] = table.min(0)  # an unknown without any neighbour comes first
    return table


def _divide(table: np.ndarray, members: np.ndarray) -> list[_Group]:
    """The groups in the order of elimination."""
    halves = _best_cut(table.take(members, axis=2)) if len(members) > _LEAF else None
    if halves is None:
        return [_Group(members, 0)]
    first, second = halves
    strip = _Group(members[~(first | second)], 2)
    return [*_divide(table, members[first]), *_divide(table, members[second]), strip]


def _best_cut(table: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """Of many cuts across x and y, the one with the thinnest strip for the balance of its halves.

    `table` is (own or farthest neighbour's, axis, unknown). The result marks the unknowns of each half.
    """
    stride = 1 + table.shape[2] // _SAMPLE
    own, farthest = np.sort(table[..., ::stride])
    count = own.shape[1]
    outer = count // _OUTER_SHARE
    cuts = own[:, outer : count - outer : count // _CUT_SPACING]  # (axis, cut)
    before = np.array([farthest[axis].searchsorted(cuts[axis]) for axis in (0, 1)])
    beyond = count - np.array([own[axis].searchsorted(cuts[axis]) for axis in (0, 1)])
    strip = count - before - beyond
    merit = before * beyond / (strip + 1.0) ** _STRIP_EXPONENT
    best = divmod(int(merit.argmax()), cuts.shape[1])
    if min(before[best], beyond[best]) <= _LEAST_HALF * strip[best]:
        return None
    all_own, all_farthest = table[:, best[0]]
    return all_farthest < cuts[best], all_own >= cuts[best]


class _Elimination:
    """Factorises the matrix whose `rows` stand in the order of elimination. `rank` puts its columns in that order."""

    def __init__(self, rows: sparse.csr_array, rank: np.ndarray) -> None:
        self.rows = rows
        self.columns = rank.take(rows.indices)
        self.place = np.zeros(len(rank), np.intp)  # of each unknown in the present front; -1 once eliminated
        self.seen = np.zeros(len(rank), bool)

    def fronts(self, groups: list[_Group]) -> list[_Front]:
        fronts = []
        waiting: list[_Update] = []
        start = 0
        for members, children in groups:
            count = len(members)
            end = start + count
            updates = [waiting.pop() for _ in range(children)]
            later = self._later(start, end, updates)
            block = self._gathered(start, end, later, updates)
            rest = block[count:, count:]
            if count:
                diagonal, below, rest = _partly_factorised(block, count)
                fronts.append(_Front(slice(start, end), later, diagonal, below))
            waiting.append(_Update(later, rest))
            start = end
        return fronts

    def _later(self, start: int, end: int, updates: list[_Update]) -> np.ndarray:
        """The unknowns from `end` on that these rows or the updates touch."""
        indptr = self.rows.indptr
        self.seen[self.columns[indptr[start] : indptr[end]]] = True
        for update in updates:
            self.seen[update.unknowns] = True
        later = end + np.flatnonzero(self.seen[end:])
        self.seen[later] = False
        return later

    def _gathered(self, start: int, end: int, later: np.ndarray, updates: list[_Update]) -> np.ndarray:
        """The dense matrix of the group's own and later unknowns. Only its lower triangle counts."""
        count = end - start
        size = count + len(later)
        self.place[start:end] = np.arange(count)
        self.place[later] = np.arange(count, size)
        # Entries with eliminated unknowns go to a spare last row.
        block = np.zeros((size + 1, size), order="F")
        bounds = self.rows.indptr[start : end + 1]
        entries = slice(bounds[0], bounds[-1])
        own = np.repeat(np.arange(count), np.diff(bounds))
        block[self.place.take(self.columns[entries]), own] = self.rows.data[entries]
        for update in updates:
            _add_block(block, self.place[update.unknowns], update.matrix)
        self.place[start:end] = -1
        return block[:size]


def _partly_factorised(block: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For [[A, Bᵀ], [B, C]], with `count` rows in A: L from A = L Lᵀ, then W = B L⁻ᵀ, then C - W Wᵀ."""
    diagonal, failed = lapack.dpotrf(block[:count, :count], lower=1, clean=0)
    if failed:
        raise np.linalg.LinAlgError("a pivot is not positive")
    below = block[count:, :count]
    rest = block[count:, count:]
    if len(rest):
        below = blas.dtrsm(1.0, diagonal, below, side=1, lower=1, trans_a=1)
        rest = blas.dsyrk(-1.0, below, 1.0, rest, lower=1)
    return diagonal, below, rest


def _add_block(block: np.ndarray, places: np.ndarray, update: np.ndarray) -> None:
    flat = places[:, None] * len(block) + places
    np.add.at(block.reshape(-1, order="F"), flat.ravel(), update.ravel(order="F"))
