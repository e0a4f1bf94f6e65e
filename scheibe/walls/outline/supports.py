"""The supports of a wall."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from scheibe.core.dimensions import FORCE_PER_LENGTH, STRESS
from scheibe.core.fields import Choice, Flag, Number
from scheibe.core.records import entry
from scheibe.plane.stretch import Stretch


class Condition(IntEnum):
    """What is known of the traction on an edge."""

    GIVEN = 0  # all of it, up to the amplitudes
    SLIDING = 1  # its part along the edge
    FIXED = 2  # nothing
    JOINT = 3


@dataclass(frozen=True)
class Support(Stretch):
    """A support on a stretch of a wall's edge."""

    def _condition(self, straight: bool) -> Condition:
        return Condition.FIXED

    def _directions(self) -> list[complex]:
        """Of its unknown uniform tractions."""
        return []

    def _give(self) -> float:
        """Their mean displacement per force."""
        return 0.0

    def _bed(self) -> tuple[float, float] | None:
        """Its stiffness across and along the edge, if it is an elastic bed."""
        return None


@dataclass(frozen=True, kw_only=True)
class Bearing(Support):
    """A pad: a uniform force per length, of unknown size, in each direction that it `holds`.

    Its mean displacement in those directions is zero, or -reaction/`stiffness`.
    """

    kind = "bearing"

    holds: str = entry(Choice("x", "y", "xy"))
    stiffness: float | None = entry(Number(FORCE_PER_LENGTH, above=0), default=None)

    def _condition(self, straight: bool) -> Condition:
        return Condition.GIVEN

    def _directions(self) -> list[complex]:
        return [1 + 0j if axis == "x" else 1j for axis in self.holds]

    def _give(self) -> float:
        return 1 / self.stiffness if self.stiffness else 0.0


@dataclass(frozen=True)
class Fixed(Support):
    """An edge that cannot move."""

    kind = "fixed"


@dataclass(frozen=True)
class Roller(Support):
    """A straight edge without normal displacement and without shear; also a line of symmetry."""

    kind = "roller"

    def _condition(self, straight: bool) -> Condition:
        return Condition.SLIDING


@dataclass(frozen=True, kw_only=True)
class Spring(Support):
    """An elastic bed: force per length of edge per displacement, `normal` to the edge and `tangential` to it.

    With `tension=False` it carries nothing where it lifts.
    """

    kind = "spring"

    normal: float = entry(Number(STRESS, above=0))
    tangential: float = entry(Number(STRESS, at_least=0), default=0.0)
    tension: bool = entry(Flag(), default=True)

    def _condition(self, straight: bool) -> Condition:
        return Condition.SLIDING if straight and not self.tangential else Condition.FIXED

    def _bed(self) -> tuple[float, float]:
        # On an arc, the stress function has no simple condition for zero shear. A faint stiffness stands in for it.
        return self.normal, self.tangential or 1e-6 * self.normal
