"""The supports of a shell of revolution. All but the bed act along a whole circle."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from scheibe.core.dimensions import FORCE_PER_VOLUME
from scheibe.core.errors import InputError
from scheibe.core.fields import NAMES, Choice, Number, Text, Words
from scheibe.core.records import OneOf, Record, entry
from scheibe.shells.layout import Layout
from scheibe.shells.tabulated import MERIDIAN_POINT

MOTIONS = ("u_r", "u_z", "u_hoop", "rotation")  # the unknowns of a nodal circle, in order


@dataclass(frozen=True)
class CircleSupport(Record):
    """A support `at` a point of the meridian or the centroid of a ring."""

    _holds: ClassVar[Sequence[str]] = ()

    at: Sequence[float] = entry(MERIDIAN_POINT)

    def _rows(self, layout: Layout) -> np.ndarray:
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

    def _rows(self, layout: Layout) -> np.ndarray:
        sides = layout.sides_at(complex(*self.at), self.segment)
        tangent, *others = (layout.curves[side.segment].tangent(side.u) for side in sides)
        if any(abs((other / tangent).imag) > 1e-3 for other in others):
            raise InputError("the meridian has a corner here. Add 'segment' to say whose tangent is held.")
        return np.array([[tangent.real, tangent.imag, 0, 0], [0, 0, 1, 0]])


@dataclass(frozen=True)
class ShellHeld(CircleSupport):
    """Holds those of u_r, u_z, u_hoop and rotation that `holds` lists."""

    kind = "held"

    holds: Sequence[str] = entry(Words(Choice(*MOTIONS), at_least=1), kw_only=True)

    def _rows(self, layout: Layout) -> np.ndarray:
        return _rows_holding(self.holds)


@dataclass(frozen=True)
class ShellBed(Record):
    """A Winkler bed normal to the segments `on`. It acts in tension too, and has no friction."""

    kind = "bed"

    on: Sequence[str] = entry(NAMES)
    modulus: float = entry(Number(FORCE_PER_VOLUME, above=0), kw_only=True)


SUPPORTS = OneOf(ShellClamped, ShellPinned, ShellRoller, ShellSymmetry, ShellMembrane, ShellHeld, ShellBed)
