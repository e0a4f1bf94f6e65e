"""Moments that act at points of a plate."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.integrals import point_rows
from grids.nested import Space


class Couples(NamedTuple):
    """Each of the `weights` is a vector x + iy towards the side that it presses down. It works on the slope of W."""

    cell: np.ndarray
    points: np.ndarray
    weights: np.ndarray

    def moments(self) -> np.ndarray:
        """The work in the deflections 1, x and y."""
        total = self.weights.sum()
        return np.array([0.0, total.real, total.imag])

    def loads(self, space: Space) -> np.ndarray:
        """The work in each ordinate's spline."""
        along_x = point_rows(space, self.cell, self.points, (1, 0))
        along_y = point_rows(space, self.cell, self.points, (0, 1))
        return self.weights.real @ along_x + self.weights.imag @ along_y
