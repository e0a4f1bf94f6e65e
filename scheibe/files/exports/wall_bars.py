"""The bars of a wall in a DXF drawing: those that are given, those that are suggested, and curved ones."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import shapely

from scheibe.core.dimensions import FORCE
from scheibe.core.result import Result, designed_for, factors_of
from scheibe.design.amounts import with_unit
from scheibe.design.stress_fields.check import WallStressField
from scheibe.design.walls.curved_bars import curved_bars_of
from scheibe.plane.provided import reinforcement_of
from scheibe.plane.reinforcement import Bars, millimetre


class DrawnBar(NamedTuple):
    layer: str
    line: shapely.LineString
    label: str


def drawn_bars(result: Result) -> Iterator[DrawnBar]:
    """A single case or combination, and a design, have only the given bars."""
    model = result.model
    reinforcement = reinforcement_of(model)
    one_millimetre = millimetre(model.units)
    if reinforcement is not None:
        yield from _straight("BARS", reinforcement.bars, one_millimetre)
    if factors_of(result) is not None or designed_for(result) is not None:
        return
    for check in model.checks:
        if isinstance(check, WallStressField) and check.suggest:
            yield from _straight("SUGGESTED_BARS", check.apply(result).suggested_bars, one_millimetre)
    for curved in curved_bars_of(result):
        force = with_unit(model.units, curved.force, FORCE)
        for number, line in enumerate(curved.lines, 1):
            yield DrawnBar("CURVED_BARS", line, f"{curved.section} {number}: {force}")


def _straight(layer: str, sets: Mapping[str, Bars], one_millimetre: float) -> Iterator[DrawnBar]:
    for name, bars in sets.items():
        ends = ", loops or plates" if bars.bond == "rigid" else ""
        label = f"{name}: {bars.count} ø{bars.diameter / one_millimetre:.3g}{ends}"
        yield DrawnBar(layer, shapely.LineString([bars.start, bars.end]), label)
