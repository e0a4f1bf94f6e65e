"""Splitting curves where they cross the sides of cells."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.curves import Curves
from grids.lattice import Lattice, column_of, counted, distinct, key_of, level_of, levels_among, row_of

NUDGE = 1e-12  # a piece belongs to the cell that holds its middle, moved this far into the material
ON_LINE = 1e-9  # an end this close to a grid line lies on it
_SHORTEST = 10 * NUDGE  # a shorter piece could be nudged into the wrong cell
_GRADING = np.array([1 / 3, 1 / 15, 1 / 80])  # the cuts near a singular end, in cell widths; found by trial


class LevelPieces(NamedTuple):
    """Pieces of curves from `first` to `last` in t, each for the cells of one level."""

    level: np.ndarray
    curve: np.ndarray
    first: np.ndarray
    last: np.ndarray


def split_at_lines(lattice: Lattice, leaves: np.ndarray, curves: Curves, graded: np.ndarray) -> LevelPieces:
    """The monotone curves, once for each level, split at the sides of its leaves and towards the `graded` ends."""
    levels = levels_among(leaves)
    level = np.repeat(levels, len(curves))
    curve = np.tile(np.arange(len(curves)), len(levels))
    leaf_level = level_of(leaves)
    cuts = [
        _crossings(lattice, curves, curve, level, key_of(leaf_level, 0, column_of(leaves)), 1 + 0j),
        _crossings(lattice, curves, curve, level, key_of(leaf_level, 0, row_of(leaves)), 1j),
    ]
    if len(graded):
        cuts.append(_graded_cuts(curves, graded, lattice.width(levels)))
    copies, ts = zip(*cuts, strict=True)
    copy, first, last = curves[curve].intervals(np.concatenate(copies), np.concatenate(ts), _SHORTEST)
    return LevelPieces(level[copy], curve[copy], first, last)


def _crossings(
    lattice: Lattice, curves: Curves, curve: np.ndarray, level: np.ndarray, strips: np.ndarray, axis: complex
) -> tuple[np.ndarray, np.ndarray]:
    """Where the copies (curve, level) cross the grid lines across an axis: the copy and its t.

    `strips` are the leaves' levels and their indices along the axis, as keys in row 0. So are the lines.
    """
    both_sides = np.array([[0], [1]])
    lines = distinct(distinct(strips) + both_sides)
    width = lattice.width(level)
    ends = np.array([curves.start, curves.end])[:, curve]
    in_cells = (ends - lattice.origin) / width
    span = in_cells.real if axis == 1 else in_cells.imag
    first_line = (span.min(0) + ON_LINE).astype(np.int64) + 1
    last_line = (span.max(0) - ON_LINE).astype(np.int64)
    low = lines.searchsorted(key_of(level, 0, first_line))
    high = lines.searchsorted(key_of(level, 0, last_line + 1))
    copy, step = counted(np.maximum(high - low, 0))
    index = column_of(lines[low[copy] + step])
    coordinate = (lattice.origin / axis).real + index * width[copy]
    return copy, curves.reach(curve[copy], coordinate, axis)


def _graded_cuts(curves: Curves, graded: np.ndarray, widths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The copy and the t of each cut near an end (2 curve for a start, 2 curve + 1 for an end), on each level."""
    curve, end = np.divmod(graded, 2)
    copy = curve + len(curves) * np.arange(len(widths))[:, None]
    distance = _GRADING[:, None, None] * widths[:, None]
    from_end = np.minimum(distance / curves.length[curve], 1)  # (cut, level, end)
    return np.tile(copy.ravel(), len(_GRADING)), abs(end - from_end).ravel()
