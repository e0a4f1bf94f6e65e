"""The overview of a result, and the figures of its report."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scheibe.design.field import basis_of
from scheibe.fields.sampled import sampled
from scheibe.plots import style
from scheibe.plots.governing import governing
from scheibe.plots.plane import colours, space
from scheibe.plots.plane.cuts import diagram
from scheibe.plots.plane.lines import trajectories
from scheibe.plots.plane.shapes import deformed, grid
from scheibe.plots.plane.structure import model

if TYPE_CHECKING:
    from scheibe.design.field import DesignField

_OVERVIEW = {"slab": ("w", "m_xy", "m_x", "m_y"), "shallow-shell": ("w", "n_x", "n_y", "n_xy", "m_x", "m_y")}
_REPORTED = {
    "wall": ("sigma_x", "sigma_y", "tau_xy", "sigma_1", "sigma_2"),
    "slab": ("w", "m_x", "m_y", "m_xy"),
    "shallow-shell": ("w", "n_x", "n_y", "n_xy", "m_x", "m_y", "m_xy"),
}


def overview(result: Any, *, ax: Axes | None = None) -> Figure:
    """The trajectories of a wall. For the others, and for steel, a sheet of contours; on given axes its first."""
    # spares the import of scheibe.design
    kind = result.model.kind
    is_design = hasattr(result, "_source")
    if kind == "wall" and not is_design:
        return trajectories(result, ax=ax)
    names = _steel(result) if is_design else _OVERVIEW[kind]
    if ax is not None:
        return (space.surface if getattr(ax, "name", "") == "3d" else colours.contours)(result, names[0], ax=ax)
    mesh = sampled(result, quick=True)
    width, height = np.ptp(mesh.plan, axis=0)
    columns = 1 if width > 3 * height else len(names) // 2
    rows = len(names) // columns
    across = 8.0 if columns == 1 else 5.0
    figure = style.new_figure((across * columns, rows * (min((across - 1.6) * height / width, 4.0) + 1.15) + 0.5))
    figure.set_layout_engine("constrained", w_pad=0.1)
    for index, name in enumerate(names):
        quantity = style.quantity_named(name, result.quantities)
        in_space = kind == "shallow-shell" and index == 0
        panel = figure.add_subplot(rows, columns, index + 1, projection="3d" if in_space else None)
        (space if in_space else colours).of_mesh(result, mesh, quantity, panel, title=name)
    subject = "Steel required; dashed where it equals the minimum" if is_design else "Deflection and internal forces"
    figure.suptitle(style.plain(style.heading(result, subject)), size=11, wrap=True)
    return figure


def _steel(design: DesignField) -> tuple[str, ...]:
    return tuple(name for name, _ in design._extremes if name != "utilisation")


def _design_figures(design: DesignField) -> list[tuple[str, Figure]]:
    mesh = sampled(design, quick=True)
    figures = []
    for name, _ in design._extremes:
        quantity = style.quantity_named(name, design.quantities)
        caption = f"{colours.described(quantity)}: the greatest over {', '.join(basis_of(design).loaded)}."
        if label := basis_of(design).label:
            caption = f"[{label}] {caption}"
        if name in _steel(design):
            caption += f" The minimum of {basis_of(design).least_amounts} mm²/m is not included."
        figures.append((caption, colours.of_mesh(design, mesh, quantity, None)))
    return figures


def report_figures(whole: Any, chosen: Any) -> list[tuple[str, Figure]]:
    from scheibe.design.field import designs_of

    result = chosen or governing(whole)
    body = result.model
    mesh = sampled(result, quick=True)
    figures = [("The structure with its supports and loads.", model(body))]
    figures.append(("Trajectories: the directions of the principal values.", trajectories(result)))
    for name in _REPORTED[body.kind]:
        quantity = style.quantity_named(name, result.quantities)
        figures.append((f"{colours.described(quantity)}.", colours.of_mesh(result, mesh, quantity, None)))
    if body.sections:
        name, words = ("sigma_n", "normal stress") if body.kind == "wall" else ("m_n", "bending moment")
        figures.append((f"The {words} on the sections.", diagram(result, name)))
    figures.append(("The deformed shape, magnified.", deformed(result)))
    for design in designs_of(whole):
        figures += _design_figures(design)
    return [*figures, ("The grid on which the equations were solved.", grid(result))]
