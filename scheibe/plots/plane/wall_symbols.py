"""The supports and loads of a wall.

A new support registers a function with `draw_support`, and a new load one with `draw_load`. A load on the edge is
drawn from its traction and needs neither; it may register its words with `caption_of`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import singledispatch
from typing import NamedTuple

import numpy as np
import shapely

from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, STRESS
from scheibe.core.model import Load, SelfWeight
from scheibe.core.units import Units
from scheibe.plane.body import body_of
from scheibe.plots import style
from scheibe.plots.pictures import no_symbol
from scheibe.plots.plane import edges
from scheibe.plots.plane.bands import LEAST_SLANT, Band, Stack
from scheibe.plots.plane.edges import ZIGZAG, Run
from scheibe.plots.plane.plan import Plan
from scheibe.plots.plane.points import pairs
from scheibe.plots.plane.words import amount, in_case, number
from scheibe.walls import (
    Bearing,
    Fixed,
    FloorLoad,
    Inertia,
    LineLoad,
    PointLoad,
    Pressure,
    Roller,
    Silt,
    Spring,
    Wall,
    Water,
    Westergaard,
)
from scheibe.walls.outline.anchors import is_on_edge, plate_ends
from scheibe.walls.outline.floor_load import Floor, floors_of
from scheibe.walls.outline.loads import EdgeLoad

POINT_ARROW = 0.55  # inches
FLOOR_ARROW = 0.14
JAMB_ARROW = 0.24


@dataclass
class Elevation:
    """A wall that is being drawn."""

    plan: Plan
    wall: Wall
    labels: bool
    stack: Stack = field(default_factory=Stack)
    floors: list[Run] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # on the loads that act everywhere

    def label(self, text: str, at: complex, towards: complex, colour: str = style.LOAD) -> None:
        if self.labels:
            self.plan.label(text, at, towards, colour)


def draw_actions(plan: Plan, wall: Wall, loads: Sequence[Load], labels: bool = False) -> list[str]:
    """Draw the supports and these loads. Returns words for the loads that act everywhere."""
    view = Elevation(plan, wall, labels)
    for name, support in wall.supports.items():
        run = Run.of(plan, wall, support)
        symbol = draw_support(support, run)
        view.stack.add(run, symbol.height)
        middle, outward = run.place(0.5)
        top = middle + outward * symbol.height * plan.inch
        view.label(name + symbol.remark, top, outward, style.SUPPORT)
    _draw_bands(view, [load for load in loads if isinstance(load, EdgeLoad)])
    for load in loads:
        if not isinstance(load, EdgeLoad):
            draw_load(load, view)
    return view.notes


class Symbol(NamedTuple):
    height: float  # inches
    remark: str = ""  # follows the support's name


@singledispatch
def draw_support(support: object, run: Run) -> Symbol:
    raise no_symbol(support)


@draw_support.register
def _fixed(support: Fixed, run: Run) -> Symbol:
    return Symbol(edges.hatched(run))


@draw_support.register
def _roller(support: Roller, run: Run) -> Symbol:
    return Symbol(edges.rollers(run))


@draw_support.register
def _spring(support: Spring, run: Run) -> Symbol:
    return Symbol(edges.springs(run))


@draw_support.register
def _bearing(bearing: Bearing, run: Run) -> Symbol:
    """A pad on a triangle or a spring, with a gap under it if it slides."""
    plan = run.plan
    pad = 0.04
    plan.shapes([np.r_[run.points, run.beside(pad)[::-1]]], style.SUPPORT, zorder=4.5)
    middle, outward = run.place(0.5)
    base = middle + pad * plan.inch * outward
    way = outward * plan.inch
    height = 0.13
    across = np.array([1j, -1j])
    if bearing.stiffness is None:
        triangle = np.r_[0, height + 0.08 * across]
        plan.shapes([base + way * triangle], "white", style.SUPPORT)
    else:
        spring = np.linspace(0, height, len(ZIGZAG)) + 0.04j * ZIGZAG
        plan.lines([base + way * spring], style.SUPPORT)
    if bearing.holds != "xy":
        plan.lines([base + way * (height + 0.08 * across)], style.SUPPORT)
        height += 0.035
    plan.lines([base + way * (height + 0.12 * across)], style.SUPPORT, 1.2)
    return Symbol(height + 0.05, f" ({bearing.holds})")


def _draw_bands(view: Elevation, loads: list[EdgeLoad]) -> None:
    """Stacked where loads share an edge, and all to one scale."""
    bands = [Band(view.plan, view.wall, load) for load in loads]
    bands = [band for band in bands if band.sizes.any()]
    greatest = max((band.sizes.max() for band in bands), default=0)
    arrows = [band.draw(greatest, view.stack) for band in bands]
    for index, band in enumerate(bands):
        caption = caption_of(band.load, view.wall.units)
        at, side = band.place_for_words(arrows[index], later=bands[index + 1 :])
        view.label(in_case(band.load, caption.words), at, side)
        if caption.water_level is not None:
            band.mark_level(caption.water_level)


class Caption(NamedTuple):
    words: str
    water_level: float | None = None


@singledispatch
def caption_of(load: EdgeLoad, units: Units) -> Caption:
    return Caption(load.kind)


@caption_of.register
def _line(load: LineLoad, units: Units) -> Caption:
    sizes = [abs(complex(*q)) for q in (load.q, load.q_end) if q is not None]
    return Caption(amount(sizes, FORCE_PER_LENGTH, units))


@caption_of.register
def _pressure(load: Pressure, units: Units) -> Caption:
    return Caption(amount([load.p, load.p_end], STRESS, units))


@caption_of.register
def _water(load: Water, units: Units) -> Caption:
    return Caption(f"water to {load.level:.10g} {units.length}", load.level)


@caption_of.register
def _silt(load: Silt, units: Units) -> Caption:
    return Caption(f"silt to {load.level:.10g} {units.length}")


@caption_of.register
def _westergaard(load: Westergaard, units: Units) -> Caption:
    return Caption(f"Westergaard, {number(abs(load.factor))} g")


@singledispatch
def draw_load(load: object, view: Elevation) -> None:
    raise no_symbol(load)


@draw_load.register
def _self_weight(load: SelfWeight, view: Elevation) -> None:
    view.notes.append(in_case(load, "self-weight"))


@draw_load.register
def _inertia(load: Inertia, view: Elevation) -> None:
    along_x, along_y = map(number, load.factor)
    view.notes.append(in_case(load, f"inertia ({along_x}, {along_y}) × weight"))


@draw_load.register
def _point(load: PointLoad, view: Elevation) -> None:
    """The arrow stands on the side where it covers less of the wall."""
    at = complex(*load.at)
    force = complex(*load.force)
    if not force:
        return
    if load.width is not None:
        draw_plate(view, at, force, load.width)
    way = np.sign(force) * POINT_ARROW * view.plan.inch
    if _covered(view.wall, at, -way) <= _covered(view.wall, at, way):
        end = at - way
        view.plan.arrows(end, at, style.LOAD, 1.8)
    else:
        end = at + way
        view.plan.arrows(at, end, style.LOAD, 1.8)
    view.label(in_case(load, amount([abs(force)], FORCE, view.wall.units)), end, end - at)


def draw_plate(view: Elevation, at: complex, force: complex, width: float) -> None:
    body = body_of(view.wall)
    ends = plate_ends(at, force, width)
    point = (at.real, at.imag)
    if is_on_edge(body, complex(body.frame.inward(point))):
        _, tangent = body.region.at(np.array([body.region.position_of(point)]))
        ends = plate_ends(at, 1j * tangent[0], width)
    view.plan.lines([ends], style.LOAD, 3, zorder=4.7)


def _covered(wall: Wall, at: complex, way: complex) -> float:
    line = shapely.linestrings(pairs(at + way * np.array([0.02, 1])))
    return shapely.intersection(line, wall.polygon).length


@draw_load.register
def _floor(load: FloorLoad, view: Elevation) -> None:
    """Of several floors, only the highest gets words."""
    floors = floors_of(load, body_of(view.wall))
    units = view.wall.units
    if load.force is None:
        words = amount([abs(floors[0].q)], FORCE_PER_LENGTH, units)
    else:
        totals = [abs(floor.q) * floor.carried for floor in floors]
        words = amount([min(totals)] if np.allclose(totals, totals[0]) else [min(totals), max(totals)], FORCE, units)
    if len(floors) > 1:
        words += " a floor"
    highest = max(floors, key=lambda floor: (floor.q != 0, floor.start[1]))
    for floor in floors:
        _one_floor(floor, view, in_case(load, words) if floor is highest else "")


def _one_floor(floor: Floor, view: Elevation, words: str) -> None:
    plan = view.plan
    q = floor.q
    start = complex(*floor.start)
    end = complex(*floor.end)
    line = Run(plan, np.array([start, end]))
    earlier = sum(line.overlaps(other) for other in view.floors)
    view.floors.append(line)
    runs = edges.in_material(plan, view.wall, floor.start, floor.end)
    if not q:
        return
    for jamb in floor.jambs:
        at = complex(*jamb.at)
        plan.arrows(at - np.sign(q) * JAMB_ARROW * plan.inch, at, style.LOAD, 1.8)

    way = np.sign(q) * FLOOR_ARROW * plan.inch
    drags = abs((q / (end - start)).imag) < LEAST_SLANT * abs(q) / line.length
    for run in runs:
        if drags:
            middles, _ = run.at(run.every(0.24, ends=False))
            heads = middles + way / 2
            tails = heads - way
        else:  # the arrows of a second load on the same floor stand between those of the first
            heads, _ = run.at(run.every(0.24, ends=earlier % 2 == 0))
            tails = heads - way * (1 + 0.4 * earlier)
        plan.arrows(tails, heads, style.LOAD)
        plan.lines([run.points], style.LOAD, 0.4 if drags else 1.2, zorder=4.6)

    if words:
        points = [run.points for run in runs] or [np.array([start, end])]
        rightmost = np.concatenate(points).max()
        view.label(words, rightmost if drags else rightmost - way, 1)
