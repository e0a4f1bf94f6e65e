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


def rounded(edges: Edges, hinged: np.ndarray) -> tuple[Edges, int]:
    """The edges with two arcs for each such chord, which meet smoothly, and the number of those chords."""
    curves = edges.curves
    before = edges.preceding
    after = edges.following
    smooth = (chord_lengths(edges) > 0) & hinged & hinged[before] & (curves.sweep == 0) & (curves.sweep[before] == 0)
    if not smooth.any():
        return edges, 0
    # A side far longer than its neighbour is meant to be straight, and the curve leaves along it.
    ahead = curves.length
    behind = curves.length[before]
    share = np.where(ahead > 4 * behind, 0, np.where(behind > 4 * ahead, 1, ahead / (ahead + behind)))
    leaving = smooth * edges.turn * share
    arriving = (smooth * edges.turn * (1 - share))[after]
    leaving, arriving = np.where(smooth, leaving, arriving), np.where(smooth[after], arriving, leaving)
    bent = (abs(leaving) > 1e-6) | (abs(arriving) > 1e-6)

    edge = np.repeat(np.arange(len(edges)), 1 + bent)
    second = np.append(False, edge[1:] == edge[:-1])
    first = bent[edge] & ~second
    lean = (leaving + arriving) / 4
    joint = (curves.start + curves.chord * (1 - 1j * np.tan(lean)) / 2)[edge]
    sweep = np.where(
        first, 2 * (leaving - lean)[edge], np.where(second, 2 * (arriving - lean)[edge], curves.sweep[edge])
    )
    arcs = Curves(
        np.where(second, joint, curves.start[edge]),
        np.where(first, joint, curves.end[edge]),
        np.where(abs(sweep) > 1e-6, sweep, 0),
    )
    middle = edges.middle[edge]
    positions = np.where(second, middle, edges.first[edge]), np.where(first, middle, edges.last[edge])
    return _monotone(Edges(arcs, *positions, edges.ring[edge], edges.part[edge], edges.perimeter)), int(bent.sum())


def _monotone(edges: Edges) -> Edges:
    curves = edges.curves
    arcs = np.flatnonzero(curves.sweep)
    t = (np.arange(-3, 4)[:, None] * np.pi / 2 - np.angle(curves.first_tangent[arcs])) / curves.sweep[arcs]
    side, arc = np.nonzero((t > TOUCH) & (t < 1 - TOUCH))
    return edges.split(arcs[arc], t[side, arc])
