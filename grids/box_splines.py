"""The splines' image s of a corner's mode S, within the corner's box.

A spline of degree p smooths its ordinates by (sinh(h ∂/2) / (h ∂/2))^m along each axis, with m = p + 1. The ordinates
of s undo that. They are the values at the splines' peaks of

    S - m h² ΔS / 24 - m h⁴ S_xxyy / 1440,

where the last term takes this form because S is biharmonic. A few cells from the corner, S - s is next to nothing.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from grids.assembly import scatter
from grids.boxes import BoxCells
from grids.lattice import distinct, find
from grids.nested import Space
from grids.splines import cell_basis

Orders = tuple[tuple[int, int], ...]


class Smoothing(NamedTuple):
    """A function with the derivatives that its image needs: (point, mode)."""

    value: np.ndarray
    laplacian: np.ndarray
    xxyy: np.ndarray | float


class BoxSplines:
    """`function` takes corners and points. `ordinates` (entry, mode) has an entry for each ordinate of each box.

    `corner` and `ordinate` name the entries, and `of_pair` lists those of each pair of a corner and a cell.
    """

    def __init__(self, boxes: BoxCells, space: Space, function: Callable[[np.ndarray, np.ndarray], Smoothing]) -> None:
        self.boxes = boxes
        self.space = space
        keys = self._key(boxes.corner[:, None], space.of_cell[boxes.cell])
        self._keys = distinct(keys)
        self.of_pair = self._keys.searchsorted(keys).astype(np.int32)
        self.corner, self.ordinate = np.divmod(self._keys, space.size)

        width = boxes.width[self.corner, None]
        back = width[:, 0] * (space.degree - 1) / 2 * (1 + 1j)
        peaks = space.cells.lattice.corner(space.keys[self.ordinate]) - back
        value, laplacian, xxyy = function(self.corner, peaks)
        correction = (space.degree + 1) * (width**2 * laplacian / 24 + width**4 * xxyy / 1440)
        converges = abs(peaks - boxes.wedges.centre[self.corner])[:, None] > width
        self.ordinates = value - np.where(converges, correction, 0)

    def _key(self, corner: np.ndarray, ordinate: np.ndarray) -> np.ndarray:
        return corner.astype(np.int64) * self.space.size + ordinate

    def entries(self, corner: np.ndarray, ordinate: np.ndarray) -> np.ndarray:
        """-1 for an ordinate that the box does not see."""
        return find(self._keys, self._key(corner, ordinate))

    def derivatives(self, pair: np.ndarray, points: np.ndarray, orders: Orders) -> np.ndarray:
        """At a point in the cell of each pair: (point, order, mode)."""
        cells = self.space.cells
        cell = self.boxes.cell[pair]
        width = cells.width[cell]
        if not len(pair):
            return np.zeros((0, len(orders), self.ordinates.shape[1]))
        basis = cell_basis(self.space.degree, (points - cells.corner[cell]) / width, orders)
        on_unit_cell = basis.transpose(1, 0, 2) @ self.ordinates[self.of_pair[pair]]
        return on_unit_cell / (width[:, None] ** np.sum(orders, axis=1))[..., None]

    def in_cells(self, cell: np.ndarray, sizes: np.ndarray) -> np.ndarray:
        """The ordinates (cell, ordinate, load) of all images, times their `sizes` (corner, mode, load)."""
        item, pair = self.boxes.holding(cell)
        each = self.ordinates[self.of_pair[pair]] @ sizes[self.boxes.corner[pair]]
        return summed(item, each, len(cell))


def summed(rows: np.ndarray, values: np.ndarray, size: int) -> np.ndarray:
    """Real or complex values (item, ...), added up in the given rows: (size, ...)."""
    shape = values.shape[rows.ndim :]
    if not rows.size:
        return np.zeros((size, *shape), values.dtype)
    flat = np.ascontiguousarray(values).reshape(rows.size, -1)
    return scatter(rows.ravel(), flat.view(float), size).view(values.dtype).reshape(size, *shape)
