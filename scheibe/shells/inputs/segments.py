"""The segments of a meridian. Walking from `start` to `end`, the outer face is on the right."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import Many, Number
from scheibe.core.material import OwnMaterial
from scheibe.core.records import OneOf, entry
from scheibe.core.tabulated import Varying, check_axes
from scheibe.geometry import meridian
from scheibe.geometry.meridian import Curve
from scheibe.shells.inputs.tabulated import MERIDIAN_AXES, MERIDIAN_POINT, value_at


class Course(NamedTuple):
    """The shape of a segment. Its members are described at the methods of `Segment`."""

    points: list[complex]
    curve: Callable[[complex, complex], Curve]
    directed_keys: list[str]


@dataclass(frozen=True)
class Segment(OwnMaterial, ABC):
    """`thickness` is a number, a pair for the two ends (linear in arc length) or a `Tabulated`.

    It runs from `start` to `end`, each (r, z), with its outer face on the right.
    """

    start: Sequence[float] = entry(MERIDIAN_POINT, key="from")
    end: Sequence[float] = entry(MERIDIAN_POINT, key="to")
    thickness: Any = entry(Varying(Number(LENGTH, above=0), ends=True), kw_only=True)

    def _check(self) -> None:
        check_axes(self, MERIDIAN_AXES)
        if self.start == self.end:
            raise InputError("its two ends are the same point. Move one of them, or split a closed curve in two.")

    @abstractmethod
    def _curve(self, start: complex, end: complex) -> Curve:
        """The curve between the ends, once these have snapped to their neighbours."""

    def _points(self) -> list[complex]:
        """The points that define the segment."""
        return [complex(*self.start), complex(*self.end)]

    def _directed_keys(self) -> list[str]:
        """What must change with a swap of the ends, so that the curve keeps its shape."""
        return []

    def _course(self) -> Course:
        return Course(self._points(), self._curve, self._directed_keys())


def course_of(segment: Segment) -> Course:
    return segment._course()  # noqa: SLF001


def thickness_along(segment: Segment, curve: Curve, u: np.ndarray) -> np.ndarray:
    """The thickness at the parameters `u` of the segment's curve."""
    if isinstance(segment.thickness, tuple):
        first, last = segment.thickness
        return first + (last - first) * curve.length_to(u) / curve.length
    return value_at(segment.thickness, curve.point(u))


@dataclass(frozen=True)
class LineSegment(Segment):
    """A straight piece of meridian: a cylinder, a cone or a plate."""

    kind = "line"

    def _curve(self, start: complex, end: complex) -> Curve:
        return meridian.Polynomial(start, end)


@dataclass(frozen=True, kw_only=True)
class ArcSegment(Segment):
    """A circular arc through `via`, or the shorter one of `radius`, which if positive bulges to the outer side."""

    kind = "arc"

    radius: float | None = entry(Number(LENGTH), default=None)
    via: Sequence[float] | None = entry(MERIDIAN_POINT, default=None)

    def _check(self) -> None:
        super()._check()
        if (self.radius is None) == (self.via is None):
            raise InputError("an arc needs either 'radius' or 'via'. Give one of them.")

    def _curve(self, start: complex, end: complex) -> Curve:
        if self.via is not None:
            return meridian.arc_through(start, complex(*self.via), end)
        return meridian.arc_by_radius(start, end, self.radius or 0.0)

    def _points(self) -> list[complex]:
        return super()._points() + ([complex(*self.via)] if self.via else [])

    def _directed_keys(self) -> list[str]:
        return [] if self.radius is None else ["the sign of 'radius'"]


@dataclass(frozen=True, kw_only=True)
class HyperbolaSegment(Segment):
    """The hyperbola r² = a + b (z - throat)² through both ends."""

    kind = "hyperbola"

    throat: float = entry(Number(LENGTH))

    def _curve(self, start: complex, end: complex) -> Curve:
        return meridian.conic(start, end, self.throat, closed=False)


@dataclass(frozen=True, kw_only=True)
class EllipseSegment(Segment):
    """The ellipse r² = a - b (z - equator)² through both ends."""

    kind = "ellipse"

    equator: float = entry(Number(LENGTH))

    def _curve(self, start: complex, end: complex) -> Curve:
        return meridian.conic(start, end, self.equator, closed=True)


@dataclass(frozen=True)
class ParabolaSegment(Segment):
    """The parabola z = a + b r² through both ends."""

    kind = "parabola"

    def _curve(self, start: complex, end: complex) -> Curve:
        return meridian.parabola(start, end)


@dataclass(frozen=True, kw_only=True)
class SplineSegment(Segment):
    """A cubic spline through the points `via`, level where it meets the axis."""

    kind = "spline"

    via: Sequence[Sequence[float]] = entry(Many(MERIDIAN_POINT, at_least=1))

    def _curve(self, start: complex, end: complex) -> Curve:
        points = [start, *(complex(*point) for point in self.via), end]
        chords = [abs(after - before) for before, after in pairwise(points)]
        if min(chords) <= 1e-9 * sum(chords):
            index = min(chords.index(min(chords)), len(self.via) - 1)
            raise InputError("repeats its neighbour. List each point once, and leave out the ends.", ("via", index))
        return meridian.Spline(points)

    def _points(self) -> list[complex]:
        return super()._points() + [complex(*point) for point in self.via]

    def _directed_keys(self) -> list[str]:
        return ["the order of 'via'"]


SEGMENTS = OneOf(LineSegment, ArcSegment, HyperbolaSegment, EllipseSegment, ParabolaSegment, SplineSegment)
