"""The shapes on some layers of a plan: closed rings and open lines, each of them once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from scheibe.files.drawings.chains import merged, rounded
from scheibe.files.drawings.copies import without_copies
from scheibe.files.drawings.edges import Edge, flattened, place


@dataclass(frozen=True, eq=False)
class Figure:
    """Edges that follow each other."""

    layer: str
    edges: Sequence[Edge]

    @property
    def start(self) -> complex:
        return self.edges[0].start

    @property
    def end(self) -> complex:
        return self.edges[-1].end

    @property
    def closed(self) -> bool:
        return self.start == self.end

    @cached_property
    def line(self) -> shapely.LineString:
        return shapely.LineString([*flattened(self.edges), (self.end.real, self.end.imag)])

    @cached_property
    def geometry(self) -> shapely.Geometry:
        """A ring with all that is inside it, or a line."""
        return shapely.Polygon(self.line.coords) if self.closed and len(self.line.coords) > 3 else self.line

    @cached_property
    def centroid(self) -> complex:
        centroid = self.geometry.centroid
        return complex(centroid.x, centroid.y)

    @property
    def where(self) -> str:
        if self.closed:
            return f"the ring round {place(self.centroid)}"
        return f"the line from {place(self.start)} to {place(self.end)}"

    def backwards(self) -> Figure:
        return Figure(self.layer, [edge.backwards() for edge in reversed(self.edges)])

    def onwards(self, gap: float) -> Figure:
        """A line runs to the right, or else upwards. A ring runs counter-clockwise."""
        if self.closed:
            return self if shapely.is_ccw(self.line) else self.backwards()
        way = self.end - self.start
        lead = way.real if abs(way.real) > gap else way.imag
        return self if lead > 0 else self.backwards()


def distinct_figures(drawn: Iterable[Figure], gap: float) -> tuple[list[Figure], list[Figure]]:
    """The shapes, and the copies that were left out. Loose lines are joined where just two ends meet."""
    rings = []
    loose = []
    for figure in drawn:
        edges = _without_noise(figure.edges, gap)
        if not edges:
            continue
        own = Figure(figure.layer, edges)
        if abs(own.end - own.start) <= gap < own.line.length / 2:
            rings.append(_with_ends(own, own.start, own.start))
        else:
            loose.append(own)
    loose.sort(key=lambda figure: -figure.line.length)
    left, copied = without_copies([figure.edges for figure in loose], gap)
    runs = [Figure(figure.layer, run) for figure, edges in zip(loose, left, strict=True) for run in _runs(edges)]
    figures, copies = _each_once([*rings, *_joined(runs, gap)], gap)
    return figures, [*copies, *(Figure("", [edge]) for edge in copied)]


def _without_noise(edges: Sequence[Edge], gap: float) -> list[Edge]:
    digits = 8 - int(np.ceil(np.log10(gap)))  # far finer than any drawing, and coarser than rounding errors
    return [edge for edge in rounded(list(edges), digits) if edge.start != edge.end]


def _with_ends(figure: Figure, start: complex, end: complex) -> Figure:
    edges = list(figure.edges)
    edges[0] = edges[0]._replace(start=start)
    edges[-1] = edges[-1]._replace(end=end)
    return Figure(figure.layer, [edge for edge in edges if edge.start != edge.end])


def _runs(edges: list[Edge]) -> list[list[Edge]]:
    runs: list[list[Edge]] = []
    for edge in edges:
        if not runs or runs[-1][-1].end != edge.start:
            runs.append([])
        runs[-1].append(edge)
    return runs


def _joined(runs: list[Figure], gap: float) -> list[Figure]:
    moves = merged([end for run in runs for end in (run.start, run.end)], gap)
    runs = [_with_ends(run, moves[run.start], moves[run.end]) for run in runs]
    runs = [run for run in runs if run.edges]
    ending: dict[complex, list[Figure]] = defaultdict(list)
    for run in runs:
        ending[run.start].append(run)
        ending[run.end].append(run)
    unused = set(runs)

    def continued(figure: Figure) -> Figure:
        edges = list(figure.edges)
        while len(meeting := ending[edges[-1].end]) == 2 and (others := unused.intersection(meeting)):
            following = others.pop()
            unused.remove(following)
            edges += following.edges if following.start == edges[-1].end else following.backwards().edges
        return Figure(figure.layer, edges)

    joined = []
    for run in runs:
        if run in unused:
            unused.remove(run)
            joined.append(continued(continued(run.backwards()).backwards()))
    return joined


def _each_once(figures: list[Figure], gap: float) -> tuple[list[Figure], list[Figure]]:
    """A ring or a line that lies on an earlier ring all along is a copy."""
    figures = sorted(figures, key=lambda figure: not figure.closed)
    lines = np.array([figure.line for figure in figures], dtype=object)
    copies = set()
    for own, other in shapely.STRtree(lines).query(lines, "dwithin", gap).T.tolist():
        if other < own and figures[other].closed and lines[other].buffer(gap).covers(lines[own]):
            copies.add(figures[own])
    return [own for own in figures if own not in copies], [own for own in figures if own in copies]
