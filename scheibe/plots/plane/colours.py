"""Contours, on a scale that the peaks at singular points do not take for themselves."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.tri import Triangulation

from scheibe.core.dimensions import ANGLE
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Number, Pair
from scheibe.core.tables import Quantity, Values
from scheibe.design.field import DesignField
from scheibe.fields.sampled import Sampled, sampled
from scheibe.plots import style
from scheibe.plots.plane.plan import Plan, number
from scheibe.plots.plane.structure import actions, joints, singular_points

BANDS = 14


def contours(result: Any, quantity: str, *, ax: Axes | None = None, limits: Any = None) -> Figure:
    shown = style.quantity_named(quantity, result.quantities)
    return of_mesh(result, sampled(result, quick=True), shown, ax, checked_limits(limits))


def checked_limits(limits: Any) -> tuple[float, float] | None:
    if limits is None:
        return None
    with located("limits"):
        low, high = Pair(Number(), "[low, high]").clean(limits)
        if not low < high:
            raise InputError(f"the low limit must be below the high one, not {low:g} and {high:g}.")
    return low, high


def of_mesh(
    result: Any, mesh: Sampled, quantity: Quantity, ax: Axes | None, limits: Any = None, title: str | None = None
) -> Figure:
    model = result.model
    plan = Plan(ax, model.polygon, model.units)
    values = finite(mesh.values[quantity.name])
    note = ""
    if quantity.dimension == ANGLE:
        directions(plan, mesh, values, style.label(quantity, model.units))
    else:
        low, high = limits or usual_range(mesh, values, result.singular_points)
        noise = 0.0 if limits else noise_of(result, mesh, quantity)
        note = bands(plan, mesh, values, (low, high), noise, style.label(quantity, model.units))
        if isinstance(result, DesignField):
            _name_governing(plan, mesh, result.extremes(quantity.name), noise_of(result, mesh, quantity))
        else:
            _name_peaks(plan, mesh, values, result.singular_points, noise_of(result, mesh, quantity))
        if quantity.name.startswith("a_") and quantity.name != "a_min":
            _beyond_the_minimum(plan, mesh, values)
    joints(plan, model)
    plan.outline()
    actions(plan, model, ())
    singular_points(plan, result)
    if title:  # a panel of a sheet
        return plan.finish(title, note if "throughout" in note else "", key=False)
    return plan.finish(style.heading(result, described(quantity)), note)


def _beyond_the_minimum(plan: Plan, mesh: Sampled, steel: np.ndarray) -> None:
    """A line round the places that need more than the least mesh."""
    excess = steel - mesh.values["a_min"]
    if excess.min() < 0 < excess.max():
        net = Triangulation(mesh.plan[:, 0], mesh.plan[:, 1], mesh.cells)
        plan.ax.tricontour(net, excess, [0], colors=style.INK, linewidths=1.1, linestyles="--")
        plan.key("the minimum steel", Line2D([], [], color=style.INK, linewidth=1.1, linestyle="--"))


def described(quantity: Quantity) -> str:
    return f"{quantity.name} ({quantity.meaning})" if quantity.meaning else quantity.name


def finite(values: np.ndarray) -> np.ndarray:
    """With the extremes in place of what is infinite or undefined at a singular point."""
    good = values[np.isfinite(values)]
    return np.nan_to_num(values, posinf=good.max(initial=0), neginf=good.min(initial=0))


def usual_range(mesh: Sampled, values: np.ndarray, singular: np.ndarray) -> tuple[float, float]:
    """The extremes away from singular points, drawn in if they are far beyond what 98 % of the area has."""
    areas = mesh.areas()
    weights = np.bincount(mesh.cells.ravel(), np.repeat(areas, 3), len(values))
    order = np.argsort(values)
    low, high = np.interp([0.01, 0.99], np.cumsum(weights[order]) / weights.sum(), values[order])
    away = _away(mesh, mesh.plan, singular)
    values = values[away] if away.any() else values
    slack = (0.25 if len(singular) else 1.0) * (high - low)
    return float(max(values.min(), low - slack)), float(min(values.max(), high + slack))


def _away(mesh: Sampled, points: np.ndarray, singular: np.ndarray, margin: float = 1.0) -> np.ndarray:
    if not len(singular):
        return np.ones(len(points), bool)
    spots = shapely.multipoints(singular)
    shapely.prepare(spots)
    radius = 0.02 * (mesh.areas().sum() / len(singular) ** 0.5) ** 0.5
    return ~shapely.dwithin(spots, shapely.points(points), margin * radius)


def _name_peaks(plan: Plan, mesh: Sampled, values: np.ndarray, singular: np.ndarray, noise: float) -> None:
    """Write the greatest and the least value where they are, unless that is on the flank of a singular peak."""
    away = np.flatnonzero(_away(mesh, mesh.plan, singular))
    if len(away) and np.ptp(values[away]) > 4 * noise:
        peaks = away[[values[away].argmax(), values[away].argmin()]]
        clear = _away(mesh, mesh.plan[peaks], singular, margin=2)
        for peak, word, regular in zip(peaks, ("max", "min"), clear, strict=True):
            if regular and abs(values[peak]) > max(10 * noise, 0.02 * abs(values[peaks]).max()):
                at = complex(*mesh.plan[peak])
                plan.marks([at], "o", colour=style.INK, markersize=3, markeredgewidth=0.7)
                plan.label(f"{word} {number(values[peak])}", at, (complex(*mesh.plan.mean(axis=0)) - at) or 1j)


def _name_governing(plan: Plan, mesh: Sampled, found: Values, noise: float) -> None:
    """Write a design's greatest value as its table has it, which near a singular point is the mean on a strip."""
    if found.max - found.min > 4 * noise:
        at = complex(*found.max_at)
        words = f"max {number(found.max)}" + (" on a strip" if found.max_width else "")
        plan.marks([at], "o", colour=style.INK, markersize=3, markeredgewidth=0.7)
        plan.label(words, at, (complex(*mesh.plan.mean(axis=0)) - at) or 1j)


