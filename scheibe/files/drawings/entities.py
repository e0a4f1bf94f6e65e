"""The edges of one DXF entity, seen from above. `placement` takes the coordinates of its block to the model's."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from ezdxf.entities import DXFEntity, Line, Spline
from ezdxf.math import Matrix44, Vec3
from ezdxf.path import make_path

from scheibe.files.drawings.biarcs import Curve, fit
from scheibe.files.drawings.edges import Edge

_FRAME_VERTEX = 16  # a control point of a smoothed polyline, which does not lie on it
_WHOLE_TURN = 1e-3  # radians by which the rounded ends of a closed curve may miss it
_SAME_ANGLE = 1e-9  # radians, for an arc, which may be a short piece of a vast circle
_SAME_PARAMETER = 1e-5  # for an ellipse, whose ends are stored in radians and so are always rounded


def _point(point: Any, placement: Matrix44) -> complex:
    x, y, _ = placement.transform(Vec3(point))
    return complex(x, y)


def _vector(vector: Any, placement: Matrix44) -> complex:
    x, y, _ = placement.transform_direction(Vec3(vector))
    return complex(x, y)


def _own_axes(entity: Any, placement: Matrix44, elevation: float = 0.0) -> tuple[complex, complex, complex]:
    """Origin and axes of the entity's own plane. Mirroring in a CAD program often turns that plane over."""
    plane = entity.ocs()
    origin = _point(plane.to_wcs((0, 0, elevation)), placement)
    return origin, _vector(plane.ux, placement), _vector(plane.uy, placement)


def _handedness(first: complex, second: complex) -> int:
    """1 or -1 where these axes keep a circle round, and otherwise 0."""
    return next((sign for sign in (1, -1) if abs(second - sign * 1j * first) <= 1e-9 * abs(first)), 0)


def _conic(centre: complex, first: complex, second: complex, low: float, high: float) -> list[Edge]:
    """The curve `centre + first cos t + second sin t` from `low` to `high`."""

    def points(angles: np.ndarray) -> np.ndarray:
        return centre + first * np.cos(angles) + second * np.sin(angles)

    if sign := _handedness(first, second):
        angles = np.linspace(low, high, 2 if abs(high - low) < math.pi + 1e-9 else 3)
        bulge = sign * math.tan((angles[1] - angles[0]) / 4)
        return [Edge(complex(start), complex(end), bulge) for start, end in pairwise(points(angles))]
    if high < low:
        return _conic(centre, first, -second, -low, -high)
    return fit(Curve(points, lambda angles: second * np.cos(angles) - first * np.sin(angles), [low, high]))


def _sweep(low: float, high: float, same: float = _SAME_ANGLE) -> tuple[float, float]:
    """Counter-clockwise from one angle to the other. Angles about a whole turn apart close the curve."""
    span = high - low
    if abs(span) <= same:
        return low, low
    turn = span % math.tau
    # From 359.99° to 0.01° is a short arc, but from 0° to 360.02° is a circle.
    overshoot = _WHOLE_TURN if span > math.pi else same
    closed = turn < overshoot or turn > math.tau - _WHOLE_TURN
    return low, low + (math.tau if closed else turn)


def _line(entity: Any, placement: Matrix44) -> list[Edge]:
    return [Edge(_point(entity.dxf.start, placement), _point(entity.dxf.end, placement))]


def _arc(entity: Any, placement: Matrix44) -> list[Edge]:
    _, x_axis, y_axis = _own_axes(entity, placement)
    centre = _point(entity.ocs().to_wcs(entity.dxf.center), placement)
    radius = abs(entity.dxf.radius)
    degrees = (entity.dxf.start_angle, entity.dxf.end_angle) if entity.dxftype() == "ARC" else (0, 360)
    return _conic(centre, radius * x_axis, radius * y_axis, *_sweep(*map(math.radians, degrees)))


def _ellipse(entity: Any, placement: Matrix44) -> list[Edge]:
    axes = _vector(entity.dxf.major_axis, placement), _vector(entity.minor_axis, placement)
    low, high = _sweep(entity.dxf.start_param, entity.dxf.end_param, _SAME_PARAMETER)
    return _conic(_point(entity.dxf.center, placement), *axes, low, high) if high > low else []


