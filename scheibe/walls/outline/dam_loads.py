"""The loads that a reservoir adds to its water pressure: silt, and the water's inertia in an earthquake."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scheibe.core.dimensions import FORCE_PER_VOLUME, LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import Number
from scheibe.core.records import entry
from scheibe.walls.outline.loads import EdgeLoad, Face

_KNOTS = np.append(0, 2 ** np.linspace(-5, 0, 21))  # shares of the reservoir's depth


@dataclass(frozen=True, kw_only=True)
class Silt(EdgeLoad):
    """Silt or fill up to `level`: its weight on a sloping face, and `lateral_ratio` times that stress sideways.

    Under water, `unit_weight` is the submerged one, and the water is a load of its own.
    """

    kind = "silt"

    level: float = entry(Number(LENGTH))
    unit_weight: float = entry(Number(FORCE_PER_VOLUME, above=0))
    lateral_ratio: float = entry(Number(at_least=0))
    width: float | None = entry(Number(LENGTH, above=0), default=None)

    def _traction(self, face: Face) -> np.ndarray:
        vertical = self.unit_weight * np.maximum(self.level - face.position.imag, 0)
        direction = self.lateral_ratio * face.inward.real + 1j * face.inward.imag
        return vertical * (self.width or face.thickness) * direction

    def _levels(self) -> Sequence[float]:
        return (self.level,)


@dataclass(frozen=True, kw_only=True)
class Westergaard(EdgeLoad):
    """The horizontal pressure `7/8 * factor * unit_weight * sqrt(depth * (level - y))` of water in an earthquake.

    It acts on the upright projection of the face, towards +x if `factor` is positive, as the factor of `Inertia` does.
    """

    kind = "westergaard"

    level: float = entry(Number(LENGTH))
    depth: float = entry(Number(LENGTH, above=0))
    unit_weight: float = entry(Number(FORCE_PER_VOLUME, above=0))
    factor: float = entry(Number())
    width: float | None = entry(Number(LENGTH, above=0), default=None)

    def _check(self) -> None:
        super()._check()
        lowest = min((point[1] for point in (self.start, self.end, self.via) if point), default=self.level)
        if self.level - lowest > 1.001 * self.depth:
            raise InputError(
                f"the stretch goes down to y = {lowest:g}, below the bottom at {self.level - self.depth:g}. "
                "Give the full depth of the reservoir, or end the stretch at its bottom.",
                ("depth",),
            )

    def _traction(self, face: Face) -> np.ndarray:
        at_bottom = 7 / 8 * self.factor * self.unit_weight * self.depth
        pressure = at_bottom * _root(np.maximum(self.level - face.position.imag, 0) / self.depth)
        return pressure * (self.width or face.thickness) * abs(face.inward.real) + 0j

    def _levels(self) -> Sequence[float]:
        return (self.level - self.depth * _KNOTS[:-1]).tolist()


def _root(share: np.ndarray) -> np.ndarray:
    """The square root as a smooth cubic spline, whose first piece has a finite slope and the root's area.

    The solver fits polynomials to a load. Its fits of a true root would jump, and each jump be a singular point.
    """
    values = np.sqrt(_KNOTS)
    steps = np.diff(_KNOTS)
    slopes = np.append(2.5 / values[1], 0.5 / values[1:])
    piece = _KNOTS[1:-1].searchsorted(share)
    t = (share - _KNOTS[piece]) / steps[piece]
    rise = np.diff(values)[piece]
    bulge = (1 - t) * (slopes[piece] * steps[piece] - rise) - t * (slopes[piece + 1] * steps[piece] - rise)
    return np.where(share > 1.001, np.sqrt(share), values[piece] + t * rise + t * (1 - t) * bulge)
