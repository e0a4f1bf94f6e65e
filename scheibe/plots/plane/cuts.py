"""Diagrams along cuts: drawn on the body, across each cut, or as a graph."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import items_of, shown
from scheibe.core.tables import Quantity, Values
from scheibe.fields.field import Field
from scheibe.plane.model import PlaneModel, Section
from scheibe.plots import style
from scheibe.plots.paper import unit_of
from scheibe.plots.plane.ordinates import Piece, draw_ordinates
from scheibe.plots.plane.plan import Plan
from scheibe.plots.plane.points import as_complex
from scheibe.plots.plane.structure import Actions, joints

_ON_CUT = {
    "sigma_n": "across the cut, tension positive",
    "tau": "along the cut",
    "m_n": "bending across the cut, sagging positive",
    "m_nt": "twisting",
    "q_n": "shear across the cut",
}


class Diagram:
    """One quantity along some cuts."""

    def __init__(self, result: Field, quantity: str, cuts: Sequence[object]) -> None:
        self.result = result
        self.sections = _sections_of(result.model, cuts)
        profiles = {name: result.profile(cut.start, cut.end, side=cut.side) for name, cut in self.sections.items()}
        first, *_ = profiles.values()
        self.quantity = style.quantity_named(quantity, [*result.quantities, *_on_cut(result, first[0])])
        self.label = style.scaled_label(self.quantity, result.model.units)
        self.pieces = {name: [self._piece(own) for own in profile] for name, profile in profiles.items()}

    def on_body(self, actions: Actions, ax: Axes | None) -> Figure:
        model = self.result.model
        plan = Plan(ax, model.polygon, model.units)
        plan.fill(model.polygon)
        joints(plan, model)
        plan.outline()
        actions(plan, model, ())
        note = draw_ordinates(plan, list(self.pieces.values()), as_complex(self.result.singular_points))
        subject = f"{self.label}, {self.quantity.meaning}" if self.quantity.meaning else self.label
        return plan.finish(style.heading(self.result, subject), note)

    def as_graph(self, ax: Axes | None) -> Figure:
        ax = style.axes(ax, size=(7.0, 3.8))
        lines = []
        for (name, pieces), dashes in zip(self.pieces.items(), cycle(("-", "--", "-.", ":"))):
            start = complex(*self.sections[name].start)
            distances = _with_gaps([abs(piece.points - start) for piece in pieces])
            values = _with_gaps([piece.values for piece in pieces])
            lines += ax.plot(distances, values, linestyle=dashes)
        ax.axhline(0, color=style.INK, linewidth=0.6)
        ax.grid(color=style.FAINT, linewidth=0.3)
        ax.legend(lines, [style.plain(name) for name in self.pieces], fontsize=style.SMALL)
        ax.set(xlabel=f"distance from the start [{self.result.model.units.length}]", ylabel=self.label)
        title = style.heading(self.result, f"{self.quantity.name} along the cut")
        ax.set_title(style.plain(title), size=10, wrap=True)
        return style.figure_of(ax)

    def _piece(self, profile: Values) -> Piece:
        factor = unit_of(self.quantity, self.result.model.units).factor
        return Piece(profile.x + 1j * profile.y, factor * np.asarray(profile[self.quantity.name]))


def _with_gaps(parts: list[np.ndarray]) -> np.ndarray:
    """One array, with a NaN between the parts, at which a line breaks off."""
    return np.concatenate([np.r_[part, np.nan] for part in parts])[:-1]


def _on_cut(result: Field, piece: Values) -> list[Quantity]:
    """What only a cut has: the components in its own axes. Each has the dimension of its namesakes."""
    known = {quantity.name for quantity in result.quantities} | {"s", "x", "y"}
    dimensions = {_stem(quantity.name): quantity.dimension for quantity in result.quantities}
    names = [name for name in piece if name not in known]
    return [Quantity(name, dimensions[_stem(name)], _ON_CUT.get(name, "")) for name in names]


def _stem(name: str) -> str:
    return name.partition("_")[0]


def _sections_of(model: PlaneModel, cuts: Sequence[object]) -> dict[str, Section]:
    """Each cut is a section's name, a Section or two ends; two ends alone are one cut; none means all sections."""
    if not cuts and not model.sections:
        raise InputError("the model has no sections. Give the two ends of a cut, as in diagram(result, name, a, b).")
    if _are_two_points(cuts):
        cuts = [cuts]
    with located("cut"):
        return dict(_named_section(model, cut) for cut in cuts or model.sections)


def _named_section(model: PlaneModel, cut: object) -> tuple[str, Section]:
    if isinstance(cut, str):
        if cut not in model.sections:
            raise InputError(f"there is no section {shown(cut)}. {suggest(cut, model.sections)}")
        return cut, model.sections[cut]
    section = cut if isinstance(cut, Section) else _between(cut)
    return "({:g}, {:g}) to ({:g}, {:g})".format(*section.start, *section.end), section


def _between(cut: object) -> Section:
    points = cut.coords if isinstance(cut, shapely.LineString | shapely.Point) else cut
    ends = items_of(points, "the name of a section, or two ends")
    if not _are_two_points(ends):
        raise InputError(f"expected the name of a section, or two ends, not {shown(cut)}.")
    return Section(*ends)


def _are_two_points(items: Sequence[object]) -> bool:
    return len(items) == 2 and all(map(_is_point, items))


def _is_point(value: object) -> bool:
    if isinstance(value, tuple | list | np.ndarray):
        return np.iterable(value) and len(value) > 0 and np.isscalar(value[0])
    return isinstance(value, shapely.Point)
