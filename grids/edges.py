"""Holding φ and its slope on an edge that cuts through the grid, by Nitsche's method.

At a point of an edge the `values` are (φ, ∂φ/∂n, ∂φ/∂t), and the `fluxes` that work on them are (-div M·n, M_nn, M_nt).
The material lies on the left of the tangent t, and n = -i t points out of it.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from grids.assembly import Stencils, scatter
from grids.cut_cells import Cells
from grids.form import Form
from grids.nested import Space, rows_matrix
from grids.splines import gauss, line_basis
from grids.terms import Residual, Rows


@dataclass(frozen=True, eq=False)
class EdgePoints:
    """Groups of points on the curves, each group in one cell. `t` and the weights `ds` are (group, point)."""

    cells: Cells
    form: Form
    cell: np.ndarray
    curve: np.ndarray
    t: np.ndarray
    ds: np.ndarray

    @classmethod
    def gauss(cls, cells: Cells, form: Form, count: int) -> EdgePoints:
        """`count` Gauss points on each piece of the boundary."""
        pieces = cells.pieces
        nodes, weights = gauss(count)
        span = (pieces.last - pieces.first)[:, None]
        t = pieces.first[:, None] + span * nodes
        ds = span * cells.curves.length[pieces.curve, None] * weights
        return cls(cells, form, pieces.cell, pieces.curve, t, ds)

    @classmethod
    def on(cls, cells: Cells, form: Form, curve: np.ndarray, t: np.ndarray, ds: np.ndarray | None = None) -> EdgePoints:
        """Any groups of points. Each takes the cell of the piece that holds its mean."""
        pieces = cells.pieces
        order = np.lexsort((pieces.first, pieces.curve))
        place = (pieces.curve + pieces.first / 2)[order].searchsorted(curve + t.mean(1) / 2, side="right") - 1
        return cls(cells, form, pieces.cell[order[place]], curve, t, np.ones(t.shape) if ds is None else ds)

    def __getitem__(self, groups: np.ndarray) -> EdgePoints:
        return EdgePoints(self.cells, self.form, self.cell[groups], self.curve[groups], self.t[groups], self.ds[groups])

    @cached_property
    def _geometry(self) -> tuple[np.ndarray, np.ndarray]:
        return self.cells.curves.at(self.curve[:, None], self.t)

    @property
    def position(self) -> np.ndarray:
        return self._geometry[0]

    @property
    def tangent(self) -> np.ndarray:
        return self._geometry[1]

    @cached_property
    def part(self) -> np.ndarray:
        return self.cells.part[self.cell, None]

    @cached_property
    def stiffness(self) -> np.ndarray:
        return self.form.stiffness(self.part, self.position)

    @cached_property
    def operators(self) -> np.ndarray:
        """Values and fluxes from the derivatives on the unit cell: (point, order in y, value or flux, order in x)."""
        count = self.t.shape[1]
        step = np.repeat(1 / self.cells.width[self.cell], count)
        poisson = np.repeat(self.form.law.poisson[self.part], count)
        stiffness = self.stiffness.ravel()
        nx = self.tangent.imag.ravel()
        ny = -self.tangent.real.ravel()
        table = np.zeros((4, 6, 4, len(step)))
        table[0, 0, 0] = 1
        table[0, 1, 1] = table[1, 2, 0] = nx * step
        table[1, 1, 0] = ny * step
        table[0, 2, 1] = -ny * step
        second = stiffness * step**2
        table[0, 3, 3] = table[2, 3, 1] = -nx * second * step
        table[3, 3, 0] = table[1, 3, 2] = -ny * second * step
        xx = nx * nx * second
        yy = ny * ny * second
        xy = nx * ny * second
        shear = 1 - poisson
        table[0, 4, 2] = xx + poisson * yy
        table[2, 4, 0] = yy + poisson * xx
        table[1, 4, 1] = 2 * shear * xy
        table[0, 5, 2] = -shear * xy
        table[2, 5, 0] = shear * xy
        table[1, 5, 1] = shear * (xx - yy)
        if self.form.varies.any():
            table[:, 3] -= self.form.growth(self.part, self.position).ravel() * (ny * table[:, 4] + nx * table[:, 5])
        return np.ascontiguousarray(table.reshape(96, -1).T).reshape(-1, 24, 4)

    def penalty(self, degree: int, width: np.ndarray | None = None) -> np.ndarray:
        """On each of the three values, for a stiffness of 1 and per length: (group, 1, 3)."""
        width = self.cells.penalty_width[self.cell] if width is None else width
        on_value, on_slope, _ = self.form.penalties(degree)
        return np.array([on_value / width**3, on_slope / width, on_slope / width]).T[:, None]


def in_edge_axes(value: np.ndarray, gradient: np.ndarray, tangent: np.ndarray) -> np.ndarray:
    """(φ, ∂φ/∂n, ∂φ/∂t) along a new last axis but one, from φ and ∇φ with columns along their last."""
    turned = gradient * tangent.conj()[..., None]
    return np.stack([value, -turned.imag, turned.real], axis=-2)


class Trace:
    """The `values` and `fluxes` of the splines at edge points: (group, point, 3, unknown), for each group's `unknowns`.

    Where the form has planes, three more unknowns follow the cell's ordinates, and the values are less their plane.
    """

    def __init__(self, space: Space, points: EdgePoints) -> None:
        cells = space.cells
        count = space.degree + 1
        shape = points.t.shape
        local = (points.position - cells.corner[points.cell, None]) / cells.width[points.cell, None]
        along_x = line_basis(space.degree, local.real)
        along_y = line_basis(space.degree, local.imag)
        both = along_y.transpose(0, 2, 1) @ (points.operators @ along_x).reshape(-1, 4, 6 * count)
        both = both.reshape(*shape, count, 2, 3, count).transpose(3, 0, 1, 4, 2, 5).reshape(2, *shape, 3, count**2)
        self.space = space
        self.points = points
        self.unknowns = space.of_cell[points.cell]
        if space.extra:
            plane = points.form.plane[points.curve]
            offset = points.position - points.form.plane_centres[plane, None]
            planes = np.zeros((2, *shape, 3, 3))
            heights = np.stack([np.ones(shape), offset.real, offset.imag], axis=-1)
            planes[0] = (
                in_edge_axes(heights, np.array([0, 1, 1j]), points.tangent) * -1.0 * (plane >= 0)[:, None, None, None]
            )
            both = np.concatenate([both, planes], axis=-1)
            own = len(space.keys) + 3 * np.maximum(plane, 0)[:, None] + np.arange(3)
            self.unknowns = np.concatenate([self.unknowns, own], axis=1)
        self.values, self.fluxes = both

    def rows(self, of_ordinates: np.ndarray, of_columns: np.ndarray, groups: np.ndarray | slice = slice(None)) -> Rows:
        """The values or the fluxes of some groups as sparse rows, with those of the modes (group, point, 3, mode)."""
        entries = of_ordinates[groups]
        of_columns = of_columns[groups]
        columns = np.broadcast_to(self.unknowns[groups, None, None], entries.shape)
        matrix = rows_matrix(entries.reshape(-1, entries.shape[-1]), columns, self.space.size)
        return Rows(matrix, of_columns.reshape(-1, of_columns.shape[-1]))

    def work(self, fluxes: np.ndarray) -> np.ndarray:
        """The loads on the ordinates from weighted fluxes (group, point, 3, column)."""
        groups = len(fluxes)
        values = self.values.reshape(groups, -1, self.values.shape[-1]).transpose(0, 2, 1)
        return scatter(self.unknowns, values @ fluxes.reshape(groups, -1, fluxes.shape[-1]), self.space.size)


class EdgeTerm:
    """Makes the held jumps vanish: the splines' values, plus `offsets` (group, point, 3, mode) times the amplitudes."""

    def __init__(self, trace: Trace, offsets: np.ndarray) -> None:
        points = trace.points
        groups = len(offsets)
        weight = points.form.held[points.curve, None] * points.ds[:, :, None]
        penalty = weight * points.penalty(trace.space.degree) * points.stiffness[:, :, None]
        self.trace = trace
        self.weight = weight.reshape(groups, -1, 1)
        self.penalty = penalty.reshape(groups, -1, 1)
        self.values, self.fluxes = (
            array.reshape(groups, -1, array.shape[-1]) for array in (trace.values, trace.fluxes)
        )
        self.offsets = offsets.reshape(-1, offsets.shape[-1])

    def add_to(self, stencils: Stencils) -> None:
        half = self.values.transpose(0, 2, 1) @ (self.penalty / 2 * self.values - self.weight * self.fluxes)
        matrices = half + half.transpose(0, 2, 1)
        own = (stencils.space.degree + 1) ** 2
        stencils.add_each(self.trace.points.cell, matrices[:, :own, :own])
        if stencils.space.extra:
            on_plane = self.trace.points.form.plane[self.trace.points.curve] >= 0
            entries = matrices[on_plane, own:]
            unknowns = self.trace.unknowns[on_plane]
            entries[:, :, own:] /= 2
            rows, columns = np.broadcast_arrays(unknowns[:, own:, None], unknowns[:, None, :])
            places = rows.ravel().astype(np.int32), columns.ravel().astype(np.int32)
            stencils.further.append(sparse.csr_array((entries.ravel(), places), shape=(stencils.space.size,) * 2))

    def jumps_and_forces(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The jumps, and the weighted forces that hold them: (group, 3 point, column)."""
        jumps = (self.offsets @ amplitudes).reshape(len(self.values), -1, amplitudes.shape[1])
        if ordinates is None:
            return jumps, self.penalty * jumps
        local = ordinates[self.trace.unknowns]
        jumps += self.values @ local
        return jumps, self.penalty * jumps - self.weight * (self.fluxes @ local)

    def residual(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> Residual:
        jumps, forces = self.jumps_and_forces(ordinates, amplitudes)
        local = self.values.transpose(0, 2, 1) @ forces - self.fluxes.transpose(0, 2, 1) @ (self.weight * jumps)
        on_columns = self.offsets.T @ forces.reshape(-1, forces.shape[-1])
        return scatter(self.trace.unknowns, local, self.trace.space.size), on_columns
