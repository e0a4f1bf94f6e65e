"""Forces on a straight cut. They are differences of φ and ∇φ between its ends, so they balance the loads exactly."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.curves import Curves, cross, dot
from grids.splines import gauss
from scheibe.core.dimensions import AREA, FORCE, LENGTH, MOMENT
from scheibe.core.tables import Quantity, Values
from scheibe.geometry.curves import TOUCH, nearest
from scheibe.plane.body import body_of
from scheibe.walls.singular.closed_forms import total_stress
from scheibe.walls.stresses.field import WallField

_STEPS = 600  # along each stretch; they tell tension from compression
COLUMNS = (
    Quantity("normal", FORCE, "tension positive"),
    Quantity("shear", FORCE, "along the cut, on the face that looks to its right"),
    Quantity("moment", MOMENT, "about the centroid, counter-clockwise on that face"),
    Quantity("tension", FORCE, "the sum of the tensile normal stresses"),
    Quantity("tension_x", LENGTH, "where that sum acts"),
    Quantity("tension_y", LENGTH),
    Quantity("area", AREA, "of the material that is cut"),
    Quantity("centroid_x", LENGTH),
    Quantity("centroid_y", LENGTH),
)


class Slices(NamedTuple):
    """Short steps of a cut: their ends as distances from its start, their area, and the forces on each."""

    near: np.ndarray
    far: np.ndarray
    area: np.ndarray
    normal: np.ndarray
    shear: np.ndarray
    first_moment: np.ndarray  # of the normal force, about the start


def section(field: WallField, start: complex, end: complex, side: str | None = None) -> Values:
    """`side` is one of `plane.sides.SIDES`. By default the wall chooses one where the two differ."""
    statics = field.problem.statics
    floors = Curves.lines(
        np.array([line.start for line, _, _ in statics.floors]), np.array([line.end for line, _, _ in statics.floors])
    )
    direction = (end - start) / abs(end - start)
    stretches = statics.edges.across(*body_of(statics.wall).cut_line(start, end, side), floors if len(floors) else None)
    slices = Slices(*np.hstack([_slices(field, start, direction, *stretch) for stretch in stretches]))
    gaps = np.flatnonzero(slices.near[1:] - slices.far[:-1] > 10 * TOUCH) + 1
    pieces = [_summed(field, Slices(*own), start, direction) for own in np.split(np.array(slices), gaps, axis=1)]
    return Values(_summed(field, slices, start, direction) | {"pieces": tuple(map(Values, pieces))})


def _slices(field: WallField, start: complex, direction: complex, part: int, a: complex, b: complex) -> Slices:
    statics = field.problem.statics
    points = a + (b - a) * np.linspace(1e-9, 1 - 1e-9, _STEPS + 1)
    value, gradient = field.potential(part, points)
    _take_outer_function(field, part, points, value, gradient)
    value = value[:, 0]
    gradient = gradient[:, 0]
    s = dot(direction, points - start)
    along = dot(direction, gradient)
    nodes, node_weights = gauss(2)
    inner = (points[:-1, None] + np.diff(points)[:, None] * nodes).ravel()
    parts = np.full(len(inner), part)
    step = abs(b - a) / _STEPS
    # The face's outward normal is the direction turned clockwise, as on an edge that runs along the cut.
    traction = total_stress(statics.forms, parts, inner, field.amplitudes).traction(np.array(direction))[:, 0]
    normal = cross(traction, direction)
    shear = dot(direction, traction)
    known = np.array([statics.body.thickness(parts, inner), normal, shear, normal * dot(direction, inner - start)])
    area, normal, shear, moment = known.reshape(4, _STEPS, -1) @ node_weights * step
    return Slices(
        s[:-1],
        s[1:],
        area,
        normal + np.diff(along),
        shear + np.diff(cross(direction, gradient)),
        moment + np.diff(s * along - value),
    )


def _take_outer_function(
    field: WallField, part: int, points: np.ndarray, value: np.ndarray, gradient: np.ndarray
) -> None:
    """Where a stretch ends on a given edge, put in the exact values. At a point force the grid's mean stays."""
    problem = field.problem
    statics = field.problem.statics
    given = np.flatnonzero(statics.restraints.given & (statics.edges.part == part))
    forces = statics.edges.curves.start[statics.funicular.forces.point.any(1)]
    for end in (0, -1) if len(given) else ():
        (index,), t, (distance,) = nearest(statics.edges.curves[given], points[[end]])
        if distance < TOUCH and not (abs(forces - points[end]) < 10 * TOUCH).any():
            outer, slope = problem.outer.at(given[[index]], t[:, None], points[[end], None])
            amplitudes = field.amplitudes[: outer.shape[-1]]
            value[end] = outer[0, 0] @ amplitudes
            gradient[end] = slope[0, 0] @ amplitudes
            if (hole := problem.form.plane[given[index]]) >= 0:
                height, along_x, along_y = field.ordinates[len(field.space.keys) + 3 * hole :][:3]
                value[end] += height + dot(along_x + 1j * along_y, points[end] - problem.form.plane_centres[hole])
                gradient[end] += along_x + 1j * along_y


def _summed(field: WallField, slices: Slices, start: complex, direction: complex) -> dict[str, float | None]:
    frame = field.problem.statics.body.frame
    pulled = slices.normal > 0
    centroid = slices.area @ (slices.near + slices.far) / 2 / slices.area.sum()
    tension = slices.normal[pulled].sum()
    counts = tension > 1e-9 * abs(slices.normal).sum() + 1e-9 * abs(slices.shear).sum()
    tie = (
        frame.outward(start + direction * slices.first_moment[pulled].sum() / tension).tolist()
        if counts
        else [None, None]
    )
    moment = (centroid * slices.normal.sum() - slices.first_moment.sum()) * frame.size
    totals = (
        np.array([slices.normal.sum(), slices.shear.sum(), moment, tension, slices.area.sum()]) * frame.size
    ).tolist()
    numbers = [*totals[:4], *tie, totals[4], *frame.outward(start + direction * centroid).tolist()]
    return {column.name: number for column, number in zip(COLUMNS, numbers, strict=True)}
