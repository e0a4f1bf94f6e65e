"""A moment on a small area of a plate."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from scheibe.bending.hooks import BendingLoad
from scheibe.core.audit import Amount, Statement
from scheibe.core.dimensions import AREA, LENGTH, MOMENT
from scheibe.core.errors import InputError
from scheibe.core.fields import POINT, Number, Pair
from scheibe.core.records import entry
from scheibe.geometry.outline import Circle, Outline, Shape
from scheibe.geometry.region import Region
from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.outline.body import DividedBody
    from scheibe.bending.outline.patches import Patch
    from scheibe.bending.stencil.loading import Loading

_LEAST_HEAD = 1e-4  # of the body's size: a smaller head is a slip of the unit
_OUTSIDE_SHARE = 1e-3  # of the head on the material: with less, it only touches the edge
_LEAST_SHARE = 0.1  # and with less than this it is doubted


@dataclass(frozen=True)
class SlabMoment(BendingLoad):
    """A `moment` (m_x, m_y) on the material within a head round `at`: a rectangle of `size`, or a circle of `diameter`.

    It acts as a linear pressure without a resultant. A positive m_x presses down the +x side, and m_y the +y side.
    """

    kind = "moment"

    at: Sequence[float] = entry(POINT)
    moment: Sequence[float] = entry(Pair(Number(MOMENT), "[m_x, m_y]"), kw_only=True)
    size: Sequence[float] | None = entry(Pair(Number(LENGTH, above=0), "[bx, by]"), default=None, kw_only=True)
    diameter: float | None = entry(Number(LENGTH, above=0), default=None, kw_only=True)

    def _check(self) -> None:
        if (self.size is None) == (self.diameter is None):
            raise InputError("give either 'size' or 'diameter', for the area on which the moment acts.")

    @property
    def _widths(self) -> Sequence[float]:
        return self.size or [self.diameter or 0.0] * 2

    @cached_property
    def _head(self) -> Shape:
        if self.diameter is not None:
            return Circle(self.at, self.diameter / 2)
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2
        return Outline((corners * self._widths + self.at).tolist())

    def _check_model(self, model: BendingModel) -> None:
        body = body_of(model)
        extent = body.frame.size
        width, depth = self._widths
        if min(width, depth) < _LEAST_HEAD * extent:
            message = f"is too small for a body of {extent:g} {model.units.length}. Check its unit."
            raise InputError(message, ("size" if self.size else "diameter",))
        if body.patch(self._head).area * extent**2 < _OUTSIDE_SHARE * width * depth:
            place = body.frame.text(body.frame.inward(self.at))
            raise InputError(f"the head at {place} lies outside the outline, or in a hole. Move it.", ("at",))

    def _statements(self, model: BendingModel) -> Iterator[Statement]:
        head = Region(self._head, ()).polygon
        covered = head.intersection(model.polygon).area
        if covered < _LEAST_SHARE * head.area:
            reason = "Most of the head misses the material. Check 'at', and the unit of its size."
            yield Amount("head", AREA, head.area, covered, reason)

    def _patches(self, body: DividedBody) -> Sequence[Patch]:
        return [body.patch(self._head)]

    def _apply(self, loading: Loading, group: int) -> None:
        head = loading.area(self._head)
        area, first_x, first_y = head.moments()
        offset = head.points - complex(first_x, first_y) / area
        arms = np.array([offset.real, offset.imag])
        inertia = np.einsum("icp,jcp,cp->ij", arms, arms, head.weights)
        moment = np.array(self.moment) / loading.plate.size
        pressure = np.tensordot(np.linalg.solve(inertia, moment), arms, 1)
        loading.add(group, head.times(pressure), size=float(np.hypot(*moment)))
