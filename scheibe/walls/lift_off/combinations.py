"""With lift-off: all loads together, and each combination, in a solution of its own."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.fields import FrozenDict
from scheibe.fields.field import solution_of
from scheibe.fields.separate import solve_separately
from scheibe.refine.adapt import Options, Outcome
from scheibe.walls.lift_off.contact import settled
from scheibe.walls.outline.supports import Contact
from scheibe.walls.stresses.field import WallField
from scheibe.walls.stresses.result import WallResult
from scheibe.walls.stresses.solved import stresses_of
from scheibe.walls.stresses.toppled import ToppledWallResult

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall

    LinearSolver = Callable[[Wall, Options, Contact, np.ndarray, np.ndarray], WallResult]


def solve_with_lift_off(wall: Wall, options: Options, solve_linear: LinearSolver) -> WallResult:
    def toppled(first: WallResult) -> WallResult:
        return stresses_of(wall, options, solution_of(first).outcome, ToppledWallResult)

    return solve_separately(wall, partial(_solve_one, wall, options, solve_linear), toppled)


def _solve_one(
    wall: Wall, options: Options, solve_linear: LinearSolver, factors: list[float], loads: str
) -> WallResult:
    """Under the groups of loads times their `factors`. Messages call them `loads`."""
    column = np.array(factors)[:, None]

    def attempt(contact: Contact, tolerance: float) -> Outcome[WallField]:
        result = solve_linear(wall, replace(options, tolerance=tolerance), contact, column, np.eye(1))
        return solution_of(result).outcome

    outcome = settled(wall, attempt, options.tolerance, loads)
    return replace(stresses_of(wall, options, outcome), _separate=FrozenDict())
