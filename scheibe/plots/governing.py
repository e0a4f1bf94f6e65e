"""The combination that a figure shows where none is chosen. The sum of all load cases may be a state that never is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from scheibe.core.result import Result

Solved = TypeVar("Solved", bound=Result)

TIE = 1e-6  # peaks that differ by less are equal, so that rounding does not choose between mirror images


@dataclass(frozen=True)
class Measure(Generic[Solved]):
    """What decides for a figure that shows no single quantity."""

    words: str
    quantities: tuple[str, ...]
    peak: Callable[[Solved, Sequence[str]], float]  # the greatest size of some quantities, away from singular points


def greatest(result: Solved, measure: Measure[Solved], quantity: str | None = None) -> Solved:
    """The combination in which this quantity, or else the measure, is greatest in size.

    Of equals, the first governs. A result without combinations stays as it is.
    """
    candidates = list(result.combinations.values())
    if not candidates:
        return result
    if len(candidates) == 1:
        return candidates[0]
    names = _deciding(result, quantity) or measure.quantities
    peaks = np.array([measure.peak(candidate, names) for candidate in candidates])
    among_greatest = peaks >= (1 - TIE) * peaks.max()
    return candidates[int(among_greatest.argmax())]


def _deciding(result: Result, quantity: str | None) -> list[str]:
    """The size of an angle means nothing, and what only a cut has is not known all over the body."""
    known = [own.name for own in result.quantities if "angle" not in own.name]
    return [name for name in known if name.lower() == str(quantity).lower()]
