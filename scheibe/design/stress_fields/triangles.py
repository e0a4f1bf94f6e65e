"""Triangles that meet side to side, and their refinement."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from grids.curves import dot

ON_LINE = 5e-5  # of the size: so near to a line, a node lies on it
_NARROWEST = np.radians(8)  # an angle at a pole is not halved below this
_NEXT = [1, 2, 0]
_PREVIOUS = [2, 0, 1]


@dataclass(frozen=True, eq=False)
class Triangles:
    """`corners` (triangle, 3) number the `nodes` counter-clockwise. Side k of a triangle starts at its corner k."""

    nodes: np.ndarray
    corners: np.ndarray

    def __len__(self) -> int:
        return len(self.corners)

    @cached_property
    def points(self) -> np.ndarray:
        """(triangle, corner)"""
        return self.nodes[self.corners]

    @cached_property
    def centres(self) -> np.ndarray:
        return self.points.mean(axis=1)

    @cached_property
    def spans(self) -> np.ndarray:
        """(triangle, side): from the start of each side to its end."""
        return self.points[:, _NEXT] - self.points

    @cached_property
    def areas(self) -> np.ndarray:
        return (self.spans[:, 0].conj() * self.spans[:, 1]).imag / 2

    @cached_property
    def gradients(self) -> np.ndarray:
        """(triangle, corner): of the linear function that is 1 at the corner and 0 at the other two."""
        return 1j * self.spans[:, _NEXT] / (2 * self.areas[:, None])

    @cached_property
    def _numbered_sides(self) -> tuple[np.ndarray, np.ndarray]:
        starts = self.corners
        ends = self.corners[:, _NEXT]
        count = len(self.nodes)
        keys = np.minimum(starts, ends) * count + np.maximum(starts, ends)
        distinct, numbers = np.unique(keys, return_inverse=True)
        return np.column_stack(np.divmod(distinct, count)), numbers.reshape(-1, 3)

    @property
    def sides(self) -> np.ndarray:
        """(side, end): the nodes of each distinct side, the lower number first."""
        return self._numbered_sides[0]

    @property
    def sides_of(self) -> np.ndarray:
        """(triangle, side): the numbers in `sides`."""
        return self._numbered_sides[1]

    @cached_property
    def ends(self) -> np.ndarray:
        """(side, end): the points."""
        return self.nodes[self.sides]

    @cached_property
    def lengths(self) -> np.ndarray:
        return abs(self.ends[:, 1] - self.ends[:, 0])

    @cached_property
    def boundary(self) -> np.ndarray:
        """The numbers of the sides that have one triangle only."""
        return np.flatnonzero(np.bincount(self.sides_of.ravel()) == 1)

    def along(self, start: complex, end: complex) -> np.ndarray:
        """The numbers of the sides that lie on a straight line, in their order from its start."""
        is_on = (distance_to(start, end, self.ends) < ON_LINE).all(axis=1)
        run = dot(np.sign(end - start), self.ends - start)
        is_parallel = abs(run[:, 1] - run[:, 0]) > 0.9 * self.lengths
        found = np.flatnonzero(is_on & is_parallel)
        return found[np.argsort(run[found].sum(axis=1))]

    def at(self, points: np.ndarray) -> np.ndarray:
        """(triangle, corner): whether it is one of these points."""
        is_there = (abs(self.nodes[:, None] - points) < ON_LINE).any(axis=1)
        return is_there[self.corners]

    def refined(self, marked: np.ndarray, poles: np.ndarray) -> Triangles:
        """Each marked triangle in four, and its neighbours as far as they must follow.

        A triangle is always halved on its longest side first (Rivara), so that its angles stay bounded. But at the
        `poles` the stress depends on the direction alone, so there the angles are halved. Every old side remains, so
        the finer triangles can carry every field that these can.
        """
        angles = np.angle(-self.spans[:, _PREVIOUS] / self.spans)
        to_open = np.where(self.at(poles) & (angles > _NARROWEST), angles, 0)
        opposite = (to_open.argmax(axis=1) + 1) % 3
        longest = self.lengths[self.sides_of].argmax(axis=1)
        first = np.where(to_open.any(axis=1), opposite, longest)
        turned = (first[:, None] + np.arange(3)) % 3
        corners = np.take_along_axis(self.corners, turned, axis=1)
        sides = np.take_along_axis(self.sides_of, turned, axis=1)

        is_halved = np.zeros(len(self.sides), bool)
        is_halved[sides[marked]] = True
        while (must_follow := is_halved[sides].any(axis=1) & ~is_halved[sides[:, 0]]).any():
            is_halved[sides[must_follow, 0]] = True
        middle_of = np.where(is_halved, len(self.nodes) + is_halved.cumsum() - 1, -1)
        nodes = np.append(self.nodes, self.ends[is_halved].mean(axis=1))

        middles = middle_of[sides]
        is_split = middles[:, 0] >= 0
        pieces = [corners[~is_split]]
        first_halves, second_halves = _halves(corners[is_split], middles[is_split, 0])
        for halves, middle in ((first_halves, middles[is_split, 2]), (second_halves, middles[is_split, 1])):
            again = middle >= 0
            pieces += [halves[~again], *_halves(halves[again], middle[again])]
        return Triangles(nodes, np.concatenate(pieces))


def _halves(corners: np.ndarray, middle: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Split on side 0. Side 0 of the first half is the old side 2, and that of the second the old side 1."""
    first, second, apex = corners.T
    return np.column_stack([apex, first, middle]), np.column_stack([second, apex, middle])


def distance_to(start: complex | np.ndarray, end: complex | np.ndarray, points: np.ndarray) -> np.ndarray:
    """From the straight line between two ends."""
    share = ((points - start) / (end - start)).real.clip(0, 1)
    return abs(points - start - share * (end - start))
