"""The picture of a beam with its supports and loads."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from scheibe.beams.axis import Axis
from scheibe.beams.loads import reach_of
from scheibe.beams.spans import inertia_of
from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, MOMENT
from scheibe.core.units import unit_label
from scheibe.plots import style

if TYPE_CHECKING:
    from scheibe.beams import Beam

ROW = 1.3  # the height of a row of loads; the deepest section is 1


def draw_beam(ax: Axes, beam: Beam) -> None:
    """The elevation, with its depths in proportion to each other but not to the length."""
    axis = Axis(beam)
    places = [np.linspace(start, end, 81) for start, end in pairwise(axis.ends)]
    sized = all(span.size for span in beam.spans)
    plain = [span.size[1] if sized and span.size else np.cbrt(inertia_of(span)) for span in beam.spans]
    x = np.concatenate(places)
    depth = np.concatenate([plain[i] * np.cbrt(axis.stiffening(i, own)) for i, own in enumerate(places)])
    depth *= min(1 / depth.max(), 0.55 / depth.min())
    ax.fill_between(x, -depth, 0, facecolor=style.BODY, edgecolor=style.INK, linewidth=0.9)
    for name, support in beam.supports.items():
        _support(ax, name, support, depth[np.abs(x - support.at) <= 1e-9 * beam.length].max())
    rows = _rows(beam)
    for row, loads in enumerate(rows):
        for load in loads:
            _load(ax, beam, load, 0.1 + ROW * row)
    ax.plot(list(beam.probes.values()), [0] * len(beam.probes), "o", color=style.MARK, markersize=3)
    ax.set(xlim=(-0.04 * beam.length, 1.04 * beam.length), ylim=(-2.3, 0.3 + ROW * len(rows)), yticks=[])
    ax.spines[["left", "top", "right"]].set_visible(False)


def height(beam: Beam) -> float:
    """The inches that `draw_beam` needs."""
    return 0.25 * (2.6 + ROW * min(len(_rows(beam)), 16))


def _support(ax: Axes, name: str, support: Any, depth: float) -> None:
    if support.kind == "clamped":
        ax.plot([support.at] * 2, [-depth - 0.5, 0.1], color=style.SUPPORT, linewidth=5, solid_capstyle="butt")
    else:
        ax.plot(support.at, -depth, marker=6, markersize=9, color=style.SUPPORT)
    ax.text(support.at, -depth - 0.65, style.plain(name), ha="center", va="top", color=style.SUPPORT, size=style.SMALL)


def _reach(beam: Beam, load: Any) -> list[float]:
    if load.kind in ("point", "moment"):
        return [load.at - 0.05 * beam.length, load.at + 0.05 * beam.length]  # room for its label
    return sorted(reach_of(load, beam.length)) if load.kind == "line" else [0, beam.length]


def _rows(beam: Beam) -> list[list[Any]]:
    """The loads in rows, so that none hides another."""
    rows: list[list[Any]] = []
    for load in sorted(beam.loads, key=lambda load: load.kind in ("point", "moment")):
        start, end = _reach(beam, load)
        for row in rows:
            if all(b <= start or end <= a for a, b in (_reach(beam, other) for other in row)):
                row.append(load)
                break
        else:
            rows.append([load])
    return rows


def _load(ax: Axes, beam: Beam, load: Any, base: float) -> None:
    if load.kind == "point":
        text = f"{load.force:.4g} {unit_label(beam.units, FORCE)}"
        _arrow(ax, load.at, base, 0.65, load.force)
    elif load.kind == "moment":
        text = f"{load.moment:.4g} {unit_label(beam.units, MOMENT)}"
        ax.text(load.at, base, "↺" if load.moment >= 0 else "↻", ha="center", color=style.LOAD, size=14)
    elif load.kind == "line":
        values = np.array([load.q, load.q if load.q_end is None else load.q_end])
        text = " to ".join(f"{q:.4g}" for q in dict.fromkeys(values)) + f" {unit_label(beam.units, FORCE_PER_LENGTH)}"
        _band(ax, beam, reach_of(load, beam.length), values, base)
    else:
        text = "self-weight"
        _band(ax, beam, (0, beam.length), np.ones(2), base)
    if load.case is not None:
        text = f"{style.plain(load.case)}: {text}" + ", patterned" * (load.case in beam.patterned)
    ax.text(sum(_reach(beam, load)) / 2, base + 0.72, text, ha="center", color=style.LOAD, size=style.SMALL)


def _band(ax: Axes, beam: Beam, reach: tuple[float, float], values: np.ndarray, base: float) -> None:
    count = 2 + int(30 * abs(reach[1] - reach[0]) / beam.length)
    x = np.linspace(*reach, count)
    q = np.linspace(values[0], values[1], count) * 0.55 / (np.abs(values).max() or 1)
    ax.fill_between(x, base, base + np.abs(q), color=style.LOAD, alpha=0.15, linewidth=0)
    for place, value in zip(x, q, strict=True):
        if abs(value) > 0.2:
            _arrow(ax, place, base, abs(value), value)


def _arrow(ax: Axes, x: float, base: float, length: float, downwards: float) -> None:
    ax.plot([x, x], [base, base + length], color=style.LOAD, linewidth=0.8)
    tip, marker = (base, 7) if downwards >= 0 else (base + length, 6)
    ax.plot(x, tip, marker=marker, markersize=3.5, color=style.LOAD)
