"""The cross-section of a column: its ring, its area and its second moments."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from grids.curves import cross
from grids.splines import gauss
from scheibe.geometry.outline import Shape
from scheibe.geometry.region import Region, frame_of, simple_ring

_GAUSS_POINTS = 10  # integrate over a quarter of a circle to rounding


@dataclass(frozen=True, eq=False)
class Head:
    """In the model's units. `inertia` is the 2 x 2 matrix of ∫ (x, y) (x, y)ᵀ dA about the `centre`."""

    shape: Shape
    area: float
    centre: tuple[float, float]
    inertia: np.ndarray

    @classmethod
    def of(cls, shape: Shape) -> Head:
        """The integrals are sums over thin triangles from the origin to the ring, so arcs are exact."""
        frame = frame_of(shape)
        ring = simple_ring(shape, frame)
        nodes, weights = gauss(_GAUSS_POINTS)
        points, tangent = ring.at(np.arange(len(ring))[:, None], nodes)
        triangles = (cross(points, tangent) * ring.length[:, None] * weights / 2).ravel()
        tips = np.array([points.real.ravel(), points.imag.ravel()])
        area = triangles.sum()
        centroid = 2 / 3 * tips @ triangles / area
        about_origin = (tips * triangles) @ tips.T / 2
        inertia = about_origin - area * np.outer(centroid, centroid)
        x, y = frame.outward(np.array(complex(*centroid))).tolist()
        return cls(shape, float(area) * frame.size**2, (x, y), inertia * frame.size**4)

    @cached_property
    def polygon(self) -> shapely.Polygon:
        """With arcs as short chords."""
        return Region(self.shape, ()).polygon

    @property
    def extent(self) -> np.ndarray:
        """Along x and along y."""
        left, bottom, right, top = self.polygon.bounds
        return np.array([right - left, top - bottom])
