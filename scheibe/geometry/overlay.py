"""Dividing a body into parts by the outlines of zones.

All outlines are split where they meet. A piece with different labels on its two sides is a joint, and is taken once
in each direction. The pieces are then chained into rings, and the rings are nested into parts.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import NamedTuple, TypeVar

import numpy as np

from grids.curves import Curves
from scheibe.core.errors import InputError
from scheibe.geometry.curves import TOUCH, crossings, nearest, swept_area, winding
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import Region

Label = TypeVar("Label", bound=Hashable)
_SNAP = 5e-5  # of the size: a zone's vertex this close to an edge is meant to lie on it
_SLIVER = 2e-5  # of the size: the least area of a ring over its perimeter
_TILT = 0.0123  # a slight, odd slope, so that of several lowest vertices exactly one comes first


class _Pieces(NamedTuple):
    """Curves that meet only at their ends."""

    curves: Curves
    source: np.ndarray  # 0 for the body's own edges, then the zones from 1
    first: np.ndarray  # the positions of the ends, as in `Edges`
    last: np.ndarray


def overlay(
    region: Region, zones: list[Curves], label_of: Callable[[tuple[int, ...]], Label]
) -> tuple[Edges, list[Label]]:
    """The edges of the connected parts with one label, and each part's label.

    `label_of` gives the label of a place from the numbers of the zones that hold it.
    """
    sources = [region.curves]
    for zone in zones:
        sources.append(_snapped(zone, Curves.joined(sources)))
    pieces = _split(sources)
    left = _inside(sources, pieces.curves, side=1j)
    right = _inside(sources, pieces.curves, side=-1j)
    labels, on_left, on_right = _labelled(left, right, label_of)

    # Of several zones with the same edge, the last one supplies it.
    supplier = len(sources) - 1 - (left != right)[::-1].argmax(0)
    of_a_zone = (pieces.source > 0) & (pieces.source == supplier)
    in_the_body = left[0] & right[0]
    joint = of_a_zone & in_the_body & (on_left != on_right)
    kept = joint | (pieces.source == 0)

    back = pieces.curves[joint]
    curves = Curves.joined([pieces.curves[kept], Curves(back.end, back.start, -back.sweep)])
    label = np.append(on_left[kept], on_right[joint])
    first = np.append(pieces.first[kept], pieces.last[joint])
    last = np.append(pieces.last[kept], pieces.first[joint])

    parts = nested(curves, label, chained(curves, label, region), region)
    edges = _edges(parts, curves, first, last, perimeter=float(region.positions[-1]))
    return edges, [labels[label[outer[0]]] for outer, *_ in parts]


def _snapped(zone: Curves, fixed: Curves) -> Curves:
    """The zone, with each vertex that nearly lies on a fixed curve or vertex moved onto it."""
    index, t, distance = nearest(fixed, zone.start)
    to_vertex = np.minimum(t, 1 - t) * fixed.length[index]
    t = np.where(to_vertex < _SNAP, t.round(), t)
    feet, _ = fixed.at(index, t)
    start = np.where(distance < _SNAP, feet, zone.start)
    apart = abs(np.roll(start, -1) - start) > 10 * TOUCH
    return Curves(start[apart], np.roll(start[apart], -1), zone.sweep[apart])


def _split(sources: list[Curves]) -> _Pieces:
    """All curves, split where another source meets them."""
    pool = Curves.joined(sources)
    starts = np.cumsum([0, *map(len, sources)])
    cut_index = []
    cut_t = []
    for number, own in enumerate(sources):
        others = Curves.joined(sources[:number] + sources[number + 1 :])
        index, t = crossings(own, others)
        cut_index.append(starts[number] + index)
        cut_t.append(t)
    index, first, last = pool.intervals(np.concatenate(cut_index), np.concatenate(cut_t), 10 * TOUCH)
    positions = np.append(0, pool.length.cumsum())[index]
    length = pool.length[index]
    source = starts.searchsorted(index, side="right") - 1
    return _Pieces(pool.pieces(index, first, last), source, positions + first * length, positions + last * length)


def _inside(sources: list[Curves], pieces: Curves, side: complex) -> np.ndarray:
    """Whether each source holds the place just to one side of each piece: (source, piece)."""
    middle, tangent = pieces.at(np.arange(len(pieces)), np.array(0.5))
    beside = middle + 2 * TOUCH * side * tangent
    return np.array([winding(rings, beside) > 0 for rings in sources])


def _labelled(
    left: np.ndarray, right: np.ndarray, label_of: Callable[[tuple[int, ...]], Label]
) -> tuple[list[Label], np.ndarray, np.ndarray]:
    """The different labels, those of later zones last; and the number of the label on each side of each piece."""

    def zones_at_each_piece(inside: np.ndarray) -> list[tuple[int, ...]]:
        return [tuple(np.flatnonzero(column).tolist()) for column in inside[1:].T]

    left_zones = zones_at_each_piece(left)
    right_zones = zones_at_each_piece(right)
    labels: list[Label] = []
    number = {}
    for zones in sorted({*left_zones, *right_zones}, key=lambda zones: zones[::-1]):
        label = label_of(zones)
        if label not in labels:
            labels.append(label)
        number[zones] = labels.index(label)
    on_left = np.array([number[zones] for zones in left_zones])
    on_right = np.array([number[zones] for zones in right_zones])
    return labels, on_left, on_right


def chained(curves: Curves, label: np.ndarray, region: Region) -> list[np.ndarray]:
    """Closed rings of curves with one label, each from its lowest vertex. Where two ways go on, it turns left."""
    rings = []
    unused = np.ones(len(curves), bool)
    while unused.any():
        ring = [int(unused.argmax())]
        while True:
            last = ring[-1]
            adjoining = abs(curves.start - curves.end[last]) < 30 * TOUCH
            ways = np.flatnonzero(unused & adjoining & (label == label[last]))
            if not len(ways):
                raise too_thin(region, curves.end[last])
            turns = np.angle(curves.first_tangent[ways] / curves.last_tangent[last])
            way = int(ways[turns.argmax()])
            unused[way] = False
            if way == ring[0]:
                break
            ring.append(way)
        starts = curves.start[ring]
        lowest = int((starts.imag + _TILT * starts.real).argmin())
        rings.append(np.roll(ring, -lowest))
    return rings


def nested(curves: Curves, label: np.ndarray, rings: list[np.ndarray], region: Region) -> list[list[np.ndarray]]:
    """For each part its outer ring and its holes, in the order of the labels."""
    swept = swept_area(curves)
    outer_rings = []
    holes = []
    for ring in rings:
        area = swept[ring].sum()
        if abs(area) < _SLIVER * curves.length[ring].sum():
            raise too_thin(region, curves.start[ring[0]])
        if area > 0:
            outer_rings.append(ring)
        else:
            holes.append(ring)

    # The smallest come first, so that a hole goes to the innermost ring round it.
    outer_rings.sort(key=lambda ring: (label[ring[0]], swept[ring].sum()))
    parts = [[ring] for ring in outer_rings]
    for hole in holes:
        point, tangent = curves.at(hole[:1], np.array([0.5]))
        in_material = point + 2j * TOUCH * tangent
        alike = (part for part in parts if label[part[0][0]] == label[hole[0]])
        owner = next(part for part in alike if winding(curves[part[0]], in_material)[0])
        owner.append(hole)
    return parts


def _edges(
    parts: list[list[np.ndarray]], curves: Curves, first: np.ndarray, last: np.ndarray, perimeter: float
) -> Edges:
    """The curves in the order of the parts' rings. Each ends exactly where the next one starts."""
    rings = [ring for part in parts for ring in part]
    part_of_ring = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    ring_of_edge = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    order = np.concatenate(rings)
    following = np.concatenate([np.roll(ring, -1) for ring in rings])
    closed = Curves(curves.start[order], curves.start[following], curves.sweep[order])
    return Edges(closed, first[order], last[order], ring_of_edge, part_of_ring[ring_of_edge], perimeter)


def too_thin(region: Region, point: complex) -> InputError:
    return InputError(
        f"a zone nearly follows another edge near {region.frame.text(point)} and leaves a sliver. "
        "Give both the same points, or let the zone reach clearly beyond that edge."
    )
