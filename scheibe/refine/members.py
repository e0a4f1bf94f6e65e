"""Finding slender members and narrow gaps: normals to the edge that end on an edge which faces them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from scheibe.geometry.curves import cast
from scheibe.geometry.edges import Edges

_STEP = 1 / 70
# The least cosine of the angle between edges that face each other. A wide spline spans even a fairly open notch.
_FACING = 0.9
_FACING_A_GAP = 0.45


class Strips(NamedTuple):
    """Rectangles that stand on the edge: from `foot`, ± half of `along`, and the whole of `across`."""

    foot: np.ndarray
    along: np.ndarray
    across: np.ndarray
    part: np.ndarray


def edge_strips(edges: Edges, chords: np.ndarray) -> Strips:
    """Strips all round, with unit inward normals. A smooth run of short chords shares them."""
    length = edges.curves.length
    within = (edges.turn == 0) & (edges.turn[edges.following] == 0) & (edges.curves.sweep == 0) & (length < _STEP / 4)
    weight = np.where((chords > 0) | (chords[edges.following] > 0) | within, length / _STEP + abs(edges.turn) * 3, 0)
    weight = np.where(weight > 0, weight, np.floor(length / _STEP + abs(edges.curves.sweep) * 3) + 2)
    totals = np.append(0, weight.cumsum())
    marks = np.arange(0.5, totals[-1])
    index = totals.searchsorted(marks, side="right") - 1
    foot, tangent = edges.curves.at(index, (marks - totals[index]) / weight[index])
    return Strips(foot, tangent * length[index] / weight[index], 1j * tangent, edges.part[index])


def spanning(edges: Edges, strips: Strips, inward: bool) -> Strips:
    """Those strips that reach across a member (`inward`), or across a gap to their own part."""
    direction = strips.across if inward else -strips.across
    edge, lines = edges.chords
    distance, sine = np.zeros((2, len(direction)))
    for part in range(edges.part[-1] + 1):
        own = strips.part == part
        distance[own], sine[own] = cast(lines[edges.part[edge] == part], strips.foot[own], direction[own], inward)
    facing = (sine > (_FACING if inward else _FACING_A_GAP)) & (distance < 2)
    return Strips(strips.foot[facing], strips.along[facing], direction[facing] * distance[facing], strips.part[facing])
