"""A concentrated force anywhere on a wall: on the edge or inside, bare or on a plate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.errors import InputError
from scheibe.geometry.curves import nearest
from scheibe.geometry.region import NEAR
from scheibe.plane.stretch import Stretch
from scheibe.walls.outline.action import Action, Face, Piece, Traction, Walk
from scheibe.walls.outline.forces import LineForce, PointForce, SpreadForce

if TYPE_CHECKING:
    from scheibe.geometry.edges import Edges
    from scheibe.plane.body import Body
    from scheibe.walls.funicular.edge_loading import EdgeLoading
    from scheibe.walls.funicular.inner_fields import InnerFields

_SHORTEST_PLATE = 5 * NEAR  # of the size: the ends of a shorter one cannot be told apart from its middle
_SLIGHT_TURN = np.radians(15.1)  # a plate may lie on the chords of a curve, but not reach round a corner


@dataclass(frozen=True)
class InnerForce(Action):
    """A force at a point inside. On a joint between two zones, the edge of one of them carries it."""

    body: Body
    point: complex
    force: complex

    @cached_property
    def _on_joint(self) -> bool:
        _, _, distance = nearest(self.body.edges.curves, np.array([self.point]))
        return bool(distance[0] < NEAR)

    @property
    def points(self) -> list[complex]:
        return [] if self._on_joint else [self.point]

    def split(self, edges: Edges) -> Edges:
        if not self._on_joint:
            return edges
        index, t, _ = nearest(edges.curves, np.array([self.point]))
        return edges.split(index, t)

    def loaded_edges(self, edges: Edges) -> np.ndarray:
        if not self._on_joint:
            return np.zeros(0, int)
        return np.array([abs(edges.curves.start - self.point).argmin()])

    def add_fields(self, fields: InnerFields, factors: np.ndarray) -> None:
        if not self._on_joint:
            fields.add_force(self.point, self.force / self.body.frame.size * factors)

    def add_edge_forces(self, loading: EdgeLoading, factors: np.ndarray) -> None:
        loading.add_point_force(self.loaded_edges(loading.edges), self.force / self.body.frame.size * factors)

    def forces_on(self, piece: Piece) -> tuple[np.ndarray, np.ndarray]:
        point = np.array([self.point])
        return self.force * piece.holds(point), point

    def add_to_walk(self, walk: Walk) -> None:
        walk.add_inner_force()


def is_on_edge(body: Body, point: complex) -> bool:
    _, _, distance = nearest(body.region.curves, np.array([point]))
    return bool(distance[0] <= NEAR)


def is_in_material(body: Body, point: complex) -> bool:
    """Its edge included."""
    _, _, distance = body.edges.settle(np.array([point]))
    return bool(distance[0] <= NEAR)


def force_at(body: Body, at: Sequence[float], force: complex, width: float | None = None) -> Action:
    """`at` must lie in the material or on its edge. A plate that does not fit there is refused."""
    point = complex(body.frame.inward(at))
    on_edge = is_on_edge(body, point)
    if width is None:
        return PointForce(body, at, force) if on_edge else InnerForce(body, point, force)
    if width < _SHORTEST_PLATE * body.frame.size:
        raise InputError("the plate is too small for a wall of this size. Check its unit, or leave it out.", ("width",))
    return _edge_plate(body, at, force, width) if on_edge else _inner_plate(body, at, force, width)


def plate_ends(at: complex, force: complex, width: float) -> np.ndarray:
    """Of a plate inside, which lies square to its force."""
    across = 1j * force / abs(force) if force else 1
    return at + across * width * np.array([-0.5, 0.5])


def _inner_plate(body: Body, at: Sequence[float], force: complex, width: float) -> Action:
    start, end = [(z.real, z.imag) for z in plate_ends(complex(*at), force, width).tolist()]
    first, last = body.frame.inward([start, end])
    covered = sum(abs(far - near) for _, near, far in body.edges.across(first, last))
    if covered < abs(last - first) - NEAR:
        raise InputError(
            f"the plate from {body.frame.text(first)} to {body.frame.text(last)} reaches out of the material. "
            "Make it shorter, or move it.",
            ("width",),
        )
    plate = LineForce(body, start, end, force / width)
    first, last = plate.ends  # one that was typed just short of an edge has grown
    return LineForce(body, start, end, force / (abs(last - first) * body.frame.size))


def _edge_plate(body: Body, at: Sequence[float], force: complex, width: float) -> Action:
    region = body.region
    middle = region.position_of(at)
    ring = region.whole_ring(int(region.ring_positions.searchsorted(middle, side="right")) - 1)
    half = width / 2 / body.frame.size
    offsets = (region.positions[:-1] - middle + ring.length / 2) % ring.length - ring.length / 2
    is_under = ring.covers(region.positions[:-1]) & (abs(offsets) < half - NEAR)
    curves = region.curves
    tangents_before = region.at(ring.low + (region.positions[:-1] - ring.low - NEAR**2) % ring.length)[1]
    is_corner = abs(np.angle(curves.first_tangent / tangents_before)) > _SLIGHT_TURN
    if (is_under & is_corner).any() or 2 * half >= ring.length:
        raise InputError(
            f"the plate at {body.frame.text(body.frame.inward(at))} reaches past the end of its edge. "
            "Make it shorter, or move it.",
            ("width",),
        )
    ends, _ = region.at(ring.low + (middle - ring.low + np.array([-half, half])) % ring.length)
    start, end = body.frame.outward(ends).tolist()
    stretch = Stretch(start, end, via=at)
    q = force / (body.span(stretch).length * body.frame.size)

    def evenly(face: Face) -> np.ndarray:
        return np.full(np.shape(face.position), q)

    return SpreadForce(body, Traction(stretch, evenly))
