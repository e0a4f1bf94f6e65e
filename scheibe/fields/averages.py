"""Means over the material round a point."""

from __future__ import annotations

import numpy as np

from grids.curves import Curves
from grids.splines import gauss
from scheibe.geometry.curves import TOUCH, crossings
from scheibe.plane.body import Body

# Gauss rays in each sector, and Gauss points on each piece of a ray
_SECTORS = 72
_RAYS = 4
_RINGS = 12


def disc_rule(body: Body, centre: complex, width: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Parts, points and weights for the mean over a circle. The points crowd to the centre, which may be singular."""
    edges = body.edges
    radius = min(width / body.frame.size / 2, 1.5)
    near = edges.curves[abs(edges.curves.start - centre) < radius + edges.curves.length]
    angles, spans = _directions(near, centre)
    rays = Curves.lines(np.full(len(angles), centre), centre + radius * np.exp(1j * angles))
    ray, t = crossings(rays, near)
    ray, first, last = rays.intervals(ray, t, 10 * TOUCH)
    part = edges.part_at(rays.at(ray, (first + last) / 2)[0])
    if not (inside := part >= 0).any():
        return *edges.settle(np.array([centre]))[:2], np.ones(1)
    ray = ray[inside, None]
    low = np.sqrt(first[inside, None])
    high = np.sqrt(last[inside, None])
    nodes, weights = gauss(_RINGS)
    root = low + (high - low) * nodes
    weights = (spans[ray] * (high - low) * weights * root**3).ravel()
    return part[inside].repeat(_RINGS), rays.at(ray, root**2)[0].ravel(), weights / weights.sum()


def _directions(curves: Curves, centre: complex) -> tuple[np.ndarray, np.ndarray]:
    """Angles and their weights. Sectors end where the length of a ray may jump: towards the ends of these edges."""
    ends = np.append(curves.start, curves.end) - centre if len(curves) < _SECTORS else np.zeros(0)
    bounds = np.unique(np.append(np.linspace(-np.pi, np.pi, _SECTORS + 1), np.angle(ends)))
    nodes, weights = gauss(_RAYS)
    spans = np.diff(bounds)
    low = bounds[:-1][spans > 1e-6, None]
    spans = spans[spans > 1e-6, None]
    return (low + spans * nodes).ravel(), (spans * weights).ravel()
