"""The loads that a reservoir adds to its water pressure: silt, and the water's inertia in an earthquake."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scheibe.core.dimensions import FORCE_PER_VOLUME, LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import Number
from scheibe.core.records import entry
from scheibe.walls.outline.action import Face
from scheibe.walls.outline.loads import EdgeLoad

_KNOTS = np.append(0, 2 ** np.linspace(-5, 0, 21))  # shares of the reservoir's depth, closer where the root is steep
_DEEPEST = 1.001  # share of that depth: a typed level may be rounded


@dataclass(frozen=True, kw_only=True)
class Silt(EdgeLoad):
    """Silt or fill up to `level`: its weight on a sloping face, and `lateral_ratio` times that stress sideways.

    Under water, `unit_weight` is the submerged one, and the water is a load of its own.
    `width` is that of the face which it loads, by default the thickness.
    """

    kind = "silt"

    level: float = entry(Number(LENGTH))
    unit_weight: float = entry(Number(FORCE_PER_VOLUME, above=0))
    lateral_ratio: float = entry(Number(at_least=0))
    width: float | None = entry(Number(LENGTH, above=0), default=None)

    def _traction(self, face: Face) -> np.ndarray:
        vertical = self.unit_weight * face.depth_below(self.level)
        direction = self.lateral_ratio * face.inward.real + 1j * face.inward.imag
        width = self.width or face.thickness
        return vertical * width * direction

    def _levels(self) -> Sequence[float]:
        return (self.level,)


@dataclass(frozen=True, kw_only=True)
class Westergaard(EdgeLoad):
    """The horizontal pressure `7/8 * factor * unit_weight * sqrt(depth * (level - y))` of water in an earthquake.

    It acts on the upright projection of the face, towards +x if `factor` is positive, as the factor of `Inertia` does.
    `width` is that of the face which it loads, by default the thickness.
    """

    kind = "westergaard"

    level: float = entry(Number(LENGTH))
    depth: float = entry(Number(LENGTH, above=0))
    unit_weight: float = entry(Number(FORCE_PER_VOLUME, above=0))
    factor: float = entry(Number())
    width: float | None = entry(Number(LENGTH, above=0), default=None)

    def _check(self) -> None:
        super()._check()
        heights = [point[1] for point in (self.start, self.end, self.via) if point]
        lowest = min(heights, default=self.level)
        if self.level - lowest > _DEEPEST * self.depth:
            raise InputError(
                f"the stretch goes down to y = {lowest:g}, below the bottom at {self.level - self.depth:g}. "
                "Give the full depth of the reservoir, or end the stretch at its bottom.",
                ("depth",),
            )

    def _traction(self, face: Face) -> np.ndarray:
        at_bottom = 7 / 8 * self.factor * self.unit_weight * self.depth
        share = face.depth_below(self.level) / self.depth
        pressure = at_bottom * _root(share)
        width = self.width or face.thickness
        upright = abs(face.inward.real)
        return pressure * width * upright + 0j

    def _levels(self) -> Sequence[float]:
        return (self.level - self.depth * _KNOTS[:-1]).tolist()


def _root(share: np.ndarray) -> np.ndarray:
    """The square root as a smooth cubic spline, whose first piece has a finite slope and the root's area.

    The solver fits polynomials to a load. Its fits of a true root would jump, and each jump be a singular point.
    Each piece is Hermite's cubic: its chord, plus t (1 - t) times a blend of how far the end slopes leave the chord.
    """
    values = np.sqrt(_KNOTS)
    slopes = np.append(2.5 / values[1], 0.5 / values[1:])  # the first one gives that area
    piece = _KNOTS[1:-1].searchsorted(share)
    step = np.diff(_KNOTS)[piece]
    rise = np.diff(values)[piece]
    t = (share - _KNOTS[piece]) / step
    first_excess = slopes[piece] * step - rise
    last_excess = slopes[piece + 1] * step - rise
    bulge = (1 - t) * first_excess - t * last_excess
    spline = values[piece] + t * rise + t * (1 - t) * bulge
    return np.where(share > _DEEPEST, np.sqrt(share), spline)
