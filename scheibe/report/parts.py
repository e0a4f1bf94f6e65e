"""The order in which a reader meets the tables of a result: loads, then envelopes, then checks."""

from __future__ import annotations

from typing import NamedTuple

from scheibe.core.tables import Table
from scheibe.files.stored import AnyResult, load_sets, units_in
from scheibe.report.sheets import Sheet, sheets_of

CHECKS = "Design checks"


class Part(NamedTuple):
    title: str
    sheets: list[Sheet]


def parts_of(result: AnyResult) -> list[Part]:
    analysed, plain = {table.key for table in result._own_tables}, _without_envelopes(result)
    parts = {"All loads, unfactored": [table for table in plain if table.key in analysed]}
    for word, name, own in list(load_sets(result))[1:]:
        parts[_title(result, word, name)] = _without_envelopes(own)
    if not _repeats(result):
        parts["Envelopes"] = list(filter(_is_envelope, result.tables()))
    parts[CHECKS] = [table for table in plain if table.key not in analysed]
    units = units_in(result)
    return [Part(title, sheets) for title, own in parts.items() if (sheets := sheets_of(own, units, result.tolerance))]


def _without_envelopes(result: AnyResult) -> list[Table]:
    return [table for table in result.tables() if not _is_envelope(table)]


def _is_envelope(table: Table) -> bool:
    return table.key.endswith("_envelope")


def _repeats(result: AnyResult) -> bool:
    """The envelope of one combination is that combination, unless it has patterns of its own."""
    only: list[AnyResult] = [*result.combinations.values()]
    return len(only) == 1 and not any(map(_is_envelope, only[0].tables()))


def _title(result: AnyResult, word: str, name: str) -> str:
    if word == "case" or result.model is None:
        return f"{word.capitalize()} {name}"
    terms = " + ".join(f"{factor:g} {case}" for case, factor in result.model.combinations.get(name, {}).items())
    return f"Combination {name} = {terms.replace('+ -', '- ')}"
