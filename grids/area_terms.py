"""Energies that act on a part of the area only."""

from __future__ import annotations

import numpy as np

from grids.assembly import Stencils, scatter
from grids.integrals import VALUE, AreaRule
from grids.nested import Space
from grids.splines import cell_basis, gauss_square
from grids.stencils import products
from grids.terms import Residual


class SpringTerm:
    """The energy Σ weight φ² / 2 over the Gauss points of a rule, whose weights include the stiffness."""

    def __init__(self, space: Space, springs: AreaRule) -> None:
        nodes, _ = gauss_square(space.cells.gauss_points)
        (self.basis,) = cell_basis(space.degree, nodes, (VALUE,))  # (Gauss point, ordinate)
        self.space = space
        self.springs = springs

    def add_to(self, stencils: Stencils) -> None:
        if not len(self.springs.cell):
            return
        integrand = products(self.basis, self.basis)
        matrices = np.tensordot(self.springs.weights, integrand, 1)
        stencils.add_each(self.springs.cell, matrices)

    def residual(self, ordinates: np.ndarray | None, amplitudes: np.ndarray) -> Residual:
        if ordinates is None or not len(self.springs.cell):
            return 0.0, 0.0
        unknowns = self.space.of_cell[self.springs.cell]
        values = self.basis @ ordinates[unknowns]  # (cell, Gauss point, load)
        forces = self.basis.T @ (self.springs.weights[..., None] * values)
        return scatter(unknowns, forces, self.space.size), 0.0
