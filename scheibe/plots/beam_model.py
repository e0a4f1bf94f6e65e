"""The picture of a beam with its supports and loads. Heights are in depths of the deepest section.

A new support registers a function with `draw_support`, and a new load one with `symbol_of`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, singledispatch
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from scheibe.beams import Beam, BeamClamped, BeamLineLoad, BeamMoment, BeamPinned, BeamPointLoad
from scheibe.beams.axis import Axis
from scheibe.beams.loads import reach_of
from scheibe.beams.spans import inertia_of
from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, MOMENT
from scheibe.core.model import Load, SelfWeight
from scheibe.core.units import unit_label
from scheibe.plots import style
from scheibe.plots.pictures import no_symbol

ROW = 1.3  # the height of a row of loads
MOST_ROWS = 16  # for which the figure grows
BAND = 0.55  # the height of a spread load
LABEL_ROOM = 0.05  # of the beam's length, to either side of a concentrated load


class Symbol(NamedTuple):
    load: Load
    words: str
    start: float
    end: float
    draw: Callable[[Axes, float], None]  # on these axes, standing at this height
    concentrated: bool = False

    def hides(self, other: Symbol) -> bool:
        return self.start < other.end and other.start < self.end


def draw_beam(ax: Axes, beam: Beam) -> None:
    """The elevation, with its depths in proportion to each other but not to the length."""
    x, depth = _depths(beam)
    ax.fill_between(x, -depth, 0, facecolor=style.BODY, edgecolor=style.INK, linewidth=0.9)
    for name, support in beam.supports.items():
        there = np.abs(x - support.at) <= 1e-9 * beam.length
        underside = -depth[there].max()
        draw_support(support, ax, underside)
        text = style.plain(name)
        ax.text(support.at, underside - 0.65, text, ha="center", va="top", color=style.SUPPORT, size=style.SMALL)
    rows = _rows(beam)
    for number, row in enumerate(rows):
        base = 0.1 + ROW * number
        for symbol in row:
            symbol.draw(ax, base)
            middle = (symbol.start + symbol.end) / 2
            ax.text(middle, base + 0.72, _label(beam, symbol), ha="center", color=style.LOAD, size=style.SMALL)
    ax.plot(list(beam.probes.values()), [0] * len(beam.probes), "o", color=style.MARK, markersize=3)
    ax.set(xlim=(-0.04 * beam.length, 1.04 * beam.length), ylim=(-2.3, 0.3 + ROW * len(rows)), yticks=[])
    ax.spines[["left", "top", "right"]].set_visible(False)


def height(beam: Beam) -> float:
    """The inches that `draw_beam` needs."""
    rows = min(len(_rows(beam)), MOST_ROWS)
    return 0.25 * (2.6 + ROW * rows)


def _depths(beam: Beam) -> tuple[np.ndarray, np.ndarray]:
    """Places and the depth at each. Unless all spans have a size, it is the cube root of the stiffness."""
    axis = Axis(beam)
    sized = all(span.size for span in beam.spans)
    places = [np.linspace(start, end, 81) for start, end in pairwise(axis.ends)]
    depths = []
    for index, span in enumerate(beam.spans):
        plain = span.size[1] if sized and span.size else np.cbrt(inertia_of(span))
        depths.append(plain * np.cbrt(axis.stiffening(index, places[index])))
    depth = np.concatenate(depths)
    return np.concatenate(places), depth * min(1 / depth.max(), 0.55 / depth.min())


def _rows(beam: Beam) -> list[list[Symbol]]:
    """The loads in rows, so that none hides another."""
    symbols = [symbol_of(load, beam) for load in beam.loads]
    rows: list[list[Symbol]] = []
    for symbol in sorted(symbols, key=lambda symbol: symbol.concentrated):
        free = [row for row in rows if not any(map(symbol.hides, row))]
        if free:
            free[0].append(symbol)
        else:
            rows.append([symbol])
    return rows


def _label(beam: Beam, symbol: Symbol) -> str:
    case = symbol.load.case
    if case is None:
        return symbol.words
    label = f"{style.plain(case)}: {symbol.words}"
    return f"{label}, patterned" if case in beam.patterned else label


@singledispatch
def draw_support(support: object, ax: Axes, underside: float) -> None:
    raise no_symbol(support)


@draw_support.register
def _pinned(support: BeamPinned, ax: Axes, underside: float) -> None:
    ax.plot(support.at, underside, marker=6, markersize=9, color=style.SUPPORT)


@draw_support.register
def _clamped(support: BeamClamped, ax: Axes, underside: float) -> None:
    ax.plot([support.at] * 2, [underside - 0.5, 0.1], color=style.SUPPORT, linewidth=5, solid_capstyle="butt")


@singledispatch
def symbol_of(load: object, beam: Beam) -> Symbol:
    raise no_symbol(load)


@symbol_of.register
def _point(load: BeamPointLoad, beam: Beam) -> Symbol:
    room = LABEL_ROOM * beam.length
    words = f"{load.force:.4g} {unit_label(beam.units, FORCE)}"
    draw = partial(_arrow, x=load.at, length=0.65, downwards=load.force)
    return Symbol(load, words, load.at - room, load.at + room, draw, concentrated=True)


@symbol_of.register
def _moment(load: BeamMoment, beam: Beam) -> Symbol:
    def draw(ax: Axes, base: float) -> None:
        ax.text(load.at, base, "↺" if load.moment >= 0 else "↻", ha="center", color=style.LOAD, size=14)

    room = LABEL_ROOM * beam.length
    words = f"{load.moment:.4g} {unit_label(beam.units, MOMENT)}"
    return Symbol(load, words, load.at - room, load.at + room, draw, concentrated=True)


@symbol_of.register
def _line(load: BeamLineLoad, beam: Beam) -> Symbol:
    reach = reach_of(load, beam.length)
    values = (load.q, load.q if load.q_end is None else load.q_end)
    amounts = " to ".join(f"{q:.4g}" for q in dict.fromkeys(values))
    words = f"{amounts} {unit_label(beam.units, FORCE_PER_LENGTH)}"
    return Symbol(load, words, min(reach), max(reach), partial(_band, beam=beam, reach=reach, values=values))


@symbol_of.register
def _self_weight(load: SelfWeight, beam: Beam) -> Symbol:
    draw = partial(_band, beam=beam, reach=(0, beam.length), values=(1, 1))
    return Symbol(load, "self-weight", 0, beam.length, draw)


def _band(ax: Axes, base: float, beam: Beam, reach: tuple[float, float], values: tuple[float, float]) -> None:
    count = 2 + int(30 * abs(reach[1] - reach[0]) / beam.length)
    x = np.linspace(*reach, count)
    q = np.linspace(*values, count) * BAND / (np.abs(values).max() or 1)
    ax.fill_between(x, base, base + np.abs(q), color=style.LOAD, alpha=0.15, linewidth=0)
    for place, value in zip(x, q, strict=True):
        if abs(value) > 0.2:  # a shorter arrow would be all head
            _arrow(ax, base, place, abs(value), value)


def _arrow(ax: Axes, base: float, x: float, length: float, downwards: float) -> None:
    ax.plot([x, x], [base, base + length], color=style.LOAD, linewidth=0.8)
    if downwards >= 0:
        ax.plot(x, base, marker=7, markersize=3.5, color=style.LOAD)
    else:
        ax.plot(x, base + length, marker=6, markersize=3.5, color=style.LOAD)
