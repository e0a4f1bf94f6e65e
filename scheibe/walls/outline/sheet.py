"""The elastic constants of a wall's parts."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall


class Sheet:
    """Plane strain is plane stress with other constants. Compliances are counted against that of the first part."""

    def __init__(self, wall: Wall) -> None:
        self.body = body = body_of(wall)
        self.modulus, self.poisson = np.array([(material.E, material.nu) for material in body.materials]).T
        if wall.plane == "strain":
            self.modulus = self.modulus / (1 - self.poisson**2)
            self.poisson = self.poisson / (1 - self.poisson)
        self.rigidity = float(self.modulus[0] * body.laws[0].values.mean())

    def compliance(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        return self.rigidity / (self.modulus[part] * self.body.thickness(part, points))

    def growth(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The derivative of the compliance in y, over the compliance."""
        return -self.body.thickness_growth(part, points)
