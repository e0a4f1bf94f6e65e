"""Between complex numbers x + iy, rows of x and y, and the shapes of shapely and matplotlib."""

from __future__ import annotations

import numpy as np
import shapely
from matplotlib.path import Path
from numpy.typing import ArrayLike


def pairs(z: ArrayLike) -> np.ndarray:
    points = np.asarray(z)
    return np.stack([points.real, points.imag], axis=-1)


def as_complex(rows: ArrayLike) -> np.ndarray:
    return np.reshape(rows, (-1, 2)) @ (1, 1j)


def points_of(shape: shapely.Geometry) -> np.ndarray:
    return as_complex(shapely.get_coordinates(shape))


def extent_of(shape: shapely.Geometry) -> np.ndarray:
    """Its width and height."""
    return np.ptp(np.reshape(shape.bounds, (2, 2)), axis=0)


def path_of(shape: shapely.Geometry) -> Path:
    """Polygons with their holes, as one path."""
    polygons = shapely.get_parts(shapely.orient_polygons(shape))
    paths = [Path(shapely.get_coordinates(ring), closed=True) for ring in shapely.get_rings(polygons)]
    return Path.make_compound_path(*paths)


def ruling(polygon: shapely.Polygon, step: float) -> list[shapely.LineString]:
    """Lines drawn on the body, to show how it is bent or distorted."""
    left, bottom, right, top = polygon.bounds
    upright = [[(x, bottom), (x, top)] for x in _between(left, right, step)]
    level = [[(left, y), (right, y)] for y in _between(bottom, top, step)]
    inside = shapely.intersection(shapely.linestrings(upright + level), polygon)
    return [piece for piece in shapely.get_parts(inside) if piece.length > 0]


def _between(low: float, high: float, step: float) -> np.ndarray:
    count = max(3, round((high - low) / step))
    return np.linspace(low, high, count + 1)[1:-1]
