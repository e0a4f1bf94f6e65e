"""An outline with its holes, checked, in coordinates that are centred on it and divided by its size."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from grids.curves import Curves
from scheibe.core.errors import InputError, Key, LimitError, located
from scheibe.geometry.curves import TOUCH, flattened, monotone, nearest, reverse, swept_area
from scheibe.geometry.outline import MOST_VERTICES, Circle, Shape

NEAR = 2e-4  # of the size: a typed point may miss the boundary by this much
_SAME_VERTEX = 2e-6  # of the size
_MEANT_FOR_VERTEX = 2e-5  # of the size: a typed point this near to a vertex goes to it
_EQUAL_WAYS = 1e-5  # of the size: two ways round a ring that differ by less are equally long
_LEAST_SWEEP = 1e-6  # rad: a flatter arc is a line
_LEAST_AREA = 1e-12  # of the size squared
_LEAST_EXTENT = 1e-9  # of the coordinates: below it, their rounding would distort the body
_CHECKED_TURN = 0.02  # rad, of the chords that stand for an arc when rings are checked
_SHOWN_TURN = 0.01  # rad, of those in the polygon that users get
_DIGITS = 5  # after the first digit of the size, in a message


@dataclass(frozen=True)
class Frame:
    """Between the user's points and the solver's, which are complex numbers."""

    centre: complex
    size: float

    def inward(self, points: object) -> np.ndarray:
        xy = np.asarray(points, float)
        x = xy[..., 0] - self.centre.real
        y = xy[..., 1] - self.centre.imag
        return (x + 1j * y) / self.size

    def outward(self, points: np.ndarray) -> np.ndarray:
        real = self.centre + self.size * np.asarray(points)
        return np.stack([real.real, real.imag], axis=-1)

    def height(self, y: object) -> np.ndarray:
        return (np.asarray(y, float) - self.centre.imag) / self.size

    def text(self, point: complex | np.ndarray) -> str:
        """The point as the user would write it."""
        decimals = _DIGITS - int(np.floor(np.log10(self.size)))
        x, y = np.round(self.outward(np.asarray(point)), decimals) + 0.0  # adding 0 turns -0 into 0
        return f"({x:.12g}, {y:.12g})"


def ring_of(shape: Shape, frame: Frame) -> Curves:
    """The shape's edges, counter-clockwise, and monotone in x and y."""
    if isinstance(shape, Circle):
        start = frame.inward(shape.centre) + shape.radius / frame.size * 1j ** np.arange(4)
        sweep = np.full(4, np.pi / 2)
    else:
        vertices = np.array(shape.vertices)
        start = frame.inward(vertices[:, :2])
        sweep = 4 * np.arctan(vertices[:, 2])
    apart = abs(np.roll(start, -1) - start) > _SAME_VERTEX
    start = start[apart]
    sweep = np.where(abs(sweep) > _LEAST_SWEEP, sweep, 0)[apart]
    end = np.roll(start, -1)
    least_vertices = 2 if sweep.any() else 3
    if len(start) < least_vertices or (start == end).any():
        raise InputError("has no area, or is under a millionth of the body's size. Check its points and their unit.")
    ring = monotone(Curves(start, end, sweep))
    return ring if swept_area(ring).sum() > 0 else reverse(ring)


def simple_ring(shape: Shape, frame: Frame) -> Curves:
    ring = ring_of(shape, frame)
    _check_simple(polygon_of(ring), frame)
    return ring


def polygon_of(ring: Curves, angle: float = _CHECKED_TURN) -> shapely.Polygon:
    points = flattened(ring, angle)[1].start if ring.curved else ring.start
    return shapely.polygons(np.column_stack([points.real, points.imag]))


def frame_of(outline: Shape) -> Frame:
    if isinstance(outline, Circle):
        return Frame(complex(*outline.centre), 2 * outline.radius)
    vertices = np.array(outline.vertices)
    points = vertices[:, :2]
    frame = _frame_round(points)
    if not frame.size > _LEAST_EXTENT * abs(points.max(0)).max():
        raise InputError("has no extent. Check its points.")
    if vertices[:, 2].any():  # arcs may bulge out of the box of the vertices
        extremes = ring_of(outline, frame).start
        return _frame_round(frame.outward(extremes))
    return frame


