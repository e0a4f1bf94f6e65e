"""The piece of a slab that a cut sets free, and how much of an area or of a line of forces lies in it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.lib.stride_tricks import sliding_window_view

from grids.curves import Curves, dot
from grids.splines import gauss
from scheibe.bending.outline.patches import Patch, within
from scheibe.geometry.curves import TOUCH
from scheibe.plane.body import Body

LEFT = 1
RIGHT = -1
_FAR = 4  # of the size: beyond any body
_ASIDE = 3 * TOUCH  # a step that clearly leaves the line
_ON_LINE = 20 * TOUCH
_SHORTEST_CONTACT = 1e-5  # of the size: two pieces that share less of a line only touch
_PAST_END = 1e-4  # of the size: a step beyond the end of a cut
_OFF_PATTERN = 0.01  # of a piece's length: how far its Gauss points may lie from their places, as on an arc


@dataclass(frozen=True, eq=False)
class FreeSide:
    """Of the `pieces` of material on one `side` of a cut's line, those that are `own` hang on the cut alone."""

    body: Body
    start: complex
    end: complex
    side: int
    pieces: np.ndarray
    own: np.ndarray

    @classmethod
    def of(cls, body: Body, start: complex, end: complex, side: int) -> FreeSide | None:
        """None if there is no such material, or if the cut ends in the middle of its side, or it is held beyond."""
        way = (end - start) / abs(end - start)
        inward = 1j * side * way
        material = shapely.transform(body.region.polygon, lambda xy: _pairs(body.frame.inward(xy)))
        ring = _half_plane(start + _ASIDE * inward, side * way)
        half = shapely.Polygon(_pairs(ring.start))
        pieces = shapely.get_parts(material.intersection(half))
        pieces = pieces[shapely.area(pieces) > 0]

        def line(first: complex, last: complex, aside: float) -> shapely.LineString:
            return shapely.LineString(_pairs(np.array([first, last]) + aside * inward))

        crossed = shapely.length(shapely.intersection(pieces, line(start, end, 2 * _ASIDE)))
        own = crossed > _SHORTEST_CONTACT
        free = shapely.union_all(pieces[own])
        past_ends = np.array([start - _PAST_END * way, end + _PAST_END * way]) + 2 * _ASIDE * inward
        if not own.any() or shapely.contains_xy(free, _pairs(past_ends)).any():
            return None
        # Further on, no material may lie just across the line from an own piece.
        facing = shapely.transform(free, lambda xy: xy - _pairs(np.array([4 * _ASIDE * inward])))
        for first, last in ((start - _FAR * way, start), (end, end + _FAR * way)):
            across = line(first, last, -2 * _ASIDE).intersection(material)
            if across.intersection(facing).length > _SHORTEST_CONTACT:
                return None
        return cls(body, start, end, side, pieces, own)

    @property
    def way(self) -> complex:
        return (self.end - self.start) / abs(self.end - self.start)

    @property
    def inward(self) -> complex:
        return 1j * self.side * self.way

    def depth(self, points: np.ndarray) -> np.ndarray:
        """The distance from the line, which is positive on this side."""
        return dot(self.inward, points - self.start)

    def clipped(self, patch: Patch) -> Patch:
        """What of a patch lies in the free piece."""
        half = within(self.body.edges, patch, _half_plane(self.start, self.side * self.way))
        if not len(half.curves):
            return half
        middle, _ = half.curves.at(np.arange(len(half.curves)), np.array(0.5))
        kept = self._in_own_piece(middle)
        return Patch(half.curves[kept], half.part[kept], int(kept[: half.inner].sum()))

    def holds(self, points: np.ndarray) -> np.ndarray:
        """For each point. The cut itself passes just left of those on it, or just right where the material ends."""
        depth = self.depth(points)
        held = depth > _ON_LINE
        held[held] = self._in_own_piece(points[held])
        on_line = abs(depth) <= _ON_LINE
        if on_line.any():
            along = dot(self.way, points[on_line] - self.start)
            on_cut = (along > -_ON_LINE) & (along < abs(self.end - self.start) + _ON_LINE)
            _, _, gap = self.body.edges.settle(points[on_line] + 2j * _ON_LINE * self.way)
            passes_left = gap < _ON_LINE
            held[on_line] = np.where(on_cut, passes_left == (self.side == RIGHT), self._touches(points[on_line]))
        return held

    def shares(self, points: np.ndarray, count: int) -> Shares:
        """For forces at points. The cut may halve a piece of line, whose Gauss points are `count` in a row."""
        whole = self.holds(points).astype(float)
        found = Shares(whole, whole * self.depth(points), np.zeros(len(points), complex))
        for first, start, end in _gauss_pieces(points, count):
            near, far = self.depth(np.array([start, end]))
            if near * far >= 0 or min(abs(near), abs(far)) <= _ON_LINE:
                continue
            inner_end = start if near > 0 else end
            if self._in_own_piece(np.array([inner_end]))[0]:
                _halve(found, slice(first, first + count), near, far, end - start)
        return found

    def _in_own_piece(self, points: np.ndarray) -> np.ndarray:
        """For points on this side. The nearest piece counts, since its arcs are only chords."""
        if self.own.all():
            return np.ones(len(points), bool)
        distance = shapely.distance(self.pieces[:, None], shapely.points(_pairs(points)))
        return np.asarray(self.own[distance.argmin(0)])

    def _touches(self, points: np.ndarray) -> np.ndarray:
        distance = shapely.distance(self.pieces[self.own, None], shapely.points(_pairs(points)))
        return np.asarray(distance.min(0, initial=np.inf) < 2 * _ON_LINE)


