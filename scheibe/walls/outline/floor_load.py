"""The load that floors bring into a wall: along one line, or at the top of each storey."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from numbers import Real
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from grids.curves import dot
from scheibe.core.audit import Amount, Statement
from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH
from scheibe.core.errors import InputError, located
from scheibe.core.fields import POINT, Choice, Convert, Flag, Integer, Kind, Many, Number, Pair, Schema, items_of
from scheibe.core.records import entry
from scheibe.geometry.region import NEAR
from scheibe.plane.body import Body, body_of
from scheibe.plane.coverage import line_coverage, lost_line_load
from scheibe.walls.outline.action import Action
from scheibe.walls.outline.floors import meant_ends
from scheibe.walls.outline.forces import LineForce, PointForce
from scheibe.walls.outline.loads import WallLoad
from scheibe.walls.storeys.levels import right_across
from scheibe.walls.storeys.members import pieces_of

if TYPE_CHECKING:
    from scheibe.plane.model import PlaneModel
    from scheibe.walls.storeys.body import StoreyedBody

_TOTAL = Pair(Number(FORCE), "[fx, fy]")
_NUMBERS = Many(Integer(at_least=1), at_least=1)
_BEYOND = 2.0  # of the size: from any point of the body, a line this long leaves it


class _Storeys(Kind):
    """The word "all", or a list of numbers."""

    def clean(self, value: object) -> str | tuple[int, ...]:
        if isinstance(value, str):
            return Choice("all").clean(value)
        numbers = _NUMBERS.clean([value] if isinstance(value, Real) else value)
        if len(set(numbers)) < len(numbers):
            raise InputError("names a storey twice. List each once.")
        return numbers

    def dump(self, value: str | tuple[int, ...]) -> object:
        return value if isinstance(value, str) else list(value)

    def schema(self) -> Schema:
        return {"anyOf": [{"const": "all"}, _NUMBERS.schema(), _NUMBERS.item.schema()]}


class _Totals(Kind):
    """One force, or a list of them."""

    @staticmethod
    def _kind(value: object) -> Kind:
        items = items_of(value, "[fx, fy], or a list with one such pair for each storey")
        return Many(_TOTAL) if items and not isinstance(items[0], Real | str) else _TOTAL

    def clean(self, value: object) -> object:
        return self._kind(value).clean(value)

    def load(self, value: object, convert: Convert) -> object:
        return self._kind(value).load(value, convert)

    def dump(self, value: object) -> object:
        return self._kind(value).dump(value)

    def schema(self) -> Schema:
        return {"anyOf": [_TOTAL.schema(), Many(_TOTAL, at_least=1).schema()]}


class Jamb(NamedTuple):
    at: Sequence[float]
    length: float  # of floor that it carries


class Floor(NamedTuple):
    """One floor of a load, in the model's units."""

    start: Sequence[float]
    end: Sequence[float]
    q: complex
    in_material: float  # the length that the wall carries directly
    jambs: list[Jamb]

    @property
    def carried(self) -> float:
        return self.in_material + sum(jamb.length for jamb in self.jambs)


@dataclass(frozen=True)
class FloorLoad(WallLoad):
    """A force along a straight line through the wall, wherever that line meets material.

    The line runs from `start` to `end`, or right across the top of each of the `storeys`: "all", or their numbers.
    `q` is the force per length. In its place, `force` is the total of a floor, or a list with one for each of the
    `storeys`; it is spread evenly over the length that is carried. With `jambs`, what falls on an opening goes to its
    two jambs by the lever rule.
    """

    kind = "floor"

    start: Sequence[float] | None = entry(POINT, default=None, key="from")
    end: Sequence[float] | None = entry(POINT, default=None, key="to")
    q: Sequence[float] | None = entry(Pair(Number(FORCE_PER_LENGTH), "[qx, qy]"), default=None, kw_only=True)
    storeys: str | Sequence[int] | None = entry(_Storeys(), default=None, kw_only=True)
    force: Sequence[float] | Sequence[Sequence[float]] | None = entry(_Totals(), default=None, kw_only=True)
    jambs: bool = entry(Flag(), default=False, kw_only=True)

    def _check(self) -> None:
        if self.storeys is not None:
            if self.start is not None or self.end is not None:
                raise InputError("has both 'storeys' and end points. Give 'storeys' alone, or 'from' and 'to'.")
        elif self.start is None or self.end is None:
            missing = "from" if self.start is None else "to"
            raise InputError(f"'{missing}' is missing. Add it, or give 'storeys' in place of both ends.")
        if self.q is None and self.force is None:
            raise InputError("'q' is missing. Add it, or give the floor's total as 'force'.")
        if self.q is not None and self.force is not None:
            raise InputError("has both 'q' and 'force'. Keep one.")

    def _check_model(self, model: PlaneModel) -> None:
        floors_of(self, body_of(model))

    def _actions(self, body: Body) -> list[Action]:
        actions: list[Action] = []
        for floor in floors_of(self, body):
            if floor.in_material:
                actions.append(LineForce(body, floor.start, floor.end, floor.q))
            actions += [PointForce(body, jamb.at, floor.q * jamb.length) for jamb in floor.jambs]
        return actions

    def _statements(self, model: PlaneModel) -> Iterator[Statement]:
        """A `force` is carried whole, so only a `q` can lose any. All floors of the load make one warning."""
        if self.q is None:
            return
        body = body_of(model)
        floors = floors_of(self, body)
        lines = [line_coverage(body, *_meant(body, floor.start, floor.end)) for floor in floors]
        losses = [line.length - floor.carried for line, floor in zip(lines, floors, strict=True)]
        worst = int(np.argmax(losses))
        line = lines[worst]
        reason = f"The line meets no material {line.gaps}, and what falls there is not carried."
        if line.grazes:
            reason = lost_line_load(line)
        elif self.jambs:
            reason = "What lies beyond the wall's outer edges has no jambs, and is not carried. Stop the line there."
        else:
            reason += " Set jambs = true to hand what spans an opening to its jambs, or stop the line at each edge."
        q = abs(complex(*self.q))
        given = sum(line.length for line in lines)
        applied = sum(floor.carried for floor in floors)
        yield Amount("total", FORCE, q * given, q * applied, reason)


