"""What sets the pictures of a slab apart."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scheibe.core.model import Load
from scheibe.fields.field import Field
from scheibe.plane.model import PlaneModel
from scheibe.plots.governing import Measure
from scheibe.plots.plane.pictures import PlanePictures, peak
from scheibe.plots.plane.plan import Plan
from scheibe.plots.plane.shapes import checked_scale
from scheibe.plots.plane.slab_symbols import draw_actions
from scheibe.plots.plane.space import draw_deflected


class SlabPictures(PlanePictures):
    subject = "slab"
    measure = Measure("principal moment", ("m_1", "m_2"), peak)
    reported: tuple[str, ...] = ("w", "m_x", "m_y", "m_xy")
    in_overview: tuple[str, ...] = ("w", "m_xy", "m_x", "m_y")
    on_sections = ("m_n", "bending moment")
    trajectories_of = "Principal moment"
    signs = ("sagging", "hogging")
    downwards = True

    def actions(self, plan: Plan, model: PlaneModel, loads: Sequence[Load], labels: bool = False) -> list[str]:
        return draw_actions(plan, model, loads, labels)

    def state(self, picture: str, result: Field, quantity: str | None, options: Mapping[str, object]) -> Field:
        return super().state(picture, result, "w" if picture == "deformed" else quantity, options)

    def deformed(self, result: Field, *, ax: Axes | None = None, scale: float | None = None) -> Figure:
        return draw_deflected(result, ax, checked_scale(scale))

    def summary(self, result: Field, ax: Axes | None) -> Figure:
        return self.sheet(result, self.in_overview, "Deflection and internal forces", ax)
