"""What the results of walls, slabs and shallow shells add to a field: trajectories, and their common tables."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.model import load_groups
from scheibe.core.tables import Quantity, Table
from scheibe.fields.extremes import extremes_table
from scheibe.fields.field import Field, solution_of
from scheibe.fields.mesh import triangulated
from scheibe.fields.probes import probe_table
from scheibe.fields.reader import ResultReader
from scheibe.fields.sampled import Sampled
from scheibe.fields.trajectories import Trajectories, trace
from scheibe.plane.body import body_of

__all__ = ["PlaneResult", "solution_of"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PlaneResult(Field):
    _tensor: ClassVar[tuple[str, str, str]]  # the components whose principal directions are the trajectories

    # Where springs lift, results do not add up, and each combination is a solution of its own.
    _separate: Mapping[str, Self] | None = None

    @property
    @abstractmethod
    def _solved(self) -> Any:
        """The structure's own field on the final grid."""

    @property
    @abstractmethod
    def _columns(self) -> np.ndarray:
        """The factor on each column of the solution."""

    @abstractmethod
    def _resultants(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> np.ndarray:
        """The forces or moments per length that a design takes up: (component, point, column)."""

    def _reader(self) -> ResultReader:
        return ResultReader(
            **self._reader_fields(),
            separate=self._separate is not None,
            tensor=self._tensor,
            solved=self._solved,
            column_factors=lambda: self._columns,
            resultants=self._resultants,
        )

    def trajectories(self, *, spacing: float | None = None) -> Trajectories:
        """The lines that follow the two principal directions, about `spacing` apart, as shapely lines."""
        return trace(self._reader(), spacing)

    def _sampled(self, quick: bool) -> Sampled:
        if self._separate is not None:
            return super()._sampled(quick)
        count = len(load_groups(self.model))
        groups = [replace(self, _factors=tuple(unit)) for unit in np.eye(count).tolist()]
        return triangulated(self._reader(), quick, [solution_of(group) for group in groups])

    def _probe_table(self) -> Table:
        return probe_table(self._reader(), self._reported, self._probe_rows())

    def _field_tables(self) -> list[Table]:
        """The extremes, and at the top level the singular points."""
        tables = [extremes_table(self._reader())]
        if self._factors is None and self._features.singular.any():
            tables.append(self._singular_table())
        return tables

    def _singular_table(self) -> Table:
        features = self._features
        radii = features.radius[features.singular] * body_of(self.model).frame.size
        rows = {}
        for number, (x, y) in enumerate(self.singular_points):
            rows[str(number + 1)] = {"x": x, "y": y, "radius": radii[number]}
        columns = [Quantity(name, LENGTH) for name in ("x", "y", "radius")]
        note = "The theory has no finite or no single value here. Within the radius, the tolerance does not hold."
        return Table("singular_points", "Singular points", columns, rows, note)
