"""A wall under a slab."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely

from grids.curves import Curves
from grids.integrals import PointRule, point_rows
from grids.terms import Rows, RowTerm
from scheibe.bending.hooks import BendingSupport, Line
from scheibe.bending.moments.edge_forces import along_line
from scheibe.bending.stencil.balance import planes
from scheibe.bending.stencil.contribution import Contribution, Forces
from scheibe.core.audit import Amount, Statement
from scheibe.core.dimensions import LENGTH
from scheibe.core.fields import POINT
from scheibe.core.records import entry
from scheibe.plane.body import body_of
from scheibe.plane.coverage import line_coverage
from scheibe.refine.features import Feature
from scheibe.slabs.advice import of_tension

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.moments.field import BendingField
    from scheibe.bending.moments.result import BendingResult
    from scheibe.bending.outline.plate import Plate
    from scheibe.bending.stencil.equations import Equations
    from scheibe.bending.stencil.loading import Loading
    from scheibe.core.tables import Values

_END_EXPONENT = 0.5  # at the end of a rigid line the moments grow with 1 / √r


@dataclass(frozen=True)
class InnerWall(BendingSupport):
    """A straight line without deflection. The slab runs on over it, and is free to turn."""

    kind = "wall"
    _has_profile = True

    start: Sequence[float] = entry(POINT, key="from")
    end: Sequence[float] = entry(POINT, key="to")

    def _check_model(self, model: BendingModel) -> None:
        body_of(model).check_line(self)

    def _statements(self, model: BendingModel) -> Iterator[Statement]:
        """A wall may well pass an opening, or run on beyond the slab."""
        body = body_of(model)
        line = line_coverage(body, *body.ends(self))
        if line.grazes or line.covered < line.length / 2:
            reason = f"The line meets no material {line.gaps}. Move 'from' and 'to' onto the slab or its edge."
            yield Amount("length", LENGTH, line.length, line.covered, reason)

    def _lines(self) -> Sequence[Line]:
        return [self]

    def _footprint(self, model: BendingModel) -> shapely.Geometry | None:
        return shapely.LineString([self.start, self.end])

    def _hold(self, plate: Plate, number: int) -> None:
        plate.hold_line(number, self)

    def _features(self, plate: Plate) -> list[Feature]:
        pieces, _ = plate.loose_pieces(self)
        ends = np.append(pieces.start, pieces.end).tolist()
        return [Feature(end, _END_EXPONENT, _END_EXPONENT) for end in ends]

    def _contributions(self, loading: Loading, number: int) -> Sequence[Contribution]:
        pieces, part = loading.plate.loose_pieces(self)
        return [HeldLine(number, pieces, part)] if len(pieces) else []

    def _profile(self, result: BendingResult, number: int, shares: np.ndarray) -> Values:
        return along_line(result, number, self, shares)

    def _advice(self, result: BendingResult, name: str) -> Iterable[str]:
        return of_tension(result, name)


class HeldLine(Contribution):
    """A penalty on the deflection along pieces of a line that no joint follows, each inside its `part`."""

    def __init__(self, support: int, pieces: Curves, part: np.ndarray) -> None:
        self.support = support
        self.pieces = pieces
        self.part = part

    def held_motions(self) -> np.ndarray:
        return planes(np.append(self.pieces.start, self.pieces.end))

    def add_to(self, equations: Equations, first: int) -> None:
        space = equations.space
        cells = space.cells
        edge_points = equations.loading.points
        rule = PointRule.along(cells, self.pieces, self.part, edge_points.t.shape[1])
        part = cells.part[rule.cell]
        of_columns = np.zeros((len(rule.cell), equations.columns))
        of_columns[:, : equations.loading.groups] = -equations.loading.settled[self.support]
        for column, mode in equations.modes:
            of_columns[:, column] = mode.value(part, rule.points)
        deflection = Rows(point_rows(space, rule.cell, rule.points), of_columns)

        stiffness = equations.plate.stiffness(part, rule.points) / cells.width[rule.cell] ** 3
        penalty = edge_points.form.penalties(space.degree).value * stiffness * rule.weights
        self.points = rule.points
        self.term = RowTerm(deflection, penalty)
        equations.terms.append(self.term)

    def forces(self, field: BendingField) -> list[Forces]:
        force = self.term.forces(field.ordinates, field.amplitudes)
        return [Forces.plain(self.support, self.points, force)]
