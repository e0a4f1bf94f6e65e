"""The part of a dam above a joint, and the resultant of each load on it. Points are the solver's, as in `Frame`."""

from __future__ import annotations

from functools import cached_property
from itertools import compress, pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from grids.curves import Curves, dot
from grids.splines import gauss
from scheibe.core.errors import InputError
from scheibe.core.model import SelfWeight
from scheibe.design.joint_section import JointSection
from scheibe.geometry.curves import TOUCH, nearest
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import NEAR, Span, polygon_of
from scheibe.plane.body import body_of
from scheibe.walls.outline.loads import EdgeLoad, Face, FloorLoad, Inertia, PointLoad

_SLIT = 1e-9  # half the width of the cut that parts the body


class Resultant(NamedTuple):
    """A force in the model's units, with the sums of f_x y and of f_y x, which place its two components."""

    force: complex
    x_moment: float
    y_moment: float

    @classmethod
    def of(cls, forces: Any, points: Any) -> Resultant:
        forces = np.ravel(forces)
        points = np.ravel(points)
        return cls(complex(forces.sum()), float(forces.real @ points.imag), float(forces.imag @ points.real))

    def moments(self, pivot: complex) -> tuple[float, float]:
        """Of the horizontal and of the vertical component, counter-clockwise, with the solver's lengths."""
        return self.force.real * pivot.imag - self.x_moment, self.y_moment - self.force.imag * pivot.real


