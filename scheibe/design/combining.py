"""Values under many combinations, from one reading of each load case."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic

import numpy as np

from scheibe.core.model import combinations_of
from scheibe.design.basis import Basis, SomeResult


class Combiner(Generic[SomeResult]):
    """Where supports lift off there are no cases, and each combination is read by itself."""

    def __init__(self, basis: Basis[SomeResult]) -> None:
        self.names = list(basis.loaded)
        cases = basis.source.cases
        combinations = combinations_of(basis.source.model)
        if combinations and 0 < len(cases) < len(self.names):
            self._results = list(cases.values())
            self._factors = np.array([[combinations[name].get(case, 0.0) for case in cases] for name in self.names])
        else:
            self._results = list(basis.loaded.values())
            self._factors = np.eye(len(self.names))

    def of(self, read: Callable[[SomeResult], object]) -> np.ndarray:
        """`read` must be linear in the loads. Its values get a first axis for the combinations."""
        return np.tensordot(self._factors, np.array([read(result) for result in self._results]), 1)
