"""The model of a slab."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from scheibe.bending.loads import LOADS
from scheibe.bending.model import BendingModel
from scheibe.bending.outline.body import DividedBody
from scheibe.core.audit import Remark, Statement
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Many
from scheibe.core.imposed import Settlement, Temperature
from scheibe.core.model import DEFAULT_TOLERANCE, NOTHING, Model
from scheibe.core.records import Named, OneOf, check_fit, entry
from scheibe.plane.orthotropy import Orthotropy
from scheibe.plane.reinforcement import Reinforcement, check_in_slab
from scheibe.slabs.beams.beam import SlabBeam, refuse_doubles
from scheibe.slabs.imposed import check_keys, refuse_steps
from scheibe.slabs.overlaps import overlaps, refuse_overlapping_heads
from scheibe.slabs.supports import SUPPORTS
from scheibe.slabs.vibration.request import Vibration

if TYPE_CHECKING:
    from scheibe.slabs.result import SlabResult


@dataclass(frozen=True, kw_only=True)
class Slab(BendingModel):
    """A slab or plate, loaded across its plane. An edge without a support is free.

    `beams` are `SlabBeam`s by name, and `orthotropy` makes it stiffer one way. `reinforcement` states the steel for
    the checks, and `vibration` asks for natural frequencies.
    """

    kind = "slab"
    _may_be_orthotropic = True

    orthotropy: Orthotropy | None = entry(OneOf(Orthotropy), default=None, key="geometry.orthotropy")
    loads: Sequence[Any] = entry(Many(OneOf(*LOADS.classes(), Temperature, Settlement)), default=())
    supports: Mapping[str, Any] = entry(Named(SUPPORTS), default=NOTHING)
    beams: Mapping[str, SlabBeam] = entry(Named(OneOf(SlabBeam)), default=NOTHING)
    reinforcement: Reinforcement | None = entry(OneOf(Reinforcement), default=None)
    vibration: Vibration | None = entry(OneOf(Vibration), default=None)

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
        from scheibe.refine.adapt import Options
        from scheibe.slabs.solve import solve

        options = Options.checked(tolerance, spacing, scheme, solver)
        if options.scheme == "13-point" and any(self._body.orthotropies):
            raise InputError("the 13-point stencil serves isotropic slabs only. Choose a wider one.", ("scheme",))
        return solve(self, options)

    @cached_property
    def _body(self) -> DividedBody:
        return DividedBody(self, self.orthotropy, list(self.beams.values()))

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.vibration is not None:
            with located("vibration"):
                check_fit(self.vibration, self)

    def _check(self) -> None:
        check_keys(self)
        super()._check()
        if self.reinforcement is not None:
            check_in_slab(self.reinforcement, self)
        for name, beam in self.beams.items():
            with located("beams", name):
                check_fit(beam, self)
        refuse_doubles(self.beams, self._body)
        refuse_overlapping_heads(self)
        refuse_steps(self)

    def _statements(self, model: Model) -> Iterator[Statement]:
        yield from super()._statements(model)
        yield from overlaps(self)
        yield from self._zones_without_effect()

    def _zones_without_effect(self) -> Iterator[Remark]:
        if self.orthotropy is None or self.orthotropy.rigidities is None:
            return
        for index, zone in enumerate(self.zones):
            if zone.orthotropy is None and (zone.thickness or zone.E):
                yield Remark(
                    "it keeps the slab's given rigidities, whatever its thickness or E. "
                    "Give it an 'orthotropy' of its own.",
                    ("geometry", "zones", index),
                )
