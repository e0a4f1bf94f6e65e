"""Joining loose edges end to end. What does not close into a plain ring is kept aside, with its place."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from scheibe.files.drawings.edges import Edge, extent, lines_of, place
from scheibe.files.drawings.scale import FAR

# of the size of the drawing
SAME_POINT = 1e-7
WIDEST_GAP = 1e-4
_TWIN = 0.1  # of their chord: edges that part by more are two, however small they are, as are the halves of a circle
Meetings = dict[complex, list[Edge]]  # the edges that leave each point


class Stray(NamedTuple):
    """Edges that are no ring, and the words that say where they are."""

    edges: list[Edge]
    where: str


class Chains(NamedTuple):
    rings: list[list[Edge]]
    open: list[Stray]
    branching: list[Stray]
    gap: float  # the widest that was closed


def join(edges: list[Edge], size: float) -> Chains:
    if not size:
        return Chains([], [], [], 0.0)
    near = SAME_POINT * size
    edges = rounded(edges, 13 - math.ceil(math.log10(size)))
    ends = [point for edge in edges for point in edge[:2]]
    edges = _distinct(_moved(edges, merged(ends, near)), near)
    moves: dict[complex, complex] = {}
    if odd := [point for point, leaving in _meetings(edges).items() if len(leaving) != 2]:
        moves = merged(odd, WIDEST_GAP * size)
        edges = _distinct(_split(_moved(edges, moves), list(set(moves.values())), near), WIDEST_GAP * size)
    closed, dangling = _prune(edges)
    rings = []
    branching = []
    for group in _connected(closed):
        if forks := [point for point, leaving in _meetings(group).items() if len(leaving) > 2]:
            listed = ", ".join(map(place, forks[:4]))
            more = " and more" if len(forks) > 4 else ""
            branching.append(Stray(group, f"at {listed}{more}"))
        else:
            rings.append(_in_order(group))
    gap = max((width for point, moved in moves.items() if (width := abs(moved - point)) > near), default=0.0)
    return Chains(rings, [Stray(group, _ends(group)) for group in _connected(dangling)], branching, gap)


def far_strays(chains: Chains) -> list[Stray]:
    """The open chains that lie so far from every ring that they cannot belong to one, such as a mark at the origin."""
    corners = [edge.start for ring in chains.rings for edge in ring]
    if not corners:
        return []
    reach = FAR * extent(corners)
    rings = shapely.MultiPoint([(corner.real, corner.imag) for corner in corners]).envelope
    return [stray for stray in chains.open if rings.distance(lines_of(stray.edges).envelope) > reach]


def rounded(edges: list[Edge], digits: int) -> list[Edge]:
    """Without the noise that scaling and turning leave in the last digits."""

    def plain(point: complex) -> complex:
        return complex(round(point.real, digits) + 0.0, round(point.imag, digits) + 0.0)

    return [Edge(plain(start), plain(end), round(bulge, 14) + 0.0) for start, end, bulge in edges]


def merged(points: list[complex], reach: float) -> dict[complex, complex]:
    """For each point, the first one within reach of it."""
    cells: dict[tuple[int, int], list[complex]] = defaultdict(list)
    moves = {}
    for point in dict.fromkeys(points):
        column = math.floor(point.real / reach)
        row = math.floor(point.imag / reach)
        around = (other for i in (0, -1, 1) for j in (0, -1, 1) for other in cells.get((column + i, row + j), ()))
        first = next((other for other in around if abs(other - point) <= reach), None)
        if first is None:
            cells[column, row].append(first := point)
        moves[point] = first
    return moves


def _moved(edges: list[Edge], moves: dict[complex, complex]) -> list[Edge]:
    moved = (Edge(moves.get(start, start), moves.get(end, end), bulge) for start, end, bulge in edges)
    return [edge for edge in moved if edge.start != edge.end]


def _distinct(edges: list[Edge], reach: float) -> list[Edge]:
    """An edge that is drawn twice counts once."""
    seen: dict[frozenset[complex], list[Edge]] = defaultdict(list)
    for edge in edges:
        twins = seen[frozenset(edge[:2])]
        apart = min(reach, _TWIN * abs(edge.end - edge.start))
        if all(abs(twin.middle - edge.middle) > apart for twin in twins):
            twins.append(edge)
    return [edge for twins in seen.values() for edge in twins]


def _split(edges: list[Edge], points: list[complex], reach: float) -> list[Edge]:
    """Straight edges cut at the points that lie on them, so that overlapping lines become twins."""
    lines = shapely.linestrings([[(end.real, end.imag) for end in edge[:2]] for edge in edges] or np.empty((0, 2, 2)))
    hits = shapely.STRtree(lines).query(shapely.points(np.real(points), np.imag(points)), "dwithin", reach)
    cuts = defaultdict(list)
    for point, index in hits.T:
        cuts[index].append(points[point])
    pieces = []
    for index, edge in enumerate(edges):
        if edge.bulge or index not in cuts:
            pieces.append(edge)
        else:
            stops = sorted((abs(point - edge.start), point.real, point.imag) for point in {*edge[:2], *cuts[index]})
            pieces += [Edge(complex(*start[1:]), complex(*end[1:])) for start, end in pairwise(stops)]
    return pieces


def _meetings(edges: Iterable[Edge]) -> Meetings:
    meetings: Meetings = defaultdict(list)
    for edge in edges:
        meetings[edge.start].append(edge)
        meetings[edge.end].append(edge.backwards())
    return meetings


def _prune(edges: list[Edge]) -> tuple[list[Edge], list[Edge]]:
    """The edges that close something, and those that lead to a free end."""
    meetings = _meetings(edges)
    dangling = []
    free = [point for point, leaving in meetings.items() if len(leaving) == 1]
    while free:
        if len(leaving := meetings[free.pop()]) == 1:
            dangling.append(edge := leaving.pop())
            meetings[edge.end].remove(edge.backwards())
            free.append(edge.end)
    return [edge for edge in edges if edge in meetings[edge.start]], dangling


def _connected(edges: list[Edge]) -> list[list[Edge]]:
    meetings = _meetings(edges)
    group_of = {}
    groups: dict[complex, list[Edge]] = defaultdict(list)
    for edge in edges:
        waiting = [edge.start]
        while waiting:
            if (point := waiting.pop()) not in group_of:
                group_of[point] = edge.start
                waiting += [leaving.end for leaving in meetings[point]]
        groups[group_of[edge.start]].append(edge)
    return list(groups.values())


def _in_order(edges: list[Edge]) -> list[Edge]:
    meetings = _meetings(edges)
    ring = [edges[0]]
    while len(ring) < len(edges):
        ring.append(next(edge for edge in meetings[ring[-1].end] if edge != ring[-1].backwards()))
    return ring


def _ends(edges: list[Edge]) -> str:
    ends = [point for point, leaving in _meetings(edges).items() if len(leaving) == 1]
    return f"from {place(ends[0])} to {place(ends[-1])}"
