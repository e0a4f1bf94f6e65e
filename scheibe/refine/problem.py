"""What a wall, a slab or a shallow shell offers to the refinement loop that they share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol, TypeVar

import numpy as np

from grids.cut_cells import Cells
from grids.nested import Space
from grids.system import Solver
from scheibe.refine.layout import Layout


class Field(Protocol):
    """A solution on one grid, with a column for each group of loads."""

    @property
    def space(self) -> Space: ...

    @property
    def unknowns(self) -> int: ...

    @property
    def totals(self) -> list[np.ndarray]:
        """Each family of reactions and the like: (total, column)."""


SomeField = TypeVar("SomeField", bound=Field)


class Problem(Protocol[SomeField]):
    @property
    def layout(self) -> Layout: ...

    def solve(self, cells: Cells, degrees: Sequence[int], solver: Solver, firmness: float) -> list[SomeField]:
        """A solution of each degree on the same cells. `firmness` is a factor on the penalties."""

    def measure(
        self, fields: Sequence[SomeField], fitted: Sequence[bool], part: np.ndarray, points: np.ndarray
    ) -> list[np.ndarray]:
        """Each family of results that the tolerance is for: (field, component, point, column).

        A field that is not `fitted` may use plain derivatives.
        """
