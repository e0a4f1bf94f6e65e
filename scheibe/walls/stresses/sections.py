"""Forces on a straight cut. They are differences of φ and ∇φ between its ends, so they balance the loads exactly.

With s along the cut and n to its left:  normal = [∂φ/∂s],  shear = [∂φ/∂n],  ∫ s d(normal) = [s ∂φ/∂s - φ].
The closed forms that carry loads have no stress function, and are integrated by Gauss points.
"""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from grids.curves import Curves, cross, dot
from grids.splines import gauss
from scheibe.core.dimensions import AREA, FORCE, LENGTH, MOMENT
from scheibe.core.tables import Quantity, Values
from scheibe.geometry.curves import TOUCH, nearest
from scheibe.walls.singular.closed_forms import total_stress
from scheibe.walls.stresses.field import WallField

_STEPS = 600  # along each stretch; they tell tension from compression
_INSET = 1e-9  # of a stretch's length: keeps its ends inside the material
_GRADED = np.geomspace(1e-9, 0.02, 100)  # of that length: the distances of further steps from an inner force
_NOISE = 1e-9  # of all forces on a cut; a smaller tension has no place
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
    """Short steps of a cut: their ends as distances from its start, their area, and the forces on each.

    The forces have a further axis for the columns of the field, until they are combined.
    """

    near: np.ndarray
    far: np.ndarray
    area: np.ndarray
    normal: np.ndarray
    shear: np.ndarray
    first_moment: np.ndarray  # of the normal force, about the start


# The cuts through storeys are read for every case and combination, so their slices last as long as their field.
_KEPT: WeakKeyDictionary[WallField, dict[tuple[complex, complex, str | None], Slices]] = WeakKeyDictionary()


def section(field: WallField, start: complex, end: complex, side: str | None = None) -> Values:
    """For a field of one column. `side` is one of `plane.sides.SIDES`; by default the wall chooses one."""
    return _combined(field, _sliced(field, start, end, side), np.ones(1), start, end)


def kept_section(field: WallField, factors: np.ndarray, start: complex, end: complex, side: str | None) -> Values:
    """As `section`, under these factors on the field's columns. The cut is worked out once for all factors."""
    kept = _KEPT.setdefault(field, {})
    if (start, end, side) not in kept:
        kept[start, end, side] = _sliced(field, start, end, side)
    return _combined(field, kept[start, end, side], factors, start, end)


def _sliced(field: WallField, start: complex, end: complex, side: str | None) -> Slices:
    statics = field.problem.statics
    direction = (end - start) / abs(end - start)
    line = statics.body.cut_line(start, end, side)
    stretches = statics.edges.across(*line, jumps_in(field))
    of_stretches = [_slices(field, start, direction, *stretch) for stretch in stretches]
    return Slices(*(np.concatenate(arrays) for arrays in zip(*of_stretches, strict=True)))


def _combined(field: WallField, columns: Slices, factors: np.ndarray, start: complex, end: complex) -> Values:
    direction = (end - start) / abs(end - start)
    near, far, area, *forces = columns
    table = np.array([near, far, area, *(force @ factors for force in forces)])
    slices = Slices(*table)

    after_gap = np.flatnonzero(slices.near[1:] - slices.far[:-1] > 10 * TOUCH) + 1
    pieces = [Slices(*columns) for columns in np.split(table, after_gap, axis=1)]
    of_pieces = tuple(Values(_summed(field, piece, start, direction)) for piece in pieces)
    return Values(_summed(field, slices, start, direction) | {"pieces": of_pieces})


def jumps_in(field: WallField) -> Curves | None:
    """The stresses jump across these lines, so no step may straddle one."""
    statics = field.problem.statics
    lines = [Curves.lines(line.start, line.end) for line in statics.floor_lines]
    lines += [line.curves for line in statics.inner.breaks]
    return Curves.joined(lines) if lines else None


def _shares(field: WallField, first: complex, last: complex) -> np.ndarray:
    """The ends of the steps of a stretch. They close in on each inner force, so that it counts on its proper side."""
    shares = [np.linspace(_INSET, 1 - _INSET, _STEPS + 1)]
    for point in field.problem.statics.inner.force_points:
        place = (point - first) / (last - first)
        if abs(place.imag) < _GRADED[-1]:
            offsets = _GRADED[abs(place.imag) / 8 < _GRADED]
            shares += [place.real - offsets, place.real + offsets]
    return np.unique(np.concatenate(shares).clip(_INSET, 1 - _INSET))