def _frame_round(points: np.ndarray) -> Frame:
    low = points.min(0)
    high = points.max(0)
    x, y = (low + high) / 2
    return Frame(complex(x, y), float((high - low).max()))


@dataclass(frozen=True)
class Span:
    """A stretch of one ring, by positions: lengths along all the rings in turn. It goes the ring's way if `forward`."""

    ring_start: float
    ring_length: float
    low: float
    length: float
    forward: bool = True

    def _run(self, position: np.ndarray) -> np.ndarray:
        return (position - self.low) % self.ring_length

    def covers(self, position: np.ndarray) -> np.ndarray:
        on_ring = (position >= self.ring_start) & (position < self.ring_start + self.ring_length)
        return on_ring & (self._run(position) < self.length)

    def fraction(self, position: np.ndarray) -> np.ndarray:
        """Of the way from the user's start to the user's end."""
        share = self._run(position) / self.length
        return share if self.forward else 1 - share

    def position(self, share: np.ndarray | float) -> np.ndarray:
        """At this share of its length, in the ring's direction."""
        run = self.low - self.ring_start + np.asarray(share) * self.length
        return self.ring_start + run % self.ring_length

    def overlaps(self, other: Span) -> bool:
        """Whether the two share more than an end."""
        if self.ring_start != other.ring_start:
            return False
        ahead = (other.low - self.low) % self.ring_length
        starts_within = ahead < self.length - 10 * TOUCH
        runs_into = ahead + other.length > self.ring_length + 10 * TOUCH
        return starts_within or runs_into

    def between(self, first: float, last: float) -> Span:
        return Span(self.ring_start, self.ring_length, float(self.position(first)), (last - first) * self.length)

    @property
    def closed(self) -> bool:
        return self.length == self.ring_length


