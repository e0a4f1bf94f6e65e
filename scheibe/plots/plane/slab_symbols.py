"""The supports and loads of a slab or shallow shell, seen from above.

A new support registers a function with `draw_support`, and a new load one with `draw_load`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import singledispatch
from typing import cast

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.typing import LineStyleType

from scheibe.core.dimensions import (
    FORCE,
    FORCE_PER_LENGTH,
    FORCE_PER_VOLUME,
    LENGTH,
    MOMENT,
    MOMENT_PER_LENGTH,
    MOMENT_PER_LENGTH_AND_RADIAN,
    STRESS,
    TEMPERATURE,
)
from scheibe.core.imposed import Settlement, Temperature
from scheibe.core.model import Load, SelfWeight
from scheibe.core.records import Record
from scheibe.geometry.region import Region, polygon_of
from scheibe.plane.body import body_of
from scheibe.plane.model import PlaneModel
from scheibe.plane.stretch import Stretch
from scheibe.plots import style
from scheibe.plots.pictures import no_symbol
from scheibe.plots.plane import edges
from scheibe.plots.plane.edges import Run
from scheibe.plots.plane.plan import Plan
from scheibe.plots.plane.points import as_complex, extent_of, points_of
from scheibe.plots.plane.words import amount, in_case, orthotropy_words
from scheibe.slabs import (
    AreaLoad,
    Bed,
    Clamped,
    Column,
    InnerWall,
    Simple,
    Slab,
    SlabBeam,
    SlabLineLoad,
    SlabMoment,
    SlabPointLoad,
)
from scheibe.slabs.supports.column import head_of
from scheibe.slabs.supports.wall import footprint_of, sides_of

DASHED = (0, (4, 2))
DOTTED = (0, (1, 1.2))
SQUARE = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]) / 2
CIRCLE = np.exp(2j * np.pi * np.arange(48) / 48) / 2
LEAST_COLUMN = 0.04  # inches
HALF_ARROW = 0.12  # inches
SLIGHT_TURN = 0.2  # radians
TURNING = "a moment presses down the side to which its arrow points"


@dataclass
class TopView:
    """A slab that is being drawn."""

    plan: Plan
    model: PlaneModel
    labels: bool
    notes: list[str] = field(default_factory=list)  # on what acts everywhere
    last_line: SlabLineLoad | None = None

    def name(self, name: str, support: Record, at: complex, towards: complex, key: Artist) -> None:
        """Write a support's name, and enter its symbol in the key."""
        if self.labels:
            self.plan.label(name, at, towards, style.SUPPORT)
            self.plan.key(support.kind, key)

    def name_edge(self, name: str, support: Stretch, run: Run, height: float, key: Artist) -> None:
        middle, outward = run.place(0.5 if support.ring is None else 0.4)
        self.name(name, support, middle + height * self.plan.inch * outward, outward, key)


def draw_actions(plan: Plan, model: PlaneModel, loads: Sequence[Load], labels: bool = False) -> list[str]:
    """Draw the supports and these loads. Returns words for what acts everywhere."""
    view = TopView(plan, model, labels)
    if labels:
        _grain(view)
    for name, support in model.supports.items():
        draw_support(support, name, view)
    if isinstance(model, Slab):
        for name, beam in model.beams.items():
            _beam(beam, name, view)
    for load in loads:
        draw_load(load, view)
    if loads:
        view.notes.append("positive loads act downwards")
    return view.notes


def _grain(view: TopView) -> None:
    """A double arrow along the x axis of the material, in each orthotropic part."""
    body = body_of(view.model)
    sides = body.edges
    for part, orthotropy in enumerate(body.orthotropies):
        if orthotropy is None:
            continue
        rings = np.unique(sides.ring[sides.part == part])
        outer, *holes = [polygon_of(sides.curves[sides.ring == ring]) for ring in rings]
        inside = outer.difference(shapely.union_all(holes)).representative_point()
        (at,) = as_complex(body.frame.outward(points_of(inside)))
        half = 2 * HALF_ARROW * view.plan.inch * np.exp(1j * np.radians(orthotropy.angle))
        view.plan.arrows([at, at], [at + half, at - half], style.INK)
    if any(body.orthotropies):
        view.notes.append("a double arrow is the material's x axis")
    whole = getattr(view.model, "orthotropy", None)
    if whole is not None:
        view.notes.append(orthotropy_words(whole, view.model.units))


def _beam(beam: SlabBeam, name: str, view: TopView) -> None:
    """Its web lies under the slab, so it is drawn as a hidden edge."""
    plan = view.plan
    start = complex(*beam.start)
    end = complex(*beam.end)
    left = 1j * (end - start) / abs(end - start)
    half = left * beam.size[0] / 2
    web = np.array([start - half, end - half, end + half, start + half, start - half])
    plan.lines([web], style.SUPPORT, 0.9, linestyle=DASHED, zorder=4.3)
    plan.include(web)
    if view.labels:
        width, depth = beam.size
        plan.label(f"{name}: {width:g} × {depth:g}", start + 0.6 * (end - start) + half, left, style.SUPPORT)
        plan.key("beam", Patch(facecolor="none", edgecolor=style.SUPPORT, linewidth=0.9, linestyle=DASHED))


