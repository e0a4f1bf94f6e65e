"""Means over the material round a point."""

from __future__ import annotations

import numpy as np

from grids.splines import gauss
from scheibe.plane.body import Body

_RAYS, _RINGS = 360, 12


def disc_rule(body: Body, centre: complex, width: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Parts, points and weights for the mean over a circle. The points crowd to the centre, which may be singular."""
    nodes, weights = gauss(_RINGS)
    radius = min(width / body.frame.size / 2, 1.5) * nodes**2
    points = (centre + radius[:, None] * np.exp(2j * np.pi * (np.arange(_RAYS) + 0.5) / _RAYS)).ravel()
    part = body.edges.part_at(points)
    if not (inside := part >= 0).any():
        return *body.edges.settle(np.array([centre]))[:2], np.ones(1)
    weights = (weights * nodes**3).repeat(_RAYS)[inside]
    return part[inside], points[inside], weights / weights.sum()
