"""The model of a wall."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from scheibe.core.audit import Remark, Statement
from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Choice, Many, Number
from scheibe.core.imposed import Settlement, Temperature
from scheibe.core.model import DEFAULT_TOLERANCE, NOTHING, Model, SelfWeight
from scheibe.core.records import Named, OneOf, Record, check_fit, entry
from scheibe.plane.model import PlaneModel
from scheibe.plane.reinforcement import Reinforcement, check_in_wall
from scheibe.walls.outline.dam_loads import Silt, Westergaard
from scheibe.walls.outline.floor_load import FloorLoad
from scheibe.walls.outline.imposed_loads import ImposedStrain, check_on_wall
from scheibe.walls.outline.loads import Inertia, LineLoad, PointLoad, Pressure, WallLoad, Water
from scheibe.walls.outline.supports import Bearing, Fixed, Roller, Spring, Support, hold_of
from scheibe.walls.outline.tendons import Tendon
from scheibe.walls.storeys.body import StoreyedBody

if TYPE_CHECKING:
    from scheibe.walls.stresses.result import WallResult


class _Family(OneOf):
    """Takes any subclass of `base`. A problem file can name only those that are listed."""

    def __init__(self, base: type[Record], *listed: type[Record]) -> None:
        super().__init__(*listed)
        self._base = base

    def clean(self, value: object) -> Record:
        return value if isinstance(value, self._base) else super().clean(value)


SUPPORTS = _Family(Support, Bearing, Fixed, Roller, Spring)
LOADS = _Family(
    WallLoad,
    LineLoad,
    Pressure,
    Water,
    Silt,
    Westergaard,
    PointLoad,
    FloorLoad,
    SelfWeight,
    Inertia,
    Temperature,
    ImposedStrain,
    Settlement,
    Tendon,
)


@dataclass(frozen=True, kw_only=True)
class Wall(PlaneModel):
    """A wall, deep beam or dam pier, loaded in its own plane. `plane` is "stress" or "strain".

    `storeys` lists the rising levels y of its floors, from the base. Storey 1 lies between the first two.
    `reinforcement` states the steel for the checks.
    """

    kind = "wall"
    _cuts_have_sides = True

    plane: str = entry(Choice("stress", "strain"), default="stress", key="geometry.plane")
    storeys: Sequence[float] = entry(Many(Number(LENGTH)), default=(), key="geometry.storeys")
    supports: Mapping[str, Any] = entry(Named(SUPPORTS), default=NOTHING)
    loads: Sequence[Any] = entry(Many(LOADS), default=())
    reinforcement: Reinforcement | None = entry(OneOf(Reinforcement), default=None)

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
        if self.reinforcement is not None:
            check_in_wall(self.reinforcement, self)
        if self.zones:
            with located("geometry", "zones"):
                self._body.check_pinches()
        for name, support in self.supports.items():
            with located("supports", name):
                check_fit(support, self)
                self._check_overlaps(name, support)
        for index, load in enumerate(self.loads):
            with located("loads", index):
                check_on_wall(load, self)

    def _statements(self, model: Model) -> Iterator[Statement]:
        yield from super()._statements(model)
        for sentence in self._body.members.left_out:
            yield Remark(sentence, ("geometry", "storeys"))

    def _check_overlaps(self, name: str, support: Support) -> None:
        """With the supports that are listed before it."""
        span = self._body.span(support)
        hold = hold_of(support)
        for other_name, other in self.supports.items():
            if other_name == name:
                return
            if span.overlaps(self._body.span(other)) and not hold.may_overlap(hold_of(other)):
                raise InputError(f"it overlaps the support '{other_name}'. Shorten one, so that they only touch.")

    @cached_property
    def _body(self) -> StoreyedBody:
        return StoreyedBody(self)
