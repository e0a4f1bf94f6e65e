"""Loads along a line through a wall, as Kelvin's field of that line."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.curves import Curves, dot
from scheibe.geometry.curves import TOUCH, cast, nearest
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import NEAR

_RUN_ON = 0.3  # of the size: how far a pole is moved out of the material, if there is room
_LEAST_CLEARANCE = 1e-4
_TURNS = 1j ** (np.arange(16) / 4)
_SHARES = np.linspace(0.05, 0.5, 10)


class FloorLine(NamedTuple):
    """A loaded line of one part. Its field is singular at the `poles`, and `clear` says that neither is on an edge."""

    part: int
    start: complex
    end: complex
    poles: tuple[complex, complex]
    clear: bool


def meant_ends(edges: Edges, start: complex, end: complex) -> np.ndarray:
    """The ends of a floor. One that was typed just short of an edge goes on to it."""
    ends = np.array([start, end])
    distance = nearest(edges.curves, ends)[2]
    for number in np.flatnonzero((distance > 10 * TOUCH) & (distance < NEAR) & (edges.part_at(ends) >= 0)):
        onward = (ends[number] - ends[1 - number]) / abs(end - start)
        for _, _, reached in edges.across(ends[number], ends[number] + 3 * NEAR * onward)[:1]:
            if abs(reached - ends[number]) < 2 * NEAR:
                ends[number] = reached
    return ends


def floor_lines(edges: Edges, start: complex, end: complex) -> tuple[list[FloorLine], np.ndarray]:
    """The lines that stand for a floor inside each part, and the edges that carry it directly.

    The pole of an end is moved out into the void where it can be: a load there changes nothing in the material that
    the funicular construction does not take back.
    """
    direction = (end - start) / abs(end - start)
    lines = []
    carrying = []
    stretches = edges.across(start, end)
    curves = edges.curves
    middles = (curves.start + curves.end) / 2
    lying = curves.sweep == 0
    for points in (curves.start, curves.end):
        lying &= nearest(Curves.lines(start, end), points)[2] < 10 * TOUCH
    marks = dot(direction, middles)
    for part in sorted({part for part, *_ in stretches}):
        own = np.flatnonzero(lying & (edges.part == part))
        inner = []
        for a, b in ((a, b) for number, a, b in stretches if number == part):
            along = own[(dot(direction, a) < marks[own]) & (marks[own] < dot(direction, b))]
            carrying += along.tolist()
            inner += [] if len(along) else [(a, b)]
        # Stretches in a row share a line, which runs on across the openings between them but along no edge.
        ends = np.array(inner).reshape(-1, 2)
        rows = np.sort(marks[own]).searchsorted(dot(direction, ends[:, 0]))
        for row in (ends[rows == number] for number in np.unique(rows)):
            a = complex(row[0, 0])
            b = complex(row[-1, 1])
            first, clear_a = _pole(edges, part, a, -direction)
            last, clear_b = _pole(edges, part, b, direction)
            lines.append(FloorLine(part, a, b, (first, last), clear_a and clear_b))
    return lines, np.array(carrying, dtype=int)


def _pole(edges: Edges, part: int, end: complex, direction: complex) -> tuple[complex, bool]:
    """A place far from the part's edges that a straight way through the void joins to an end; best straight ahead."""
    curves = edges.curves[edges.part == part]
    edge, chords = edges.chords
    if (distance := nearest(curves, np.array([end]))[2][0]) > 10 * TOUCH:
        return end, bool(distance > _LEAST_CLEARANCE)
    ways = direction * _TURNS
    steps = end + 1e-4 * ways
    is_open = (edges.part_at(steps) != part) & (nearest(curves, steps)[2] > 1e-5)
    reach = np.minimum(cast(chords[edges.part[edge] == part], steps, ways, leaving=False)[0], 2 * _RUN_ON)
    places = end + (ways * reach)[:, None] * _SHARES
    clearance = nearest(curves, places.ravel())[2].reshape(places.shape) * is_open[:, None]
    best = (clearance * np.where(_TURNS == 1, 2, 1)[:, None]).argmax()
    return (complex(places.flat[best]), True) if clearance.flat[best] > _LEAST_CLEARANCE else (end, False)
