"""The cells of a lattice that must be split, so that those round points, on strips and along curves are narrow."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from grids.curves import Curves
from grids.lattice import BASE, Lattice, counted, distinct, index_of, spread, square
from scheibe.refine.members import Strips
from scheibe.refine.widths import Spots

_LEVELS = BASE + np.arange(21)  # as far as the keys reach
# Many keys are found more than once, so a list may be this many times the limit before the grid is given up unbuilt.
_KEYS_TO_A_CELL = 20
_STEPS_TO_A_CELL = 4  # the same for the steps along curves


class TooManyCells(Exception):
    """The grid would pass the recipe's limit."""


@dataclass(frozen=True)
class Splits:
    """Each method gives the keys of the cells to split, on all levels. No cell gets narrower than `finest`."""

    lattice: Lattice
    finest: float
    most_cells: int

    def _too_wide(self, widths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each item once for every level whose cells are wider than it wants: item and level."""
        wanted = np.maximum(widths, 2 * self.finest)
        item, level = np.nonzero(wanted[:, None] < self.lattice.width(_LEVELS))
        return item, _LEVELS[level]

    def around(self, spots: Spots, reach: float) -> np.ndarray:
        """On each level, the cells whose centres lie within `reach` cells of a spot."""
        lattice = self.lattice
        spot, level = self._too_wide(spots.width)
        if len(spot) * reach**2 > _KEYS_TO_A_CELL * self.most_cells:
            raise TooManyCells
        points = spots.position[spot]
        block = square(-math.ceil(reach), math.ceil(reach))
        keys = lattice.key(points, level)[:, None] + block  # (spot and level, cell of the block)
        in_cells = (points - lattice.origin) / lattice.width(level)
        centre = in_cells - (0.5 + 0.5j)  # a cell's index is that of its lower left corner
        return keys[abs(index_of(keys) - centre[:, None]) < reach]

    def across(self, strips: Strips, share: float) -> np.ndarray:
        """The cells on strips that are wider than this share of a strip's depth.

        Points about two cells apart cover each strip, and each takes its neighbours along.
        """
        strip, level = self._too_wide(share * strips.depth)
        counts = np.ceil(abs(strips.along[strip]) / (2 * self.lattice.width(level))).astype(int)
        depths = np.linspace(0, 1, int(0.5 / share) + 2)[:, None]
        if counts.sum() * len(depths) > _KEYS_TO_A_CELL * self.most_cells:
            raise TooManyCells
        item, step = counted(counts)
        own = strip[item]
        offsets = (step + 0.5) / counts[item] - 0.5
        feet = strips.foot[own] + strips.along[own] * offsets
        points = feet + strips.across[own] * depths  # (depth, foot)
        return spread(distinct(self.lattice.key(points, level[item])), -1, 1)

    def along(self, curves: Curves, widths: np.ndarray, margin: int) -> np.ndarray:
        """The cells on each curve that are wider than it wants, and `margin` more to each side."""
        curve, level = self._too_wide(widths)
        counts = np.ceil(curves.length[curve] / self.lattice.width(level)).astype(int)
        if counts.sum() > _STEPS_TO_A_CELL * self.most_cells:
            raise TooManyCells
        item, step = counted(counts)
        points, _ = curves.at(curve[item], (step + 0.5) / counts[item])
        return spread(distinct(self.lattice.key(points, level[item])), -margin, margin)
