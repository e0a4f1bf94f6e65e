"""Cells and ordinates of all parts and all levels as sortable integers, so that one search serves them all.

From its highest bits down, a key holds the part of the body, the level, the row and the column.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

ROW = 1 << 25
LEVEL = 1 << 50
PART = 1 << 55
BASE = 10  # the level of the base grid; the coarser ones are for the iterative solver
MOST_PARTS = 255
MARGIN = 32  # base cells left of and below the body, so that no index turns negative


def level_of(keys: np.ndarray) -> np.ndarray:
    return keys >> 50 & 31


def index_of(keys: np.ndarray) -> np.ndarray:
    """Column + i row."""
    return (keys & ROW - 1) + 1j * (keys >> 25 & ROW - 1)


def parents(keys: np.ndarray) -> np.ndarray:
    return (keys & -LEVEL) - LEVEL + ((keys & (LEVEL - 1 - ROW)) >> 1)


def first_children(keys: np.ndarray) -> np.ndarray:
    return keys + LEVEL + (keys & LEVEL - 1)


def square(low: int, high: int) -> np.ndarray:
    """The steps from a key to those `low` to `high` columns and rows away, row by row."""
    steps = np.arange(low, high + 1)
    return (steps[:, None] * ROW + steps).ravel()


def distinct(keys: np.ndarray) -> np.ndarray:
    """Sorted, each once. Several times faster than numpy.unique."""
    keys = np.sort(keys, axis=None)
    first = np.ones(len(keys), bool)
    np.not_equal(keys[1:], keys[:-1], out=first[1:])
    return keys[first]


def spread(keys: np.ndarray, low: int, high: int) -> np.ndarray:
    """All keys that lie `low` to `high` columns and rows from one of these."""
    steps = np.arange(low, high + 1)[:, None]
    return distinct(distinct(keys + steps) + steps * ROW)


def find(keys: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """The place of each wanted key among the sorted keys, or -1."""
    if not len(keys):
        return np.full(wanted.shape, -1)
    place = np.minimum(keys.searchsorted(wanted), len(keys) - 1)
    return np.where(keys[place] == wanted, place, -1)


def counted(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For runs of these lengths: the run of each item, and its place in that run."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (counts.cumsum() - counts)[run]


@dataclass(frozen=True)
class Lattice:
    """Square grids with a common origin. Each level is half as wide as the one before."""

    origin: complex
    base_width: float

    @classmethod
    def around(cls, points: np.ndarray, width: float) -> Lattice:
        # The odd shift keeps the edges of a drawing off the grid lines of every level.
        corner = complex(points.real.min(), points.imag.min())
        return cls(corner - width * (MARGIN * (1 + 1j) + 0.37139 + 0.39173j), width)

    def width(self, level: np.ndarray) -> np.ndarray:
        return np.ldexp(self.base_width, (BASE - level).astype(np.int32))

    def key(self, points: np.ndarray, level: np.ndarray) -> np.ndarray:
        """The cells of part 0 that hold these points."""
        offset = points - self.origin
        width = self.width(level)
        column = (offset.real / width).astype(np.int64)
        row = (offset.imag / width).astype(np.int64)
        return level * LEVEL + row * ROW + column

    def corner(self, keys: np.ndarray) -> np.ndarray:
        return self.origin + index_of(keys) * self.width(level_of(keys))
