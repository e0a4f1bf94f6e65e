"""Which loads a warning names, where several give cause for it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from scheibe.core.model import combinations_of
from scheibe.core.result import Result, combined, has_values

if TYPE_CHECKING:
    import numpy as np

_SHORTLIST = 4  # of the combinations, which are then measured in full

Solved = TypeVar("Solved", bound=Result)


class Worst(NamedTuple, Generic[Solved]):
    result: Solved
    amount: float
    where: str  # such as " in 'storm'", to stand in a sentence


def _shortlist(result: Solved, effects: Callable[[Solved], np.ndarray] | None) -> Mapping[str, Solved]:
    """The generated combinations with the greatest sum of the cases' `effects`, and all that are written."""
    import numpy as np

    results = combined(result)
    if effects is None or not result.cases or not result.model.actions:
        return results
    factors = combinations_of(result.model)
    by_case = np.array([effects(case) for case in result.cases.values()])
    matrix = np.array([[factors[name].get(case, 0.0) for case in result.cases] for name in results])
    ranks = np.argsort(-(matrix @ by_case).max(1, initial=0), kind="stable")
    names = np.array(list(results))[ranks[:_SHORTLIST]].tolist()
    return {name: results[name] for name in (*result.combinations, *names)}


def worst_loads(
    result: Solved, measure: Callable[[Solved], float], effects: Callable[[Solved], np.ndarray] | None = None
) -> Worst[Solved] | None:
    """The combination with the greatest `measure`, or None if that is nowhere above zero.

    All loads together may be a state that never exists, so they are named only if no combination gives cause.
    A costly measure should come with `effects`: values that are linear in the loads, and of which it is the greatest.
    """
    found = [Worst(own, measure(own), f" in '{name}'") for name, own in _shortlist(result, effects).items()]
    if any(each.amount > 0 for each in found):
        return max(found, key=lambda each: each.amount)
    amount = measure(result) if has_values(result) else 0.0
    where = " under all loads together" if found else ""
    return Worst(result, amount, where) if amount > 0 else None
