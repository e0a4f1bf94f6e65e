"""What the supports along lines carry. The forces are those of the grid equations, so they balance the loads."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from grids.assembly import scatter
from grids.curves import dot
from scheibe.bending.singular.modes import Bent
from scheibe.fields.principal import on_cut

if TYPE_CHECKING:
    from scheibe.bending.moments.field import BendingField
    from scheibe.bending.stencil.equations import Equations

SHARED_BELOW = 1.8  # an exponent below which the forces near a vertex are too steep to tell whose they are


class Forces(NamedTuple):
    """Upward forces (point, column) and their supports. A `couple` works on the slope in its direction."""

    support: np.ndarray
    position: np.ndarray
    force: np.ndarray
    couple: np.ndarray

    @classmethod
    def plain(cls, support: np.ndarray | int, position: np.ndarray, force: np.ndarray) -> Forces:
        return cls(support + np.zeros(len(position), int), position, force, np.zeros(force.shape))

    @classmethod
    def joined(cls, lists: list[Forces]) -> Forces:
        every = cls(*(np.concatenate(arrays) for arrays in zip(*lists, strict=True)))
        return cls(*(array[every.support >= 0] for array in every))


def support_forces(field: BendingField, equations: Equations) -> Forces:
    plate = field.plate
    points = equations.loading.points
    solution = (field.ordinates, field.amplitudes)
    count = points.t.shape[1]
    columns = field.ordinates.shape[1]
    held = equations.edge.jumps_and_forces(*solution)[1].reshape(-1, 3, columns)
    support = plate.support[points.curve].repeat(count)
    position = points.position.ravel()
    tangent = points.tangent.ravel()
    found = [Forces(support, position, held[:, 0], held[:, 2] * tangent[:, None])]
    if equations.vertex is not None:
        vertices, supports = plate.vertices
        found.append(
            Forces.plain(supports, plate.edges.curves.start[vertices.after], equations.vertex.forces(*solution))
        )
    found += [Forces.plain(number, rule.points, term.forces(*solution)) for number, rule, term in equations.walls]
    for column, rule, supports in equations.loading.direct:
        found.append(Forces.plain(supports, rule.points, np.outer(rule.weights, np.arange(columns) == column)))
    part = points.part.repeat(count)
    ds = points.ds.ravel()
    for (mode, amplitudes), total in zip(field.corners, equations.sources, strict=True):
        on = np.flatnonzero(mode.reaches(part, position) & (support >= 0))
        values = field.from_bent(part[on], position[on], Bent(*(a[:, None] for a in mode.bent(part[on], position[on]))))
        shear, twist = across(values, tangent[on, None])
        force = -shear * plate.size * ds[on, None]
        found.append(
            Forces(support[on], position[on], force * amplitudes, twist * (ds * tangent)[on, None] * amplitudes)
        )
        found.append(Forces.plain(support[on[0]], np.array([mode.centre]), (total - force.sum()) * amplitudes[None]))
    return Forces.joined(found)


def across(values: dict[str, np.ndarray], tangent: np.ndarray | complex) -> tuple[np.ndarray, np.ndarray]:
    """The shear force and the twisting moment on a face that runs along `tangent`, with the material on its left."""
    twist = on_cut(values["m_x"], values["m_y"], values["m_xy"], tangent)[1]  # type: ignore[arg-type]
    return dot(-1j * tangent, values["q_x"] + 1j * values["q_y"]), twist


def end_forces(field: BendingField, fan: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The edges that meet at a vertex, and the upward corner force that the twisting moment on each leaves there."""
    edges = field.plate.edges
    own = np.append(fan, edges.preceding[fan])
    at_end = np.repeat([False, True], len(fan))
    margin = 1e-8 / edges.curves.length[own]
    points, tangent = edges.curves.at(own, np.where(at_end, 1 - margin, margin))
    twist = across(field.values(edges.part[own], points + 1e-10j * tangent, False), tangent[:, None])[1]
    return own, np.where(at_end, 1, -1)[:, None] * twist


def shared(field: BendingField, forces: Forces) -> np.ndarray:
    """The sum for each support: (support, column). Supports that meet share the corner force equally.

    At a singular vertex that force is unbounded, like the forces beside it. There they share all within a small radius.
    """
    plate = field.plate
    problem = field.problem
    totals = scatter(forces.support, forces.force, len(plate.names)).astype(float)
    for fan, exponent in zip(plate.fans, problem.corners.at_vertex, strict=True):
        meeting = np.setdiff1d(plate.support[plate.rays(fan)], -1)
        if len(meeting) < 2:
            continue
        if exponent < SHARED_BELOW:
            centre = plate.edges.curves.start[fan[0]]
            support, pooled = _within(forces, centre, problem.sharing_radius(centre), meeting)
        else:
            own, pooled = end_forces(field, fan)
            support = plate.support[own][plate.held[own]]
            pooled = pooled[plate.held[own]]
        totals -= scatter(support, pooled, len(totals))
        totals[meeting] += pooled.sum(0) / len(meeting)
    return totals


def _within(forces: Forces, centre: complex, radius: float, meeting: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The work of the forces in a smooth hump round a point, and the support of each."""
    near = (abs(forces.position - centre) < radius) & np.isin(forces.support, meeting)
    offset = (forces.position[near, None] - centre) / radius
    square = abs(offset) ** 2
    hump = (1 - square) ** 4 * (1 + 4 * square)
    slope = -40 * square * (1 - square) ** 3 * offset / radius
    return forces.support[near], hump * forces.force[near] + dot(slope, forces.couple[near])
