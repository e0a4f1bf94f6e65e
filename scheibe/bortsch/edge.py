"""The forces on the edge of a wall, reactions included, as they are met on a walk round it.

The walk has the material on its left, and `s` is the distance walked. Points and forces are complex numbers, x + iy.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import overload

import numpy as np
import shapely

from scheibe.core.errors import InputError, MechanismError, located
from scheibe.core.fields import shown
from scheibe.core.model import Load
from scheibe.plane.body import Body, body_of
from scheibe.plane.stretch import Stretch
from scheibe.plane.thickness import Taper
from scheibe.walls import PointLoad, Wall
from scheibe.walls.outline.action import Face, Traction
from scheibe.walls.outline.loads import actions_of
from scheibe.walls.outline.supports import hold_of

GAUSS = 0.5 + np.array([-0.5, 0.5]) / 3**0.5  # two points give the force and moment of a linear load exactly
_SINGULAR = 1e-9  # of the largest singular value: bearings with a smaller one do each other's work
_UNBALANCED = 1e-4  # of the size of the loads; less may stem from the chords that stand for arcs here
_MEND = "Bortsch's scheme cannot do that; wall.solve() can."


def cross(a: np.ndarray | complex, b: np.ndarray | complex) -> np.ndarray:
    return np.imag(np.conj(a) * b)


class _Loads:
    """What the loads of a wall put on the walk."""

    def __init__(self, wall: Wall) -> None:
        self.tractions: list[Traction] = []
        self.forces: list[PointLoad] = []
        self.acceleration = 0j  # as a multiple of the weight
        self._kind = ""  # of the load that is being added
        for index, load in enumerate(wall.loads):
            with located("loads", index):
                self._add(load, body_of(wall))

    def _add(self, load: Load, body: Body) -> None:
        self._kind = load.kind
        try:
            for action in actions_of(load, body):
                action.add_to_walk(self)
        except NotImplementedError:
            raise InputError(f"a {load.kind} load acts in a way that he did not foresee. {_MEND}") from None

    def add_traction(self, traction: Traction) -> None:
        self.tractions.append(traction)

    def add_force(self, at: Sequence[float], force: complex) -> None:
        self.forces.append(PointLoad(at=at, force=(force.real, force.imag)))

    def add_acceleration(self, factor: complex) -> None:
        self.acceleration += factor

    def add_inner_force(self) -> None:
        raise InputError(f"a {self._kind} load acts inside the wall. {_MEND}")


class Edge:
    """The edge in straight pieces between `stations`, on each of which the load is linear.

    A wall with holes needs a `ring`: 0 for its outline, or the number of a hole. Only what acts on that ring counts.
    """

    def __init__(self, wall: Wall, ring: int | None = None) -> None:
        check_wall(wall)
        if wall.holes and ring is None:
            raise InputError(f"this wall has a hole. {_MEND}", ("geometry", "holes"))
        number = ring or 0
        self.wall = wall
        self.ring = shapely.get_rings(shapely.orient_polygons(wall.polygon))[number]
        self.centre = complex(*wall.polygon.centroid.coords[0])
        distinct = shapely.remove_repeated_points(self.ring)
        self._corners = shapely.get_coordinates(distinct) @ (1, 1j)
        sides = abs(np.diff(self._corners))
        self._walked = np.append(0, sides.cumsum())  # up to each corner
        self.length = float(self._walked[-1])

        loads = _Loads(wall)
        self.body_force = loads.acceleration * (wall.material.unit_weight or 0)
        body = body_of(wall)
        whole = body.region.whole_ring(number)
        self.point_loads = [load for load in loads.forces if whole.covers(np.array(body.region.position_of(load.at)))]
        self._tractions = [load for load in loads.tractions if whole.overlaps(body.span(load.stretch))]
        self._bearings = {name: pad for name, pad in wall.supports.items() if whole.overlaps(body.span(pad))}
        self.stations = self._stations()
        self.reactions = self._reactions()
        self._tractions += [self._pad(name, force) for name, force in self.reactions.items()]

    @property
    def spread_loads(self) -> list[Stretch]:
        """The stretches with a traction, the bearings included."""
        return [traction.stretch for traction in self._tractions]

    @overload
    def point(self, s: float) -> complex: ...
    @overload
    def point(self, s: np.ndarray) -> np.ndarray: ...
    def point(self, s: np.ndarray | float) -> np.ndarray | complex:
        return np.interp(s, self._walked, self._corners)

    @overload
    def station(self, points: complex) -> float: ...
    @overload
    def station(self, points: np.ndarray) -> np.ndarray: ...
    def station(self, points: np.ndarray | complex) -> np.ndarray | float:
        """The `s` of the nearest point of the edge."""
        places = shapely.points(np.real(points), np.imag(points))
        return shapely.line_locate_point(self.ring, places)

    def inward(self, s: np.ndarray) -> np.ndarray:
        """The unit normal."""
        next_corner = np.searchsorted(self._walked, s, side="right")
        next_corner = np.clip(next_corner, 1, len(self._walked) - 1)
        side = self._corners[next_corner] - self._corners[next_corner - 1]
        return 1j * np.sign(side)

    def span(self, stretch: Stretch) -> tuple[float, float]:
        """Where a stretch starts, and its length: negative if it runs clockwise."""
        if stretch.start is None or stretch.end is None:  # the whole ring
            return 0.0, self.length
        start = self._station_of(stretch.start)
        ahead = (self._station_of(stretch.end) - start) % self.length
        if stretch.via is None:
            runs_ahead = ahead < self.length / 2
        else:
            to_via = (self._station_of(stretch.via) - start) % self.length
            runs_ahead = to_via < ahead
        return start, ahead if runs_ahead else ahead - self.length

    def body_stress(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """sigma_x and sigma_y of a field that carries the weight and inertia. The stress function adds the rest."""
        offset = points - self.centre
        sigma_x = -self.body_force.real * offset.real
        sigma_y = -self.body_force.imag * offset.imag
        return sigma_x, sigma_y

    def resultants(
        self, start: np.ndarray, end: np.ndarray, only: Traction | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The spread force between `start` and `end` on one piece, and its moment about the centre.

        It is that of all tractions, less what the body stress carries; or `only` that of one.
        """
        length = (end - start)[..., None]
        s = start[..., None] + length * GAUSS
        traction = self._net_traction(s) if only is None else self._sum_of([only], s)
        forces = traction * length / 2
        moments = cross(self.point(s) - self.centre, forces)
        return forces.sum(axis=-1), moments.sum(axis=-1)

    def _station_of(self, point: Sequence[float]) -> float:
        return float(self.station(complex(*point)))

    def _sum_of(self, tractions: list[Traction], s: np.ndarray) -> np.ndarray:
        points = self.point(s)
        inward = self.inward(s)
        thickness = np.full(s.shape, self.wall.thickness)
        total = np.zeros(s.shape, complex)
        for traction in tractions:
            start, length = self.span(traction.stretch)
            from_start = (s - start) * np.sign(length) % self.length
            fraction = from_start / abs(length)
            values = traction.at(Face(points, inward, fraction, thickness))
            total += np.where(fraction <= 1, values, 0)
        return total

    def _net_traction(self, s: np.ndarray) -> np.ndarray:
        inward = self.inward(s)
        sigma_x, sigma_y = self.body_stress(self.point(s))
        not_carried = sigma_x * inward.real + 1j * sigma_y * inward.imag
        return self._sum_of(self._tractions, s) + not_carried * self.wall.thickness

    def _stations(self) -> np.ndarray:
        stations = list(self._walked)
        for stretch in (*self.spread_loads, *self._bearings.values()):
            start, length = self.span(stretch)
            stations += [start % self.length, (start + length) % self.length]
        for load in self.point_loads:
            stations.append(self._station_of(load.at))
        for traction in self._tractions:
            for level in traction.levels:
                stations += self._crossings(level)
        return np.unique(stations)

    def _crossings(self, level: float) -> list[float]:
        """The `s` at which the edge passes this height."""
        crossings = []
        heights = pairwise(self._corners.imag)
        for (first, last), (start, end) in zip(heights, pairwise(self._walked), strict=True):
            if min(first, last) < level < max(first, last):
                crossings.append(start + (end - start) * (level - first) / (last - first))
        return crossings

    def _pad(self, name: str, force: complex) -> Traction:
        """This force, spread evenly over a bearing."""
        bearing = self._bearings[name]
        _, length = self.span(bearing)
        per_length = force / abs(length)
        return Traction(bearing, lambda face: np.full(face.fraction.shape, per_length))

    def _reactions(self) -> dict[str, complex]:
        """By the three conditions of equilibrium alone."""
        starts = self.stations[:-1]
        ends = self.stations[1:]
        unknowns = []  # a bearing, and a direction that it holds
        for name, bearing in self._bearings.items():
            unknowns += [(name, direction) for direction in hold_of(bearing).directions]
        matrix = np.zeros((3, len(unknowns)))
        for column, (name, direction) in enumerate(unknowns):
            forces, moments = self.resultants(starts, ends, only=self._pad(name, direction))
            matrix[:, column] = self._totals(forces, moments)

        forces, moments = self.resultants(starts, ends)
        for load in self.point_loads:
            force = complex(*load.force)
            lever = complex(*load.at) - self.centre
            forces = np.append(forces, force)
            moments = np.append(moments, cross(lever, force))
        loads = self._totals(forces, moments)

        sizes, _, rank, _ = np.linalg.lstsq(matrix, -loads, rcond=_SINGULAR)
        if rank < len(unknowns):
            raise InputError(f"the bearings are statically indeterminate. {_MEND}", ("supports",))
        left_over = matrix @ sizes + loads
        load_size = abs(forces).sum() + abs(moments).sum() / self.length  # a couple has no force
        if abs(left_over).max() > _UNBALANCED * load_size:
            raise MechanismError("the loads do not balance, and the bearings cannot hold them. Add one.", ("supports",))
        reactions = dict.fromkeys(self._bearings, 0j)
        for (name, direction), size in zip(unknowns, sizes.tolist(), strict=True):
            reactions[name] += size * direction
        return reactions

    def _totals(self, forces: np.ndarray, moments: np.ndarray) -> np.ndarray:
        """F_x, F_y and the moment, which is divided by a length to be of their size."""
        force = forces.sum()
        return np.array([force.real, force.imag, moments.sum() / self.length])


def check_wall(wall: Wall) -> None:
    """Refuse what no net can take."""
    if not isinstance(wall, Wall):
        raise InputError(f"expected a Wall, not {shown(wall)}.")
    if wall.zones or isinstance(wall.thickness, Taper):
        raise InputError(f"this wall changes in thickness or material. {_MEND}", ("geometry",))
    for name, support in wall.supports.items():
        if not hold_of(support).is_pad:
            raise InputError(f"statics cannot tell how a {support.kind} support bears. {_MEND}", ("supports", name))
