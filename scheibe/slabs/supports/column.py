"""A column under a slab."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import shapely

from grids.integrals import AreaRule
from scheibe.bending.hooks import BendingSupport
from scheibe.bending.stencil.contribution import Contribution, Forces
from scheibe.core.audit import Amount, Statement
from scheibe.core.dimensions import AREA, FORCE_PER_LENGTH, LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import POINT, Number, Pair
from scheibe.core.records import entry
from scheibe.geometry.outline import Outline
from scheibe.plane.body import body_of
from scheibe.slabs.advice import of_tension

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.moments.field import BendingField
    from scheibe.bending.moments.result import BendingResult
    from scheibe.bending.outline.body import DividedBody
    from scheibe.bending.outline.patches import Patch
    from scheibe.bending.stencil.equations import Equations
    from scheibe.bending.stencil.loading import Loading

_LEAST_HEAD = 1e-4  # of the slab's size: a smaller head is a slip of the unit
_OUTSIDE_SHARE = 1e-3  # of a head under the slab: with less, it only touches the edge
_LEAST_SHARE = 0.1  # and with less than this it is doubted; at a corner of 45° an eighth is under the slab


@dataclass(frozen=True)
class Column(BendingSupport):
    """A uniform pressure of unknown size on the material within a rectangle of `size` round `at`.

    The mean deflection there is zero, or the reaction over `stiffness`. The column takes no moment.
    """

    kind = "column"

    at: Sequence[float] = entry(POINT)
    size: Sequence[float] = entry(Pair(Number(LENGTH, above=0), "[bx, by]"), kw_only=True)
    stiffness: float | None = entry(Number(FORCE_PER_LENGTH, above=0), default=None, kw_only=True)

    @property
    def _corners(self) -> list[tuple[float, float]]:
        x, y = self.at
        half_x = self.size[0] / 2
        half_y = self.size[1] / 2
        return [(x + i * half_x, y + j * half_y) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))]

    @cached_property
    def _outline(self) -> Outline:
        return Outline(self._corners)

    @property
    def _area(self) -> float:
        return self.size[0] * self.size[1]

    def _place(self, model: BendingModel) -> str:
        frame = body_of(model).frame
        return frame.text(frame.inward(self.at))

    def _check_model(self, model: BendingModel) -> None:
        body = body_of(model)
        size = body.frame.size
        if min(self.size) < _LEAST_HEAD * size:
            raise InputError(f"is too small for a slab of {size:g} {model.units.length}. Check its unit.", ("size",))
        covered = body.patch(self._outline).area * size**2
        if covered < _OUTSIDE_SHARE * self._area:
            if max(self.size) > size:
                raise InputError(
                    f"is too large for a slab of {size:g} {model.units.length}. Check its unit.", ("size",)
                )
            place = self._place(model)
            raise InputError(f"the column at {place} lies outside the slab, or in a hole. Move it.", ("at",))

    def _statements(self, model: BendingModel) -> Iterator[Statement]:
        covered = self._head().intersection(model.polygon).area
        if covered < _LEAST_SHARE * self._area:
            reason = f"Most of the head at {self._place(model)} misses the slab. Check 'at', and the unit of 'size'."
            yield Amount("head", AREA, self._area, covered, reason)

    def _head(self) -> shapely.Polygon:
        return shapely.Polygon(self._corners)

    def _patches(self, body: DividedBody) -> Sequence[Patch]:
        return [body.patch(self._outline)]

    def _contributions(self, loading: Loading, number: int) -> Sequence[Contribution]:
        plate = loading.plate
        head = loading.area(self._outline)
        unit_force = head.times(1 / head.weights.sum())
        flexibility = plate.rigidity / plate.size**2 / self.stiffness if self.stiffness else 0.0
        return [Prop(loading, number, unit_force, flexibility)]

    def _advice(self, result: BendingResult, name: str) -> Iterable[str]:
        return of_tension(result, name)


class Prop(Contribution):
    """An upward pressure of a given `shape` and an unknown amplitude z, such that ∫ shape W = `flexibility` z."""

    columns = 1

    def __init__(self, loading: Loading, support: int, shape: AreaRule, flexibility: float) -> None:
        self.loading = loading
        self.support = support
        self.shape = shape
        self.flexibility = flexibility

    def held_motions(self) -> np.ndarray:
        return self.shape.moments()[None]

    def add_to(self, equations: Equations, first: int) -> None:
        self.column = first
        equations.on_ordinates[:, first] = self.shape.loads(equations.space)
        equations.on_columns[first, first] = -self.flexibility
        foot = self.shape.weights.sum() * self.loading.settled[self.support]
        equations.on_columns[first, : self.loading.groups] = -foot
        for other, mode in equations.modes:
            work = equations.work(self.shape, mode)
            equations.on_columns[first, other] = work
            equations.on_columns[other, first] = work

    def forces(self, field: BendingField) -> list[Forces]:
        force = self.shape.weights.sum() * field.amplitudes[self.column]
        middle = self.shape.cells.centre[self.shape.cell].mean()
        return [Forces.single(self.support, middle, force)]

    def pressure(self, field: BendingField) -> np.ndarray:
        return -np.outer(self.loading.mean_pressure(self.shape), field.amplitudes[self.column])
