"""The part of a dam above a joint, and the resultant of each load on it. Points are the solver's, as in `Frame`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import compress, pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import shapely

from grids.curves import Curves, dot
from scheibe.core.errors import InputError
from scheibe.core.model import Load
from scheibe.design.dams.joint_section import JointSection
from scheibe.geometry.curves import TOUCH, nearest
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import NEAR, Span, polygon_of
from scheibe.plane.body import body_of
from scheibe.walls.outline.loads import actions_of

if TYPE_CHECKING:
    from scheibe.plane.model import PlaneModel

# Lengths are shares of the body's size.
_SLIT = 5e-9  # half the width of the cut that parts the body
_OVERRUN = 1e-5  # of that cut at each end, since the chords of an arc are off it by a little
_ASIDE = 10 * TOUCH  # a step that clearly leaves the joint
_CHORD_SWEEP = 0.005  # radians, of the chords that stand for an arc

Crossing = tuple[int, complex, complex]  # a part, and the ends of a stretch of the line in it


class Resultant(NamedTuple):
    """A force in the model's units, with the sums of f_x y and of f_y x, which place its two components."""

    force: complex
    x_moment: float
    y_moment: float

    @classmethod
    def of(cls, forces: np.ndarray | complex, points: np.ndarray | complex) -> Resultant:
        forces = np.ravel(forces)
        points = np.ravel(points)
        x_moment = float(forces.real @ points.imag)
        y_moment = float(forces.imag @ points.real)
        return cls(complex(forces.sum()), x_moment, y_moment)

    def moments(self, pivot: complex) -> tuple[float, float]:
        """Of the horizontal and of the vertical component, counter-clockwise, with the solver's lengths."""
        of_horizontal = self.force.real * pivot.imag - self.x_moment
        of_vertical = self.y_moment - self.force.imag * pivot.real
        return of_horizontal, of_vertical


