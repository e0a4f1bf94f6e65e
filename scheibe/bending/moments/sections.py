"""The forces and moments that cross a straight cut."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from grids.curves import Curves, cross
from grids.integrals import PointRule
from scheibe.bending.moments.reactions import across
from scheibe.core.dimensions import FORCE, LENGTH, MOMENT
from scheibe.core.tables import Quantity, Values
from scheibe.geometry.curves import TOUCH, nearest
from scheibe.geometry.edges import Edges
from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from scheibe.bending.moments.result import BendingResult

BENDING = (
    Quantity("moment", MOMENT, "about the cut, sagging positive"),
    Quantity("twist", MOMENT, "the sum of the twisting moments"),
    Quantity("shear", FORCE, "downwards on the face that looks to the right of the cut"),
    Quantity("length", LENGTH, "of the material that is cut"),
    Quantity("singular", meaning="the cut passes a singular point, where the shear is rough"),
)
MEMBRANE = (
    Quantity("normal", FORCE, "tension positive"),
    Quantity("tangential", FORCE, "along the cut, on the face that looks to its right"),
)
_SUMS = {"moment": "m_n", "twist": "m_nt", "shear": "q_n", "normal": "n_n", "tangential": "n_nt"}


def on_the_left(edges: Edges, start: complex, end: complex) -> list[tuple[int, complex, complex]]:
    """As `Edges.across`, but a stretch along a joint or a wall lies on its left."""
    stretches = []
    left = 3j * TOUCH * (end - start) / abs(end - start)
    for part, a, b in edges.across(start, end):
        beside = int(edges.part_at(np.array([(a + b) / 2 + left]))[0])
        stretches.append((beside, a + left, b + left) if beside >= 0 else (part, a, b))
    return stretches


def section(result: BendingResult, start: complex, end: complex) -> Values:
    pieces: list[list[dict[str, float]]] = []
    reached = complex("inf")
    for part, a, b in on_the_left(body_of(result.model).edges, start, end):
        if abs(a - reached) > 10 * TOUCH:
            pieces.append([])
        pieces[-1].append(_stretch(result, part, a, b))
        reached = b
    whole = _summed([stretch for piece in pieces for stretch in piece])
    return Values(whole | {"pieces": tuple(Values(_summed(piece)) for piece in pieces)})


def _summed(stretches: list[dict[str, float]]) -> dict[str, Any]:
    sums = {name: sum(stretch[name] for stretch in stretches) for name in stretches[0]}
    return sums | {"singular": sums["singular"] > 0}


def _stretch(result: BendingResult, part: int, start: complex, end: complex) -> dict[str, float]:
    size = body_of(result.model).frame.size
    way = (end - start) / abs(end - start)
    rule = PointRule.along(result._solved.space.cells, Curves.lines(start, end), np.array([part]), 4)
    values = result._along(result._linear(np.full(len(rule.cell), part), rule.points, True), way)
    sums = {name: float(values[key] @ rule.weights) * size for name, key in _SUMS.items() if key in values}
    sums["shear"] += _edge_twist(result, part, end, way) - _edge_twist(result, part, start, way)
    return sums | {"length": abs(end - start) * size, "singular": float(result._features.zone_at(rule.points).any())}


def _edge_twist(result: BendingResult, part: int, point: complex, way: complex) -> float:
    """The twisting moment on the edge that a cut crosses here, if any. It stands for a shear force along that edge."""
    edges = body_of(result.model).edges
    curves = edges.curves[edges.part == part]
    parallel = (abs(cross(way, curves.first_tangent)) < 1e-6) & (curves.sweep == 0)
    edge, t, distance = nearest(curves, np.array([point]), 1.0 * parallel)
    if distance[0] > 20 * TOUCH:
        return 0.0
    place, tangent = curves.at(edge, t.clip(1e-7, 1 - 1e-7))
    return float(across(dict(result._linear(np.array([part]), place + 1e-10j * tangent, True)), tangent)[1][0])
