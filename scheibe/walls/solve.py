"""From a wall to its result."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from time import perf_counter

import numpy as np

from scheibe.core.audit import audit
from scheibe.core.errors import LimitError, MechanismError
from scheibe.core.fields import FrozenDict
from scheibe.core.model import load_groups
from scheibe.fields.driver import geometry_warnings
from scheibe.plane.body import body_of
from scheibe.refine.adapt import Options, Outcome, load_sets, one_thread, solve_to_tolerance
from scheibe.refine.recipes import Recipe, recipe_for
from scheibe.walls.contact import lifting_springs, settled
from scheibe.walls.funicular.restraints import Contact
from scheibe.walls.funicular.statics import Statics
from scheibe.walls.outline.model import Wall
from scheibe.walls.stencil.problem import WallProblem
from scheibe.walls.stresses.advice import slips
from scheibe.walls.stresses.field import WallField
from scheibe.walls.stresses.result import WallResult
from scheibe.walls.stresses.toppled import NO_SUM, ToppledWallResult


def solve(wall: Wall, options: Options) -> WallResult:
    start = perf_counter()
    groups = load_groups(wall)
    contact = {name: [body_of(wall).span(support)] for name, support in wall.supports.items()}
    with one_thread():
        if lifting_springs(wall):
            result = _with_lift_off(wall, options, contact)
        else:
            result = _result(wall, options, _outcome(wall, options, contact, np.eye(len(groups)), load_sets(wall)))
        warnings = [*result.warnings, *slips(result), *geometry_warnings(wall, result._features, options.tolerance)]
    warnings += audit(wall)
    return replace(result, warnings=tuple(dict.fromkeys(warnings)), seconds=perf_counter() - start)


def _outcome(
    wall: Wall, options: Options, contact: Contact, factors: np.ndarray, sets: np.ndarray
) -> Outcome[WallField]:
    statics = Statics(wall, contact, factors)
    outcomes: list[Outcome[WallField]] = []
    for recipe in _recipes(wall, options):
        problem = WallProblem(statics, recipe, with_modes=options.spacing is None)
        try:
            outcomes.append(solve_to_tolerance(problem, wall, options, sets))
        except LimitError:
            if not outcomes:  # else the answer so far stands, with its warning
                raise
        if outcomes[-1].error <= options.tolerance or options.spacing is not None:
            break
    return min(outcomes, key=lambda outcome: outcome.error)


def _recipes(wall: Wall, options: Options) -> Iterator[Recipe]:
    """Each is tried where the one before falls short."""
    plain = options.spacing is not None or (len(body_of(wall).laws) == 1 and not body_of(wall).tapered.any())
    recipe = recipe_for(options.tolerance, options.scheme, plain)
    if recipe.degree == 2 and options.scheme is None:
        yield replace(recipe, most_passes=3, most_growth=4)
        recipe = recipe_for(options.tolerance, None, plain=False)
    yield recipe


def _result(
    wall: Wall, options: Options, outcome: Outcome[WallField], kind: type[WallResult] = WallResult
) -> WallResult:
    layout = outcome.field.problem.layout
    return kind(
        model=wall,
        tolerance=options.tolerance,
        estimated_error=outcome.error,
        unknowns=outcome.field.unknowns,
        seconds=0.0,
        scheme=layout.recipe.scheme,
        warnings=outcome.warnings,
        _outcome=outcome,
        _features=layout.features,
    )


def _with_lift_off(wall: Wall, options: Options, full_contact: Contact) -> WallResult:
    """All loads together, and each combination, in a solution of its own."""

    def solved(factors: list[float], name: str) -> WallResult:
        def attempt(contact: Contact, tolerance: float) -> Outcome[WallField]:
            return _outcome(wall, replace(options, tolerance=tolerance), contact, np.array(factors)[:, None], np.eye(1))

        outcome = settled(wall, attempt, full_contact, options.tolerance, name)
        return replace(_result(wall, options, outcome), _separate=FrozenDict())

    groups = load_groups(wall)
    combinations = {}
    for name, by_case in wall.combinations.items():
        factors = [0.0 if group is None else by_case.get(group, 0.0) for group in groups]
        combinations[name] = replace(solved(factors, f"the combination '{name}'"), _factors=tuple(factors))
    try:
        together = solved([1.0] * len(groups), "all loads together")
    except MechanismError:
        if not combinations:
            raise
        first = next(iter(combinations.values()))
        together = replace(_result(wall, options, first._outcome, ToppledWallResult), warnings=(NO_SUM,))
    every = [*combinations.values(), together]
    return replace(
        together,
        estimated_error=max(result.estimated_error for result in every),
        warnings=tuple(warning for result in every for warning in result.warnings),
        _separate=FrozenDict(combinations),
    )
