"""A wall under a slab."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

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
from scheibe.core.dimensions import AREA, LENGTH
from scheibe.core.errors import InputError, located
from scheibe.core.fields import POINT, Flag, Many, Number
from scheibe.core.records import entry
from scheibe.core.tables import Values
from scheibe.geometry.outline import OneShape, Shape, shapes_of
from scheibe.geometry.region import Region
from scheibe.plane.body import body_of
from scheibe.plane.coverage import line_coverage
from scheibe.refine.features import Feature
from scheibe.slabs.advice import doubted_heights, of_tension
from scheibe.slabs.supports.bedding import Bedding, bedded_area
from scheibe.slabs.supports.wall_strip import across_strip, long_axis, strip_round

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.moments.field import BendingField
    from scheibe.bending.moments.result import BendingResult
    from scheibe.bending.outline.body import DividedBody
    from scheibe.bending.outline.patches import Patch
    from scheibe.bending.outline.plate import Plate
    from scheibe.bending.stencil.equations import Equations
    from scheibe.bending.stencil.loading import Loading

_END_EXPONENT = 0.5  # at the end of a rigid line the moments grow with 1 / √r
_THINNEST = 1e-4  # of the slab's size: a thinner wall is a slip of the unit
_OUTSIDE_SHARE = 1e-3  # of a footprint under the slab: with less, it only touches the edge
_LEAST_SHARE = 0.2  # and with less than this it is doubted; a wall on the edge has half


class Side(NamedTuple):
    """A straight piece of a wall's centre line."""

    start: Sequence[float]
    end: Sequence[float]


