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
    tables = result.tables()
    checks = {table.key for table in tables} - _analysed(result)
    envelopes = [table for table in tables if _is_envelope(table)]
    parts = {
        "All loads, unfactored": [table for table in tables if table.key not in checks and not _is_envelope(table)]
    }
    for word, name, own in list(load_sets(result))[1:]:
        parts[_title(result, word, name)] = [table for table in own.tables() if not _is_envelope(table)]
    parts |= {
        "Envelopes": envelopes,
        CHECKS: [table for table in tables if table.key in checks and not _is_envelope(table)],
    }
    units = units_in(result)
    return [Part(title, sheets) for title, own in parts.items() if (sheets := sheets_of(own, units, result.tolerance))]


def _analysed(result: AnyResult) -> set[str]:
    """The keys of the tables that every set of loads has. A stored result can tell only by its combinations."""
    own = getattr(result, "_own_tables", None)
    inner = [*result.combinations.values(), *result.cases.values(), result]
    return {table.key for table in (inner[0].tables() if own is None else own)}


def _is_envelope(table: Table) -> bool:
    return table.key.endswith("_envelope")


def _title(result: AnyResult, word: str, name: str) -> str:
    if word == "case" or result.model is None:
        return f"{word.capitalize()} {name}"
    terms = " + ".join(f"{factor:g} {case}" for case, factor in result.model.combinations.get(name, {}).items())
    return f"Combination {name} = {terms.replace('+ -', '- ')}"
