"""A thickness that is constant, or linear between levels."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import Convert, Kind, Many, Number, Schema
from scheibe.core.records import Record, entry, from_table, schema_of, table_of
from scheibe.geometry.region import Frame

_THICKNESS = Number(LENGTH, above=0)


@dataclass(frozen=True)
class Taper(Record):
    """A thickness that is linear between `values` at the rising levels `y`, and constant beyond them."""

    y: Sequence[float] = entry(Many(Number(LENGTH), at_least=2))
    values: Sequence[float] = entry(Many(_THICKNESS, at_least=2))

    def _check(self) -> None:
        if len(self.y) != len(self.values):
            raise InputError(f"has {len(self.y)} levels but {len(self.values)} values. Give one value for each level.")
        if any(upper <= lower for lower, upper in pairwise(self.y)):
            raise InputError("the levels must rise. For a step in thickness, use a zone.", ("y",))


class Thickness(Kind):
    def clean(self, value: Any) -> float | Taper:
        return value if isinstance(value, Taper) else _THICKNESS.clean(value)

    def load(self, value: Any, convert: Convert) -> Any:
        return from_table(Taper, value, convert) if isinstance(value, Mapping) else _THICKNESS.load(value, convert)

    def dump(self, value: Any) -> Any:
        return table_of(value) if isinstance(value, Taper) else value

    def schema(self) -> Schema:
        return {"anyOf": [_THICKNESS.schema(), schema_of(Taper)]}


def greatest(thickness: float | Taper) -> float:
    return max(thickness.values) if isinstance(thickness, Taper) else thickness


@dataclass(frozen=True, eq=False)
class ThicknessLaw:
    """The thickness of one part against the solver's y. The first and last `heights` are the part's own."""

    heights: np.ndarray
    values: np.ndarray

    @classmethod
    def of(cls, thickness: float | Taper, frame: Frame, extent: np.ndarray) -> ThicknessLaw:
        low = extent.min()
        high = extent.max()
        if not isinstance(thickness, Taper):
            return cls(np.array([low, high]), np.array([thickness, thickness]))
        levels = frame.height(thickness.y)
        heights = np.array([low, *levels[(levels > low + 1e-6) & (levels < high - 1e-6)], high])
        return cls(heights, np.interp(heights, levels, thickness.values))

    @property
    def varies(self) -> bool:
        return bool(self.values.min() < self.values.max())

    @property
    def kinks(self) -> list[float]:
        return self.heights[1:-1].tolist() if self.varies else []

    def _band(self, y: np.ndarray) -> np.ndarray:
        return self.heights[1:-1].searchsorted(y)

    def slope(self, y: np.ndarray) -> np.ndarray:
        return (np.diff(self.values) / np.diff(self.heights))[self._band(y)]

    def at(self, y: np.ndarray) -> np.ndarray:
        """It runs on smoothly past the part, where the Gauss points of a cut cell may lie."""
        band = self._band(y)
        return np.maximum(self.values[band] + self.slope(y) * (y - self.heights[band]), self.values.min() / 4)

    def integral(self, y: np.ndarray) -> np.ndarray:
        """Of the thickness, from about the middle of the part."""
        totals = np.append(0, np.cumsum(np.diff(self.heights) * (self.values[1:] + self.values[:-1]) / 2))
        band = self._band(y)
        rise = y - self.heights[band]
        return totals[band] - totals[-1] / 2 + rise * (self.values[band] + self.slope(y) * rise / 2)
