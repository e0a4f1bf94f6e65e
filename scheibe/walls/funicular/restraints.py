"""What the supports and the joints do to a wall's edges, and the unknown forces that they bring."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from scheibe.core.errors import InputError
from scheibe.geometry.curves import line_centroid
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import Span
from scheibe.walls.outline.supports import Condition, Support

Contact = Mapping[str, Sequence[Span]]  # where each support touches the wall


@dataclass(frozen=True, eq=False)
class Run:
    """Consecutive edges, in the ring's order, on which the traction is unknown. A joint has no `name`."""

    name: str | None
    condition: Condition
    edges: np.ndarray


class Mode(NamedTuple):
    """A unit of unknown force. A pad spreads it along `pad`; else it enters after the edge `last`.

    The same force, reversed, enters after `opposite` on the other side of a joint.
    """

    name: str | None
    resultant: tuple[float, float, float]
    pad: np.ndarray | None = None
    last: int = -1
    opposite: int = -1
    give: float = 0.0  # displacement per force


class Restraints:
    def __init__(self, supports: Mapping[str, Support], contact: Contact, edges: Edges) -> None:
        self.edges = edges
        self.supports = supports
        self.condition = np.where(edges.is_joint, Condition.JOINT, Condition.GIVEN)
        self.runs: list[Run] = []
        self.modes: list[Mode] = []
        for name, support in supports.items():
            for span in contact[name]:
                self._add(name, support, np.flatnonzero(span.covers(edges.middle)))
        if edges.is_joint.any():
            self._add_joints()
        self.run = np.full(len(edges), -1)
        for number, run in enumerate(self.runs):
            self.run[run.edges] = number
        self.given = self.condition == Condition.GIVEN
        self.held = np.outer(self.given, [1, 1, 1]) + np.outer(self.condition == Condition.SLIDING, [0, 1, 0])

    def _add(self, name: str, support: Support, covered: np.ndarray) -> None:
        curves = self.edges.curves
        if not len(covered):
            raise InputError("this stretch is too short to carry anything. Make it longer.", ("supports", name))
        condition = support._condition(straight=not curves.sweep[covered].any())
        if condition == Condition.GIVEN:
            centroid = line_centroid(curves[covered])
            for direction in support._directions():
                self.modes.append(Mode(name, _force(direction, centroid), pad=covered, give=support._give()))
            return
        self.condition[covered] = condition
        label = np.zeros(len(self.edges), int)
        label[covered] = 1
        for edges in self._runs_of(label, (self.edges.turn != 0) & (condition == Condition.SLIDING)):
            self.runs.append(Run(name, condition, edges))
            self.modes += [Mode(name, resultant, last=edges[-1]) for resultant in self._resultants(edges, condition)]

    def _add_joints(self) -> None:
        edges = self.edges
        # A joint also ends where only its other side turns away, as where the tip of a hole touches it.
        parted = edges.following[edges.twin] != edges.twin[edges.preceding]
        for run in self._runs_of(np.where(edges.is_joint, edges.part[edges.twin] + 1, 0), parted):
            self.runs.append(Run(None, Condition.JOINT, run))
            if edges.twin[run[0]] > run[0]:
                resultants = self._resultants(run, Condition.JOINT)
                self.modes += [
                    Mode(None, resultant, last=run[-1], opposite=edges.twin[run[0]]) for resultant in resultants
                ]

    def _runs_of(self, label: np.ndarray, breaks: np.ndarray) -> list[np.ndarray]:
        """The longest runs of edges with one label other than 0. An edge in `breaks` starts a new one."""
        edges = self.edges
        starts = (label != label[edges.preceding]) | breaks
        starts[edges.ring_starts] |= ~np.logical_or.reduceat(starts, edges.ring_starts)
        runs = []
        for first in np.flatnonzero(starts & (label != 0)):
            run = [first]
            while not starts[edges.following[run[-1]]]:
                run.append(edges.following[run[-1]])
            runs.append(np.array(run))
        return runs

    def _resultants(self, run: np.ndarray, condition: Condition) -> list[tuple[float, float, float]]:
        curves = self.edges.curves
        directions = [1j * curves.first_tangent[run[0]]] if condition == Condition.SLIDING else [1, 1j]
        middle = (curves.start[run[0]] + curves.end[run[-1]]) / 2
        return [*(_force(direction, middle) for direction in directions), (0.0, 0.0, 1.0)]

    def ties(self) -> np.ndarray:
        """The edges at whose start φ and ∇φ are tied to the outer function.

        Without a tie, a spring's reaction would escape at its ends, touching supports could not be told apart, and a
        ring without given edge would leave a plane in φ open.
        """
        edges = self.edges
        before = self.edges.preceding
        elastic = np.array(
            [run.name is not None and self.supports[run.name]._bed() is not None for run in self.runs] + [False]
        )
        touching = ~self.given & ~self.given[before]
        tied = (self.run != self.run[before]) & (touching | elastic[self.run] | elastic[self.run[before]])
        tied[edges.ring_starts] |= ~np.logical_or.reduceat(tied | self.given, edges.ring_starts)
        return np.flatnonzero(tied)


def _force(direction: complex, point: complex) -> tuple[float, float, float]:
    return direction.real, direction.imag, (point.conjugate() * direction).imag
