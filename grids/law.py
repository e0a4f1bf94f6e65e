"""The material law of each part, as one 3 x 3 matrix."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

_ROUNDING = 1e-12  # a matrix this close to the isotropic one is isotropic
_DIRECTIONS = np.radians(np.arange(0, 180, 5))  # searched for the stiffest one, which only scales penalties


@dataclass(frozen=True, eq=False)
class Law:
    """(M_xx, M_yy, M_xy) = stiffness * matrix @ (φ_xx, φ_yy, 2 φ_xy), with symmetric `matrices` (part, 3, 3).

    In a plate, φ is the deflection and M the negative of the moments. In a wall, φ is Airy's function, Poisson's
    ratio enters with a minus sign, and M holds the strains (ε_y, ε_x, -γ_xy / 2). The `Form` gives the stiffness.
    """

    matrices: np.ndarray

    @classmethod
    def isotropic(cls, poisson: np.ndarray) -> Law:
        """M = (1 - poisson) H + poisson tr(H) I for the Hessian H, with a ratio for each part."""
        return cls.orthotropic(np.ones(len(poisson)), 1.0, poisson, (1 - poisson) / 2)

    @classmethod
    def orthotropic(
        cls, along_x: np.ndarray, along_y: np.ndarray | float, lateral: np.ndarray | float, twisting: np.ndarray | float
    ) -> Law:
        """From D_x, D_y, D_1 and D_xy of each part (Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells)."""
        matrices = np.zeros((len(along_x), 3, 3))
        matrices[:, 0, 0] = along_x
        matrices[:, 1, 1] = along_y
        matrices[:, 0, 1] = lateral
        matrices[:, 1, 0] = lateral
        matrices[:, 2, 2] = twisting
        return cls(matrices)

    def turned(self, angle: np.ndarray | float) -> Law:
        """The law after each part's material is turned counter-clockwise by an angle in radians."""
        into_material = _into_axes(np.atleast_1d(angle))
        return Law(into_material.transpose(0, 2, 1) @ self.matrices @ into_material)

    @cached_property
    def on_hessian(self) -> np.ndarray:
        """The matrices that act on (φ_xx, φ_yy, φ_xy)."""
        return self.matrices * np.array([1, 1, 2])

    def apply(self, part: np.ndarray, hessian: np.ndarray) -> np.ndarray:
        """M for a stiffness of 1, from (φ_xx, φ_yy, φ_xy). Both are (3, point, ...), and `part` is (point)."""
        if len(self.matrices) == 1:
            return np.tensordot(self.on_hessian[0], hessian, 1)
        return np.einsum("pij,jp...->ip...", self.on_hessian[part], hessian)

    @cached_property
    def poisson(self) -> np.ndarray:
        """For each part that `isotropic` could have made, its ratio. NaN for the others."""
        ratio = self.matrices[:, 0, 1]
        difference = self.matrices - Law.isotropic(ratio).matrices
        alike = abs(difference).max(axis=(1, 2)) < _ROUNDING
        return np.where(alike, ratio, np.nan)

    @cached_property
    def is_isotropic(self) -> np.ndarray:
        return ~np.isnan(self.poisson)

    @cached_property
    def peak(self) -> np.ndarray:
        """Each part's M_nn under a unit φ_nn in its stiffest direction n."""
        curvatures = _into_axes(-_DIRECTIONS)[:, :, 0]
        rigidities = np.einsum("di,pij,dj->pd", curvatures, self.matrices, curvatures)
        return np.where(self.is_isotropic, 1.0, rigidities.max(axis=1))


def _into_axes(angle: np.ndarray) -> np.ndarray:
    """What takes (φ_xx, φ_yy, 2 φ_xy) into axes that are turned by each angle: (angle, 3, 3)."""
    cc = np.cos(angle) ** 2
    ss = np.sin(angle) ** 2
    cs = np.cos(angle) * np.sin(angle)
    rows = [[cc, ss, cs], [ss, cc, -cs], [-2 * cs, 2 * cs, cc - ss]]
    return np.array(rows).transpose(2, 0, 1)
