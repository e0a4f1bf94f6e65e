"""The outline of a slab in an untidy plan. Lines that can be no part of a ring are set aside, with their places.

What may be an opening or an outline that fails to close stays among the faults: leaving it out would change the slab.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from scheibe.files.drawings.chains import WIDEST_GAP, Chains, Stray, join
from scheibe.files.drawings.contents import Piece
from scheibe.files.drawings.copies import without_copies
from scheibe.files.drawings.edges import Edge, extent, lines_of, place
from scheibe.files.drawings.figures import Figure, distinct_figures

_LEAST_SPAN = 0.7  # of its length: the ends of a stray lie this far apart, as those of any right angle do
_NEAR_MISS = 0.05  # of their lengths: lines that miss each other by less may be meant to meet
_STRAIGHT = 0.999  # of a line's length: the distance between its ends


def tidied(pieces: Sequence[Piece], size: float) -> tuple[Chains, list[Stray]]:
    """The chains without the strays, and those."""
    gap = WIDEST_GAP * size
    figures, _ = distinct_figures([Figure("", piece.edges) for piece in pieces], gap)
    rings = [list(figure.edges) for figure in figures if figure.closed]
    loose = join([edge for figure in figures if not figure.closed for edge in figure.edges], size)
    strays = [stray for stray in loose.open if _span(stray.edges) > _LEAST_SPAN]
    if _enclose_something(strays):
        strays = []
    unclosed = [stray for stray in loose.open if stray not in strays]
    branching = []
    for knot in loose.branching:
        rim, across = _rim_and_rest(knot.edges, size)
        if len(rim.rings) == 1 and not (rim.open or rim.branching) and _are_straight(across):
            rings += rim.rings
            strays += across.open
        else:
            branching.append(knot)
    return Chains(rings + loose.rings, unclosed, branching, loose.gap), strays


def second_copies(pieces: Sequence[Piece], size: float) -> list[Stray]:
    if len(pieces) < 2:
        return []
    _, copies = without_copies([piece.edges for piece in pieces], WIDEST_GAP * size)
    return [Stray([edge], f"from {place(edge.start)} to {place(edge.end)}") for edge in copies]


def _span(edges: list[Edge]) -> float:
    """The distance between the ends of a chain, over its length. Lines that fork have the width of their hull."""
    lines = lines_of(edges)
    ends = shapely.multipoints(shapely.get_coordinates(lines.boundary))
    return float(2 * shapely.minimum_bounding_radius(ends) / lines.length)


def _enclose_something(strays: list[Stray]) -> bool:
    """As the four sides of an opening do, if they overshoot or fall short at the corners."""
    widened = []
    for stray in strays:
        corners = np.array([end for edge in stray.edges for end in (edge.start, edge.end)])
        widened.append(lines_of(stray.edges).buffer(_NEAR_MISS * extent(corners)))
    return bool(shapely.get_num_interior_rings(shapely.get_parts(shapely.union_all(widened))).any())


def _rim_and_rest(edges: list[Edge], size: float) -> tuple[Chains, Chains]:
    """The edges round the outside of a knot, and those that cross it."""
    faces = shapely.polygonize(shapely.get_parts(shapely.node(lines_of(edges))))
    outside = shapely.union_all(shapely.get_parts(faces)).boundary.buffer(WIDEST_GAP * size)
    rim = [edge for edge in edges if outside.covers(lines_of([edge]))]
    return join(rim, size), join([edge for edge in edges if edge not in rim], size)


def _are_straight(chains: Chains) -> bool:
    """A bent line across a ring may be meant to cut a corner off it."""
    return not (chains.rings or chains.branching) and all(_span(stray.edges) > _STRAIGHT for stray in chains.open)
