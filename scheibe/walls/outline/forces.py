"""The actions that are forces: spread on the edge, at a point of it, along a line inside, and on the whole body."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from grids.curves import Curves
from grids.splines import gauss
from scheibe.walls.outline.action import Action, Face, Piece, Traction, Walk, face_on
from scheibe.walls.outline.floors import carrying_edges, floor_lines, meant_ends

if TYPE_CHECKING:
    from scheibe.geometry.edges import Edges
    from scheibe.geometry.region import Span
    from scheibe.plane.body import Body
    from scheibe.walls.funicular.edge_loading import EdgeLoading
    from scheibe.walls.funicular.inner_fields import InnerFields

_RESULTANT_POINTS = 8  # Gauss points on an edge: exact for a polynomial traction, and close on an arc
_AROUND = np.array([-1e-9, 0, 1e-9])  # of the size: a force at the very end of a stretch acts on it too


@dataclass(frozen=True)
class SpreadForce(Action):
    """A traction on a stretch of the boundary."""

    body: Body
    traction: Traction

    @property
    def _span(self) -> Span:
        return self.body.span(self.traction.stretch)

    @property
    def _heights(self) -> np.ndarray:
        return self.body.frame.height(self.traction.levels)

    @property
    def spans(self) -> list[Span]:
        return [self._span]

    def traction_on(self, face: Face) -> np.ndarray:
        return self.traction.at(face)

    def split(self, edges: Edges) -> Edges:
        for height in self._heights:
            curves = edges.curves
            low = np.minimum(curves.start.imag, curves.end.imag)
            high = np.maximum(curves.start.imag, curves.end.imag)
            is_loaded = self._span.covers(edges.middle)
            crossed = np.flatnonzero(is_loaded & (low < height) & (height < high))
            shares = curves.reach(crossed, np.full(len(crossed), height), 1j)
            edges = edges.split(crossed, shares)
        return edges

    def add_edge_forces(self, loading: EdgeLoading, factors: np.ndarray) -> None:
        loaded = self.loaded_edges(loading.edges)
        face, _ = face_on(self.body, self._span, loading.edges, loaded, loading.count)
        values = self.traction.at(face)
        loading.add_traction(loaded, values[..., None] * factors)

    def forces_on(self, piece: Piece) -> tuple[np.ndarray, np.ndarray]:
        edges, loaded = piece.edges_above(self._span, self._heights)
        face, points = face_on(self.body, self._span, edges, loaded, _RESULTANT_POINTS)
        _, weights = gauss(_RESULTANT_POINTS)
        lengths = edges.curves.length[loaded, None] * self.body.frame.size
        return self.traction.at(face) * lengths * weights, points

    def add_to_walk(self, walk: Walk) -> None:
        walk.add_traction(self.traction)


@dataclass(frozen=True)
class PointForce(Action):
    """A force at a point of the boundary. `at` is in the model's units."""

    body: Body
    at: Sequence[float]
    force: complex

    @cached_property
    def _position(self) -> float:
        return self.body.region.position_of(self.at)

    def reaches(self, span: Span) -> bool:
        return bool(span.covers(self._position + _AROUND).any())

    def breaks(self) -> list[float]:
        return [self._position]

    def loaded_edges(self, edges: Edges) -> np.ndarray:
        """The one that starts at the force."""
        edge, _ = edges.find(np.array([self._position]))
        return edge

    def add_edge_forces(self, loading: EdgeLoading, factors: np.ndarray) -> None:
        force = self.force / self.body.frame.size  # tractions keep their size, so forces shrink with the lengths
        loading.add_point_force(self.loaded_edges(loading.edges), force * factors)

    def forces_on(self, piece: Piece) -> tuple[np.ndarray, np.ndarray]:
        point = self.body.frame.inward([self.at])
        return self.force * piece.holds(point), point

    def add_to_walk(self, walk: Walk) -> None:
        walk.add_force(self.at, self.force)


@dataclass(frozen=True)
class LineForce(Action):
    """A force per length `q` on a straight line, wherever that meets material. Its ends are in the model's units."""

    body: Body
    start: Sequence[float]
    end: Sequence[float]
    q: complex

    @cached_property
    def _typed_ends(self) -> np.ndarray:
        return self.body.frame.inward([self.start, self.end])

    @cached_property
    def ends(self) -> tuple[complex, complex]:
        """The solver's points of the ends, as they were meant."""
        start, end = meant_ends(self.body.edges, *self._typed_ends).tolist()
        return start, end

    @property
    def lines(self) -> list[tuple[complex, complex]]:
        return [self.ends]

    def split(self, edges: Edges) -> Edges:
        return edges.split_along(Curves.lines(*self.ends))

    def loaded_edges(self, edges: Edges) -> np.ndarray:
        return carrying_edges(edges, *self.ends)

    def add_fields(self, fields: InnerFields, factors: np.ndarray) -> None:
        for line in floor_lines(fields.edges, *self.ends):
            fields.add_floor(line, self.q * factors)

    def add_edge_forces(self, loading: EdgeLoading, factors: np.ndarray) -> None:
        loading.add_traction(self.loaded_edges(loading.edges), self.q * factors)

    def forces_on(self, piece: Piece) -> tuple[np.ndarray, np.ndarray]:
        start, end = self._typed_ends
        stretches = self.body.edges.across(start, end, piece.cut)
        firsts = np.array([first for _, first, _ in stretches])
        lasts = np.array([last for _, _, last in stretches])
        middles = (firsts + lasts) / 2
        lengths = abs(lasts - firsts) * self.body.frame.size
        return self.q * lengths * piece.holds(middles), middles

    def add_to_walk(self, walk: Walk) -> None:
        walk.add_inner_force()


@dataclass(frozen=True)
class MassForce(Action):
    """A force on the whole body: `factor` times its weight."""

    factor: complex

    def add_fields(self, fields: InnerFields, factors: np.ndarray) -> None:
        fields.add_acceleration(self.factor * factors)

    def forces_on(self, piece: Piece) -> tuple[np.ndarray, np.ndarray]:
        weights, points = piece.weights
        return self.factor * weights, points

    def add_to_walk(self, walk: Walk) -> None:
        walk.add_acceleration(self.factor)
