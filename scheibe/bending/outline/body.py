"""A body that is also divided along its inner walls, line loads and the kinks of a taper.

The shear jumps along these lines, which no smooth spline can follow. So each side gets ordinates of its own, and a
joint ties them together. A line that ends inside a part is continued to that part's edge as a seam.
"""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np

from grids.curves import Curves
from grids.lattice import MOST_PARTS
from scheibe.bending.loads import SlabLineLoad
from scheibe.bending.outline.patches import Patch, divided, inner_pieces, patch_of
from scheibe.bending.outline.rounding import rounded
from scheibe.core.errors import InputError, located
from scheibe.geometry.curves import nearest
from scheibe.geometry.outline import Shape
from scheibe.geometry.region import NEAR, simple_ring
from scheibe.plane.body import Body
from scheibe.plane.sides import Side, runs_along, side_towards
from scheibe.plane.thickness import ThicknessLaw

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel


class DividedBody(Body):
    """`whole` has the edges before the lines divided them, and `origin` gives each part's number there."""

    def __init__(self, model: BendingModel) -> None:
        super().__init__(model)
        self._split_at_supports(model)
        self.whole = self.edges
        self.origin = np.arange(len(self.laws))
        self._ends: dict[tuple[Any, Any], tuple[complex, complex]] = {}
        self._marks = self.whole.curves.start
        loads = [load for load in model.loads if isinstance(load, SlabLineLoad)]
        self._line_loads = loads
        for lines in (model._walls.values(), loads):  # the longest first, so that the seams of the others stay short
            for start, end in sorted(map(self.ends, lines), key=lambda ends: -abs(ends[1] - ends[0])):
                self._divide(start, end)
        for start, end in zip(self.kinks.start.tolist(), self.kinks.end.tolist(), strict=True):
            self._divide(start, end)
        if len(self.origin) > len(self.laws):
            self._inherit()

    def side_of(self, start: complex, end: complex) -> Side | None:
        """The shear jumps along a line load. A cut gives that on its own left."""
        ends = [self.ends(load) for load in self._line_loads]
        loaded = Curves.lines(*np.reshape(ends, (-1, 2)).T)
        if not runs_along(loaded, start, end).any():
            return None
        if not len(inner_pieces(self.whole, Curves.lines(start, end))[0]):  # along an edge
            return None
        return Side(side_towards(1j * (end - start)), "a line load")

    def _split_at_supports(self, model: BendingModel) -> None:
        spans = {}
        for name, support in model._edge_supports.items():
            with located("supports", name):
                spans[name] = self.span(support)
        if ends := [float(span.position(end)) for span in spans.values() if not span.closed for end in (0, 1)]:
            self.edges = self.edges.split_at(ends)
        hinged = np.zeros(len(self.edges), bool)
        for name, span in spans.items():
            hinged |= span.covers(self.edges.middle) & (not model._edge_supports[name]._holds_slope)
        self.edges, self.rounded_chords = rounded(self.edges, hinged)

    def ends(self, line: Any) -> tuple[complex, complex]:
        """Of a straight line. One that is meant for a vertex, another line's end or an edge goes to it."""
        key = line.start, line.end
        if key not in self._ends:
            points = self.frame.inward(key)
            lines = [Curves.lines(*ends) for ends in self._ends.values() if ends[0] != ends[1]]
            curves = Curves.joined([self.whole.curves, *lines])
            index, t, distance = nearest(curves, points)
            points = np.where(distance < NEAR, curves.at(index, t)[0], points)
            gaps = abs(points[:, None] - self._marks)
            start, end = np.where(gaps.min(1) < NEAR, self._marks[gaps.argmin(1)], points).tolist()
            self._ends[key] = (start, end)
            self._marks = np.append(self._marks, [start, end])
        return self._ends[key]

    def _divide(self, start: complex, end: complex) -> None:
        """A line that would leave a sliver, or too many parts, stays inside its part, where finer cells follow it."""
        if abs(end - start) <= 1e-5:
            return
        with suppress(InputError):
            edges, former = divided(self.edges, self.region, start, end)
            if len(former) <= MOST_PARTS:
                self.edges = edges
                self.origin = self.origin[former]
        index, t, distance = nearest(self.edges.curves, np.array([start, end]))
        self.edges = self.edges.split(index[distance < 1e-6], t[distance < 1e-6])

    def _inherit(self) -> None:
        """Give each new part the material and the thickness of the one that it was cut from."""
        laws = []
        self.materials = [self.materials[number] for number in self.origin]
        for part, law in enumerate(self.laws[number] for number in self.origin):
            y = self.edges.curves.start.imag[self.edges.part == part]
            kinks = [height for height in law.kinks if y.min() + 1e-6 < height < y.max() - 1e-6]
            heights = np.array([y.min(), *kinks, y.max()])
            values = law.at(heights)
            laws.append(
                ThicknessLaw(heights, values if np.ptp(values) > 1e-9 * values[0] else values[[0] * len(values)])
            )
        self.laws = laws
        self.tapered = np.array([law.varies for law in laws])
        self._uniform = np.array([law.values[0] for law in laws])

    def patch(self, shape: Shape) -> Patch:
        """The material inside a shape."""
        return patch_of(self.edges, simple_ring(shape, self.frame))
