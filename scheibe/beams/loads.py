"""The loads of a beam. Forces are positive downwards, moments counter-clockwise.

A new load is one class here, listed in `Beam.loads`. Its `_act_on` tells a `BeamEffects` what it does.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from scheibe.beams.axis import SNAP, check_on_beam
from scheibe.core.acting import act_on
from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Number
from scheibe.core.model import Load, SelfWeight
from scheibe.core.records import entry

if TYPE_CHECKING:
    from scheibe.beams.model import Beam


class Line(NamedTuple):
    """A force per length, linear from `q` at `start` to `q_end` at `end`."""

    start: float
    end: float
    q: float
    q_end: float


class Concentrated(NamedTuple):
    at: float
    force: float = 0.0
    moment: float = 0.0


class BeamEffects:
    """All that one load does to a beam of this `length`."""

    def __init__(self, length: float) -> None:
        self.length = length
        self.lines: list[Line] = []
        self.points: list[Concentrated] = []
        self.own_weight = False

    def places(self) -> list[float]:
        """Where pieces of the beam must end."""
        places = [point.at for point in self.points]
        for line in self.lines:
            places += [line.start, line.end]
        return places


@dataclass(frozen=True)
class BeamLoad(Load, ABC):
    """A load on a beam."""

    @abstractmethod
    def _act_on(self, effects: BeamEffects) -> None: ...


def effects_of(load: BeamLoad | SelfWeight, length: float) -> BeamEffects:
    effects = BeamEffects(length)
    if isinstance(load, SelfWeight):  # it serves all structures, and knows nothing of beams
        effects.own_weight = True
    else:
        act_on(load, effects)
    return effects


@dataclass(frozen=True)
class BeamLineLoad(BeamLoad):
    """A force per length, downwards, linear from `q` at `start` to `q_end` at `end`; by default on the whole beam."""

    kind = "line"

    start: float | None = entry(Number(LENGTH), default=None, key="from")
    end: float | None = entry(Number(LENGTH), default=None, key="to")
    q: float = entry(Number(FORCE_PER_LENGTH), kw_only=True)
    q_end: float | None = entry(Number(FORCE_PER_LENGTH), default=None, kw_only=True)

    def _act_on(self, effects: BeamEffects) -> None:
        start, end = reach_of(self, effects.length)
        q_end = self.q if self.q_end is None else self.q_end
        effects.lines.append(Line(start, end, self.q, q_end))

    def _check_model(self, model: Beam) -> None:
        start, end = reach_of(self, model.length)
        with located("from"):
            check_on_beam(model, start)
        with located("to"):
            check_on_beam(model, end)
        if abs(end - start) <= SNAP * model.length:
            raise InputError("'from' and 'to' are the same point. Move one of them, or use a point load.")


def reach_of(load: BeamLineLoad, length: float) -> tuple[float, float]:
    """The start and the end of a line load on a beam of this length."""
    end = length if load.end is None else load.end
    return load.start or 0.0, end


@dataclass(frozen=True)
class BeamPointLoad(BeamLoad):
    """A concentrated `force`, downwards.

    It acts at the place `at`.
    """

    kind = "point"

    at: float = entry(Number(LENGTH))
    force: float = entry(Number(FORCE), kw_only=True)

    def _act_on(self, effects: BeamEffects) -> None:
        effects.points.append(Concentrated(self.at, force=self.force))

    def _check_model(self, model: Beam) -> None:
        with located("at"):
            check_on_beam(model, self.at)


@dataclass(frozen=True)
class BeamMoment(BeamLoad):
    """A concentrated `moment`, counter-clockwise.

    It acts at the place `at`.
    """

    kind = "moment"

    at: float = entry(Number(LENGTH))
    moment: float = entry(Number(MOMENT), kw_only=True)

    def _act_on(self, effects: BeamEffects) -> None:
        effects.points.append(Concentrated(self.at, moment=self.moment))

    def _check_model(self, model: Beam) -> None:
        with located("at"):
            check_on_beam(model, self.at)
