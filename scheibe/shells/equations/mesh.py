"""The elements along a meridian, and their geometry at the Gauss points."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from scheibe.shells.equations.basis import POINTS, WEIGHTS
from scheibe.shells.inputs.supports import Holds, holds_of
from scheibe.shells.meridian.joints import meridian_of

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

SHORTEST = 1e-8  # of a segment's parameter

# Each element's curve is evaluated at the Gauss points, its two ends and its middle.
_COORDINATES = np.concatenate([POINTS, [-1, 1, 0]])
_GAUSS = slice(0, -3)
_ENDS = slice(-3, -1)
_MIDDLE = -1


class Mesh:
    """`edges` holds the parameters of the nodes of each segment. Arrays run over elements, then Gauss points.

    The first nodes are the meridian's joints; of those that a ring ties together, only its centroid is used.
    """

    def __init__(self, model: Shell, edges: list[np.ndarray]) -> None:
        self.model = model
        self.meridian = meridian_of(model)
        self.edges = edges
        self.first = np.cumsum([0, *(len(own) - 1 for own in edges)])
        self.segment = np.repeat(np.arange(len(edges)), np.diff(self.first))
        self.low = np.concatenate([own[:-1] for own in edges])
        self.high = np.concatenate([own[1:] for own in edges])
        half = (self.high - self.low)[:, None] / 2
        u = self.low[:, None] + half * (1 + _COORDINATES)
        parts = [curve.derivatives(u[rows]) for curve, (_, rows) in zip(self.meridian.curves, self.rows(), strict=True)]
        position, velocity, acceleration = (np.concatenate(part) for part in zip(*parts, strict=True))
        # by the element's own coordinate
        velocity = velocity * half
        acceleration = acceleration * half**2
        self.u = u[:, _GAUSS]
        self.position = position[:, _GAUSS]
        self.ends = position[:, _ENDS]
        self.velocity = velocity[:, _GAUSS]
        self.end_velocity = velocity[:, _ENDS]
        self.acceleration = acceleration[:, _GAUSS]
        self.direction = velocity[:, _MIDDLE] / abs(velocity[:, _MIDDLE])
        self.r = self.position.real
        self.speed = abs(self.velocity)
        self.tangent = self.velocity / self.speed
        self.curvature = (self.acceleration / self.velocity).imag / self.speed
        self.area = self.r * self.speed * WEIGHTS  # per radian
        self.thickness = np.concatenate([self.meridian.thickness(index, self.u[rows]) for index, rows in self.rows()])
        self.nodes, self.node_points = self._number_nodes()
        self.on_axis = self.node_points[self.nodes].real == 0
        self.ends = np.where(self.on_axis, self.node_points[self.nodes], self.ends)

    def __len__(self) -> int:
        return len(self.low)

    def rows(self) -> Iterator[tuple[int, slice]]:
        """Each segment with its elements."""
        return ((index, slice(self.first[index], self.first[index + 1])) for index in range(len(self.edges)))

    def _number_nodes(self) -> tuple[np.ndarray, np.ndarray]:
        points = list(self.meridian.joints)
        pairs = []
        for curve, stations, edges in zip(self.meridian.curves, self.meridian.stations, self.edges, strict=True):
            numbers = []
            for u, point in zip(edges.tolist(), curve.point(edges), strict=True):
                if u in stations:
                    numbers.append(self.meridian.bodies[stations[u]])
                else:
                    numbers.append(len(points))
                    points.append(point)
            pairs.append(np.column_stack([numbers[:-1], numbers[1:]]))
        return np.concatenate(pairs), np.array(points)

    @cached_property
    def holds(self) -> Holds:
        return holds_of(self.model)

    @cached_property
    def bed(self) -> np.ndarray:
        """The modulus of the bed under each element."""
        return np.array([self.holds.bed_modulus(name) for name in self.meridian.names])[self.segment]

    def elements_of(self, segments: Iterable[str]) -> np.ndarray:
        return np.flatnonzero(np.isin(self.segment, [self.meridian.index(name) for name in segments]))

    def locate(self, segment: int, u: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The element and its coordinate, -1 to 1. At a node that is the element after it."""
        edges = self.edges[segment]
        before = np.searchsorted(edges, u + 1e-11) - 1  # a node that is missed by rounding is still that node
        element = self.first[segment] + np.clip(before, 0, len(edges) - 2)
        low = self.low[element]
        coordinate = 2 * (u - low) / (self.high[element] - low) - 1
        return element, np.clip(coordinate, -1, 1)

    def split(self, marked: np.ndarray) -> Mesh:
        """The same mesh with the marked elements halved."""
        middle = (self.low + self.high) / 2
        edges = []
        for index, rows in self.rows():
            added = middle[rows][marked[rows]]
            edges.append(np.union1d(self.edges[index], added))
        return Mesh(self.model, edges)
