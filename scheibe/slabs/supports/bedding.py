"""Springs under an area of a slab: the soil, or a wall with its thickness.

A support that stands on a part of the area enters that in `plate.grounds`. There it replaces those listed before it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import shapely

from grids.area_terms import SpringTerm
from grids.integrals import VALUE, AreaRule
from grids.nested import Space
from grids.splines import cell_basis, gauss_square
from grids.stencils import products
from grids.terms import CellTerm
from scheibe.bending.stencil.contribution import Contribution, Forces
from scheibe.geometry.outline import Shape, shapes_of
from scheibe.geometry.region import NEAR

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.moments.field import BendingField
    from scheibe.bending.outline.plate import Plate
    from scheibe.bending.stencil.equations import Equations
    from scheibe.bending.stencil.loading import Loading

_SLIVER = NEAR / 100  # of the slab's size: areas that overlap by a narrower strip only touch
_EMPTY = 1e-9  # of a cell's area: what rounding leaves of it when an overlap is taken off


def replaced(plate: Plate, number: int) -> list[shapely.Polygon]:
    """Where later supports take the place of this one."""
    later = shapely.union_all([ground for other, ground in plate.grounds.items() if other > number])
    if number in plate.grounds:
        later = later.intersection(plate.grounds[number])
    return [piece.simplify(_SLIVER * plate.size) for piece in _without_slivers(plate, later)]


def ground_of(plate: Plate, number: int) -> shapely.Geometry:
    """The material that a support acts on, in the model's units."""
    ground = plate.model.polygon
    if number in plate.grounds:
        ground = ground.intersection(plate.grounds[number])
    ground = ground.difference(shapely.union_all(replaced(plate, number)))
    return shapely.MultiPolygon(_without_slivers(plate, ground))


def _without_slivers(plate: Plate, shape: shapely.Geometry) -> list[shapely.Polygon]:
    return [piece for piece in shapely.get_parts(shape) if piece.area > _SLIVER * plate.size * piece.length]


def lifting_supports(model: BendingModel) -> list[int]:
    """The numbers of those that take no tension."""
    return [number for number, support in enumerate(model.supports.values()) if not getattr(support, "tension", True)]


def bedded_area(loading: Loading, number: int, rings: Sequence[Shape] = ()) -> AreaRule:
    """The material that a support acts on, within an outline and outside its holes. Without `rings`, that is all."""
    outline = rings[0] if rings else None
    holes = rings[1:]
    added = [outline]
    removed = list(holes)
    for piece in replaced(loading.plate, number):
        outer, *inner = shapes_of(piece)
        removed.append(outer)
        added += inner
    if not removed:
        return loading.area(outline)

    cells = loading.cells
    weights = np.zeros(loading.everywhere.weights.shape)
    for sign, shapes in ((1, added), (-1, removed)):
        for shape in shapes:
            if shape is None or len(loading.plate.body.patch(shape).curves):
                rule = loading.area(shape)
                weights[rule.cell] += sign * rule.weights
    kept = np.flatnonzero(weights.sum(1) > _EMPTY * cells.width**2)
    return AreaRule(cells, kept, weights[kept])


class Bedding(Contribution):
    """The energy ∫ modulus (W - foot)² / 2 over an `area`, in the solver's units. The foot may settle."""

    is_bed = True

    def __init__(self, loading: Loading, support: int, modulus: float, area: AreaRule) -> None:
        self.loading = loading
        self.support = support
        self.modulus = modulus
        self.area = area
        self.springs = area.times(modulus)
        self.is_uniform = area is loading.everywhere
        self.foot = loading.settled[support]

    def keep_only(self, pressed: np.ndarray) -> None:
        """Take away the springs at the other Gauss points of the area."""
        self.springs = self.springs.times(pressed)
        self.is_uniform = False

    def held_motions(self) -> np.ndarray:
        return np.eye(3) if self.springs.weights.any() else np.zeros((0, 3))

    def add_to(self, equations: Equations, first: int) -> None:
        space = equations.space
        if self.is_uniform:  # most cells then share one matrix
            equations.terms.append(squared_deflection(space, self.modulus))
        else:
            equations.terms.append(SpringTerm(space, self.springs))
        groups = slice(len(self.foot))
        if self.foot.any():
            equations.on_ordinates[:, groups] -= np.outer(self.springs.loads(space), self.foot)
        for column, mode in equations.modes:
            near = mode.nearby(self.springs)
            pressure = near.times(mode.value(near.part, near.points))
            equations.on_ordinates[:, column] += pressure.loads(space)
            equations.on_columns[column, groups] -= pressure.weights.sum() * self.foot
            for other_column, other in equations.overlapping(mode):
                equations.on_columns[other_column, column] += equations.work(pressure, other)

    def forces(self, field: BendingField) -> list[Forces]:
        """A force and a couple at the origin."""
        points = self.springs.points
        force = self._work(field, self.springs)
        along_x = self._work(field, self.springs.times(points.real))
        along_y = self._work(field, self.springs.times(points.imag))
        couple = along_x + 1j * along_y
        return [Forces.single(self.support, 0j, force)._replace(couple=couple[None])]

    def _work(self, field: BendingField, springs: AreaRule) -> np.ndarray:
        work: np.ndarray = springs.loads(field.space) @ field.ordinates
        work -= springs.weights.sum() * self.foot
        for mode, amplitudes in field.corners:
            work += mode.work(springs, field.space.cells.part) * amplitudes
        return work

    def pressure(self, field: BendingField) -> np.ndarray:
        cells = field.space.cells
        own = self.springs.cell
        deflection = np.zeros((len(cells), len(self.foot)))
        deflection[own] = field.bent(cells.part[own], cells.centre[own], fitted=False).value
        return -self.loading.mean_pressure(self.springs)[:, None] * (deflection - self.foot)


def squared_deflection(space: Space, factors: np.ndarray | float) -> CellTerm:
    """The term ∫ factor W² / 2, with one factor for all cells or one for each."""
    points, _ = gauss_square(space.cells.gauss_points)
    (values,) = cell_basis(space.degree, points, (VALUE,))
    return CellTerm(space, products(values, values), factors * space.cells.width**2)
