"""What the supports and the joints do to a wall's edges, and the unknown forces that they bring."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from scheibe.core.errors import InputError
from scheibe.geometry.curves import line_centroid
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import Span
from scheibe.walls.outline.supports import Condition, Contact, Hold, Support, hold_of

Resultant = tuple[float, float, float]  # F_x, F_y and the moment about the origin

_UNIT_COUPLE = (0.0, 0.0, 1.0)


@dataclass(frozen=True, eq=False)
class Run:
    """Consecutive edges, in the ring's order, on which the traction is unknown. A joint has no `name`."""

    name: str | None
    condition: Condition
    edges: np.ndarray
    bed: tuple[float, float] | None = None  # as in `Hold`


class UnknownForce(NamedTuple):
    """A unit of unknown force. A pad spreads it along the edges `pad`; else it enters after the edge `last`.

    The same force, reversed, enters after `opposite` on the other side of a joint, which has no `name`.
    """

    name: str | None
    resultant: Resultant
    pad: np.ndarray | None = None
    last: int = -1
    opposite: int = -1
    give: float = 0.0  # displacement per force


class Restraints:
    """For each edge: its `condition`, its `run` or -1, whether its traction is `given`, and what is `held`.

    `held` (edge, 3) marks which of φ, ∂φ/∂n and ∂φ/∂t must follow the outer function.
    """

    def __init__(self, supports: Mapping[str, Support], contact: Contact, edges: Edges) -> None:
        self.edges = edges
        self.holds = {name: hold_of(support) for name, support in supports.items()}
        self.condition = np.where(edges.is_joint, Condition.JOINT, Condition.GIVEN)
        self.runs: list[Run] = []
        self.unknowns: list[UnknownForce] = []
        for name, hold in self.holds.items():
            for span in contact[name]:
                self._add_support(name, hold, span)
        if edges.is_joint.any():
            self._add_joints()

        self.run = np.full(len(edges), -1)
        for number, run in enumerate(self.runs):
            self.run[run.edges] = number
        self.given = self.condition == Condition.GIVEN
        sliding = self.condition == Condition.SLIDING
        self.held = np.outer(self.given, [1, 1, 1]) + np.outer(sliding, [0, 1, 0])

    def _add_support(self, name: str, hold: Hold, span: Span) -> None:
        covered = np.flatnonzero(span.covers(self.edges.middle))
        if not len(covered):
            raise InputError("this stretch is too short to carry anything. Make it longer.", ("supports", name))
        is_curved = self.edges.curves.sweep[covered].any()
        condition = hold.on_arc if is_curved else hold.on_line
        if condition == Condition.GIVEN:
            self._add_pad(name, hold, covered)
            return
        self.condition[covered] = condition
        label = np.zeros(len(self.edges), int)
        label[covered] = 1
        # A sliding run has one normal, so it ends at each corner.
        breaks = (self.edges.turn != 0) & (condition == Condition.SLIDING)
        for run in self._runs_of(label, breaks):
            self.runs.append(Run(name, condition, run, hold.bed))
            for resultant in self._resultants(run, condition):
                self.unknowns.append(UnknownForce(name, resultant, last=run[-1]))

    def _add_pad(self, name: str, hold: Hold, covered: np.ndarray) -> None:
        centroid = line_centroid(self.edges.curves[covered])
        for direction in hold.directions:
            resultant = _unit_force(direction, centroid)
            self.unknowns.append(UnknownForce(name, resultant, pad=covered, give=hold.give))

    def _add_joints(self) -> None:
        edges = self.edges
        other_part = np.where(edges.is_joint, edges.part[edges.twin] + 1, 0)
        # A joint also ends where only its other side turns away, as where the tip of a hole touches it.
        parted = edges.following[edges.twin] != edges.twin[edges.preceding]
        for run in self._runs_of(other_part, parted):
            self.runs.append(Run(None, Condition.JOINT, run))
            opposite = edges.twin[run[0]]
            if opposite > run[0]:  # the two sides share their forces
                for resultant in self._resultants(run, Condition.JOINT):
                    self.unknowns.append(UnknownForce(None, resultant, last=run[-1], opposite=opposite))

    def _runs_of(self, label: np.ndarray, breaks: np.ndarray) -> list[np.ndarray]:
        """The longest runs of edges with one label other than 0. An edge in `breaks` starts a new one."""
        edges = self.edges
        starts = (label != label[edges.preceding]) | breaks
        ring_has_start = np.logical_or.reduceat(starts, edges.ring_starts)
        starts[edges.ring_starts] |= ~ring_has_start
        runs = []
        for first in np.flatnonzero(starts & (label != 0)):
            run = [first]
            edge = edges.following[first]
            while not starts[edge]:
                run.append(edge)
                edge = edges.following[edge]
            runs.append(np.array(run))
        return runs

    def _resultants(self, run: np.ndarray, condition: Condition) -> list[Resultant]:
        """The unit forces and the couple that a run can carry."""
        curves = self.edges.curves
        first = run[0]
        last = run[-1]
        normal = 1j * curves.first_tangent[first]
        directions = [normal] if condition == Condition.SLIDING else [1, 1j]
        middle = (curves.start[first] + curves.end[last]) / 2
        forces = [_unit_force(direction, middle) for direction in directions]
        return [*forces, _UNIT_COUPLE]

    def ties(self) -> np.ndarray:
        """The edges at whose start φ and ∇φ are tied to the outer function.

        Without a tie, a spring's reaction would escape at its ends, touching supports could not be told apart, and a
        ring without given edge would leave a plane in φ open.
        """
        edges = self.edges
        before = edges.preceding
        elastic = np.zeros(len(edges), bool)
        for run in self.runs:
            elastic[run.edges] = run.bed is not None
        run_changes = self.run != self.run[before]
        touching = ~self.given & ~self.given[before]
        tied = run_changes & (touching | elastic | elastic[before])
        ring_is_held = np.logical_or.reduceat(tied | self.given, edges.ring_starts)
        tied[edges.ring_starts] |= ~ring_is_held
        return np.flatnonzero(tied)


def _unit_force(direction: complex, point: complex) -> Resultant:
    moment = (point.conjugate() * direction).imag
    return direction.real, direction.imag, moment
