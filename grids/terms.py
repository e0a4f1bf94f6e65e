"""The terms of the energy. The unknowns are the ordinates and the amplitudes of some given modes.

A term adds its part of the ordinates' matrix, and gives its part of the residual. Each forms its own differences
before it meets a large stiffness, so the residual keeps digits that the assembled matrix has lost.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import sparse

from grids.assembly import Stencils, scatter
from grids.nested import Space
from grids.splines import gauss_square
from grids.stencils import planes

_BATCH = 300_000  # numbers at a time, so that they stay in the cache
Residual = tuple[np.ndarray | float, np.ndarray | float]  # on the ordinates, and on the amplitudes


class Term(Protocol):
    def add_to(self, stencils: Stencils) -> None: ...

    def residual(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> Residual:
        """For columns of values. None stands for ordinates that are all zero."""


def total_residual(
    terms: Sequence[Term], size: int, ordinates: np.ndarray | None, amplitudes: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The sum of the terms' residuals, on `size` ordinates and on the amplitudes."""
    on_ordinates = np.zeros((size, amplitudes.shape[1]))
    on_columns = np.zeros(amplitudes.shape)
    for term in terms:
        residual = term.residual(ordinates, amplitudes)
        on_ordinates += residual[0]
        on_columns += residual[1]
    return on_ordinates, on_columns


