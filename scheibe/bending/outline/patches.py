"""Lines and rings that are laid over a body: what of them lies in its parts, and dividing the parts along a line."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.curves import Curves, cross, dot
from scheibe.geometry.curves import TOUCH, crossings, swept_area, winding
from scheibe.geometry.edges import Edges
from scheibe.geometry.overlay import _chain, _nest, _too_thin
from scheibe.geometry.region import Region

_CUSP = np.pi - 0.05  # a turn sharper than this leaves a tip that no grid resolves


class Patch(NamedTuple):
    """Curves that close round an area, each with its `part` on the left. The first `inner` lie on no edge."""

    curves: Curves
    part: np.ndarray
    inner: int

    @property
    def area(self) -> float:
        return float(swept_area(self.curves).sum())


def _split(curves: Curves, others: Curves) -> tuple[np.ndarray, Curves]:
    index, first, last = curves.intervals(*crossings(curves, others), 10 * TOUCH)
    return index, curves.pieces(index, first, last)


def _beside(curves: Curves, side: int) -> np.ndarray:
    """A point just left (1) or right (-1) of the middle of each curve."""
    middle, tangent = curves.at(np.arange(len(curves)), np.array(0.5))
    return middle + 2j * TOUCH * side * tangent


def inner_pieces(edges: Edges, curves: Curves) -> tuple[Curves, np.ndarray]:
    """The pieces of curves that have the same part on both sides, and that part."""
    pieces = _split(curves, edges.curves)[1]
    left, right = (edges.part_at(_beside(pieces, side)) for side in (1, -1))
    inside = (left == right) & (left >= 0)
    return pieces[inside], left[inside]


def patch_of(edges: Edges, ring: Curves) -> Patch:
    """The material inside a counter-clockwise ring."""
    inner, part = inner_pieces(edges, ring)
    edge, pieces = _split(edges.curves, ring)
    enclosed = winding(ring, _beside(pieces, 1)) > 0
    return Patch(Curves.joined([inner, pieces[enclosed]]), np.append(part, edges.part[edge[enclosed]]), len(inner))


def lying_on(edges: Edges, start: complex, end: complex) -> np.ndarray:
    """Whether each edge is a piece of this straight line."""
    curves = edges.curves
    length = abs(end - start)
    ends = (np.array([curves.start, curves.end]) - start) * length / (end - start)
    within = (ends.real > -20 * TOUCH) & (ends.real < length + 20 * TOUCH) & (abs(ends.imag) < 20 * TOUCH)
    return within.all(0) & (curves.sweep == 0)


def divided(edges: Edges, region: Region, start: complex, end: complex) -> tuple[Edges, np.ndarray]:
    """The edges after each part that a straight line enters is cut right through, and the former part of each part.

    A cut that would leave a sliver is an InputError.
    """
    way = (end - start) / abs(end - start)
    foot = start - way * dot(way, start)
    entered = inner_pieces(edges, Curves.lines(start, end))[1]
    line = Curves.lines(foot - way, foot + way)
    if not len(entered):
        return edges, np.arange(edges.part[-1] + 1)
    cuts, part = inner_pieces(edges, line)
    cuts = cuts[np.isin(part, entered)]
    part = part[np.isin(part, entered)]
    edge, t = crossings(edges.curves, cuts)
    edges = edges.split(edge, t)
    on_left = np.isin(edges.part, entered) & (cross(way, _beside(edges.curves, 1) - start) > 0)
    curves = Curves.joined([edges.curves, cuts, Curves.lines(cuts.end, cuts.start)])
    label = np.concatenate([2 * edges.part + on_left, 2 * part + 1, 2 * part])
    parts = _nest(curves, label, _chain(curves, label, region), region)
    rings = [(number, ring) for number, own in enumerate(parts) for ring in own]
    order = np.concatenate([ring for _, ring in rings])
    counts = [len(ring) for _, ring in rings]
    marks = max(edges.first.max(), edges.last.max()) + 1 + np.append(0, cuts.length.cumsum())
    ends = np.concatenate([curves.start[np.roll(ring, -1)] for _, ring in rings])
    found = Edges(
        Curves(curves.start[order], ends, curves.sweep[order]),
        np.concatenate([edges.first, marks[:-1], marks[1:]])[order],
        np.concatenate([edges.last, marks[1:], marks[:-1]])[order],
        np.repeat(np.arange(len(rings)), counts),
        np.repeat([number for number, _ in rings], counts),
        edges.perimeter,
    )
    if (abs(found.turn) > _CUSP).sum() > (abs(edges.turn) > _CUSP).sum():
        raise _too_thin(region, found.curves.start[abs(found.turn).argmax()])
    return found, np.array([label[own[0][0]] // 2 for own in parts])
