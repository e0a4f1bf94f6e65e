"""Tendons. With the unit tangent t, the concrete takes P t at the start, -P t at the end, and P dt in between."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from grids.curves import Curves
from scheibe.core.dimensions import FORCE, LENGTH
from scheibe.core.errors import InputError, LimitError
from scheibe.core.fields import POINT, Many, Number
from scheibe.core.records import entry
from scheibe.geometry.curves import TOUCH, crossings, nearest
from scheibe.geometry.region import NEAR
from scheibe.plane.body import Body, body_of
from scheibe.walls.outline.action import Action, Piece, Walk
from scheibe.walls.outline.anchors import force_at, is_in_material
from scheibe.walls.outline.loads import WallLoad
from scheibe.walls.singular.curved_line import CurvedLine

if TYPE_CHECKING:
    from scheibe.geometry.edges import Edges
    from scheibe.walls.funicular.inner_fields import InnerFields
    from scheibe.walls.outline.model import Wall

_CHORDS = 256  # that stand for a parabola where it is only asked where it lies
_RUN_ON = (0.3, 0.1, 0.03, 0.01)  # of half the curve: how far its field is continued past an edge, if there is room
_DEGREE = 18  # of the polynomial that stands for the tangent on one piece of the curve
_MOST_TURN = 1.6  # the change of slope on one piece, for that polynomial to be good to 1e-8
_STEEPEST = 2.0  # the largest sag, over the span in x
_AROUND = np.array([-NEAR, NEAR]) / 100  # of the size: a tendon may leave through the very end of a support


@dataclass(frozen=True, eq=False)
class Deviation(Action):
    """What a tendon of this `force` presses on the concrete along the parabola `path`, for -1 < s < 1."""

    body: Body
    path: Polynomial
    force: float

    def tangent(self, s: np.ndarray) -> np.ndarray:
        speed = self.path.deriv()(s)
        return np.asarray(speed / abs(speed))

    @cached_property
    def chords(self) -> Curves:
        points = self.path(np.linspace(-1, 1, _CHORDS + 1))
        return Curves.lines(points[:-1], points[1:])

    def _parameters(self, points: np.ndarray) -> np.ndarray:
        """Of the points of the curve at the same x."""
        middle, slope, _ = self.path.coef.real
        return np.asarray((points.real - middle) / slope)

    def _crossings(self, curves: Curves) -> tuple[np.ndarray, np.ndarray]:
        """Where these curves cross it. Each is found on the chords, and then on a far shorter one."""
        index, t = crossings(curves, self.chords)
        if not len(index):
            return index, t
        points, _ = curves.at(index, t)
        s = self._parameters(points)
        reach = 0.1 / _CHORDS
        return crossings(curves, Curves.lines(self.path(s - reach), self.path(s + reach)))

    def split(self, edges: Edges) -> Edges:
        return edges.split(*self._crossings(edges.curves))

    def add_fields(self, fields: InnerFields, factors: np.ndarray) -> None:
        edges = fields.edges
        parts = edges.part_at((self.chords.start + self.chords.end) / 2)
        for part in np.unique(parts[parts >= 0]).tolist():
            first, last = (self._run_on(edges, part, end) for end in (-1, 1))
            _, slope, bend = map(complex, self.path.coef)
            # An odd number of pieces has no joint at midspan, where results are asked for.
            turn = (last - first) * 2 * abs(bend) / abs(slope.real)
            count = 1 + 2 * int(np.ceil((turn / _MOST_TURN - 1) / 2))
            for low, high in pairwise(np.linspace(first, last, count + 1)):
                fields.add_form(self._form(part, fields.sheet.poisson[part], low, high, factors), [])
            for end in self.path(np.array([first, last])).tolist():
                fields.add_singular_point(part, end, exponent=1)
            fields.add_break(part, self.chords, exponent=1)

    def _run_on(self, edges: Edges, part: int, end: int) -> float:
        """The parameter at which the field ends. It runs on into the void, which takes its pole off the edge."""
        own = edges.curves[edges.part == part]
        for reach in _RUN_ON:
            points = self.path(end * (1 + reach * np.linspace(0, 1, _CHORDS // 8)[1:]))
            _, _, clearance = nearest(own, points)
            if (edges.part_at(points) != part).all() and clearance[-1] >= clearance.max() / 2:
                return end * (1 + reach)
        return end

    def _form(self, part: int, poisson: float, low: float, high: float, factors: np.ndarray) -> CurvedLine:
        parameter = Polynomial([(low + high) / 2, (high - low) / 2])
        tangent = Chebyshev.interpolate(lambda s: self.tangent(parameter(s)), _DEGREE)
        passed = Polynomial(np.polynomial.chebyshev.cheb2poly(tangent.coef)) * self.force / self.body.frame.size
        return CurvedLine(part, poisson, self.path(parameter), passed, factors)

    def forces_on(self, piece: Piece) -> tuple[np.ndarray, np.ndarray]:
        """A stretch of the curve takes the same as the pull of the tendon at its two ends."""
        line = piece.cut
        crossed, _ = line.at(*self._crossings(line))
        ends = np.unique([-1, *self._parameters(crossed).clip(-1, 1), 1])
        held = piece.holds(self.path((ends[1:] + ends[:-1]) / 2))
        s = np.append(ends[1:][held], ends[:-1][held])
        signs = np.repeat([1, -1], held.sum())
        return self.force * signs * self.tangent(s), self.path(s)

    def add_to_walk(self, walk: Walk) -> None:
        walk.add_inner_force()


@dataclass(frozen=True)
class Tendon(WallLoad):
    """A tendon with the constant `force` (a pull, so positive) from `start` to `end`.

    It is straight, or kinked at the points `via`, or a parabola in x that lies `sag` below the middle of its chord.
    Each end presses on a plate of this `width`, as a `PointLoad` does. An end that lies beyond a supported edge is
    anchored in the ground, and loads nothing.
    """

    kind = "prestress"

    start: Sequence[float] = entry(POINT, key="from")
    end: Sequence[float] = entry(POINT, key="to")
    force: float = entry(Number(FORCE, above=0), kw_only=True)
    via: Sequence[Sequence[float]] = entry(Many(POINT), default=(), kw_only=True)
    sag: float = entry(Number(LENGTH), default=0.0, kw_only=True)
    width: float | None = entry(Number(LENGTH, above=0), default=None, kw_only=True)

    def _check(self) -> None:
        if self.via and self.sag:
            raise InputError("a tendon is either kinked or curved. Give 'via' or 'sag', not both.")
        if any(first == second for first, second in pairwise([self.start, *self.via, self.end])):
            raise InputError("two of its points in a row are the same. Remove or move one.")
        if abs(self.sag) > _STEEPEST * abs(self.end[0] - self.start[0]):
            raise LimitError(
                f"a parabola in x may sag by {_STEEPEST:g} times its span in x at most. For a steep tendon, use 'via'.",
                ("sag",),
            )

    def _check_model(self, model: Wall) -> None:
        body = body_of(model)
        points = course_of(self, body)
        for number, kink in enumerate(points[1:-1].tolist() if self.via else []):
            if not is_in_material(body, kink):
                message = f"{body.frame.text(kink)} lies outside the material, so nothing turns the tendon. Move it."
                raise InputError(message, ("via", number))
        if self.sag:
            _, _, distance = body.edges.settle(points)
            if distance.max() > NEAR:
                place = body.frame.text(points[distance.argmax()])
                raise InputError(f"the curve leaves the material, as at {place}. Change it or the ends.", ("sag",))
        ends = {"from": points[:2], "to": points[:-3:-1]}
        for key, (end, neighbour) in ends.items():
            if not is_in_material(body, end) and not _is_grounded(model, neighbour, end):
                raise InputError(
                    f"the tendon ends in the air at {body.frame.text(end)}. "
                    "End it in the material, or lead it through a supported edge into the ground.",
                    (key,),
                )
        if not self._actions(body):
            raise InputError("both its ends lie in the ground, so it loads nothing. End it in the material.")

    def _actions(self, body: Body) -> list[Action]:
        actions: list[Action] = []
        points = course_of(self, body)
        if self.sag:
            curve = Deviation(body, _parabola(self, body), self.force)
            actions.append(curve)
            tangents = curve.tangent(np.array([-1.0, 1.0]))
        else:
            tangents = np.diff(points) / abs(np.diff(points))
            for kink, turn in zip(self.via, np.diff(tangents).tolist(), strict=True):
                if abs(turn) > TOUCH:
                    actions.append(force_at(body, kink, self.force * turn))
        for at, point, direction in ((self.start, points[0], tangents[0]), (self.end, points[-1], -tangents[-1])):
            if is_in_material(body, point):
                actions.append(force_at(body, at, complex(self.force * direction), self.width))
        return actions


def course_of(tendon: Tendon, body: Body) -> np.ndarray:
    """The solver's points along a tendon, joined by straight lines."""
    if tendon.sag:
        return np.asarray(_parabola(tendon, body)(np.linspace(-1, 1, _CHORDS + 1)))
    return body.frame.inward([tendon.start, *tendon.via, tendon.end])


def _parabola(tendon: Tendon, body: Body) -> Polynomial:
    """An end that was typed just beside an edge is moved onto it."""
    ends = body.frame.inward([tendon.start, tendon.end])
    index, t, distance = nearest(body.edges.curves, ends)
    feet, _ = body.edges.curves.at(index, t)
    start, end = np.where(distance <= NEAR, feet, ends)
    sag = 1j * tendon.sag / body.frame.size
    return Polynomial([(start + end) / 2 - sag, (end - start) / 2, sag])


def _is_grounded(wall: Wall, inner: complex, outer: complex) -> bool:
    """Whether the leg from `inner` to `outer` last leaves the material through a supported edge."""
    body = body_of(wall)
    stretches = body.edges.across(inner, outer)
    leaving = stretches[-1][2] if stretches else inner
    index, t, distance = nearest(body.region.curves, np.array([leaving]))
    positions = body.region.positions[index] + t * body.region.curves.length[index] + _AROUND
    is_supported = any(body.span(support).covers(positions).any() for support in wall.supports.values())
    return bool(distance[0] <= NEAR) and is_supported
