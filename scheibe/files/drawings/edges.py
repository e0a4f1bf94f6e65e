"""The straight and circular edges to which every drawing is reduced. Points are complex numbers."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely


class Edge(NamedTuple):
    start: complex
    end: complex
    bulge: float = 0.0

    @property
    def middle(self) -> complex:
        return (self.start + self.end) / 2 - 0.5j * self.bulge * (self.end - self.start)

    def backwards(self) -> Edge:
        return Edge(self.end, self.start, -self.bulge + 0.0)

    def points(self) -> list[complex]:
        """The start, and enough points of an arc to tell what it crosses."""
        angle = 4 * math.atan(self.bulge)
        if (count := math.ceil(abs(angle) / 0.01)) < 2:
            return [self.start]
        scale = (self.end - self.start) / (cmath.exp(1j * angle) - 1)
        return [self.start + scale * (cmath.exp(1j * angle * step / count) - 1) for step in range(count)]


Ring = Sequence[Edge]


def polygon_ring(points: Sequence[complex], bulges: Sequence[float] | None = None) -> list[Edge]:
    """The edges from each point to the next, and from the last to the first."""
    edges = map(Edge, points, [*points[1:], points[0]], bulges or [0.0] * len(points))
    return [edge for edge in edges if edge.start != edge.end]


def flattened(ring: Ring) -> np.ndarray:
    points = np.array([point for edge in ring for point in edge.points()])
    return np.column_stack([points.real, points.imag])


def lines_of(edges: Sequence[Edge]) -> shapely.MultiLineString:
    return shapely.MultiLineString([[*flattened([edge]), (edge.end.real, edge.end.imag)] for edge in edges])


def bounds(ring: Ring) -> tuple[complex, complex]:
    """The lower left and the upper right corner of the box round a ring."""
    points = [edge.start for edge in ring]
    for start, end, bulge in ring:
        if abs(bulge) > 1e-6:
            centre = start - (end - start) / (cmath.exp(4j * math.atan(bulge)) - 1)
            poles = (centre + abs(start - centre) * direction for direction in (1, 1j, -1, -1j))
            points += [pole for pole in poles if ((pole - start) / (end - start)).imag * bulge < 0]
    digits = 9 - math.ceil(math.log10(extent(points) or 1))
    x = np.real(points).round(digits) + 0.0
    y = np.imag(points).round(digits) + 0.0
    return complex(x.min(), y.min()), complex(x.max(), y.max())


def area(ring: Ring) -> float:
    """The exact area inside a ring of either direction."""
    origin = ring[0].start
    total = 0.0
    for start, end, bulge in ring:
        total += ((start - origin).conjugate() * (end - origin)).imag / 2
        if abs(bulge) > 1e-4:
            angle = 4 * math.atan(bulge)
            total += abs(end - start) ** 2 * (angle - math.sin(angle)) / (8 * math.sin(angle / 2) ** 2)
        else:
            total += abs(end - start) ** 2 * bulge / 3
    return abs(total)


def extent(points: Sequence[complex] | np.ndarray) -> float:
    """The longer side of the box round the points."""
    return float(max(np.ptp(np.real(points)), np.ptp(np.imag(points))))


def place(point: complex) -> str:
    x, y = (float(f"{round(part, 9):.{6 if abs(part) < 1e4 else 10}g}") + 0.0 for part in (point.real, point.imag))
    return f"({x:.10g}, {y:.10g})"


def listed(entries: Sequence[str], most: int = 8) -> str:
    return "; ".join(entries[:most]) + (f"; and {len(entries) - most} more" if len(entries) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
