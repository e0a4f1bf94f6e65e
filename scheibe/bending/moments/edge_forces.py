"""Reactions per length of an edge or a wall, and the concentrated forces at corners."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scheibe.bending.moments.reactions import INWARDS, across, end_forces
from scheibe.bending.singular.corners import STRAIGHT
from scheibe.core.dimensions import FORCE, LENGTH
from scheibe.core.model import load_groups
from scheibe.core.tables import Quantity, Values
from scheibe.fields.result import solution_of
from scheibe.geometry.curves import nearest
from scheibe.plane.body import body_of
from scheibe.refine.features import SMOOTH

if TYPE_CHECKING:
    from scheibe.bending.hooks import Line
    from scheibe.bending.moments.field import BendingField, Columns
    from scheibe.bending.moments.result import BendingResult
    from scheibe.plane.stretch import Stretch

CORNER = (Quantity("x", LENGTH), Quantity("y", LENGTH), Quantity("z", FORCE, "upwards"))
_ON_JOINT = 1e-5  # of the size: a point of a wall that is further from its joints lies on a loose piece
_STEP = 1e-6  # of the size: for the central difference of the twisting moment along an edge
_LONGEST_STEP = 0.1  # of an edge's length
_SMEARED_PIECES = 20  # the forces along a loose wall are averaged over so small a part of its length
_LEAST_SMEAR = 0.01  # of the size: but over a few cells at least


def along_stretch(result: BendingResult, stretch: Stretch, shares: np.ndarray) -> Values:
    """The reaction of an edge support, at these shares of its length."""
    body = body_of(result.model)
    span = body.span(stretch)
    edge, t = body.edges.find(span.position(shares if span.forward else 1 - shares))
    return _on_edges(result, edge, t, shares * span.length)


def along_line(result: BendingResult, support: int, line: Line, shares: np.ndarray) -> Values:
    """The reaction of a wall, at these shares of its length under the material."""
    body = body_of(result.model)
    start, end = body.ends(line)
    stretches = np.array([ends for _, *ends in body.whole.across(start, end)])
    passed = np.append(0, abs(stretches[:, 1] - stretches[:, 0]).cumsum())
    wanted = shares * passed[-1]
    piece = passed.searchsorted(wanted) - 1
    way = (end - start) / abs(end - start)
    points = stretches[piece, 0] + (wanted - passed[piece]) * way
    s = abs(points - start)

    own = np.flatnonzero(solution_of(result).solved.plate.support == support)
    if len(own):
        found, t, distance = nearest(body.edges.curves[own], points)
        if distance.max() <= _ON_JOINT:
            return _on_edges(result, own[found], t, s)
    return _smeared(result, support, points, s)


def _on_edges(result: BendingResult, edge: np.ndarray, t: np.ndarray, s: np.ndarray) -> Values:
    """What both sides bring to points of held edges and joints, and the loads that stand right on them."""
    solution = solution_of(result)
    plate = solution.solved.plate
    values = _of_one_side(result, edge, t)
    twin = plate.edges.twin[edge]
    inner = twin >= 0
    if inner.any():
        values["z"][inner] += _of_one_side(result, twin[inner], 1 - t[inner])["z"]
    factors = dict(zip(load_groups(result.model), solution.columns, strict=True))
    for action in plate.body.actions:
        values["z"] += factors[action.case] * action.on_edges(plate, edge, t)
    points, _ = plate.edges.curves.at(edge, t)
    return _placed(result, points, s, values)


def _of_one_side(result: BendingResult, edge: np.ndarray, t: np.ndarray) -> Columns:
    """From Kirchhoff's effective shear q_n + ∂m_nt/∂s."""
    solution = solution_of(result)
    edges = solution.body.edges
    length = edges.curves.length[edge]
    step = np.minimum(_STEP / length, _LONGEST_STEP)
    t = t.clip(2 * step, 1 - 2 * step)
    points, tangent = edges.curves.at(edge, np.array([t, t - step, t + step]))
    inside = points + INWARDS * tangent
    values = solution.linear(np.tile(edges.part[edge], 3), inside.ravel(), False)

    count = len(edge)
    shear, twist = across(dict(values), tangent.ravel())
    _, behind, ahead = twist.reshape(3, count)
    effective = shear[:count] + (ahead - behind) / (2 * step * length * solution.body.frame.size)
    on_edge = {name: array[:count] for name, array in solution.along(values, tangent.ravel()).items()}
    return solution.solved.edge_reaction(points[0], tangent[0], on_edge, -effective)


def _smeared(result: BendingResult, support: int, points: np.ndarray, s: np.ndarray) -> Values:
    """Along a wall that no joint follows, the forces that hold it are averaged over a few cells."""
    solution = solution_of(result)
    forces = solution.solved.forces
    reach = max(_LEAST_SMEAR, (s[-1] - s[0]) / _SMEARED_PIECES)

    def bell(others: np.ndarray) -> np.ndarray:
        distance = abs(points[:, None] - others)
        return np.exp(-((distance / reach) ** 2))

    own = forces.support == support
    gathered = bell(forces.position[own]) @ (forces.force[own] @ solution.columns)
    spacing = np.median(np.diff(s)) * solution.body.frame.size
    covered = bell(points).sum(1) * spacing

    way = complex(np.sign(points[-1] - points[0]))
    values = solution.linear(np.full(len(points), -1), points, False)
    moment = solution.along(values, way)["m_n"]
    return _placed(result, points, s, {"z": gathered / covered, "moment": moment})


def _placed(result: BendingResult, points: np.ndarray, s: np.ndarray, values: Columns) -> Values:
    frame = body_of(result.model).frame
    x, y = frame.outward(points).T
    singular = solution_of(result).features.zone_at(points) > 0
    return Values({"s": s * frame.size, "x": x, "y": y, **values, "singular": singular})


def at_corners(field: BendingField, factors: np.ndarray) -> list[dict[str, float | None]]:
    """The place and the upward force of each corner that has one, under these factors on the groups of loads."""
    plate = field.plate
    corners = []
    for fan, exponent in zip(plate.fans, field.problem.corners.at_vertex, strict=True):
        rays = plate.rays(fan)
        if exponent == SMOOTH or not plate.held[rays].any():
            continue
        vertex = plate.edges.curves.start[fan[0]]
        only_curvature_jumps = exponent == 1 and (abs(plate.edges.turn[fan]) < STRAIGHT).all()
        if exponent < 1:
            force = None
        elif only_curvature_jumps or plate.clamped[rays].any():  # a clamp allows no twist at the vertex
            if not plate.ribbed[rays].any():
                continue
            force = float(field.beam_bearing(vertex) @ factors)
        else:
            _, at_ends = end_forces(field, fan)
            force = float((at_ends.sum(0) + field.beam_bearing(vertex)) @ factors)
        x, y = plate.body.frame.outward(vertex).tolist()
        corners.append({"x": x, "y": y, "z": force})
    return corners
