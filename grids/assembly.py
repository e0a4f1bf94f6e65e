"""Gathering the cells' matrices into the stencils of the ordinates.

A symmetric matrix A is kept as any `half` with A = half + halfᵀ.
"""

from __future__ import annotations

from functools import cache

import numpy as np
from scipy import sparse

from grids.nested import Space


@cache
def _upper_slots(degree: int) -> tuple[np.ndarray, ...]:
    """For the upper triangle of a cell's matrix: row, place in the flat matrix, slot in the stencil, and weight."""
    count = degree + 1
    first, second = np.triu_indices(count**2)
    slot = (second // count - first // count) * (2 * count) + second % count - first % count + degree
    return first, first * count**2 + second, slot, np.where(first == second, 0.5, 1.0)


class Stencils:
    """The upper half of every ordinate's stencil in one dense array, and any entries that reach further."""

    def __init__(self, space: Space) -> None:
        self.space = space
        self.row_length = 2 * space.degree + 2
        self.slots = (space.degree + 2) * self.row_length
        self.values = np.zeros((len(space.keys), self.slots))
        self.further: list[sparse.sparray] = []
        self.assembled: list[sparse.csr_array] = []

    def add_alike(self, matrix: np.ndarray, factors: np.ndarray) -> None:
        """The same symmetric matrix, times a factor, in every cell."""
        row, flat, slot, weight = _upper_slots(self.space.degree)
        table = np.zeros((len(matrix), self.slots))
        table[row, slot] = matrix.ravel()[flat] * weight
        present = np.zeros((len(self.values), len(matrix)))
        present[self.space.of_cell, np.arange(len(matrix))] = factors[:, None]
        self.values += present @ table

    def add_each(self, cells: np.ndarray, matrices: np.ndarray) -> None:
        """A symmetric matrix of its own in each of these cells."""
        row, flat, slot, weight = _upper_slots(self.space.degree)
        places = (self.space.of_cell[cells] * np.int64(self.slots)).take(row, axis=1) + slot
        entries = matrices.reshape(len(cells), -1).take(flat, axis=1) * weight
        np.add.at(self.values.reshape(-1), places.ravel(), entries.ravel())

    def add_along(self, axis: int, lines: np.ndarray, matrix: np.ndarray, factors: np.ndarray) -> None:
        """A symmetric matrix, times a factor, on each of these lines of ordinates along a row (0) or a column (1)."""
        first, second = np.nonzero(np.tri(len(matrix), dtype=bool).T)
        slot = (second - first) * (self.row_length if axis else 1) + self.space.degree
        entries = factors[:, None] * (matrix[first, second] * np.where(first == second, 0.5, 1.0))
        np.add.at(self.values.reshape(-1), (lines[:, first] * np.int64(self.slots) + slot).ravel(), entries.ravel())

    def half(self) -> sparse.csr_array:
        """Half the matrix of the free unknowns."""
        space = self.space
        values = self.values
        if space.degree == 2:  # the outer entries of the 13-point stencil cancel only to rounding
            values = np.where(abs(values) > 1e-13 * abs(values[:, 2:3]), values, 0)
        filled = np.flatnonzero(values != 0)
        line, offset = np.divmod(filled, self.row_length)
        columns = space.above.ravel().take(line) + (offset - space.degree).astype(np.int32)
        starts = filled.searchsorted(np.arange(space.size + 1) * self.slots).astype(np.int32)
        half = sparse.csr_array((values.ravel().take(filled), columns, starts), shape=(space.size, space.size))
        for entries in self.further:
            half = half + entries
        if space.nesting is not None:
            half = space.collecting @ (half @ space.nesting)
        for entries in self.assembled:
            half.resize(entries.shape)
            half = sparse.csr_array(entries + half)
        return half


def scatter(rows: np.ndarray, values: np.ndarray, size: int) -> np.ndarray:
    """Sum (..., column) values into the given rows of a (size, column) array."""
    columns = values.shape[-1]
    if columns == 1:
        return np.bincount(rows.ravel(), values.ravel(), size)[:, None]
    entries = np.ones(rows.size), rows.ravel().astype(np.int32), np.arange(rows.size + 1, dtype=np.int32)
    return sparse.csc_array(entries, shape=(size, rows.size)) @ values.reshape(rows.size, columns)
