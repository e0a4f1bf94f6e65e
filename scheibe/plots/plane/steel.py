"""The maps of a design in a report."""

from __future__ import annotations

from scheibe.design.field import DesignField, basis_of
from scheibe.fields.result import solution_of
from scheibe.fields.sampled import sampled
from scheibe.plots.pictures import Captioned
from scheibe.plots.plane.colours import draw_map
from scheibe.plots.plane.scales import Map
from scheibe.plots.plane.structure import Actions
from scheibe.plots.plane.words import described

_MOST_NAMED = 16  # combinations in a caption


def steel_of(design: DesignField) -> tuple[str, ...]:
    """The quantities that are amounts of steel."""
    return tuple(name for name, _ in solution_of(design).extremes if name.startswith("a_"))


def design_figures(actions: Actions, design: DesignField) -> list[Captioned]:
    basis = basis_of(design)
    mesh = sampled(design, quick=True)
    over = ", ".join(basis.loaded) if len(basis.loaded) <= _MOST_NAMED else f"{len(basis.loaded)} combinations"
    figures = []
    for name, _ in solution_of(design).extremes:
        shown = Map.of(design, name, mesh)
        caption = f"{described(shown.quantity)}: the greatest over {over}."
        if basis.label:
            caption = f"[{basis.label}] {caption}"
        if name in steel_of(design):
            caption += f" The minimum of {basis.least_amounts} mm²/m is not included."
        if name == "missing":
            caption += " Only meshes count here. Beside a singular point, the verdict is for the means on strips."
        figures.append((caption, draw_map(actions, shown, None)))
    return figures
