"""The points at which a solution is not smooth, and how much room each has.

Lengths are shares of the body's size. Numbers without another reason were found by trial on the validation cases.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scheibe.geometry.curves import TOUCH, batches
from scheibe.geometry.edges import Edges

SMOOTH = 9.0  # an exponent that needs no attention
STRONG_BELOW = 1.45  # the exponent below which a point spoils more than its own surroundings
_FLAT_FROM = 2  # the exponent from which the stress has a bounded slope

ZONE = 1 / 4  # of a singular point's room: the radius within which no accuracy is promised
_LOAD_ZONE = 4  # times smaller, where a load starts
_CLEAR_OF_PROBE = 1.1  # a zone shrinks until a probe lies this many radii from its centre ...
_ON_THE_POINT = 1 / 25  # ... unless less than this share would be left: that probe is meant for the point itself
_BESIDE = 1.5  # radii of a zone, within which an error is blamed on its centre
_MOST_ROOM = 0.25
_LEAST_ROOM = 5e-4
_DECIMALS = 6  # features whose positions agree to so many are one

_SLIGHT_TURN = np.radians(15.1)  # a circle drawn with 24 chords still counts as one
_LONGEST_CHORD = 0.14  # and so does one that fills the body's box
_CORNERS_OF_A_CURVE = 5  # in a row. Fewer are kinks, as at a haunch.
_HOLLOW_CURVATURE = 2  # a hollow curve with a lower one is as gentle as the body itself
_CENTRES_TO_A_RADIUS = 3  # centres of hollow curves that lie closer together are one

_PAST_WEAK_POINT = 0.72  # of its least radius: what a fit may reach even past a weakly singular point
_TOWARDS_HOLLOW = 0.55  # of the way to the centre of a hollow curve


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
    slight = abs(edges.turn[corners]) < _SLIGHT_TURN
    if slight.sum() <= 1:
        return lengths

    following = _next_in_ring(edges.ring[corners])
    preceding = np.argsort(following)
    points = edges.curves.start[corners]
    ahead = np.where(slight[following], abs(points[following] - points), np.inf)
    behind = np.where(slight[preceding], abs(points[preceding] - points), np.inf)

    rows = [np.arange(len(corners))]
    for _ in range(_CORNERS_OF_A_CURVE - 1):
        rows.append(following[rows[-1]])
    runs = np.array(rows)  # (place in the run, first corner)
    starts_a_chord = slight & (ahead < _LONGEST_CHORD)
    all_chords = starts_a_chord[runs[:-1]].all(0)
    all_different = (runs[1:] != runs[0]).all(0)
    curved = runs[:, all_chords & all_different]
    lengths[corners[curved]] = np.minimum(ahead, behind)[curved]
    return lengths


def _next_in_ring(ring: np.ndarray) -> np.ndarray:
    """For items that are sorted by their ring, the index of the next. The last of a ring leads to its first."""
    first = np.flatnonzero(np.diff(ring, prepend=-1))
    last = np.append(first[1:], len(ring)) - 1
    following = np.arange(1, len(ring) + 1)
    following[last] = first
    return following


def curvatures(edges: Edges, chords: np.ndarray) -> np.ndarray:
    """Of each edge, or of the curve that its chords stand for."""
    is_chord = chords > 0
    of_chords = edges.turn / np.where(is_chord, chords, 1)
    return np.where(is_chord, of_chords, edges.curves.curvature)


def _hollows(edges: Edges, chords: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The centres and radii of the hollow curves. The stress beside one behaves as if its centre were singular."""
    curvature = curvatures(edges, chords)
    hollow = np.flatnonzero(curvature < -_HOLLOW_CURVATURE)
    radius = -1 / curvature[hollow]
    outward = np.where(chords > 0, edges.outward, -1j * edges.curves.first_tangent)
    centre = edges.curves.start[hollow] + radius * outward[hollow]
    step = 2 ** np.floor(np.log2(radius / _CENTRES_TO_A_RADIUS))
    _, kept = np.unique((centre / step).round() * step, return_index=True)
    return centre[kept], radius[kept]


def _merged(found: Sequence[Feature]) -> list[Feature]:
    """Of several features at one place, the one that leaves the strongest singularity."""
    by_place: dict[tuple[float, float], Feature] = {}
    for feature in sorted(found, key=lambda feature: (-feature.rest, -feature.exponent)):
        x = round(feature.position.real, _DECIMALS)
        y = round(feature.position.imag, _DECIMALS)
        by_place[x, y] = feature
    return list(by_place.values())


