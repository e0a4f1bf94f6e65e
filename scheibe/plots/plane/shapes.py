"""The deformed shape and the grid."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from scheibe.core.errors import located
from scheibe.core.fields import Number
from scheibe.fields.result import solution_of
from scheibe.plots import style
from scheibe.plots.plane import space
from scheibe.plots.plane.plan import Plan, number, pairs, points_of, ruling
from scheibe.plots.plane.structure import actions, joints, singular_points
from scheibe.plots.plane.words import round_down


def deformed(result: Any, *, ax: Axes | None = None, scale: float | None = None) -> Figure:
    with located("scale"):
        scale = None if scale is None else Number(above=0).clean(scale)
    model = result.model
    if model.kind != "wall":
        return space.deflected(result, ax, scale)
    plan = Plan(ax, model.polygon, model.units)
    rings = shapely.get_rings(shapely.orient_polygons(model.polygon))
    lines = [
        points_of(line)
        for line in shapely.segmentize([*rings, *ruling(model.polygon, 0.22 * plan.inch)], 0.04 * plan.inch)
    ]
    points = np.concatenate(lines)
    values = solution_of(result).rough(pairs(points))
    moves = np.nan_to_num(values["u_x"] + 1j * values["u_y"], posinf=0, neginf=0)
    scale = scale or round_down(0.36 * plan.inch / (abs(moves).max() or 0.36 * plan.inch))
    moved = np.split(points + scale * moves, np.cumsum([len(line) for line in lines])[:-1])
    plan.lines(lines[: len(rings)], style.FAINT, 0.9, "unloaded", linestyle="--")
    plan.fill(shapely.Polygon(pairs(moved[0]), [pairs(ring) for ring in moved[1 : len(rings)]]), alpha=0.8)
    plan.lines(moved[len(rings) :], "#7c838b", 0.35)
    plan.lines(moved[: len(rings)], style.INK, 1.2, f"displacements × {number(scale)}", zorder=4)
    actions(plan, model, ())
    forces = [complex(*load.at) for load in model.loads if load.kind == "point"]  # they move without bound
    bounded = abs(points[:, None] - np.array(forces or [np.inf])).min(axis=1) > 0.1 * plan.inch
    largest = int(np.argmax(abs(moves) * bounded))
    words = f"largest{' away from point loads' * bool(forces)}: {number(abs(moves[largest]))} {model.units.length}"
    plan.marks([points[largest] + scale * moves[largest]], "o", words, markersize=4.5)
    return plan.finish(style.heading(result, "Deformed shape"))


def grid(result: Any, *, ax: Axes | None = None) -> Figure:
    model = result.model
    x, y, widths = solution_of(result).cells.T
    plan = Plan(ax, model.polygon, model.units)
    plan.fill(model.polygon)
    squares = pairs((x + 1j * y)[:, None] + widths[:, None] * np.array([0, 1, 1 + 1j, 1j]))
    thickness = np.clip(6 * widths / plan.inch, 0.1, 0.4)
    cells = PolyCollection(list(squares), facecolors="none", edgecolors=style.COMPRESSION, linewidths=thickness)
    cells.set_rasterized(len(squares) > 20_000)
    plan.ax.add_collection(cells, autolim=False)
    plan.include(np.array([x + 1j * y, x + widths + 1j * (y + widths)]))
    joints(plan, model)
    plan.outline()
    singular_points(plan, result)
    sizes = " to ".join(dict.fromkeys(map(number, (widths.min(), widths.max()))))
    note = f"{len(widths):,} cells, {sizes} {model.units.length} wide; {result.unknowns:,} unknowns; {result.scheme}."
    if getattr(result, "_separate", None) is not None:  # where springs lift, each combination has a grid of its own
        return plan.finish(style.heading(result, "Grid"), note)
    return plan.finish(f"{model.title}\nGrid".strip(), note)
