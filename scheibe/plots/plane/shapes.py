"""The deformed shape of a wall, and the grid."""

from __future__ import annotations

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import located
from scheibe.core.fields import Number
from scheibe.core.tables import Quantity
from scheibe.fields.field import Field
from scheibe.fields.result import solution_of
from scheibe.plots import style
from scheibe.plots.paper import unit_of
from scheibe.plots.plane.plan import Plan
from scheibe.plots.plane.points import pairs, points_of, ruling
from scheibe.plots.plane.structure import Actions, joints, singular_points
from scheibe.plots.plane.words import number, round_down

# inches
LARGEST_MOVE = 0.36
RULING = 0.22
CHORD = 0.04
CLEAR_OF_A_FORCE = 0.1

MOST_VECTOR_CELLS = 20_000  # more are drawn as an image, or an SVG would be huge
UNIT_SQUARE = np.array([0, 1, 1 + 1j, 1j])


def checked_scale(scale: float | None) -> float | None:
    with located("scale"):
        return None if scale is None else Number(above=0).clean(scale)


def draw_deformed(
    actions: Actions, result: Field, ax: Axes | None, scale: float | None, forces: list[complex]
) -> Figure:
    """A body that moves in its plane. Under the point loads at `forces` it moves without bound."""
    model = result.model
    plan = Plan(ax, model.polygon, model.units)
    rings = shapely.get_rings(shapely.orient_polygons(model.polygon))
    rules = ruling(model.polygon, RULING * plan.inch)
    lines = [points_of(line) for line in shapely.segmentize([*rings, *rules], CHORD * plan.inch)]
    points = np.concatenate(lines)
    values = solution_of(result).rough(pairs(points))
    moves = np.nan_to_num(values["u_x"] + 1j * values["u_y"], posinf=0, neginf=0)
    if scale is None:
        room = LARGEST_MOVE * plan.inch
        scale = round_down(room / (abs(moves).max() or room))

    moved = points + scale * moves
    ends = np.cumsum([len(line) for line in lines])
    moved_lines = np.split(moved, ends[:-1])
    moved_rings = moved_lines[: len(rings)]
    outline, *holes = map(pairs, moved_rings)
    plan.lines(lines[: len(rings)], style.FAINT, 0.9, "unloaded", linestyle="--")
    plan.fill(shapely.Polygon(outline, holes), alpha=0.8)
    plan.lines(moved_lines[len(rings) :], "#7c838b", 0.35)
    plan.lines(moved_rings, style.INK, 1.2, f"displacements × {number(scale)}", zorder=4)
    actions(plan, model, ())

    to_forces = abs(points[:, None] - np.array(forces)).min(axis=1, initial=np.inf)
    bounded = to_forces > CLEAR_OF_A_FORCE * plan.inch
    largest = int(np.argmax(abs(moves) * bounded))
    words = "largest away from point loads" if forces else "largest"
    factor, unit = unit_of(Quantity("u", LENGTH), model.units)
    size = f"{number(factor * abs(moves[largest]))} {unit}"
    plan.marks([moved[largest]], "o", f"{words}: {size}", markersize=4.5)
    return plan.finish(style.heading(result, "Deformed shape"))


def draw_grid(result: Field, ax: Axes | None, title: str) -> Figure:
    model = result.model
    x, y, widths = solution_of(result).cells.T
    plan = Plan(ax, model.polygon, model.units)
    plan.fill(model.polygon)
    corners = x + 1j * y
    squares = corners[:, None] + widths[:, None] * UNIT_SQUARE
    weights = np.clip(6 * widths / plan.inch, 0.1, 0.4)  # small cells would drown in heavy lines
    cells = PolyCollection(list(pairs(squares)), facecolors="none", edgecolors=style.COMPRESSION, linewidths=weights)
    cells.set_rasterized(len(squares) > MOST_VECTOR_CELLS)
    plan.ax.add_collection(cells, autolim=False)
    plan.include(squares)
    joints(plan, model)
    plan.outline()
    singular_points(plan, result)
    sizes = " to ".join(dict.fromkeys([number(widths.min()), number(widths.max())]))
    note = f"{len(widths):,} cells, {sizes} {model.units.length} wide; {result.unknowns:,} unknowns; {result.scheme}."
    return plan.finish(title, note)
