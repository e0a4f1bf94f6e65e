"""The forces on the edge of a wall, reactions included, as they are met on a walk round it.

The walk goes counter-clockwise, and `s` is the distance walked. Points and forces are complex numbers, x + iy.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from scheibe.core.errors import InputError, MechanismError
from scheibe.core.fields import shown
from scheibe.core.model import SelfWeight
from scheibe.plane.thickness import Taper
from scheibe.walls import Bearing, FloorLoad, Inertia, LineLoad, PointLoad, Wall
from scheibe.walls.outline.loads import EdgeLoad, Face

GAUSS = 0.5 + np.array([-0.5, 0.5]) / 3**0.5  # two points give the force and moment of a linear load exactly


def cross(a: Any, b: Any) -> Any:
    return (np.conj(a) * b).imag


class Edge:
    """The edge in straight pieces between `stations`, on each of which the load is linear."""

    def __init__(self, wall: Wall) -> None:
        _check(wall)
        self.wall = wall
        self.ring = shapely.orient_polygons(wall.polygon).exterior
        self.centre = complex(*wall.polygon.centroid.coords[0])
        self._corners = shapely.get_coordinates(shapely.remove_repeated_points(self.ring)) @ (1, 1j)
        self._walked = np.r_[0, np.cumsum(abs(np.diff(self._corners)))]
        self.length = float(self._walked[-1])
        factors = [-1j if isinstance(load, SelfWeight) else complex(*load.factor) for load in wall.loads if load._needs]
        self.body_force = sum(factors, 0j) * (wall.material.unit_weight or 0)
        self.point_loads = [load for load in wall.loads if isinstance(load, PointLoad)]
        self.spread_loads = [load for load in wall.loads if isinstance(load, EdgeLoad)]
        self.stations = self._stations()
        self.reactions = self._reactions()
        self.spread_loads += [self._pad(wall.supports[name], force) for name, force in self.reactions.items()]

    def point(self, s: Any) -> Any:
        return np.interp(s, self._walked, self._corners)

    def station(self, points: Any) -> Any:
        """The `s` of the nearest point of the edge."""
        return shapely.line_locate_point(self.ring, shapely.points(np.real(points), np.imag(points)))

    def inward(self, s: Any) -> Any:
        piece = np.clip(np.searchsorted(self._walked, s, side="right"), 1, len(self._walked) - 1)
        return 1j * np.sign(self._corners[piece] - self._corners[piece - 1])

    def span(self, stretch: Any) -> tuple[float, float]:
        """Where a stretch starts, and its length: negative if it runs clockwise."""
        if stretch.ring is not None:
            return 0.0, self.length
        start = self.station(complex(*stretch.start))
        ahead = (self.station(complex(*stretch.end)) - start) % self.length
        if stretch.via is None:
            return start, ahead if ahead < self.length / 2 else ahead - self.length
        passes = (self.station(complex(*stretch.via)) - start) % self.length < ahead
        return start, ahead if passes else ahead - self.length

    def body_stress(self, points: Any) -> tuple[Any, Any]:
        """sigma_x and sigma_y of a field that carries the weight and inertia. The stress function adds the rest."""
        offset = points - self.centre
        return -self.body_force.real * offset.real, -self.body_force.imag * offset.imag

    def resultants(self, start: Any, end: Any, loads: list[Any] | None = None) -> tuple[Any, Any]:
        """The spread force between `start` and `end` on one piece, and its moment about the centre."""
        s = start[..., None] + (end - start)[..., None] * GAUSS
        forces = self._traction(s, loads) * (end - start)[..., None] / 2
        return forces.sum(axis=-1), cross(self.point(s) - self.centre, forces).sum(axis=-1)

    def _traction(self, s: np.ndarray, loads: list[Any] | None) -> np.ndarray:
        """The force per length of these loads; by default of all, less what the body stress carries."""
        points = self.point(s)
        inward = self.inward(s)
        thickness = np.full(s.shape, self.wall.thickness)
        total = np.zeros(s.shape, complex)
        for load in self.spread_loads if loads is None else loads:
            start, length = self.span(load)
            fraction = ((s - start) * np.sign(length) % self.length) / abs(length)
            total += np.where(fraction <= 1, load._traction(Face(points, inward, fraction, thickness)), 0)
        if loads is None:
            sigma_x, sigma_y = self.body_stress(points)
            total += thickness * (sigma_x * inward.real + 1j * sigma_y * inward.imag)
        return total

    def _stations(self) -> np.ndarray:
        spans = [self.span(stretch) for stretch in (*self.spread_loads, *self.wall.supports.values())]
        stations = [s % self.length for start, length in spans for s in (start, start + length)]
        stations += [self.station(complex(*load.at)) for load in self.point_loads]
        for level in (level for load in self.spread_loads for level in load._levels()):
            for (low, high), (start, end) in zip(pairwise(self._corners.imag), pairwise(self._walked), strict=True):
                if min(low, high) < level < max(low, high):
                    stations.append(start + (end - start) * (level - low) / (high - low))
        return np.unique(np.r_[self._walked, stations])

    def _pad(self, bearing: Any, force: complex) -> LineLoad:
        q = force / abs(self.span(bearing)[1])
        return LineLoad(bearing.start, bearing.end, via=bearing.via, ring=bearing.ring, q=(q.real, q.imag))

    def _reactions(self) -> dict[str, complex]:
        """By the three conditions of equilibrium alone."""

        def totals(forces: np.ndarray, moments: np.ndarray) -> np.ndarray:
            return np.array([forces.sum().real, forces.sum().imag, moments.sum() / self.length])

        pieces = (self.stations[:-1], self.stations[1:])
        supports = self.wall.supports
        unknowns = [(name, 1 if axis == "x" else 1j) for name, bearing in supports.items() for axis in bearing.holds]
        units = [totals(*self.resultants(*pieces, [self._pad(supports[name], unit)])) for name, unit in unknowns]
        forces, moments = self.resultants(*pieces)
        for load in self.point_loads:
            forces = np.append(forces, complex(*load.force))
            moments = np.append(moments, cross(complex(*load.at) - self.centre, forces[-1]))
        matrix = np.reshape(units, (-1, 3)).T
        loads = totals(forces, moments)
        sizes, _, rank, _ = np.linalg.lstsq(matrix, -loads, rcond=1e-9)
        if rank < len(unknowns):
            raise InputError(f"the bearings are statically indeterminate. {_MEND}", ("supports",))
        if abs(matrix @ sizes + loads).max() > 1e-4 * abs(forces).sum():  # arcs are chords here
            raise MechanismError("the loads do not balance, and the bearings cannot hold them. Add one.", ("supports",))
        reactions = dict.fromkeys(supports, 0j)
        for (name, unit), size in zip(unknowns, sizes.tolist(), strict=True):
            reactions[name] += size * unit
        return reactions


_MEND = "Bortsch's scheme cannot do that; wall.solve() can."


def _check(wall: Wall) -> None:
    if not isinstance(wall, Wall):
        raise InputError(f"expected a Wall, not {shown(wall)}.")
    if wall.holes:
        raise InputError(f"this wall has a hole. {_MEND}", ("geometry", "holes"))
    if wall.zones or isinstance(wall.thickness, Taper):
        raise InputError(f"this wall changes in thickness or material. {_MEND}", ("geometry",))
    for name, support in wall.supports.items():
        if not isinstance(support, Bearing):
            raise InputError(f"statics cannot tell how a {support.kind} support bears. {_MEND}", ("supports", name))
    for index, load in enumerate(wall.loads):
        if not isinstance(load, EdgeLoad | PointLoad | SelfWeight | Inertia):
            place = "inside the wall" if isinstance(load, FloorLoad) else "in a way that he did not foresee"
            raise InputError(f"a {load.kind} load acts {place}. {_MEND}", ("loads", index))
