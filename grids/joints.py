"""Joining two parts of different stiffness along a curve, by Nitsche's method as on an edge."""

from __future__ import annotations

import numpy as np

from grids.edges import EdgePoints, Trace
from grids.terms import Rows, RowTerm

_MIRROR = np.array([-1.0, 1.0, 1.0])  # takes a difference of values: seen from the other side, n and t turn round


def facing_groups(points: EdgePoints, twin: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The groups of Gauss points on the first side of each joint, and those that face them.

    `twin` gives for each curve the one that runs back along it, or -1.
    """
    middle = points.t.mean(1)
    other = twin[points.curve]
    first = np.flatnonzero(other > points.curve)
    second = np.flatnonzero((other >= 0) & (other < points.curve))
    # The number curve + t / 2 sorts places by curve, and then along it. Both are taken on the first side.
    first_places = points.curve[first] + middle[first] / 2
    second_places = other[second] + (1 - middle[second]) / 2
    order = np.argsort(second_places)
    ordered = second_places[order]
    between = (ordered[1:] + ordered[:-1]) / 2
    nearest = order[between.searchsorted(first_places)]
    return first, second[nearest]


def joint_term(trace: Trace, sides: tuple[np.ndarray, np.ndarray], offsets: np.ndarray, fluxes: np.ndarray) -> RowTerm:
    """Makes the jumps on the two sides equal. `offsets` and `fluxes` are the columns': (group, point, 3, column)."""
    points = trace.points
    first, second = sides
    here = points.peak_stiffness[first]
    there = points.peak_stiffness[second, ::-1]
    ds = points.ds[first]
    jumps = _of_both_sides(trace, sides, trace.values, offsets, np.ones((2, *ds.shape)))

    # The softer side's flux counts most, which keeps the term sound for any contrast.
    weights = np.array([there, here]) * ds / (here + there)
    mean_flux = _of_both_sides(trace, sides, trace.fluxes, fluxes, weights)

    widths = points.cells.penalty_width[points.cell]
    narrower = np.minimum(widths[first], widths[second])
    harmonic_mean = 2 * here * there / (here + there)
    penalty = points.penalty(trace.space.degree, narrower) * (harmonic_mean * ds)[..., None]
    return RowTerm(jumps, penalty.ravel(), mean_flux)


def _of_both_sides(
    trace: Trace,
    sides: tuple[np.ndarray, np.ndarray],
    of_ordinates: np.ndarray,
    of_columns: np.ndarray,
    weights: np.ndarray,
) -> Rows:
    """The first side's rows plus the mirrored ones of the second, with `weights` (side, group, point)."""
    first, second = sides
    near = trace.rows(of_ordinates, of_columns, first)
    far = trace.rows(of_ordinates[:, ::-1], of_columns[:, ::-1], second)
    near_weights, far_weights = weights[..., None]
    return near.scaled(near_weights * np.ones(3)) + far.scaled(far_weights * _MIRROR)
