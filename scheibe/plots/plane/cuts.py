"""Diagrams along cuts: drawn on the body, across each cut, or as a graph."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import items_of, shown
from scheibe.core.tables import Quantity
from scheibe.plane.model import Section
from scheibe.plots import style
from scheibe.plots.plane.plan import Plan, number
from scheibe.plots.plane.structure import actions, joints

Piece = tuple[np.ndarray, np.ndarray]  # points along a cut through one piece of material, and the values there
_ON_CUT = {
    "sigma_n": "across the cut, tension positive",
    "tau": "along the cut",
    "m_n": "bending across the cut, sagging positive",
    "m_nt": "twisting",
    "q_n": "shear across the cut",
}


def diagram(
    result: Any,
    quantity: str,
    *cuts: Any,
    ax: Axes | None = None,
    start: Any = None,
    end: Any = None,
    graph: bool = False,
) -> Figure:
    model = result.model
    sections = sections_of(model, cuts if start is None and end is None else (*cuts, Section(start, end)))
    profiles = {name: result.profile(section.start, section.end) for name, section in sections.items()}
    known = [*result.quantities, *_on_cut(result, next(iter(profiles.values()))[0])]
    drawn = style.quantity_named(quantity, known)
    pieces = {
        name: [(piece.x + 1j * piece.y, np.asarray(piece[drawn.name])) for piece in profile]
        for name, profile in profiles.items()
    }
    label = style.label(drawn, model.units)
    if graph:
        return _graph(ax, pieces, sections, label, model, style.heading(result, f"{drawn.name} along the cut"))
    plan = Plan(ax, model.polygon, model.units)
    plan.fill(model.polygon)
    joints(plan, model)
    plan.outline()
    actions(plan, model, ())
    note = draw(plan, list(pieces.values()), np.reshape(result.singular_points, (-1, 2)) @ (1, 1j))
    return plan.finish(style.heading(result, label + (f", {drawn.meaning}" if drawn.meaning else "")), note)


def _on_cut(result: Any, piece: Mapping[str, Any]) -> list[Quantity]:
    """What only a cut has: the components in its own axes."""
    own = {quantity.name for quantity in result.quantities} | {"s", "x", "y"}
    dimensions = {quantity.name.partition("_")[0]: quantity.dimension for quantity in result.quantities}
    return [
        Quantity(name, dimensions[name.partition("_")[0]], _ON_CUT.get(name, "")) for name in piece if name not in own
    ]


def sections_of(model: Any, cuts: Sequence[Any]) -> dict[str, Section]:
    """Each cut is a section's name, a Section or two ends; two ends alone are one cut; none means all sections."""
    if not cuts and not model.sections:
        raise InputError("the model has no sections. Give the two ends of a cut, as in diagram(result, name, a, b).")
    if len(cuts) == 2 and all(_is_point(cut) for cut in cuts):
        cuts = [cuts]
    sections = {}
    for cut in cuts or model.sections:
        with located("cut"):
            if isinstance(cut, str):
                if cut not in model.sections:
                    raise InputError(f"there is no section {shown(cut)}. {suggest(cut, model.sections)}")
                sections[cut] = model.sections[cut]
                continue
            if not isinstance(cut, Section):
                ends = items_of(getattr(cut, "coords", cut), "the name of a section, or two ends")
                if len(ends) != 2 or not all(map(_is_point, ends)):
                    raise InputError(f"expected the name of a section, or two ends, not {shown(cut)}.")
                cut = Section(*ends)
            sections["({:g}, {:g}) to ({:g}, {:g})".format(*cut.start, *cut.end)] = cut
    return sections


def _is_point(value: Any) -> bool:
    if isinstance(value, tuple | list | np.ndarray):
        return np.iterable(value) and len(value) > 0 and np.isscalar(value[0])
    return getattr(value, "geom_type", None) == "Point"


