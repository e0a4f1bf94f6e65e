"""The order in which a reader meets the tables of a result: loads, then envelopes, then checks."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain
from typing import NamedTuple

from scheibe.core.combinations import spelt
from scheibe.core.result import Result, factors_of
from scheibe.core.tables import CALCULATION, VERDICTS, Quantity, Table
from scheibe.core.units import Units
from scheibe.files.stored import AnyResult, analysis_keys, load_sets, units_in
from scheibe.report.sheets import Sheet, is_envelope, sheets_of

CHECKS = "Design checks"
_MOST_LISTED = 40  # of the generated combinations, about a page


class Part(NamedTuple):
    title: str
    sheets: list[Sheet]


def parts_of(
    result: AnyResult, sheets_of: Callable[[list[Table], Units, float], list[Sheet]] = sheets_of
) -> list[Part]:
    analysed = analysis_keys(result)
    plain = _without_envelopes(result)
    is_whole = not isinstance(result, Result) or factors_of(result) is None
    first = "All loads, unfactored" if is_whole else "These loads"
    parts = {first: [table for table in plain if table.key in analysed]}
    for word, name, own in list(load_sets(result))[1:]:
        parts[_title(result, word, name)] = _without_envelopes(own)
    if not _repeats(result):
        parts["Envelopes"] = list(filter(is_envelope, result.tables()))
    for name, state in result.limit_states.items():
        parts[f"Limit state {name.replace('_', '-')}"] = state.tables()
    checks = [table for table in plain if table.key not in (*analysed, VERDICTS) and not _is_calculation(table)]
    parts["Generated combinations"] = _generated(result, [*chain.from_iterable(parts.values()), *checks])
    parts[CHECKS] = checks
    units = units_in(result)
    return [Part(title, sheets) for title, own in parts.items() if (sheets := sheets_of(own, units, result.tolerance))]


def _generated(result: AnyResult, tables: list[Table]) -> list[Table]:
    """The list of the generated combinations. Of a long one, only those that the `tables` name."""
    if result.model is None or not result.limit_states:
        return []
    generated = result.model.generated_combinations
    names = list(generated)
    note = ""
    if len(names) > _MOST_LISTED:
        cells = [cell for table in tables for row in table.rows.values() for cell in row.values()]
        named = {cell.partition(";")[0] for cell in cells if isinstance(cell, str)}
        names = [name for name in names if name in named]
        note = f"Of {len(generated):,} combinations, these govern somewhere. The JSON result lists them all."
    rows = {name: {"factors": spelt(generated[name])} for name in names}
    return [Table("generated_combinations", "By EN 1990, from the actions", [Quantity("factors")], rows, note)]


def _is_calculation(table: Table) -> bool:
    return table.key.endswith(CALCULATION)


def verdicts_of(result: AnyResult) -> list[tuple[str, str, str]]:
    """Of each design check: the verdict in a word, its title, and its outcome."""
    words = {True: "passes", False: "FAILS", None: "not judged"}
    rows = [row for table in result.tables() if table.key == VERDICTS for row in table.rows.values()]
    return [(words.get(row.get("passes"), ""), str(row.get("check")), str(row.get("outcome"))) for row in rows]  # type: ignore[arg-type]


def _without_envelopes(result: AnyResult) -> list[Table]:
    return [table for table in result.tables() if not is_envelope(table)]


def _repeats(result: AnyResult) -> bool:
    """The envelope of one combination is that combination, unless it has patterns of its own."""
    only: list[AnyResult] = [*result.combinations.values()]
    return len(only) == 1 and not any(map(is_envelope, only[0].tables()))


def _title(result: AnyResult, word: str, name: str) -> str:
    if word == "case" or result.model is None:
        return f"{word.capitalize()} {name}"
    return f"Combination {name} = {spelt(result.model.combinations.get(name, {}))}"
