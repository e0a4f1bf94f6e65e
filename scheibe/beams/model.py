"""The model of a continuous beam."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from scheibe.beams.loads import BeamLineLoad, BeamMoment, BeamPointLoad
from scheibe.beams.spans import Span
from scheibe.beams.supports import BeamClamped, BeamPinned
from scheibe.core.audit import Statement
from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import Many, Number, Text
from scheibe.core.model import DEFAULT_TOLERANCE, NOTHING, Model, SelfWeight, case_names, check_tolerance
from scheibe.core.records import Named, OneOf, entry
from scheibe.core.sizes import Extent

if TYPE_CHECKING:
    from scheibe.beams.result import BeamResult

SNAP = 1e-6  # of the beam's length: how far a support may miss a span's end, or any point the beam's


@dataclass(frozen=True)
class Beam(Model):
    """A continuous beam without shear strain. x runs to the right from its left end, through the `spans` in order.

    `patterned` names the load cases that may stand on some spans and not on others, as live load does.
    """

    kind = "beam"

    spans: Sequence[Span] = entry(Many(OneOf(Span), at_least=1))
    supports: Mapping[str, Any] = entry(Named(OneOf(BeamPinned, BeamClamped)), default=NOTHING, kw_only=True)
    loads: Sequence[Any] = entry(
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
        from scheibe.beams.solve import solve

        return solve(self, check_tolerance(tolerance))

    @cached_property
    def _sums(self) -> np.ndarray:
        return np.cumsum([0.0, *(span.length for span in self.spans)])

    @cached_property
    def _held(self) -> dict[int, str]:
        """The name of the support at each span end that has one."""
        return {self._nearest_end(support.at): name for name, support in self.supports.items()}

    @cached_property
    def _ends(self) -> np.ndarray:
        """The x of the span ends. Where there is a support its own x counts, so that the user's number finds it."""
        ends = self._sums.copy()
        for index, name in self._held.items():
            ends[index] = self.supports[name].at
        return ends

    def _statements(self, model: Model) -> Iterator[Statement]:
        yield Extent(max(span.length for span in self.spans), ("spans",))

    def _nearest_end(self, x: float) -> int:
        return int(np.abs(self._sums - x).argmin())

    def _stiffening(self, index: int, x: np.ndarray) -> np.ndarray:
        """The inertia at `x` in a span, over that of its plain part."""
        start, end = self._ends[index : index + 2]
        span = self.spans[index]
        return span._stiffening((x - start) / (end - start) * span.length)

    def _check(self) -> None:
        for index, span in enumerate(self.spans):
            if span.length < 10 * SNAP * self.length:
                message = f"{span.length:g} is next to nothing in a beam of {self.length:g}. Check its unit."
                raise InputError(message, ("spans", index, "length"))
        self._check_supports()
        for index, load in enumerate(self.loads):
            with located("loads", index):
                self._check_load(load)
        for name, x in self.probes.items():
            with located("probes", name, "at"):
                self._check_on_beam(x)
        for index, case in enumerate(self.patterned):
            if case not in (cases := case_names(self)):
                mend = suggest(case, cases) if cases else f'Mark its loads with case = "{case}".'
                raise InputError(f"no load is in the case '{case}'. {mend}", ("patterned", index))

    def _check_supports(self) -> None:
        taken: dict[int, str] = {}
        for name, support in self.supports.items():
            index = self._nearest_end(support.at)
            with located("supports", name, "at"):
                if abs(self._sums[index] - support.at) > SNAP * self.length:
                    raise InputError(
                        f"{support.at:.10g} is not the end of a span; the nearest is at {self._sums[index]:.10g}. "
                        "Move the support there, or change the spans."
                    )
                if taken.setdefault(index, name) != name:
                    raise InputError(f"the support '{taken[index]}' is there already. Remove one of the two.")

    def _check_load(self, load: Any) -> None:
        if isinstance(load, SelfWeight):
            for number, span in enumerate(self.spans, 1):
                if span.size is None:
                    raise InputError(f"self-weight needs the 'size' of span {number}. Give that, or use a line load.")
        elif isinstance(load, BeamLineLoad):
            start, end = load._reach(self.length)
            for key, x in (("from", start), ("to", end)):
                with located(key):
                    self._check_on_beam(x)
            if abs(end - start) <= SNAP * self.length:
                raise InputError("'from' and 'to' are the same point. Move one of them, or use a point load.")
        else:
            with located("at"):
                self._check_on_beam(load.at)

    def _check_on_beam(self, x: float) -> None:
        if not -SNAP <= x / self.length <= 1 + SNAP:
            raise InputError(f"{x:.10g} is not on the beam. Give an x from 0 to {self.length:.10g}.")
