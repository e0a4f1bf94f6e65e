"""Where the loads inside a wall, and its moving supports, make the stress singular."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from grids.curves import Curves
from scheibe.geometry.curves import TOUCH, nearest
from scheibe.refine.features import SMOOTH, Feature
from scheibe.walls.outline.ground import rigid_meetings
from scheibe.walls.outline.supports import Condition

if TYPE_CHECKING:
    from scheibe.walls.stencil.problem import WallProblem

_ON_EDGE = 10 * TOUCH


def inner_features(problem: WallProblem) -> list[Feature]:
    return [*_singular_points(problem), *_breaks_at_fixed_edges(problem), *_between_moved_supports(problem)]


def rough_breaks(problem: WallProblem) -> list[Curves]:
    """The lines on which the stress jumps, under a taper with kinks. Gauss points do not follow such a jump."""
    laws = problem.statics.body.laws
    breaks = problem.statics.inner.breaks
    return [line.curves for line in breaks if laws[line.part].kinks and line.exponent == 1]


def _singular_points(problem: WallProblem) -> list[Feature]:
    """Inside, a closed form holds all of a singularity. On an edge or under a taper it holds only a part."""
    edges = problem.statics.edges
    features = []
    for part, point, exponent in problem.statics.inner.singular_points:
        place = np.array([point])
        _, _, distance = nearest(edges.curves[edges.part == part], place)
        on_edge = distance[0] < _ON_EDGE
        if on_edge or edges.part_at(place)[0] == part:
            rest = 1 if on_edge or problem.by_cells[part] else SMOOTH
            if problem.statics.body.laws[part].kinks:
                rest = exponent
            features.append(Feature(point, exponent, rest))
    return features


def _breaks_at_fixed_edges(problem: WallProblem) -> list[Feature]:
    """On other edges they show in the traction, and so are found with the corners."""
    statics = problem.statics
    edges = statics.edges
    features = []
    for part, curves, exponent in statics.inner.breaks:
        vertices = edges.curves.start[(statics.restraints.condition == Condition.FIXED) & (edges.part == part)]
        if len(vertices):
            _, _, distance = nearest(curves, vertices)
            features += [Feature(vertex, exponent, exponent) for vertex in vertices[distance < _ON_EDGE].tolist()]
    return features


def _between_moved_supports(problem: WallProblem) -> list[Feature]:
    """Where two touch and turn differently, the edge gets a kink."""
    ground = problem.statics.inner.ground
    if not any(motion.any() for motion in ground.values()):
        return []
    meetings = rigid_meetings(problem.statics.wall)
    return [Feature(point, 1, 1) for name, other, point, _ in meetings if (ground[name][2] != ground[other][2]).any()]
