"""The size by which points count as one and gaps as small. What is drawn far from the body must not enlarge it."""

from __future__ import annotations

import math

import numpy as np

from scheibe.files.drawings.edges import Edge, extent

FAR = 100  # times the size of the body; frames and neighbouring views lie nearer
_RAYS = np.exp(1j * (np.arange(32) + 0.3) * math.tau / 32)  # none runs along an axis


def working_size(edges: list[Edge], point: complex | None) -> float:
    """The size of the drawing, without what lies far from the body that has material at `point`."""
    if not edges:
        return 0.0
    points = np.array([(edge.start, edge.middle, edge.end) for edge in edges])
    total_length = float(abs(np.diff(points)).sum())  # no body is larger
    size = min(extent(points), total_length)
    if point is None:
        return size
    points -= point
    sight = _sight(points)
    near = points[abs(points).max(axis=1) <= FAR * sight]
    return min(size, max(extent(near), sight)) if near.size else size


def _sight(points: np.ndarray) -> float:
    """How far one sees from the origin between the lines through each row of points."""
    distances = []
    for ray in _RAYS:
        turned = points / ray
        starts = turned[:, :-1]
        ends = turned[:, 1:]
        crossing = (starts.imag > 0) != (ends.imag > 0)
        start = starts[crossing]
        step = ends[crossing] - start
        hits = start.real - start.imag * step.real / step.imag
        if (hits > 0).any():
            distances.append(float(hits[hits > 0].min()))
    return sorted(distances)[-2] if len(distances) > 1 else 0.0  # the longest ray may have slipped through a gap
