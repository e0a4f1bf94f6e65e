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
_SAME_VERTEX = 2e-6


@dataclass(frozen=True)
class Frame:
    """Between the user's points and the solver's, which are complex numbers."""

    centre: complex
    size: float

    def inward(self, points: object) -> np.ndarray:
        xy = np.asarray(points, float)
        return ((xy[..., 0] - self.centre.real) + 1j * (xy[..., 1] - self.centre.imag)) / self.size

    def outward(self, points: np.ndarray) -> np.ndarray:
        real = self.centre + self.size * np.asarray(points)
        return np.stack([real.real, real.imag], axis=-1)

    def height(self, y: object) -> np.ndarray:
        return (np.asarray(y, float) - self.centre.imag) / self.size

    def text(self, point: complex | np.ndarray) -> str:
        decimals = 5 - int(np.floor(np.log10(self.size)))
        return "({:.12g}, {:.12g})".format(*np.round(self.outward(np.asarray(point)), decimals) + 0.0)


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
    sweep = np.where(abs(sweep) > 1e-6, sweep, 0)[apart]
    if len(start) < (2 if sweep.any() else 3) or not abs(np.roll(start, -1) - start).all():
        raise InputError("has no area, or is under a millionth of the body's size. Check its points and their unit.")
    ring = monotone(Curves(start, np.roll(start, -1), sweep))
    return ring if swept_area(ring).sum() > 0 else reverse(ring)


def simple_ring(shape: Shape, frame: Frame) -> Curves:
    ring = ring_of(shape, frame)
    _check_simple(polygon_of(ring), frame)
    return ring


def polygon_of(ring: Curves, angle: float = 0.02) -> shapely.Polygon:
    points = flattened(ring, angle)[1].start if ring.curved else ring.start
    return shapely.polygons(np.column_stack([points.real, points.imag]))


def frame_of(outline: Shape) -> Frame:
    if isinstance(outline, Circle):
        return Frame(complex(*outline.centre), 2 * outline.radius)
    vertices = np.array(outline.vertices)
    low = vertices[:, :2].min(0)
    high = vertices[:, :2].max(0)
    if not (high - low).max() > 1e-9 * abs(high).max():
        raise InputError("has no extent. Check its points.")
    frame = Frame(complex(*(low + high) / 2), float((high - low).max()))
    if vertices[:, 2].any():
        points = frame.outward(ring_of(outline, frame).start)
        frame = Frame(complex(*(points.min(0) + points.max(0)) / 2), float(np.ptp(points, axis=0).max()))
    return frame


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
        return self.ring_start + (self.low - self.ring_start + np.asarray(share) * self.length) % self.ring_length

    def overlaps(self, other: Span) -> bool:
        """Whether the two share more than an end."""
        if self.ring_start != other.ring_start:
            return False
        ahead = (other.low - self.low) % self.ring_length
        return ahead < self.length - 10 * TOUCH or ahead + other.length > self.ring_length + 10 * TOUCH

    def between(self, first: float, last: float) -> Span:
        return Span(self.ring_start, self.ring_length, float(self.position(first)), (last - first) * self.length)

    @property
    def closed(self) -> bool:
        return self.length == self.ring_length


class Region:
    """The rings of a body, the outline first, each with the material on its left."""

    def __init__(self, outline: Shape, holes: Sequence[Shape]) -> None:
        if sum(len(getattr(shape, "vertices", "")) for shape in (outline, *holes)) > MOST_VERTICES:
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
        keys: list[Key] = [("geometry", "outline"), *(("geometry", "holes", k) for k in range(len(polygons) - 1))]
        for number in np.flatnonzero(~shapely.is_valid(polygons) | (shapely.area(polygons) < 1e-12)):
            with located(*keys[number]):
                _check_simple(polygons[number], self.frame)
        outline = polygons[0]
        holes = np.array(polygons[1:])
        if not len(holes):
            return
        for number in np.flatnonzero(
            ~shapely.contains(outline, holes) | shapely.dwithin(outline.exterior, holes, 10 * TOUCH)
        ):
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
        outline, *holes = (self.frame.outward(flattened(ring, 0.01)[1].start) for ring in self.rings)
        return shapely.Polygon(outline, holes)

    def position_of(self, point: Sequence[float]) -> float:
        """Of a point on the boundary. One that is meant for a vertex goes to it."""
        here = self.frame.inward([point])
        (index,), (t,), (distance,) = nearest(self.curves, here)
        if distance > NEAR:
            foot = self.frame.text(self.curves.at(np.array([index]), np.array([t]))[0][0])
            raise InputError(
                f"{self.frame.text(here[0])} is not on the boundary: the nearest point of an edge is {foot}, "
                f"{distance * self.frame.size:.3g} away. Move it onto the edge."
            )
        length = self.curves.length[index]
        slack = max(2 * distance, 2e-5)
        t = round(t) if min(t, 1 - t) * length < slack else t
        position = self.positions[index + 1] if t == 1 else self.positions[index] + t * length
        ring = self.ring[index]
        return float(self.ring_positions[ring] if position == self.ring_positions[ring + 1] else position)

    def at(self, position: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Points and tangents."""
        index = np.minimum(self.positions.searchsorted(position, side="right"), len(self.curves)) - 1
        return self.curves.at(index, (position - self.positions[index]) / self.curves.length[index])

    def whole_ring(self, number: int) -> Span:
        start, end = self.ring_positions[number : number + 2].tolist()
        return Span(start, end - start, start, end - start)

    def span(self, start: float, end: float, via: float | None) -> Span:
        """Between two positions, the shorter way round or through a third."""
        ring = self.whole_ring(int(self.ring_positions.searchsorted(start, side="right")) - 1)
        if not ring.covers(np.array([end, end if via is None else via])).all():
            raise InputError("its points lie on different rings. Keep a stretch on the outline, or on one hole.")
        length = (end - start) % ring.length
        if min(length, ring.length - length) < 10 * TOUCH:
            raise InputError("'from' and 'to' are the same point. Move one, or give a whole 'ring'.")
        if via is None:
            if abs(2 * length - ring.length) < 1e-5:
                raise InputError("both ways round are equally long. Add 'via', a point on the way that you mean.")
            forward = 2 * length < ring.length
        else:
            if min(abs(via - start), abs(via - end)) < 10 * TOUCH:
                raise InputError("is an end of the stretch, so it tells no way. Choose a point between them.", ("via",))
            forward = (via - start) % ring.length < length
        return Span(
            ring.low, ring.length, start if forward else end, length if forward else ring.length - length, forward
        )


def _check_simple(polygon: shapely.Polygon, frame: Frame) -> None:
    reason = shapely.is_valid_reason(polygon)
    if "[" in reason:
        place = frame.text(complex(*map(float, reason.partition("[")[2].rstrip("]").split()[:2])))
        raise InputError(f"crosses or touches itself at {place}. List the vertices in their order round the edge.")
    if polygon.area < 1e-12:
        raise InputError("has no area. Check its points.")