class Features:
    """All features of a body, as arrays with one entry for each.

    A feature's `room` is its distance from the next one or from another edge. At a `singular` one the stress is
    unbounded, or jumps, or is too steep for any grid. Each of those has a zone of `radius`, which shrinks for a probe
    that lies in it.
    """

    def __init__(self, found: Sequence[Feature], edges: Edges, probes: np.ndarray, steepest: float = 1.5) -> None:
        merged = _merged(found)
        self.position = np.array([feature.position for feature in merged], complex)
        self.exponent = np.array([feature.exponent for feature in merged], float)
        self.rest = np.array([feature.rest for feature in merged], float)
        self.ripples = np.array([feature.ripples for feature in merged], bool)
        is_corner = np.array([feature.corner for feature in merged], bool)

        self.closed = self.rest > self.exponent  # it has closed forms
        self.singular = self.exponent <= steepest
        self.left_singular = self.singular & (self.rest < _FLAT_FROM)  # in spite of any closed forms
        self.chords = chord_lengths(edges)
        self._edges = edges

        room = self._room(self.position[is_corner | (self.rest < _FLAT_FROM)])
        self.room = self._clear_of(probes, room)
        self.radius = self._zone_radii()
        self.hollow_centres, self.hollow_radii = _hollows(edges, self.chords)

    def _room(self, others: np.ndarray) -> np.ndarray:
        """The distance to the nearest of the other points, or to a straight side that faces the feature."""
        edges = self._edges
        straight = (edges.curves.sweep == 0) & (self.chords == 0) & (self.chords[edges.following] == 0)
        sides = edges.curves[straight]
        room = np.zeros(len(self.position))
        for batch in batches(len(room), len(others) + len(sides)):
            here = self.position[batch, None]
            gaps = abs(here - others)
            to_point = gaps.min(1, initial=_MOST_ROOM, where=gaps > 20 * TOUCH)
            along = (here - sides.start) / sides.chord
            aside = abs(along.imag) * sides.length
            facing = (along.real > 0) & (along.real < 1) & (aside > 10 * TOUCH)
            to_side = aside.min(1, initial=_MOST_ROOM, where=facing)
            room[batch] = np.minimum(to_point, to_side)
        return np.maximum(room, _LEAST_ROOM)

    def _clear_of(self, probes: np.ndarray, room: np.ndarray) -> np.ndarray:
        """The room, made so small at singular points that their zones hold no probe."""
        if not len(probes):
            return room
        allowed = np.zeros(len(room))
        for batch in batches(len(room), len(probes)):
            by_probe = abs(self.position[batch, None] - probes) / (_CLEAR_OF_PROBE * ZONE)
            off_the_point = by_probe > _ON_THE_POINT * room[batch, None]
            allowed[batch] = by_probe.min(1, initial=np.inf, where=off_the_point)
        return np.where(self.singular, np.minimum(room, allowed), room)

    def _zone_radii(self) -> np.ndarray:
        radius = ZONE * np.minimum(self.room, self._room(self.position[self.singular]))
        # Where a load starts, the closed form holds right up to the point, and the zone must not hide a short load.
        load_starts = (self.exponent == 1) & (self.rest >= _FLAT_FROM)
        radius = np.where(load_starts, radius / _LOAD_ZONE, radius)
        return np.where(self.singular, radius, 0)

    def rough_chords(self, tolerance: float) -> np.ndarray:
        """The edges that stand for a curve so coarsely that their stress ripples by more than the tolerance."""
        return (self.chords > 0) & (abs(self._edges.turn) > tolerance)

    def zone_at(self, points: np.ndarray) -> np.ndarray:
        """The radius of the singular zone that holds each point, or 0."""
        centres = self.position[self.singular]
        radius = self.radius[self.singular]
        found = np.zeros(len(points))
        for batch in batches(len(points), len(centres)):
            inside = abs(points[batch, None] - centres) < radius
            found[batch] = (radius * inside).max(1, initial=0)
        return found

    def worst_beside(self, points: np.ndarray, errors: np.ndarray) -> np.ndarray:
        """For each feature, the largest of the errors at those points that lie just outside its zone."""
        worst = np.zeros(len(self.position))
        for batch in batches(len(worst), len(points)):
            beside = abs(self.position[batch, None] - points) < _BESIDE * self.radius[batch, None]
            worst[batch] = (errors * beside).max(1, initial=0)
        return worst

    def clear_radius(self, centres: np.ndarray, least: np.ndarray, share: float = 0.8) -> np.ndarray:
        """How far a polynomial may reach from each centre: a `share` of the way to the next feature.

        Past the mildest features it may always reach `least`.
        """
        distance = share * abs(centres[:, None] - self.position)
        mildness = np.where(self.left_singular, _PAST_WEAK_POINT, 1)
        mildness = np.where(self.rest < STRONG_BELOW, 0, mildness)
        to_feature = np.maximum(distance, least[:, None] * mildness).min(1, initial=np.inf)
        to_hollow = abs(centres[:, None] - self.hollow_centres).min(1, initial=np.inf)
        return np.minimum(to_feature, _TOWARDS_HOLLOW * to_hollow)
