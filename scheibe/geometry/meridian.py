"""The curves of a meridian. A point is the complex number r + iz, and the parameter u runs from 0 to 1."""

from __future__ import annotations

import cmath
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from scheibe.core.errors import InputError

Derivatives = tuple[np.ndarray, np.ndarray, np.ndarray]

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_PANELS = 128  # of a curve: on each, it is nearly straight
_TABLE_SIZE = 2**20  # the most distances that are held at once
_NEWTON_STEPS = 8  # from the nearest sample to the nearest point
_HALVINGS = 42  # take a panel down to the rounding of u
_SHORT_RADIUS = 1e-4  # of half the chord: a rounded radius may fall short of it by this much
_LEVEL_CROWN = 1e-3  # rad: a smaller slope at the axis is the rounding of the input ...
_LEVEL_SHARE = 100  # ... if the arc turns this many times as much
_TURNS_BACK = 1e-6  # rad: nearer than this to half a turn, three points lie on one line
_EQUAL = 1e-9  # relative
_NO_THROAT = 1e-6  # of the radius: a hyperbola with a narrower throat is a cone


def coordinate(points: Any, axis: str) -> Any:
    """The "r" or the "z" of points."""
    return points.real if axis == "r" else points.imag


def spell_point(point: complex) -> str:
    return f"[{point.real + 0.0:.6g}, {point.imag + 0.0:.6g}]"


