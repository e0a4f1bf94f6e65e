"""Where the outer sides of the triangles lie on the wall's own edges."""

from __future__ import annotations

import numpy as np

from scheibe.design.stress_fields.triangles import Triangles
from scheibe.geometry.curves import nearest
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import Span
from scheibe.plane.body import Body
from scheibe.walls.outline.action import Face


class Rim:
    """Each array has an entry for each of the outer `sides`. The edges are split wherever a load or support ends."""

    def __init__(self, body: Body, edges: Edges, triangles: Triangles) -> None:
        self.triangles = triangles
        self.sides = triangles.boundary
        self._body = body
        self._edges = edges
        outer = np.flatnonzero(~edges.is_joint)
        found, share, _ = nearest(edges.curves[outer], triangles.ends[self.sides].mean(axis=1))
        self._edge = outer[found]
        _, tangents = edges.curves.at(self._edge, share)
        self.inward = 1j * tangents

    def covered_by(self, span: Span) -> np.ndarray:
        return np.flatnonzero(span.covers(self._edges.middle[self._edge]))

    def face(self, span: Span, covered: np.ndarray, shares: np.ndarray) -> Face:
        """The points (side, share) along some of the sides, which must lie on straight edges."""
        first, last = self.triangles.ends[self.sides[covered]].T
        points = first[:, None] + shares * (last - first)[:, None]
        edge = self._edge[covered, None]
        curves = self._edges.curves
        along = ((points - curves.start[edge]) / (curves.end - curves.start)[edge]).real.clip(1e-9, 1 - 1e-9)
        frame = self._body.frame
        return Face(
            position=frame.centre + frame.size * points,
            inward=self.inward[covered, None] * np.ones(len(shares)),
            fraction=span.fraction(self._edges.position(edge, along)),
            thickness=self._body.thickness(self._edges.part[edge], points),
        )
