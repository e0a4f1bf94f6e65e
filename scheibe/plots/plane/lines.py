"""Trajectories. As in a strut-and-tie model, tension is drawn solid and compression dashed."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from scheibe.fields.trajectories import Trajectories, signed_pieces
from scheibe.plots import style
from scheibe.plots.plane.plan import Plan
from scheibe.plots.plane.points import as_complex, points_of

POINTS = 72  # to an inch
THINNEST = 0.45  # points
WEIGHT_STEP = 0.17  # points
DASH = (4.2, 2.0)  # points
OPEN_SPACING = 0.2  # inches: lines that are closer are drawn finer
MOST_LARGE_MARKS = 16  # of isotropic points


class Stroke(NamedTuple):
    """A stretch of a line that has one weight."""

    points: np.ndarray
    weight: float
    before: float  # the length of the line up to it


def draw_lines(plan: Plan, lines: Trajectories, names: tuple[str, str] = ("tension", "compression")) -> str:
    """Draw the body with its lines. Returns a note on them."""
    pieces = signed_pieces(lines)
    plan.fill(plan.polygon, "#faf9f6")
    fineness = float(np.clip(lines.spacing / plan.inch / OPEN_SPACING, 0.6, 1))
    for sign, colour, name in ((1, style.TENSION, names[0]), (-1, style.COMPRESSION, names[1])):
        strokes = []
        for own_sign, points, values in pieces:
            if own_sign == sign:
                strokes += _strokes(points, values)
        if strokes:
            _draw_strokes(plan, strokes, colour, fineness, dashed=sign < 0)
            plan.key(name, Line2D([], [], color=colour, linewidth=1, linestyle=(0, DASH) if sign < 0 else "-"))
    plan.lines(map(points_of, lines.unstressed.geoms), "#7c838b", 0.7, "nil", linestyle=(0, (1, 2)))
    isotropic = as_complex(lines.isotropic_points)
    size = 5 if len(isotropic) <= MOST_LARGE_MARKS else 3.5
    plan.marks(isotropic, "o", "isotropic point", colour=style.INK, markersize=size, markeredgewidth=0.9)
    plan.outline()
    if not pieces:
        return "There are no trajectories: both principal values are equal everywhere."
    return "The heavier a line, the greater its principal value."


def _strokes(points: np.ndarray, values: np.ndarray) -> list[Stroke]:
    """The weights go in a few steps, and rise more slowly than the values, so that slight lines still differ."""
    shares = np.minimum(abs(values[1:] + values[:-1]) / 2, 1.5)
    weights = THINNEST + WEIGHT_STEP * np.round(5 * shares**0.6)
    lengths = np.hypot(*np.diff(points, axis=0).T)
    walked = np.concatenate([[0], np.cumsum(lengths)])
    changes = np.flatnonzero(np.diff(weights)) + 1
    breaks = [0, *changes.tolist(), len(weights)]
    return [Stroke(points[start : stop + 1], weights[start], walked[start]) for start, stop in pairwise(breaks)]


def _draw_strokes(plan: Plan, strokes: list[Stroke], colour: str, fineness: float, dashed: bool) -> None:
    widths = [fineness * stroke.weight for stroke in strokes]
    look: style.Look = {"colors": colour, "linewidths": widths, "linestyles": "-"}
    if dashed:
        look["linestyles"] = [_dashes(stroke, plan.inch, fineness) for stroke in strokes]
    plan.ax.add_collection(LineCollection([stroke.points for stroke in strokes], **look), autolim=False)


def _dashes(stroke: Stroke, inch: float, fineness: float) -> tuple[float, tuple[float, float]]:
    """Matplotlib scales dashes by the weight. Undo that, and let each stroke take up the pattern of the last."""
    dash, gap = DASH
    offset = (stroke.before * POINTS / inch / fineness) % (dash + gap)
    return offset / stroke.weight, (dash / stroke.weight, gap / stroke.weight)
