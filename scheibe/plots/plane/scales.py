"""Colour scales that the peaks at singular points do not take for themselves. The shares were chosen by eye."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from scheibe.core.errors import InputError, located
from scheibe.core.fields import Number, Pair
from scheibe.core.reading import is_movement
from scheibe.core.tables import Cell, Quantity
from scheibe.fields.field import Field
from scheibe.fields.sampled import Sampled, sampled
from scheibe.plots import style
from scheibe.plots.paper import unit_of

Limits = tuple[float, float]

BANDS = 14
USUAL = (0.01, 0.99)  # the shares of the area between which values are usual
NOISE = (1e-4, 3e-3)  # of a typical value: the least and the most that is taken for the error of the solution
PEAK_RADIUS = 0.02  # of the body's size: so near a singular point, a value belongs to its peak


@dataclass(frozen=True)
class Map:
    """One quantity of a result over its whole body."""

    result: Field
    mesh: Sampled
    quantity: Quantity
    greatest: Mapping[str, Cell] | None = None  # of a design: the row of its table, if that is at hand

    @classmethod
    def of(cls, result: Field, name: str, mesh: Sampled | None = None) -> Map:
        quantity = style.quantity_named(name, result.quantities)
        return cls(result, sampled(result, quick=True) if mesh is None else mesh, quantity)

    @property
    def label(self) -> str:
        return style.scaled_label(self.quantity, self.result.model.units)

    @property
    def factor(self) -> float:
        """From the model's units to those of the label."""
        return unit_of(self.quantity, self.result.model.units).factor

    @cached_property
    def values(self) -> np.ndarray:
        return self.factor * _finite(self.mesh.values[self.quantity.name])

    @cached_property
    def noise(self) -> float:
        """Differences below this are the solution's error, and colouring them would show a pattern that is none."""
        family = [other for other in self.result.quantities if other.dimension == self.quantity.dimension]
        family = [other for other in family if is_movement(other) == is_movement(self.quantity)]
        sizes = [abs(_finite(self.mesh.values[other.name])) for other in family]
        typical = max(float(np.percentile(size, 90)) for size in sizes)
        return self.factor * typical * float(np.clip(self.result.estimated_error, *NOISE))

    def usual_range(self) -> Limits:
        """The extremes away from singular points, drawn in if they are far beyond what most of the area has."""
        values = self.values
        weights = np.bincount(self.mesh.cells.ravel(), np.repeat(self.mesh.areas(), 3), len(values))
        order = np.argsort(values)
        shares = np.cumsum(weights[order]) / weights.sum()
        low, high = np.interp(USUAL, shares, values[order])
        slack = high - low
        if len(self.result.singular_points):
            slack /= 4
        regular = self.are_regular(self.mesh.plan)
        if regular.any():
            values = values[regular]
        return float(max(values.min(), low - slack)), float(min(values.max(), high + slack))

    def are_regular(self, points: np.ndarray, margin: float = 1.0) -> np.ndarray:
        """Whether each lies outside the peaks at singular points. The more there are, the smaller each is taken."""
        singular = self.result.singular_points
        if not len(singular):
            return np.ones(len(points), bool)
        spots = shapely.multipoints(singular)
        shapely.prepare(spots)
        area = self.mesh.areas().sum() / len(singular) ** 0.5
        radius = PEAK_RADIUS * area**0.5
        return ~shapely.dwithin(spots, shapely.points(points), margin * radius)


def checked_limits(limits: ArrayLike | None) -> Limits | None:
    if limits is None:
        return None
    with located("limits"):
        low, high = Pair(Number(), "[low, high]").clean(limits)
        if not low < high:
            raise InputError(f"the low limit must be below the high one, not {low:g} and {high:g}.")
    return low, high


def levels_of(low: float, high: float, noise: float) -> np.ndarray:
    """Round values that take in the range, but no band for what is only noise beyond zero."""
    if abs(low) <= noise:
        low = 0.0
    if abs(high) <= noise:
        high = 0.0
    count = int(np.clip((high - low) / noise, 2, BANDS)) if noise else BANDS
    ticks = np.asarray(MaxNLocator(count, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    step = ticks[1] - ticks[0]
    ticks = np.where(abs(ticks) < 1e-6 * step, 0.0, ticks)
    reach = 0.999 * step
    return ticks[(ticks > low - reach) & (ticks < high + reach)]


def band_colours(levels: np.ndarray, under: bool, over: bool) -> list[np.ndarray]:
    """Red for positive and blue for negative, the deeper the greater; with a colour more for beyond an open end."""
    middles = (levels[1:] + levels[:-1]) / 2
    least = 0.0 if levels[0] <= 0 <= levels[-1] else abs(levels).min()
    depths = 0.1 + 0.72 * (abs(middles) - least) / (abs(levels).max() - least)
    shades = list(np.sign(middles) * depths)
    if under:
        shades.insert(0, max(shades[0] - 0.2, -1))
    if over:
        shades.append(min(shades[-1] + 0.2, 1))
    return list(colormaps[style.SIGNED](0.5 + 0.5 * np.array(shades)))


def open_ends(under: bool, over: bool) -> str:
    """Matplotlib's word for the ends of a colour bar that have a tip."""
    if under:
        return "both" if over else "min"
    return "max" if over else "neither"


def _finite(values: np.ndarray) -> np.ndarray:
    """With the extremes in place of what is infinite or undefined at a singular point."""
    good = values[np.isfinite(values)]
    return np.nan_to_num(values, posinf=good.max(initial=0), neginf=good.min(initial=0))
