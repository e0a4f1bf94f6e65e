"""With lift-off: all loads together, and each combination, in a solution of its own."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.combinations import spelt
from scheibe.core.errors import MechanismError
from scheibe.core.fields import FrozenDict
from scheibe.core.model import combinations_of, load_groups
from scheibe.fields.field import solution_of
from scheibe.refine.adapt import Options, Outcome
from scheibe.walls.lift_off.contact import settled
from scheibe.walls.outline.supports import Contact
from scheibe.walls.stresses.field import WallField
from scheibe.walls.stresses.result import WallResult
from scheibe.walls.stresses.solved import stresses_of
from scheibe.walls.stresses.toppled import NO_SUM, ToppledWallResult

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall

    LinearSolver = Callable[[Wall, Options, Contact, np.ndarray, np.ndarray], WallResult]


def solve_with_lift_off(wall: Wall, options: Options, solve_linear: LinearSolver) -> WallResult:
    """If only the sum of all loads topples the wall, the combinations are still given."""
    groups = load_groups(wall)
    combinations = {}
    solved: dict[tuple[float, ...], WallResult] = {}  # several limit states may have the same factors
    for name, by_case in combinations_of(wall).items():
        factors = [0.0 if group is None else by_case.get(group, 0.0) for group in groups]
        key = tuple(factors)
        if key not in solved:
            loads = f"the combination '{name}'"
            if name not in wall.combinations:
                loads += f" ({spelt(by_case)})"
            solved[key] = replace(_solve_one(wall, options, solve_linear, factors, loads), _factors=key)
        combinations[name] = solved[key]

    try:
        together = _solve_one(wall, options, solve_linear, [1.0] * len(groups), "all loads together")
    except MechanismError:
        if not combinations:
            raise
        first = next(iter(combinations.values()))
        toppled = stresses_of(wall, options, solution_of(first).outcome, ToppledWallResult)
        together = replace(toppled, warnings=(NO_SUM,))

    results = [*solved.values(), together]
    return replace(
        together,
        estimated_error=max(result.estimated_error for result in results),
        warnings=tuple(warning for result in results for warning in result.warnings),
        _separate=FrozenDict(combinations),
    )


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
