"""What a temperature difference and a settlement do to a slab. Other structures share their records."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING, cast

import numpy as np

from scheibe.bending.hooks import Action, BendingLoad, action_of
from scheibe.core.errors import InputError, located
from scheibe.core.fields import NAMES, Number
from scheibe.core.imposed import Settlement, Temperature, refuse_other_keys
from scheibe.core.records import entry
from scheibe.core.tabulated import check_axes
from scheibe.geometry.region import NEAR
from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from collections.abc import Sequence

    from scheibe.bending.outline.plate import Plate
    from scheibe.bending.stencil.loading import Loading
    from scheibe.slabs.model import Slab

_EQUAL = 1e-9  # of a settlement: two that differ by less do so by rounding


@dataclass(frozen=True, kw_only=True)
class Warming(BendingLoad):
    """Stands in for `Temperature`."""

    difference: float = entry(Number())

    def _bends_edges(self, plate: Plate) -> np.ndarray:
        return ~plate.seam

    def _apply(self, loading: Loading, group: int) -> None:
        loading.add_curling(group, self.difference)


@dataclass(frozen=True, kw_only=True)
class Sinking(BendingLoad):
    """Stands in for `Settlement`."""

    on: Sequence[str] = entry(NAMES)
    w: float = entry(Number())

    def _apply(self, loading: Loading, group: int) -> None:
        supports = [loading.plate.names.index(name) for name in self.on]
        loading.add_settlement(group, supports, self.w)


@action_of.register
def _warming(load: Temperature) -> Action:
    return action_of(Warming(case=load.case, difference=cast(float, load.difference)))


@action_of.register
def _sinking(load: Settlement) -> Action:
    return action_of(Sinking(case=load.case, on=load.on, w=load.w))


def check_keys(slab: Slab) -> None:
    """Refuse the keys that only other structures use."""
    for index, load in enumerate(slab.loads):
        with located("loads", index):
            if isinstance(load, Temperature):
                refuse_other_keys(load, ["difference"], "a slab")
                check_axes(load, ())
            if isinstance(load, Settlement):
                refuse_other_keys(load, ["on", "w"], "a slab")


def refuse_steps(slab: Slab) -> None:
    """Rigid supports that touch must settle alike in every case. No slab can follow a step."""
    by_case: dict[str | None, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    last_load = {}
    for index, load in enumerate(slab.loads):
        if isinstance(load, Settlement):
            last_load[load.case] = index
            for name in load.on:
                by_case[load.case][name] += load.w
    if not by_case:
        return
    for first, second in _touching(slab):
        for case, settled in by_case.items():
            if not np.isclose(settled[first], settled[second], rtol=_EQUAL, atol=0):
                raise InputError(
                    f"the rigid supports '{first}' and '{second}' touch, but would settle by {settled[first]:g} and "
                    f"{settled[second]:g} {slab.units.length}. Let both settle alike, or give one a stiffness.",
                    ("loads", last_load[case], "on"),
                )


def _touching(slab: Slab) -> list[tuple[str, str]]:
    body = body_of(slab)
    rigid = {}
    for name, bearing in body.bearings.items():
        footprint = bearing.footprint(slab)
        is_elastic = getattr(slab.supports[name], "stiffness", None) or getattr(slab.supports[name], "height", None)
        if footprint is not None and not is_elastic:
            rigid[name] = footprint
    gap = NEAR * body.frame.size
    return [(first, second) for first, second in combinations(rigid, 2) if rigid[first].dwithin(rigid[second], gap)]
