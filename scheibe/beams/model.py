"""The model of a continuous beam."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from scheibe.beams.axis import SNAP, Axis, check_on_beam
from scheibe.beams.loads import BeamLineLoad, BeamLoad, BeamMoment, BeamPointLoad, effects_of
from scheibe.beams.result import BeamResult
from scheibe.beams.solve import solve_beam
from scheibe.beams.spans import Span
from scheibe.beams.supports import BeamClamped, BeamPinned, BeamSupport
from scheibe.core.audit import Statement
from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import Many, Number, Text
from scheibe.core.model import DEFAULT_TOLERANCE, NOTHING, Model, SelfWeight, case_names, check_tolerance
from scheibe.core.records import Named, OneOf, entry
from scheibe.core.sizes import Extent


@dataclass(frozen=True)
class Beam(Model):
    """A continuous beam without shear strain. x runs to the right from its left end, through the `spans` in order.

    `patterned` names the load cases that may stand on some spans and not on others, as live load does.
    `probes` are places x, by name.
    """

    kind = "beam"

    spans: Sequence[Span] = entry(Many(OneOf(Span), at_least=1))
    supports: Mapping[str, BeamSupport] = entry(Named(OneOf(BeamPinned, BeamClamped)), default=NOTHING, kw_only=True)
    loads: Sequence[BeamLoad | SelfWeight] = entry(
        Many(OneOf(BeamLineLoad, BeamPointLoad, BeamMoment, SelfWeight)), default=(), kw_only=True
    )
    patterned: Sequence[str] = entry(Many(Text()), default=(), kw_only=True)
    probes: Mapping[str, float] = entry(Named(Number(LENGTH), key="at"), default=NOTHING, kw_only=True)

    @property
    def length(self) -> float:
        """The length of all spans together."""
        return sum(span.length for span in self.spans)

    def solve(self, *, tolerance: float = DEFAULT_TOLERANCE) -> BeamResult:
        """Solve the beam. The answer is exact but for rounding, whatever the `tolerance`."""
        return solve_beam(self, check_tolerance(tolerance))

    def _statements(self, model: Model) -> Iterator[Statement]:
        yield Extent(max(span.length for span in self.spans), ("spans",))

    def _check(self) -> None:
        length = self.length
        for index, span in enumerate(self.spans):
            if span.length < 10 * SNAP * length:
                message = f"{span.length:g} is next to nothing in a beam of {length:g}. Check its unit."
                raise InputError(message, ("spans", index, "length"))
        Axis(self)  # refuses a misplaced support
        for index, load in enumerate(self.loads):
            if effects_of(load, length).own_weight:
                with located("loads", index):
                    self._check_sizes()
        for name, x in self.probes.items():
            with located("probes", name, "at"):
                check_on_beam(self, x)
        self._check_patterned()

    def _check_sizes(self) -> None:
        for number, span in enumerate(self.spans, 1):
            if span.size is None:
                raise InputError(f"self-weight needs the 'size' of span {number}. Give that, or use a line load.")

    def _check_patterned(self) -> None:
        cases = case_names(self)
        for index, case in enumerate(self.patterned):
            if case not in cases:
                mend = suggest(case, cases) if cases else f'Mark its loads with case = "{case}".'
                raise InputError(f"no load is in the case '{case}'. {mend}", ("patterned", index))
