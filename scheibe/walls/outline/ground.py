"""Supports whose ground moves. A motion is (u_x, u_y, rotation about the origin), as in funicular/balance.py."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from grids.curves import cross, dot
from grids.elasticity import rigid_motions
from grids.terms import ColumnTerm, Term
from scheibe.core.errors import InputError
from scheibe.core.imposed import Settlement
from scheibe.geometry.curves import TOUCH
from scheibe.plane.body import body_of
from scheibe.walls.outline.action import Action, Piece
from scheibe.walls.outline.supports import Condition, hold_of, pivots_of

if TYPE_CHECKING:
    from scheibe.walls.funicular.inner_fields import InnerFields
    from scheibe.walls.outline.model import Wall
    from scheibe.walls.stencil.equations import WallEquations

_LEAST_STRESS = 1e-8  # of E u / size; it only has to outweigh rounding, since a wall on soft springs has little stress
_JUST_INSIDE = np.array([1e-9, 1 - 1e-9])  # shares of a support, at which its ends are looked at
_STEP = 1e-6  # of the largest movement: a smaller difference is the rounding of typed values
_PARALLEL = 1e-5  # radians


@dataclass(frozen=True)
class GroundMotion(Action):
    """The ground under the supports `on` shifts by `u`, in the model's units, and turns about the pivot of each."""

    on: Sequence[str]
    u: complex
    rotation: float

    def motions(self, wall: Wall) -> dict[str, np.ndarray]:
        """Of each of its supports, with lengths as shares of the body's size."""
        pivots = dict(zip(wall.supports, pivots_of(wall), strict=True))
        motions = {}
        for name in pivots.keys() & self.on:
            shift = self.u / body_of(wall).frame.size - 1j * self.rotation * pivots[name]
            motions[name] = np.array([shift.real, shift.imag, self.rotation])
        return motions

    def add_fields(self, fields: InnerFields, factors: np.ndarray) -> None:
        for name, motion in self.motions(fields.wall).items():
            fields.ground[name] += np.outer(motion, factors)
            fields.least_stress += _LEAST_STRESS * fields.sheet.modulus[0] * abs(motion).max() * abs(factors)

    def terms(self, equations: WallEquations, factors: np.ndarray) -> list[Term]:
        """Less the work of the reactions on the motion."""
        problem = equations.problem
        statics = problem.statics
        motions = self.motions(statics.wall)
        in_columns = statics.reduction[statics.load_columns :]
        energy = np.zeros((problem.column_count, problem.column_count))
        for unknown, force in zip(statics.restraints.unknowns, in_columns, strict=True):
            if unknown.name in motions:
                work = statics.sheet.rigidity * np.dot(unknown.resultant, motions[unknown.name])
                energy[: len(force), : len(factors)] -= work * np.outer(force, factors)
        return [ColumnTerm(None, energy)]

    def forces_on(self, piece: Piece) -> tuple[np.ndarray, np.ndarray]:
        return np.zeros(0, complex), np.zeros(0, complex)


def ground_motion(load: Settlement) -> GroundMotion:
    return GroundMotion(load.on, complex(*load.u), load.rotation)


def rigid_meetings(wall: Wall) -> list[tuple[str, str, complex, list[complex]]]:
    """Where two unyielding supports touch: their names, the point, and the directions that both hold there."""
    body = body_of(wall)
    ends = []
    for name, support in wall.supports.items():
        hold = hold_of(support)
        span = body.span(support)
        if hold.is_pad or hold.bed is not None or span.closed:
            continue
        for point, tangent in zip(*body.region.at(span.position(_JUST_INSIDE)), strict=True):
            ends.append((name, point, [1j * tangent] if hold.on_line == Condition.SLIDING else []))
    meetings = []
    for (name, point, normals), (other, other_point, other_normals) in combinations(ends, 2):
        if name == other or abs(point - other_point) > 10 * TOUCH:
            continue
        normals = [*normals, *other_normals]
        if len(normals) == 2 and abs(cross(*normals)) > _PARALLEL:
            continue  # two rollers at a corner: the wall can follow both
        meetings.append((name, other, complex(point), normals or [1, 1j]))
    return meetings


def check_no_step(wall: Wall, case: str | None) -> None:
    """Refuse the settlements of a case if they tear the wall, which would take a force without bound."""
    moved: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(3))
    for load in wall.loads:
        if isinstance(load, Settlement) and load.case == case:
            for name, motion in ground_motion(load).motions(wall).items():
                moved[name] += motion
    largest = abs(np.array(list(moved.values()))).max()
    for name, other, point, directions in rigid_meetings(wall):
        step = rigid_motions(np.array([point]))[0] @ (moved[name] - moved[other])
        if abs(dot(np.array(directions), step)).max() > _STEP * largest:
            raise InputError(
                f"the rigid supports '{name}' and '{other}' touch at {body_of(wall).frame.text(point)} but move apart "
                "there, which would take an infinite force. Move both alike, leave a gap, or use springs.",
                ("on",),
            )
