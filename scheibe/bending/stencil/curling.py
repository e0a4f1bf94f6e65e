"""The curvature that a temperature difference would give a free plate, and the loads that stand for it.

With this free curvature K in both directions, the energy is that of ∇∇W - K I. So the `moments` M(K I) load the
material, and every term that ties an edge, a joint or a vertex takes them off its fluxes.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from grids.curves import dot
from grids.edges import EdgePoints
from grids.integrals import AreaRule
from grids.nested import Space
from grids.splines import HESSIAN
from scheibe.bending.singular.modes import Bent, CornerMode

if TYPE_CHECKING:
    from scheibe.bending.outline.plate import Plate


@dataclass(frozen=True, eq=False)
class Curling:
    """`differences` has, for each group of loads, how much warmer the top face is than the underside."""

    plate: Plate
    differences: np.ndarray

    def __bool__(self) -> bool:
        return bool(self.differences.any())

    def elastic(self, part: np.ndarray, points: np.ndarray, bent: Bent) -> Bent:
        """What is left of some curvatures (point, group) to cause moments."""
        free = np.outer(self._curvature(part, points), self.differences)
        _, yy, xy = self._unit_moments(part)
        thickening = self.plate.body.thickness_growth(part, points)
        of_taper = (thickening * (xy + 1j * yy))[:, None] * free
        return bent._replace(xx=bent.xx - free, yy=bent.yy - free, shear=bent.shear + of_taper)

    def moments(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """M_xx, M_yy and M_xy along a new first axis, for a difference of 1."""
        return self._unit_moments(part) * self.plate.stiffness(part, points) * self._curvature(part, points)

    def loads(self, area: AreaRule, space: Space) -> np.ndarray:
        """∫ M : ∇∇ψ for each spline ψ: (ordinate, group)."""
        xx, yy, xy = self.moments(area.part, area.points)
        total = np.zeros(space.size)
        for moment, order in zip((xx, yy, 2 * xy), HESSIAN, strict=True):
            total += area.times(moment).loads(space, order)
        return np.outer(total, self.differences)

    def work(self, points: EdgePoints, mode: CornerMode) -> np.ndarray:
        """The same for a closed form, by groups. In its parts M is uniform and isotropic, so their edges suffice."""
        moment, _, _ = self.moments(points.part, points.position)
        slope = dot(-1j * points.tangent, mode.gradient(points.part, points.position))
        return (moment * slope * points.ds).sum() * self.differences

    def fluxes(self, points: EdgePoints) -> np.ndarray:
        """-div M·n, M_nn and M_nt: (group of points, point, 3, group of loads)."""
        plate = self.plate
        xx, yy, xy = self.moments(points.part, points.position)
        normal = -1j * points.tangent
        on_face = (xx + 1j * xy) * normal.real + (xy + 1j * yy) * normal.imag
        growth = plate.growth(points.part, points.position) - plate.body.thickness_growth(points.part, points.position)
        fluxes = [-growth * on_face.imag, dot(normal, on_face), dot(points.tangent, on_face)]
        return np.stack(fluxes, axis=-1)[..., None] * self.differences

    def _curvature(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """K for a difference of 1."""
        body = self.plate.body
        expansion = np.array([material.thermal_expansion for material in body.materials])
        return self.plate.rigidity * expansion[part] / body.thickness(part, points)

    def _unit_moments(self, part: np.ndarray) -> np.ndarray:
        """The law applied to I."""
        matrices = self.plate.form.law.matrices
        return (matrices[:, :, 0] + matrices[:, :, 1]).T[:, part]
