"""The elastic constants of a wall's parts."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall


class Sheet:
    """The `modulus` and the `poisson` ratio of each part, and the `rigidity` E t of the first one.

    Plane strain is plane stress with E / (1 - ν²) and ν / (1 - ν).
    """

    def __init__(self, wall: Wall) -> None:
        self.body = body_of(wall)
        self.modulus = np.array([material.E for material in self.body.materials])
        self.poisson = np.array([material.nu for material in self.body.materials])
        self.stress_per_strain = self.modulus  # E times what a free strain becomes in the plane
        if wall.plane == "strain":
            self.stress_per_strain = self.modulus / (1 - self.poisson)
            self.modulus = self.modulus / (1 - self.poisson**2)
            self.poisson = self.poisson / (1 - self.poisson)
        mean_thickness = self.body.laws[0].values.mean()
        self.rigidity = float(self.modulus[0] * mean_thickness)

    def compliance(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """1 / (E t), as a multiple of that of the first part."""
        thickness = self.body.thickness(part, points)
        return self.rigidity / (self.modulus[part] * thickness)

    def growth(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The derivative of the compliance in y, over the compliance."""
        return -self.body.thickness_growth(part, points)
