"""The values of any result at points all over its structure, for pictures and exports."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from scheibe.core.result import Result
from scheibe.core.tables import Quantity, Values


@dataclass(frozen=True, eq=False)
class Sampled:
    """Points, the cells between them, and the values at the points.

    Each zone has points of its own along a joint, so that a jump stays a jump.
    """

    points: np.ndarray  # (point, 3): x, y and z, which runs upwards
    cells: np.ndarray  # (cell, corner): lines, or triangles or quadrilaterals that run counter-clockwise
    values: Mapping[str, np.ndarray]  # each quantity under the result's own loads: (point,)
    # What is linear in the loads: (point, column), with a column for each of `load_groups(model)`.
    # It is empty where a result offers no such columns, as where springs lift off.
    columns: Mapping[str, np.ndarray] = field(default_factory=dict)
    completed: Callable[[Values], Values] | None = None  # all quantities from the linear ones, if there are more

    @property
    def plan(self) -> np.ndarray:
        """(point, 2): x and y."""
        return self.points[:, :2]

    def of(self, quantities: Sequence[Quantity]) -> dict[str, np.ndarray]:
        """The values of these alone, without such marks as `singular` or the combination that governs."""
        wanted = {quantity.name for quantity in quantities}
        return {name: self.values[name] for name in self.values if name in wanted}

    def areas(self) -> np.ndarray:
        """Of triangular cells, in plan."""
        return triangle_areas(self.plan[self.cells])

    def under(self, factors: Sequence[float] | np.ndarray) -> Sampled:
        """The same points under other factors on the load groups, without a new evaluation."""
        if not self.columns:
            raise ValueError("these values are no sum of load cases. Sample the result of each combination.")
        weights = np.asarray(factors, float)

        def combined(name: str) -> np.ndarray:
            return self.columns[name] @ weights

        linear = Values({}, {name: partial(combined, name) for name in self.columns})
        return replace(self, values=self.completed(linear) if self.completed else linear)


def sampled(result: Result, *, quick: bool = False) -> Sampled:
    """Of any result or design. If `quick`, a large sample may have rougher values, which do for a picture."""
    found: Sampled = result._sampled(quick)  # type: ignore[attr-defined]  # noqa: SLF001
    return found


def triangle_areas(corners: np.ndarray) -> np.ndarray:
    """Positive where the corners (triangle, 3, 2) run counter-clockwise."""
    first = corners[:, 1] - corners[:, 0]
    second = corners[:, 2] - corners[:, 0]
    return (first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2
