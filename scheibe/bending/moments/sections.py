"""The forces and moments that cross a straight cut."""

from __future__ import annotations

import numpy as np

from grids.curves import Curves, cross, dot
from grids.integrals import PointRule
from scheibe.bending.moments.free_body import balance
from scheibe.bending.moments.reactions import INWARDS, across
from scheibe.core.dimensions import FORCE, LENGTH, MOMENT
from scheibe.core.tables import Quantity, Values
from scheibe.fields.reader import ResultReader
from scheibe.geometry.curves import TOUCH, nearest
from scheibe.geometry.edges import Edges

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
_INTEGRANDS = {"moment": "m_n", "twist": "m_nt", "shear": "q_n", "normal": "n_n", "tangential": "n_nt"}
_GAUSS_POINTS = 4  # in each cell
_ASIDE = 3 * TOUCH  # a step that clearly leaves a joint
_GAP = 10 * TOUCH  # more than such steps can put between two stretches of one piece
_ON_EDGE = 20 * TOUCH  # or between the end of a stretch and its edge
_PARALLEL = 1e-6  # radians
_BEFORE_END = 1e-7  # of an edge's length: keeps a point off its vertices

Sums = dict[str, float]


def on_the_left(edges: Edges, start: complex, end: complex) -> list[tuple[int, complex, complex]]:
    """As `Edges.across`, but a stretch along a joint or a wall lies on its left."""
    left = 1j * _ASIDE * (end - start) / abs(end - start)
    stretches = []
    for part, first, last in edges.across(start, end):
        middle = (first + last) / 2
        beside = int(edges.part_at(np.array([middle + left]))[0])
        if beside >= 0:
            stretches.append((beside, first + left, last + left))
        else:
            stretches.append((part, first, last))
    return stretches


def section(solution: ResultReader, start: complex, end: complex) -> Values:
    """The sums over the whole cut, and over each piece between openings."""
    pieces: list[list[Sums]] = []
    ends: list[list[complex]] = []
    reached = complex("inf")
    for part, first, last in on_the_left(solution.body.edges, start, end):
        if abs(first - reached) > _GAP:
            pieces.append([])
            ends.append([first, last])
        pieces[-1].append(_over_stretch(solution, part, first, last))
        ends[-1][1] = reached = last
    each = [_summed(piece) for piece in pieces]
    for sums, (first, last) in zip(each, ends, strict=True):  # not by stretches, for a beam lies between two
        for name, amount in solution.solved.in_beams(first, last, solution.columns).items():
            sums[name] += amount
    of_statics = _by_statics(solution, start, end)
    known = [of_statics]
    if len(each) > 1:
        known = [_by_statics(solution, *_on_line(start, end, piece)) for piece in ends]
    for sums, own in zip(each, known, strict=True):
        sums |= own
    for name, total in of_statics.items():
        _share_rest([sums for sums, own in zip(each, known, strict=True) if name not in own], each, name, total)
    return Values({**_summed(each), **of_statics, "pieces": tuple(map(Values, each))})


def _on_line(start: complex, end: complex, points: list[complex]) -> list[complex]:
    way = (end - start) / abs(end - start)
    return [start + way * float(dot(way, point - start)) for point in points]


def _by_statics(solution: ResultReader, start: complex, end: complex) -> Sums:
    """Those sums that follow from the balance of a piece which the cut sets free."""
    found = balance(solution.solved, start, end)
    if found is None:
        return {}
    known = {name: columns for name, columns in found._asdict().items() if columns is not None}
    return {name: float(columns @ solution.columns) for name, columns in known.items()}


def _share_rest(integrated: list[Sums], each: list[Sums], name: str, total: float) -> None:
    """Make the pieces add up to the total. What they miss goes to those at singular points, or else to all."""
    rest = total - sum(sums[name] for sums in each)
    doubted = [sums for sums in integrated if sums["singular"]] or integrated
    length = sum(sums["length"] for sums in doubted)
    for sums in doubted:
        sums[name] += rest * sums["length"] / length


def _summed(stretches: list[Sums]) -> Sums:
    sums = {name: sum(stretch[name] for stretch in stretches) for name in stretches[0]}
    sums["singular"] = sums["singular"] > 0
    return sums


def _over_stretch(solution: ResultReader, part: int, start: complex, end: complex) -> Sums:
    size = solution.body.frame.size
    way = (end - start) / abs(end - start)
    rule = PointRule.along(solution.solved.space.cells, Curves.lines(start, end), np.array([part]), _GAUSS_POINTS)
    linear = solution.linear(np.full(len(rule.cell), part), rule.points, True)
    values = solution.along(linear, way)
    sums = {}
    for name, integrand in _INTEGRANDS.items():
        if integrand in values:
            sums[name] = float(values[integrand] @ rule.weights) * size
    sums["shear"] += _edge_twist(solution, part, end, way) - _edge_twist(solution, part, start, way)
    sums["length"] = abs(end - start) * size
    sums["singular"] = float(solution.features.zone_at(rule.points).any())
    return sums


def _edge_twist(solution: ResultReader, part: int, point: complex, way: complex) -> float:
    """The twisting moment on the edge that a cut crosses here, if any. It stands for a shear force along that edge."""
    edges = solution.body.edges
    curves = edges.curves[edges.part == part]
    parallel = (abs(cross(way, curves.first_tangent)) < _PARALLEL) & (curves.sweep == 0)
    edge, t, distance = nearest(curves, np.array([point]), parallel.astype(float))  # the parallel ones are passed over
    if distance[0] > _ON_EDGE:
        return 0.0
    place, tangent = curves.at(edge, t.clip(_BEFORE_END, 1 - _BEFORE_END))
    values = solution.linear(np.array([part]), place + INWARDS * tangent, True)
    _, twist = across(dict(values), tangent)
    return float(twist[0])
