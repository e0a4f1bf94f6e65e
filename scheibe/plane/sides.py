"""The two sides of a cut. They differ where it runs along a loaded line, or along the edge of an opening."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.curves import Curves, dot
from scheibe.core.errors import InputError
from scheibe.geometry.curves import TOUCH
from scheibe.geometry.edges import Edges

SIDES = {"below": -1j, "above": 1j, "left": -1 + 0j, "right": 1 + 0j}  # as in the drawing
_STEP = 30 * TOUCH  # clear of the distance within which a point counts as lying on a line
_LEAST_LENGTH = 1e-3  # of the size: what two sides must differ by, well above what a step changes at a sloping edge
_LEAST_SLANT = 0.1  # of a cut against the direction of its side, as a sine


class Side(NamedTuple):
    """The side of a cut whose forces are given, and what it runs along that makes the other side differ.

    Along a bare jamb the two sides have the same normal force and shear, so that is no `surprise`.
    """

    name: str
    along: str
    surprise: bool = True


def side_towards(direction: complex) -> str:
    return max(SIDES, key=lambda name: dot(SIDES[name], direction))


def beside(start: complex, end: complex, side: str) -> tuple[complex, complex]:
    """The ends of a cut, moved a hair's breadth to one side."""
    normal = 1j * (end - start) / abs(end - start)
    step = _STEP * normal * float(np.sign(dot(normal, SIDES[side])))
    return start + step, end + step


def check_side(edges: Edges, start: complex, end: complex, side: str) -> None:
    """Refuse a side that the cut does not have, or on which there is no material."""
    normal = 1j * (end - start) / abs(end - start)
    if abs(dot(normal, SIDES[side])) < _LEAST_SLANT:
        sides = f'"{side_towards(normal)}" or "{side_towards(-normal)}"'
        raise InputError(f'a cut in this direction has no side "{side}". Write {sides}.', ("side",))
    if not edges.across(*beside(start, end, side)):
        raise InputError("there is no material on this side of the cut. Take the other side.", ("side",))


def runs_along(lines: Curves, start: complex, end: complex) -> np.ndarray:
    """Whether each of the lines shares some length with the cut."""
    length = abs(end - start)
    ends = (np.array([lines.start, lines.end]) - start) * length / (end - start)  # the cut is now the real axis
    first, last = ends.real.clip(0, length)
    on_line = (lines.sweep == 0) & (abs(ends.imag) < 10 * TOUCH).all(axis=0)
    return on_line & (abs(last - first) > _LEAST_LENGTH)


def default_side(edges: Edges, loaded: Curves, start: complex, end: complex) -> Side | None:
    """None where there is nothing to choose.

    Along a load it is the upper side, where a storey's piers stand, or the left one. Along a bare edge it is the side
    with more material.
    """
    on_load = runs_along(loaded, start, end).any()
    on_edge = (runs_along(edges.curves, start, end) & ~edges.is_joint).any()
    if not on_load and not on_edge:
        return None
    is_level = abs((end - start).real) >= abs((end - start).imag)
    usual, other = ("above", "below") if is_level else ("left", "right")
    material = {side: _material_on(edges, *beside(start, end, side)) for side in (usual, other)}
    if min(material.values()) < _LEAST_LENGTH:  # along the outside of the body
        return None
    if on_load:
        return Side(usual, "a floor, or a loaded or supported edge")
    name = other if material[other] > material[usual] + _LEAST_LENGTH else usual
    return Side(name, "a sill or another edge", surprise=is_level)


def _material_on(edges: Edges, start: complex, end: complex) -> float:
    return sum(abs(last - first) for _, first, last in edges.across(start, end))
