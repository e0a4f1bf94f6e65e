"""The fourth-order form that walls, slabs and shallow shells share, and its terms inside the material."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from grids.cut_cells import Cells
from grids.law import Law
from grids.nested import Space
from grids.stencils import PENALTIES, Penalties, bending_integrand
from grids.terms import CellTerm, SliverTerm

Field = Callable[[np.ndarray, np.ndarray], np.ndarray]  # of the part and the point
Interior = tuple[SliverTerm, *tuple[CellTerm, ...]]


@dataclass(frozen=True, eq=False)
class Form:
    """∫ stiffness M(φ) : H(ψ) over the parts of a body, with some of (φ, ∂φ/∂n, ∂φ/∂t) held on its curves.

    H is the Hessian, and the `law` gives M from it.
    """

    law: Law
    varies: np.ndarray  # for each part: whether its stiffness changes with y
    stiffness: Field
    growth: Field  # the derivative in y of the stiffness, over the stiffness
    held: np.ndarray  # (curve, 3)
    plane: np.ndarray  # for each curve, the number of the unknown plane that its held values gain, or -1
    plane_centres: np.ndarray
    firmness: float = 1.0  # a factor on the penalties

    def penalties(self, degree: int) -> Penalties:
        value, slope, sliver = PENALTIES[degree]
        return Penalties(self.firmness * value, self.firmness * slope, self.firmness * sliver)


def interior_terms(space: Space, form: Form) -> Interior:
    """The term that steadies slivers of cells, and the integral over the material, one term for each different law."""
    cells = space.cells
    stiffness = form.stiffness(cells.part, cells.centre)
    # Four derivatives and an area: the unit cell's matrix scales with 1 / width².
    factors = stiffness / cells.width**2
    varying = _varying(cells, form, stiffness)
    sliver_price = form.penalties(space.degree).sliver * form.law.peak[cells.part]

    terms = []
    laws = [tuple(matrix.ravel().tolist()) for matrix in form.law.matrices]
    for law in dict.fromkeys(laws):
        has_law = np.array([own == law for own in laws])
        integrand = bending_integrand(space.degree, cells.gauss_points, law)
        terms.append(CellTerm(space, integrand, factors * has_law[cells.part], varying, bending=True))
    return SliverTerm(space, sliver_price * factors), *terms


def _varying(cells: Cells, form: Form, at_centres: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """The cells whose stiffness varies, and its values at their Gauss points over that at their centres."""
    if not form.varies.any():
        return None
    tapered = np.flatnonzero(form.varies[cells.part])
    stiffness = form.stiffness(cells.part[tapered, None], cells.gauss_places(tapered))
    return tapered, stiffness / at_centres[tapered, None]
