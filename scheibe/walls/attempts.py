"""Which stencil a wall is solved with. A wider one is tried where the one before falls short."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.errors import LimitError, SolverError
from scheibe.plane.body import Body
from scheibe.refine.adapt import Options, Outcome, solve_to_tolerance
from scheibe.refine.recipes import Recipe, recipe_for
from scheibe.walls.funicular.statics import Statics
from scheibe.walls.stencil.problem import WallProblem
from scheibe.walls.stresses.field import WallField

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall

_NARROWEST = 2  # the degree of the 13-point stencil
# How long that stencil is kept on while a wider one is still to come; found by trial on the validation cases.
_NARROW_PASSES = 3
_NARROW_GROWTH = 4


def stencil_problems(statics: Statics, options: Options) -> Iterator[WallProblem]:
    """The grid equations for each stencil in turn. Each is set up only when it is asked for."""
    with_modes = options.spacing is None
    for recipe in _recipes(statics.body, options):
        yield WallProblem(statics, recipe, with_modes=with_modes)


def solve_in_turn(
    problems: Iterable[WallProblem], wall: Wall, options: Options, sets: np.ndarray
) -> Outcome[WallField]:
    """The first solution that meets the tolerance, or else the closest."""
    outcomes: list[Outcome[WallField]] = []
    for problem in problems:
        try:
            outcomes.append(solve_to_tolerance(problem, wall, options, sets))
        except (LimitError, SolverError):
            if not outcomes:  # else the answer so far stands, with its warning
                raise
        if outcomes[-1].error <= options.tolerance or options.spacing is not None:
            break
    return min(outcomes, key=lambda outcome: outcome.error)


def _recipes(body: Body, options: Options) -> Iterator[Recipe]:
    is_uniform = len(body.laws) == 1 and not body.tapered.any()
    plain = is_uniform or options.spacing is not None
    recipe = recipe_for(options.tolerance, options.scheme, plain)
    if recipe.degree == _NARROWEST and options.scheme is None:
        yield replace(recipe, most_passes=_NARROW_PASSES, most_growth=_NARROW_GROWTH)
        yield recipe_for(options.tolerance, None, plain=False)
    else:
        yield recipe
