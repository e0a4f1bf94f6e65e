"""The supports of a slab."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from scheibe.bending.supports import EdgeSupport
from scheibe.core.dimensions import FORCE_PER_LENGTH, FORCE_PER_VOLUME, LENGTH
from scheibe.core.fields import POINT, Number, Pair
from scheibe.core.records import Record, entry
from scheibe.geometry.outline import Outline


@dataclass(frozen=True)
class Simple(EdgeSupport):
    """An edge that cannot deflect, up or down, but is free to turn."""

    kind = "simple"


@dataclass(frozen=True)
class InnerWall(Record):
    """A straight line without deflection. The slab runs on over it, and is free to turn."""

    kind = "wall"

    start: Sequence[float] = entry(POINT, key="from")
    end: Sequence[float] = entry(POINT, key="to")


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
        (x, y), (across, along) = self.at, self.size
        return Outline([(x + i * across / 2, y + j * along / 2) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))])


@dataclass(frozen=True)
class Bed(Record):
    """A Winkler foundation under the whole slab: a pressure of `modulus` times the deflection, in tension too."""

    kind = "bed"

    modulus: float = entry(Number(FORCE_PER_VOLUME, above=0))
