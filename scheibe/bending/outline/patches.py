"""Lines and rings that are laid over a body: what of them lies in its parts, and dividing the parts along a line."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.curves import Curves, cross, dot
from scheibe.geometry.curves import TOUCH, crossings, swept_area, winding
from scheibe.geometry.edges import Edges
from scheibe.geometry.overlay import chained, nested, too_thin
from scheibe.geometry.region import Region

NO_AREA = 1e-10  # of the body's size squared: what rounding leaves of a region that only touches the material
_CUSP = np.pi - 0.05  # a turn sharper than this leaves a tip that no grid resolves
_SHORTEST_PIECE = 10 * TOUCH  # crossings nearer to each other than this are one
_ON_LINE = 20 * TOUCH  # as far as merging such crossings can move the two ends of a piece
_LEFT = 1
_RIGHT = -1


class Patch(NamedTuple):
    """Curves that close round an area, each with its `part` on the left. The first `inner` lie on no edge."""

    curves: Curves
    part: np.ndarray
    inner: int

    @property
    def area(self) -> float:
        return float(swept_area(self.curves).sum())

    @property
    def breadth(self) -> float:
        """Four times the area over the perimeter: the side of a square, or the diameter of a circle."""
        return 4 * self.area / self.curves.length.sum()

    @property
    def rim(self) -> Curves:
        """The curves that lie inside the material."""
        return self.curves[: self.inner]

    def holds(self, points: np.ndarray) -> np.ndarray:
        """Whether each point lies inside. On the curves themselves, rounding decides."""
        return winding(self.curves, points) > 0


def _split(curves: Curves, others: Curves) -> tuple[np.ndarray, Curves]:
    """The pieces into which the others cut the curves, after the number of the curve that each comes from."""
    crossed, t = crossings(curves, others)
    index, first, last = curves.intervals(crossed, t, _SHORTEST_PIECE)
    return index, curves.pieces(index, first, last)


def _beside(curves: Curves, side: int) -> np.ndarray:
    """A point just to one side of the middle of each curve."""
    middle, tangent = curves.at(np.arange(len(curves)), np.array(0.5))
    return middle + 2j * TOUCH * side * tangent


def inner_pieces(edges: Edges, curves: Curves) -> tuple[Curves, np.ndarray]:
    """The pieces of curves that have the same part on both sides, and that part."""
    _, pieces = _split(curves, edges.curves)
    left = edges.part_at(_beside(pieces, _LEFT))
    right = edges.part_at(_beside(pieces, _RIGHT))
    inside = (left == right) & (left >= 0)
    return pieces[inside], left[inside]


def patch_of(edges: Edges, ring: Curves) -> Patch:
    """The material inside a counter-clockwise ring."""
    rim, rim_part = inner_pieces(edges, ring)
    edge, pieces = _split(edges.curves, ring)
    enclosed = winding(ring, _beside(pieces, _LEFT)) > 0
    curves = Curves.joined([rim, pieces[enclosed]])
    part = np.append(rim_part, edges.part[edge[enclosed]])
    return Patch(curves, part, len(rim))


def within(edges: Edges, patch: Patch, ring: Curves) -> Patch:
    """What of a patch lies inside a counter-clockwise ring."""
    origin, old = _split(patch.curves, ring)
    kept = winding(ring, _beside(old, _LEFT)) > 0
    origin = origin[kept]

    _, new = _split(ring, patch.curves)
    left = _beside(new, _LEFT)
    right = _beside(new, _RIGHT)
    part = edges.part_at(left)
    # Along a joint, the patch has curves of its own already.
    cuts = patch.holds(left) & patch.holds(right) & (part == edges.part_at(right))
    new = new[cuts]
    inner = len(new) + int((origin < patch.inner).sum())
    return Patch(Curves.joined([new, old[kept]]), np.append(part[cuts], patch.part[origin]), inner)


def strip_between(start: complex, end: complex) -> Curves:
    """A ring round all of a body that lies between the two lines across the way from one point to another."""
    way = (end - start) / abs(end - start)
    # Any body lies within 1 of the origin.
    first, last = np.clip([dot(way, start), dot(way, end)], (-2, -1), (1, 2))
    corners = way * np.array([first - 1j, last - 1j, last + 1j, first + 1j])
    return Curves.lines(corners, np.roll(corners, -1))


def lying_on(edges: Edges, start: complex, end: complex) -> np.ndarray:
    """Whether each edge is a piece of this straight line."""
    curves = edges.curves
    length = abs(end - start)
    offsets = np.array([curves.start, curves.end]) - start
    ends = offsets * length / (end - start)  # real along the line, imaginary across it
    between = (ends.real > -_ON_LINE) & (ends.real < length + _ON_LINE)
    on_line = between & (abs(ends.imag) < _ON_LINE)
    return on_line.all(0) & (curves.sweep == 0)


def divided(edges: Edges, region: Region, start: complex, end: complex) -> tuple[Edges, np.ndarray]:
    """The edges after each part that a straight line enters is cut right through, and the former part of each part.

    A cut that would leave a sliver is an InputError.
    """
    _, entered = inner_pieces(edges, Curves.lines(start, end))
    if not len(entered):
        return edges, np.arange(edges.part[-1] + 1)
    way = (end - start) / abs(end - start)
    foot = start - way * dot(way, start)
    cuts, part = inner_pieces(edges, Curves.lines(foot - way, foot + way))  # long enough to cross any body
    wanted = np.isin(part, entered)
    cuts = cuts[wanted]
    part = part[wanted]
    edges = edges.split(*crossings(edges.curves, cuts))

    # Each cut is an edge of both sides. A curve's label is twice its former part, plus 1 on the left of the line.
    on_left = cross(way, _beside(edges.curves, _LEFT) - start) > 0
    on_left &= np.isin(edges.part, entered)
    curves = Curves.joined([edges.curves, cuts, Curves.lines(cuts.end, cuts.start)])
    label = np.concatenate([2 * edges.part + on_left, 2 * part + 1, 2 * part])
    parts = nested(curves, label, chained(curves, label, region), region)

    found = _in_rings(edges, cuts, curves, parts)
    if _cusps(found) > _cusps(edges):
        sharpest = abs(found.turn).argmax()
        raise too_thin(region, found.curves.start[sharpest])
    first_curves = [rings[0][0] for rings in parts]
    return found, label[first_curves] // 2


def _in_rings(edges: Edges, cuts: Curves, curves: Curves, parts: list[list[np.ndarray]]) -> Edges:
    """New edges from the `curves`: the old edges, the cuts, and the cuts backwards. Each part lists its rings."""
    rings = [ring for own in parts for ring in own]
    part_of_ring = [number for number, own in enumerate(parts) for _ in own]
    counts = [len(ring) for ring in rings]
    order = np.concatenate(rings)
    following = np.concatenate([np.roll(ring, -1) for ring in rings])
    # The cuts get positions beyond those of all other edges.
    beyond = max(edges.first.max(), edges.last.max()) + 1
    marks = beyond + np.append(0, cuts.length.cumsum())
    first = np.concatenate([edges.first, marks[:-1], marks[1:]])
    last = np.concatenate([edges.last, marks[1:], marks[:-1]])
    return Edges(
        Curves(curves.start[order], curves.start[following], curves.sweep[order]),
        first[order],
        last[order],
        np.repeat(np.arange(len(rings)), counts),
        np.repeat(part_of_ring, counts),
        edges.perimeter,
    )


def _cusps(edges: Edges) -> int:
    return int((abs(edges.turn) > _CUSP).sum())
