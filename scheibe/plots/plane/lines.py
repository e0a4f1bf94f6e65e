"""Trajectories. As in a strut-and-tie model, tension is drawn solid and compression dashed."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from scheibe.fields.trajectories import Trajectories, signed_pieces
from scheibe.plots import style
from scheibe.plots.plane.plan import Plan, points_of
from scheibe.plots.plane.structure import actions, joints, singular_points
from scheibe.plots.plane.words import acting_loads

# points
THINNEST = 0.45
WEIGHT_STEP = 0.17
DASH = (4.2, 2.0)


def trajectories(result: Any, *, ax: Axes | None = None, spacing: float | None = None) -> Figure:
    model = result.model
    lines = result.trajectories(spacing=spacing)
    bending = result._tensor[0].startswith("m")
    plan = Plan(ax, model.polygon, model.units)
    note = draw(plan, lines, ("sagging", "hogging") if bending else ("tension", "compression"))
    joints(plan, model)
    actions(plan, model, acting_loads(result) if model.kind == "wall" else ())
    singular_points(plan, result)
    subject = "Stress" if model.kind == "wall" else "Principal moment" if bending else "Membrane force"
    return plan.finish(style.heading(result, f"{subject} trajectories"), note)


def draw(plan: Plan, lines: Trajectories, names: tuple[str, str] = ("tension", "compression")) -> str:
    """Draw the body with its lines. Returns a note on them."""
    plan.fill(plan.polygon, "#faf9f6")
    fineness = float(np.clip(lines.spacing / plan.inch / 0.2, 0.6, 1))  # close lines are drawn finer
    for sign, colour, name in ((1, style.TENSION, names[0]), (-1, style.COMPRESSION, names[1])):
        strokes = [
            stroke for own, points, values in signed_pieces(lines) if own == sign for stroke in _strokes(points, values)
        ]
        if strokes:
            _draw_strokes(plan, strokes, colour, sign < 0, fineness)
            plan.key(name, Line2D([], [], color=colour, linewidth=1, linestyle=(0, DASH) if sign < 0 else "-"))
    plan.lines(map(points_of, lines.unstressed.geoms), "#7c838b", 0.7, "nil", linestyle=(0, (1, 2)))
    size = 5 if len(lines.isotropic_points) <= 16 else 3.5
    plan.marks(
        lines.isotropic_points @ (1, 1j), "o", "isotropic point", colour=style.INK, markersize=size, markeredgewidth=0.9
    )
    plan.outline()
    if not signed_pieces(lines):
        return "There are no trajectories: both principal values are equal everywhere."
    return "The heavier a line, the greater its principal value."


def _strokes(points: np.ndarray, values: np.ndarray) -> list[tuple[np.ndarray, float, float]]:
    """A line in stretches of one weight: the points, the weight, and the length of line before it."""
    shares = np.minimum(abs(values[1:] + values[:-1]) / 2, 1.5)
    weights = THINNEST + WEIGHT_STEP * np.round(5 * shares**0.6)
    walked = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    breaks = [0, *(np.flatnonzero(np.diff(weights)) + 1).tolist(), len(weights)]
    return [(points[start : stop + 1], weights[start], walked[start]) for start, stop in pairwise(breaks)]


def _draw_strokes(
    plan: Plan, strokes: list[tuple[np.ndarray, float, float]], colour: str, dashed: bool, fineness: float
) -> None:
    points, weights, walked = zip(*strokes, strict=True)
    # Matplotlib scales dashes by the weight. Undo that, and let each stretch take up the pattern of the last.
    dashes: Any = [
        (before * 72 / plan.inch / fineness % sum(DASH) / weight, (DASH[0] / weight, DASH[1] / weight))
        for weight, before in zip(weights, walked, strict=True)
    ]
    drawn = LineCollection(
        points, colors=colour, linewidths=fineness * np.array(weights), linestyles=dashes if dashed else "-"
    )
    plan.ax.add_collection(drawn, autolim=False)
