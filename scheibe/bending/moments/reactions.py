"""What each support carries, where supports meet and have to share a force."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from grids.assembly import scatter
from grids.curves import dot
from scheibe.fields.principal import on_cut

if TYPE_CHECKING:
    from scheibe.bending.moments.field import BendingField
    from scheibe.bending.stencil.contribution import Forces

INWARDS = 1e-10j  # times the tangent of an edge: a step that puts a point of it into its own part
_SHARED_BELOW = 1.8  # an exponent below which the forces near a vertex are too steep to tell whose they are
_BEFORE_END = 1e-8  # of the size: how far from its vertex the twisting moment of an edge is taken


def across(values: Mapping[str, np.ndarray], tangent: np.ndarray | complex) -> tuple[np.ndarray, np.ndarray]:
    """The shear force and the twisting moment on a face that runs along `tangent`, with the material on its left."""
    _, twist = on_cut(values["m_x"], values["m_y"], values["m_xy"], tangent)
    shear = values["q_x"] + 1j * values["q_y"]
    return dot(-1j * tangent, shear), twist


def end_forces(field: BendingField, fan: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The edges that meet at a vertex, and the upward corner force that the twisting moment on each leaves there."""
    edges = field.plate.edges
    own = np.append(fan, edges.preceding[fan])
    at_end = np.repeat([False, True], len(fan))
    margin = _BEFORE_END / edges.curves.length[own]
    points, tangent = edges.curves.at(own, np.where(at_end, 1 - margin, margin))
    values = field.values(edges.part[own], points + INWARDS * tangent, fitted=False)
    _, twist = across(values, tangent[:, None])
    return own, np.where(at_end[:, None], twist, -twist)


def shared(field: BendingField) -> np.ndarray:
    """The upward force of each support: (support, group). Supports that meet share the corner force equally.

    At a singular vertex that force is unbounded, like the forces beside it. There they share all within a small radius.
    """
    plate = field.plate
    count = len(plate.names)
    totals = scatter(field.forces.support, field.forces.force, count).astype(float)
    for fan, exponent in zip(plate.fans, field.problem.corners.at_vertex, strict=True):
        meeting = np.setdiff1d(plate.support[plate.rays(fan)], -1)
        if len(meeting) < 2:
            continue
        if exponent < _SHARED_BELOW:
            centre = plate.edges.curves.start[fan[0]]
            support, pooled = _within(field.forces, centre, field.problem.sharing_radius(centre), meeting)
        else:
            own, at_ends = end_forces(field, fan)
            held = plate.held[own]
            support = plate.support[own[held]]
            pooled = at_ends[held]
        totals -= scatter(support, pooled, count)
        totals[meeting] += pooled.sum(0) / len(meeting)
    return totals


def _within(forces: Forces, centre: complex, radius: float, meeting: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The support of each force near a point, and its work in the hump (1 - s)⁴ (1 + 4 s), with s = (r / radius)²."""
    near = abs(forces.position - centre) < radius
    near &= np.isin(forces.support, meeting)
    offset = (forces.position[near, None] - centre) / radius
    s = abs(offset) ** 2
    hump = (1 - s) ** 4 * (1 + 4 * s)
    gradient = -40 * s * (1 - s) ** 3 * offset / radius
    work = hump * forces.force[near] + dot(gradient, forces.couple[near])
    return forces.support[near], work
