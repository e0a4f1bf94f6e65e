"""The body of a wall: how thick it may be, and on which side of a loaded line a cut is taken."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from grids.curves import Curves
from scheibe.core.errors import InputError
from scheibe.core.sizes import BLOCK, SLICE
from scheibe.geometry.curves import TOUCH, batches, nearest
from scheibe.plane.body import Body, seam_levels
from scheibe.plane.sides import Side, beside, default_side
from scheibe.walls.outline.action import covered_edges
from scheibe.walls.outline.loads import actions_of

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall

_CUSP = 0.01  # radians: two edges that meet at a smaller angle only touch


class WallBody(Body):
    def __init__(self, model: Wall) -> None:
        super().__init__(model)
        if len(self.kinks) and seam_levels(model, self.frame):
            self._add_seams(model)
        self.build = BLOCK if model.plane == "stress" else SLICE  # in plane strain, the thickness is that of any slice
        self._loads = model.loads
        self._supports = model.supports

    def _add_seams(self, model: Wall) -> None:
        """No smooth spline follows the forces across a sharp kink of a taper, so each side becomes a part."""
        try:
            super().__init__(model, seams=True)
            self.check_pinches()
        except InputError:  # a seam would leave a sliver, so finer cells have to do
            super().__init__(model)

    @cached_property
    def _loaded_lines(self) -> Curves:
        """The floors, and the edges with a load or a support."""
        lines = []
        spans = []
        for load in self._loads:
            for action in actions_of(load, self):
                lines += action.lines
                spans += action.spans
        spans += [self.span(support) for support in self._supports.values()]
        starts, ends = np.reshape(lines, (-1, 2)).T
        breaks = [float(span.position(share)) for span in spans for share in (0, 1)]
        edges = self.edges.split_at(breaks)
        loaded = edges.curves[covered_edges(edges, spans)]
        return Curves.joined([Curves.lines(starts, ends), loaded])

    @cached_property
    def _loaded_points(self) -> np.ndarray:
        """Where bare forces act inside."""
        actions = [action for load in self._loads for action in actions_of(load, self)]
        return np.array([point for action in actions for point in action.points], complex)

    def side_of(self, start: complex, end: complex) -> Side | None:
        side = default_side(self.edges, self._loaded_lines, start, end)
        if side is not None or not len(self._loaded_points):
            return side
        _, _, distance = nearest(Curves.lines(start, end), self._loaded_points)
        if distance.min() > 10 * TOUCH:
            return None
        is_level = abs((end - start).real) >= abs((end - start).imag)
        return Side("above" if is_level else "left", "a line through a point force")

    def cut_line(self, start: complex, end: complex, side: str | None = None) -> tuple[complex, complex]:
        if side is not None:
            return beside(start, end, side)
        default = self.side_of(start, end)
        if default is None:
            return start, end
        return beside(start, end, default.name)

    def check_pinches(self) -> None:
        """One grid holds the stress function of a part, so it cannot differ on the two sides of a pinch."""
        edges = self.edges
        vertices = edges.curves.start
        at_joint = edges.is_joint | edges.is_joint[edges.preceding]
        pinched = at_joint & (abs(edges.turn) > np.pi - _CUSP)
        for part in range(len(self.materials)):
            in_part = edges.part == part
            own = np.flatnonzero(in_part & at_joint)
            for batch in batches(len(own), len(edges)):
                distances = abs(vertices[own[batch], None] - vertices[in_part])
                is_met_twice = (distances < TOUCH).sum(1) > 1
                pinched[own[batch]] |= is_met_twice
        if pinched.any():
            place = self.frame.text(vertices[pinched.argmax()])
            raise InputError(
                f"a zone touches another edge at the single point {place}, and pinches the material beside it. "
                "Let the zone reach a little across that edge, or stop short of it."
            )
