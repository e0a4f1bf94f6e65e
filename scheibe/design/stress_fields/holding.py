"""The reactions of the supports, as unknown forces along the sides of the triangles."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy import sparse

from grids.curves import dot
from scheibe.design.stress_fields.program import matrix_of
from scheibe.walls.outline.supports import Condition, Hold

if TYPE_CHECKING:
    from scheibe.design.stress_fields.rim import Rim
    from scheibe.design.stress_fields.setting import Setting

_FLAT = 0.5  # the least length of the mean normal of a bearing that has a side from which it presses
_ACROSS = 1e-3  # a direction with less along the normal only shears


class Pad(NamedTuple):
    """A bearing, with an even traction in each of its directions."""

    unknowns: np.ndarray
    sides: np.ndarray
    length: float
    pressing: np.ndarray  # the part of each direction that presses on the wall; all 0 if it cannot be told
    give: float


class Holding:
    """`line_forces` has a column for each unknown, and a row for each end of each side."""

    def __init__(self, setting: Setting, rim: Rim) -> None:
        self._rim = rim
        self._rows = 2 * len(rim.triangles.sides)
        self._columns = [sparse.csr_array((self._rows, 0), dtype=complex)]
        self.pads: dict[str, Pad] = {}
        for name, (span, hold) in setting.supports.items():
            covered = rim.covered_by(span)
            if hold.is_pad:
                self.pads[name] = self._add_pad(hold, covered)
            else:
                self._add_edge(hold, covered)
        self.line_forces = sparse.hstack(self._columns, format="csr")

    @property
    def count(self) -> int:
        return sum(columns.shape[1] for columns in self._columns)

    def _add_pad(self, hold: Hold, covered: np.ndarray) -> Pad:
        sides = self._rim.sides[covered]
        directions = np.array(hold.directions)
        own = np.arange(len(directions))
        unknowns = self.count + own
        rows = 2 * sides[:, None, None] + np.arange(2)[:, None]
        self._columns.append(matrix_of(rows, own, directions, (self._rows, len(own))))

        lengths = self._rim.triangles.lengths[sides]
        inward = np.average(self._rim.inward[covered], weights=lengths)
        pressing = dot(inward, directions)
        pressing[(abs(pressing) < _ACROSS) | (abs(inward) < _FLAT)] = 0
        return Pad(unknowns, sides, float(lengths.sum()), pressing, hold.give)

    def _add_edge(self, hold: Hold, covered: np.ndarray) -> None:
        rows = (2 * self._rim.sides[covered, None] + np.arange(2)).ravel()
        inward = self._rim.inward[covered].repeat(2)
        directions = [inward] if hold.on_line == Condition.SLIDING else [inward, 1j * inward]
        for direction in directions:
            self._columns.append(matrix_of(rows, np.arange(len(rows)), direction, (self._rows, len(rows))))

    def pressures(self, names: list[str]) -> sparse.csr_array:
        """A row for each of these pads: the force per length with which it presses."""
        rows = np.zeros((len(names), self.count))
        for row, name in zip(rows, names, strict=True):
            row[self.pads[name].unknowns] = self.pads[name].pressing
        return sparse.csr_array(rows)
