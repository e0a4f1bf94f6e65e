"""Joining two parts of different stiffness along a curve."""

from __future__ import annotations

import numpy as np

from grids.edges import EdgePoints, Trace
from grids.terms import Rows, RowTerm


def facing_groups(points: EdgePoints, twin: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The groups of Gauss points on the first side of each joint, and those that face them.

    `twin` gives for each curve the one that runs back along it, or -1.
    """
    middle = points.t.mean(1)
    other = twin[points.curve]
    first = np.flatnonzero(other > points.curve)
    second = np.flatnonzero((other >= 0) & (other < points.curve))
    place = other[second] + (1 - middle[second]) / 2
    order = np.argsort(place)
    between = (place[order][1:] + place[order][:-1]) / 2
    return first, second[order[between.searchsorted(points.curve[first] + middle[first] / 2)]]


def joint_term(trace: Trace, sides: tuple[np.ndarray, np.ndarray], offsets: np.ndarray, fluxes: np.ndarray) -> RowTerm:
    """Makes the jumps on the two sides equal. `offsets` and `fluxes` are the modes': (group, point, 3, mode)."""
    points = trace.points
    first, second = sides
    here = points.stiffness[first]
    there = points.stiffness[second, ::-1]
    ds = points.ds[first]
    mirror = np.array([-1.0, 1.0, 1.0])  # n and t both turn round

    def both(of_ordinates: np.ndarray, of_columns: np.ndarray, weights: np.ndarray) -> Rows:
        near = trace.rows(of_ordinates, of_columns, first).scaled(weights[0, ..., None] * abs(mirror))
        return near + trace.rows(of_ordinates[:, ::-1], of_columns[:, ::-1], second).scaled(
            weights[1, ..., None] * mirror
        )

    jumps = both(trace.values, offsets, np.ones((2, *ds.shape)))
    # The softer side's flux counts most, which keeps the term sound for any contrast.
    mean_flux = both(trace.fluxes, fluxes, np.array([there, here]) * ds / (here + there))
    width = points.cells.penalty_width[points.cell]
    penalty = points.penalty(trace.space.degree, np.minimum(width[first], width[second]))
    return RowTerm(jumps, (penalty * (2 * here * there / (here + there) * ds)[..., None]).ravel(), mean_flux)
