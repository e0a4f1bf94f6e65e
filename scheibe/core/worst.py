"""Which loads a warning names, where several give cause for it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from scheibe.core.result import Result, has_values

Solved = TypeVar("Solved", bound=Result)


class Worst(NamedTuple, Generic[Solved]):
    result: Solved
    amount: float
    where: str  # such as " in 'storm'", to stand in a sentence


def worst_loads(result: Solved, measure: Callable[[Solved], float]) -> Worst[Solved] | None:
    """The combination with the greatest `measure`, or None if that is nowhere above zero.

    All loads together may be a state that never exists, so they are named only if no combination gives cause.
    """
    found = [Worst(own, measure(own), f" in '{name}'") for name, own in result.combinations.items()]
    if any(each.amount > 0 for each in found):
        return max(found, key=lambda each: each.amount)
    amount = measure(result) if has_values(result) else 0.0
    where = " under all loads together" if found else ""
    return Worst(result, amount, where) if amount > 0 else None
