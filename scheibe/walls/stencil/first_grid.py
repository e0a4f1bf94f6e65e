"""The places of a wall that need small cells: singular points, the poles of closed forms, and rough floors."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from grids.curves import Curves
from scheibe.refine.features import SMOOTH, Feature, Features
from scheibe.refine.layout import Layout
from scheibe.refine.plates import rings
from scheibe.refine.recipes import Recipe
from scheibe.walls.stencil.inner_places import inner_features, rough_breaks

if TYPE_CHECKING:
    from scheibe.walls.stencil.problem import WallProblem

# Widths of cells, in units of the wall's size. All were found by trial on the validation cases.
_FINEST = 1e-5
_FINEST_ON_SPRINGS = 5e-5
_FINEST_OF_ALL = 2e-7  # the keys of the lattice reach little further
_CELLS_TO_A_ZONE = 1000  # along its radius, that a point without closed forms may ask for
_STIFF_LENGTH = 0.1  # E thickness / k of a bed, below which its end needs circles of finer cells
_RINGS_INSIDE = 8  # that length over the radius of the least circle
_RING_CELLS = 4  # to the radius of each
_WIDEST_ON_FLOOR = 0.03
_ON_FLOOR = 0.3  # times the root of the tolerance


def layout_of(problem: WallProblem, recipe: Recipe) -> Layout:
    statics = problem.statics
    found = [*problem.corners.features, *_floor_ends(problem), *inner_features(problem)]
    features = Features(found, statics.edges, statics.body.probe_places.points, recipe.steepest)
    finest = _finest(problem, features)
    lines = _rough_floors(problem, recipe.tolerance) + _ends_of_stiff_beds(problem)
    boxes = None if problem.boxed is None else problem.boxed.boxes
    return Layout(
        statics.edges, features, recipe, _poles(problem), lines, _graded_ends(problem), finest=finest, boxes=boxes
    )


def _finest(problem: WallProblem, features: Features) -> float:
    """Rounding sets the limit, and is least where φ is held. There a tiny detail, such as a slit, gets finer cells."""
    if problem.bed_compliance.any():
        return _FINEST_ON_SPRINGS
    if problem.statics.edges.is_joint.any():
        return _FINEST
    radii = features.radius[features.singular & ~features.closed]
    return float(np.clip(radii.min(initial=1) / _CELLS_TO_A_ZONE, _FINEST_OF_ALL, _FINEST))


def _floor_ends(problem: WallProblem) -> list[Feature]:
    """Those inside the material."""
    features = []
    for line in problem.statics.floor_lines:
        ends = np.array(line.poles)
        inside = problem.statics.edges.part_at(ends) == line.part
        rest = 1 if problem.by_cells[line.part] else SMOOTH
        features += [Feature(end, 1, rest) for end in ends[inside].tolist()]
    return features


def _poles(problem: WallProblem) -> np.ndarray:
    """Where a closed form is unbounded off the edge, so that the grid has steep values to make up nearby."""
    statics = problem.statics
    of_floors = [np.array(line.poles) for line in statics.floor_lines if line.clear]
    sinks = [terms.sinks for terms in problem.corners.terms]
    return np.concatenate([statics.poles, *of_floors, *sinks])


def _rough_floors(problem: WallProblem, tolerance: float) -> list[tuple[Curves, float]]:
    """Lines with the width of their cells. The cells' Gauss points do not follow the jump of a floor's field."""
    width = min(_WIDEST_ON_FLOOR, _ON_FLOOR * tolerance**0.5)
    rough = [line for line in problem.statics.floor_lines if problem.by_cells[line.part]]
    lines = [Curves.lines(line.start, line.end) for line in rough]
    return [(curves, width) for curves in (*lines, *rough_breaks(problem))]


def _ends_of_stiff_beds(problem: WallProblem) -> list[tuple[Curves, float]]:
    """Circles round the points where a bed meets a rigid support. It only gives way within E thickness / k of them."""
    edges = problem.statics.edges
    before = edges.preceding
    compliance = problem.bed_compliance[:, 0]
    rigid = (compliance == 0) & ~problem.statics.restraints.given & ~edges.is_joint
    length = np.where(rigid, compliance[before], compliance * rigid[before])
    stiff = (length > 0) & (length < _STIFF_LENGTH)
    radii = np.maximum(length[stiff] / _RINGS_INSIDE, _RING_CELLS * _FINEST_ON_SPRINGS)
    return rings(edges.curves.start[stiff], radii, _RING_CELLS)


def _graded_ends(problem: WallProblem) -> np.ndarray:
    """The ends of edges at which a singular term sits: 2 edge for a start, and 2 edge + 1 for an end."""
    vertices = np.array([vertex for terms in problem.corners.terms for vertex in terms.vertex], int)
    before = problem.statics.edges.preceding[vertices]
    return np.append(2 * vertices, 2 * before + 1)
