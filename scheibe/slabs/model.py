"""The model of a slab."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from scheibe.bending.loads import LOADS
from scheibe.bending.model import BendingModel
from scheibe.core.audit import Statement
from scheibe.core.fields import Many
from scheibe.core.imposed import Temperature
from scheibe.core.model import DEFAULT_TOLERANCE, NOTHING, Model
from scheibe.core.records import Named, OneOf, entry
from scheibe.plane.reinforcement import Reinforcement, check_in_slab
from scheibe.slabs.imposed import check_keys, refuse_steps
from scheibe.slabs.overlaps import overlaps, refuse_overlapping_heads
from scheibe.slabs.supports import SUPPORTS

if TYPE_CHECKING:
    from scheibe.slabs.result import SlabResult


@dataclass(frozen=True, kw_only=True)
class Slab(BendingModel):
    """A slab or plate, loaded across its plane. An edge without a support is free."""

    kind = "slab"

    loads: Sequence[Any] = entry(Many(OneOf(*LOADS.classes(), Temperature)), default=())
    supports: Mapping[str, Any] = entry(Named(SUPPORTS), default=NOTHING)
    reinforcement: Reinforcement | None = entry(OneOf(Reinforcement), default=None)

    def solve(
        self,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        spacing: float | None = None,
        scheme: str | None = None,
        solver: str = "direct",
    ) -> SlabResult:
        """Solve to within `tolerance` (1e-5 to 0.1) of the largest deflection, moment and reaction.

        `spacing` asks for a plain grid of that width instead. `scheme` is "13-point", "49-point", "81-point" or
        "121-point"; by default the tolerance picks it. `solver` is "direct" or "gauss-seidel".
        """
        from scheibe.bending.solve import solved
        from scheibe.refine.adapt import Options
        from scheibe.slabs.problem import SlabProblem
        from scheibe.slabs.result import SlabResult

        options = Options.checked(tolerance, spacing, scheme, solver)
        return solved(self, options, SlabProblem, SlabResult)

    def _check(self) -> None:
        check_keys(self)
        super()._check()
        if self.reinforcement is not None:
            check_in_slab(self.reinforcement, self)
        refuse_overlapping_heads(self)
        refuse_steps(self)

    def _statements(self, model: Model) -> Iterator[Statement]:
        yield from super()._statements(model)
        yield from overlaps(self)
