"""From a solved stress function to the result, which takes its stresses from it wherever they are asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scheibe.fields.driver import result_of
from scheibe.refine.adapt import Options, Outcome
from scheibe.walls.stresses.field import WallField
from scheibe.walls.stresses.result import WallResult

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall


def stresses_of(
    wall: Wall, options: Options, outcome: Outcome[WallField], kind: type[WallResult] = WallResult
) -> WallResult:
    layout = outcome.field.problem.layout
    return result_of(kind, wall, options, outcome, layout.features, layout.recipe.scheme)
