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
    """The `Piece` on which the loads' actions are summed. Its joint follows `path`, from `heel` to `toe`.

    `direction` is that of the chord between them, and `hand` is 1 if that runs to the right, else -1.
    """

    def __init__(
        self, wall: PlaneModel, start: Sequence[float], end: Sequence[float], via: Sequence[Sequence[float]] = ()
    ) -> None:
        self.body = body_of(wall)
        typed = self.body.frame.inward([start, *via, end])
        self.hand = float(np.sign((typed[-1] - typed[0]).real))
        typed[0] -= self._shortfall(typed[0]) * np.sign(typed[1] - typed[0])
        typed[-1] += self._shortfall(typed[-1]) * np.sign(typed[-1] - typed[-2])

        self.pieces: list[tuple[complex, complex]] = []  # the straight cuts whose forces add up to those of the joint
        self.stretches: list[Crossing] = []
        for first, last in pairwise(typed.tolist()):
            self._add_piece(first, last)
        if not self.stretches:
            raise InputError("no part of the dam stands on this joint. Move it down.")
        _, self.heel, _ = self.stretches[0]
        _, _, self.toe = self.stretches[-1]
        is_apart = (abs(typed[:, None] - [self.heel, self.toe]) > NEAR).all(1)
        is_kink = is_apart & _lies_between(typed, self.heel, self.toe)
        self.path = np.array([self.heel, *typed[is_kink], self.toe])
        chord = self.toe - self.heel if is_kink.any() else self.pieces[0][1] - self.pieces[0][0]
        self.direction = chord / abs(chord)
        self.upward = 1j * self.direction * self.hand

        self._polygons = self._parted()
        self._is_above = self._find_above()

    def _add_piece(self, first: complex, last: complex) -> None:
        met = self.body.edges.across(first, last)
        built_on = self._built_on(met)
        if not built_on:
            return
        # An end that runs on along the rock or a berm is cut back, or the loads there would count.
        if built_on[0] != met[0]:
            _, first, _ = built_on[0]
        if built_on[-1] != met[-1]:
            _, _, last = built_on[-1]
        self.pieces.append((first, last))
        self.stretches += built_on

    @property
    def cut(self) -> Curves:
        return Curves.lines(self.path[:-1], self.path[1:])

    def local(self, points: np.ndarray | complex) -> np.ndarray:
        """In the axes of the chord and the model's units: from the heel towards the toe, and upwards."""
        offsets = np.subtract(points, self.heel) * self.body.frame.size
        return dot(self.direction, offsets) + 1j * dot(self.upward, offsets)

    def placed(self, local: np.ndarray | complex) -> np.ndarray:
        """The solver's points of `local` ones."""
        offsets = np.real(local) * self.direction + np.imag(local) * self.upward
        return np.asarray(self.heel + offsets / self.body.frame.size)

    def point_at(self, distance: float) -> complex:
        """The point of the joint at a distance from the heel along the chord."""
        return complex(np.interp(distance, self.local(self.path).real, self.path))

    @cached_property
    def shape(self) -> shapely.Geometry:
        return shapely.union_all(self._polygons[self._is_above])

    @property
    def crest(self) -> float:
        return float(self.shape.bounds[3])

    @property
    def reach_above(self) -> tuple[float, float]:
        """The model's x just upstream and just downstream of all that stands on the joint."""
        left, _, right, _ = self.shape.bounds
        ends = self.body.frame.outward(np.array([left - NEAR, right + NEAR], complex))[:, 0].tolist()
        return (ends[0], ends[1]) if self.hand > 0 else (ends[1], ends[0])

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
        stretches = [own for piece in self.pieces for own in self._built_on(body.edges.across(*piece, kinks))]
        ends = np.array([(first, last) for _, first, last in stretches])
        part = self._part_over(stretches)
        thickness = body.thickness(part[:, None], ends)
        points = self.local(ends) - self.local(ends[0, 0])
        levels = (ends - ends[0, 0]).imag * body.frame.size
        return JointSection(points, thickness, levels)

    def holds(self, points: np.ndarray) -> np.ndarray:
        """Whether each point belongs to the body above. One on the joint itself does not."""
        to_polygons = shapely.distance(self._polygons[:, None], shapely.points(_pairs(points)))
        is_above = self._is_above[to_polygons.argmin(0)]
        _, _, to_joint = nearest(self.cut, points)
        return np.asarray(is_above & (to_joint >= TOUCH))

    def edges_above(self, span: Span, heights: np.ndarray | None = None) -> tuple[Edges, np.ndarray]:
        """The edges, split at the joint and at these heights, and which of them lie on the span and above the joint."""
        path = self._path_beyond(NEAR)
        cuts = [Curves.lines(path[:-1], path[1:])]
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
        weights = []
        places = []
        for part, (law, material) in enumerate(zip(body.laws, body.materials, strict=True)):
            own = _polygon_of_part(body.edges, part).intersection(self.shape)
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

    def _steps_up(self, stretches: list[Crossing]) -> np.ndarray:
        """From each stretch, square to it, into the body above."""
        runs = np.array([last - first for _, first, last in stretches], complex)
        return _ASIDE * self.hand * 1j * np.sign(runs)

    def _part_over(self, stretches: list[Crossing]) -> np.ndarray:
        return self.body.edges.part_at(_middles(stretches) + self._steps_up(stretches))

    def _built_on(self, stretches: list[Crossing]) -> list[Crossing]:
        """Those with material over them. The surface of the rock, or the floor of a gallery, is no part of a joint."""
        is_covered = self._part_over(stretches) >= 0
        return list(compress(stretches, is_covered))

    def _path_beyond(self, distance: float) -> np.ndarray:
        """The path, lengthened at the heel and at the toe."""
        path = self.path.copy()
        path[[0, -1]] += distance * np.sign(path[[0, -1]] - path[[1, -2]])
        return path

    def _parted(self) -> np.ndarray:
        """The polygons into which the joint cuts the body."""
        line = shapely.linestrings(_pairs(self._path_beyond(_OVERRUN)))
        slit = line.buffer(_SLIT, cap_style="flat", join_style="mitre")
        whole = _polygon_within(self.body.region.rings)
        return shapely.get_parts(whole.difference(slit))

    def _find_above(self) -> np.ndarray:
        """Whether each of those polygons stands on the joint."""
        middles = _middles(self.stretches)
        step = self._steps_up(self.stretches)
        is_above = self._contain_any(middles + step)
        is_below = self._contain_any(middles - step)
        beyond = self._path_beyond(5 * NEAR)[[0, -1]] + step[[0, -1]]
        overhangs = self._contain_any(beyond)  # the joint is only a part of its base
        if (is_above & (is_below | overhangs)).any():
            raise InputError("this joint does not cut the dam in two. Draw it right through, from face to face.")
        return is_above

    def _contain_any(self, points: np.ndarray) -> np.ndarray:
        contains = shapely.contains_xy(self._polygons[:, None], points.real, points.imag)
        return np.asarray(contains.any(1))


def _middles(stretches: list[Crossing]) -> np.ndarray:
    return np.array([(first + last) / 2 for _, first, last in stretches], complex)


def _lies_between(points: np.ndarray, heel: complex, toe: complex) -> np.ndarray:
    """Whether each point of a typed joint is a kink between these two ends."""
    along = dot(np.sign(toe - heel), points - heel)
    is_between = (along > -TOUCH) & (along < abs(toe - heel) + TOUCH)
    is_between[[0, -1]] = False
    return is_between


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
