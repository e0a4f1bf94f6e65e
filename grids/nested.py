"""The ordinates of nested grids: truncated hierarchical B-splines.

Each leaf sees (degree + 1)² ordinates of its own level. An ordinate whose spline reaches into a coarser leaf is not
free: it follows from the coarser ordinates by the subdivision mask.
"""

from __future__ import annotations

from functools import cache, cached_property
from math import comb

import numpy as np
from scipy import sparse

from grids.cut_cells import Cells
from grids.lattice import BASE, LEVEL, ROW, distinct, find, first_children, level_of, parents, spread, square
from grids.splines import line_basis


def graded(split: np.ndarray, degree: int) -> np.ndarray:
    """These cells to split, and the coarser ones that must split so that no spline spans more than two levels."""
    reach = (degree + 1) // 2
    split = new = distinct(split)
    while len(new := new[new >= (BASE + 1) * LEVEL]):
        new = distinct(parents(spread(new, -reach, reach)))
        new = new[find(split, new) < 0]
        split = np.sort(np.concatenate([split, new]))
    return split


def rows_matrix(weights: np.ndarray, columns: np.ndarray, width: int) -> sparse.csr_array:
    """The matrix with a row for each row of `weights`, whose entries stand in the given columns."""
    filled = np.flatnonzero(weights)
    starts = filled.searchsorted(np.arange(len(weights) + 1) * weights.shape[1]).astype(np.int32)
    entries = weights.ravel()[filled], columns.ravel()[filled].astype(np.int32), starts
    return sparse.csr_array(entries, shape=(len(weights), width))


@cache
def _masks(degree: int) -> tuple[np.ndarray, np.ndarray]:
    """The weights of the coarser ordinates for each of the four parities, and the steps back to them."""
    mask = np.array([comb(degree + 1, k) / 2**degree for k in range(degree + 2)] + [0.0])
    back = np.arange((degree + 1) // 2 + 1)
    weights = [np.outer(mask[row + 2 * back], mask[column + 2 * back]).ravel() for row in (0, 1) for column in (0, 1)]
    return np.array(weights), square(0, back[-1])


def subdivision(degree: int, fine: np.ndarray, coarse: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each of the `fine` ordinates, the weights and the places in `coarse` of those one level up that make it."""
    weights, steps = _masks(degree)
    shifted = fine + degree * (ROW + 1)
    places = find(coarse, parents(shifted)[:, None] - steps)
    return np.where(places >= 0, weights[(shifted & 1) + (shifted >> 24 & 2)], 0), places


class Ordinates:
    """All ordinates that the leaves see (`keys`), and the `free` ones among them.

    `extra` further unknowns, which belong to no cell, follow both. `nesting` gives all from the free ones; it is None
    on a plain grid.
    """

    def __init__(self, leaves: np.ndarray, degree: int, extra: int = 0, also: np.ndarray | None = None) -> None:
        self.degree = degree
        self.extra = extra
        self.keys = spread(leaves if also is None else np.concatenate([leaves, also]), 0, degree)
        self.size = len(self.keys) + extra
        self.free = self.keys
        self.nesting = None
        level = level_of(leaves)
        if level.min() < level.max():
            covered = spread(first_children(leaves[level < level.max()]), 0, degree + 1)
            bound = find(covered, self.keys) >= 0
            self.free = self.keys[~bound]
            self.nesting = self._nesting(np.append(bound, np.zeros(extra, bool)))

    def _nesting(self, bound: np.ndarray) -> sparse.csr_array:
        rows = np.flatnonzero(bound)
        mask, places = subdivision(self.degree, self.keys[rows], self.keys)
        weights = np.zeros((self.size, mask.shape[1]))
        columns = np.zeros((self.size, mask.shape[1]), np.int32)
        weights[:, 0] = 1
        columns[:, 0] = np.arange(self.size)
        weights[rows] = mask
        columns[rows] = places
        step = rows_matrix(weights, columns, self.size)
        while bound[step.indices].any():
            step = step @ step
        number = (~bound).cumsum(dtype=np.int32) - 1
        return sparse.csr_array((step.data, number[step.indices], step.indptr), shape=(self.size, number[-1] + 1))

    @property
    def unknowns(self) -> int:
        return len(self.free) + self.extra

    def expand(self, free: np.ndarray) -> np.ndarray:
        """All ordinates from the free ones."""
        return free if self.nesting is None else self.nesting @ free

    def collect(self, loads: np.ndarray) -> np.ndarray:
        """Loads on the free ordinates from loads on all."""
        return loads if self.nesting is None else self.collecting @ loads

    def on_free(self, rows: sparse.csr_array) -> sparse.csr_array:
        """Rows on all ordinates, as rows on the free ones."""
        return rows if self.nesting is None else rows @ self.nesting

    @cached_property
    def collecting(self) -> sparse.csr_array:
        assert self.nesting is not None
        return self.nesting.T.tocsr()


class Space(Ordinates):
    """The splines of one degree on a set of cells."""

    def __init__(self, cells: Cells, degree: int, extra: int = 0) -> None:
        faces = cells.faces
        both_sides = np.concatenate([faces.key, faces.key + np.where(faces.axis, ROW, 1)])
        super().__init__(cells.key, degree, extra, both_sides if len(cells.levels) > 1 else None)
        self.cells = cells
        # The ordinates of a row stand side by side, so one search for each row above finds a whole block.
        self.above = self.keys.searchsorted(self.keys + np.arange(degree + 2)[:, None] * ROW).T.astype(np.int32)
        block = self.above[self.keys.searchsorted(cells.key), : degree + 1, None] + np.arange(
            degree + 1, dtype=np.int32
        )
        self.of_cell = block.reshape(len(cells), -1)

    @property
    def first_field(self) -> Space:
        """The space on which stencils are gathered. Only a stack of fields has another than itself."""
        return self

    @cached_property
    def places(self) -> np.ndarray:
        """The peak of each free ordinate's spline."""
        lattice = self.cells.lattice
        return lattice.corner(self.free) - lattice.width(level_of(self.free)) * (self.degree - 1) / 2 * (1 + 1j)

    def derivatives(
        self, ordinates: np.ndarray, cell: np.ndarray, points: np.ndarray, orders: tuple[tuple[int, int], ...]
    ) -> np.ndarray:
        """Plain derivatives of the splines with these (ordinate, column) values: (order, point, column)."""
        width = self.cells.width[cell]
        count = self.degree + 1
        columns = ordinates.shape[1]
        local = (points - self.cells.corner[cell]) / width
        along_x = line_basis(self.degree, local.real)
        along_y = line_basis(self.degree, local.imag)
        in_x, in_y = np.array(orders).T
        rows = along_y @ ordinates[self.of_cell[cell]].reshape(len(cell), count, count * columns)
        rows = rows.reshape(len(cell), 4, count, columns)[:, in_y]
        return np.einsum("poi,poic->opc", along_x[:, in_x], rows) / (width ** (in_x + in_y)[:, None])[:, :, None]
