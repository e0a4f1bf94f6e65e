"""The steps of Bortsch's own calculation. Each picture takes the step that it shows, or any later one."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from scheibe.bortsch import Net, OuterFunction, Solution
from scheibe.bortsch.lattice import lattice_points
from scheibe.core.dimensions import FORCE, STRESS
from scheibe.core.errors import InputError
from scheibe.core.tables import Quantity
from scheibe.core.units import unit_label
from scheibe.plots import style
from scheibe.plots.pictures import Drawing, Pictures
from scheibe.plots.plane.lines import draw_lines
from scheibe.plots.plane.ordinates import Piece, draw_ordinates
from scheibe.plots.plane.plan import Plan
from scheibe.plots.plane.points import extent_of, pairs, path_of
from scheibe.plots.plane.wall_symbols import draw_actions
from scheibe.plots.plane.words import number

Step = OuterFunction | Net | Solution
_STRESSES = [Quantity(name, STRESS) for name in ("sigma_x", "sigma_y", "tau_xy", "sigma_1", "sigma_2", "tau_max")]
_IN_OVERVIEW = ("sigma_y", "sigma_x", "tau_xy")


class NetPictures(Pictures):
    subject = "calculation by Bortsch's scheme"

    def offered(self) -> Mapping[str, Drawing]:
        return {
            "diagram": diagram,
            "force_polygon": force_polygon,
            "funicular_polygon": funicular_polygon,
            "grid": grid,
            "outer_function": outer_function,
            "overview": overview,
            "trajectories": trajectories,
        }


def force_polygon(step: Step, *, ax: Axes | None = None, pole: ArrayLike | None = None) -> Figure:
    outer = _outer(step)
    corners = outer.force_polygon() @ (1, 1j)
    centre = outer.funicular_polygon(pole).pole @ (1, 1j)
    plan = Plan(ax, _frame(np.r_[corners, centre]), outer.wall.units)
    plan.lines([np.array([centre, corner]) for corner in corners], style.FAINT, 0.7, "ray")
    # Forces that go back along the same line would hide each other.
    aside = -0.03j * plan.inch * np.sign(np.diff(corners))
    plan.arrows(corners[:-1] + aside, corners[1:] + aside, style.LOAD, 1.3)
    for index, (middle, side) in enumerate(zip((corners[1:] + corners[:-1]) / 2, aside, strict=True), 1):
        plan.label(str(index), middle + side, side, style.LOAD)
    plan.marks([centre], "o", "pole", colour=style.INK)
    unit = outer.wall.units.force
    return plan.finish("Force polygon", names=(f"force along x [{unit}]", f"force along y [{unit}]"))


def funicular_polygon(step: Step, *, ax: Axes | None = None, pole: ArrayLike | None = None) -> Figure:
    outer = _outer(step)
    wall = outer.wall
    forces = outer.forces()
    corners = outer.funicular_polygon(pole).corners @ (1, 1j)
    at = forces.at @ (1, 1j)
    ways = np.sign(forces.force @ (1, 1j))
    plan = Plan(ax, _frame(np.r_[corners, np.reshape(wall.polygon.bounds, (2, 2)) @ (1, 1j)]), wall.units)
    plan.fill(wall.polygon, edgecolor=style.INK, linewidth=1.0)
    plan.lines(np.c_[at, corners], style.LOAD, 0.6, "line of action", linestyle="--")
    plan.lines([np.r_[corners, corners[:1]]], style.COMPRESSION, 1.4, "funicular polygon", zorder=5)
    tails = at - 0.4 * plan.inch * ways
    plan.arrows(tails, at, style.LOAD, 1.3)
    for index, (tail, way) in enumerate(zip(tails, ways, strict=True), 1):
        plan.label(str(index), tail, -way, style.LOAD)
    return plan.finish("Funicular polygon")


def outer_function(step: Step, *, ax: Axes | None = None) -> Figure:
    outer = _outer(step)
    wall = outer.wall
    margin = 0.25 * wall.polygon.area**0.5
    sheet = wall.polygon.envelope.buffer(margin, join_style="mitre")
    plan = Plan(ax, sheet, wall.units)
    x, y = np.meshgrid(*np.linspace(sheet.bounds[:2], sheet.bounds[2:], 181).T)
    hidden = shapely.contains_xy(wall.polygon.buffer(-0.06 * plan.inch), x, y)
    heights = np.ma.masked_all(x.shape)
    heights[~hidden] = outer.at(np.c_[x[~hidden], y[~hidden]])
    if np.ptp(heights.compressed()):
        drawn = plan.ax.contour(x, y, heights, 14, colors=style.COMPRESSION, linewidths=0.8)
        drawn.set_clip_path(path_of(sheet - wall.polygon), plan.ax.transData)
        plan.ax.clabel(drawn, fontsize=style.SMALL - 1, fmt=lambda level: number(level, 5))
    plan.fill(wall.polygon, edgecolor=style.INK, linewidth=1.2, zorder=4)
    draw_actions(plan, wall, wall.loads)
    return plan.finish(f"The outer stress function [{unit_label(wall.units, FORCE)}]")


def grid(step: Step, *, ax: Axes | None = None) -> Figure:
    """The net with its known ordinates, and with those of a solution."""
    if not isinstance(step, Net | Solution):
        raise InputError("an outer function has no net yet. Draw a bortsch.Net.")
    net = step.net if isinstance(step, Solution) else step
    ghosts = net.ghosts
    nodes = net.nodes.x + 1j * net.nodes.y
    known = ghosts.x + 1j * ghosts.y
    plan = Plan(ax, _frame(known), net.wall.units)
    plan.fill(net.wall.polygon, edgecolor=style.INK, linewidth=1.0)
    lattice = lattice_points(net.wall.polygon, net.spacing, (nodes[0].real, nodes[0].imag))
    plan.lines([*lattice[1:-1, [1, -2]], *lattice[[1, -2], 1:-1].T], style.FAINT, 0.3)
    size = min(4.0, 25 * min(net.spacing) / plan.inch)
    plan.marks(nodes, "o", "unknown", colour=style.INK, markersize=size, markerfacecolor=style.INK, markeredgewidth=0)
    plan.marks(known[ghosts.on_edge], "s", "on the edge", colour=style.COMPRESSION, markersize=size)
    plan.marks(known[~ghosts.on_edge], "o", "ghost", colour=style.LOAD, markersize=size)
    points = known
    ordinates = ghosts.ordinate
    if isinstance(step, Solution):
        points = np.r_[known, nodes]
        ordinates = np.r_[ordinates, step.ordinates()]
    if net.spacing[0] > 0.2 * plan.inch and net.spacing[1] > 0.15 * plan.inch:
        decimals = max(0, 3 - int(np.log10(abs(ordinates).max() or 1)))
        letters = min(style.SMALL, 18 * net.spacing[0] / plan.inch)
        for point, ordinate in zip(points + 0.04j * plan.inch, ordinates.round(decimals) + 0.0, strict=True):
            plan.ax.text(point.real, point.imag, f"{ordinate:.{decimals}f}", size=letters, ha="center", va="bottom")
        plan.include(points[:, None] + plan.inch * np.array([-0.1, 0.1 + 0.1j]))
    after = f" after {step.sweep} sweeps" if isinstance(step, Solution) and step.sweep is not None else ""
    return plan.finish(f"The net and its ordinates [{unit_label(net.wall.units, FORCE)}]{after}")


def diagram(step: Step, quantity: str, *, ax: Axes | None = None, edge: int = 5) -> Figure:
    """A stress along the lines of the net: sigma_x along the upright ones, the others along the level ones."""
    solution = _solution(step)
    wall = solution.net.wall
    stresses = solution.stresses(edge=edge)
    drawn = style.quantity_named(quantity, _STRESSES)
    plan = Plan(ax, wall.polygon, wall.units)
    plan.fill(wall.polygon, edgecolor=style.INK, linewidth=1.0)
    upright = drawn.name == "sigma_x"
    points = stresses.x + 1j * stresses.y
    values = stresses[drawn.name]
    width, height = solution.net.spacing
    places = stresses.x if upright else stresses.y
    step_along = height if upright else width
    step_across = width if upright else height
    every = np.unique(places)
    stride = math.ceil((len(every) - 1) / (3 if upright else 6)) or 1
    middle = len(every) // 2
    diagrams = []
    for place in every[middle % stride :: stride]:
        nodes = np.flatnonzero((places == place) & np.isfinite(values))
        gaps = abs(np.diff(points[nodes])) > 1.5 * step_along
        runs = np.split(nodes, 1 + np.flatnonzero(gaps))
        diagrams.append([Piece(points[run], values[run]) for run in runs if len(run) > 1])
    if any(diagrams):
        draw_ordinates(plan, diagrams, np.empty(0), inches=0.6 * stride * step_across / plan.inch)
    return plan.finish(f"{style.label(drawn, wall.units)} along the lines of the net")


def trajectories(step: Step, *, ax: Axes | None = None, spacing: float | None = None) -> Figure:
    solution = _solution(step)
    wall = solution.net.wall
    plan = Plan(ax, wall.polygon, wall.units)
    note = draw_lines(plan, solution.trajectories(spacing=spacing))
    draw_actions(plan, wall, wall.loads)
    return plan.finish("Stress trajectories from the net", note)


def overview(step: Step, *, ax: Axes | None = None, edge: int = 5) -> Figure:
    """His last two figures: the stresses and the trajectories. On given axes, the trajectories alone."""
    wall = _solution(step).net.wall
    if ax is not None:
        return trajectories(step, ax=ax)
    width, height = extent_of(wall.polygon)
    figure = style.new_figure((11, 2 * (min(4.6 * height / width, 5.5) + 1.2)), layout="compressed")
    panels = figure.subplots(2, 2, gridspec_kw={"hspace": 0.06}).ravel()
    for panel, name in zip(panels, _IN_OVERVIEW, strict=False):
        diagram(step, name, ax=panel, edge=edge)
    return trajectories(step, ax=panels[3])


def overview_in_p_and_e(solution: Solution) -> Figure:
    """The overview of his own square, whose p and e are 1, with those in place of the units."""
    figure = overview(solution, edge=15)
    for panel in figure.axes:
        panel.set_xlabel("x / e")
        panel.set_ylabel("y / e")
    for panel, name in zip(figure.axes, _IN_OVERVIEW, strict=False):
        panel.title.set_text(f"{name} / p along the lines of the net")
    return figure


def _outer(step: Step) -> OuterFunction:
    if isinstance(step, Solution):
        return step.net.outer
    return step.outer if isinstance(step, Net) else step


def _solution(step: Step) -> Solution:
    if not isinstance(step, Solution):
        raise InputError("there are no stresses yet. Draw the solution of a net: bortsch.Net(wall, ...).solve().")
    return step


def _frame(points: np.ndarray) -> shapely.Polygon:
    """A box round the points, never without area."""
    low = pairs(points).min(axis=0)
    high = pairs(points).max(axis=0)
    margin = 0.04 * (high - low).max() or 1.0
    return shapely.box(*low - margin, *high + margin)
