"""A hole that is repeated at even steps, as the doors of a tall wall are."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError, LimitError
from scheibe.core.fields import Integer, Number, Pair
from scheibe.core.records import Record, entry
from scheibe.geometry.outline import MOST_VERTICES, Circle, OneShape, Outline, Shape

MOST_COPIES = 200
COUNT = Integer(at_least=1)
STEP = Pair(Number(LENGTH), "[dx, dy]")


@dataclass(frozen=True)
class RepeatedHole(Record):
    """`count` holes in all: the first is `outline`, and each further one lies `step` = (dx, dy) from the last.

    It stands among a model's `holes`, which then holds the single holes in that order.
    """

    outline: Any = entry(OneShape())
    count: int = entry(COUNT, kw_only=True)
    step: Sequence[float] = entry(STEP, kw_only=True)

    def _check(self) -> None:
        if self.count > MOST_COPIES:
            raise LimitError(f"asks for {self.count} holes; the limit is {MOST_COPIES}.", ("count",))
        if isinstance(self.outline, Outline) and self.count * len(self.outline.vertices) > MOST_VERTICES:
            raise LimitError(f"these holes have over {MOST_VERTICES:,} vertices. Simplify the outline.", ("count",))
        if self.count > 1 and not any(self.step):
            raise InputError("puts all holes in one place. Give the way from one to the next.", ("step",))


class Listed(NamedTuple):
    """A single hole, and where it comes from."""

    shape: object
    entry: int  # in the list as it was given, from 0
    copy: int  # from 0


def single_holes(holes: Sequence[object]) -> list[Listed]:
    singles = []
    for index, hole in enumerate(holes):
        if not isinstance(hole, RepeatedHole):
            singles.append(Listed(hole, index, 0))
            continue
        dx, dy = hole.step
        singles += [Listed(_moved(hole.outline, copy * dx, copy * dy), index, copy) for copy in range(hole.count)]
    return singles


def trace_back(error: InputError, singles: Sequence[Listed]) -> None:
    """Let an error in a single hole name the entry that made it."""
    key = error.key
    if key[:2] != ("geometry", "holes") or len(key) < 3 or not isinstance(key[2], int):
        return
    single = singles[key[2]]
    error.key = (*key[:2], single.entry, *key[3:])
    if single.copy:
        error.message += f" This is number {single.copy + 1} of the repeated holes: check 'count' and 'step'."


def _moved(shape: Shape, dx: float, dy: float) -> Shape:
    if isinstance(shape, Circle):
        x, y = shape.centre
        return Circle((_tidy(x + dx), _tidy(y + dy)), shape.radius)
    return Outline([(_tidy(x + dx), _tidy(y + dy), bulge) for x, y, bulge in shape.vertices])


def _tidy(coordinate: float) -> float:
    """As it would be typed: 9.6 and not 9.600000000000001."""
    return float(f"{coordinate:.15g}")
