"""The deflection of a plate on one grid, and its moments and shear forces."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from grids.splines import HESSIAN
from grids.stress_differences import Recovery, edge_samples
from grids.system import Solution
from scheibe.bending.moments.reactions import Forces, shared, support_forces
from scheibe.bending.singular.modes import Bent
from scheibe.bending.stencil.balance import deflections, planes
from scheibe.bending.stencil.equations import Equations

if TYPE_CHECKING:
    from scheibe.bending.stencil.problem import BendingProblem

Columns = dict[str, np.ndarray]  # by the quantity's name: (point, group of loads)
_THIRD = ((3, 0), (1, 2), (2, 1), (0, 3))


class BendingField:
    """`free` has the rigid motions that nothing holds. Their mean is taken off the deflection."""

    def __init__(self, problem: BendingProblem, equations: Equations, solution: Solution, free: np.ndarray) -> None:
        self.problem = problem
        self.plate = problem.plate
        self.space = equations.space
        loading = equations.loading
        self.ordinates = solution.ordinates[: self.space.size]
        self.amplitudes = solution.amplitudes
        self.corners = [(mode, self.amplitudes[place]) for place, mode in equations.numbered_corners]
        self.load_totals = loading.totals[0]
        self.magnitude = loading.magnitude
        self.tilt = np.zeros((3, loading.columns))
        if (free := deflections(free)).size:
            rules = [loading.everywhere.times(planes(loading.everywhere.points) @ motion) for motion in free.T]
            means = np.array([rule.loads(self.space) for rule in rules]) @ self.ordinates
            self.tilt = -free @ np.linalg.solve(np.array([rule.moments() for rule in rules]) @ free, means)
        self.forces: Forces = support_forces(self, equations)
        self._samples = edge_samples(equations.edge, Solution(self.ordinates, self.amplitudes))
        self.pressure: np.ndarray | None = None  # on each cell, where the plate's own equation holds

    @property
    def unknowns(self) -> int:
        return self.space.unknowns + len(self.amplitudes) - self.amplitudes.shape[1]

    @cached_property
    def _recovery(self) -> Recovery:
        cells = self.space.cells
        source = self.pressure / self.plate.stiffness(cells.part, cells.centre)[:, None]
        return Recovery(self.space, self.ordinates, self._samples, self._clear, source)

    def _clear(self, centres: np.ndarray, cell: np.ndarray) -> np.ndarray:
        return self.problem.clear_radius(centres, 4 * self.space.cells.width[cell])

    def bent(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Bent:
        cell = self.space.cells.locate(points, part)
        found = self.space.derivatives(self.ordinates, cell, points, ((0, 0), *HESSIAN, *_THIRD))
        if fitted and self.pressure is not None and (fit := ~self.plate.body.tapered[part]).any():
            found[1:4, fit] = self._recovery.hessian(cell[fit], points[fit])
        bent = Bent(found[0], found[1], found[2], found[3], found[4] + found[5] + 1j * (found[6] + found[7]))
        for mode, amplitudes in self.corners:
            if (near := mode.reaches(part, points)).any():
                for total, own in zip(bent, mode.bent(part[near], points[near]), strict=True):
                    total[near] += own[:, None] * amplitudes
        return bent

    def values(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Columns:
        """The quantities that are linear in the loads, in the model's units."""
        return self.from_bent(part, points, self.bent(part, points, fitted))

    def from_bent(self, part: np.ndarray, points: np.ndarray, bent: Bent) -> Columns:
        plate = self.plate
        stiffness = plate.stiffness(part, points)[:, None]
        poisson = plate.poisson[part, None]
        m_x = -stiffness * (bent.xx + poisson * bent.yy)
        m_y = -stiffness * (bent.yy + poisson * bent.xx)
        m_xy = -stiffness * (1 - poisson) * bent.xy
        shear = (plate.growth(part, points)[:, None] * (m_xy + 1j * m_y) - stiffness * bent.shear) / plate.size
        w = (bent.value + planes(points) @ self.tilt) * plate.size**2 / plate.rigidity
        return {"w": w, "m_x": m_x, "m_y": m_y, "m_xy": m_xy, "q_x": shear.real, "q_y": shear.imag}

    @cached_property
    def reactions(self) -> np.ndarray:
        """(support, component, column). The first component is the upward force."""
        return shared(self, self.forces)[:, None]

    @property
    def totals(self) -> list[np.ndarray]:
        """Where the reactions vanish, the loads give the scale."""
        least = 0.1 * self.magnitude / max(len(self.reactions), 1)
        return [np.vstack([self.reactions.reshape(-1, len(least)), least])]
