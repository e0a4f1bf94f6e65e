"""The spans of a beam, and how their sections vary."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.audit import Remark, Statement
from scheibe.core.dimensions import LENGTH, SECOND_MOMENT
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Choice, Number, Pair
from scheibe.core.records import OneOf, Record, entry
from scheibe.core.sizes import Build, Gauge

if TYPE_CHECKING:
    from scheibe.beams.model import Beam

_LENGTH = Number(LENGTH, above=0)
_INERTIA = Number(SECOND_MOMENT, above=0)
GREATEST_RATIO = 1e6  # of a haunch's inertia to its span's: a hundred times the depth
_SECTION = Build(stockiest=0.5, thickest=20.0)  # the deepest girders of bridges stay below that
_LARGEST_RELATIVE = 10  # smaller inertias often stand for ratios, as in a calculation by hand


@dataclass(frozen=True)
class Haunch(Record):
    """A deepening over `length` towards the support, where the section has this `inertia` or `depth`.

    With ξ = distance from the support / `length`, the depth is linear in ξ ("straight") or in (1 - ξ)² ("parabolic"),
    or 1/inertia is linear in ξ² ("franke"). It lies at "both" ends of its span, or at the "left" or "right" `end`.
    Its `shape` is "straight", "parabolic" or "franke".
    """

    length: float = entry(_LENGTH)
    inertia: float | None = entry(_INERTIA, default=None, kw_only=True)
    depth: float | None = entry(_LENGTH, default=None, kw_only=True)
    shape: str = entry(Choice("straight", "parabolic", "franke"), default="straight", kw_only=True)
    end: str = entry(Choice("both", "left", "right"), default="both", kw_only=True)

    def _check(self) -> None:
        if (self.inertia is None) == (self.depth is None):
            raise InputError("give either the 'inertia' or the 'depth' at the support, and not both.")


@dataclass(frozen=True)
class Span(Record):
    """A `length` of beam with a second moment of area `inertia`, or a rectangular section of `size` (width, depth).

    A `haunch` deepens it towards the supports.
    """

    length: float = entry(_LENGTH)
    inertia: float | None = entry(_INERTIA, default=None, kw_only=True)
    size: Sequence[float] | None = entry(Pair(_LENGTH, "[width, depth]"), default=None, kw_only=True)
    haunch: Haunch | None = entry(OneOf(Haunch), default=None, kw_only=True)

    def _check(self) -> None:
        if (self.inertia is None) == (self.size is None):
            raise InputError("give either 'inertia' or 'size' = [width, depth], and not both.")
        if self.haunch is not None:
            with located("haunch"):
                self._check_haunch(self.haunch)

    def _statements(self, model: Beam) -> Iterator[Statement]:
        longest = max(span.length for span in model.spans)
        if self.size:
            yield Gauge(max(self.size), model.length, longest, _SECTION, model.material, ("size",), "a section")
        elif self.inertia and self.inertia > _LARGEST_RELATIVE and (12 * self.inertia) ** 0.25 > longest:
            unit = model.units.length
            yield Remark(
                f"{self.inertia:g} {unit}⁴ is the inertia of a square section that is thicker than any span is long. "
                f'Check its unit: bare numbers are in {unit}⁴, and a problem file also takes "8360 cm^4".',
                ("inertia",),
            )

    def _check_haunch(self, haunch: Haunch) -> None:
        if haunch.depth is not None and self.size is None:
            raise InputError("a depth needs the 'size' of the span. Give that, or the haunch's 'inertia'.", ("depth",))
        room = self.length / 2 if haunch.end == "both" else self.length
        if haunch.length > room * (1 + 1e-9):
            mend = ', or put it at one end with end = "left" or "right"' if haunch.end == "both" else ""
            raise InputError(f"there is room for {room:g}, not {haunch.length:g}. Shorten it{mend}.", ("length",))
        ratio = _haunch_ratio(self, haunch)
        if not 1 / GREATEST_RATIO <= ratio <= GREATEST_RATIO:
            raise InputError(f"is {ratio:.3g} times as stiff as its span. Check the units of both.")


def inertia_of(span: Span) -> float:
    """Of the plain part of a span."""
    if span.size:
        width, depth = span.size
        return width * depth**3 / 12
    return span.inertia or 0.0


def _haunch_ratio(span: Span, haunch: Haunch) -> float:
    """The inertia at the haunch's support over that of the span."""
    if haunch.depth and span.size:
        return (haunch.depth / span.size[1]) ** 3
    return (haunch.inertia or 0.0) / inertia_of(span)


def stiffening_of(span: Span, x: np.ndarray) -> np.ndarray:
    """The inertia at `x` from the left end, over that of the plain part. `Haunch` states the laws."""
    haunch = span.haunch
    if haunch is None:
        return np.ones_like(x)
    from_right = span.length - x
    distances = {"left": x, "right": from_right, "both": np.minimum(x, from_right)}
    xi = np.clip(distances[haunch.end] / haunch.length, 0, 1)
    ratio = _haunch_ratio(span, haunch)
    if haunch.shape == "franke":
        return ratio / (1 - xi**2 + ratio * xi**2)
    power = 1 if haunch.shape == "straight" else 2
    deepening = ratio ** (1 / 3) - 1
    return (1 + deepening * (1 - xi) ** power) ** 3


def haunch_ends(span: Span) -> list[float]:
    """Where the haunches run out, from the left end."""
    if span.haunch is None:
        return []
    left = span.haunch.length
    right = span.length - span.haunch.length
    return {"left": [left], "right": [right], "both": [left, right]}[span.haunch.end]
