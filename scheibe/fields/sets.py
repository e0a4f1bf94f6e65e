"""Reading many sets of loads from one solution. Each set is a sum of its columns, which are evaluated only once."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol, TypeVar

import numpy as np

from scheibe.core.tables import Values
from scheibe.fields.reader import Reader

Columns = Mapping[str, np.ndarray]  # the quantities that are linear in the loads: (point, column)
# A quantity, by its name, at some of the points that were read. Each of those is taken under the set of its own number.
Reading = Callable[[str, np.ndarray, np.ndarray], np.ndarray]
Found = TypeVar("Found")

_MOST_KEPT = 16  # enough for the probes, a few means round singular ones, and the peaks


class Sets(Protocol):
    @property
    def count(self) -> int: ...

    def read(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Reading: ...


@dataclass(frozen=True, eq=False)
class OwnSet:
    """The one set of loads that a reader stands for."""

    reader: Reader
    count = 1

    def read(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Reading:
        values = self.reader.values(part, points, fitted)
        return lambda name, chosen, _: values[name][chosen]


@dataclass(frozen=True, eq=False)
class SummedSets:
    """`factors` (set, column) makes the sets. `completed` gives all quantities from the linear ones."""

    in_columns: Callable[[np.ndarray, np.ndarray, bool], Columns]
    completed: Callable[[Values], Values]
    factors: np.ndarray

    @property
    def count(self) -> int:
        return len(self.factors)

    def read(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Reading:
        return partial(self._quantity, self.in_columns(part, points, fitted))

    def _quantity(self, columns: Columns, name: str, chosen: np.ndarray, sets: np.ndarray) -> np.ndarray:
        """`chosen` is (row, point), or (1, point) if all rows share their points. `sets` has one for each row."""
        factors = self.factors[sets]

        def summed(linear: str) -> np.ndarray:
            values = columns[linear][chosen]
            if len(chosen) == 1:
                return factors @ values[0].T
            return np.einsum("rpc,rc->rp", values, factors)

        linear = Values({}, {own: partial(summed, own) for own in columns})
        return linear[name] if name in linear else self.completed(linear)[name]


class Kept:
    """The latest things that the results of one solution have worked out for each other. A copy starts empty."""

    def __init__(self) -> None:
        self._found: dict[Hashable, Any] = {}

    def __call__(self, key: Hashable, work: Callable[[], Found]) -> Found:
        known = dict(self._found)  # another thread may be reading it
        found: Found = known.pop(key) if key in known else work()
        latest = list(known.items())[-_MOST_KEPT:]
        self._found = dict([*latest, (key, found)])
        return found

    def __reduce__(self) -> tuple[type[Kept], tuple[()]]:
        return Kept, ()
