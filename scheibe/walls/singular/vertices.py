"""What changes at the vertices of a wall's edge. A vertex has the number of the edge that starts at it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from scheibe.geometry.curves import cast
from scheibe.geometry.edges import Edges
from scheibe.refine.features import chord_lengths

if TYPE_CHECKING:
    from scheibe.walls.funicular.statics import Statics

# The tractions at the ends of an edge are extrapolated from its Gauss points. Smaller changes than these are noise.
_STEP_NOISE = 1e-7  # of a column's largest traction
_KINK_NOISE = 1e3  # times that, for the slope
_BEND = 0.05  # of the curvature; a smaller change does not count
_FLAT = 1e-6  # a curvature that counts as none


@dataclass(frozen=True, eq=False)
class Vertices:
    """Tractions and forces are (vertex, column). The noises have an entry for each column, the rest for each vertex."""

    turn: np.ndarray  # to the left; 0 between the chords of a curve
    along_chords: np.ndarray
    bends: np.ndarray  # whether the curvature jumps
    force: np.ndarray
    traction_before: np.ndarray
    traction_after: np.ndarray
    step: np.ndarray  # in the traction
    kink: np.ndarray  # half the step in its slope
    step_noise: np.ndarray
    kink_noise: np.ndarray
    stepped: np.ndarray  # whether any column has a step
    notable: np.ndarray  # whether anything changes at all


def survey(statics: Statics) -> Vertices:
    edges = statics.edges
    before = edges.preceding
    turn = np.where(chord_lengths(edges) > 0, 0, edges.turn)
    along_chords = turn != edges.turn
    curvature = edges.curves.curvature
    bends = abs(curvature - curvature[before]) > _BEND * abs(curvature) + _FLAT

    ends = statics.funicular.end_tractions()
    at_start, at_end, slope_at_start, slope_at_end = ends.transpose(1, 0, 2)
    largest = abs(ends[:, :2]).max((0, 1))
    step = at_start - at_end[before]
    kink = (slope_at_start - slope_at_end[before]) / 2
    # A pressure turns with the chords of a curve, and a line load does not. Neither is a step.
    only_turned = abs(step) <= 2 * abs(edges.turn)[:, None] * largest
    step[along_chords[:, None] & only_turned] = 0
    kink[along_chords] = 0

    step_noise = _STEP_NOISE * largest + 1e-300
    kink_noise = _KINK_NOISE * step_noise
    stepped = (abs(step) > step_noise).any(1)
    kinked = (abs(kink) > kink_noise).any(1)
    force = statics.funicular.forces.point
    run = statics.restraints.run
    shape_changes = (turn != 0) | bends
    load_changes = stepped | kinked | force.any(1)
    support_changes = run != run[before]
    return Vertices(
        turn=turn,
        along_chords=along_chords,
        bends=bends,
        force=force,
        traction_before=at_end[before],
        traction_after=at_start,
        step=step,
        kink=kink,
        step_noise=step_noise,
        kink_noise=kink_noise,
        stepped=stepped,
        notable=shape_changes | load_changes | support_changes,
    )


def outward_gaps(edges: Edges, vertices: np.ndarray) -> np.ndarray:
    """How far the outward bisector of each of these vertices runs before it meets the same part again."""
    chord_edge, chords = edges.chords
    gaps = np.zeros(len(vertices))
    for part in range(edges.part[-1] + 1):
        in_part = edges.part[vertices] == part
        own = vertices[in_part]
        outline = chords[edges.part[chord_edge] == part]
        gaps[in_part] = cast(outline, edges.curves.start[own], edges.outward[own], leaving=False)[0]
    return gaps