@singledispatch
def draw_support(support: object, name: str, view: TopView) -> None:
    raise no_symbol(support)


def line_beside(support: Stretch, name: str, view: TopView, dashes: LineStyleType) -> None:
    run = Run.of(view.plan, view.model, support)
    view.plan.lines([run.beside(0.045)], style.SUPPORT, 1.8, linestyle=dashes)
    key = Line2D([], [], color=style.SUPPORT, linewidth=1.8, linestyle=dashes)
    view.name_edge(name, support, run, 0.06, key)


@draw_support.register
def _simple(support: Simple, name: str, view: TopView) -> None:
    line_beside(support, name, view, DASHED)
    springs = [(support.stiffness, STRESS), (support.rotational_stiffness, MOMENT_PER_LENGTH_AND_RADIAN)]
    words = [amount([stiffness], dimension, view.model.units) for stiffness, dimension in springs if stiffness]
    if words:
        view.notes.append(f"{name}: springs of {' and '.join(words)}")


@draw_support.register
def _clamped(support: Clamped, name: str, view: TopView) -> None:
    run = Run.of(view.plan, view.model, support)
    height = edges.hatched(run)
    key = Patch(facecolor="none", edgecolor=style.SUPPORT, hatch="////", linewidth=0)
    view.name_edge(name, support, run, height, key)


@draw_support.register
def _wall(wall: InnerWall, name: str, view: TopView) -> None:
    plan = view.plan
    footprint = footprint_of(wall)
    if footprint.area:
        plan.fill(footprint, (style.SUPPORT, 0.35), edgecolor=style.SUPPORT, linewidth=0.8, zorder=4.4)
        plan.include(points_of(footprint))
    if wall.height is not None:
        (inside,) = points_of(footprint.representative_point())
        width, height = extent_of(footprint)
        key = Patch(facecolor=(style.SUPPORT, 0.35), edgecolor=style.SUPPORT, linewidth=0.8)
        view.name(name, wall, inside, 1j if width > height else 1, key)
        return
    runs = [run for side in sides_of(wall) for run in edges.in_material(plan, view.model, *side)]
    plan.lines([run.points for run in runs], style.SUPPORT, 3, zorder=4.5)
    middle, side = _longest(runs).place(0.5)
    view.name(name, wall, middle, side, Line2D([], [], color=style.SUPPORT, linewidth=3))


@draw_support.register
def _column(column: Column, name: str, view: TopView) -> None:
    plan = view.plan
    head = head_of(column)
    at = complex(*head.centre)
    along_x, along_y = np.maximum(1, LEAST_COLUMN * plan.inch / head.extent)  # enlarged until it can be seen
    offsets = points_of(head.polygon) - at
    ring = at + along_x * offsets.real + 1j * along_y * offsets.imag
    plan.shapes([ring], "none", style.SUPPORT, linewidths=1.5, zorder=5)
    half = complex(np.ptp(ring.real), np.ptp(ring.imag)) / 2
    plan.reserve(at, half)
    key = Line2D([], [], color=style.SUPPORT, marker="s", markerfacecolor="none", markeredgewidth=1.5, linestyle="")
    view.name(name, column, at + half, 1 + 1j, key)


@draw_support.register
def _bed(bed: Bed, name: str, view: TopView) -> None:
    words = f"{name}: bed of {amount([bed.modulus], FORCE_PER_VOLUME, view.model.units)}"
    if not bed.tension:
        words += ", no tension"
    view.notes.append(words)
    if bed.region is None:
        return
    ground = Region(bed.region, ()).polygon & view.model.polygon
    pieces = [piece for piece in shapely.get_parts(ground) if piece.area]
    view.plan.fill(
        shapely.MultiPolygon(pieces), "none", edgecolor=style.SUPPORT, linewidth=1.2, linestyle=DOTTED, zorder=3
    )
    (inside,) = points_of(max(pieces, key=lambda piece: piece.area).representative_point())
    view.name(name, bed, inside, -1j, Line2D([], [], color=style.SUPPORT, linewidth=1.2, linestyle=DOTTED))


@singledispatch
def draw_load(load: object, view: TopView) -> None:
    raise no_symbol(load)


@draw_load.register
def _self_weight(load: SelfWeight, view: TopView) -> None:
    view.notes.append(in_case(load, "self-weight"))


@draw_load.register
def _point_load(load: SlabPointLoad, view: TopView) -> None:
    """An arrow seen from behind, or from the front where it lifts."""
    plan = view.plan
    at = complex(*load.at)
    plan.marks([at], "o", colour=style.LOAD, markersize=9)
    plan.marks([at], "x" if load.force >= 0 else ".", colour=style.LOAD, markersize=6, markerfacecolor=style.LOAD)
    words = in_case(load, amount([load.force], FORCE, plan.units))
    plan.label(words, at + 0.04j * plan.inch, 1j, style.LOAD)


