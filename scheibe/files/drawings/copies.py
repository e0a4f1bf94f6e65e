"""Edges that are drawn again on top of others, wholly or in part."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from scheibe.files.drawings.edges import Edge

Stretch = tuple[float, float]  # of an edge, in shares of its length
_SHORTEST = 2  # gaps: edges that share less only meet


def without_copies(paths: Sequence[Sequence[Edge]], gap: float) -> tuple[list[list[Edge]], list[Edge]]:
    """What is left of each path where no earlier one runs, and the edges that were taken away."""
    edges = [edge for path in paths for edge in path]
    owners = [number for number, path in enumerate(paths) for _ in path]
    points = np.array([(edge.start, edge.middle, edge.end) for edge in edges]).reshape(-1, 3)
    lines = shapely.linestrings(points.real, points.imag)
    covered: dict[int, list[Stretch]] = defaultdict(list)
    for own, other in shapely.STRtree(lines).query(lines, "dwithin", gap).T.tolist():
        if owners[other] < owners[own] and (stretch := _shared(edges[own], edges[other], gap)):
            covered[own].append(stretch)

    left: list[list[Edge]] = [[] for _ in paths]
    copies = []
    for number, edge in enumerate(edges):
        if number in covered:
            left[owners[number]] += _uncovered(edge, covered[number], gap)
            copies += [_part(edge, *stretch) for stretch in covered[number]]
        else:
            left[owners[number]].append(edge)
    return left, list(dict.fromkeys(copies))


def _shared(edge: Edge, other: Edge, gap: float) -> Stretch | None:
    length = abs(edge.end - edge.start)
    if length <= _SHORTEST * gap:
        return None
    if edge.bulge or other.bulge:
        ends_apart = min(abs(edge.start - twin.start) + abs(edge.end - twin.end) for twin in (other, other.backwards()))
        return (0.0, 1.0) if ends_apart <= 2 * gap and abs(edge.middle - other.middle) <= gap else None
    way = edge.end - edge.start
    first, last = sorted(min(max(((end - edge.start) / way).real, 0.0), 1.0) for end in (other.start, other.end))
    if (last - first) * length <= _SHORTEST * gap:
        return None
    along = (other.end - other.start) / abs(other.end - other.start)
    offsets = [((edge.start + share * way - other.start) / along).imag for share in (first, last)]
    return (first, last) if max(map(abs, offsets)) <= gap else None


def _uncovered(edge: Edge, covered: list[Stretch], gap: float) -> list[Edge]:
    least = gap / abs(edge.end - edge.start)
    parts = []
    reached = 0.0
    for first, last in [*sorted(covered), (1.0, 1.0)]:
        if first - reached > least:
            parts.append(_part(edge, reached, first))
        reached = max(reached, last)
    return parts


def _part(edge: Edge, first: float, last: float) -> Edge:
    """An arc is only ever taken whole."""
    return Edge(edge.start * (1 - first) + edge.end * first, edge.start * (1 - last) + edge.end * last, edge.bulge)
