"""Forces that are left over on a hole. The construction would not close there, so Kelvin's field carries them away."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from grids.curves import Curves, cross
from scheibe.geometry.curves import flattened
from scheibe.geometry.edges import Edges
from scheibe.walls.outline.action import covered_edges
from scheibe.walls.outline.divided import DividedOutline, supported_spans
from scheibe.walls.outline.sheet import Sheet
from scheibe.walls.singular.closed_forms import ClosedForm, Kelvin

_ROUNDING = 1e-11  # of a column's forces: less than this is not left over
_CHORD_SWEEP = 0.2  # radians; a pole need only be roughly in the middle
_POLE_PRECISION = 1 / 20  # of a hole's area over its perimeter, for the same reason
_STRAIGHT = 1e-12  # a corner that turns the wrong way by less than this is none


def hole_poles(outline: DividedOutline, forms: Sequence[ClosedForm]) -> dict[int, complex]:
    """A point deep in each hole on which forces may be left over, by ring."""
    edges = outline.edges
    if not edges.is_hole.any():
        return {}
    has_field = np.isin(edges.part, [form.part for form in forms])
    has_force = edges.is_joint | has_field
    has_force[covered_edges(edges, supported_spans(outline.contact))] = True
    for action, _ in outline.actions:
        has_force[action.loaded_edges(edges)] = True
    ring_has_force = np.logical_or.reduceat(has_force, edges.ring_starts)
    rings = np.flatnonzero(ring_has_force & edges.is_hole).tolist()
    return {ring: _deep_inside(edges.curves[edges.ring == ring]) for ring in rings}


def kelvin_fields(
    sheet: Sheet, edges: Edges, poles: dict[int, complex], totals: np.ndarray, magnitude: np.ndarray
) -> tuple[list[ClosedForm], np.ndarray]:
    """The fields that carry the `totals` (ring, 3, column) of the holes to the outer rings, and their poles.

    `magnitude` is the size of the forces in each load column. The other columns have unit forces.
    """
    scale = np.ones(totals.shape[-1])
    scale[: len(magnitude)] = magnitude
    is_left_over = abs(totals) > _ROUNDING * scale
    rings = np.array([ring for ring in poles if is_left_over[ring].any()], dtype=int)
    places = np.array([poles[ring] for ring in rings], dtype=complex)
    parts = edges.part[edges.ring_starts[rings]]
    force = totals[rings, 0] + 1j * totals[rings, 1]
    couple = totals[rings, 2] - cross(places[:, None], force)
    forms: list[ClosedForm] = []
    for part in np.unique(parts).tolist():
        own = parts == part
        forms.append(Kelvin(part, sheet.poisson[part], places[own], force[own], couple[own]))
    return forms, places


def _deep_inside(ring: Curves) -> complex:
    """The centroid of a convex hole, or else the centre of the largest circle in it."""
    _, chords = flattened(ring, _CHORD_SWEEP)
    points = chords.start
    before = np.roll(points, 1)
    after = np.roll(points, -1)
    if (cross(before - points, after - points) > -_STRAIGHT).all():
        areas = cross(points, after)
        return complex(areas @ (points + after) / (3 * areas.sum()))
    polygon = shapely.Polygon(np.column_stack([points.real, points.imag]))
    radius = shapely.maximum_inscribed_circle(polygon, _POLE_PRECISION * polygon.area / polygon.length)
    return complex(*radius.coords[0])
