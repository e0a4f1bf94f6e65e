"""Loads along a line through a wall, as Kelvin's field of that line."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.curves import Curves
from scheibe.geometry.curves import TOUCH, nearest
from scheibe.geometry.edges import Edges

_RUN_ON = 0.3  # of the size: how far a line is carried on beyond the material, if there is room


class FloorLine(NamedTuple):
    """A loaded line of one part. `clear` says that neither end lies on an edge."""

    part: int
    start: complex
    end: complex
    clear: bool


def floor_lines(edges: Edges, start: complex, end: complex) -> tuple[list[FloorLine], np.ndarray]:
    """The lines that stand for a floor inside each part, and the edges that carry it directly.

    An end of a line is singular, so it is moved out into the void where it can be: a load there changes nothing in the
    material that the funicular construction does not take back.
    """
    direction, lines, carrying = (end - start) / abs(end - start), [], []
    stretches = edges.across(start, end)
    for part in {part for part, *_ in stretches}:
        own = np.flatnonzero(edges.part == part)
        ends = np.array([(a, b) for number, a, b in stretches if number == part])
        on_edge = nearest(edges.curves[own], ends.mean(1))[2] < 10 * TOUCH
        middles = (edges.curves.start[own] + edges.curves.end[own]) / 2
        for a, b in ends[on_edge]:
            carrying += own[
                (nearest(Curves.lines(a, b), middles)[2] < 10 * TOUCH) & (edges.curves.sweep[own] == 0)
            ].tolist()
        # Stretches in a row share a line, which runs on across the openings between them.
        for row in np.split(np.arange(len(ends)), np.flatnonzero(np.diff(on_edge)) + 1):
            if not on_edge[row[0]]:
                (a, clear_a), (b, clear_b) = (
                    _run_on(edges, own, ends[row[0], 0], -direction),
                    _run_on(edges, own, ends[row[-1], 1], direction),
                )
                lines.append(FloorLine(part, a, b, clear_a and clear_b))
    return lines, np.array(carrying, dtype=int)


def _run_on(edges: Edges, own: np.ndarray, end: complex, direction: complex) -> tuple[complex, bool]:
    """The place beyond an end that is farthest from the part's edges, before the line meets that part again."""
    curves = edges.curves[own]
    if (distance := nearest(curves, np.array([end]))[2][0]) > 10 * TOUCH:
        return end, bool(distance > 2e-3)
    ahead = [
        abs(a - end) for part, a, _ in edges.across(end, end + 2 * _RUN_ON * direction) if part == edges.part[own[0]]
    ]
    places = end + direction * min([2 * _RUN_ON, *ahead]) * np.linspace(0.05, 0.5, 10)
    clearance = nearest(curves, places)[2]
    return (complex(places[clearance.argmax()]), True) if clearance.max() > 2e-3 else (end, False)