def _slices(field: WallField, start: complex, direction: complex, part: int, first: complex, last: complex) -> Slices:
    """Of the stretch from `first` to `last`."""
    points = first + (last - first) * _shares(field, first, last)
    value, gradient = _stress_function(field, part, points)
    s = dot(direction, points - start)
    along = dot(direction, gradient)
    across = cross(direction, gradient)

    nodes, weights = gauss(2)
    inner = points[:-1, None] + np.diff(points)[:, None] * nodes
    step = abs(np.diff(points))
    densities = _densities(field, part, inner.ravel(), start, direction)
    normal, shear, moment = weights @ densities.reshape(3, len(step), len(nodes), -1) * step[:, None]
    area = field.problem.statics.body.thickness(np.full(inner.shape, part), inner) @ weights * step
    normal += np.diff(along, axis=0)
    shear += np.diff(across, axis=0)
    moment += np.diff(s[:, None] * along - value, axis=0)
    return Slices(s[:-1], s[1:], area, normal, shear, moment)


def _densities(field: WallField, part: int, points: np.ndarray, start: complex, direction: complex) -> np.ndarray:
    """Per length of the cut: the closed forms' normal force, shear and first moment, as (3, point, column)."""
    statics = field.problem.statics
    parts = np.full(len(points), part)
    stress = total_stress(statics.forms, parts, points, field.amplitudes)
    # The face's outward normal is the direction turned clockwise, as on an edge that runs along the cut.
    traction = stress.traction(np.array(direction))
    normal = cross(traction, direction)
    shear = dot(direction, traction)
    s = dot(direction, points - start)
    return np.array([normal, shear, normal * s[:, None]])


def _stress_function(field: WallField, part: int, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """φ and ∇φ along a stretch. An end on a given edge gets exact values, but at a point force the mean stays."""
    statics = field.problem.statics
    value, gradient = field.potential(part, points)
    given = np.flatnonzero(statics.restraints.given & (statics.edges.part == part))
    if len(given):
        for end in (0, -1):
            index, t, distance = nearest(statics.edges.curves[given], points[[end]])
            at_force = (abs(field.force_points - points[end]) < 10 * TOUCH).any()
            if distance[0] < TOUCH and not at_force:
                value[end], gradient[end] = _on_edge(field, given[index[0]], t[0], points[end])
    return value, gradient


def _on_edge(field: WallField, edge: int, t: float, point: complex) -> tuple[np.ndarray, np.ndarray]:
    """φ and ∇φ at a point of a given edge: the outer function, and on a hole its plane."""
    problem = field.problem
    outer_value, outer_gradient = problem.outer.at(np.array([edge]), np.array([[t]]), np.array([[point]]))
    amplitudes = field.amplitudes[: outer_value.shape[-1]]
    value = outer_value[0, 0] @ amplitudes
    gradient = outer_gradient[0, 0] @ amplitudes
    hole = problem.form.plane[edge]
    if hole >= 0:
        height, slope = field.hole_plane(hole)
        value += height + dot(slope, point - problem.form.plane_centres[hole])
        gradient += slope
    return value, gradient


def _summed(field: WallField, slices: Slices, start: complex, direction: complex) -> dict[str, float | None]:
    """The `COLUMNS`, in the model's units."""
    frame = field.problem.statics.body.frame
    area = slices.area.sum()
    centroid = slices.area @ (slices.near + slices.far) / 2 / area
    centroid_x, centroid_y = frame.outward(start + direction * centroid).tolist()
    normal = slices.normal.sum()
    moment = (centroid * normal - slices.first_moment.sum()) * frame.size

    pulled = slices.normal > 0
    tension = slices.normal[pulled].sum()
    tension_x = tension_y = None
    if tension > _NOISE * (abs(slices.normal).sum() + abs(slices.shear).sum()):
        place = start + direction * slices.first_moment[pulled].sum() / tension
        tension_x, tension_y = frame.outward(place).tolist()
    return {
        "normal": float(normal * frame.size),
        "shear": float(slices.shear.sum() * frame.size),
        "moment": float(moment * frame.size),
        "tension": float(tension * frame.size),
        "tension_x": tension_x,
        "tension_y": tension_y,
        "area": float(area * frame.size),
        "centroid_x": centroid_x,
        "centroid_y": centroid_y,
    }
