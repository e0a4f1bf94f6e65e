"""Arcs in place of the short chords that stand for a curve on a hinged edge.

Every kink of a hinged edge holds the slope in all directions. A polygon of ever more sides therefore does not tend to
the circle (Babuška's paradox), and its deflection stays a quarter smaller. Whoever draws such chords means the curve.
"""

from __future__ import annotations

import numpy as np

from grids.curves import Curves
from scheibe.geometry.curves import TOUCH
from scheibe.geometry.edges import Edges
from scheibe.refine.features import chord_lengths

_FAR_LONGER = 4  # a side so many times as long as its neighbour is meant to be straight
_NO_ANGLE = 1e-6  # radians: rounding


def rounded(edges: Edges, hinged: np.ndarray) -> tuple[Edges, int]:
    """The edges with two arcs for each such chord, which meet smoothly, and the number of those chords."""
    straight = hinged & (edges.curves.sweep == 0)
    smooth = (chord_lengths(edges) > 0) & straight & straight[edges.preceding]
    if not smooth.any():
        return edges, 0
    leaving, arriving = _end_angles(edges, smooth)
    bent = (abs(leaving) > _NO_ANGLE) | (abs(arriving) > _NO_ANGLE)
    arcs = _biarcs(edges, bent, leaving, arriving)
    return _monotone(arcs), int(bent.sum())


def _end_angles(edges: Edges, smooth: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Between each chord and the curve, at its start and at its end. `smooth` marks the starts that are no corners.

    Two chords share the turn between them by their lengths, as on a circle.
    """
    after = edges.following
    ahead = edges.curves.length
    behind = ahead[edges.preceding]
    share = ahead / (ahead + behind)
    share[ahead > _FAR_LONGER * behind] = 0
    share[behind > _FAR_LONGER * ahead] = 1
    turn = smooth * edges.turn
    leaving = turn * share
    arriving = (turn * (1 - share))[after]
    # An end at a true corner takes the angle of the other end.
    return np.where(smooth, leaving, arriving), np.where(smooth[after], arriving, leaving)


def _biarcs(edges: Edges, bent: np.ndarray, leaving: np.ndarray, arriving: np.ndarray) -> Edges:
    """Two arcs for each bent chord. They meet over its middle, where their own chords lean by (α + β) / 4 from it."""
    curves = edges.curves
    edge = np.repeat(np.arange(len(edges)), 1 + bent)
    second = np.append(False, edge[1:] == edge[:-1])
    first = bent[edge] & ~second
    lean = (leaving + arriving) / 4
    joint = curves.start + curves.chord * (1 - 1j * np.tan(lean)) / 2

    sweep = curves.sweep[edge].astype(float)
    sweep[first] = 2 * (leaving - lean)[bent]
    sweep[second] = 2 * (arriving - lean)[bent]
    sweep[abs(sweep) <= _NO_ANGLE] = 0
    start = np.where(second, joint[edge], curves.start[edge])
    end = np.where(first, joint[edge], curves.end[edge])
    middle = edges.middle[edge]
    return Edges(
        Curves(start, end, sweep),
        np.where(second, middle, edges.first[edge]),
        np.where(first, middle, edges.last[edge]),
        edges.ring[edge],
        edges.part[edge],
        edges.perimeter,
    )


def _monotone(edges: Edges) -> Edges:
    """Split each arc where its tangent passes the direction of an axis."""
    curves = edges.curves
    arcs = np.flatnonzero(curves.sweep)
    axes = np.arange(-3, 4)[:, None] * np.pi / 2
    t = (axes - np.angle(curves.first_tangent[arcs])) / curves.sweep[arcs]
    axis, arc = np.nonzero((t > TOUCH) & (t < 1 - TOUCH))
    return edges.split(arcs[arc], t[axis, arc])
