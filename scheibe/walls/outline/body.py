"""The body of a wall: how thick it may be, and on which side of a loaded line a cut is taken."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from grids.curves import Curves
from scheibe.core.sizes import BLOCK, SLICE
from scheibe.plane.body import Body
from scheibe.plane.sides import Side, beside, default_side
from scheibe.plane.stretch import Stretch
from scheibe.walls.outline.loads import FloorLoad

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall


class WallBody(Body):
    def __init__(self, model: Wall) -> None:
        super().__init__(model)
        self.build = BLOCK if model.plane == "stress" else SLICE  # in plane strain, the thickness is that of any slice
        self._actions = (*model.loads, *model.supports.values())

    @cached_property
    def _loaded_lines(self) -> Curves:
        """The floors, and the edges with a load or a support."""
        ends = [action._ends(self) for action in self._actions if isinstance(action, FloorLoad)]
        floors = Curves.lines(*np.reshape(ends, (-1, 2)).T)
        spans = [self.span(action) for action in self._actions if isinstance(action, Stretch)]
        edges = self.edges.split_at([float(span.position(end)) for span in spans for end in (0, 1)])
        loaded = np.zeros(len(edges), bool)
        for span in spans:
            loaded |= span.covers(edges.middle)
        return Curves.joined([floors, edges.curves[loaded]])

    def side_of(self, start: complex, end: complex) -> Side | None:
        return default_side(self.edges, self._loaded_lines, start, end)

    def cut_line(self, start: complex, end: complex, side: str | None = None) -> tuple[complex, complex]:
        if side is None and (default := self.side_of(start, end)):
            side = default.name
        return (start, end) if side is None else beside(start, end, side)
