"""What shape finding returns: a meridian, and its segments for `scheibe.Shell`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from scheibe.classical.results import Findings

POINTS = 241  # a spline through so many has the curvature, and so the hoop force, to about four digits


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Shape(Findings):
    """The `points` (r, z) of a meridian with its outer face on the right, and its `depth` from rim to pole."""

    depth: float
    points: np.ndarray

    def segments(self, *, thickness: Any) -> dict[str, Any]:
        """The meridian by name, as `scheibe.Shell` takes it."""
        return {"meridian": spline(self.points, thickness)}


def spline(points: np.ndarray, thickness: Any) -> Any:
    from scheibe.shells import SplineSegment

    return SplineSegment(points[0].tolist(), points[-1].tolist(), via=points[1:-1].tolist(), thickness=thickness)
