"""The effects of many combinations at once, as matrix products on those of the load cases.

Only what is linear in the loads may be summed. That is not taken on trust: one trial combination, with a negative
factor on every case, shows up any magnitude, peak or principal value. Those come from the structure's own rule in
`derived_effects`, or else from the result of each combination.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import singledispatch
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.core.envelope import ENVELOPED, envelope_tables
from scheibe.core.tables import Cell, Table

if TYPE_CHECKING:
    from scheibe.core.result import Result

Columns = dict[str, np.ndarray]  # each is (set of loads, row), with NaN for an empty cell

_LINEAR = 1e-6  # of the largest value of a dimension: rounding, and the noise that results set to zero
_NOISE = 1e-12


class Loading(NamedTuple):
    """The `factors` (combination, case) of some combinations, and how to get a result for any factors by case."""

    cases: Mapping[str, Result]
    factors: np.ndarray
    under: Callable[[Mapping[str, float]], Result]

    @classmethod
    def of(
        cls,
        cases: Mapping[str, Result],
        combinations: Sequence[Mapping[str, float]],
        under: Callable[[Mapping[str, float]], Result],
    ) -> Loading:
        factors = [[combination.get(case, 0.0) for case in cases] for combination in combinations]
        return cls(cases, np.array(factors), under)

    @property
    def pays(self) -> bool:
        """Where supports lift off, there are no cases to sum."""
        return 0 < len(self.cases) < len(self.factors) - 1

    @property
    def trial_factors(self) -> np.ndarray:
        return -np.sqrt(2 + np.arange(len(self.cases)))

    def trial(self) -> Result:
        return self.under(dict(zip(self.cases, self.trial_factors.tolist(), strict=True)))

    def summed(self, by_case: np.ndarray, in_trial: np.ndarray, scale: float) -> np.ndarray | None:
        """(combination, place) from (case, place). None unless the values are linear in the loads."""
        is_linear = np.allclose(self.trial_factors @ by_case, in_trial, rtol=0, atol=_LINEAR * scale, equal_nan=True)
        if not is_linear:
            return None
        sums = self.factors @ by_case
        sums[abs(sums) < _NOISE * (abs(self.factors) @ abs(by_case))] = 0
        return sums


def effect_tables(result: Result) -> list[Table]:
    """At least the tables that are enveloped."""
    return replace(result, _brief=True).tables()


@singledispatch
def derived_effects(result: Result, key: str, linear: Columns) -> Columns:
    """Those columns of the table `key` that are not linear in the loads, as far as the structure has a rule."""
    return {}


class Effects:
    """Every enveloped value under each of the combinations in `results`."""

    def __init__(self, whole: Result, results: Mapping[str, Result], loading: Loading) -> None:
        self._numbers = {name: number for number, name in enumerate(results)}
        found = _superposed(whole, loading) if loading.pays else None
        self._tables = _stacked(list(results.values())) if found is None else found

    def envelope_tables(self, names: Sequence[str]) -> list[Table]:
        chosen = [self._numbers[name] for name in names]
        tables = []
        for table, columns in self._tables:
            own = {name: values[chosen] for name, values in columns.items()}
            tables.append(_envelope(table, own, names))
        return tables


def _stacked(results: Sequence[Result]) -> list[tuple[Table, Columns]]:
    """Each enveloped table as the first result has it, with the values of all results."""
    each = [{table.key: table for table in effect_tables(result)} for result in results]
    stacked = []
    for key in ENVELOPED:
        first = each[0].get(key)
        if first is None:
            continue
        columns = {}
        for name in effects_in(first):
            cells = [[_number(own[key].rows[row].get(name)) for row in first.rows] for own in each]
            values = np.array(cells, float)
            if not np.isnan(values).all():
                columns[name] = values
        stacked.append((first, columns))
    return stacked


def effects_in(table: Table) -> list[str]:
    """The columns that an envelope holds: numbers, but no places or sizes."""
    probe = replace(table, rows={"": dict.fromkeys((column.name for column in table.columns), 0.0)})
    (envelope,) = envelope_tables({"": [probe]})
    return [column.name for column in envelope.columns]


def _number(cell: Cell) -> float:
    return cell if isinstance(cell, float) else np.nan


def _superposed(whole: Result, loading: Loading) -> list[tuple[Table, Columns]] | None:
    """None if some column is neither linear nor derived."""
    superposed = []
    for table, columns in _stacked([*loading.cases.values(), loading.trial()]):
        dimensions = {column.name: column.dimension for column in table.columns}
        linear = {}
        for name, values in columns.items():
            alike = [own for other, own in columns.items() if dimensions[other] == dimensions[name]]
            sums = loading.summed(values[:-1], values[-1], float(np.nanmax(np.abs(alike))))
            if sums is not None:
                linear[name] = sums
        known = linear | derived_effects(whole, table.key, linear)
        if not columns.keys() <= known.keys():
            return None
        superposed.append((table, {name: known[name] for name in columns}))
    return superposed


def _envelope(table: Table, columns: Columns, names: Sequence[str]) -> Table:
    """The usual envelope, of those combinations alone that govern some value."""
    governing = {0}
    for values in columns.values():
        filled = values[:, ~np.isnan(values).all(0)]
        governing.update(np.nanargmin(filled, 0).tolist(), np.nanargmax(filled, 0).tolist())
    tables = {}
    for number in sorted(governing):
        cells = {name: values[number].tolist() for name, values in columns.items()}
        rows = {row: {name: cells[name][index] for name in cells} for index, row in enumerate(table.rows)}
        tables[names[number]] = [replace(table, rows=rows)]
    (envelope,) = envelope_tables(tables)
    return envelope


def values_under(results: Sequence[Result], loading: Loading, read: Callable[[Result], np.ndarray]) -> np.ndarray:
    """What `read` gives for each of the results: (combination, place)."""
    if loading.pays:
        by_case = np.array([read(case) for case in loading.cases.values()])
        if by_case.ndim == 2:
            sums = loading.summed(by_case, read(loading.trial()), float(np.abs(by_case).max(initial=0)))
            if sums is not None:
                return sums
    return np.array([read(result) for result in results])
