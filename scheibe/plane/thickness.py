"""A thickness that is constant, or linear between levels."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import Convert, Kind, Many, Number, Schema
from scheibe.core.records import Record, entry, from_table, schema_of, table_of
from scheibe.geometry.region import Frame

_THICKNESS = Number(LENGTH, above=0)
_SAME_LEVEL = 1e-6  # of the size: a level this near to the top or the bottom of a part makes no kink in it
_SHARP = 5  # a jump in the slope of a taper, times the size over the thickness; cells alone follow a smaller one
_THINNEST_BEYOND = 1 / 4  # of the least thickness: continued past its part, a taper must stay positive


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


def sharp_levels(thickness: float | Taper, frame: Frame) -> list[float]:
    """The solver's y of the kinks that act almost like a step in the thickness."""
    if not isinstance(thickness, Taper):
        return []
    levels = frame.height(thickness.y)
    slopes = np.diff(thickness.values) / np.diff(levels)
    bends = abs(np.diff(slopes, prepend=0, append=0))
    sharp: list[float] = levels[bends > _SHARP * np.array(thickness.values)].tolist()
    return sharp


class Thickness(Kind):
    def clean(self, value: object) -> float | Taper:
        return value if isinstance(value, Taper) else _THICKNESS.clean(value)

    def load(self, value: object, convert: Convert) -> object:
        if isinstance(value, Mapping):
            return from_table(Taper, value, convert)
        return _THICKNESS.load(value, convert)

    def dump(self, value: float | Taper) -> object:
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
        within = (levels > low + _SAME_LEVEL) & (levels < high - _SAME_LEVEL)
        heights = np.array([low, *levels[within], high])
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
        rise = y - self.heights[band]
        thickness = self.values[band] + self.slope(y) * rise
        return np.maximum(thickness, _THINNEST_BEYOND * self.values.min())

    def integral(self, y: np.ndarray) -> np.ndarray:
        """Of the thickness, from about the middle of the part."""
        means = (self.values[1:] + self.values[:-1]) / 2
        totals = np.append(0, np.cumsum(np.diff(self.heights) * means))  # up to each height
        band = self._band(y)
        rise = y - self.heights[band]
        within_band = rise * (self.values[band] + self.slope(y) * rise / 2)
        return totals[band] - totals[-1] / 2 + within_band
