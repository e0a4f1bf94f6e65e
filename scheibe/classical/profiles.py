"""Values that vary up a tank wall: a number, (foot, top), a table of (z, value), or a function of z."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from scheibe.core.errors import InputError, located
from scheibe.core.fields import Many, Number, Pair, items_of

Profile = float | Sequence[float] | Sequence[Sequence[float]] | Callable[[float], float]


def profile(name: str, given: Any, height: float, number: Number) -> Callable[[np.ndarray], np.ndarray]:
    """A function of an array of heights. A table is linear between its entries, and constant beyond them."""
    if callable(given):

        def sampled(z: np.ndarray) -> np.ndarray:
            with located(name):
                return np.array([number.clean(np.asarray(given(float(x)))[()]) for x in z])

        return sampled
    with located(name):
        levels, values = _table(given, height, number)
    return lambda z: np.interp(z, levels, values)


def _table(given: Any, height: float, number: Number) -> tuple[Sequence[float], Sequence[float]]:
    if not isinstance(given, list | tuple) and np.ndim(given) == 0:
        return [0], [number.clean(given)]
    items = items_of(given, "a number, (foot, top), a table of (z, value) or a function of z")
    if not any(isinstance(item, list | tuple | np.ndarray) for item in items):
        return [0, height], Pair(number, "(foot, top)").clean(items)
    levels, values = zip(*Many(Pair(Number(), "(z, value)")).clean(items), strict=True)
    if (np.diff(levels) < 0).any():
        raise InputError("the heights in the table must rise, from the foot up.")
    return levels, Many(number).clean(values)
