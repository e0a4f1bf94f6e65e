"""Where a load along a line through a wall acts: on edges that lie along it, and as Kelvin's field of the rest."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from grids.curves import Curves, dot
from scheibe.geometry.curves import TOUCH, cast, nearest
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import NEAR

# Lengths are shares of the body's size. The search for a pole was found by trial on the validation cases.
_ON = 10 * TOUCH  # so near to a line, a point lies on it
_RUN_ON = 0.3  # how far a pole is moved out of the material, if there is room
LEAST_CLEARANCE = 1e-4  # between a pole and an edge
_FIRST_STEP = 1e-4  # from an end, to see whether a way leads into the void
_OFF_THE_EDGE = 1e-5  # a first step that ends nearer to an edge runs along it
_TURNS = 1j ** (np.arange(16) / 4)  # the ways that are tried, from straight ahead
_PREFERENCE = np.where(_TURNS == 1, 2, 1)  # straight ahead counts double
_SHARES = np.linspace(0.05, 0.5, 10)  # of the way across the void: the places that are tried


class FloorLine(NamedTuple):
    """A loaded line of one part. Its field is singular at the `poles`, and `clear` says that neither is on an edge."""

    part: int
    start: complex
    end: complex
    poles: tuple[complex, complex]
    clear: bool


class _InPart(NamedTuple):
    """A floor in one part. A mark is a distance in the floor's direction."""

    part: int
    inner: np.ndarray  # (stretch, 2): the ends of the stretches with material on both sides
    carrying: list[int]  # the edges that carry the other stretches
    edge_marks: np.ndarray  # of the middle of each edge that lies along the floor, in rising order


def meant_ends(edges: Edges, start: complex, end: complex) -> np.ndarray:
    """The ends of a floor. One that was typed just short of an edge goes on to it."""
    ends = np.array([start, end])
    _, _, distance = nearest(edges.curves, ends)
    is_inside = edges.part_at(ends) >= 0
    is_short = is_inside & (distance > _ON) & (distance < NEAR)
    for number in np.flatnonzero(is_short):
        own = ends[number]
        onward = (own - ends[1 - number]) / abs(end - start)
        ahead = edges.across(own, own + 3 * NEAR * onward)
        if not ahead:
            continue
        _, _, reached = ahead[0]
        if abs(reached - own) < 2 * NEAR:
            ends[number] = reached
    return ends


def carrying_edges(edges: Edges, start: complex, end: complex) -> np.ndarray:
    """The edges that carry a floor directly, as a sill does."""
    carrying = [edge for own in _by_part(edges, start, end) for edge in own.carrying]
    return np.array(carrying, dtype=int)


def floor_lines(edges: Edges, start: complex, end: complex) -> list[FloorLine]:
    """The lines that stand for a floor inside each part.

    The pole of an end is moved out into the void where it can be: a load there changes nothing in the material that
    the funicular construction does not take back.
    """
    direction = (end - start) / abs(end - start)
    lines = []
    for own in _by_part(edges, start, end):
        # Stretches in a row share a line, which runs on across the openings between them but along no edge.
        rows = own.edge_marks.searchsorted(dot(direction, own.inner[:, 0]))
        for number in np.unique(rows):
            row = own.inner[rows == number]
            first = complex(row[0, 0])
            last = complex(row[-1, 1])
            first_pole, first_is_clear = _pole(edges, own.part, first, -direction)
            last_pole, last_is_clear = _pole(edges, own.part, last, direction)
            lines.append(FloorLine(own.part, first, last, (first_pole, last_pole), first_is_clear and last_is_clear))
    return lines


def _by_part(edges: Edges, start: complex, end: complex) -> Iterator[_InPart]:
    direction = (end - start) / abs(end - start)
    stretches = edges.across(start, end)
    curves = edges.curves
    is_lying = _lie_along(curves, start, end)
    marks = dot(direction, (curves.start + curves.end) / 2)
    for part in sorted({part for part, _, _ in stretches}):
        lying = np.flatnonzero(is_lying & (edges.part == part))
        inner = []
        carrying = []
        for number, first, last in stretches:
            if number != part:
                continue
            is_along = (dot(direction, first) < marks[lying]) & (marks[lying] < dot(direction, last))
            if is_along.any():
                carrying += lying[is_along].tolist()
            else:
                inner.append((first, last))
        yield _InPart(part, np.array(inner).reshape(-1, 2), carrying, np.sort(marks[lying]))


def _lie_along(curves: Curves, start: complex, end: complex) -> np.ndarray:
    """Whether each curve is a piece of this line."""
    line = Curves.lines(start, end)
    _, _, from_start = nearest(line, curves.start)
    _, _, from_end = nearest(line, curves.end)
    return np.asarray((curves.sweep == 0) & (from_start < _ON) & (from_end < _ON))


def _pole(edges: Edges, part: int, end: complex, direction: complex) -> tuple[complex, bool]:
    """A place far from the part's edges that a straight way through the void joins to an end, and whether it is clear.

    An end inside the material is its own pole.
    """
    curves = edges.curves[edges.part == part]

    def clearance_of(points: np.ndarray) -> np.ndarray:
        _, _, distance = nearest(curves, points.ravel())
        return distance.reshape(points.shape)

    depth = clearance_of(np.array([end]))[0]
    if depth > _ON:
        return end, bool(depth > LEAST_CLEARANCE)

    ways = direction * _TURNS
    steps = end + _FIRST_STEP * ways
    is_open = (edges.part_at(steps) != part) & (clearance_of(steps) > _OFF_THE_EDGE)
    edge_of_chord, chords = edges.chords
    own_chords = chords[edges.part[edge_of_chord] == part]
    across_the_void = cast(own_chords, steps, ways, leaving=False)[0]
    reach = np.minimum(across_the_void, 2 * _RUN_ON)

    places = end + (ways * reach)[:, None] * _SHARES  # (way, share)
    clearance = clearance_of(places) * is_open[:, None]
    best = (clearance * _PREFERENCE[:, None]).argmax()
    if clearance.flat[best] > LEAST_CLEARANCE:
        return complex(places.flat[best]), True
    return end, False