@draw_load.register
def _line_load(load: SlabLineLoad, view: TopView) -> None:
    plan = view.plan
    runs = edges.in_material(plan, view.model, load.start, load.end)
    plan.lines([run.points for run in runs], style.LOAD, 2.2, zorder=5)
    at, side = _longest(runs).place(0.35)
    sizes = [amount([load.q], FORCE_PER_LENGTH, plan.units)] if load.q or not load.moment else []
    if load.moment:
        sizes.append(amount([abs(load.moment)], MOMENT_PER_LENGTH, plan.units))
        way = complex(*load.end) - complex(*load.start)
        for run in runs:
            places, _ = run.at(run.every(0.5, ends=False))
            _turning(view, places, -1j * way * load.moment)
    if not _continues(load, view.last_line):
        plan.label(in_case(load, ", ".join(sizes)), at, side, style.LOAD)
    view.last_line = load


def _continues(load: SlabLineLoad, before: SlabLineLoad | None) -> bool:
    """The chords of a curve share one label."""
    if before is None or replace(before, start=before.end, end=load.end) != load:
        return False
    turn = (complex(*load.end) - complex(*load.start)) / (complex(*before.end) - complex(*before.start))
    return bool(abs(np.angle(turn)) < SLIGHT_TURN)


def _turning(view: TopView, places: np.ndarray, towards: complex) -> None:
    """Arrows towards the side that a moment presses down."""
    half = towards / abs(towards) * HALF_ARROW * view.plan.inch
    view.plan.arrows(places - half, places + half, style.LOAD)
    view.plan.include([places - half, places + half])
    if TURNING not in view.notes:
        view.notes.append(TURNING)


@draw_load.register
def _moment(load: SlabMoment, view: TopView) -> None:
    plan = view.plan
    at = complex(*load.at)
    moment = complex(*load.moment)
    width, depth = load.size or [load.diameter or 0.0] * 2
    unit = SQUARE if load.size else CIRCLE
    plan.shapes([at + width * unit.real + 1j * depth * unit.imag], (style.LOAD, 0.16), style.LOAD, zorder=2)
    if moment:
        _turning(view, np.array([at]), moment)
    words = in_case(load, amount([abs(moment)], MOMENT, plan.units))
    plan.label(words, at + 0.5j * max(depth, 2 * HALF_ARROW * plan.inch), 1j, style.LOAD)


@draw_load.register
def _temperature(load: Temperature, view: TopView) -> None:
    difference = cast(float, load.difference)
    words = f"top {amount([abs(difference)], TEMPERATURE, view.model.units)} {'colder' if difference < 0 else 'warmer'}"
    view.notes.append(in_case(load, f"{words} than underside"))


@draw_load.register
def _settlement(load: Settlement, view: TopView) -> None:
    words = f"settlement of {amount([load.w], LENGTH, view.model.units)} under {', '.join(load.on)}"
    view.notes.append(in_case(load, words))


@draw_load.register
def _area_load(load: AreaLoad, view: TopView) -> None:
    plan = view.plan
    pressure = amount([load.p, load.p_end], STRESS, plan.units)
    if load.region is None and load.p_end is None:
        view.notes.append(in_case(load, f"{pressure} all over"))
        return
    loaded = view.model.polygon
    if load.region is not None:
        loaded = loaded & Region(load.region, ()).polygon
    if load.start is not None and load.end is not None:
        way = shapely.LineString([load.start, load.end])
        loaded = loaded & way.buffer(way.distance(loaded) + view.model.polygon.length, cap_style="flat")
    pieces = [piece for piece in shapely.get_parts(loaded) if piece.area]
    plan.fill(shapely.MultiPolygon(pieces), (style.LOAD, 0.16), edgecolor=style.LOAD, linewidth=0.8, zorder=2)
    largest = max(pieces, key=lambda piece: piece.area)
    (inside,) = points_of(largest.representative_point())
    plan.label(in_case(load, pressure), inside, 1j, style.LOAD)
    if load.start is not None and load.end is not None:
        _slope(plan, largest, inside, complex(*load.end) - complex(*load.start))


def _slope(plan: Plan, loaded: shapely.Polygon, inside: complex, way: complex) -> None:
    """An arrow across a varying load, from its first value to its last."""
    reach = way / abs(way) * loaded.length
    ends = [(point.real, point.imag) for point in (inside - reach, inside + reach)]
    crossed = points_of(shapely.LineString(ends) & loaded)
    along = (crossed / way).real
    plan.arrows(crossed[along.argmin()], crossed[along.argmax()], style.LOAD)


def _longest(runs: list[Run]) -> Run:
    return max(runs, key=lambda run: run.length)