class Curve(ABC):
    """A curve with a continuous tangent and curvature, smooth between its `knots`."""

    knots: Sequence[float] = ()

    @abstractmethod
    def derivatives(self, u: np.ndarray) -> Derivatives:
        """The point, and its first and second derivatives by u."""

    def point(self, u: Any) -> Any:
        return self.derivatives(np.asarray(u, dtype=float))[0]

    def tangent(self, u: Any) -> Any:
        velocity = self.derivatives(np.asarray(u, dtype=float))[1]
        return velocity / abs(velocity)

    @cached_property
    def samples(self) -> np.ndarray:
        """Parameters so close together that the curve is nearly straight between them."""
        return np.unique(np.concatenate([np.linspace(0, 1, _PANELS + 1), self.knots]))

    @cached_property
    def polyline(self) -> np.ndarray:
        return self.point(self.samples)

    @cached_property
    def _lengths(self) -> np.ndarray:
        """From the start to each sample."""
        panels = self._length_between(self.samples[:-1], self.samples[1:])
        return np.append(0, panels.cumsum())

    def _length_between(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """The integral of the speed, by Gauss's rule."""
        half = (high - low) / 2
        u = (low + half)[..., None] + half[..., None] * _POINTS
        _, velocity, _ = self.derivatives(u)
        return half * (abs(velocity) @ _WEIGHTS)

    @property
    def length(self) -> float:
        return float(self._lengths[-1])

    def length_to(self, u: np.ndarray) -> np.ndarray:
        """The arc length from the start."""
        panel = np.clip(np.searchsorted(self.samples, u) - 1, 0, len(self.samples) - 2)
        return self._lengths[panel] + self._length_between(self.samples[panel], u)

    def nearest(self, points: Any) -> tuple[np.ndarray, np.ndarray]:
        """The parameter of the nearest point of the curve, and the distance to it."""
        points = np.asarray(points, dtype=complex)
        batches = np.array_split(points.ravel(), 1 + points.size * len(self.samples) // _TABLE_SIZE)
        closest = np.concatenate([abs(batch[:, None] - self.polyline).argmin(1) for batch in batches])
        u = self.samples[closest].reshape(points.shape)
        for _ in range(_NEWTON_STEPS):
            position, velocity, _ = self.derivatives(u)
            step = ((points - position) / velocity).real
            step = np.clip(step, -1 / _PANELS, 1 / _PANELS)
            u = np.clip(u + step, 0, 1)
        return u, abs(self.point(u) - points)

    def turning_points(self, axis: str) -> np.ndarray:
        """The parameters at which r or z stops rising and falls, or the reverse."""
        return _roots(lambda u: coordinate(self.derivatives(u)[1], axis), self.samples)

    def crossings(self, axis: str, values: Sequence[float]) -> np.ndarray:
        """The parameters at which r or z passes through any of these values."""
        samples = np.union1d(self.samples, self.turning_points(axis))
        known = coordinate(self.point(samples), axis)
        levels = np.asarray(values, dtype=float)
        below = known < levels[:, None]
        level, panel = np.nonzero(below[:, :-1] != below[:, 1:])
        return _bisect(lambda u: coordinate(self.point(u), axis) - levels[level], samples[panel], samples[panel + 1])


def _roots(function: Callable[[np.ndarray], np.ndarray], samples: np.ndarray) -> np.ndarray:
    negative = function(samples) < 0
    panel = np.flatnonzero(negative[:-1] != negative[1:])
    return _bisect(function, samples[panel], samples[panel + 1])


def _bisect(function: Callable[[np.ndarray], np.ndarray], low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """The root in each interval, at whose ends the function has opposite signs."""
    if not len(low):
        return low
    negative = function(low) < 0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        beyond = (function(middle) < 0) == negative
        low = np.where(beyond, middle, low)
        high = np.where(beyond, high, middle)
    return (low + high) / 2


class Polynomial(Curve):
    """A straight line or, with `bow`, a parabola: start + (end - start) u + bow u (u - 1)."""

    def __init__(self, start: complex, end: complex, bow: complex = 0) -> None:
        self.start = start
        self.chord = end - start
        self.bow = bow

    def derivatives(self, u: np.ndarray) -> Derivatives:
        point = self.start + self.chord * u + self.bow * u * (u - 1)
        return point, self.chord + self.bow * (2 * u - 1), np.full(u.shape, 2 * self.bow, dtype=complex)


class CircularArc(Curve):
    """The arc whose tangent turns counter-clockwise by `sweep` radians.

    It is start + velocity exp(i sweep u / 2) sin(sweep u / 2) / (sweep / 2), which stays exact as the sweep goes to 0.
    """

    def __init__(self, start: complex, end: complex, sweep: float) -> None:
        self.start = start
        self.sweep = sweep
        self.velocity = (end - start) * cmath.exp(-0.5j * sweep) / float(np.sinc(sweep / (2 * math.pi)))

    def derivatives(self, u: np.ndarray) -> Derivatives:
        half = np.exp(0.5j * self.sweep * u)
        point = self.start + self.velocity * half * u * np.sinc(self.sweep * u / (2 * math.pi))
        return point, self.velocity * half**2, 1j * self.sweep * self.velocity * half**2


class Conic(Curve):
    """centre + first cos a + second sin a, for a between two angles; or the same with cosh and sinh."""

    def __init__(self, centre: complex, axes: tuple[complex, complex], angles: Sequence[float], closed: bool) -> None:
        self.centre = centre
        self.axes = axes
        self.closed = closed
        self.angle = angles[0]
        self.sweep = angles[1] - angles[0]

    def derivatives(self, u: np.ndarray) -> Derivatives:
        angle = self.angle + self.sweep * u
        first, second = self.axes
        if self.closed:
            even = np.cos(angle)
            odd = np.sin(angle)
            sign = -1
        else:
            even = np.cosh(angle)
            odd = np.sinh(angle)
            sign = 1
        offset = first * even + second * odd
        velocity = self.sweep * (sign * first * odd + second * even)
        return self.centre + offset, velocity, sign * self.sweep**2 * offset


class Spline(Curve):
    """Cubic in chord length, not-a-knot, and level where it meets the axis."""

    def __init__(self, points: Sequence[complex]) -> None:
        from scipy.interpolate import CubicSpline

        through = np.array(points)
        chords = np.concatenate([[0], np.cumsum(abs(np.diff(through)))])
        u = chords / chords[-1]
        ends: Any = tuple((1, 0.0) if point.real == 0 else "not-a-knot" for point in through[[0, -1]])
        self.knots = tuple(u[1:-1])
        self.r = CubicSpline(u, through.real)
        self.z = CubicSpline(u, through.imag, bc_type=ends)

    def derivatives(self, u: np.ndarray) -> Derivatives:
        point, velocity, acceleration = (self.r(u, order) + 1j * self.z(u, order) for order in range(3))
        return point, velocity, acceleration


def arc_by_radius(start: complex, end: complex, radius: float) -> Curve:
    """The shorter arc. With a positive radius it bulges to the right of the way from start to end."""
    half = abs(end - start) / 2
    if abs(radius) < half * (1 - _SHORT_RADIUS):
        raise InputError(
            f"a radius of {abs(radius):g} cannot span ends that are {2 * half:g} apart. Give at least {half:g}.",
            ("radius",),
        )
    sine = max(-1.0, min(1.0, half / radius))
    return _arc(start, end, 2 * math.asin(sine))


def arc_through(start: complex, via: complex, end: complex) -> Curve:
    turn = cmath.phase((end - via) / (via - start)) if via not in (start, end) else math.pi
    if abs(turn) > math.pi - _TURNS_BACK:
        raise InputError("no arc passes through this point between the ends. Give a point on the arc.", ("via",))
    return _arc(start, end, 2 * turn)


def _arc(start: complex, end: complex, sweep: float) -> Curve:
    """An arc that meets the axis almost level is made level: rounded input must not turn a crown into a tip."""
    for point, way in ((start, -1), (end, 1)):
        slope = math.remainder(cmath.phase(end - start) + way * sweep / 2, math.pi)
        if point.real == 0 and abs(slope) < min(_LEVEL_CROWN, abs(sweep) / _LEVEL_SHARE):
            return CircularArc(start, end, sweep - 2 * way * slope)
    return CircularArc(start, end, sweep)


def parabola(start: complex, end: complex) -> Curve:
    """z = a + b r² through both ends."""
    width = end.real - start.real
    if abs(width) <= _EQUAL * abs(end - start):
        raise InputError('both ends have the same r, so no parabola z = a + b r² joins them. Use kind = "line".')
    rise = end.imag - start.imag
    bow = 1j * rise * width / (end.real + start.real)
    return Polynomial(start, end, bow)


def conic(start: complex, end: complex, level: float, closed: bool) -> Curve:
    """r² = a + b (z - level)² through both ends: an ellipse if `closed`, else a hyperbola."""
    radii = (start.real, end.real)
    heights = (start.imag - level, end.imag - level)
    name, key = ("ellipse", "equator") if closed else ("hyperbola", "throat")
    spread = heights[1] ** 2 - heights[0] ** 2
    if abs(spread) <= _EQUAL * max(height**2 for height in heights):
        raise InputError(
            f"both ends are equally far from this level, which leaves the {name} open. Split the segment at the {key}.",
            (key,),
        )
    b = (radii[1] ** 2 - radii[0] ** 2) / spread
    a = radii[0] ** 2 - b * heights[0] ** 2
    if b == 0 or (b < 0) != closed:
        mend = f"The end nearer to the {key} must have the {'greater' if closed else 'smaller'} r."
        raise InputError(f"no {name} with its {key} at z = {level:g} joins the ends. {mend}", (key,))
    wide = math.sqrt(abs(a))  # the semi-axes
    high = math.sqrt(abs(a / b))
    centre = 1j * level
    if closed:
        angles = [math.atan2(z / high, r / wide) for r, z in zip(radii, heights, strict=True)]
        return Conic(centre, (wide, 1j * high), angles, closed)

    is_cone = wide <= _NO_THROAT * max(radii)
    if a > 0 and not is_cone:  # one sheet, as a cooling tower has
        angles = [math.asinh(z / high) for z in heights]
        return Conic(centre, (wide, 1j * high), angles, closed)
    if heights[0] * heights[1] < 0:
        raise InputError("this hyperbola would cross the axis between its ends. Move the throat.", (key,))
    if is_cone:
        return Polynomial(start, end)
    angles = [math.asinh(r / wide) for r in radii]  # one of two sheets, with its crown on the axis
    return Conic(centre, (1j * math.copysign(high, heights[0]), wide), angles, closed)
