"""A load along a straight line on a plate."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from grids.curves import Curves
from scheibe.bending.hooks import BendingLoad, Line
from scheibe.bending.outline.patches import lying_on
from scheibe.bending.singular.corners import LOGARITHMIC
from scheibe.core.audit import Amount, Statement
from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, MOMENT, MOMENT_PER_LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import POINT, Number
from scheibe.core.records import entry
from scheibe.geometry.curves import crossings
from scheibe.plane.body import body_of
from scheibe.plane.coverage import line_coverage, lost_line_load
from scheibe.refine.features import Feature

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.outline.plate import Plate
    from scheibe.bending.stencil.loading import Loading

_EXPONENT = 2.0  # where the line ends or crosses a support, the moments go like r log r


@dataclass(frozen=True)
class SlabLineLoad(BendingLoad):
    """A force `q` per length, downwards, along a straight line wherever that meets material, edges included.

    A `moment` per length turns about the line. It presses down your right side as you walk from `start` to `end`.
    """

    kind = "line"
    _has_mass = True

    start: Sequence[float] = entry(POINT, key="from")
    end: Sequence[float] = entry(POINT, key="to")
    q: float = entry(Number(FORCE_PER_LENGTH), default=None, kw_only=True)  # only a moment can do without
    moment: float = entry(Number(MOMENT_PER_LENGTH), default=0.0, kw_only=True)

    def _check(self) -> None:
        if self.q is None:
            if not self.moment:
                raise InputError("'q' is missing. Add it.")
            object.__setattr__(self, "q", 0.0)

    def _check_model(self, model: BendingModel) -> None:
        body_of(model).check_line(self)

    def _statements(self, model: BendingModel) -> Iterator[Statement]:
        body = body_of(model)
        line = line_coverage(body, *body.ends(self))
        yield Amount("total", FORCE, self.q * line.length, self.q * line.covered, lost_line_load(line))
        if not self.q:
            yield Amount("moment", MOMENT, self.moment * line.length, self.moment * line.covered, lost_line_load(line))

    def _lines(self) -> Sequence[Line]:
        return [self]

    def _bends_edges(self, plate: Plate) -> np.ndarray:
        return lying_on(plate.edges, *plate.body.ends(self)) & bool(self.moment)

    def _features(self, plate: Plate) -> list[Feature]:
        start, end = plate.body.ends(self)
        places = []
        for _, first, last in plate.body.whole.across(start, end):
            places += [first, last]
        held = plate.edges.curves[plate.held]
        if len(held):
            line = Curves.lines(start, end)
            crossed, _ = line.at(*crossings(line, held))
            places += crossed.tolist()
        if self.moment:
            return [Feature(place, LOGARITHMIC, 1.0) for place in places]
        return [Feature(place, _EXPONENT, _EXPONENT) for place in places]

    def _apply(self, loading: Loading, group: int) -> None:
        loading.add_line(group, self, self.q)
        if self.moment:
            loading.add_line_moment(group, self, self.moment)

    def _on_edges(self, plate: Plate, edge: np.ndarray, t: np.ndarray) -> np.ndarray:
        loaded = lying_on(plate.edges, *plate.body.ends(self))
        return self.q * loaded[edge]