@dataclass(frozen=True)
class InnerWall(BendingSupport):
    """A wall below the slab, whose centre line runs from `start` to `end`, by way of any `corners`.

    Without `height` it is a line without deflection, over which the slab is free to turn. With `thickness` and
    `height` it shortens: it is a bed of the modulus E / height on its footprint, which replaces the walls and beds
    listed before it there. An `outline` gives that footprint directly, in place of the line and the thickness.
    Without `tension`, the slab may lift off such a wall, as off a `Bed`.
    """

    kind = "wall"
    _has_profile = True

    start: Sequence[float] | None = entry(POINT, key="from", default=None)
    end: Sequence[float] | None = entry(POINT, key="to", default=None)
    corners: Sequence[Sequence[float]] = entry(Many(POINT), default=(), kw_only=True)
    thickness: float | None = entry(Number(LENGTH, above=0), default=None, kw_only=True)
    height: float | None = entry(Number(LENGTH, above=0), default=None, kw_only=True)
    outline: Any = entry(OneShape(), default=None, kw_only=True)
    tension: bool = entry(Flag(), default=True, kw_only=True)

    def _check(self) -> None:
        if not self.tension and self.height is None:
            raise InputError("only a wall that shortens can lift off. Give it 'thickness' and 'height'.", ("tension",))
        if self.outline is not None:
            if self.start or self.end or self.corners or self.thickness:
                raise InputError("the 'outline' is its footprint. Remove 'from', 'to', 'corners' and 'thickness'.")
            if self.height is None:
                raise InputError("'height' is missing, which a wall with an 'outline' needs. Add it.")
            return
        for key, point in (("from", self.start), ("to", self.end)):
            if point is None:
                raise InputError(f"'{key}' is missing. Add it.")
        if self.height is not None and self.thickness is None:
            raise InputError("'thickness' is missing, which a wall with a 'height' needs. Add it.")
        if self.corners and any(side.start == side.end for side in sides_of(self)):
            raise InputError("two points in a row are the same. Remove one.", ("corners",))

    def _check_model(self, model: BendingModel) -> None:
        body = body_of(model)
        if self.height is None:
            for side in sides_of(self):
                body.check_line(side)
            return
        if self.outline is None and self.start == self.end and not self.corners:
            raise InputError("'from' and 'to' are the same point. Move one of them.")
        size = body.frame.size
        footprint = footprint_of(self)
        if 2 * footprint.area < _THINNEST * size * footprint.length:
            key = "thickness" if self.outline is None else "outline"
            raise InputError(f"is too thin for a slab of {size:g} {model.units.length}. Check its unit.", (key,))
        if footprint.intersection(model.polygon).area < _OUTSIDE_SHARE * footprint.area:
            place = body.frame.text(body.frame.inward(footprint.representative_point().coords[0]))
            raise InputError(f"the wall at {place} lies outside the slab, or in a hole. Move it.")

    def _statements(self, model: BendingModel) -> Iterator[Statement]:
        """A wall may well pass an opening, or run on beyond the slab."""
        body = body_of(model)
        for side in self._lines():
            line = line_coverage(body, *body.ends(side))
            if line.grazes or line.covered < line.length / 2:
                reason = f"The line meets no material {line.gaps}. Move 'from' and 'to' onto the slab or its edge."
                yield Amount("length", LENGTH, line.length, line.covered, reason)
        if self.height is not None:
            footprint = footprint_of(self)
            covered = footprint.intersection(model.polygon).area
            if covered < _LEAST_SHARE * footprint.area:
                reason = "Most of the footprint misses the slab. Check its place, and the unit of 'thickness'."
                yield Amount("footprint", AREA, footprint.area, covered, reason)
            yield from doubted_heights([self.height], 2 * footprint.area / footprint.length, model.units)

    @cached_property
    def _rings(self) -> list[Shape]:
        """The outline and the holes of the footprint."""
        return shapes_of(self.outline or footprint_of(self))

    def _lines(self) -> Sequence[Line]:
        return sides_of(self) if self.height is None else []

    def _footprint(self, model: BendingModel) -> shapely.Geometry | None:
        return shapely.LineString(centre_line(self)) if self.height is None else None

    def _patches(self, body: DividedBody) -> Sequence[Patch]:
        if self.height is None:
            return []
        patches = [body.patch(ring) for ring in self._rings]
        return [patch for patch in patches if len(patch.curves)]

    def _hold(self, plate: Plate, number: int) -> None:
        if self.height is not None:
            plate.grounds[number] = footprint_of(self)
        for side in self._lines():
            plate.hold_line(number, side)

    def _features(self, plate: Plate) -> Iterator[Feature]:
        for side in self._lines():
            pieces, _ = plate.loose_pieces(side)
            for end in np.append(pieces.start, pieces.end).tolist():
                yield Feature(end, _END_EXPONENT, _END_EXPONENT)

    def _contributions(self, loading: Loading, number: int) -> Sequence[Contribution]:
        plate = loading.plate
        if self.height is not None:
            modulus = plate.model.material.E / self.height * plate.size**4 / plate.rigidity
            return [Bedding(loading, number, modulus, bedded_area(loading, number, self._rings))]
        loose = [plate.loose_pieces(side) for side in self._lines()]
        return [HeldLine(number, pieces, part) for pieces, part in loose if len(pieces)]

    def _profile(self, result: BendingResult, number: int, shares: np.ndarray) -> Values:
        if self.height is None:
            return _along_sides(result, number, sides_of(self), shares)
        if self.thickness is None:
            axis, width = long_axis(footprint_of(self))
        else:
            axis, width = np.array(centre_line(self)), self.thickness
        return across_strip(result, number, axis, width, result.model.material.E / self.height, shares)

    def _advice(self, result: BendingResult, name: str) -> Iterable[str]:
        return of_tension(result, name) if self.tension else ()


def centre_line(wall: InnerWall) -> list[Sequence[float]]:
    """Its points. A wall that is given by its outline has none."""
    if wall.start is None or wall.end is None:
        return []
    return [wall.start, *wall.corners, wall.end]


def sides_of(wall: InnerWall) -> list[Side]:
    return [Side(start, end) for start, end in pairwise(centre_line(wall))]


def footprint_of(wall: InnerWall) -> shapely.Polygon:
    """In the model's units. That of a wall without a thickness is empty."""
    if wall.outline is not None:
        with located("outline"):
            return Region(wall.outline, ()).polygon
    return strip_round(centre_line(wall), wall.thickness or 0.0)


def _along_sides(result: BendingResult, support: int, sides: Sequence[Side], shares: np.ndarray) -> Values:
    """The reaction of a rigid wall. Each side gets its share of the points, and at least two."""
    if len(sides) == 1:
        return along_line(result, support, sides[0], shares)
    lengths = np.array([math.dist(*side) for side in sides])
    passed = np.append(0, lengths.cumsum())
    counts = np.diff(np.round(len(shares) * passed / passed[-1])).astype(int)
    profiles = []
    for side, count, before in zip(sides, counts, passed, strict=False):
        own = along_line(result, support, side, np.linspace(shares[0], shares[-1], max(count, 2)))
        profiles.append({**own, "s": own.s + before})
    return Values({name: np.concatenate([own[name] for own in profiles]) for name in profiles[0]})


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
