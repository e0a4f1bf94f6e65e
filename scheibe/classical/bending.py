"""The bending of a cylinder's wall, on which most methods for edges and tanks rest."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from scheibe.classical.arguments import outside


def rigidity(thickness: Any, E: float, nu: float) -> Any:
    return E * thickness**3 / (12 * (1 - nu**2))


def decay_length(radius: float, thickness: float, nu: float) -> float:
    return (radius * thickness) ** 0.5 / (3 * (1 - nu**2)) ** 0.25


def expect_long(length: float, decay: float, mend: str) -> None:
    if length < 4 * decay:
        outside(f"The meridian is {length / decay:.3g} decay lengths long; this method needs 4 or more. Use {mend}.")


@dataclass(frozen=True)
class Course:
    """A cylinder of one thickness. Its state is (u_r, rotation, q, m_meridional)."""

    radius: float
    thickness: float
    E: float
    nu: float

    @property
    def decay(self) -> float:
        return decay_length(self.radius, self.thickness, self.nu)

    def waves(self, distance: np.ndarray, direction: int) -> np.ndarray:
        """By (state, place, 2): the two solutions that die out upwards (direction 1) or downwards (-1)."""
        rate = (1j - 1) / self.decay
        stiffness = rigidity(self.thickness, self.E, self.nu)
        slope = rate * direction
        states = np.outer([1, -slope, -stiffness * slope**3, -stiffness * slope**2], np.exp(rate * distance))
        return np.stack([states.real, states.imag], axis=-1)

    def modes(self, z: np.ndarray, length: float) -> np.ndarray:
        """By (state, place, 4): the waves from both edges. None grows, so any length is safe."""
        return np.concatenate([self.waves(z, 1), self.waves(length - z, -1)], axis=-1)

    def hoop_force(self, u_r: np.ndarray) -> np.ndarray:
        return self.E * self.thickness * u_r / self.radius
