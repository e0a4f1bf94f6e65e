"""The outer stress function as a roof over the plane. Points and forces are complex numbers, x + iy.

Let F be the sum of the forces passed on the walk up to a station, and M their moment about the centre c. The plane
that touches the roof there has the height (F × (p - c) + M) / thickness over a point p (Bortsch 1929).
"""

from __future__ import annotations

from typing import cast

import numpy as np

from scheibe.bortsch.edge import Edge, cross
from scheibe.walls import PointLoad, Wall

LEAST_SLANT = 0.3  # the cosine between a force and the normal, below which the force counts as along the edge
RIDGE_REACH = 4  # a ridge is moved for points that are less than so many times as far from it as from the edge
BESIDE = 1e-6  # of the edge's length: a step that passes a point load at a node


class Roof:
    """Any plane may be added to the heights. Here it is the one that brings the wall's corners nearest to zero."""

    def __init__(self, wall: Wall, ring: int | None = None) -> None:
        self.edge = Edge(wall, ring)
        self.thickness = wall.thickness
        stations = self.edge.stations
        forces, moments = self.edge.resultants(stations[:-1], stations[1:])
        self._forces = np.r_[0, np.cumsum(forces)]
        self._moments = np.r_[0, np.cumsum(moments)]
        self._level, self._slope = self._levelling_plane()

    def heights(self, points: np.ndarray) -> np.ndarray:
        return self._unlevelled(points) + self._levelling(points)

    def tangent_heights(self, feet: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Over each point, of the plane that touches the roof at its foot on the edge. On a ridge, the mean of two."""
        edge = self.edge
        s = edge.station(feet)
        heights = np.zeros(points.shape)
        for side in (-BESIDE, BESIDE):
            force, moment = self.passed((s + side * edge.length) % edge.length)
            heights += (cross(force, points - edge.centre) + moment) / 2
        return heights / cast(float, self.thickness) + self._levelling(points)

    def passed(self, s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The sum of the forces before each station `s`, and its moment about the centre."""
        edge = self.edge
        piece = np.searchsorted(edge.stations, s) - 1
        piece = np.clip(piece, 0, len(edge.stations) - 2)
        force, moment = edge.resultants(edge.stations[piece], s)
        force = force + self._forces[piece]
        moment = moment + self._moments[piece]
        for load in edge.point_loads:
            at = complex(*load.at)
            is_passed = s > edge.station(at)
            single = is_passed * complex(*load.force)
            force = force + single
            moment = moment + cross(at - edge.centre, single)
        return force, moment

    def _unlevelled(self, points: np.ndarray) -> np.ndarray:
        """Each point lies under the plane that touches the roof at the nearest point of the edge."""
        s = self.edge.station(points)
        force, moment = self.passed(s)
        ridges = sum(self._ridge(load, points, s) for load in self.edge.point_loads)
        heights = cross(force, points - self.edge.centre) + moment + ridges
        return heights / cast(float, self.thickness)

    def _levelling(self, points: np.ndarray) -> np.ndarray:
        offsets = points - self.edge.centre
        return self._level + (np.conj(self._slope) * offsets).real

    def _levelling_plane(self) -> tuple[float, complex]:
        """Its height over the centre and its gradient, by least squares."""
        edge = self.edge
        corners = np.array(edge.ring.coords[:-1]) @ (1, 1j)
        offsets = (corners - edge.centre) / edge.length
        planes = np.c_[np.ones(len(corners)), offsets.real, offsets.imag]
        level, *slope = np.linalg.lstsq(planes, -self._unlevelled(corners))[0]
        return level, complex(*slope) / edge.length

    def _ridge(self, load: PointLoad, points: np.ndarray, s: np.ndarray) -> np.ndarray:
        """What moves the ridge of a slanting point load from the normal of the edge to its line of action.

        Between those two lines the force is counted where it should not be, or the other way round.
        """
        edge = self.edge
        at = complex(*load.at)
        force = complex(*load.force)
        station = edge.station(at)
        outward = self._outward(station)
        slant = (np.sign(force) / outward).real
        ridge = force * np.sign(slant) if abs(slant) > LEAST_SLANT else outward

        offsets = points - at
        near = abs(offsets) < RIDGE_REACH * abs(points - edge.point(s))
        in_front = (offsets / outward).real > 0
        same_lap = abs(s - station) < edge.length / 2
        counted = np.where(same_lap, s > station, s < station)
        should_count = cross(ridge, offsets) > 0
        correction = should_count.astype(float) - counted
        return (near & in_front) * correction * cross(force, offsets)

    def _outward(self, station: float) -> complex:
        """The outward normal. At a corner it is the mean of the two."""
        step = 1e-9 * self.edge.length
        both_sides = np.array([station - step, station + step]) % self.edge.length
        return -np.sign(self.edge.inward(both_sides).sum())
