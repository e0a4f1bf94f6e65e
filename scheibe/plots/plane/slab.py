"""The supports and loads of a slab or shallow shell, seen from above."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from scheibe.core.dimensions import CURVATURE, FORCE, FORCE_PER_LENGTH, FORCE_PER_VOLUME, STRESS
from scheibe.geometry.region import Region
from scheibe.plots import style
from scheibe.plots.plane import edges
from scheibe.plots.plane.edges import Run
from scheibe.plots.plane.plan import Plan, points_of
from scheibe.plots.plane.words import amount, in_case

_DASHES: dict[str, Any] = {"simple": (0, (4, 2)), "diaphragm": (0, (4, 2)), "pinned": (0, (1, 1.2))}
_SQUARE = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]) / 2


def draw(plan: Plan, model: Any, loads: Sequence[Any], labels: bool) -> list[str]:
    """Draw the supports and these loads. Returns words for what acts everywhere."""
    notes = _curvature(model)
    for name, support in model.supports.items():
        if support.kind == "bed":
            notes.append(f"{name}: bed of {amount([support.modulus], FORCE_PER_VOLUME, model.units)}")
            continue
        at, towards, key = {"column": _column, "wall": _wall}.get(support.kind, _edge)(plan, model, support)
        if labels:
            plan.label(name, at, towards, style.SUPPORT)
            plan.key(support.kind, key)
    for load in loads:
        if load.kind == "point":
            _point_load(plan, model, load)
        elif load.kind == "line":
            _line_load(plan, model, load)
        elif load.kind == "area" and load.region is not None:
            _patch_load(plan, model, load)
        else:
            everywhere = f"{amount([load.p], STRESS, model.units)} all over" if load.kind == "area" else load.kind
            notes.append(in_case(load, everywhere))
    return [*notes, "positive loads act downwards"] if loads else notes


def _curvature(model: Any) -> list[str]:
    if model.kind != "shallow-shell":
        return []
    named = zip(("k_x", "k_y", "twist"), (*model.curvature, model.twist), strict=True)
    return [f"{name} = {amount([value], CURVATURE, model.units)}" for name, value in named if value]


def _edge(plan: Plan, model: Any, support: Any) -> tuple[complex, complex, Any]:
    """Like each support, it returns where its name goes, on which side, and its entry in the key."""
    run = Run.of(plan, model, support)
    key: Line2D | Patch
    if support.kind == "clamped":
        height = edges.hatched(run)
        key = Patch(facecolor="none", edgecolor=style.SUPPORT, hatch="////", linewidth=0)
    else:
        height = 0.06
        dashes = _DASHES.get(support.kind, "-")
        plan.lines([run.beside(0.045)], style.SUPPORT, 1.8, linestyle=dashes)
        key = Line2D([], [], color=style.SUPPORT, linewidth=1.8, linestyle=dashes)
    middle, outward = run.at(0.4 if support.ring is not None else 0.5)
    return complex(middle + height * plan.inch * outward), complex(outward), key


def _wall(plan: Plan, model: Any, wall: Any) -> tuple[complex, complex, Any]:
    runs = edges.in_material(plan, model, wall)
    plan.lines([run.points for run in runs], style.SUPPORT, 3, zorder=4.5)
    middle, side = max(runs, key=lambda run: run.length).at(0.5)
    return complex(middle), complex(side), Line2D([], [], color=style.SUPPORT, linewidth=3)


def _column(plan: Plan, model: Any, column: Any) -> tuple[complex, complex, Any]:
    at = complex(*column.at)
    width, depth = np.maximum(column.size, 0.04 * plan.inch)
    plan.shapes(
        [at + width * _SQUARE.real + 1j * depth * _SQUARE.imag], "none", style.SUPPORT, linewidths=1.5, zorder=5
    )
    plan.reserve(at, complex(width, depth) / 2)
    key = Line2D([], [], color=style.SUPPORT, marker="s", markerfacecolor="none", markeredgewidth=1.5, linestyle="")
    return at + complex(width, depth) / 2, 1 + 1j, key


def _point_load(plan: Plan, model: Any, load: Any) -> None:
    """An arrow seen from behind, or from the front where it lifts."""
    at = complex(*load.at)
    plan.marks([at], "o", colour=style.LOAD, markersize=9)
    plan.marks([at], "x" if load.force >= 0 else ".", colour=style.LOAD, markersize=6, markerfacecolor=style.LOAD)
    plan.label(in_case(load, amount([load.force], FORCE, model.units)), at + 0.04j * plan.inch, 1j, style.LOAD)


def _line_load(plan: Plan, model: Any, load: Any) -> None:
    runs = edges.in_material(plan, model, load)
    plan.lines([run.points for run in runs], style.LOAD, 2.2, zorder=5)
    middle, side = max(runs, key=lambda run: run.length).at(0.35)
    plan.label(
        in_case(load, amount([load.q], FORCE_PER_LENGTH, model.units)), complex(middle), complex(side), style.LOAD
    )


def _patch_load(plan: Plan, model: Any, load: Any) -> None:
    pieces = [piece for piece in shapely.get_parts(Region(load.region, ()).polygon & model.polygon) if piece.area]
    plan.fill(shapely.MultiPolygon(pieces), (style.LOAD, 0.16), edgecolor=style.LOAD, linewidth=0.8, zorder=2)
    inside = points_of(max(pieces, key=lambda piece: piece.area).representative_point())[0]
    plan.label(in_case(load, amount([load.p], STRESS, model.units)), inside, 1j, style.LOAD)
