"""Bars on the sides of the triangles.

On each side the force is a parabola, given by Bézier's three control values. It lies between the least and the greatest
of them, and its slope, the flow of bond, is linear.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from grids.curves import dot
from scheibe.design.stress_fields.program import matrix_of
from scheibe.design.stress_fields.triangles import Triangles


class Tie(NamedTuple):
    """A set of bars. Its `area` is over the frame's size, as its forces are."""

    name: str
    start: complex
    end: complex
    area: float
    bond: float  # the most by which its force grows per length; infinite for a rigid bond


class Ties:
    """A piece is a tie on one side. `runs_on` tells whether a tie with this direction may keep its force at an end."""

    def __init__(self, triangles: Triangles, ties: Sequence[Tie], runs_on: Callable[[complex, complex], bool]) -> None:
        self.members = list(ties)
        self._triangles = triangles
        self.directions = np.array([np.sign(tie.end - tie.start) for tie in ties], complex)
        found = [triangles.along(tie.start, tie.end) for tie in ties]
        self.sides = np.concatenate([np.zeros(0, int), *found])  # of each piece
        self.owner = np.repeat(np.arange(len(ties)), [len(own) for own in found])
        self.lengths = triangles.lengths[self.sides]

        ends = triangles.ends[self.sides]
        self._is_backwards = dot(self.directions[self.owner], ends[:, 1] - ends[:, 0]) < 0
        nodes = np.where(self._is_backwards[:, None], triangles.sides[self.sides, ::-1], triangles.sides[self.sides])
        self.points = triangles.nodes[nodes]  # (piece, end), in the tie's direction

        is_first = np.ones(len(nodes), bool)
        is_first[1:] = (nodes[1:, 0] != nodes[:-1, 1]) | (self.owner[1:] != self.owner[:-1])
        is_last = np.roll(is_first, -1)
        first_control = 2 * np.arange(len(nodes)) + is_first.cumsum() - 1
        self.controls = first_control[:, None] + np.arange(3)  # (piece, 3): the numbers of the unknowns
        self.count = 2 * len(nodes) + int(is_first.sum())
        self.owner_of_control = np.zeros(self.count, int)
        self.owner_of_control[self.controls] = self.owner[:, None]

        tips = np.append(self.controls[is_first, 0], self.controls[is_last, 2])
        places = np.append(self.points[is_first, 0], self.points[is_last, 1])
        directions = self.directions[self.owner_of_control[tips]]
        is_held = np.array([runs_on(*tip) for tip in zip(places, directions, strict=True)], bool)
        self.loose_ends = tips[~is_held]
        self.running_on = sorted({ties[number].name for number in self.owner_of_control[tips[is_held]]})

    @property
    def areas(self) -> np.ndarray:
        return np.array([tie.area for tie in self.members])

    @property
    def bonds(self) -> np.ndarray:
        """For each row of `flows`."""
        return np.array([tie.bond for tie in self.members])[self.owner].repeat(2)

    def pick(self, controls: np.ndarray) -> sparse.csr_array:
        return matrix_of(np.arange(len(controls)), controls, 1.0, (len(controls), self.count))

    @property
    def flows(self) -> sparse.csr_array:
        """The slope of the force at the start and at the end of each piece."""
        steps = self.pick(self.controls[:, 1:].ravel()) - self.pick(self.controls[:, :2].ravel())
        return sparse.diags_array(2 / self.lengths.repeat(2)) @ steps

    @property
    def line_forces(self) -> sparse.csr_array:
        """What the bond puts on the concrete, at both ends of each side of the triangles."""
        rows = 2 * self.sides[:, None] + (np.arange(2) ^ self._is_backwards[:, None])
        columns = np.arange(rows.size).reshape(-1, 2)
        shape = (2 * len(self._triangles.sides), rows.size)
        return matrix_of(rows, columns, self.directions[self.owner, None], shape) @ self.flows

    def forces_at(self, shares: np.ndarray) -> sparse.csr_array:
        """The force at these shares of the length of each piece."""
        weights = np.column_stack([(1 - shares) ** 2, 2 * shares * (1 - shares), shares**2])
        rows = np.arange(len(self.sides) * len(shares)).reshape(-1, len(shares), 1)
        return matrix_of(rows, self.controls[:, None, :], weights, (rows.size, self.count))
