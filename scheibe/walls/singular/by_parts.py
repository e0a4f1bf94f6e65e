"""Closed forms under a taper whose stress jumps or has no bound, so that no Gauss points can follow it.

Such a form has the strain c ε(û), with the compliance c(y) and its own displacement û, which is continuous. Since

    c ε(û) = ε(c û) - sym(∇c ⊗ û),

the first part does its work on the edge alone, and only the second, far smoother one is left for the cells.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from grids.edges import EdgePoints
from grids.integrals import hessian_rows
from grids.nested import Space
from scheibe.walls.singular.closed_forms import INSIDE, ClosedForm, Floor, Kelvin, total_displacement, total_stress
from scheibe.walls.singular.curved_line import CurvedLine
from scheibe.walls.singular.strain_forms import Patch

if TYPE_CHECKING:
    from scheibe.walls.funicular.statics import Statics

_ROUGH = (Kelvin, Floor, CurvedLine, Patch)


class CellForms:
    """The closed forms of the parts that are integrated cell by cell: those taken `by_parts`, and the `plain` ones.

    Where a taper has a kink, ∇c jumps too, and nothing is gained.
    """

    def __init__(self, statics: Statics, by_cells: np.ndarray) -> None:
        self.sheet = statics.sheet
        self.by_parts: list[ClosedForm] = []
        self.plain: list[ClosedForm] = []
        for form in statics.forms:
            if not by_cells[form.part]:
                continue
            if isinstance(form, _ROUGH) and not statics.body.laws[form.part].kinks:
                self.by_parts.append(form)
            else:
                self.plain.append(form)

    def strain_left(self, part: np.ndarray, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        """What is left for the cells, as `strain_of` gives it."""
        strain = self.strain_of(self.plain, part, points, amplitudes)
        if self.by_parts:
            moved = total_displacement(self.by_parts, part, points, amplitudes)
            moved *= self.sheet.growth(part, points)[:, None]
            strain[0] -= moved.imag
            strain[2] += moved.real
        return strain

    def strain_of(
        self, forms: list[ClosedForm], part: np.ndarray, points: np.ndarray, amplitudes: np.ndarray
    ) -> np.ndarray:
        """(ε_y, ε_x, -γ_xy) times E thickness, which work on (φ_xx, φ_yy, φ_xy): (3, point, state)."""
        stress = total_stress(forms, part, points, amplitudes)
        poisson = self.sheet.poisson[part, None]
        xx, yy, xy = stress.hessian()
        return np.array([xx - poisson * yy + stress.free, yy - poisson * xx + stress.free, 2 * (1 + poisson) * xy])

    def edge_work(self, space: Space, points: EdgePoints, amplitudes: np.ndarray) -> np.ndarray:
        """∮ c û · traction ds, for the traction of each ordinate: (ordinate, state)."""
        count = points.t.shape[1]
        position = points.position.ravel()
        tangent = points.tangent.ravel()
        moved = total_displacement(
            self.by_parts, points.part.repeat(count), position + 1j * INSIDE * tangent, amplitudes
        )
        moved *= (points.stiffness * points.ds).reshape(-1, 1)
        normal = -1j * tangent[:, None]
        xx, yy, xy = hessian_rows(space, points.cell.repeat(count), position)
        work = xx.T @ (moved.imag * normal.imag) + yy.T @ (moved.real * normal.real)
        return np.asarray(work - xy.T @ (moved * normal).imag)
