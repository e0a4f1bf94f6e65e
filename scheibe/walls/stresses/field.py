"""The stress function of a wall on one grid."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from grids.nested import Space
from grids.splines import HESSIAN
from grids.stress_differences import EdgeSamples, Recovery
from grids.system import Solution
from scheibe.geometry.curves import batches

if TYPE_CHECKING:
    from scheibe.walls.stencil.problem import WallProblem
    from scheibe.walls.stresses.displacements import Displacements

# For each degree: the cells that a fit may reach past a mild feature, and its share of the way to any feature.
_REACH = {2: (5.5, 0.95), 3: (4, 0.8), 4: (4, 0.7), 5: (3.5, 0.7)}


class WallField:
    """The grid's part of φ and the amplitudes of the closed forms, with a column for each mode of load."""

    def __init__(self, problem: WallProblem, space: Space, solution: Solution, samples: EdgeSamples) -> None:
        self.problem = problem
        self.space = space
        self.ordinates, self.amplitudes = solution
        self._recovery = Recovery(space, self.ordinates, samples, self._clear)

    def under(self, factors: np.ndarray) -> WallField:
        """The field of one set of loads."""
        if factors.tolist() == [1]:
            return self
        column = factors[:, None]
        samples = self._recovery.edges
        samples = samples._replace(value=samples.value @ column, slope=samples.slope @ column)
        return WallField(self.problem, self.space, Solution(self.ordinates @ column, self.amplitudes @ column), samples)

    @cached_property
    def displacements(self) -> Displacements:
        from scheibe.walls.stresses.displacements import Displacements

        return Displacements(self)

    @property
    def unknowns(self) -> int:
        return self.space.unknowns + len(self.amplitudes) - self.amplitudes.shape[1]

    def _clear(self, centres: np.ndarray, cell: np.ndarray) -> np.ndarray:
        least, share = _REACH[self.space.degree]
        return self.problem.layout.features.clear_radius(centres, least * self.space.cells.width[cell], share)

    def hessian(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> np.ndarray:
        """Of the grid's part: (3, point, column). Under a taper φ is not biharmonic, and no fit applies."""
        cell = self.space.cells.locate(points, part)
        hessian = np.zeros((3, len(points), self.ordinates.shape[1]))
        fit = fitted & ~self.problem.by_cells[part]
        if fit.any():
            hessian[:, fit] = self._recovery.hessian(cell[fit], points[fit])
        if not fit.all():
            hessian[:, ~fit] = self.space.derivatives(self.ordinates, cell[~fit], points[~fit], HESSIAN)
        return hessian

    def potential(self, part: int, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """φ and ∇φ, with the singular terms."""
        cell = self.space.cells.locate(points, part)
        value, along_x, along_y = self.space.derivatives(self.ordinates, cell, points, ((0, 0), (1, 0), (0, 1)))
        gradient = along_x + 1j * along_y
        for terms in self.problem.corners.terms:
            for batch in batches(len(points) * (terms.part == part), terms.size):
                more, slope = terms.potential(points[batch], self.amplitudes)
                value[batch] += more
                gradient[batch] += slope
        return value, gradient

    @cached_property
    def forces(self) -> np.ndarray:
        """The size of each unknown force of the supports and joints: (force, column)."""
        statics = self.problem.statics
        return statics.reduction[statics.load_modes :] @ self.amplitudes[: statics.reduction.shape[1]]

    @cached_property
    def reactions(self) -> np.ndarray:
        """(support, 3, column), with the moment about the support's own middle."""
        statics = self.problem.statics
        names = list(statics.wall.supports)
        reactions = np.zeros((len(statics.wall.supports), 3, self.forces.shape[1]))
        for mode, size in zip(statics.restraints.modes, self.forces, strict=True):
            if mode.name is not None:
                reactions[names.index(mode.name)] += np.outer(mode.resultant, size)
        pivots = statics.wall._pivots[:, None]
        reactions[:, 2] -= pivots.real * reactions[:, 1] - pivots.imag * reactions[:, 0]
        return reactions

    @property
    def totals(self) -> list[np.ndarray]:
        """The forces and the moments of the reactions. Where they vanish, the loads give the scale."""
        forces = self.reactions[:, :2].reshape(-1, self.forces.shape[1])
        scale = 0.1 * self.problem.statics.magnitude
        forces = np.vstack([forces, scale])
        return [forces, np.vstack([self.reactions[:, 2], forces / 20])]
