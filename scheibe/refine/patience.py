"""When the loop stops short of the tolerance. The numbers were found by trial on the validation cases."""

from __future__ import annotations

from collections.abc import Sequence

from scheibe.refine.recipes import Recipe
from scheibe.refine.widths import Demand

_PROGRESS = 0.8  # two passes must bring the error below this share of what it was
_COSTLY = 0.2  # of the most cells that a grid may have: from here on, every single pass must do so
_HARDLY_GROWN = 1.5  # times the cells of the first grid
_COARSENING = 1.25  # of the widths, each time that a first grid is too large
_COARSEST = 1.5  # times the recipe's widths: beyond it, the estimate is not to be trusted
_LOOSEST_TOLERANCE = 0.1  # the largest that `solve` takes


def gives_up(errors: Sequence[float], growth: float, recipe: Recipe, cells: int = 0) -> bool:
    """After passes with these errors, of which the last had so many `cells`: `growth` times those of the first."""
    passes = len(errors)
    if passes >= recipe.most_passes:
        return True
    is_costly = cells > _COSTLY * recipe.most_cells
    if passes > 1 and is_costly and not errors[-1] < _PROGRESS * errors[-2]:
        return True
    if passes < 3:
        return False
    if passes == 3 and growth < _HARDLY_GROWN:  # so far, a pass may only have moved the worst place
        return False
    return not errors[-1] < _PROGRESS * errors[-3]


def outgrown(growth: float, recipe: Recipe) -> bool:
    """Whether a grid with `growth` times the cells of the first is no longer worth solving with this recipe."""
    return growth > recipe.most_growth


def coarsened(demand: Demand, recipe: Recipe) -> Demand | None:
    """What to try when a first grid has too many cells, if anything."""
    if demand.scale > _COARSEST:
        return None
    tolerance = demand.tolerance * _COARSENING**recipe.order
    return Demand(_COARSENING * demand.scale, min(tolerance, _LOOSEST_TOLERANCE))
