"""The forces of many combinations from one sample of each load case."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import sparse

from scheibe.fields.reader import ResultReader
from scheibe.fields.result import PlaneResult, solution_of


class Sample(NamedTuple):
    """Forces or moments per length at some places: `cases` is (component, column of the solution, place)."""

    cases: np.ndarray
    thickness: np.ndarray

    def part(self, places: slice | np.ndarray) -> Sample:
        return Sample(self.cases[:, :, places], self.thickness[places])

    def averaged(self, means: sparse.csr_array) -> Sample:
        """With a row of weights for each new place."""
        cases = [(means @ component.T).T for component in self.cases]
        return Sample(np.array(cases), means @ self.thickness)


class Sampler:
    """Combinations share one solution, but for springs that lift off: there each has its own.

    The columns of all `solutions` stand side by side, and `factors` is (combination, column).
    """

    def __init__(self, loaded: Mapping[str, PlaneResult]) -> None:
        self.names = list(loaded)
        self.solutions: list[ResultReader] = []
        readers = [solution_of(result) for result in loaded.values()]
        first_columns = {}
        count = 0
        for reader in readers:
            if id(reader.outcome) not in first_columns:
                first_columns[id(reader.outcome)] = count
                count += len(reader.columns)
                self.solutions.append(reader)
        self.factors = np.zeros((len(readers), count))
        for row, reader in zip(self.factors, readers, strict=True):
            first = first_columns[id(reader.outcome)]
            row[first : first + len(reader.columns)] = reader.columns

    def at(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Sample:
        thickness = self.solutions[0].body.thickness(part, points)
        if not len(points):
            return Sample(np.zeros((3, self.factors.shape[1], 0)), thickness)
        columns = [solution.resultants(part, points, fitted) for solution in self.solutions]
        return Sample(np.concatenate(columns, axis=2).transpose(0, 2, 1), thickness)

    def combined(self, sample: Sample) -> np.ndarray:
        """(component, combination, place)."""
        return self.factors @ sample.cases

    def forces(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Fitted and combined: (component, combination, point)."""
        return self.combined(self.at(part, points, fitted=True))
