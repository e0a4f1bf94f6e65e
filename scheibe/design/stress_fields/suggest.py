"""Bars for a wall, from the compatible design: added steel goes where the cracked wall would strain too much."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from grids.curves import dot
from scheibe.core.progress import announce
from scheibe.core.units import METRES
from scheibe.design.stress_fields.candidates import Candidates
from scheibe.design.stress_fields.division import Division, Loads, first_division
from scheibe.design.stress_fields.field import Field
from scheibe.design.stress_fields.search import FIRST_CELLS, Capacity, capacities, in_parallel
from scheibe.design.stress_fields.service import compatible_design, cracked_state, piece_forces
from scheibe.design.stress_fields.setting import Setting
from scheibe.design.stress_fields.triangles import ON_LINE
from scheibe.plane.provided import area_of
from scheibe.plane.reinforcement import Bars, millimetre

_DIAMETERS = (8, 10, 12, 16, 20, 25, 32)  # mm
_CLEAR = 25  # mm between bars, or a diameter if that is more
_STEP = 5  # mm, to which the ends are rounded
_DENSITY = 7850  # kg/m³
_SMALLEST = 0.6  # of the strength of the thinnest pair: a smaller force is left to the mesh
_TAIL = 0.1  # of a line's greatest force: where it has less, the anchorage begins
_MOST_FOR_BOND = 1.5  # times the area that the force needs: if bond asks for more, the bars get loops or plates
_LEFT_TO_MESH = 0.2  # of a bar's greatest force: so much may be missing near its ends, if the proof agrees
_COST_OF_SIZE = 0.01  # for each mm of diameter, since thick bars need long anchorages and make wide cracks
_COST_OF_COUNT = 0.02  # for each bar that must be placed
_DESIGNED_FOR = 2  # combinations at first, and more in each round: those with the lowest factors
_ROUNDS = 4
_RESERVE = 1.06  # on the loads of the design, whose equilibrium holds only on average
_MARGIN = 1.05  # on the next round's steel, since the factor rises more slowly than that does
_LEAST_GAIN = 1.02  # a round that gains less shows that bars do not help


class Suggestion(NamedTuple):
    bars: dict[str, Bars]
    setting: Setting  # with those bars
    capacities: list[Capacity]

    @property
    def factor(self) -> float:
        return min(capacity.factor for capacity in self.capacities)


class _Option(NamedTuple):
    """The least is the best."""

    layers: int
    cost: float
    number: int  # even, for the two faces
    diameter: float
    bond: str


def length_of(bars: Bars) -> float:
    return math.dist(bars.start, bars.end)


def mass_of(bars: Bars, setting: Setting) -> float:
    """In kg."""
    return _DENSITY * area_of(bars) * length_of(bars) * METRES[setting.wall.units.length] ** 3


def suggest(
    setting: Setting, present: list[Capacity], service: Sequence[Loads], service_stress: float, gap: float
) -> Suggestion:
    """The design is repeated at a lower stress until the bars are proven, or no longer help."""
    division = Candidates(setting).division()
    f_yd = setting.strengths.steel.f_yd
    announce("Suggesting bars")
    in_service = _areas(cracked_state, division, service, service_stress)
    best = Suggestion({}, setting, present)
    last = best
    chosen: dict[str, Loads] = {}
    raised = 1.0
    for round_number in range(_ROUNDS):
        lowest = sorted(last.capacities, key=lambda capacity: capacity.factor)[:_DESIGNED_FOR]
        chosen |= {own.loads.name: own.loads for own in lowest if own.factor < 1 or not round_number}
        higher = [loads._replace(factors=_RESERVE * loads.factors) for loads in chosen.values()]
        bars = _Detailer(division).bars(
            np.maximum(in_service, _areas(compatible_design, division, higher, f_yd / raised))
        )
        if bars:
            reinforced = setting.with_bars(bars)
            first = first_division(reinforced, FIRST_CELLS)
            last = Suggestion(bars, reinforced, capacities(first, [own.loads for own in present], gap, enough=1.0))
        if last.factor >= 1:
            return last
        has_gained = last.factor > _LEAST_GAIN * best.factor
        if has_gained:
            best = last
        if not last.factor or (round_number and not has_gained):
            break
        raised *= min(_MARGIN / last.factor, 2.0)
    return best


def _areas(
    state: Callable[[Division, Loads, float], Field], division: Division, combinations: Sequence[Loads], stress: float
) -> np.ndarray:
    """The most that each piece of the ties needs, in the model's units."""
    setting = division.setting
    strain = stress / setting.strengths.steel_modulus
    loaded = [loads for loads in combinations if division.total(loads)]
    fields = in_parallel(lambda loads: state(division, loads, strain), loaded)
    forces = np.max([np.zeros(len(division.ties.owner)), *map(piece_forces, fields)], axis=0)
    return np.asarray(forces * setting.body.frame.size / stress)


