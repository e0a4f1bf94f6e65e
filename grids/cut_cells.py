"""The cells that hold material, the pieces of boundary in them, and Gauss weights for the cells that it cuts.

No polygon is clipped. Green's theorem turns the integral over a cut cell into one along its own pieces of boundary,
plus a running sum over the pieces further right in its row. That sum also tells inside from outside.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from grids.curves import Curves
from grids.lattice import (
    BASE,
    LEVEL,
    PART,
    ROW,
    Lattice,
    counted,
    distinct,
    find,
    first_children,
    index_of,
    level_of,
    parents,
    square,
)
from grids.splines import gauss, gauss_square, powers

_NUDGE = 1e-12  # a piece belongs to the cell that holds its middle, moved this far into the material


class Pieces(NamedTuple):
    """Pieces of curves from `first` to `last` in t, each within one cell. They are sorted by cell."""

    cell: np.ndarray
    curve: np.ndarray
    first: np.ndarray
    last: np.ndarray


class Faces(NamedTuple):
    """Faces with a cut cell on one side, each seen from its finer side."""

    cell: np.ndarray
    other: np.ndarray
    key: np.ndarray  # of the cell left of or below the face, on the finer level
    axis: np.ndarray  # 0 between columns, 1 between rows


@dataclass(frozen=True, eq=False)
class Cells:
    """The leaves of the nested grids that hold material. Those in `cut` have Gauss `weights` of their own."""

    lattice: Lattice
    curves: Curves
    key: np.ndarray
    pieces: Pieces
    cut: np.ndarray
    weights: np.ndarray
    gauss_points: int  # along each side of a cell

    def __len__(self) -> int:
        return len(self.key)

    @cached_property
    def part(self) -> np.ndarray:
        return self.key // PART

    @cached_property
    def width(self) -> np.ndarray:
        return self.lattice.width(level_of(self.key))

    @cached_property
    def corner(self) -> np.ndarray:
        return self.lattice.origin + index_of(self.key) * self.width

    @cached_property
    def centre(self) -> np.ndarray:
        return self.corner + self.width * (0.5 + 0.5j)

    @cached_property
    def share(self) -> np.ndarray:
        """Of each cell that is material."""
        share = np.ones(len(self))
        share[self.cut] = self.weights.sum(1).clip(0, 1)
        return share

    @cached_property
    def levels(self) -> np.ndarray:
        return np.flatnonzero(np.bincount(level_of(self.key)))

    @cached_property
    def faces(self) -> Faces:
        steps = np.array([1, ROW, -1, -ROW])
        asking = self.cut if len(self.levels) == 1 else np.arange(len(self))
        beside = self.key[asking] + steps[:, None]
        other = find(self.key, beside)
        same_level = other >= 0
        if len(self.levels) > 1:
            other[~same_level] = find(self.key, parents(beside[~same_level]))
        is_cut = np.zeros(len(self), bool)
        is_cut[self.cut] = True
        # A face between equals is taken from its cut side, or from the left or lower one if both are cut.
        mine = np.where(
            same_level, is_cut[asking] & ((steps > 0)[:, None] | ~is_cut[other]), is_cut[asking] | is_cut[other]
        )
        side, place = np.nonzero(mine & (other >= 0))
        cell = asking[place]
        return Faces(cell, other[side, place], self.key[cell] + np.minimum(steps[side], 0), side % 2)

    @cached_property
    def penalty_width(self) -> np.ndarray:
        """The cell's width, or about the thickness of the material in a tip that is thinner than a cell."""
        share = self.share.copy()
        np.maximum.at(share, self.faces.cell, self.share[self.faces.other])
        np.maximum.at(share, self.faces.other, self.share[self.faces.cell])
        return self.width * np.maximum(share, 0.02)

    def gauss_rule(self, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The Gauss points of these cells, and their weights on a cell of width 1."""
        points, plain = gauss_square(self.gauss_points)
        place = find(self.cut, cells)
        weights = np.where(place[:, None] >= 0, self.weights[place], plain)
        return self.corner[cells, None] + self.width[cells, None] * points, weights

    def locate(self, points: np.ndarray, part: np.ndarray | int = 0) -> np.ndarray:
        """The cell of the given part that holds each point or lies within rounding of it; else -1."""
        offset = part * PART + np.zeros(len(points), np.int64)
        found = find(self.key, self.lattice.key(points, self.levels[:, None]) + offset).max(0)
        for nudge in 1e-8 * 1j ** (np.arange(4) + 0.5):
            if not len(lost := np.flatnonzero(found < 0)):
                break
            moved = self.lattice.key(points[lost] + nudge, self.levels[:, None])
            found[lost] = find(self.key, moved + offset[lost]).max(0)
        return found


def cut_cells(
    lattice: Lattice, leaves: np.ndarray, curves: Curves, part: np.ndarray, gauss_points: int, graded: np.ndarray
) -> Cells:
    """Cut the sorted `leaves` by closed rings of monotone curves that have their `part` on the left.

    Pieces get shorter towards each end in `graded` (2 curve for a start, 2 curve + 1 for an end), where the edge data
    are singular.
    """
    level, curve, first, last = split_at_lines(lattice, leaves, curves, graded)
    (start, end, middle), tangent = curves.at(curve, np.array([first, last, (first + last) / 2]))
    key = lattice.key(middle + 1j * _NUDGE * tangent[2], level) + part[curve] * PART
    order = np.argsort(key, kind="stable")
    key = key[order]
    ends = np.array([start, end])[:, order]

    # What each piece adds to the moments in y of the cells on its left.
    heights = (2 * (ends - lattice.corner(key)).imag / lattice.width(level[order]) - 1).clip(-1, 1)
    rise = powers(heights, gauss_points + 1)[1:]
    running = np.zeros((len(key) + 1, gauss_points))
    np.cumsum((rise[:, 1] - rise[:, 0]).T / (2 * np.arange(1, gauss_points + 1)), axis=0, out=running[1:])
    after = key.searchsorted(leaves + 1)
    row_end = key.searchsorted((leaves | ROW - 1) + 1)
    material = running[row_end, 0] - running[after, 0] > 0.5

    leaf = find(leaves, key)
    order = order[leaf >= 0]
    leaf = leaf[leaf >= 0]
    material[leaf] = True
    number = material.cumsum() - 1
    pieces = Pieces(number[leaf], curve[order], first[order], last[order])
    groups = np.flatnonzero(np.diff(leaf, prepend=-1))
    cut = leaf[groups]
    own = np.add.reduceat(_own_moments(lattice, leaves[leaf], curves, pieces, gauss_points), groups)
    across = (np.arange(1, gauss_points + 1) % 2) / np.arange(1, gauss_points + 1)
    moments = own + (running[row_end[cut]] - running[after[cut]])[:, :, None] * across
    weights = moments.reshape(len(cut), -1) @ _moments_to_weights(gauss_points)
    return Cells(lattice, curves, leaves[material], pieces, number[cut], weights, gauss_points)


def split_at_lines(lattice: Lattice, leaves: np.ndarray, curves: Curves, graded: np.ndarray) -> tuple[np.ndarray, ...]:
    """The curves, once for each level, split at the sides of its leaves: level, curve, first t, last t."""
    levels = np.flatnonzero(np.bincount(level_of(leaves)))
    level = np.repeat(levels, len(curves))
    curve = np.tile(np.arange(len(curves)), len(levels))
    width = lattice.width(level)
    top = leaves & (PART - LEVEL)
    ends = (np.array([curves.start, curves.end])[:, curve] - lattice.origin) / width
    copies = []
    ts = []
    for axis, index, span in ((1 + 0j, leaves & ROW - 1, ends.real), (1j, leaves >> 25 & ROW - 1, ends.imag)):
        lines = distinct(distinct(top + index) + np.array([[0], [1]]))
        low = lines.searchsorted(level * LEVEL + (span.min(0) + 1e-9).astype(np.int64) + 1)
        high = lines.searchsorted(level * LEVEL + (span.max(0) - 1e-9).astype(np.int64) + 1)
        copy, step = counted(np.maximum(high - low, 0))
        coordinate = (lattice.origin / axis).real + (lines[low[copy] + step] & ROW - 1) * width[copy]
        copies.append(copy)
        ts.append(curves.reach(curve[copy], coordinate, axis))
    if len(graded):
        steps = np.array([1 / 3, 1 / 15, 1 / 80])[:, None, None]
        copy = graded // 2 + len(curves) * np.arange(len(levels))[:, None]
        copies.append(np.tile(copy.ravel(), len(steps)))
        ts.append(abs(graded % 2 - np.minimum(steps * width[copy] / curves.length[graded // 2], 1)).ravel())
    copy, first, last = curves[curve].intervals(np.concatenate(copies), np.concatenate(ts), 10 * _NUDGE)
    return level[copy], curve[copy], first, last


def _own_moments(lattice: Lattice, keys: np.ndarray, curves: Curves, pieces: Pieces, count: int) -> np.ndarray:
    """∫ v^j (∫ u^i dx) dy along each piece, as (piece, j, i), where u and v run from -1 to 1 across its cell."""
    nodes, weights = gauss(count)
    span = pieces.last - pieces.first
    width = lattice.width(level_of(keys))
    points, tangent = curves.at(pieces.curve[:, None], pieces.first[:, None] + span[:, None] * nodes)
    local = (points - lattice.corner(keys)[:, None]) * (2 / width[:, None]) - (1 + 1j)
    rise = tangent.imag * weights * (span * curves.length[pieces.curve] / width)[:, None]
    exponent = np.arange(1, count + 1)[:, None, None]
    swept = (powers(local.real, count + 1)[1:] - (-1.0) ** exponent) / (2 * exponent)
    return (powers(local.imag, count) * rise).transpose(1, 0, 2) @ np.ascontiguousarray(swept.transpose(1, 2, 0))


@cache
def _moments_to_weights(count: int) -> np.ndarray:
    lagrange = np.linalg.inv(np.vander(2 * gauss(count)[0] - 1, increasing=True))
    return np.kron(lagrange, lagrange)


def leaves_of(lattice: Lattice, split: np.ndarray, curves: Curves, part: np.ndarray) -> np.ndarray:
    """For each part, the leaves that meet its bounding box, when the cells in `split` are divided in four."""
    children = np.sort((first_children(split)[:, None] + square(0, 1)).ravel())
    found = []
    for number in range(part.max() + 1):
        corners = curves.start[part == number]
        box = np.array([corners.real.min() + 1j * corners.imag.min(), corners.real.max() + 1j * corners.imag.max()])
        low, high = index_of(lattice.key(box + np.array([-1e-9, 1e-9]) * (1 + 1j), np.array(BASE)))
        rows = np.arange(int(low.imag), int(high.imag) + 1)
        columns = np.arange(int(low.real), int(high.real) + 1)
        root = index_of(children) / 2.0 ** (level_of(children) - BASE) - low
        within = (root.real >= 0) & (root.imag >= 0) & (root.real < len(columns)) & (root.imag < len(rows))
        keys = np.concatenate([(BASE * LEVEL + rows[:, None] * ROW + columns).ravel(), children[within]])
        found.append(keys[find(split, keys) < 0] + number * PART)
    return np.concatenate(found)
