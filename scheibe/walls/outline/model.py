"""The model of a wall."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import TYPE_CHECKING, Any

import numpy as np

from scheibe.core.errors import InputError, located
from scheibe.core.fields import Choice, Many
from scheibe.core.model import DEFAULT_TOLERANCE, NOTHING, SelfWeight
from scheibe.core.records import Named, OneOf, check_fit, entry
from scheibe.geometry.curves import TOUCH, batches, line_centroid
from scheibe.plane.model import PlaneModel
from scheibe.walls.outline.body import WallBody
from scheibe.walls.outline.dam_loads import Silt, Westergaard
from scheibe.walls.outline.loads import FloorLoad, Inertia, LineLoad, PointLoad, Pressure, Water
from scheibe.walls.outline.supports import Bearing, Fixed, Roller, Spring, Support, hold_of

if TYPE_CHECKING:
    from scheibe.walls.stresses.result import WallResult

SUPPORTS = OneOf(Bearing, Fixed, Roller, Spring)
LOADS = OneOf(LineLoad, Pressure, Water, Silt, Westergaard, PointLoad, FloorLoad, SelfWeight, Inertia)


@dataclass(frozen=True, kw_only=True)
class Wall(PlaneModel):
    """A wall, deep beam or dam pier, loaded in its own plane. `plane` is "stress" or "strain"."""

    kind = "wall"

    plane: str = entry(Choice("stress", "strain"), default="stress", key="geometry.plane")
    supports: Mapping[str, Any] = entry(Named(SUPPORTS), default=NOTHING)
    loads: Sequence[Any] = entry(Many(LOADS), default=())

    def solve(
        self,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        spacing: float | None = None,
        scheme: str | None = None,
        solver: str = "direct",
    ) -> WallResult:
        """Solve to within `tolerance` (1e-5 to 0.1) of the largest value of each family, away from singular points.

        `spacing` asks for a plain grid of that width instead. `scheme` is "13-point", "49-point", "81-point" or
        "121-point"; by default the tolerance picks it. `solver` is "direct" or "gauss-seidel".
        """
        from scheibe.refine.adapt import Options
        from scheibe.walls.solve import solve

        return solve(self, Options.checked(tolerance, spacing, scheme, solver))

    def _check(self) -> None:
        super()._check()
        if self.zones:
            with located("geometry", "zones"):
                self._check_pinches()
        for index, load in enumerate(self.loads):
            with located("loads", index):
                if isinstance(load, PointLoad):
                    with located("at"):
                        self._check_on_edge(load.at)
                elif isinstance(load, FloorLoad):
                    self._body.check_crossed(load.start, load.end)
        for name, support in self.supports.items():
            with located("supports", name):
                self._check_support(name, support)

    def _check_on_edge(self, point: Sequence[float]) -> None:
        try:
            self._body.region.position_of(point)
        except InputError as error:
            if self._body.edges.part_at(self._body.frame.inward([point]))[0] >= 0:
                error.message += ' For a force inside the wall, use a short load of the kind "floor".'
            raise

    @cached_property
    def _body(self) -> WallBody:
        return WallBody(self)

    def _check_pinches(self) -> None:
        """One grid holds the stress function of a part, so it cannot differ on the two sides of a pinch."""
        edges = self._body.edges
        at_joint = edges.is_joint | edges.is_joint[edges.preceding]
        points = edges.curves.start
        pinched = at_joint & (abs(edges.turn) > np.pi - 0.01)
        for part in range(edges.part[-1] + 1):
            own = np.flatnonzero((edges.part == part) & at_joint)
            for batch in batches(len(own), len(edges)):
                pinched[own[batch]] |= (abs(points[own[batch], None] - points[edges.part == part]) < TOUCH).sum(1) > 1
        if pinched.any():
            raise InputError(
                f"a zone touches another edge at the single point {self._body.frame.text(points[pinched.argmax()])}, "
                "and pinches the material beside it. Let the zone reach a little across that edge, or stop short of it."
            )

    def _check_support(self, name: str, support: Support) -> None:
        check_fit(support, self)
        span = self._body.span(support)
        for other_name, other in takewhile(lambda item: item[0] != name, self.supports.items()):
            crosswise = hold_of(support).may_overlap(hold_of(other))
            if span.overlaps(self._body.span(other)) and not crosswise:
                raise InputError(f"it overlaps the support '{other_name}'. Shorten one, so that they only touch.")

    @cached_property
    def _pivots(self) -> np.ndarray:
        """The point of each support about which its moment is given."""
        region = self._body.region
        spans = [self._body.span(support) for support in self.supports.values()]
        pivots = region.at(np.array([span.position(0.5) for span in spans]))[0]
        for number, span in enumerate(spans):
            if span.closed:
                pivots[number] = line_centroid(region.curves[span.covers(region.positions[:-1])])
        return pivots
