"""What sets the pictures of a shallow shell apart from those of a slab."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from scheibe.core.dimensions import CURVATURE
from scheibe.core.model import Load
from scheibe.plane.model import PlaneModel
from scheibe.plots.governing import Measure
from scheibe.plots.plane.pictures import peak
from scheibe.plots.plane.plan import Plan
from scheibe.plots.plane.slab import SlabPictures
from scheibe.plots.plane.slab_symbols import DASHED, DOTTED, TopView, draw_support, line_beside
from scheibe.plots.plane.words import amount
from scheibe.shallow import Diaphragm, Pinned, ShallowShell


class ShallowShellPictures(SlabPictures):
    subject = "shallow-shell"
    measure = Measure("principal membrane force", ("n_1", "n_2"), peak)
    reported = ("w", "n_x", "n_y", "n_xy", "m_x", "m_y", "m_xy")
    in_overview = ("w", "n_x", "n_y", "n_xy", "m_x", "m_y")
    trajectories_of = "Membrane force"
    signs = ("tension", "compression")
    curved = True

    def actions(self, plan: Plan, model: PlaneModel, loads: Sequence[Load], labels: bool = False) -> list[str]:
        shell = cast(ShallowShell, model)
        k_x, k_y = shell.curvature
        curvatures = {"k_x": k_x, "k_y": k_y, "twist": shell.twist}
        notes = [f"{name} = {amount([value], CURVATURE, shell.units)}" for name, value in curvatures.items() if value]
        return notes + super().actions(plan, model, loads, labels)


@draw_support.register
def _diaphragm(support: Diaphragm, name: str, view: TopView) -> None:
    line_beside(support, name, view, DASHED)


@draw_support.register
def _pinned(support: Pinned, name: str, view: TopView) -> None:
    line_beside(support, name, view, DOTTED)
