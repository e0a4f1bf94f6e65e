"""Reactions per length of an edge or a wall, and the concentrated forces at corners."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from scheibe.bending.moments.reactions import across, end_forces
from scheibe.bending.outline.patches import lying_on
from scheibe.bending.singular.corners import STRAIGHT
from scheibe.core.dimensions import FORCE, LENGTH
from scheibe.core.result import weights_of
from scheibe.core.tables import Quantity, Values
from scheibe.geometry.curves import nearest
from scheibe.plane.body import body_of
from scheibe.refine.features import SMOOTH

if TYPE_CHECKING:
    from scheibe.bending.moments.result import BendingResult

CORNER = (Quantity("x", LENGTH), Quantity("y", LENGTH), Quantity("z", FORCE, "upwards"))
_MARGIN = 1e-5  # of a support's length, by which its first and last points stay clear of its ends


def along(result: BendingResult, name: str, count: int) -> Values:
    model = result.model
    plate = result._solved.plate
    shares = np.linspace(_MARGIN, 1 - _MARGIN, count)
    edges = plate.edges
    body = body_of(model)
    if name in model._walls:
        start, end = body.ends(model._walls[name])
        stretches = np.array([ends for _, *ends in body.whole.across(start, end)])
        lengths = np.append(0, abs(stretches[:, 1] - stretches[:, 0]).cumsum())
        piece = lengths.searchsorted(shares * lengths[-1]) - 1
        points = stretches[piece, 0] + (shares * lengths[-1] - lengths[piece]) * (end - start) / abs(end - start)
        own = np.flatnonzero(plate.support == plate.names.index(name))
        s = abs(points - start)
        if len(own):
            found, t, distance = nearest(edges.curves[own], points)
        if not len(own) or distance.max() > 1e-5:
            return _smeared(result, name, points, s)
        edge = own[found]
    else:
        span = body.span(model._edge_supports[name])
        edge, t = edges.find(span.position(shares if span.forward else 1 - shares))
        s = shares * span.length
    points = edges.curves.at(edge, t)[0]
    values = _per_length(result, edge, t)
    if (inner := edges.twin[edge] >= 0).any():
        values["z"][inner] += _per_length(result, edges.twin[edge[inner]], 1 - t[inner])["z"]
    for load, factor in _line_loads(result):
        values["z"] += factor * load.q * lying_on(edges, *body.ends(load))[edge]
    return _placed(result, points, s, values)


def _placed(result: BendingResult, points: np.ndarray, s: np.ndarray, values: dict[str, np.ndarray]) -> Values:
    frame = body_of(result.model).frame
    x, y = frame.outward(points).T
    return Values({"s": s * frame.size, "x": x, "y": y, **values, "singular": result._features.zone_at(points) > 0})


def _line_loads(result: BendingResult) -> list[tuple[Any, float]]:
    from scheibe.bending.loads import SlabLineLoad
    from scheibe.core.model import load_groups

    factors = dict(zip(load_groups(result.model), weights_of(result), strict=True))
    return [(load, factors[load.case]) for load in result.model.loads if isinstance(load, SlabLineLoad)]


def _per_length(result: BendingResult, edge: np.ndarray, t: np.ndarray) -> dict[str, np.ndarray]:
    """What one side of a line brings to it."""
    edges = body_of(result.model).edges
    size = body_of(result.model).frame.size
    step = np.minimum(1e-6 / edges.curves.length[edge], 0.1)
    points, tangent = edges.curves.at(edge, t.clip(2 * step, 1 - 2 * step) + step * np.array([[0], [-1], [1]]))
    values = result._linear(np.tile(edges.part[edge], 3), (points + 1e-10j * tangent).ravel(), False)
    shear, twist = (array.reshape(3, -1) for array in across(dict(values), tangent.ravel()))
    on_edge = {name: array[: len(edge)] for name, array in result._along(values, tangent.ravel()).items()}
    effective = shear[0] + (twist[2] - twist[1]) / (2 * step * edges.curves.length[edge] * size)
    return {"z": -effective, "moment": on_edge["m_n"]} | result._membrane_reaction(
        points[0], tangent[0], on_edge, -effective
    )


def _smeared(result: BendingResult, name: str, points: np.ndarray, s: np.ndarray) -> Values:
    """Along a wall that no joint follows, the forces that hold it are averaged over a few cells."""
    field = result._solved
    body = body_of(result.model)
    way = np.sign(points[-1] - points[0])
    own = field.forces.support == field.plate.names.index(name)
    force = field.forces.force[own] @ np.array(weights_of(result))
    reach = max(0.01, (s[-1] - s[0]) / 20)
    bell = np.exp(-((abs(points[:, None] - field.forces.position[own]) / reach) ** 2))
    covered = np.exp(-((abs(points[:, None] - points) / reach) ** 2)).sum(1) * np.median(np.diff(s)) * body.frame.size
    moment = result._along(result._linear(np.full(len(points), -1), points, False), complex(way))["m_n"]
    return _placed(result, points, s, {"z": bell @ force / covered, "moment": moment})


def at_corners(result: BendingResult) -> list[dict[str, float | None]]:
    field = result._solved
    corners = []
    plate = field.plate
    edges = field.plate.edges
    for fan, exponent in zip(plate.fans, field.problem.corners.at_vertex, strict=True):
        rays = plate.rays(fan)
        hinged = (plate.held & ~plate.clamped)[rays].any()
        smooth = exponent == SMOOTH or (exponent == 1 and (abs(edges.turn[fan]) < STRAIGHT).all())
        if not smooth and (hinged or (exponent < 1 and plate.held[rays].any())):
            force = float(end_forces(field, fan)[1].sum(0) @ np.array(weights_of(result)))
            x, y = plate.body.frame.outward(edges.curves.start[fan[0]]).tolist()
            if exponent != SMOOTH and (exponent < 1 or _is_regular(plate, fan)):
                corners.append({"x": x, "y": y, "z": None if exponent < 1 else force})
    return corners


def _is_regular(plate: Any, fan: np.ndarray) -> bool:
    """Whether a constant twist fits the corner. Any other twisting moment vanishes at the vertex, or is unbounded."""
    rays = plate.rays(fan)
    return not plate.clamped[rays].any()
