"""The fourth-order form that walls, slabs and shallow shells share, and its terms inside the material."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from grids.law import Law
from grids.nested import Space
from grids.stencils import PENALTIES, Penalties, biharmonic_integrand
from grids.terms import CellTerm, SliverTerm, Term

Field = Callable[[np.ndarray, np.ndarray], np.ndarray]  # of the part and the point


@dataclass(frozen=True, eq=False)
class Form:
    """∫ stiffness M(φ) : H(ψ) over the parts of a body, with some of (φ, ∂φ/∂n, ∂φ/∂t) held on its curves."""

    law: Law
    varies: np.ndarray  # for each part: whether its stiffness changes with y
    stiffness: Field
    growth: Field  # the derivative in y of the stiffness, over the stiffness
    held: np.ndarray  # (curve, 3)
    plane: np.ndarray  # for each curve, the number of the unknown plane that its held values gain, or -1
    plane_centres: np.ndarray
    firmness: float = 1.0  # a factor on the penalties

    def penalties(self, degree: int) -> Penalties:
        return Penalties(*(self.firmness * penalty for penalty in PENALTIES[degree]))


def interior_terms(space: Space, form: Form) -> list[Term]:
    cells = space.cells
    stiffness = form.stiffness(cells.part, cells.centre)
    factors = stiffness / cells.width**2
    varying = None
    if form.varies.any():
        tapered = np.flatnonzero(form.varies[cells.part])
        varying = (
            tapered,
            form.stiffness(cells.part[tapered, None], cells.gauss_rule(tapered)[0]) / stiffness[tapered, None],
        )
    terms: list[Term] = [SliverTerm(space, form.penalties(space.degree).sliver * factors)]
    for poisson in dict.fromkeys(form.law.poisson.tolist()):
        integrand = biharmonic_integrand(space.degree, cells.gauss_points, poisson)
        terms.append(
            CellTerm(space, integrand, factors * (form.law.poisson[cells.part] == poisson), varying, bending=True)
        )
    return terms
