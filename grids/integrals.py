"""Integrals of the splines over areas and lines, and their values at points: what loads do to the ordinates."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from grids.curves import Curves
from grids.cut_cells import Cells, cut_cells, split_at_lines
from grids.lattice import PART, find
from grids.nested import Space, rows_matrix
from grids.splines import HESSIAN, cell_basis, gauss, gauss_square

VALUE = (0, 0)
_NONE = np.zeros(0, int)


class AreaRule(NamedTuple):
    """Weights (cell, Gauss point) on the Gauss points of some cells."""

    cells: Cells
    cell: np.ndarray
    weights: np.ndarray

    @classmethod
    def over(cls, cells: Cells, cell: np.ndarray) -> AreaRule:
        """The material of these cells."""
        return cls(cells, cell, cells.gauss_rule(cell)[1] * cells.width[cell, None] ** 2)

    @classmethod
    def within(cls, cells: Cells, curves: Curves, part: np.ndarray) -> AreaRule:
        """What lies left of closed rings of monotone curves, each inside its part."""
        ends = np.append(curves.start, curves.end)
        reach = cells.width / 2 + 1e-8
        near = np.isin(cells.part, part)
        for centre, extent in ((cells.centre.real, ends.real), (cells.centre.imag, ends.imag)):
            near &= (centre + reach > extent.min()) & (centre - reach < extent.max())
        inside = cut_cells(cells.lattice, cells.key[near], curves, part, cells.gauss_points, _NONE)
        return cls(cells, find(cells.key, inside.key), cls.over(inside, np.arange(len(inside))).weights)

    @property
    def points(self) -> np.ndarray:
        cells = self.cells
        return cells.corner[self.cell, None] + cells.width[self.cell, None] * gauss_square(cells.gauss_points)[0]

    @property
    def part(self) -> np.ndarray:
        return self.cells.part[self.cell, None]

    def times(self, factors: np.ndarray | float) -> AreaRule:
        return self._replace(weights=self.weights * factors)

    def only(self, kept: np.ndarray) -> AreaRule:
        return AreaRule(self.cells, self.cell[kept], self.weights[kept])

    def moments(self) -> np.ndarray:
        """The integrals of 1, x and y."""
        cells = self.cells
        total = self.weights.sum(1)
        local = self.weights @ gauss_square(cells.gauss_points)[0].view(float).reshape(-1, 2) @ (1, 1j)
        first = total @ cells.corner[self.cell] + local @ cells.width[self.cell]
        return np.array([total.sum(), first.real, first.imag])

    def loads(self, space: Space, order: tuple[int, int] = VALUE) -> np.ndarray:
        """The integral of each ordinate's spline, or of one of its derivatives."""
        basis = cell_basis(space.degree, gauss_square(self.cells.gauss_points)[0], (order,))[0]
        local = self.weights @ basis / self.cells.width[self.cell, None] ** sum(order)
        return np.bincount(space.of_cell[self.cell].ravel(), local.ravel(), space.size)


class PointRule(NamedTuple):
    """Weighted points, each with its cell."""

    cell: np.ndarray
    points: np.ndarray
    weights: np.ndarray

    @classmethod
    def along(cls, cells: Cells, lines: Curves, part: np.ndarray, count: int) -> PointRule:
        """`count` Gauss points in each cell that straight lines cross, each line inside its part."""
        level, line, first, last = split_at_lines(cells.lattice, cells.key, lines, _NONE)
        middle = lines.at(line, (first + last) / 2)[0]
        cell = find(cells.key, cells.lattice.key(middle, level) + part[line] * PART)
        nodes, weights = gauss(count)
        kept = cell >= 0
        line, first, span = line[kept, None], first[kept, None], (last - first)[kept, None]
        points = lines.at(line, first + span * nodes)[0]
        return cls(cell[kept].repeat(count), points.ravel(), (span * lines.length[line] * weights).ravel())

    def moments(self) -> np.ndarray:
        """The sums of the weights times 1, x and y."""
        return np.array([self.weights.sum(), self.weights @ self.points.real, self.weights @ self.points.imag])

    def loads(self, space: Space) -> np.ndarray:
        return self.weights @ point_rows(space, self.cell, self.points)


def point_rows(space: Space, cell: np.ndarray, points: np.ndarray, order: tuple[int, int] = VALUE) -> sparse.csr_array:
    """The value or a derivative at each point, as a row on the ordinates."""
    if not len(cell):
        return sparse.csr_array((0, space.size))
    width = space.cells.width[cell]
    basis = cell_basis(space.degree, (points - space.cells.corner[cell]) / width, (order,))[0]
    return rows_matrix(basis / width[:, None] ** sum(order), space.of_cell[cell], space.size)


def hessian_rows(space: Space, cell: np.ndarray, points: np.ndarray) -> list[sparse.csr_array]:
    """φ_xx, φ_yy and φ_xy of the splines, each as rows (point, ordinate). `space.on_free` takes them to the unknowns.

    These are plain derivatives: neither the fit of `stress_differences` nor any closed form is in them.
    """
    return [point_rows(space, cell, points, order) for order in HESSIAN]
