"""A load along a straight line on a plate."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from grids.curves import Curves
from scheibe.bending.hooks import BendingLoad, Line
from scheibe.bending.outline.patches import lying_on
from scheibe.core.audit import Amount, Statement
from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH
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
    """A force `q` per length, downwards, along a straight line wherever that meets material, edges included."""

    kind = "line"

    start: Sequence[float] = entry(POINT, key="from")
    end: Sequence[float] = entry(POINT, key="to")
    q: float = entry(Number(FORCE_PER_LENGTH), kw_only=True)

    def _check_model(self, model: BendingModel) -> None:
        body_of(model).check_line(self)

    def _statements(self, model: BendingModel) -> Iterator[Statement]:
        body = body_of(model)
        line = line_coverage(body, *body.ends(self))
        yield Amount("total", FORCE, self.q * line.length, self.q * line.covered, lost_line_load(line))

    def _lines(self) -> Sequence[Line]:
        return [self]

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
        return [Feature(place, _EXPONENT, _EXPONENT) for place in places]

    def _apply(self, loading: Loading, group: int) -> None:
        loading.add_line(group, self, self.q)

    def _on_edges(self, plate: Plate, edge: np.ndarray, t: np.ndarray) -> np.ndarray:
        loaded = lying_on(plate.edges, *plate.body.ends(self))
        return self.q * loaded[edge]
