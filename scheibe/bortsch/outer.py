"""The outer stress function: a roof over the plane, whose height is the moment of the loads passed."""

from __future__ import annotations

from typing import Any

import numpy as np

from scheibe.bortsch.edge import Edge, cross
from scheibe.bortsch.funicular import compact_pole, funicular, single_forces
from scheibe.core.errors import InputError, located
from scheibe.core.fields import POINT
from scheibe.core.tables import Values
from scheibe.plane.points import as_points
from scheibe.walls import Wall


def _pairs(z: np.ndarray) -> np.ndarray:
    return np.stack([z.real, z.imag], axis=-1)


class OuterFunction:
    """The stress function that the loads and reactions of a wall fix on its edge and outside it.

    Ordinates are per thickness, so that their second differences are stresses. Any plane may be added to them; here
    it is the one that brings the corners of the wall nearest to zero.
    """

    def __init__(self, wall: Wall) -> None:
        self.wall = wall
        self._edge = Edge(wall)
        edge = self._edge
        forces, moments = edge.resultants(edge.stations[:-1], edge.stations[1:])
        self._forces = np.r_[0, np.cumsum(forces)]
        self._moments = np.r_[0, np.cumsum(moments)]
        self._level = 0.0
        self._slope = 0j
        corners = np.array(edge.ring.coords[:-1]) @ (1, 1j)
        offsets = (corners - edge.centre) / edge.length
        plane = np.linalg.lstsq(np.c_[np.ones(len(corners)), _pairs(offsets)], -self._heights(corners))[0]
        self._level = plane[0]
        self._slope = complex(*plane[1:]) / edge.length

    @property
    def reactions(self) -> dict[str, Values]:
        """The force `x`, `y` of each bearing on the wall."""
        return {name: Values({"x": force.real, "y": force.imag}) for name, force in self._edge.reactions.items()}

    def at(self, points: Any) -> np.ndarray:
        """The ordinates at points on the edge or outside it. Inside, the roof goes on as over the nearest edge."""
        return self._heights(as_points(points) @ (1, 1j))

    def force_polygon(self) -> np.ndarray:
        """The corners, (n + 1, 2), of the closed polygon of the n `forces`."""
        return _pairs(np.r_[0, np.cumsum(single_forces(self._edge)[1])])

    def forces(self) -> Values:
        """Loads and reactions as single forces, counter-clockwise: `force`, and `at` on its line of action."""
        at, forces = single_forces(self._edge)
        return Values({"at": _pairs(at), "force": _pairs(forces)})

    def funicular_polygon(self, pole: Any = None) -> Values:
        """The `corners` (n, 2), one on each line of action, and the `pole` in the force polygon.

        Each side is parallel to a ray from the pole. The polygon is the base of a roof with ridges over the forces.
        """
        at, forces = single_forces(self._edge)
        with located("pole"):
            chosen = compact_pole(at, forces) if pole is None else complex(*POINT.clean(pole))
            corners = funicular(at, forces, chosen)
            if not (abs(corners - self._edge.centre) < 1e9 * self._edge.length).all():
                raise InputError("lies in line with a force of the force polygon. Move it aside.")
        return Values({"corners": _pairs(corners), "pole": _pairs(np.array(chosen))})

    def _passed(self, s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The sum of the forces before the station `s`, and its moment about the centre."""
        edge = self._edge
        piece = np.clip(np.searchsorted(edge.stations, s) - 1, 0, len(edge.stations) - 2)
        force, moment = edge.resultants(edge.stations[piece], s)
        force = force + self._forces[piece]
        moment = moment + self._moments[piece]
        for load in edge.point_loads:
            at = complex(*load.at)
            passed = (s > edge.station(at)) * complex(*load.force)
            force = force + passed
            moment = moment + cross(at - edge.centre, passed)
        return force, moment

    def _heights(self, points: np.ndarray) -> np.ndarray:
        """Each point lies under the plane that touches the roof at the nearest point of the edge."""
        edge = self._edge
        s = edge.station(points)
        offsets = points - edge.centre
        force, moment = self._passed(s)
        heights = cross(force, offsets) + moment + sum(self._ridge(load, points, s) for load in edge.point_loads)
        return heights / self.wall.thickness + self._level + (np.conj(self._slope) * offsets).real

    def _ridge(self, load: Any, points: np.ndarray, s: np.ndarray) -> np.ndarray:
        """What moves the ridge of a slanting point load from the normal of the edge to its line of action."""
        edge = self._edge
        at = complex(*load.at)
        force = complex(*load.force)
        station = edge.station(at)
        step = 1e-9 * edge.length
        outward = -np.sign(edge.inward(np.array([station - step, station + step]) % edge.length).sum())
        slant = (np.sign(force) / outward).real
        ray = force * np.sign(slant) if abs(slant) > 0.3 else outward  # a force along the edge has no ridge
        near = (abs(points - at) < 4 * abs(points - edge.point(s))) & (((points - at) / outward).real > 0)
        counted = np.where(abs(s - station) < edge.length / 2, s > station, s < station)
        return near * ((cross(ray, points - at) > 0) * 1.0 - counted) * cross(force, points - at)
