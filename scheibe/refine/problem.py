"""What a wall, a slab or a shallow shell offers to the refinement loop that they share, and how it is solved."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol, TypeVar

import numpy as np

from grids.cut_cells import Cells
from grids.direct import direct
from grids.nested import Space
from grids.system import Solver
from scheibe.core.errors import SolverError
from scheibe.core.progress import announce
from scheibe.refine.layout import Grids, Layout

_FIRMNESS = (1, 5, 40)  # factors on the penalties, tried in turn: an unlucky cut of the cells can call for larger ones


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


def solve_pair(problem: Problem[SomeField], grids: Grids, solver: Solver) -> tuple[SomeField, SomeField]:
    """The solution, and the one of the other degree that checks it."""
    recipe = problem.layout.recipe
    if grids.check is grids.cells:
        tasks = [(grids.cells, [recipe.degree, recipe.check_degree])]
    else:
        tasks = [(grids.cells, [recipe.degree]), (grids.check, [recipe.check_degree])]
    field, check = _solve_stably(problem, tasks, solver)
    return field, check


def solve_one(problem: Problem[SomeField], cells: Cells, degree: int, solver: Solver) -> SomeField:
    return _solve_stably(problem, [(cells, [degree])], solver)[0]


def _solve_stably(problem: Problem[SomeField], tasks: list[tuple[Cells, list[int]]], solver: Solver) -> list[SomeField]:
    """The given degrees on each grid, all with the least penalties that make them stable."""
    first_cells, _ = tasks[0]
    announce(f"Solving on {len(first_cells):,} cells")
    for firmness in _FIRMNESS:
        fields: list[SomeField] = []
        try:
            for cells, degrees in tasks:
                fields += problem.solve(cells, degrees, solver, firmness)
        except np.linalg.LinAlgError:
            continue
        return fields
    message = (
        "the grid equations have no stable solution. Look for a feature far smaller than the rest, "
        "or stiffnesses that differ by many powers of ten."
    )
    if solver is not direct:
        message += " Or use the direct solver."
    raise SolverError(message)
