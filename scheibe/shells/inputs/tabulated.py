"""Values that vary along a meridian, and the other kinds of value that shells need."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import Number, Pair
from scheibe.core.tabulated import Tabulated, places_of
from scheibe.geometry.meridian import coordinate

Levels = list[tuple[str, Sequence[float]]]  # values of "r" or "z" at which something is not smooth

MERIDIAN_AXES = ("z", "r")
MERIDIAN_POINT = Pair(Number(LENGTH), "[r, z]")


def value_at(value: float | Tabulated, points: np.ndarray) -> np.ndarray:
    if not isinstance(value, Tabulated):
        return np.full(np.shape(points), value)
    axis, places = places_of(value)
    return np.interp(coordinate(points, axis), places, value.values)


def kinks_of(*values: object) -> Levels:
    return [places_of(value) for value in values if isinstance(value, Tabulated)]


class Range(Pair):
    def clean(self, value: Any) -> tuple[float, float]:
        low, high = super().clean(value)
        if high < low:
            raise InputError(f"expected {self.spelling}, but {low:g} is above {high:g}. Swap them.")
        return low, high
