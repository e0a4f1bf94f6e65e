"""A body that is also divided along its inner walls, line loads and the kinks of a taper.

The shear jumps along these lines, which no smooth spline can follow. So each side gets ordinates of its own, and a
joint ties them together. A line that ends inside a part is continued to that part's edge as a seam.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Protocol

import numpy as np

from grids.curves import Curves
from grids.lattice import MOST_PARTS
from scheibe.bending.hooks import Line, action_of, bearings_of
from scheibe.bending.outline.patches import Patch, divided, inner_pieces, patch_of
from scheibe.bending.outline.rounding import rounded
from scheibe.core.errors import InputError, located
from scheibe.geometry.curves import nearest
from scheibe.geometry.outline import Shape
from scheibe.geometry.region import NEAR, Span, simple_ring
from scheibe.plane.body import Body
from scheibe.plane.orthotropy import Orthotropy
from scheibe.plane.sides import Side, runs_along, side_towards
from scheibe.plane.thickness import ThicknessLaw

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel

ON_EDGE = 1e-6  # of the size: a point this near to an edge lies on it, but for rounding
_SHORTEST_LINE = 1e-5  # of the size: the ends of a shorter line count as one point
_UNIFORM = 1e-9  # a thickness that varies by a smaller share does so by rounding


class Rib(Line, Protocol):
    """A beam under the plate, with its width and its whole depth. It resists twisting if `torsion` is not 0."""

    @property
    def size(self) -> Sequence[float]: ...

    @property
    def torsion(self) -> float: ...


class DividedBody(Body):
    """`whole` has the edges before the lines divided them, and `origin` gives each part's number there.

    `actions` are the model's loads, `bearings` its supports, and `ribs` its beams.
    """

    curved = False  # whether the loads also stretch it

    def __init__(self, model: BendingModel, orthotropy: Orthotropy | None = None, ribs: Sequence[Rib] = ()) -> None:
        super().__init__(model, orthotropy=orthotropy)
        self.ribs = ribs
        self.actions = [action_of(load) for load in model.loads]
        self.bearings = bearings_of(model)
        self.loaded_lines = [line for action in self.actions for line in action.lines]
        self.supported_lines = [line for bearing in self.bearings.values() for line in bearing.lines]
        self.supported_lines += ribs
        self.supported_spans = self._find_supported_spans()
        self._split_at_supports()
        self.edges, self.rounded_chords = rounded(self.edges, self._hinged())
        self.whole = self.edges
        self.origin = np.arange(len(self.laws))
        self._ends: dict[tuple[Sequence[float], Sequence[float]], tuple[complex, complex]] = {}
        self._marks = self.whole.curves.start  # the points that attract the ends of lines
        self._patches: dict[Shape, Patch] = {}
        self._divide_along_lines()

    def ends(self, line: Line) -> tuple[complex, complex]:
        """Of a straight line. One that is meant for a vertex, another line's end or an edge goes to it."""
        key = (line.start, line.end)
        if key not in self._ends:
            start, end = self._snapped(self.frame.inward(key)).tolist()
            self._ends[key] = (start, end)
            self._marks = np.append(self._marks, [start, end])
        return self._ends[key]

    def check_line(self, line: Line) -> None:
        """Refuse a line that has no length in the material."""
        start, end = self.ends(line)
        if abs(end - start) <= _SHORTEST_LINE:
            raise InputError("'from' and 'to' are the same point. Move one of them.")
        if not self.edges.across(start, end):
            raise InputError("this line meets no material. Move its ends so that it crosses the body.")

    def patch(self, shape: Shape) -> Patch:
        """The material inside a shape."""
        if shape not in self._patches:
            self._patches[shape] = patch_of(self.edges, simple_ring(shape, self.frame))
        return self._patches[shape]

    def side_of(self, start: complex, end: complex) -> Side | None:
        """The shear jumps along a line load. A cut gives that on its own left."""
        ends = np.reshape([self.ends(line) for line in self.loaded_lines], (-1, 2))
        loaded = Curves.lines(ends[:, 0], ends[:, 1])
        if not runs_along(loaded, start, end).any():
            return None
        inside, _ = inner_pieces(self.whole, Curves.lines(start, end))
        if not len(inside):  # it runs along an edge
            return None
        return Side(side_towards(1j * (end - start)), "a line load")

    def thickness_at_middle(self, line: Line) -> float:
        """Along a step in the thickness, that of the thicker side."""
        start, end = self.ends(line)
        aside = 1j * ON_EDGE * (end - start) / abs(end - start)
        part, points, _ = self.edges.settle((start + end) / 2 + np.array([aside, -aside]))
        return float(self.thickness(part, points).max())

    @property
    def thinnest(self) -> float:
        return float(min(law.values.min() for law in self.laws))

    def _find_supported_spans(self) -> dict[str, Span]:
        spans = {}
        for name, bearing in self.bearings.items():
            if bearing.stretch is not None:
                with located("supports", name):
                    spans[name] = self.span(bearing.stretch)
        return spans

    def _split_at_supports(self) -> None:
        ends = []
        for span in self.supported_spans.values():
            if not span.closed:
                ends += [float(span.position(0)), float(span.position(1))]
        if ends:
            self.edges = self.edges.split_at(ends)

    def _hinged(self) -> np.ndarray:
        """Whether each edge is supported but free to turn."""
        hinged = np.zeros(len(self.edges), bool)
        for name, span in self.supported_spans.items():
            if not self.bearings[name].holds_slope:
                hinged |= span.covers(self.edges.middle)
        return hinged

    def _snapped(self, points: np.ndarray) -> np.ndarray:
        """Each point, moved onto an edge or an earlier line that is near, and then onto a vertex or an end."""
        lines = [Curves.lines(start, end) for start, end in self._ends.values() if start != end]
        curves = Curves.joined([self.whole.curves, *lines])
        index, t, distance = nearest(curves, points)
        feet, _ = curves.at(index, t)
        points = np.where(distance < NEAR, feet, points)
        gaps = abs(points[:, None] - self._marks)
        closest = self._marks[gaps.argmin(1)]
        return np.where(gaps.min(1) < NEAR, closest, points)

    def _divide_along_lines(self) -> None:
        for lines in (self.supported_lines, self.loaded_lines):
            ends = [self.ends(line) for line in lines]
            # The longest first, so that the seams of the others stay short.
            ends.sort(key=lambda pair: -abs(pair[1] - pair[0]))
            for start, end in ends:
                self._divide(start, end)
        for start, end in zip(self.kinks.start.tolist(), self.kinks.end.tolist(), strict=True):
            self._divide(start, end)
        if len(self.origin) > len(self.laws):
            self._inherit()

    def _divide(self, start: complex, end: complex) -> None:
        """A line that would leave a sliver, or too many parts, stays inside its part, where finer cells follow it."""
        if abs(end - start) <= _SHORTEST_LINE:
            return
        with suppress(InputError):
            edges, former = divided(self.edges, self.region, start, end)
            if len(former) <= MOST_PARTS:
                self.edges = edges
                self.origin = self.origin[former]
        index, t, distance = nearest(self.edges.curves, np.array([start, end]))
        on_edge = distance < ON_EDGE
        self.edges = self.edges.split(index[on_edge], t[on_edge])

    def _inherit(self) -> None:
        """Give each new part the material and the thickness of the one that it was cut from."""
        self.materials = [self.materials[former] for former in self.origin]
        self.orthotropies = [self.orthotropies[former] for former in self.origin]
        self.laws = [self._law_within(part, self.laws[former]) for part, former in enumerate(self.origin)]
        self.tapered = np.array([law.varies for law in self.laws])
        self._uniform = np.array([law.values[0] for law in self.laws])

    def _law_within(self, part: int, law: ThicknessLaw) -> ThicknessLaw:
        """The piece of a law between the bottom and the top of a part."""
        levels = self.edges.curves.start.imag[self.edges.part == part]
        bottom = levels.min()
        top = levels.max()
        kinks = [height for height in law.kinks if bottom + ON_EDGE < height < top - ON_EDGE]
        heights = np.array([bottom, *kinks, top])
        values = law.at(heights)
        if np.ptp(values) <= _UNIFORM * values[0]:
            values = np.full(len(values), values[0])
        return ThicknessLaw(heights, values)


def overlap(first: str, second: str) -> InputError:
    """The error for two supports in one place."""
    return InputError(f"it overlaps the support '{first}'. Shorten or move one of them.", ("supports", second))
