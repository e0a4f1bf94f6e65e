"""The combination that a figure shows where none is chosen. The sum of all load cases may be a state that never is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from scheibe.core.result import Result, leading_results, weights_of
from scheibe.fields.sampled import sampled

Solved = TypeVar("Solved", bound=Result)

TIE = 1e-6  # peaks that differ by less are equal, so that rounding does not choose between mirror images
_SHORTLIST = 8  # of many generated combinations, which are then measured in full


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
    candidates = list(leading_results(result).values())
    if not candidates:
        return result
    if len(candidates) == 1:
        return candidates[0]
    names = _deciding(result, quantity) or measure.quantities
    if result.model.actions and result.cases and len(candidates) > _SHORTLIST:
        candidates = _shortlist(result, candidates, names)
    peaks = np.array([measure.peak(candidate, names) for candidate in candidates])
    among_greatest = peaks >= (1 - TIE) * peaks.max()
    return candidates[int(among_greatest.argmax())]


def _shortlist(whole: Solved, candidates: list[Solved], names: Sequence[str]) -> list[Solved]:
    """Those that are greatest on one sample of the load cases, in their order."""
    sample = sampled(whole, quick=True)
    is_regular = ~sample.values["singular"] if "singular" in sample.values else np.ones(len(sample.points), bool)
    if not is_regular.any():
        return candidates
    sizes = []
    for candidate in candidates:
        values = sample.under(weights_of(candidate)).values
        sizes.append(max(np.nanmax(abs(values[name][is_regular])) for name in names))
    ranks = np.argsort(-np.array(sizes), kind="stable")
    return [candidates[number] for number in sorted(ranks[:_SHORTLIST])]


def _deciding(result: Result, quantity: str | None) -> list[str]:
    """The size of an angle means nothing, and what only a cut has is not known all over the body."""
    known = [own.name for own in result.quantities if "angle" not in own.name]
    return [name for name in known if name.lower() == str(quantity).lower()]
