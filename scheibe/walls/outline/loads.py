"""The loads of a wall. Points and vectors in the methods are complex numbers, x + iy, in the model's units."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.core.audit import Amount, Statement
from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, FORCE_PER_VOLUME, LENGTH, STRESS
from scheibe.core.errors import InputError
from scheibe.core.fields import POINT, Number, Pair
from scheibe.core.model import Load
from scheibe.core.records import entry
from scheibe.plane.body import body_of
from scheibe.plane.coverage import line_coverage, lost_line_load
from scheibe.plane.stretch import Stretch
from scheibe.walls.funicular.floors import meant_ends

if TYPE_CHECKING:
    from scheibe.plane.body import Body
    from scheibe.plane.model import PlaneModel

_PER_LENGTH = Pair(Number(FORCE_PER_LENGTH), "[qx, qy]")


class Face(NamedTuple):
    """Points of a loaded stretch."""

    position: np.ndarray
    inward: np.ndarray  # the unit normal
    fraction: np.ndarray  # of the way from `start` to `end`
    thickness: np.ndarray


@dataclass(frozen=True)
class EdgeLoad(Stretch, Load, ABC):
    """A load spread over a stretch of the boundary."""

    _straight_hint = "On the straight line between its ends, use a floor load."
    _follows_recesses = True

    @abstractmethod
    def _traction(self, face: Face) -> np.ndarray:
        """The force per length of edge."""

    def _levels(self) -> Sequence[float]:
        """The heights between which the traction is smooth."""
        return ()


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
        return self._pressure(face) * (self.width or face.thickness) * face.inward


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
        return self.p + (0.0 if self.p_end is None else self.p_end - self.p) * face.fraction


@dataclass(frozen=True, kw_only=True)
class Water(FaceLoad):
    """The pressure `unit_weight * max(level - y, 0)`."""

    kind = "water"
    _placeless_hint = " The water in a tank is a ShellWater."

    level: float = entry(Number(LENGTH))
    unit_weight: float = entry(Number(FORCE_PER_VOLUME, above=0))

    def _pressure(self, face: Face) -> np.ndarray:
        return self.unit_weight * np.maximum(self.level - face.position.imag, 0)

    def _levels(self) -> Sequence[float]:
        return (self.level,)


@dataclass(frozen=True)
class PointLoad(Load):
    """A concentrated `force` on the boundary."""

    kind = "point"

    at: Sequence[float] = entry(POINT)
    force: Sequence[float] = entry(Pair(Number(FORCE), "[fx, fy]"), kw_only=True)


@dataclass(frozen=True)
class FloorLoad(Load):
    """A force per length along a straight line through the wall, wherever that line meets material."""

    kind = "floor"

    start: Sequence[float] = entry(POINT, key="from")
    end: Sequence[float] = entry(POINT, key="to")
    q: Sequence[float] = entry(_PER_LENGTH, kw_only=True)

    def _ends(self, body: Body) -> tuple[complex, complex]:
        start, end = meant_ends(body.edges, *body.frame.inward([self.start, self.end])).tolist()
        return start, end

    def _statements(self, model: PlaneModel) -> Iterator[Statement]:
        line = line_coverage(body_of(model), *self._ends(body_of(model)))
        q = abs(complex(*self.q))
        yield Amount("total", FORCE, q * line.length, q * line.covered, lost_line_load(line))


@dataclass(frozen=True)
class Inertia(Load):
    """The body force `factor * unit_weight`. The factor points along the force, not along the ground's motion."""

    kind = "inertia"
    _needs = "unit_weight"

    factor: Sequence[float] = entry(Pair(Number(), "[kx, ky]"))
