"""The elements along a meridian, and their geometry at the Gauss points."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from scheibe.shells.equations.basis import POINTS, WEIGHTS
from scheibe.shells.inputs.materials import material_of
from scheibe.shells.inputs.releases import releases_of
from scheibe.shells.inputs.supports import Bed, Holds, holds_of
from scheibe.shells.meridian.joints import meridian_of

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

Lifted = dict[int, np.ndarray]  # by segment: the ranges (part, 2) of its parameter that are off a bed without tension

SHORTEST = 1e-8  # of a segment's parameter

# Each element's curve is evaluated at the Gauss points, its two ends and its middle.
_COORDINATES = np.concatenate([POINTS, [-1, 1, 0]])
_GAUSS = slice(0, -3)
_ENDS = slice(-3, -1)
_MIDDLE = -1


class Mesh:
    """`edges` holds the parameters of the nodes of each segment. Arrays run over elements, then Gauss points.

    The first nodes are the meridian's joints; of those that a ring ties together, only its centroid is used. The
    freed ends come next.
    """

    def __init__(self, model: Shell, edges: list[np.ndarray], lifted: Lifted) -> None:
        self.model = model
        self.meridian = meridian_of(model)
        self.edges = edges
        self.lifted = lifted
        self.releases = releases_of(model)
        self.freed_nodes = {name: node for node, name in enumerate(self.releases, len(self.meridian.joints))}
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
        materials = [material_of(model, name) for name in self.meridian.names]
        self.modulus = self._by_element([material.E for material in materials])
        self.poisson = self._by_element([material.nu for material in materials])
        self.expansion = self._by_element([material.thermal_expansion or 0.0 for material in materials])
        self.nodes, self.node_points = self._number_nodes()
        self.on_axis = self.node_points[self.nodes].real == 0
        self.ends = np.where(self.on_axis, self.node_points[self.nodes], self.ends)

    def __len__(self) -> int:
        return len(self.low)

    def rows(self) -> Iterator[tuple[int, slice]]:
        """Each segment with its elements."""
        return ((index, slice(self.first[index], self.first[index + 1])) for index in range(len(self.edges)))

    def _by_element(self, of_segments: list[float]) -> np.ndarray:
        """As a column, which broadcasts over the Gauss points."""
        return np.array(of_segments)[self.segment, None]

    def _number_nodes(self) -> tuple[np.ndarray, np.ndarray]:
        points = list(self.meridian.joints)
        points += [self.meridian.joints[release.joint] for release in self.releases.values()]
        freed = {(release.segment, release.u): self.freed_nodes[name] for name, release in self.releases.items()}
        pairs = []
        for index, edges in enumerate(self.edges):
            curve = self.meridian.curves[index]
            stations = self.meridian.stations[index]
            numbers = []
            for u, point in zip(edges.tolist(), curve.point(edges), strict=True):
                if (index, u) in freed:
                    numbers.append(freed[index, u])
                elif u in stations:
                    numbers.append(self.meridian.bodies[stations[u]])
                else:
                    numbers.append(len(points))
                    points.append(point)
            pairs.append(np.column_stack([numbers[:-1], numbers[1:]]))
        return np.concatenate(pairs), np.array(points)

    @cached_property
    def tied_nodes(self) -> np.ndarray:
        """As `nodes`, as if no end were freed."""
        nodes = self.nodes.copy()
        for name, release in self.releases.items():
            nodes[nodes == self.freed_nodes[name]] = self.meridian.bodies[release.joint]
        return nodes

    @cached_property
    def holds(self) -> Holds:
        return holds_of(self.model)

    @cached_property
    def bed(self) -> np.ndarray:
        """The modulus of all beds under each element."""
        return sum((self.modulus_of(bed) for bed in self.holds.beds.values()), np.zeros(len(self)))

    def modulus_of(self, bed: Bed) -> np.ndarray:
        """With which this bed acts on each element."""
        modulus = np.zeros(len(self))
        modulus[self.elements_of(bed.segments)] = bed.modulus
        if bed.tension:
            return modulus
        middles = (self.low + self.high)[:, None] / 2
        for index, parts in self.lifted.items():
            is_lifted = ((parts[:, 0] < middles) & (middles < parts[:, 1])).any(1)
            modulus[is_lifted & (self.segment == index)] = 0
        return modulus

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
        return Mesh(self.model, edges, self.lifted)
