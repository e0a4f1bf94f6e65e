"""Dividing a body into parts by the outlines of zones."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import TypeVar

import numpy as np

from grids.curves import Curves
from scheibe.core.errors import InputError
from scheibe.geometry.curves import TOUCH, crossings, nearest, swept_area, winding
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import Region

Label = TypeVar("Label", bound=Hashable)
_SNAP = 5e-5  # of the size: a zone's vertex this close to an edge is meant to lie on it


def overlay(
    region: Region, zones: list[Curves], label_of: Callable[[tuple[int, ...]], Label]
) -> tuple[Edges, list[Label]]:
    """The edges of the connected parts with one label, and each part's label.

    `label_of` gives the label of a place from the numbers of the zones that hold it.
    """
    sources = [region.curves]
    for zone in zones:
        sources.append(_snapped(zone, Curves.joined(sources)))
    pieces, source, first, last = _split(sources)
    middle, tangent = pieces.at(np.arange(len(pieces)), np.array(0.5))
    left, right = (
        np.array([winding(rings, middle + side * tangent) > 0 for rings in sources])
        for side in (2j * TOUCH, -2j * TOUCH)
    )
    holders = [[tuple(np.flatnonzero(column).tolist()) for column in side[1:].T] for side in (left, right)]
    labels = list(
        dict.fromkeys(label_of(zones) for zones in sorted({*holders[0], *holders[1]}, key=lambda zones: zones[::-1]))
    )
    number = {zones: labels.index(label_of(zones)) for zones in {*holders[0], *holders[1]}}
    on_left, on_right = (np.array([number[zones] for zones in side]) for side in holders)

    # Of several zones with the same edge, the last one supplies it.
    supplier = len(sources) - 1 - (left != right)[::-1].argmax(0)
    joint = (source > 0) & (source == supplier) & left[0] & right[0] & (on_left != on_right)
    kept = joint | (source == 0)
    back = pieces[joint]
    curves = Curves.joined([pieces[kept], Curves(back.end, back.start, -back.sweep)])
    label = np.append(on_left[kept], on_right[joint])
    parts = _nest(curves, label, _chain(curves, label, region), region)
    rings = [(part, ring) for part, own in enumerate(parts) for ring in own]
    order = np.concatenate([ring for _, ring in rings])
    counts = [len(ring) for _, ring in rings]
    ends = np.concatenate([curves.start[np.roll(ring, -1)] for _, ring in rings])
    edges = Edges(
        Curves(curves.start[order], ends, curves.sweep[order]),
        np.append(first[kept], last[joint])[order],
        np.append(last[kept], first[joint])[order],
        np.repeat(np.arange(len(rings)), counts),
        np.repeat([part for part, _ in rings], counts),
        float(region.positions[-1]),
    )
    return edges, [labels[label[own[0][0]]] for own in parts]


def _snapped(zone: Curves, fixed: Curves) -> Curves:
    index, t, distance = nearest(fixed, zone.start)
    t = np.where(np.minimum(t, 1 - t) * fixed.length[index] < _SNAP, t.round(), t)
    start = np.where(distance < _SNAP, fixed.at(index, t)[0], zone.start)
    apart = abs(np.roll(start, -1) - start) > 10 * TOUCH
    return Curves(start[apart], np.roll(start[apart], -1), zone.sweep[apart])


def _split(sources: list[Curves]) -> tuple[Curves, np.ndarray, np.ndarray, np.ndarray]:
    """All curves, split where another source meets them; the source of each piece, and the positions of its ends."""
    pool = Curves.joined(sources)
    starts = np.cumsum([0, *map(len, sources)])
    found = [crossings(own, Curves.joined(sources[:k] + sources[k + 1 :])) for k, own in enumerate(sources)]
    index = np.concatenate([index + start for (index, _), start in zip(found, starts, strict=False)])
    index, first, last = pool.intervals(index, np.concatenate([t for _, t in found]), 10 * TOUCH)
    positions = np.append(0, pool.length.cumsum())[index]
    length = pool.length[index]
    source = starts.searchsorted(index, side="right") - 1
    return pool.pieces(index, first, last), source, positions + first * length, positions + last * length


def _chain(curves: Curves, label: np.ndarray, region: Region) -> list[np.ndarray]:
    """Closed rings of curves with one label, each from its lowest vertex. Where two ways go on, it turns left."""
    rings = []
    unused = np.ones(len(curves), bool)
    while unused.any():
        ring = [int(unused.argmax())]
        while True:
            last = ring[-1]
            ways = np.flatnonzero(unused & (label == label[last]) & (abs(curves.start - curves.end[last]) < 30 * TOUCH))
            if not len(ways):
                raise _too_thin(region, curves.end[last])
            way = int(ways[np.angle(curves.first_tangent[ways] / curves.last_tangent[last]).argmax()])
            unused[way] = False
            if way == ring[0]:
                break
            ring.append(way)
        starts = curves.start[ring]
        rings.append(np.roll(ring, -int((starts.imag + 0.0123 * starts.real).argmin())))
    return rings


def _nest(curves: Curves, label: np.ndarray, rings: list[np.ndarray], region: Region) -> list[list[np.ndarray]]:
    """For each part its outer ring and its holes, in the order of the labels."""
    swept = swept_area(curves)
    for ring in rings:
        if abs(swept[ring].sum()) < 2e-5 * curves.length[ring].sum():
            raise _too_thin(region, curves.start[ring[0]])
    outer = sorted(
        (ring for ring in rings if swept[ring].sum() > 0), key=lambda ring: (label[ring[0]], swept[ring].sum())
    )
    parts = [[ring] for ring in outer]
    for hole in (ring for ring in rings if swept[ring].sum() < 0):
        point, tangent = curves.at(hole[:1], np.array([0.5]))
        around = (own for own in parts if winding(curves[own[0]], point + 2j * TOUCH * tangent)[0])
        next(own for own in around if label[own[0][0]] == label[hole[0]]).append(hole)
    return parts


def _too_thin(region: Region, point: complex) -> InputError:
    return InputError(
        f"a zone nearly follows another edge near {region.frame.text(point)} and leaves a sliver. "
        "Give both the same points, or let the zone reach clearly beyond that edge."
    )
