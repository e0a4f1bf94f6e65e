"""The supports of a wall."""

from __future__ import annotations

from dataclasses import dataclass

from scheibe.core.dimensions import FORCE_PER_LENGTH, STRESS
from scheibe.core.fields import Choice, Flag, Number
from scheibe.core.records import entry
from scheibe.plane.stretch import Stretch


@dataclass(frozen=True, kw_only=True)
class Bearing(Stretch):
    """A pad: a uniform force per length, of unknown size, in each direction that it `holds`.

    Its mean displacement in those directions is zero, or -reaction/`stiffness`.
    """

    kind = "bearing"

    holds: str = entry(Choice("x", "y", "xy"))
    stiffness: float | None = entry(Number(FORCE_PER_LENGTH, above=0), default=None)


@dataclass(frozen=True)
class Fixed(Stretch):
    """An edge that cannot move."""

    kind = "fixed"


@dataclass(frozen=True)
class Roller(Stretch):
    """A straight edge without normal displacement and without shear; also a line of symmetry."""

    kind = "roller"


@dataclass(frozen=True, kw_only=True)
class Spring(Stretch):
    """An elastic bed: force per length of edge per displacement, `normal` to the edge and `tangential` to it.

    With `tension=False` it carries nothing where it lifts.
    """

    kind = "spring"

    normal: float = entry(Number(STRESS, above=0))
    tangential: float = entry(Number(STRESS, at_least=0), default=0.0)
    tension: bool = entry(Flag(), default=True)
