"""The points at which a solution is not smooth, and how much room each has."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scheibe.geometry.curves import TOUCH, batches
from scheibe.geometry.edges import Edges

ZONE = 1 / 4  # of a singular point's room: the radius within which no accuracy is promised
_ON_THE_POINT = 1 / 25  # of that radius
SMOOTH = 9.0  # an exponent that needs no attention


class Feature(NamedTuple):
    """Near `position`, the second derivatives go like r^(exponent - 1). Closed forms leave the exponent `rest`."""

    position: complex
    exponent: float
    rest: float
    corner: bool = False
    ripples: bool = False  # the grid's solution rings for some ten cells from here


def chord_lengths(edges: Edges) -> np.ndarray:
    """At the start of each edge: the length of the chords there if they stand for a smooth curve, else 0."""
    lengths = np.zeros(len(edges))
    corners = np.flatnonzero(edges.turn)
    slight = abs(edges.turn[corners]) < np.radians(15.1)
    if slight.sum() > 1:
        first = np.flatnonzero(np.diff(edges.ring[corners], prepend=-1))
        following = np.arange(1, len(corners) + 1)
        following[np.append(first[1:], len(corners)) - 1] = first
        preceding = np.argsort(following)
        points = edges.curves.start[corners]
        ahead = np.where(slight[following], abs(points[following] - points), np.inf)
        chord = np.minimum(ahead, np.where(slight[preceding], abs(points[preceding] - points), np.inf))
        # It takes five corners in a row to make a curve. Fewer are kinks, as at a haunch.
        rows = np.arange(len(corners))[None]
        for _ in range(4):
            rows = np.vstack([rows, following[rows[-1]]])
        curved = rows[:, (slight & (ahead < 0.14))[rows[:-1]].all(0) & (rows[1:] != rows[0]).all(0)]
        lengths[corners[curved]] = chord[curved]
    return lengths


def curvatures(edges: Edges, chords: np.ndarray) -> np.ndarray:
    """Of each edge, or of the curve that its chords stand for."""
    return np.where(chords > 0, edges.turn / np.where(chords > 0, chords, 1), edges.curves.curvature)


def _hollows(edges: Edges, chords: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The centres and radii of the hollow curves. The stress beside one behaves as if its centre were singular."""
    curvature = curvatures(edges, chords)
    hollow = np.flatnonzero(curvature < -2)
    radius = -1 / curvature[hollow]
    centre = (
        edges.curves.start[hollow]
        + radius * np.where(chords > 0, edges.outward, -1j * edges.curves.first_tangent)[hollow]
    )
    step = 2 ** np.floor(np.log2(radius / 3))
    kept = np.unique((centre / step).round() * step, return_index=True)[1]
    return centre[kept], radius[kept]


class Features:
    """A feature's `room` is its distance from the next one or from another edge.

    At a `singular` one the stress is unbounded, or jumps, or is too steep for any grid. Each has a
    zone of `radius`, which shrinks for a probe that lies in it.
    """

    def __init__(self, found: Sequence[Feature], edges: Edges, probes: np.ndarray, steepest: float = 1.5) -> None:
        merged: dict[complex, Feature] = {}
        for feature in sorted(found, key=lambda feature: (-feature.rest, -feature.exponent)):
            merged[complex(round(feature.position.real, 6), round(feature.position.imag, 6))] = feature
        table = np.array(list(merged.values()), dtype=complex).reshape(-1, 5)
        self.position = table[:, 0]
        self.exponent, self.rest, corner, ripples = table[:, 1:].real.T
        self.closed = self.rest > self.exponent
        self.ripples = ripples > 0
        self.chords = chord_lengths(edges)
        self._turn = edges.turn
        self.room = self._room(edges, self.position[(corner > 0) | (self.rest < 2)])
        self.singular = self.exponent <= steepest
        for batch in batches(len(self.position) if len(probes) else 0, len(probes)):
            room = abs(self.position[batch, None] - probes) / (1.1 * ZONE)
            room = np.where(room > _ON_THE_POINT * self.room[batch, None], room, np.inf).min(1)
            self.room[batch] = np.where(self.singular[batch], np.minimum(self.room[batch], room), self.room[batch])
        # Where a load starts, the closed form holds right up to the point, and the zone must not hide a short load.
        radius = ZONE * np.minimum(self.room, self._room(edges, self.position[self.singular]))
        self.radius = np.where(self.singular, radius / np.where((self.exponent == 1) & (self.rest >= 2), 4, 1), 0)
        self.hollow_centres, self.hollow_radii = _hollows(edges, self.chords)

    def _room(self, edges: Edges, others: np.ndarray) -> np.ndarray:
        sides = edges.curves[(edges.curves.sweep == 0) & (self.chords == 0) & (self.chords[edges.following] == 0)]
        room = np.zeros(len(self.position))
        for batch in batches(len(room), len(others) + len(sides)):
            gaps = abs(self.position[batch, None] - others)
            along = (self.position[batch, None] - sides.start) / sides.chord
            aside = abs(along.imag) * sides.length
            facing = (along.real > 0) & (along.real < 1) & (aside > 10 * TOUCH)
            room[batch] = np.minimum(
                gaps.min(1, initial=0.25, where=gaps > 20 * TOUCH), aside.min(1, initial=0.25, where=facing)
            )
        return np.maximum(room, 5e-4)

    def rough_chords(self, tolerance: float) -> np.ndarray:
        """The edges that stand for a curve so coarsely that their stress ripples by more than the tolerance."""
        return (self.chords > 0) & (abs(self._turn) > tolerance)

    def zone_at(self, points: np.ndarray) -> np.ndarray:
        """The radius of the singular zone that holds each point, or 0."""
        centres = self.position[self.singular]
        radius = self.radius[self.singular]
        found = np.zeros(len(points))
        for batch in batches(len(points) if len(centres) else 0, len(centres)):
            found[batch] = (radius * (abs(points[batch, None] - centres) < radius)).max(1)
        return found

    def worst_beside(self, points: np.ndarray, errors: np.ndarray) -> np.ndarray:
        """For each feature, the largest of the errors at those points that lie just outside its zone."""
        worst = np.zeros(len(self.position))
        for batch in batches(len(worst) if len(points) else 0, len(points)):
            worst[batch] = (errors * (abs(self.position[batch, None] - points) < 1.5 * self.radius[batch, None])).max(1)
        return worst

    def clear_radius(self, centres: np.ndarray, least: np.ndarray, share: float = 0.8) -> np.ndarray:
        """How far a polynomial may reach from each centre. Past the mildest features it may always reach `least`."""
        distance = share * abs(centres[:, None] - self.position)
        mildness = np.where(self.rest < 1.45, 0, np.where(self.singular & (self.rest < 2), 0.72, 1))
        radius = np.maximum(distance, least[:, None] * mildness).min(1, initial=np.inf)
        return np.minimum(radius, 0.55 * abs(centres[:, None] - self.hollow_centres).min(1, initial=np.inf))
