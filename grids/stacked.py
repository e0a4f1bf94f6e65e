"""Several fields on the same splines. An array of ordinates holds one field after the other."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from grids.assembly import Stencils
from grids.nested import Space
from grids.terms import Residual, Term, total_residual


class Stacked(Space):
    """What a `System` and the direct solver need of a space, for `count` fields on the space `one`."""

    def __init__(self, one: Space, count: int) -> None:
        self.one = one
        self.count = count
        self.cells = one.cells
        self.degree = one.degree
        self.size = count * one.size
        self.places = np.tile(one.places, count)
        field_starts = one.size * np.arange(count)[:, None]
        self.free_rows = (field_starts + one.keys.searchsorted(one.free)).ravel()

    @property
    def first_field(self) -> Space:
        return self.one

    @property
    def unknowns(self) -> int:
        return self.count * self.one.unknowns

    def expand(self, free: np.ndarray) -> np.ndarray:
        fields = np.split(free, self.count)
        return np.vstack([self.one.expand(field) for field in fields])

    def collect(self, loads: np.ndarray) -> np.ndarray:
        fields = np.split(loads, self.count)
        return np.vstack([self.one.collect(field) for field in fields])

    def on_free(self, rows: sparse.csr_array) -> sparse.csr_array:
        nesting = self.one.nesting
        if nesting is None:
            return rows
        return rows @ sparse.block_diag([nesting] * self.count, format="csr")


@dataclass(frozen=True, eq=False)
class FirstField:
    """Terms that know only the first field."""

    space: Stacked
    terms: list[Term]

    def add_to(self, stencils: Stencils) -> None:
        for term in self.terms:
            term.add_to(stencils)

    def residual(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> Residual:
        size = self.space.one.size
        own = None if ordinates is None else ordinates[:size]
        on_own, on_columns = total_residual(self.terms, size, own, amplitudes)
        on_ordinates = np.zeros((self.space.size, amplitudes.shape[1]))
        on_ordinates[:size] = on_own
        return on_ordinates, on_columns


@dataclass(frozen=True, eq=False)
class MatrixTerm:
    """A term that is given by half its matrix on the free ordinates of all fields."""

    space: Stacked
    half: sparse.csr_array

    def add_to(self, stencils: Stencils) -> None:
        stencils.assembled.append(self.half)

    def residual(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> Residual:
        if ordinates is None:
            return 0.0, 0.0
        free = ordinates[self.space.free_rows]
        forces = np.zeros(ordinates.shape)
        forces[self.space.free_rows] = self.half @ free + self.half.T @ free
        return forces, 0.0
