"""The edges of the parts of a body, ring by ring, each with its part on the left."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from grids.curves import Curves
from scheibe.geometry.curves import TOUCH, crossings, flattened, nearest, winding
from scheibe.geometry.region import Region


@dataclass(frozen=True, eq=False)
class Edges:
    """The rings of a part stand together, its outer one first.

    `first` and `last` are the positions of an edge's ends, as in `Region`. Those beyond the `perimeter` belong to
    joints between parts; the two sides of a joint run through the same positions in opposite directions.
    """

    curves: Curves
    first: np.ndarray
    last: np.ndarray
    ring: np.ndarray
    part: np.ndarray
    perimeter: float

    @classmethod
    def of(cls, region: Region) -> Edges:
        positions = region.positions
        part = np.zeros(len(region.curves), np.int64)
        return cls(region.curves, positions[:-1], positions[1:], region.ring, part, float(positions[-1]))

    def __len__(self) -> int:
        return len(self.ring)

    @cached_property
    def ring_starts(self) -> np.ndarray:
        """The first edge of each ring."""
        return np.flatnonzero(np.diff(self.ring, prepend=-1))

    @cached_property
    def following(self) -> np.ndarray:
        following = np.arange(1, len(self) + 1)
        following[np.append(self.ring_starts[1:], len(self)) - 1] = self.ring_starts
        return following

    @cached_property
    def preceding(self) -> np.ndarray:
        return np.argsort(self.following)

    @cached_property
    def is_hole(self) -> np.ndarray:
        """For each ring."""
        return np.diff(self.part[self.ring_starts], prepend=-1) == 0

    @cached_property
    def middle(self) -> np.ndarray:
        return (self.first + self.last) / 2

    @cached_property
    def is_joint(self) -> np.ndarray:
        return self.middle > self.perimeter

    @cached_property
    def twin(self) -> np.ndarray:
        """The other side of a joint, or -1."""
        joints = np.flatnonzero(self.is_joint)
        pairs = joints[np.argsort(self.middle[joints])].reshape(-1, 2)
        twin = np.full(len(self), -1)
        twin[pairs] = pairs[:, ::-1]
        return twin

    @cached_property
    def turn(self) -> np.ndarray:
        """The angle by which the ring turns left at the start of each edge."""
        turn = np.angle(self.curves.first_tangent / self.curves.last_tangent[self.preceding])
        # Along a finely drawn curve even the least turns are meant, as near its points of inflection.
        short = (self.curves.length < 2e-3) & (self.curves.sweep == 0)
        among_short = short & short[self.preceding]
        among_short &= among_short[self.preceding] & among_short[self.following]
        return np.where(abs(turn) > np.where(among_short, 1e-9, 1e-5), turn, 0)

    @cached_property
    def outward(self) -> np.ndarray:
        """The direction that halves the outer angle at the start of each edge."""
        return -1j * self.curves.first_tangent * np.exp(-0.5j * self.turn)

    @cached_property
    def chords(self) -> tuple[np.ndarray, Curves]:
        """Straight lines that follow the edges closely enough for a ray, and the edge of each."""
        return flattened(self.curves, 0.1) if self.curves.curved else (np.arange(len(self)), self.curves)

    def position(self, index: np.ndarray, t: np.ndarray) -> np.ndarray:
        return self.first[index] + t * (self.last - self.first)[index]

    def split(self, index: np.ndarray, t: np.ndarray) -> Edges:
        """Both sides of a joint are split alike."""
        if not len(index):
            return self
        twin = self.twin[index]
        index = np.append(index, twin[twin >= 0])
        t = np.append(t, 1 - t[twin >= 0])
        index, first, last = self.curves.intervals(index, t, 10 * TOUCH)
        if len(index) == len(self):
            return self
        curves = self.curves.pieces(index, first, last)
        return Edges(
            curves,
            self.position(index, first),
            self.position(index, last),
            self.ring[index],
            self.part[index],
            self.perimeter,
        )

    def find(self, positions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The edge and the `t` of positions on the boundary. A vertex counts to the edge that starts there."""
        outer = np.flatnonzero(~self.is_joint)
        outer = outer[np.argsort(self.first[outer])]
        index = outer[self.first[outer].searchsorted(positions + 10 * TOUCH, side="right") - 1]
        return index, ((positions - self.first[index]) / (self.last - self.first)[index]).clip(0, 1)

    def split_at(self, positions: list[float]) -> Edges:
        return self.split(*self.find(np.array(positions)))

    def split_along(self, lines: Curves) -> Edges:
        return self.split(*crossings(self.curves, lines))

    def part_at(self, points: np.ndarray) -> np.ndarray:
        """The part that holds each point, or -1."""
        return winding(self.curves, points, self.part + 1) - 1

    def settle(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each point's part, its place in or just inside that part, and how far outside it was.

        A point on a joint goes to the later part.
        """
        index, t, distance = nearest(self.curves, points, -1e-12 * self.part)
        part = np.full(len(points), -1)
        margin = 2e-9 / self.curves.length[index]
        if (clear := distance > 1e-8).any():
            part[clear] = self.part_at(points[clear])
        foot, tangent = self.curves.at(index, t.clip(margin, 1 - margin))
        inside = part >= 0
        return (
            np.where(inside, part, self.part[index]),
            np.where(inside, points, foot + 1e-10j * tangent),
            distance * ~inside,
        )

    def across(self, start: complex, end: complex, breaks: Curves | None = None) -> list[tuple[int, complex, complex]]:
        """The stretches of a straight line in the material, each within one part and moved just inside it.

        A stretch along an edge or a joint counts once. `breaks` split the stretches further.
        """
        line = Curves.lines(start, end)
        others = self.curves if breaks is None else Curves.joined([self.curves, breaks])
        pieces = line.pieces(*line.intervals(*crossings(line, others), 10 * TOUCH))
        sides = 1j * line.first_tangent[0] * np.array([1, -1])
        left, right = (self.part_at((pieces.start + pieces.end) / 2 + 2 * TOUCH * side) for side in sides)
        part = np.maximum(left, right)
        shift = np.where(left == right, 0, np.where(left > right, *sides) * 1e-9)
        stretches = zip(part.tolist(), (pieces.start + shift).tolist(), (pieces.end + shift).tolist(), strict=True)
        return [stretch for stretch in stretches if stretch[0] >= 0]
