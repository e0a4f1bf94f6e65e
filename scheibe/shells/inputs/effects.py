"""What a load does to a shell, in the terms of the solver. A point or a vector is the complex number r + iz."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import singledispatch
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from scheibe.core.acting import act_on
from scheibe.core.model import Load
from scheibe.shells.inputs.parts import RingBeam
from scheibe.shells.inputs.tabulated import Levels

if TYPE_CHECKING:
    from scheibe.shells.inputs.loads import ShellLoad
    from scheibe.shells.model import Shell


class Patch(NamedTuple):
    """Points of one segment."""

    model: Shell
    name: str
    position: np.ndarray
    tangent: np.ndarray
    thickness: np.ndarray


class Action(NamedTuple):
    """What a load does at the points of a patch."""

    force: complex | np.ndarray = 0j  # per area, of fixed direction
    pressure: float | np.ndarray = 0.0  # along the outer normal, wherever that turns
    warming: float | np.ndarray = 0.0
    difference: float | np.ndarray = 0.0  # of temperature: outer face minus inner face


class RingAction(NamedTuple):
    force: complex = 0j  # per length
    warming: float = 0.0


class CircleLoad(NamedTuple):
    """A load along the circle `at`. `forces` gives, from its true radius, the load per length on its four motions."""

    at: Sequence[float]
    forces: Callable[[float], Sequence[float]]


class Sided(NamedTuple):
    """How a load tells the two faces apart. The warnings judge from this whether it acts where it was meant to."""

    face: str  # "inner" or "outer"
    pushes: bool = True  # a temperature does not
    is_liquid: bool = False  # it fills a space up to one level
    is_wind: bool = False  # it belongs in the open air


class Effects:
    """All that one load does. The load fills it in, in its `_act_on`."""

    def __init__(self, model: Shell, case: str | None) -> None:
        self.model = model
        self.case = case
        self.series = {0: 1.0}  # the factor on each harmonic
        self.surfaces: dict[str, Callable[[Patch], Action]] = {}  # by segment
        self.rings: dict[str, RingAction] = {}
        self.circles: list[CircleLoad] = []
        self.kinks: Levels = []
        self.everywhere = False  # whether the user left the choice of segments open
        self.sided: Sided | None = None
        self.from_above = False  # it is given per area of plan, as snow is

    @property
    def varies(self) -> bool:
        """Whether the load changes round the axis."""
        return any(n > 0 for n in self.series)

    def vary(self, cos: Sequence[float] | None) -> None:
        """Multiply all effects by the sum of `cos[n]` cos(n angle)."""
        if cos:
            self.series = {n: factor for n, factor in enumerate(cos) if factor}

    def on_segments(self, on: Sequence[str] | None, action: Callable[[Patch], Action], kinks: Levels) -> None:
        """Act on these segments, or on all. Elements will end at the `kinks`."""
        self.everywhere = on is None
        self.kinks += kinks
        for name in self.model.segments:
            if on is None or name in on:
                self.surfaces[name] = action

    def on_rings(self, on: Sequence[str] | None, action: Callable[[Shell, RingBeam], RingAction]) -> None:
        for name, ring in self.model.rings.items():
            if on is None or name in on:
                self.rings[name] = action(self.model, ring)

    def on_circle(self, at: Sequence[float], forces: Callable[[float], Sequence[float]]) -> None:
        self.circles.append(CircleLoad(at, forces))


@singledispatch
def stand_in(load: Load) -> Load:
    """The load itself. One that other structures share registers the `ShellLoad` that acts for it."""
    return load


def effects_of(load: Load, model: Shell) -> Effects:
    effects = Effects(model, load.case)
    act_on(cast("ShellLoad", stand_in(load)), effects)
    return effects


def all_effects(model: Shell) -> list[Effects]:
    """In the order of the model's loads."""
    return [effects_of(load, model) for load in model.loads]