@dataclass(frozen=True)
class Shares:
    """For each point: the share of its force that is `held`, and the lever `arm` of that force about the cut.

    A couple that twists a line stands for forces along it, and so leaves a force where the line is cut: its product
    with `jump`.
    """

    held: np.ndarray
    arm: np.ndarray
    jump: np.ndarray


def _halve(shares: Shares, rows: slice, near: float, far: float, chord: complex) -> None:
    """Integrate the polynomial through a piece's forces over its held part. Its ends have depths `near` and `far`."""
    nodes, weights = gauss(rows.stop - rows.start)
    crossing = near / (near - far)
    low, high = (0, crossing) if near > 0 else (crossing, 1)
    inner = low + (high - low) * nodes
    to_coefficients = np.linalg.inv(np.vander(nodes))
    of_each = np.vander(np.append(inner, crossing), len(nodes)) @ to_coefficients / weights  # (place, force)
    ds = (high - low) * weights
    shares.held[rows] = ds @ of_each[:-1]
    shares.arm[rows] = (ds * (near + (far - near) * inner)) @ of_each[:-1]
    shares.jump[rows] = np.sign(far) * of_each[-1] / chord.conjugate()


def _gauss_pieces(points: np.ndarray, count: int) -> list[tuple[int, complex, complex]]:
    """The first of each run of Gauss points, and the ends of its piece of line."""
    if len(points) < count:
        return []
    nodes, _ = gauss(count)
    runs = sliding_window_view(points, count)
    chord = (runs[:, -1] - runs[:, 0]) / (nodes[-1] - nodes[0])
    start = runs[:, 0] - nodes[0] * chord
    misplaced = dot(chord[:, None], runs - start[:, None] - chord[:, None] * nodes)
    first = np.flatnonzero(abs(misplaced).max(1) < _OFF_PATTERN * abs(chord) ** 2)
    return list(zip(first.tolist(), start[first].tolist(), (start + chord)[first].tolist(), strict=True))


def _half_plane(point: complex, way: complex) -> Curves:
    """A ring round all of a body that lies left of a line."""
    foot = point - way * dot(way, point)
    corners = foot + _FAR * way * np.array([-1, 1, 1 + 1j, -1 + 1j])
    return Curves.lines(corners, np.roll(corners, -1))


def _pairs(points: np.ndarray) -> np.ndarray:
    return np.column_stack([points.real, points.imag])
