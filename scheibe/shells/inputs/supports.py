"""The supports of a shell of revolution. All but the bed act along a whole circle.

A new support is one class here, listed in `SUPPORTS`. Its `_act_on` tells a `Holds` what it does.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from scheibe.core.acting import act_on
from scheibe.core.dimensions import FORCE_PER_VOLUME
from scheibe.core.errors import InputError, located
from scheibe.core.fields import NAMES, Choice, Flag, Number, Text, Words
from scheibe.core.records import OneOf, Record, entry
from scheibe.shells.inputs.tabulated import MERIDIAN_POINT
from scheibe.shells.meridian.joints import Meridian, meridian_of

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

MOTIONS = ("u_r", "u_z", "u_hoop", "rotation")  # the unknowns of a nodal circle, in order


class HeldCircle(NamedTuple):
    joint: int
    rows: np.ndarray  # one for each combination of the MOTIONS that is held at zero


class Bed(NamedTuple):
    segments: Sequence[str]
    modulus: float
    tension: bool


class Holds:
    """What the supports of a shell do, by their names."""

    def __init__(self, meridian: Meridian) -> None:
        self.meridian = meridian
        self.circles: dict[str, HeldCircle] = {}
        self.beds: dict[str, Bed] = {}
        self._name = ""  # of the support that is being added

    def add(self, name: str, support: ShellSupport) -> None:
        self._name = name
        with located("supports", name):
            act_on(support, self)

    def hold_circle(self, joint: int, rows: np.ndarray) -> None:
        self.circles[self._name] = HeldCircle(joint, rows)

    def lay_bed(self, segments: Sequence[str], modulus: float, tension: bool = True) -> None:
        self.beds[self._name] = Bed(segments, modulus, tension)

    @property
    def may_lift(self) -> bool:
        return not all(bed.tension for bed in self.beds.values())

    def bed_modulus(self, segment: str) -> float:
        """Of all beds under a segment together."""
        return sum(bed.modulus for bed in self.beds.values() if segment in bed.segments)


def holds_of(model: Shell) -> Holds:
    holds = Holds(meridian_of(model))
    for name, support in model.supports.items():
        holds.add(name, support)
    return holds


@dataclass(frozen=True)
class ShellSupport(Record, ABC):
    """A support of a shell of revolution."""

    @abstractmethod
    def _act_on(self, holds: Holds) -> None: ...


@dataclass(frozen=True)
class CircleSupport(ShellSupport):
    """A support `at` a point of the meridian or the centroid of a ring."""

    _holds: ClassVar[Sequence[str]] = ()

    at: Sequence[float] = entry(MERIDIAN_POINT)

    def _act_on(self, holds: Holds) -> None:
        with located("at"):
            joint = holds.meridian.joint_at(self.at)
            holds.hold_circle(joint, self._rows(holds.meridian))

    def _rows(self, meridian: Meridian) -> np.ndarray:
        """One row for each combination of the MOTIONS that is held at zero."""
        return _rows_holding(self._holds)


def _rows_holding(motions: Sequence[str]) -> np.ndarray:
    return np.eye(4)[[MOTIONS.index(motion) for motion in motions]]


@dataclass(frozen=True)
class ShellClamped(CircleSupport):
    """Holds all three displacements and the rotation."""

    kind = "clamped"
    _holds = MOTIONS


@dataclass(frozen=True)
class ShellPinned(CircleSupport):
    """Holds all three displacements."""

    kind = "pinned"
    _holds = ("u_r", "u_z", "u_hoop")


@dataclass(frozen=True)
class ShellRoller(CircleSupport):
    """Holds u_z and u_hoop, and slides radially."""

    kind = "roller"
    _holds = ("u_z", "u_hoop")


@dataclass(frozen=True)
class ShellSymmetry(CircleSupport):
    """A level plane of symmetry: holds u_z and the rotation."""

    kind = "symmetry"
    _holds = ("u_z", "rotation")


@dataclass(frozen=True)
class ShellMembrane(CircleSupport):
    """Holds u_hoop and the displacement along the meridian. At a corner, `segment` says along which side."""

    kind = "membrane"

    segment: str | None = entry(Text(), default=None, kw_only=True)

    def _rows(self, meridian: Meridian) -> np.ndarray:
        sides = meridian.sides_at(complex(*self.at), self.segment)
        tangent, *others = (meridian.curves[side.segment].tangent(side.u) for side in sides)
        if any(abs((other / tangent).imag) > 1e-3 for other in others):
            raise InputError("the meridian has a corner here. Add 'segment' to say whose tangent is held.")
        return np.array([[tangent.real, tangent.imag, 0, 0], [0, 0, 1, 0]])


@dataclass(frozen=True)
class ShellHeld(CircleSupport):
    """Holds those of u_r, u_z, u_hoop and rotation that `holds` lists."""

    kind = "held"

    holds: Sequence[str] = entry(Words(Choice(*MOTIONS), at_least=1), kw_only=True)

    def _rows(self, meridian: Meridian) -> np.ndarray:
        return _rows_holding(self.holds)


@dataclass(frozen=True)
class ShellBed(ShellSupport):
    """A Winkler bed normal to the segments `on`, without friction.

    With `tension=False` it lies at the outer face, and carries nothing where the shell lifts.
    `modulus` is its pressure per displacement.
    """

    kind = "bed"

    on: Sequence[str] = entry(NAMES)
    modulus: float = entry(Number(FORCE_PER_VOLUME, above=0), kw_only=True)
    tension: bool = entry(Flag(), default=True, kw_only=True)

    def _act_on(self, holds: Holds) -> None:
        with located("on"):
            for segment in self.on:
                holds.meridian.index(segment)
        holds.lay_bed(self.on, self.modulus, self.tension)


SUPPORTS = OneOf(ShellClamped, ShellPinned, ShellRoller, ShellSymmetry, ShellMembrane, ShellHeld, ShellBed)