class Region:
    """The rings of a body, the outline first, each with the material on its left."""

    def __init__(self, outline: Shape, holes: Sequence[Shape]) -> None:
        counts = [len(shape.vertices) for shape in (outline, *holes) if not isinstance(shape, Circle)]
        if sum(counts) > MOST_VERTICES:
            raise LimitError(
                f"has more than {MOST_VERTICES:,} vertices, which is the limit. Simplify it.", ("geometry",)
            )
        with located("geometry", "outline"):
            self.frame = frame_of(outline)
            self.rings = [ring_of(outline, self.frame)]
        for number, hole in enumerate(holes):
            with located("geometry", "holes", number):
                self.rings.append(reverse(ring_of(hole, self.frame)))
        self._check([polygon_of(ring) for ring in self.rings])
        self.curves = Curves.joined(self.rings)
        self.ring = np.repeat(np.arange(len(self.rings)), [len(ring) for ring in self.rings])
        self.positions = np.append(0, self.curves.length.cumsum())  # of each curve's start, then of the last one's end
        self.ring_positions = self.positions[self.ring.searchsorted(np.arange(len(self.rings) + 1))]
        self.area = float(swept_area(self.curves).sum())

    def _check(self, polygons: list[shapely.Polygon]) -> None:
        """Refuse rings that cross themselves or each other."""
        outline = polygons[0]
        holes = np.array(polygons[1:])
        keys: list[Key] = [("geometry", "outline")]
        keys += [("geometry", "holes", number) for number in range(len(holes))]
        faulty = ~shapely.is_valid(polygons) | (shapely.area(polygons) < _LEAST_AREA)
        for number in np.flatnonzero(faulty):
            with located(*keys[number]):
                _check_simple(polygons[number], self.frame)
        if not len(holes):
            return
        astray = ~shapely.contains(outline, holes) | shapely.dwithin(outline.exterior, holes, 10 * TOUCH)
        if astray.any():
            number = astray.argmax()
            place = self.frame.text(self.rings[number + 1].start[0])
            raise InputError(
                f"the hole at {place} is not inside the outline: it lies outside, or meets the edge. "
                "Move it inside; draw a door or a notch as part of the outline.",
                keys[number + 1],
            )
        if len(holes) > 1:
            for first, second in shapely.STRtree(holes).query(holes, "dwithin", 10 * TOUCH).T:
                if first < second:
                    raise InputError(f"this hole meets hole {first + 1}. Draw the two as one.", keys[second + 1])

    @cached_property
    def polygon(self) -> shapely.Polygon:
        """In the user's coordinates, with arcs as short chords."""
        chords = [flattened(ring, _SHOWN_TURN)[1] for ring in self.rings]
        outline, *holes = (self.frame.outward(ring.start) for ring in chords)
        return shapely.Polygon(outline, holes)

    def position_of(self, point: Sequence[float]) -> float:
        """Of a point on the boundary. One that is meant for a vertex goes to it."""
        here = self.frame.inward([point])
        (index,), (t,), (distance,) = nearest(self.curves, here)
        if distance > NEAR:
            feet, _ = self.curves.at(np.array([index]), np.array([t]))
            foot = self.frame.text(feet[0])
            raise InputError(
                f"{self.frame.text(here[0])} is not on the boundary: the nearest point of an edge is {foot}, "
                f"{distance * self.frame.size:.3g} away. Move it onto the edge."
            )
        length = self.curves.length[index]
        slack = max(2 * distance, _MEANT_FOR_VERTEX)
        if min(t, 1 - t) * length < slack:
            t = round(t)
        position = self.positions[index + 1] if t == 1 else self.positions[index] + t * length
        ring = self.ring[index]
        if position == self.ring_positions[ring + 1]:  # the end of a ring is its start
            position = self.ring_positions[ring]
        return float(position)

    def at(self, position: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Points and tangents."""
        following = self.positions.searchsorted(position, side="right")
        index = np.minimum(following, len(self.curves)) - 1
        t = (position - self.positions[index]) / self.curves.length[index]
        return self.curves.at(index, t)

    def whole_ring(self, number: int) -> Span:
        start, end = self.ring_positions[number : number + 2].tolist()
        return Span(start, end - start, start, end - start)

    def span(self, start: float, end: float, via: float | None) -> Span:
        """Between two positions, the shorter way round or through a third."""
        number = int(self.ring_positions.searchsorted(start, side="right")) - 1
        ring = self.whole_ring(number)
        others = [end] if via is None else [end, via]
        if not ring.covers(np.array(others)).all():
            raise InputError("its points lie on different rings. Keep a stretch on the outline, or on one hole.")
        length = (end - start) % ring.length
        if min(length, ring.length - length) < 10 * TOUCH:
            raise InputError("'from' and 'to' are the same point. Move one, or give a whole 'ring'.")
        if via is None:
            if abs(2 * length - ring.length) < _EQUAL_WAYS:
                raise InputError("both ways round are equally long. Add 'via', a point on the way that you mean.")
            forward = 2 * length < ring.length
        else:
            if min(abs(via - start), abs(via - end)) < 10 * TOUCH:
                raise InputError("is an end of the stretch, so it tells no way. Choose a point between them.", ("via",))
            forward = (via - start) % ring.length < length
        if forward:
            return Span(ring.low, ring.length, start, length)
        return Span(ring.low, ring.length, end, ring.length - length, forward=False)


def _check_simple(polygon: shapely.Polygon, frame: Frame) -> None:
    reason = shapely.is_valid_reason(polygon)  # such as "Self-intersection[0.5 0.25]"
    if "[" in reason:
        x, y, *_ = reason.partition("[")[2].rstrip("]").split()
        place = frame.text(complex(float(x), float(y)))
        raise InputError(f"crosses or touches itself at {place}. List the vertices in their order round the edge.")
    if polygon.area < _LEAST_AREA:
        raise InputError("has no area. Check its points.")
