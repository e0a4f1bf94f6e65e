"""The body of a shallow shell: its plan, and the quadratic surface over it."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from scheibe.bending.outline.body import DividedBody

if TYPE_CHECKING:
    from scheibe.shallow.model import ShallowShell


class CurvedBody(DividedBody):
    """The surface lies dᵀ `hessian` d / 2 below its `apex`, at an offset d from it. All is in the model's units."""

    def __init__(self, shell: ShallowShell) -> None:
        super().__init__(shell)
        along_x, along_y = shell.curvature
        self.hessian = np.array([[along_x, shell.twist], [shell.twist, along_y]])
        self.curved = bool(self.hessian.any())
        middle = self.frame.outward(np.array(0j))
        self.apex = middle if shell.apex is None else np.array(shell.apex)

    def falls(self, points: np.ndarray) -> np.ndarray:
        """The downward slopes along x and y, at rows of x and y."""
        return (points - self.apex) @ self.hessian

    def heights(self, points: np.ndarray) -> np.ndarray:
        """The level of the middle surface at rows of x and y, upwards."""
        depths = (self.falls(points) * (points - self.apex)).sum(1) / 2
        return 0.0 - depths  # without negative zeros

    @cached_property
    def steepest_slope(self) -> float:
        falls = self.falls(np.array(self.region.polygon.exterior.coords))
        return float(np.hypot(falls[:, 0], falls[:, 1]).max())
