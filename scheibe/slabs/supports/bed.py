"""An elastic bed under a slab."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from grids.integrals import VALUE
from grids.nested import Space
from grids.splines import cell_basis, gauss_square
from grids.stencils import products
from grids.terms import CellTerm
from scheibe.bending.hooks import BendingSupport
from scheibe.bending.stencil.contribution import Contribution, Forces
from scheibe.core.dimensions import FORCE_PER_VOLUME
from scheibe.core.fields import Number
from scheibe.core.records import entry
from scheibe.slabs.advice import of_lift

if TYPE_CHECKING:
    from scheibe.bending.moments.field import BendingField
    from scheibe.bending.moments.result import BendingResult
    from scheibe.bending.outline.plate import Plate
    from scheibe.bending.stencil.equations import Equations
    from scheibe.bending.stencil.loading import Loading


@dataclass(frozen=True)
class Bed(BendingSupport):
    """A Winkler foundation under the whole slab: a pressure of `modulus` times the deflection, in tension too."""

    kind = "bed"

    modulus: float = entry(Number(FORCE_PER_VOLUME, above=0))

    def _scaled_modulus(self, plate: Plate) -> float:
        return self.modulus * (plate.size**4 / plate.rigidity)

    def _hold(self, plate: Plate, number: int) -> None:
        plate.bedding += self._scaled_modulus(plate)

    def _contributions(self, loading: Loading, number: int) -> Sequence[Contribution]:
        return [Bedding(number, self._scaled_modulus(loading.plate))]

    def _advice(self, result: BendingResult, name: str) -> Iterable[str]:
        return of_lift(result, name)


class Bedding(Contribution):
    """The energy ∫ modulus W² / 2, in the solver's units."""

    def __init__(self, support: int, modulus: float) -> None:
        self.support = support
        self.modulus = modulus

    def held_motions(self) -> np.ndarray:
        return np.eye(3)

    def add_to(self, equations: Equations, first: int) -> None:
        self.area = equations.loading.everywhere
        equations.terms.append(squared_deflection(equations.space, self.modulus))
        for column, mode in equations.modes:
            near = mode.nearby(self.area)
            pressure = near.times(self.modulus * mode.value(near.part, near.points))
            equations.on_ordinates[:, column] += pressure.loads(equations.space)
            for other_column, other in equations.overlapping(mode):
                equations.on_columns[other_column, column] += equations.work(pressure, other)

    def forces(self, field: BendingField) -> list[Forces]:
        volume = self.area.loads(field.space) @ field.ordinates
        for mode, amplitudes in field.corners:
            volume += mode.work(self.area, field.space.cells.part) * amplitudes
        return [Forces.single(self.support, 0j, self.modulus * volume)]

    def pressure(self, field: BendingField) -> np.ndarray:
        cells = field.space.cells
        return -self.modulus * field.bent(cells.part, cells.centre, fitted=False).value


def squared_deflection(space: Space, factors: np.ndarray | float) -> CellTerm:
    """The term ∫ factor W² / 2, with one factor for all cells or one for each."""
    points, _ = gauss_square(space.cells.gauss_points)
    (values,) = cell_basis(space.degree, points, (VALUE,))
    return CellTerm(space, products(values, values), factors * space.cells.width**2)