class CellTerm:
    """An integral over the material, from its `integrand` (Gauss point, ordinate, ordinate) on the unit cell.

    Each cell has a factor, and those in `varying` a further one at each Gauss point. `bending` says that planes have no
    energy.
    """

    def __init__(
        self,
        space: Space,
        integrand: np.ndarray,
        factors: np.ndarray,
        varying: tuple[np.ndarray, np.ndarray] | None = None,
        bending: bool = False,
    ) -> None:
        cells = space.cells
        shape = integrand.shape[1:]
        self.space = space
        self.bending = bending
        if varying is None:
            self.own = cells.cut
            weights = cells.weights
        else:
            self.own = np.union1d(cells.cut, varying[0])
            weights = cells.gauss_rule(self.own)[1]
            weights[self.own.searchsorted(varying[0])] *= varying[1]
        flat = integrand.reshape(len(integrand), -1)
        self.whole = (gauss_square(cells.gauss_points)[1] @ flat).reshape(shape)
        self.matrices = (weights * factors[self.own, None] @ flat).reshape(-1, *shape)
        self.factors = factors.copy()
        self.factors[self.own] = 0

    def add_to(self, stencils: Stencils) -> None:
        stencils.add_alike(self.whole, self.factors)
        stencils.add_each(self.own, self.matrices)

    def matrix(self) -> sparse.csr_array:
        """The whole matrix of the free ordinates. The integrand need not be symmetric."""
        upper = Stencils(self.space)
        lower = Stencils(self.space)
        self.add_to(upper)
        lower.add_alike(self.whole.T, self.factors)
        lower.add_each(self.own, self.matrices.transpose(0, 2, 1))
        return upper.half() + lower.half().T

    def residual(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> Residual:
        if ordinates is None:
            return 0.0, 0.0
        of_cell = self.space.of_cell
        columns = ordinates.shape[1]
        step = max(1, _BATCH // (of_cell.shape[1] * columns))
        total = np.zeros(ordinates.shape)
        for start in range(0, len(of_cell), step):
            rows = of_cell[start : start + step].T
            own = slice(*self.own.searchsorted([start, start + step]))
            values = ordinates.take(rows, axis=0)
            flat = values.reshape(len(rows), -1)
            cut = self.own[own] - start
            if self.bending:
                flat -= planes(self.space.degree) @ (planes(self.space.degree).T @ flat)
            forces = (self.whole @ flat).reshape(values.shape)
            forces *= self.factors[start : start + step, None]
            forces[:, cut] = (self.matrices[own] @ values.transpose(1, 0, 2)[cut]).transpose(1, 0, 2)
            first = rows[0].min()
            last = rows[-1].max() + 1
            total[first:last] += scatter(rows - first, forces, last - first)
        return total, 0.0


class SliverTerm:
    """Keeps a cell with little material harmless, by a price on the highest difference across its faces."""

    def __init__(self, space: Space, factors: np.ndarray) -> None:
        faces = space.cells.faces
        share = space.cells.share
        count = space.degree + 1
        weights = factors[faces.cell] * (1 - np.minimum(share[faces.cell], share[faces.other])) ** 2
        first = space.keys.searchsorted(faces.key)
        self.size = space.size
        self.difference = np.diff(np.eye(count + 1), count, axis=0)[0]
        self.lines = []
        self.weights = []
        for axis in (0, 1):
            mine = faces.axis == axis
            starts = first[mine, None] + np.arange(count) if axis else space.above[first[mine], :count]
            total = np.bincount(starts.ravel(), np.repeat(weights[mine], count))
            used = np.flatnonzero(total)
            self.lines.append(space.above[used] if axis else used[:, None] + np.arange(count + 1))
            self.weights.append(total[used])

    def add_to(self, stencils: Stencils) -> None:
        for axis in (0, 1):
            stencils.add_along(axis, self.lines[axis], np.outer(self.difference, self.difference), self.weights[axis])

    def residual(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> Residual:
        if ordinates is None:
            return 0.0, 0.0
        lines = np.concatenate(self.lines).T
        forces = np.tensordot(self.difference, ordinates[lines], 1) * np.concatenate(self.weights)[:, None]
        return scatter(lines, self.difference[:, None, None] * forces, self.size), 0.0


@dataclass(frozen=True, eq=False)
class ColumnTerm:
    """What the modes do to the ordinates (ordinate, mode) and to each other (equation, mode)."""

    on_ordinates: np.ndarray | None = None
    on_columns: np.ndarray | None = None

    def add_to(self, stencils: Stencils) -> None:
        """The matrix of the ordinates does not change."""

    def residual(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> Residual:
        on_columns = 0.0 if self.on_columns is None else self.on_columns @ amplitudes
        if self.on_ordinates is None:
            return 0.0, on_columns
        return self.on_ordinates @ amplitudes, on_columns + (
            0.0 if ordinates is None else self.on_ordinates.T @ ordinates
        )


@dataclass(frozen=True, eq=False)
class Rows:
    """Linear functions of the ordinates (sparse) and of the amplitudes (dense)."""

    of_ordinates: sparse.csr_array
    of_columns: np.ndarray

    def __call__(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> np.ndarray:
        return self.of_columns @ amplitudes + (0.0 if ordinates is None else self.of_ordinates @ ordinates)

    def __add__(self, other: Rows) -> Rows:
        return Rows(self.of_ordinates + other.of_ordinates, self.of_columns + other.of_columns)

    def mixed(self, matrix: sparse.sparray) -> Rows:
        """New rows as combinations of these."""
        return Rows(sparse.csr_array(matrix @ self.of_ordinates), matrix @ self.of_columns)

    def scaled(self, factors: np.ndarray) -> Rows:
        return self.mixed(sparse.diags_array(factors.ravel()))


@dataclass(frozen=True, eq=False)
class RowTerm:
    """The energy Σ penalty jump² / 2 - jump flux, for rows that may join any ordinates: joints, springs and ties."""

    jumps: Rows
    penalty: np.ndarray
    fluxes: Rows | None = None

    def add_to(self, stencils: Stencils) -> None:
        pull = sparse.diags_array(self.penalty / 2) @ self.jumps.of_ordinates
        pull = pull if self.fluxes is None else pull - self.fluxes.of_ordinates
        stencils.further.append(self.jumps.of_ordinates.T.tocsr() @ pull)

    def forces(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> np.ndarray:
        """What holds each jump at zero."""
        pull = self.penalty[:, None] * self.jumps(ordinates, amplitudes)
        return pull if self.fluxes is None else pull - self.fluxes(ordinates, amplitudes)

    def residual(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> Residual:
        forces = self.forces(ordinates, amplitudes)
        on_ordinates = self.jumps.of_ordinates.T @ forces
        on_columns = self.jumps.of_columns.T @ forces
        if self.fluxes is None:
            return on_ordinates, on_columns
        jumps = self.jumps(ordinates, amplitudes)
        return on_ordinates - self.fluxes.of_ordinates.T @ jumps, on_columns - self.fluxes.of_columns.T @ jumps
