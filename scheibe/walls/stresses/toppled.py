"""The result of a wall that stands under each combination, but not under all its loads together."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from scheibe.core.errors import MechanismError
from scheibe.core.result import WithoutValues
from scheibe.core.tables import Table
from scheibe.walls.stresses.result import WallResult

NO_SUM = (
    "All loads together have no result: under their sum the wall lifts off its springs and finds no equilibrium. "
    "Each combination stands, and has its own result."
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ToppledWallResult(WallResult, WithoutValues):
    """It has combinations, their envelopes and the checks, but no values of its own.

    Its grid and its singular points are those of the first combination.
    """

    @property
    def _columns(self) -> np.ndarray:
        """Every value is weighted with these, so none can pass for that of the sum."""
        names = ", ".join(self.combinations) or "see its limit_states"
        raise MechanismError(f"all loads together topple this wall. Choose one of its combinations: {names}.")

    def _tables(self) -> list[Table]:
        return []
