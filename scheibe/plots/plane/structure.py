"""The model: body, zones, supports, loads, sections and probes."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from scheibe.core.dimensions import FORCE_PER_VOLUME, LENGTH, STRESS
from scheibe.fields import mesh
from scheibe.geometry.region import Region
from scheibe.plane.thickness import Taper
from scheibe.plots import style
from scheibe.plots.plane.plan import Plan, points_of
from scheibe.plots.plane.words import amount

_ZONES = (("#d9d3c3", "///"), ("#cfd8dc", "\\\\\\"), ("#d7dfcf", "..."), ("#e3d3d3", "xxx"))
MOST_NAMES = 30  # beyond this the names of probes would hide the drawing
SECTION_LETTERING = 7  # points
CLOSE = 1.0  # inches on the paper, about the length of a name


def model(model: Any, *, ax: Axes | None = None) -> Figure:
    plan = Plan(ax, model.polygon, model.units)
    plan.fill(model.polygon)
    _zones(plan, model)
    plan.outline()
    probes = {name: complex(*probe.at) for name, probe in model.probes.items()}
    plan.marks([*probes.values()], "o", "probe", markersize=4, markerfacecolor=style.MARK)
    circle = np.exp(2j * np.pi * np.linspace(0, 1, 61)) / 2
    if means := [probes[name] + probe.width * circle for name, probe in model.probes.items() if probe.width]:
        plan.lines(means, style.MARK, 0.8, "averaged within", linestyle=":", zorder=5)
    notes = actions(plan, model, model.loads, labels=True)
    _sections(plan, model)
    _dam_joints(plan, model)
    centre = complex(*model.polygon.centroid.coords[0])
    for name, at in probes.items() if len(probes) <= MOST_NAMES else ():
        plan.label(name, at, (centre - at) or 1 + 1j, style.MARK, rivals=[*probes.values()])
    note = "; ".join([f"Thickness {_thickness(model.thickness, model)}", *notes]) + "."
    return plan.finish(model.title or model.kind.replace("-", " ").capitalize(), note)


def actions(plan: Plan, model: Any, loads: Sequence[Any], *, labels: bool = False) -> list[str]:
    """Draw the supports and these loads. Returns words for what has no place in the drawing."""
    kind = "wall" if model.kind == "wall" else "slab"
    return import_module(f"scheibe.plots.plane.{kind}").draw(plan, model, loads, labels)


def joints(plan: Plan, model: Any) -> None:
    plan.lines(mesh.joints(model), style.INK, 0.6, zorder=3.5)


def singular_points(plan: Plan, result: Any) -> None:
    points = np.reshape(result.singular_points, (-1, 2)) @ (1, 1j)
    size = 7 if len(points) <= 24 else 4.5
    look: dict[str, Any] = {
        "markerfacecolor": style.INK,
        "markeredgecolor": "white",
        "markeredgewidth": 0.6,
        "markersize": size,
    }
    plan.marks(points, "X", "singular point", **look)


def _zones(plan: Plan, model: Any) -> None:
    looks: dict[str, dict[str, Any]] = {}
    for zone in model.zones:
        words = _zone_words(zone, model)
        colour, hatch = _ZONES[len(looks) % len(_ZONES)]
        look = looks.setdefault(words, {"facecolor": colour, "hatch": hatch, "edgecolor": "#a9a69c"})
        plan.fill(Region(zone.outline, ()).polygon & model.polygon, **look)
        plan.key(words, Patch(linewidth=0, **look))
    joints(plan, model)


def _zone_words(zone: Any, model: Any) -> str:
    words = [] if zone.thickness is None else [f"{_thickness(zone.thickness, model)} thick"]
    words += [] if zone.E is None else [f"E = {amount([zone.E], STRESS, model.units)}"]
    words += [] if zone.nu is None else [f"ν = {zone.nu:.3g}"]
    words += [] if zone.unit_weight is None else [amount([zone.unit_weight], FORCE_PER_VOLUME, model.units)]
    return ", ".join(words)


def _thickness(thickness: float | Taper, model: Any) -> str:
    return amount(thickness.values if isinstance(thickness, Taper) else [thickness], LENGTH, model.units)


def _sections(plan: Plan, model: Any) -> None:
    cuts = {name: cut_in_view(plan, complex(*cut.start), complex(*cut.end)) for name, cut in model.sections.items()}
    # A short cut has the least choice of places for its name, so it chooses first.
    for name, (start, end) in sorted(cuts.items(), key=lambda item: abs(item[1][1] - item[1][0])):
        way = np.sign(end - start) * plan.inch
        plan.lines([np.array([start, end])], style.MARK, 0.9, "section", linestyle="-.", zorder=5)
        plan.arrows(end - 0.12 * way, end, style.MARK, 1.1)
        beside = [cut for other, cut in cuts.items() if other != name and _runs_along(cut, way)]
        _name_section(plan, name, start, end, beside)


def _name_section(plan: Plan, name: str, start: complex, end: complex, beside: list[tuple[complex, complex]]) -> None:
    """On the side away from a close neighbour, whose name it would seem to be; or else beyond one of its ends."""
    way = np.sign(end - start)
    at = start + 0.7 * (end - start)
    side = -1j * way
    offsets = [(_nearest_on(cut, at) - at) / side for cut in beside]
    nearest = min(offsets, key=abs, default=np.inf)
    if nearest.real > 0 and abs(nearest) < CLOSE * plan.inch:
        side = -side
    choices = [(at, side)]
    if abs(end - start) > CLOSE * plan.inch:
        choices += [(start, -way), (end, way)]
    at, side = next((choice for choice in choices if plan.has_room(name, *choice, SECTION_LETTERING)), choices[0])
    rivals = [_nearest_on(cut, at) for cut in beside]
    plan.label(name, at, side, style.MARK, rivals, weight="bold", size=SECTION_LETTERING)


def _runs_along(cut: tuple[complex, complex], way: complex) -> bool:
    """Within 45°."""
    turned = (cut[1] - cut[0]) / way
    return abs(turned.real) > abs(turned.imag)


def _nearest_on(cut: tuple[complex, complex], point: complex) -> complex:
    start, end = cut
    share = ((point - start) / (end - start)).real
    return start + min(max(share, 0), 1) * (end - start)


def _dam_joints(plan: Plan, model: Any) -> None:
    ends = {(check.heel, check.toe) for check in model.checks if check.kind == "dam-joint"}
    lines = [np.array(cut_in_view(plan, complex(*heel), complex(*toe))) for heel, toe in sorted(ends)]
    plan.lines(lines, style.TENSION, 3.5, "checked joint", alpha=0.35, zorder=4.8)


def cut_in_view(plan: Plan, start: complex, end: complex) -> tuple[complex, complex]:
    """The ends of a cut, drawn in where it reaches far beyond the body."""
    frame = plan.polygon.envelope.buffer(0.3 * plan.inch, join_style="mitre")
    inside = points_of(frame.intersection(shapely.LineString([(start.real, start.imag), (end.real, end.imag)])))
    first, last = sorted(inside[[0, -1]], key=lambda point: abs(point - start)) if len(inside) > 1 else (start, end)
    return first, last