def noise_of(result: Any, mesh: Sampled, quantity: Quantity) -> float:
    """Differences below this are the error of the solution, and colouring them would show a pattern that is none."""
    family = [other.name for other in result.quantities if other.dimension == quantity.dimension]
    typical = max(float(np.percentile(abs(finite(mesh.values[name])), 90)) for name in family)
    return typical * float(np.clip(result.estimated_error, 1e-4, 3e-3))


def bands(plan: Plan, mesh: Sampled, values: np.ndarray, limits: tuple[float, float], noise: float, label: str) -> str:
    """Fill the body with bands of colour. Returns a note on what lies beyond them."""
    low, high = limits
    if high - low <= 2 * noise:
        middle = 0.0 if abs(low + high) <= 2 * noise else (low + high) / 2
        plan.fill(plan.polygon, colormaps[style.SIGNED](0.5 + 0.25 * np.sign(middle)))
        return f"{label} is {number(middle)} throughout."
    ticks = levels_of(low, high, noise)
    levels = ticks
    nil = min(noise, 0.2 * (ticks[1] - ticks[0]))
    if nil and 0 in ticks:  # a white band, or noise about zero would draw islands
        levels = np.unique(np.r_[ticks[ticks != 0], -nil, nil])
    under = values.min() < levels[0] - noise
    over = values.max() > levels[-1] + noise
    extend = ("neither", "min", "max", "both")[under + 2 * over]
    palette = band_colours(levels)
    net = Triangulation(mesh.plan[:, 0], mesh.plan[:, 1], mesh.cells)
    inner = 1e-9 * (levels[-1] - levels[0])
    drawn = np.clip(values, -np.inf if under else levels[0] + inner, np.inf if over else levels[-1] - inner)
    filled = plan.ax.tricontourf(net, drawn, levels, colors=palette[1 - under : len(palette) - 1 + over], extend=extend)
    plan.ax.tricontour(net, drawn, ticks[ticks != 0], colors=style.INK, linewidths=0.3, alpha=0.45, linestyles="-")
    step = 2 if len(ticks) > 9 and np.ptp(mesh.plan[:, 1]) < 2.2 * plan.inch else 1
    first = int(np.argmin(abs(ticks))) % step
    plan.colour_bar(
        filled,
        label,
        ticks=ticks[first::step],
        spacing="proportional",
        format=FuncFormatter(lambda value, _: number(value, 6)),
    )
    return "Peaks beyond the scale have the colour of its tips." if under or over else ""


def levels_of(low: float, high: float, noise: float) -> np.ndarray:
    """Round values that take in the range, but no band for what is only noise beyond zero."""
    low, high = (0.0 if abs(limit) <= noise else limit for limit in (low, high))
    count = int(np.clip((high - low) / (noise or 1e-300), 2, BANDS))
    ticks = np.asarray(MaxNLocator(count, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    step = ticks[1] - ticks[0]
    ticks = np.where(abs(ticks) < 1e-6 * step, 0.0, ticks)
    return ticks[(ticks > low - 0.999 * step) & (ticks < high + 0.999 * step)]


def band_colours(levels: np.ndarray) -> list[Any]:
    """Red for positive and blue for negative, the deeper the greater; with a colour more for beyond each end."""
    middles = (levels[1:] + levels[:-1]) / 2
    least = 0.0 if levels[0] <= 0 <= levels[-1] else abs(levels).min()
    depth = np.sign(middles) * (0.1 + 0.72 * (abs(middles) - least) / (abs(levels).max() - least))
    ends = np.clip(depth[[0, -1]] + (-0.2, 0.2), -1, 1)
    return list(colormaps[style.SIGNED](0.5 + 0.5 * np.r_[ends[0], depth, ends[1]]))


def directions(plan: Plan, mesh: Sampled, degrees: np.ndarray, label: str) -> None:
    """An angle has no contours where it passes from 90° to -90°, so each triangle takes a colour from a circle."""
    means = np.degrees(np.angle(np.exp(2j * np.radians(degrees))[mesh.cells].sum(axis=1))) / 2
    look: dict[str, Any] = {"cmap": "twilight_shifted", "vmin": -90, "vmax": 90, "rasterized": True}
    plan.colour_bar(
        plan.ax.tripcolor(Triangulation(mesh.plan[:, 0], mesh.plan[:, 1], mesh.cells), facecolors=means, **look),
        label,
        ticks=range(-90, 91, 45),
    )