class FreeBody:
    def __init__(self, wall: Any, start: Any, end: Any) -> None:
        self.body = body = body_of(wall)
        first, last = body.frame.inward([start, end]).tolist()
        self.direction = (last - first) / abs(last - first)
        self.upward = 1j * self.direction * np.sign(self.direction.real)
        # A typed end may stop just short of the face.
        part = body.edges.part_at(np.array([first, last]))
        distance = nearest(body.region.curves, np.array([first, last]))[2]
        reach = 10 * NEAR * ((part >= 0) & (distance > TOUCH) & (distance < NEAR)) * self.direction
        first = first - reach[0]
        last = last + reach[1]
        met = body.edges.across(first, last)
        self.stretches = self._built_on(met)
        if not self.stretches:
            raise InputError("no part of the dam stands on this joint. Move it down.")
        self.heel = self.stretches[0][1]
        self.toe = self.stretches[-1][2]
        # An end that runs on along the rock or a berm is cut back, or the loads there would count.
        self.line = (
            first if self.stretches[0] == met[0] else self.heel,
            last if self.stretches[-1] == met[-1] else self.toe,
        )
        self._parts, self._is_above = self._parted()

    def _built_on(self, stretches: list[tuple[int, complex, complex]]) -> list[tuple[int, complex, complex]]:
        """Those with material over them. The surface of the rock, or the floor of a gallery, is no part of a joint."""
        middles = np.array([(a + b) / 2 for _, a, b in stretches])
        covered = self.body.edges.part_at(middles + 10 * TOUCH * self.upward) >= 0
        return list(compress(stretches, covered))

    def _parted(self) -> tuple[np.ndarray, np.ndarray]:
        outline, *holes = (polygon_of(ring, 0.005) for ring in self.body.region.rings)
        # The chords of an arc are off it by a little, so the slit runs on.
        line = shapely.linestrings(_pairs(np.array([self.heel, self.toe]) + 1e-5 * self.direction * np.array([-1, 1])))
        whole = shapely.Polygon(outline.exterior, [hole.exterior for hole in holes])
        parts = shapely.get_parts(whole.difference(line.buffer(5 * _SLIT, cap_style="flat")))
        middles = np.array([(a + b) / 2 for _, a, b in self.stretches])
        above, below = (
            shapely.contains_xy(parts[:, None], *_pairs(middles + 10 * TOUCH * side).T).any(1)
            for side in (self.upward, -self.upward)
        )
        beyond = np.array([self.heel, self.toe]) + 5 * NEAR * self.direction * np.array([-1, 1])
        on_part_of_the_base = shapely.contains_xy(parts[above, None], *_pairs(beyond + 10 * TOUCH * self.upward).T)
        if (above & below).any() or on_part_of_the_base.any():
            raise InputError("this joint does not cut the dam in two. Draw it right through, from face to face.")
        return parts, above

    @cached_property
    def section(self) -> JointSection:
        kinks = self.body.kinks if len(self.body.kinks) else None
        _, *ends = map(np.array, zip(*self._built_on(self.body.edges.across(*self.line, kinks)), strict=True))
        points = np.transpose(ends)
        above = self.body.edges.part_at(points.mean(1) + 10 * TOUCH * self.upward)
        thickness = self.body.thickness(above[:, None], points)
        return JointSection(dot(self.direction, points - points[0, 0]) * self.body.frame.size, thickness)

    def _holds(self, points: np.ndarray) -> np.ndarray:
        """Whether each point belongs to the body above. One on the joint itself does not."""
        distances = shapely.distance(self._parts[:, None], shapely.points(_pairs(points)))
        on_joint = nearest(Curves.lines(self.heel, self.toe), points)[2] < TOUCH
        return self._is_above[distances.argmin(0)] & ~on_joint

    def resultant(self, load: Any) -> Resultant:
        if isinstance(load, EdgeLoad):
            return self._of_edge_load(load)
        if isinstance(load, PointLoad):
            point = self.body.frame.inward([load.at])
            return Resultant.of(complex(*load.force) * self._holds(point), point)
        if isinstance(load, FloorLoad):
            stretches = self.body.edges.across(
                *self.body.frame.inward([load.start, load.end]), Curves.lines(*self.line)
            )
            a, b = np.array([stretch[1:] for stretch in stretches]).T
            lengths = abs(b - a) * self.body.frame.size * self._holds((a + b) / 2)
            return Resultant.of(complex(*load.q) * lengths, (a + b) / 2)
        if isinstance(load, Inertia):
            return self._of_body_force(complex(*load.factor))
        if isinstance(load, SelfWeight):
            return self._of_body_force(-1j)
        raise InputError(f"a joint cannot be checked under a load of the kind '{load.kind}'. Remove it, or the check.")

    def _of_body_force(self, factor: complex) -> Resultant:
        weights, points = self._weight
        return Resultant.of(factor * weights, points)

    def edges_above(self, span: Span, heights: np.ndarray | None = None) -> tuple[Edges, np.ndarray]:
        """The edges, split at the joint and at these heights, and which of them lie on the span and above the joint."""
        cuts = [Curves.lines(self.heel - NEAR * self.direction, self.toe + NEAR * self.direction)]
        if heights is not None:
            cuts.append(Curves.lines(-1 + 1j * heights, 1 + 1j * heights))
        edges = self.body.edges.split_at([float(span.position(share)) for share in (0, 1)])
        edges = edges.split_along(Curves.joined(cuts))
        middles = edges.curves.at(np.arange(len(edges)), np.array(0.5))[0]
        return edges, np.flatnonzero(span.covers(edges.middle) & self._holds(middles))

    def _of_edge_load(self, load: EdgeLoad) -> Resultant:
        body = self.body
        span = self.body.span(load)
        nodes, weights = gauss(8)
        edges, above = self.edges_above(span, body.frame.height(load._levels()))
        loaded = above[:, None]
        points, tangents = edges.curves.at(loaded, nodes)
        face = Face(
            body.frame.centre + body.frame.size * points,
            1j * tangents,
            span.fraction(edges.position(loaded, nodes)),
            body.thickness(edges.part[loaded], points),
        )
        return Resultant.of(load._traction(face) * edges.curves.length[loaded] * weights * body.frame.size, points)

    @cached_property
    def _weight(self) -> tuple[np.ndarray, np.ndarray]:
        """Weights at points, which are exact for a polygon whose thickness is linear in y."""
        body = self.body
        edges = self.body.edges
        above = shapely.union_all(self._parts[self._is_above])
        weights = []
        places = []
        for part, (law, material) in enumerate(zip(body.laws, body.materials, strict=True)):
            rings = np.unique(edges.ring[edges.part == part])
            outline, *holes = (polygon_of(edges.curves[edges.ring == ring], 0.005).exterior for ring in rings)
            own = shapely.Polygon(outline, holes).intersection(above)
            bands = shapely.intersection(own, [shapely.box(-1, low, 1, high) for low, high in pairwise(law.heights)])
            pieces = shapely.get_parts(bands)
            triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(pieces[shapely.area(pieces) > 0]))
            corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2) @ (1, 1j)
            points = (corners[:, 1:] + corners[:, :-1]) / 2
            volumes = shapely.area(triangles)[:, None] / 3 * body.frame.size**2 * law.at(points.imag)
            weights.append(volumes * (material.unit_weight or 0))
            places.append(points)
        return np.concatenate(weights), np.concatenate(places)


def _pairs(points: np.ndarray) -> np.ndarray:
    return np.column_stack([points.real, points.imag])
