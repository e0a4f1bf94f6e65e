"""Shear, moment and drift over the height of a wall."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scheibe.core.dimensions import FORCE, LENGTH, MOMENT
from scheibe.core.errors import InputError
from scheibe.core.result import combined
from scheibe.core.tables import Quantity
from scheibe.fields.field import Field, solution_of
from scheibe.plane.body import body_of
from scheibe.plots import style
from scheibe.plots.paper import unit_of
from scheibe.plots.plane.words import number
from scheibe.walls import WallResult
from scheibe.walls.storeys.tables import forces_on

_SIZE = (9.0, 5.5)  # inches
_PANELS = (Quantity("shear", FORCE), Quantity("moment", MOMENT), Quantity("drift", LENGTH))
_MOST_TICKS = 25
_NAME_WIDTH = 2.4  # inches, for the name of a combination


def has_storeys(result: Field) -> bool:
    return isinstance(result, WallResult) and bool(result.model.storeys)


def draw_storeys(result: Field, *, ax: Axes | None = None) -> Figure:
    if not has_storeys(result):
        raise InputError("this picture needs the result of a wall with storeys. List their levels in geometry.storeys.")
    wall = cast(WallResult, result)
    states = combined(wall) or {"": wall}
    levels = body_of(wall.model).levels
    heights = np.repeat(levels, 2)[1:-1]  # the foot and the top of each storey, in turn
    curves = {name: _curves(state) for name, state in states.items()}

    panels = _panels(ax)
    for panel, quantity in zip(panels, _PANELS, strict=True):
        _draw_panel(panel, heights, {name: own[quantity.name] for name, own in curves.items()}, quantity, wall)
        _mark_levels(panel, levels)
    panels[0].set_ylabel(f"level y [{wall.model.units.length}]")
    for panel in panels[1:]:
        panel.tick_params(labelleft=False)
    _number_storeys(panels[-1], levels)

    if combined(wall):
        heading = f"{style.title_of(wall.model)}\nStoreys, envelope of the combinations".strip()
    else:
        heading = style.heading(wall, "Storeys")
    figure = style.figure_of(panels[0])
    if ax is None:
        figure.suptitle(style.title(heading, _SIZE[0]), size=11)
    else:
        ax.set_title(style.title(heading, _SIZE[0]), size=11)
    return figure


def _curves(state: WallResult) -> dict[str, np.ndarray]:
    """At the foot and the top of each storey."""
    members = body_of(state.model).members
    solution = solution_of(state)
    cuts = [forces_on(solution, cut) for pair in zip(members.feet, members.tops, strict=True) for cut in pair]
    return {
        "shear": np.array([cut.shear for cut in cuts]),
        "moment": np.array([cut.moment for cut in cuts]),
        "drift": np.repeat([row.drift for row in state.storeys.values()], 2),
    }


def _panels(ax: Axes | None) -> list[Axes]:
    """Three side by side: on a new figure, or within the user's axes."""
    if ax is None:
        figure = style.new_figure(_SIZE)
        return [figure.add_subplot(1, 3, place) for place in (1, 2, 3)]
    frame = style.axes(ax)
    frame.set_axis_off()
    return [frame.inset_axes((left, 0.0, 0.3, 0.85)) for left in (0.0, 0.35, 0.7)]


def _draw_panel(
    panel: Axes, heights: np.ndarray, curves: Mapping[str, np.ndarray], quantity: Quantity, wall: WallResult
) -> None:
    factor, unit = unit_of(quantity, wall.model.units)
    values = factor * np.array(list(curves.values()))  # (combination, height)
    least = values.min(axis=0)
    most = values.max(axis=0)
    panel.fill_betweenx(heights, np.minimum(least, 0), 0, color=style.COMPRESSION, alpha=0.15, linewidth=0)
    panel.fill_betweenx(heights, np.maximum(most, 0), 0, color=style.TENSION, alpha=0.15, linewidth=0)
    for curve in (least, most):
        panel.plot(curve, heights, color=style.INK, linewidth=1.2)
    panel.axvline(0, color=style.INK, linewidth=0.6)
    panel.set_xlabel(style.scaled_label(quantity, wall.model.units))
    panel.locator_params(axis="x", nbins=4)

    state, place = np.unravel_index(abs(values).argmax(), values.shape)
    peak = f"{number(values[state, place])} {unit} in storey {place // 2 + 1}"
    panel.plot(values[state, place], heights[place], "o", color=style.MARK, markersize=4, clip_on=False)
    name = style.title(list(curves)[state], _NAME_WIDTH) if len(curves) > 1 else ""
    panel.set_title(f"{peak}\n{name}".strip(), size=9, color=style.MARK)


def _every(levels: Sequence[float]) -> int:
    return len(levels) // _MOST_TICKS + 1


def _mark_levels(panel: Axes, levels: Sequence[float]) -> None:
    panel.set_ylim(levels[0], levels[-1])
    panel.set_yticks(levels[:: _every(levels)])
    panel.grid(color=style.FAINT, linewidth=0.3)
    panel.tick_params(labelsize=style.SMALL)


def _number_storeys(panel: Axes, levels: Sequence[float]) -> None:
    middles = (np.array(levels[:-1]) + levels[1:]) / 2
    numbers = [str(storey) for storey in range(1, len(levels))]
    step = _every(levels)
    side = panel.secondary_yaxis("right")
    side.set_yticks(middles[::step], numbers[::step])
    side.tick_params(labelsize=style.SMALL, length=0)
    side.set_ylabel("storey")