class FreeBody:
    """The joint runs from `heel` to `toe`, in `direction`. It is the `Piece` on which the loads' actions are summed."""

    def __init__(self, wall: PlaneModel, start: Sequence[float], end: Sequence[float]) -> None:
        self.body = body_of(wall)
        first, last = self.body.frame.inward([start, end]).tolist()
        self.direction = (last - first) / abs(last - first)
        self.upward = 1j * self.direction * np.sign(self.direction.real)
        first -= self._shortfall(first) * self.direction
        last += self._shortfall(last) * self.direction

        met = self.body.edges.across(first, last)
        self.stretches = self._built_on(met)
        if not self.stretches:
            raise InputError("no part of the dam stands on this joint. Move it down.")
        _, self.heel, _ = self.stretches[0]
        _, _, self.toe = self.stretches[-1]
        # An end that runs on along the rock or a berm is cut back, or the loads there would count.
        if self.stretches[0] != met[0]:
            first = self.heel
        if self.stretches[-1] != met[-1]:
            last = self.toe
        self.line = (first, last)

        self._polygons = self._parted()
        self._is_above = self._find_above()

    def resultant(self, load: Load) -> Resultant:
        """Of what this load puts on the body above the joint."""
        forces = np.zeros(0, complex)
        points = np.zeros(0, complex)
        try:
            actions = actions_of(load, self.body)
        except NotImplementedError:
            raise InputError(
                f"a joint cannot be checked under a load of the kind '{load.kind}'. Remove it, or the check."
            ) from None
        for action in actions:
            own_forces, own_points = action.forces_on(self)
            forces = np.append(forces, own_forces)
            points = np.append(points, own_points)
        return Resultant.of(forces, points)

    @cached_property
    def section(self) -> JointSection:
        body = self.body
        kinks = body.kinks if len(body.kinks) else None
        stretches = self._built_on(body.edges.across(*self.line, kinks))
        ends = np.array([(first, last) for _, first, last in stretches])
        part = self._part_over(ends.mean(1))
        thickness = body.thickness(part[:, None], ends)
        from_heel = dot(self.direction, ends - ends[0, 0]) * body.frame.size
        return JointSection(from_heel, thickness)

    def holds(self, points: np.ndarray) -> np.ndarray:
        """Whether each point belongs to the body above. One on the joint itself does not."""
        to_polygons = shapely.distance(self._polygons[:, None], shapely.points(_pairs(points)))
        is_above = self._is_above[to_polygons.argmin(0)]
        _, _, to_joint = nearest(Curves.lines(self.heel, self.toe), points)
        return np.asarray(is_above & (to_joint >= TOUCH))

    def edges_above(self, span: Span, heights: np.ndarray | None = None) -> tuple[Edges, np.ndarray]:
        """The edges, split at the joint and at these heights, and which of them lie on the span and above the joint."""
        cuts = [Curves.lines(*self._ends_beyond(NEAR))]
        if heights is not None:
            cuts.append(Curves.lines(-1 + 1j * heights, 1 + 1j * heights))
        breaks = [float(span.position(share)) for share in (0, 1)]
        edges = self.body.edges.split_at(breaks)
        edges = edges.split_along(Curves.joined(cuts))
        middles, _ = edges.curves.at(np.arange(len(edges)), np.array(0.5))
        return edges, np.flatnonzero(span.covers(edges.middle) & self.holds(middles))

    @cached_property
    def weights(self) -> tuple[np.ndarray, np.ndarray]:
        """Weights, and their points: a third of each triangle at the middle of each side.

        That rule is exact for quadratics, and so for the moment of a polygon whose thickness is linear in y.
        """
        body = self.body
        above = shapely.union_all(self._polygons[self._is_above])
        weights = []
        places = []
        for part, (law, material) in enumerate(zip(body.laws, body.materials, strict=True)):
            own = _polygon_of_part(body.edges, part).intersection(above)
            triangles = _triangles(own, law.heights)
            corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2) @ (1, 1j)  # the first comes twice
            middles = (corners[:, 1:] + corners[:, :-1]) / 2
            areas = shapely.area(triangles)[:, None] / 3 * body.frame.size**2
            volumes = areas * law.at(middles.imag)
            weights.append(volumes * (material.unit_weight or 0))
            places.append(middles)
        return np.concatenate(weights), np.concatenate(places)

    def _shortfall(self, end: complex) -> float:
        """How far to run on from a typed end, which may stop just short of the face."""
        point = np.array([end])
        is_inside = self.body.edges.part_at(point)[0] >= 0
        _, _, distance = nearest(self.body.region.curves, point)
        return 10 * NEAR if is_inside and TOUCH < distance[0] < NEAR else 0.0

    def _part_over(self, points: np.ndarray) -> np.ndarray:
        return self.body.edges.part_at(points + _ASIDE * self.upward)

    def _built_on(self, stretches: list[Crossing]) -> list[Crossing]:
        """Those with material over them. The surface of the rock, or the floor of a gallery, is no part of a joint."""
        is_covered = self._part_over(_middles(stretches)) >= 0
        return list(compress(stretches, is_covered))

    def _ends_beyond(self, distance: float) -> np.ndarray:
        """The heel and the toe, each moved outwards."""
        step = distance * self.direction
        return np.array([self.heel - step, self.toe + step])

    def _parted(self) -> np.ndarray:
        """The polygons into which the joint cuts the body."""
        line = shapely.linestrings(_pairs(self._ends_beyond(_OVERRUN)))
        slit = line.buffer(_SLIT, cap_style="flat")
        whole = _polygon_within(self.body.region.rings)
        return shapely.get_parts(whole.difference(slit))

    def _find_above(self) -> np.ndarray:
        """Whether each of those polygons stands on the joint."""
        middles = _middles(self.stretches)
        step = _ASIDE * self.upward
        is_above = self._contain_any(middles + step)
        is_below = self._contain_any(middles - step)
        overhangs = self._contain_any(self._ends_beyond(5 * NEAR) + step)  # the joint is only a part of its base
        if (is_above & (is_below | overhangs)).any():
            raise InputError("this joint does not cut the dam in two. Draw it right through, from face to face.")
        return is_above

    def _contain_any(self, points: np.ndarray) -> np.ndarray:
        contains = shapely.contains_xy(self._polygons[:, None], points.real, points.imag)
        return np.asarray(contains.any(1))


def _middles(stretches: list[Crossing]) -> np.ndarray:
    return np.array([(first + last) / 2 for _, first, last in stretches])


def _polygon_within(rings: Sequence[Curves]) -> shapely.Polygon:
    """The first ring is its outline, and the others are its holes."""
    outline, *holes = (polygon_of(ring, _CHORD_SWEEP).exterior for ring in rings)
    return shapely.Polygon(outline, holes)


def _polygon_of_part(edges: Edges, part: int) -> shapely.Polygon:
    rings = np.unique(edges.ring[edges.part == part])
    return _polygon_within([edges.curves[edges.ring == ring] for ring in rings])


def _triangles(shape: shapely.Geometry, heights: np.ndarray) -> np.ndarray:
    """Triangles that fill the shape and cross none of these heights."""
    bands = [shapely.box(-1, low, 1, high) for low, high in pairwise(heights)]
    pieces = shapely.get_parts(shapely.intersection(shape, bands))
    pieces = pieces[shapely.area(pieces) > 0]
    return shapely.get_parts(shapely.constrained_delaunay_triangles(pieces))


def _pairs(points: np.ndarray) -> np.ndarray:
    return np.column_stack([points.real, points.imag])
