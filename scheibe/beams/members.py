"""The statics of one bay. The last axis of every array runs over the columns of loads."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from scheibe.beams.division import Bay, ColumnLoads, Division
from scheibe.beams.pieces import Pieces

LEFT = 0
RIGHT = 1
SHEAR = 0
BENDING = 1


@dataclass(eq=False)
class Member:
    """One bay, with its fields by (piece, point, column). Its `ends` lie outside the loads that stand on them."""

    bay: Bay
    pieces: Pieces
    flexibility: np.ndarray
    shear: np.ndarray
    moment: np.ndarray
    ends: np.ndarray  # by (LEFT or RIGHT, SHEAR or BENDING, column)

    @property
    def is_inner(self) -> bool:
        """Whether it lies between two supports."""
        return self.bay.left is not None and self.bay.right is not None

    @property
    def length(self) -> float:
        return self.pieces.edges[-1] - self.pieces.edges[0]

    @property
    def s(self) -> np.ndarray:
        """The distance from the left end."""
        return self.pieces.x[:, :, None] - self.pieces.edges[0]

    def add(self, shear: np.ndarray, moment: np.ndarray) -> None:
        """Add the effect of a shear and a moment at the left end."""
        self.shear = self.shear + shear
        self.moment = self.moment + moment + shear * self.s
        right_moment = moment + shear * self.length
        self.ends = self.ends + np.array([[shear, moment], [shear, right_moment]])

    def set_end_moments(self, left: np.ndarray, right: np.ndarray) -> None:
        left = left - self.ends[LEFT, BENDING]
        right = right - self.ends[RIGHT, BENDING]
        self.add((right - left) / self.length, left)

    def bend(self) -> tuple[np.ndarray, np.ndarray]:
        """Rotation and deflection, both zero at the left end."""
        rotation = self.pieces.integral(self.moment * self.flexibility)
        return rotation, -self.pieces.integral(rotation)


def member_of(division: Division, bay: Bay, loads: ColumnLoads) -> Member:
    """A bay in equilibrium with its loads: a cantilever, or a simple beam.

    dV/dx = -q and dM/dx = V are integrated from a free left end, and the ends are put right afterwards.
    """
    pieces = division.pieces.part(bay.pieces)
    count = len(pieces)
    forces = loads.forces[division.edges_of(bay)]
    moments = loads.moments[division.edges_of(bay)]
    shear = pieces.integral(-loads.q[bay.pieces], -forces[:count])
    moment = pieces.integral(shear, -moments[:count])
    right_shear = shear[-1, -1] - forces[count:].sum(0)
    right_moment = moment[-1, -1] - moments[count:].sum(0)
    zero = np.zeros_like(right_shear)
    ends = np.array([[zero, zero], [right_shear, right_moment]])
    member = Member(bay, pieces, division.flexibility[bay.pieces], shear, moment, ends)
    if member.is_inner:
        member.set_end_moments(zero, zero)
    elif bay.left:  # the right end is the free one
        member.add(-right_shear, right_shear * member.length - right_moment)
    return member