def _light_polyline(entity: Any, placement: Matrix44) -> list[Edge]:
    vertices = [(complex(x, y), float(bulge)) for x, y, bulge in entity.get_points("xyb")]
    return _bulged(vertices, entity.closed, _own_axes(entity, placement, entity.dxf.elevation))


def _polyline(entity: Any, placement: Matrix44) -> list[Edge]:
    vertices = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & _FRAME_VERTEX]
    if entity.is_3d_polyline:
        return _bulged([(_point(vertex.location, placement), 0.0) for vertex in vertices], entity.is_closed, (0, 1, 1j))
    flat = [(complex(vertex.location.x, vertex.location.y), float(vertex.bulge)) for vertex in vertices]
    in_plane = [entity.dxf.get("elevation"), *(vertex.location for vertex in vertices[:1])]
    elevation = next((Vec3(point).z for point in in_plane if point is not None), 0.0)
    return _bulged(flat, entity.is_closed, _own_axes(entity, placement, elevation))


def _bulged(vertices: list[tuple[complex, float]], closed: bool, axes: tuple[complex, complex, complex]) -> list[Edge]:
    origin, x_axis, y_axis = axes
    sign = _handedness(x_axis, y_axis)
    edges = []

    def placed(vector: complex) -> complex:
        return vector.real * x_axis + vector.imag * y_axis

    for (start, bulge), (end, _) in pairwise(vertices + vertices[:1] * bool(closed)):
        if sign or abs(bulge) < 1e-9 or start == end:
            edges.append(Edge(origin + placed(start), origin + placed(end), sign * bulge * (abs(bulge) >= 1e-9)))
        else:
            angle = 4 * math.atan(bulge)
            radius = (end - start) / (cmath.exp(1j * angle) - 1)
            edges += _conic(origin + placed(start - radius), placed(radius), placed(1j * radius), 0, angle)
    return edges


def _spline(entity: Any, placement: Matrix44) -> list[Edge]:
    from scipy.interpolate import BSpline

    if entity.closed and not entity.control_point_count():
        return _closed_spline([Vec3(point) for point in entity.fit_points], placement)
    tool = entity.construction_tool()
    controls = np.array([_point(point, placement) for point in tool.control_points])
    knots = np.array(tool.knots())
    weights = np.array(tool.weights() or np.ones(len(controls)))
    above, below = (BSpline(knots, part, tool.degree) for part in (weights * (controls - controls[0]), weights))
    return fit(
        Curve(
            lambda t: controls[0] + above(t) / below(t),
            lambda t: above(t, 1) * below(t) - above(t) * below(t, 1),  # only its direction matters
            sorted(set(knots[tool.degree : len(controls) + 1])),
        )
    )


def _closed_spline(through: Iterable[Vec3], placement: Matrix44) -> list[Edge]:
    """The periodic cubic in chord length, which CAD programs lay through the fit points of a closed spline."""
    from scipy.interpolate import CubicSpline

    points = list(through)
    points += points[:1] * (not points[0].isclose(points[-1]))
    knots = np.cumsum([0, *(first.distance(second) for first, second in pairwise(points))])
    placed = [_point(point, placement) for point in [*points[:-1], points[0]]]
    spline = CubicSpline(knots, placed, bc_type="periodic")
    return fit(Curve(spline, spline.derivative(), knots.tolist()))


def heights(entity: DXFEntity, placement: Matrix44) -> tuple[float, float]:
    """The least and the greatest z of the points that define a curve."""
    if isinstance(entity, Line):
        points = [entity.dxf.start, entity.dxf.end]
    elif isinstance(entity, Spline):
        points = [*entity.control_points, *entity.fit_points]
    else:
        points = make_path(entity).control_vertices()
    levels = [placement.transform(Vec3(point)).z for point in points]
    return min(levels, default=0.0), max(levels, default=0.0)


READERS: dict[str, Callable[[Any, Matrix44], list[Edge]]] = {
    "LINE": _line,
    "ARC": _arc,
    "CIRCLE": _arc,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
}
