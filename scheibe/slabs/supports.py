"""The supports of a slab."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import shapely

from scheibe.bending.supports import EdgeSupport
from scheibe.core.audit import Amount, Statement
from scheibe.core.dimensions import AREA, FORCE_PER_LENGTH, FORCE_PER_VOLUME, LENGTH
from scheibe.core.fields import POINT, Number, Pair
from scheibe.core.records import Record, entry
from scheibe.geometry.outline import Outline
from scheibe.plane.body import body_of
from scheibe.plane.coverage import line_coverage

if TYPE_CHECKING:
    from scheibe.slabs.model import Slab

_LEAST_SHARE = 0.1  # of a column's head under the slab; at a corner of 45° an eighth is


@dataclass(frozen=True)
class Simple(EdgeSupport):
    """An edge that cannot deflect, up or down, but is free to turn."""

    kind = "simple"
    _straight_hint = 'On the straight line between its ends, use a support of the kind "wall".'


@dataclass(frozen=True)
class InnerWall(Record):
    """A straight line without deflection. The slab runs on over it, and is free to turn."""

    kind = "wall"

    start: Sequence[float] = entry(POINT, key="from")
    end: Sequence[float] = entry(POINT, key="to")

    def _footprint(self, model: Slab) -> shapely.Geometry | None:
        return shapely.LineString([self.start, self.end])

    def _statements(self, model: Slab) -> Iterator[Statement]:
        """A wall may well pass an opening, or run on beyond the slab."""
        line = line_coverage(body_of(model), *body_of(model).ends(self))
        if line.grazes or line.covered < line.length / 2:
            reason = f"The line meets no material {line.gaps}. Move 'from' and 'to' onto the slab or its edge."
            yield Amount("length", LENGTH, line.length, line.covered, reason)


@dataclass(frozen=True)
class Column(Record):
    """A uniform pressure of unknown size on the material within a rectangle of `size` round `at`.

    The mean deflection there is zero, or the reaction over `stiffness`. The column takes no moment.
    """

    kind = "column"

    at: Sequence[float] = entry(POINT)
    size: Sequence[float] = entry(Pair(Number(LENGTH, above=0), "[bx, by]"), kw_only=True)
    stiffness: float | None = entry(Number(FORCE_PER_LENGTH, above=0), default=None, kw_only=True)

    @property
    def _head(self) -> Outline:
        x, y = self.at
        across, along = self.size
        return Outline([(x + i * across / 2, y + j * along / 2) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))])

    def _footprint(self, model: Slab) -> shapely.Geometry:
        return shapely.Polygon([vertex[:2] for vertex in self._head.vertices])

    def _statements(self, model: Slab) -> Iterator[Statement]:
        head = self.size[0] * self.size[1]
        covered = self._footprint(model).intersection(model.polygon).area
        if covered < _LEAST_SHARE * head:
            place = body_of(model).frame.text(body_of(model).frame.inward(self.at))
            reason = f"Most of the head at {place} misses the slab. Check 'at', and the unit of 'size'."
            yield Amount("head", AREA, head, covered, reason)


@dataclass(frozen=True)
class Bed(Record):
    """A Winkler foundation under the whole slab: a pressure of `modulus` times the deflection, in tension too."""

    kind = "bed"

    modulus: float = entry(Number(FORCE_PER_VOLUME, above=0))

    def _footprint(self, model: Slab) -> shapely.Geometry | None:
        """It yields, so other supports may stand in it."""
        return None
