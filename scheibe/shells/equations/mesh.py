"""The elements along a meridian, and their geometry at the Gauss points."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from scheibe.shells.equations.basis import POINTS, WEIGHTS
from scheibe.shells.inputs.effects import all_effects
from scheibe.shells.inputs.supports import Holds, holds_of
from scheibe.shells.inputs.tabulated import kinks_of
from scheibe.shells.meridian.joints import meridian_of
from scheibe.shells.meridian.poles import singular_poles

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

SHORTEST = 1e-8  # of a segment's parameter
_LOOKS = np.array([0, 0.25, 0.5, 0.75, 1])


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
        u = self.low[:, None] + half * (1 + np.concatenate([POINTS, [-1, 1, 0]]))
        parts = [curve.derivatives(u[rows]) for curve, (_, rows) in zip(self.meridian.curves, self.rows(), strict=True)]
        position, velocity, acceleration = (np.concatenate(part) for part in zip(*parts, strict=True))
        # by the element's own coordinate
        velocity = velocity * half
        acceleration = acceleration * half**2
        self.u = u[:, :-3]
        self.position = position[:, :-3]
        self.ends = position[:, -3:-1]
        self.velocity = velocity[:, :-3]
        self.end_velocity = velocity[:, -3:-1]
        self.acceleration = acceleration[:, :-3]
        self.direction = velocity[:, -1] / abs(velocity[:, -1])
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
                numbers.append(self.meridian.bodies[stations[u]] if u in stations else len(points))
                if u not in stations:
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
        element = self.first[segment] + np.clip(np.searchsorted(edges, u + 1e-11) - 1, 0, len(edges) - 2)
        return element, np.clip(2 * (u - self.low[element]) / (self.high[element] - self.low[element]) - 1, -1, 1)

    def split(self, marked: np.ndarray) -> Mesh:
        middle = (self.low + self.high) / 2
        return Mesh(
            self.model, [np.union1d(self.edges[index], middle[rows][marked[rows]]) for index, rows in self.rows()]
        )


def first_mesh(model: Shell, harmonic: int, *, for_buckling: bool = False) -> Mesh:
    """Elements of a few decay lengths at each break. Away from breaks they grow, unless a buckle may form there."""
    edges = []
    for index in range(len(model.segments)):
        own = breaks = _breaks(model, index, for_buckling)
        while (marked := _too_long(model, index, own, None if for_buckling else breaks, harmonic)).any():
            own = np.union1d(own, (own[:-1] + own[1:])[marked] / 2)
        edges.append(own)
    return Mesh(model, edges)


def _breaks(model: Shell, index: int, for_buckling: bool) -> np.ndarray:
    """The joints of a segment, and the points at which its shape, thickness or loads are not smooth."""
    meridian = meridian_of(model)
    curve = meridian.curves[index]
    loads = [load for load in all_effects(model) if meridian.names[index] in load.surfaces]
    levels = kinks_of(meridian.segments[index].thickness) + [level for load in loads for level in load.kinks]
    kinks = [np.array(curve.knots), *(curve.crossings(axis, values) for axis, values in levels if len(values))]
    if any(load.from_above for load in loads):
        kinks.append(curve.turning_points("r"))
    # The buckling matrices are in stiffness form, which very short elements would spoil.
    thinnest = meridian.thickness(index, curve.samples).min()
    gap = 0.02 * thinnest / curve.length if for_buckling else SHORTEST
    kept = sorted(meridian.stations[index])
    last = -1.0
    joints = np.array(kept)
    for u in np.sort(np.concatenate(kinks)):
        at_pole = any(meridian.on_axis(index, end) and abs(u - end) < 1e-4 for end in (0.0, 1.0))
        if u - last > gap and abs(joints - u).min() > gap and not at_pole:
            kept.append(last := u)
    return np.sort(kept)


def _too_long(model: Shell, index: int, edges: np.ndarray, breaks: np.ndarray | None, harmonic: int) -> np.ndarray:
    meridian = meridian_of(model)
    material = model.material
    u = edges[:-1, None] + np.diff(edges)[:, None] * _LOOKS
    position, velocity, acceleration = meridian.curves[index].derivatives(u)
    thickness = meridian.thickness(index, u)
    r = position.real
    speed = abs(velocity)
    length = speed.mean(1) * np.diff(edges)
    bend = np.maximum(abs(velocity.imag[:, 2]) / r[:, 2], abs((acceleration / velocity).imag[:, 2])) / speed[:, 2]
    middle = thickness[:, 2]
    spring = material.E * middle * bend**2 + holds_of(model).bed_modulus(meridian.names[index])
    decay = (3 * (1 - material.nu**2) * spring / (material.E * middle**3)) ** 0.25  # per length
    closed = np.zeros(len(length), dtype=bool)
    closed[0] |= meridian.on_axis(index, 0.0)
    closed[-1] |= meridian.on_axis(index, 1.0)
    if breaks is None:
        long = (length * decay > 4) | (np.diff(edges) > 0.26)
    else:
        after = np.searchsorted(breaks, u[:, 2])
        away = np.minimum(breaks[after] - edges[1:], edges[:-1] - breaks[after - 1]) * speed.mean(1)
        long = (length - away) * np.maximum(decay, np.where(closed, 0, harmonic / r[:, 2] / 2)) > 2.5
    long |= abs(acceleration / velocity).max(1) * np.diff(edges) > 0.55
    for pole in singular_poles(model, harmonic):
        if pole.segment == index:  # at a tip, still shorter elements would only add rounding errors
            longest = min(pole.thickness, pole.reach) / 8 if pole.pointed else pole.reach
            long[-int(pole.u)] |= length[-int(pole.u)] > longest
    long |= thickness.max(1) > 2 * thickness.min(1)
    long |= ~closed & (r.max(1) > 2.5 * r.min(1))
    return long & (np.diff(edges) > 2 * SHORTEST)
