"""Ring beams, probes, and the request for a buckling analysis."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from scheibe.core.dimensions import ANGLE, LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import Flag, Integer, Many, Number, Pair, Text
from scheibe.core.material import OwnMaterial
from scheibe.core.records import Record, entry
from scheibe.shells.inputs.tabulated import MERIDIAN_POINT, Range

MOST_WAVES = 2000


@dataclass(frozen=True)
class RingBeam(OwnMaterial):
    """A thin ring of rectangular section with its centroid `at`, tied by rigid arms to the meridian points `joins`.

    `size` is (width, height).
    """

    at: Sequence[float] = entry(MERIDIAN_POINT)
    size: Sequence[float] = entry(Pair(Number(LENGTH, above=0), "[width, height]"), kw_only=True)
    joins: Sequence[Sequence[float]] | None = entry(Many(MERIDIAN_POINT, at_least=1), default=None, kw_only=True)

    def _check(self) -> None:
        if self.at[0] <= self.size[0] / 2:
            raise InputError(f"a ring {self.size[0]:g} wide at r = {self.at[0]:g} reaches the axis. Move it outwards.")


def section_area(ring: RingBeam) -> float:
    width, height = ring.size
    return width * height


@dataclass(frozen=True)
class ShellProbe(Record):
    """A point of a `segment`, given by one of `at`, `z` and `r`, at an `angle` round the axis."""

    segment: str = entry(Text())
    at: Sequence[float] | None = entry(MERIDIAN_POINT, default=None, kw_only=True)
    z: float | None = entry(Number(LENGTH), default=None, kw_only=True)
    r: float | None = entry(Number(LENGTH), default=None, kw_only=True)
    angle: float = entry(Number(ANGLE), default=0.0, kw_only=True)

    def _check(self) -> None:
        if sum(value is not None for value in (self.at, self.z, self.r)) != 1:
            raise InputError("a probe needs exactly one of 'at', 'z' and 'r'.")


class _Waves(Range):
    def clean(self, value: Any) -> tuple[int, int]:
        low, high = super().clean(value)
        return Integer().clean(low), Integer().clean(high)


@dataclass(frozen=True, kw_only=True)
class Buckling(Record):
    """Asks for the least factor on the loads at which the perfect, elastic shell bifurcates.

    With `follower`, pressures stay normal to the shell. `waves` limits the wave numbers that are searched.
    """

    follower: bool = entry(Flag(), default=True)
    waves: Sequence[int] | None = entry(_Waves(Number(at_least=0, at_most=MOST_WAVES), "[low, high]"), default=None)
