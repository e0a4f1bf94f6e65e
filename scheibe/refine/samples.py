"""The points at which two solutions are compared. The zones of singular points are left out."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.cut_cells import Cells
from grids.lattice import quadrant_of
from scheibe.geometry.curves import TOUCH, batches, nearest
from scheibe.refine.layout import Layout

_INWARD = 1e-10  # of the size: moves a point from an edge into the material
_PAST_RIM = 1.01  # radii of a zone: just outside it
_ROUND_RIM = np.arange(1, 8)[:, None] / 8  # shares of the angle of a corner
_PAST_VERTEX = 1e-8  # of the size: puts a point on one of the two edges of a vertex
_END_MARGIN = 1e-7  # of an edge's length, for the same purpose


class Samples(NamedTuple):
    cell: np.ndarray
    position: np.ndarray
    area: np.ndarray  # that each stands for; 0 on an edge
    delicate: np.ndarray  # whether plain derivatives are likely to hide an error there


def samples_of(cells: Cells, layout: Layout, tolerance: float) -> Samples:
    """The centre of every fourth cell, a point on the edge in each cut cell, and the delicate points of the edges."""
    groups = (_inside(cells), _on_edges(cells), _beside_features(cells, layout), _round_boxed(cells, layout))
    samples = Samples(*(np.concatenate(arrays) for arrays in zip(*groups, strict=True)))
    features = layout.features
    kept = features.zone_at(samples.position) == 0
    rough = features.rough_chords(tolerance)
    if rough.any():  # their ripples die out a chord further in
        chord, _, distance = nearest(cells.curves[rough], samples.position)
        kept &= distance > features.chords[rough][chord]
    if not kept.any():
        return samples
    return Samples(*(array[kept] for array in samples))


def _inside(cells: Cells) -> Samples:
    even = quadrant_of(cells.key) == 0
    cell = np.flatnonzero(even & (cells.share == 1))
    return Samples(cell, cells.centre[cell], cells.width[cell] ** 2, np.zeros(len(cell), bool))


def _on_edges(cells: Cells) -> Samples:
    """The middle of the last piece of edge in each cut cell. It is delicate where the cells change their width."""
    pieces = cells.pieces
    last = np.flatnonzero(np.diff(pieces.cell, append=-1))
    middle = (pieces.first + pieces.last)[last] / 2
    position = _just_inside(cells, pieces.curve[last], middle)

    faces = cells.faces
    changes = (cells.width[faces.cell] < cells.width[faces.other]) & (cells.share[faces.other] < 1)
    at_change = np.zeros(len(cells), bool)
    at_change[faces.cell[changes]] = True
    at_change[faces.other[changes]] = True
    return Samples(cells.cut, position, np.zeros(len(position)), at_change[cells.cut])


def _beside_features(cells: Cells, layout: Layout) -> Samples:
    """Each feature on an edge that is not singular, and the rim of each one that is, on both its edges."""
    edges = layout.edges
    after, radius = _edges_from_features(layout)
    singular = radius > 0
    before = edges.preceding[after[singular]]
    way = _PAST_RIM * radius + _PAST_VERTEX
    t_after = way / edges.curves.length[after]
    t_before = 1 - way[singular] / edges.curves.length[before]

    edge = np.append(after, before)
    t = np.append(t_after, t_before).clip(_END_MARGIN, 1 - _END_MARGIN)
    position = _just_inside(cells, edge, t)
    cell = cells.locate(position, edges.part[edge])
    return Samples(cell, position, np.zeros(len(edge)), np.ones(len(edge), bool))


def _round_boxed(cells: Cells, layout: Layout) -> Samples:
    """The rims of the zones of corners with boxes. Their cells are wide, so the centres of those miss the worst."""
    part = np.zeros(0, int)
    position = np.zeros(0, complex)
    if layout.boxes is not None:
        wedges = layout.boxes.wedges
        first = _PAST_RIM * layout.features.radius[layout.boxed] * wedges.outgoing
        points = (wedges.centre + first * np.exp(1j * wedges.angle * _ROUND_RIM)).ravel()
        parts = layout.edges.part_at(points)
        part = parts[parts >= 0]
        position = points[parts >= 0]
    cell = cells.locate(position, part)
    return Samples(cell, position, np.zeros(len(cell)), np.ones(len(cell), bool))


def _edges_from_features(layout: Layout) -> tuple[np.ndarray, np.ndarray]:
    """The edges that start at a feature, and the radius of its zone."""
    starts = layout.edges.curves.start
    features = layout.features
    feature = np.zeros(len(starts), int)
    distance = np.full(len(starts), np.inf)
    if len(features.position):
        for batch in batches(len(starts), len(features.position)):
            gaps = abs(starts[batch, None] - features.position)
            feature[batch] = gaps.argmin(1)
            distance[batch] = gaps.min(1)
    edge = np.flatnonzero(distance < 10 * TOUCH)
    return edge, features.radius[feature[edge]]


def _just_inside(cells: Cells, curve: np.ndarray, t: np.ndarray) -> np.ndarray:
    points, tangents = cells.curves.at(curve, t)
    return points + 1j * _INWARD * tangents
