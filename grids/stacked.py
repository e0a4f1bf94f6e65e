"""Several fields on the same splines, one after the other in each column of ordinates."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from grids.assembly import Stencils
from grids.nested import Space
from grids.terms import Residual, Term


class Stacked(Space):
    """What `system.solve_with` needs of a space, for `count` fields."""

    def __init__(self, one: Space, count: int) -> None:
        self.one = one
        self.count = count
        self.cells = one.cells
        self.degree = one.degree
        self.size = count * one.size
        self.own = (one.keys.searchsorted(one.free) + one.size * np.arange(count)[:, None]).ravel()

    def expand(self, free: np.ndarray) -> np.ndarray:
        return np.vstack([self.one.expand(field) for field in np.split(free, self.count)])

    def collect(self, loads: np.ndarray) -> np.ndarray:
        return np.vstack([self.one.collect(field) for field in np.split(loads, self.count)])

    def on_free(self, rows: sparse.csr_array) -> sparse.csr_array:
        """Rows on all ordinates of all fields, as rows on the free ones."""
        nesting = self.one.nesting
        return rows if nesting is None else rows @ sparse.block_diag([nesting] * self.count, format="csr")


@dataclass(frozen=True, eq=False)
class FirstField:
    """Terms that know only the first field. Their matrix is assembled on its own space."""

    space: Stacked
    terms: list[Term]

    def add_to(self, stencils: Stencils) -> None:
        for term in self.terms:
            term.add_to(stencils)

    def residual(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> Residual:
        size = self.space.one.size
        on_ordinates = np.zeros((self.space.size, amplitudes.shape[1]))
        on_modes = np.zeros(amplitudes.shape)
        for term in self.terms:
            first, second = term.residual(None if ordinates is None else ordinates[:size], amplitudes)
            on_ordinates[:size] += first
            on_modes += second
        return on_ordinates, on_modes


@dataclass(frozen=True, eq=False)
class MatrixTerm:
    """A term that is given by half its matrix on the free ordinates of all fields."""

    space: Stacked
    half: sparse.csr_array

    def add_to(self, stencils: Stencils) -> None:
        """It is assembled already."""

    def residual(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> Residual:
        if ordinates is None:
            return 0.0, 0.0
        forces = np.zeros(ordinates.shape)
        free = ordinates[self.space.own]
        forces[self.space.own] = self.half @ free + self.half.T @ free
        return forces, 0.0