def draw(plan: Plan, cuts: list[list[Piece]], singular: np.ndarray, inches: float = 0.75) -> str:
    """Ordinates across each cut, all to one scale: positive upwards, or to the right. Returns a note on peaks."""
    every = [piece for cut in cuts for piece in cut]
    regular = [abs(points[:, None] - singular).min(axis=1, initial=np.inf) > 0.08 * plan.inch for points, _ in every]
    sizes = np.concatenate([abs(values[away]) for (_, values), away in zip(every, regular, strict=True)])
    greatest = float(sizes[np.isfinite(sizes)].max(initial=0)) or 1.0
    scale = min(inches, 1.8 / len(cuts) ** 0.7) * plan.inch / greatest
    for (points, values), away in zip(every, regular, strict=True):
        across = 1j * np.sign(points[-1] - points[0])
        across *= np.sign(across.imag if abs(across.imag) > 0.5 else across.real)
        points, values, away = _with_zeros(
            points, np.clip(np.nan_to_num(values), -1.3 * greatest, 1.3 * greatest), away
        )
        tips = points + across * scale * values
        for sign, colour, name, hatch in (
            (1, style.TENSION, "positive", None),
            (-1, style.COMPRESSION, "negative", "...."),
        ):
            if (sign * values).max() > 1e-3 * greatest:
                look: dict[str, Any] = {
                    "facecolor": (colour, 0.3),
                    "edgecolor": (colour, 0.6),
                    "hatch": hatch,
                    "linewidth": 0,
                }
                ring = np.r_[points[0], np.where(sign * values > 0, tips, points), points[-1]]
                plan.shapes([ring], look["facecolor"], look["edgecolor"], hatch=hatch, linewidths=0, zorder=4.6)
                plan.key(name, Patch(**look))
        plan.lines([np.r_[points[0], tips, points[-1]]], style.INK, 0.9, zorder=5)
        plan.lines([points[[0, -1]]], style.INK, 0.6, zorder=5)
        for index in _worth_a_number(values, away, greatest, abs(points - points[0]) / plan.inch):
            colour = style.TENSION if values[index] > 0 else style.COMPRESSION
            plan.label(
                "+" * bool(values[index] > 0) + number(values[index]),
                tips[index],
                across * np.sign(values[index]),
                colour,
            )
    return "" if all(away.all() for away in regular) else "A cut meets a singular point: the peak there has no value."


def _with_zeros(points: np.ndarray, values: np.ndarray, away: np.ndarray) -> tuple[np.ndarray, ...]:
    before = np.flatnonzero(values[1:] * values[:-1] < 0)
    share = values[before] / (values[before] - values[before + 1])
    zeros = points[before] + share * (points[before + 1] - points[before])
    return np.insert(points, before + 1, zeros), np.insert(values, before + 1, 0), np.insert(away, before + 1, False)


def _worth_a_number(values: np.ndarray, away: np.ndarray, greatest: float, inches: np.ndarray) -> list[int]:
    """The peaks and the ends, the greatest first, as long as they stand apart."""
    size = abs(values)
    peaks = np.r_[True, (size[1:-1] >= size[:-2]) & (size[1:-1] >= size[2:]), True] & away & (size > 0.02 * greatest)
    chosen: list[int] = []
    for index in sorted(np.flatnonzero(peaks).tolist(), key=lambda index: -size[index]):
        alike = [other for other in chosen if values[other] * values[index] > 0]
        level = any(np.ptp(values[min(index, other) : max(index, other) + 1]) < 0.03 * greatest for other in alike)
        if not level and all(abs(inches[index] - inches[other]) > 0.3 for other in alike):
            chosen.append(index)
    return chosen


def _graph(
    ax: Axes | None, pieces: dict[str, list[Piece]], sections: dict[str, Section], label: str, model: Any, title: str
) -> Figure:
    axes = style.axes(ax, size=(7.0, 3.8))
    lines = []
    for index, (name, cut) in enumerate(pieces.items()):
        start = complex(*sections[name].start)
        s = np.concatenate([np.r_[abs(points - start), np.nan] for points, _ in cut])[:-1]
        values = np.concatenate([np.r_[values, np.nan] for _, values in cut])[:-1]
        lines += axes.plot(s, values, linestyle=("-", "--", "-.", ":")[index % 4])
    axes.axhline(0, color=style.INK, linewidth=0.6)
    axes.grid(color=style.FAINT, linewidth=0.3)
    axes.legend(lines, [style.plain(name) for name in pieces], fontsize=style.SMALL)
    axes.set(xlabel=f"distance from the start [{model.units.length}]", ylabel=label)
    axes.set_title(style.plain(title), size=10, wrap=True)
    return style.figure_of(axes)