class _Detailer:
    """Turns the areas along the candidates into sets of bars. Lengths are in the model's units."""

    def __init__(self, division: Division) -> None:
        self._setting = division.setting
        self._ties = division.ties
        self._frame = self._setting.body.frame
        self._millimetre = millimetre(self._setting.wall.units)

    def bars(self, areas: np.ndarray) -> dict[str, Bars]:
        """The heaviest first."""
        lines = range(len(self._setting.ties), len(self._ties.members))
        found = [bars for line in lines for bars in self._on_line(line, areas)]
        found.sort(key=lambda bars: -area_of(bars) * length_of(bars))
        names = (f"S{number}" for number in count(1) if f"S{number}" not in self._setting.bars)
        return dict(zip(names, found, strict=False))

    def _on_line(self, line: int, all_areas: np.ndarray) -> Iterator[Bars]:
        tie = self._ties.members[line]
        own = self._ties.owner == line
        areas = all_areas[own]
        smallest = _SMALLEST * 2 * math.pi / 4 * (_DIAMETERS[0] * self._millimetre) ** 2
        if areas.max(initial=0) < smallest:
            return
        direction = self._ties.directions[line]
        marks = dot(direction, self._ties.points[own] - tie.start) * self._frame.size  # (piece, end)
        length = abs(tie.end - tie.start) * self._frame.size
        runs_on = [self._setting.runs_on(end, direction) for end in (tie.start, tie.end)]
        to_start = np.where(runs_on[0], np.inf, marks.mean(axis=1))
        to_end = np.where(runs_on[1], np.inf, length - marks.mean(axis=1))
        room = np.minimum(to_start, to_end)

        working = np.flatnonzero(areas > max(_TAIL * areas.max(), smallest / 2))
        idle = marks[working[1:], 0] - marks[working[:-1], 1]
        worth_a_cut = 2 * self._anchorage(_DIAMETERS[2] * self._millimetre)
        for run in np.split(working, np.flatnonzero(idle > worth_a_cut) + 1):
            if areas[run].max() < smallest:
                continue
            middles = self._ties.points[own][run].mean(axis=1)
            thickness = self._setting.body.thickness_at(self._frame.outward(middles)).min()
            _, _, number, diameter, bond = self._choose(areas[run], room[run], thickness)
            first = max(marks[run[0], 0] - self._anchorage(diameter), 0)
            last = min(marks[run[-1], 1] + self._anchorage(diameter), length)
            ends = [self._rounded(tie.start + direction * mark / self._frame.size) for mark in (first, last)]
            start, end = sorted(ends)
            yield Bars(start, end, count=number, diameter=float(f"{diameter:.9g}"), bond=bond)

    def _anchorage(self, diameter: float) -> float:
        strengths = self._setting.strengths
        return diameter / 4 * strengths.steel.f_yd / strengths.bond(diameter, "good")

    def _choose(self, areas: np.ndarray, room: np.ndarray, thickness: float) -> _Option:
        """Straight bars if they fit in one layer and their bond costs little steel; else bars with anchors."""
        greatest = areas.max()
        straight = []
        with_anchors = []
        for in_mm in _DIAMETERS:
            diameter = in_mm * self._millimetre
            with_anchors.append(self._option(greatest, diameter, thickness, "rigid"))
            developed = np.minimum(room / self._anchorage(diameter), 1)
            needed = max(greatest, ((areas - _LEFT_TO_MESH * greatest) / developed).max())
            if needed <= _MOST_FOR_BOND * greatest:
                straight.append(self._option(needed, diameter, thickness, "good"))
        fewest_layers = min(with_anchors).layers
        return min([option for option in straight if option.layers <= fewest_layers] or with_anchors)

    def _option(self, area: float, diameter: float, thickness: float, bond: str) -> _Option:
        one = math.pi / 4 * diameter**2
        number = 2 * math.ceil(area / one / 2)
        clear = max(_CLEAR * self._millimetre, diameter)
        in_layer = max((thickness - 2 * self._setting.reinforcement.cover + clear) // (diameter + clear), 2)
        cost = number * one * (1 + _COST_OF_SIZE * diameter / self._millimetre) * (1 + _COST_OF_COUNT * number)
        return _Option(math.ceil(number / in_layer), cost, number, diameter, bond)

    def _rounded(self, point: complex) -> tuple[float, float]:
        """A coordinate of an edge stays as it is, so that a bar still reaches its support."""
        vertices = self._frame.outward(self._setting.edges.curves.start)
        step = _STEP * self._millimetre
        rounded = []
        for value, of_edges in zip(self._frame.outward(np.array(point)), vertices.T, strict=True):
            nearest = of_edges[abs(of_edges - value).argmin()]
            is_on_edge = abs(nearest - value) < ON_LINE * self._frame.size
            chosen = nearest if is_on_edge else round(value / step) * step
            rounded.append(round(float(chosen), 6 - math.floor(math.log10(self._frame.size))) + 0.0)
        return rounded[0], rounded[1]
