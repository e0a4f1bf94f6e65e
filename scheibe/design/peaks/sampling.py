"""The forces of many combinations from one sample of each load case."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import sparse

from scheibe.plane.body import body_of
from scheibe.slabs.result import SlabResult
from scheibe.walls.stresses.result import WallResult


class Sample(NamedTuple):
    """Forces or moments per length at some places: `cases` is (component, column of the solution, place)."""

    cases: np.ndarray
    thickness: np.ndarray

    def part(self, places: slice | np.ndarray) -> Sample:
        return Sample(self.cases[:, :, places], self.thickness[places])

    def averaged(self, means: sparse.csr_array) -> Sample:
        """With a row of weights for each new place."""
        return Sample(np.array([(means @ component.T).T for component in self.cases]), means @ self.thickness)


class Sampler:
    """Combinations share one solution, but for springs that lift off: there each has its own."""

    def __init__(self, loaded: Mapping[str, WallResult | SlabResult]) -> None:
        self.names = list(loaded)
        self.solutions = list({id(result._outcome): result for result in loaded.values()}.values())
        first_column = {}
        count = 0
        for result in self.solutions:
            first_column[id(result._outcome)] = count
            count += len(result._columns)
        self.factors = np.zeros((len(loaded), count))
        for row, result in zip(self.factors, loaded.values(), strict=True):
            first = first_column[id(result._outcome)]
            row[first : first + len(result._columns)] = result._columns

    def at(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Sample:
        thickness = body_of(self.solutions[0].model).thickness(part, points)
        if not len(points):
            return Sample(np.zeros((3, self.factors.shape[1], 0)), thickness)
        columns = [result._resultants(part, points, fitted) for result in self.solutions]
        return Sample(np.concatenate(columns, axis=2).transpose(0, 2, 1), thickness)

    def combined(self, sample: Sample) -> np.ndarray:
        """(component, combination, place)."""
        return self.factors @ sample.cases
