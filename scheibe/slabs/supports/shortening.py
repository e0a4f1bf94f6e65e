"""How far the springs of a support are pressed together."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scheibe.fields.result import solution_of

if TYPE_CHECKING:
    from scheibe.bending.moments.result import BendingResult


def shortening(result: BendingResult, support: int, places: np.ndarray) -> np.ndarray:
    """The deflection at places (point, 2), less the settlement of the support's foot. All are in the model's units."""
    solution = solution_of(result)
    plate = solution.solved.plate
    points = plate.body.frame.inward(places)
    deflection = solution.linear(np.full(len(points), -1), points, False).w
    foot = solution.solved.settled[support] @ solution.columns
    return deflection - foot * plate.size**2 / plate.rigidity