def floors_of(load: FloorLoad, body: Body) -> list[Floor]:
    if load.start is not None and load.end is not None:
        lines = [(load.start, load.end)]
    else:
        with located("storeys"):
            lines = [_line_at(body, level) for level in _levels(load, cast("StoreyedBody", body).levels)]
    floors = [_unloaded(body, start, end, load.jambs) for start, end in lines]
    if load.q is not None:
        return [floor._replace(q=complex(*load.q)) for floor in floors]

    totals = np.array(load.force)
    if totals.ndim == 2 and len(totals) != len(floors):
        raise InputError(
            f"has {len(totals)} forces for {len(floors)} floors. Give one [fx, fy] for each, or a single one for all.",
            ("force",),
        )
    each = np.broadcast_to(totals, (len(floors), 2))
    return [floor._replace(q=complex(*total) / floor.carried) for floor, total in zip(floors, each, strict=True)]


def _levels(load: FloorLoad, levels: Sequence[float]) -> Sequence[float]:
    if not levels:
        raise InputError("the wall has no storeys. List their levels in geometry.storeys, or give 'from' and 'to'.")
    if load.storeys is None or isinstance(load.storeys, str):
        return levels[1:]
    if max(load.storeys) >= len(levels):
        raise InputError(f"there is no storey {max(load.storeys)}: the wall has {len(levels) - 1}, counted from 1.")
    return [levels[number] for number in load.storeys]


def _line_at(body: Body, level: float) -> tuple[Sequence[float], Sequence[float]]:
    """From one outer edge to the other."""
    pieces = pieces_of(body.edges, *right_across(body, level))
    (left, _), (right, _) = body.frame.outward(np.array([pieces[0][0], pieces[-1][1]])).tolist()
    return (left, level), (right, level)


def _meant(body: Body, start: Sequence[float], end: Sequence[float]) -> tuple[complex, complex]:
    first, last = meant_ends(body.edges, *body.frame.inward([start, end])).tolist()
    return first, last


def _unloaded(body: Body, start: Sequence[float], end: Sequence[float], with_jambs: bool) -> Floor:
    """A floor with the lengths that carry it."""
    if start == end:
        body.check_crossed(start, end)
    first, last = _meant(body, start, end)
    jambs = _jambs(body, first, last) if with_jambs else []
    if not jambs:
        body.check_crossed(start, end)
    length = sum(abs(far - near) for near, far in pieces_of(body.edges, first, last))
    return Floor(start, end, 0j, length * body.frame.size, jambs)


def _jambs(body: Body, start: complex, end: complex) -> list[Jamb]:
    """By the lever rule. The line is drawn on, since a floor may end over an opening."""
    length = abs(end - start)
    direction = (end - start) / length
    pieces = pieces_of(body.edges, start - _BEYOND * direction, end + _BEYOND * direction)
    jambs = []
    for (_, before), (after, _) in pairwise(pieces):
        opens = float(dot(direction, before - start))
        closes = float(dot(direction, after - start))
        loaded_from = max(opens, 0)
        loaded_to = min(closes, length)
        if loaded_to - loaded_from < NEAR:
            continue
        loaded = (loaded_to - loaded_from) * body.frame.size
        far_share = ((loaded_from + loaded_to) / 2 - opens) / (closes - opens)
        near_jamb, far_jamb = body.frame.outward(np.array([before, after])).tolist()
        jambs.append(Jamb(near_jamb, loaded * (1 - far_share)))
        jambs.append(Jamb(far_jamb, loaded * far_share))
    return jambs
