"""Trajectories. As in a strut-and-tie model, tension is drawn solid and compression dashed."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scheibe.plane.trajectories import Trajectories
from scheibe.plots import style
from scheibe.plots.plane.plan import Plan, points_of
from scheibe.plots.plane.structure import actions, joints, singular_points
from scheibe.plots.plane.words import acting_loads, heading


def trajectories(result: Any, *, ax: Axes | None = None, spacing: float | None = None) -> Figure:
    model, lines = result.model, result.trajectories(spacing)
    bending = result._tensor[0].startswith("m")
    plan = Plan(ax, model.polygon, model.units)
    note = draw(plan, lines, ("sagging", "hogging") if bending else ("tension", "compression"))
    joints(plan, model)
    actions(plan, model, acting_loads(result) if model.kind == "wall" else ())
    singular_points(plan, result)
    subject = "stress" if model.kind == "wall" else "principal moment" if bending else "membrane force"
    return plan.finish(heading(result, f"{subject} trajectories"), note)


def draw(plan: Plan, lines: Trajectories, names: tuple[str, str] = ("tension", "compression")) -> str:
    """Draw the body with its lines. Returns a note if there are none."""
    plan.fill(plan.polygon, "#faf9f6")
    plan.lines(map(points_of, lines.tension.geoms), style.TENSION, 0.9, names[0], zorder=3)
    plan.lines(map(points_of, lines.compression.geoms), style.COMPRESSION, 0.8, names[1], linestyle=(0, (4.5, 2)))
    plan.lines(map(points_of, lines.unstressed.geoms), "#7c838b", 0.7, "nil", linestyle=(0, (1, 2)))
    plan.marks(lines.isotropic_points @ (1, 1j), "o", "isotropic point", colour=style.INK)
    plan.outline()
    empty = lines.major.is_empty and lines.minor.is_empty
    return "There are no trajectories: both principal values are equal everywhere." if empty else ""
