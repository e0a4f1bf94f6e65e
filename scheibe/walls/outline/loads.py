"""The loads of a wall. Points and vectors in the methods are complex numbers, x + iy, in the model's units.

To add one, subclass `WallLoad` and return its actions, or subclass `EdgeLoad` and return its traction. For problem
files, list it in `LOADS` of model.py.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, FORCE_PER_VOLUME, LENGTH, STRESS
from scheibe.core.errors import InputError, located
from scheibe.core.fields import POINT, Number, Pair
from scheibe.core.model import Load, SelfWeight
from scheibe.core.records import entry
from scheibe.plane.body import body_of
from scheibe.plane.stretch import Stretch
from scheibe.walls.outline.action import Action, Face, Traction
from scheibe.walls.outline.anchors import force_at
from scheibe.walls.outline.forces import MassForce, SpreadForce

if TYPE_CHECKING:
    from scheibe.plane.body import Body
    from scheibe.plane.model import PlaneModel

_PER_LENGTH = Pair(Number(FORCE_PER_LENGTH), "[qx, qy]")


@dataclass(frozen=True)
class WallLoad(Load, ABC):
    """A load that only walls take."""

    @abstractmethod
    def _actions(self, body: Body) -> list[Action]: ...


@singledispatch
def actions_of(load: Load, body: Body) -> list[Action]:
    """The load as the solver sees it. A load that other structures take too is registered here."""
    raise NotImplementedError(f"a wall has no rule for a load of the kind '{load.kind}'.")


@actions_of.register(WallLoad)
def _own_actions(load: WallLoad, body: Body) -> list[Action]:
    return load._actions(body)  # noqa: SLF001


@actions_of.register(SelfWeight)
def _weight_actions(load: SelfWeight, body: Body) -> list[Action]:
    return [MassForce(-1j)]


def traction_of(load: Load, body: Body, face: Face) -> np.ndarray:
    """The force per length that a load puts on points of its own stretch."""
    total = np.zeros(np.shape(face.position), complex)
    for action in actions_of(load, body):
        total += action.traction_on(face)
    return total


@dataclass(frozen=True)
class EdgeLoad(Stretch, WallLoad):
    """A load spread over a stretch of the boundary."""

    _straight_hint = "On the straight line between its ends, use a floor load."
    _follows_recesses = True

    @abstractmethod
    def _traction(self, face: Face) -> np.ndarray:
        """The force per length of edge."""

    def _levels(self) -> Sequence[float]:
        """The heights between which the traction is smooth."""
        return ()

    def _actions(self, body: Body) -> list[Action]:
        traction = Traction(self, self._traction, self._levels())
        return [SpreadForce(body, traction)]


@dataclass(frozen=True, kw_only=True)
class LineLoad(EdgeLoad):
    """A force per length of edge in global axes, linear from `q` at `start` to `q_end` at `end`."""

    kind = "line"
    _follows_recesses = False

    q: Sequence[float] = entry(_PER_LENGTH)
    q_end: Sequence[float] | None = entry(_PER_LENGTH, default=None)

    def _check(self) -> None:
        super()._check()
        if self.ring is not None and self.q_end is not None:
            raise InputError("a whole ring has no end. Give 'from' and 'to', or remove q_end.", ("q_end",))

    def _traction(self, face: Face) -> np.ndarray:
        first = complex(*self.q)
        last = complex(*(self.q_end or self.q))
        return first + (last - first) * face.fraction


@dataclass(frozen=True, kw_only=True)
class FaceLoad(EdgeLoad):
    """A pressure on a face that is `width` broad, or by default as broad as the wall is thick."""

    width: float | None = entry(Number(LENGTH, above=0), default=None)

    @abstractmethod
    def _pressure(self, face: Face) -> np.ndarray:
        """Positive where it pushes on the wall."""

    def _traction(self, face: Face) -> np.ndarray:
        width = self.width or face.thickness
        return self._pressure(face) * width * face.inward


@dataclass(frozen=True, kw_only=True)
class Pressure(FaceLoad):
    """A force per area that pushes on the wall, linear from `p` at `start` to `p_end` at `end`."""

    kind = "pressure"

    p: float = entry(Number(STRESS))
    p_end: float | None = entry(Number(STRESS), default=None)

    def _check(self) -> None:
        super()._check()
        if self.ring is not None and self.p_end is not None:
            raise InputError("a whole ring has no end. Give 'from' and 'to', or remove p_end.", ("p_end",))

    def _pressure(self, face: Face) -> np.ndarray:
        last = self.p if self.p_end is None else self.p_end
        return self.p + (last - self.p) * face.fraction


@dataclass(frozen=True, kw_only=True)
class Water(FaceLoad):
    """The pressure `unit_weight * max(level - y, 0)`."""

    kind = "water"
    _placeless_hint = " The water in a tank is a ShellWater."

    level: float = entry(Number(LENGTH))
    unit_weight: float = entry(Number(FORCE_PER_VOLUME, above=0))

    def _pressure(self, face: Face) -> np.ndarray:
        return self.unit_weight * face.depth_below(self.level)

    def _levels(self) -> Sequence[float]:
        return (self.level,)


@dataclass(frozen=True)
class PointLoad(WallLoad):
    """A concentrated `force` `at` a point of the edge or inside.

    With `width`, it is spread over a plate that long: along the edge if `at` is on it, else square to the force.
    """

    kind = "point"

    at: Sequence[float] = entry(POINT)
    force: Sequence[float] = entry(Pair(Number(FORCE), "[fx, fy]"), kw_only=True)
    width: float | None = entry(Number(LENGTH, above=0), default=None, kw_only=True)

    def _check_model(self, model: PlaneModel) -> None:
        body = body_of(model)
        if body.edges.part_at(body.frame.inward([self.at]))[0] < 0:
            with located("at"):
                body.region.position_of(self.at)  # it refuses a point off the edge, and names the nearest on it
        self._actions(body)  # it refuses a plate that does not fit

    def _actions(self, body: Body) -> list[Action]:
        return [force_at(body, self.at, complex(*self.force), self.width)]


@dataclass(frozen=True)
class Inertia(WallLoad):
    """The body force `factor * unit_weight`. The factor points along the force, not along the ground's motion."""

    kind = "inertia"
    _needs = "unit_weight"

    factor: Sequence[float] = entry(Pair(Number(), "[kx, ky]"))

    def _actions(self, body: Body) -> list[Action]:
        return [MassForce(complex(*self.factor))]
