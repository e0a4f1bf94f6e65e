"""Finding slender members and narrow gaps: normals to the edge that end on an edge which faces them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from scheibe.geometry.curves import cast
from scheibe.geometry.edges import Edges

# How closely the edge is searched, found by trial on the validation cases.
_STEP = 1 / 70  # of the size: the widest strip
_STRIPS_TO_A_RADIAN = 3  # more, where the edge turns
_FURTHER_STRIPS = 2  # on each edge of its own, so that even a short one has some
_SHORT = _STEP / 4  # a shorter line between two smooth joins counts as a chord
# The least cosine of the angle between edges that face each other. A wide spline spans even a fairly open notch.
_FACING = 0.9
_FACING_A_GAP = 0.45
_FARTHEST = 2  # of the size: a ray that goes further has left the body


class Strips(NamedTuple):
    """Rectangles that stand on the edge: from `foot`, ± half of `along`, and the whole of `across`."""

    foot: np.ndarray
    along: np.ndarray
    across: np.ndarray
    part: np.ndarray

    @property
    def depth(self) -> np.ndarray:
        return abs(self.across)


def edge_strips(edges: Edges, chords: np.ndarray) -> Strips:
    """Strips all round, with unit inward normals. A smooth run of short chords shares them."""
    counts = _strip_counts(edges, chords)
    totals = np.append(0, counts.cumsum())
    middles = np.arange(0.5, totals[-1])
    edge = totals.searchsorted(middles, side="right") - 1
    foot, tangent = edges.curves.at(edge, (middles - totals[edge]) / counts[edge])
    along = tangent * edges.curves.length[edge] / counts[edge]
    return Strips(foot, along, 1j * tangent, edges.part[edge])


def _strip_counts(edges: Edges, chords: np.ndarray) -> np.ndarray:
    """For each edge. A chord may get a fraction of a strip."""
    curves = edges.curves
    smoothly_joined = (edges.turn == 0) & (edges.turn[edges.following] == 0)
    short_line = (curves.sweep == 0) & (curves.length < _SHORT)
    is_chord = (chords > 0) | (chords[edges.following] > 0) | (smoothly_joined & short_line)
    by_length = curves.length / _STEP
    shared = by_length + abs(edges.turn) * _STRIPS_TO_A_RADIAN
    own = np.floor(by_length + abs(curves.sweep) * _STRIPS_TO_A_RADIAN) + _FURTHER_STRIPS
    return np.where(is_chord & (shared > 0), shared, own)


def spanning(edges: Edges, strips: Strips, inward: bool) -> Strips:
    """Those strips that reach across a member (`inward`), or across a gap to their own part."""
    direction = strips.across if inward else -strips.across
    edge, lines = edges.chords
    distance = np.zeros(len(direction))
    sine = np.zeros(len(direction))
    for part in range(edges.part[-1] + 1):
        own = strips.part == part
        targets = lines[edges.part[edge] == part]
        distance[own], sine[own] = cast(targets, strips.foot[own], direction[own], inward)
    least_sine = _FACING if inward else _FACING_A_GAP
    facing = (sine > least_sine) & (distance < _FARTHEST)
    across = direction[facing] * distance[facing]
    return Strips(strips.foot[facing], strips.along[facing], across, strips.part[facing])
