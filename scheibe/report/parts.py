"""The order in which a reader meets the tables of a result: loads, then envelopes, then checks."""

from __future__ import annotations

from typing import NamedTuple

from scheibe.core.result import Result, factors_of
from scheibe.core.tables import VERDICTS, Table
from scheibe.files.stored import AnyResult, analysis_keys, load_sets, units_in
from scheibe.report.sheets import Sheet, is_envelope, sheets_of

CHECKS = "Design checks"


class Part(NamedTuple):
    title: str
    sheets: list[Sheet]


def parts_of(result: AnyResult) -> list[Part]:
    analysed = analysis_keys(result)
    plain = _without_envelopes(result)
    is_whole = not isinstance(result, Result) or factors_of(result) is None
    first = "All loads, unfactored" if is_whole else "These loads"
    parts = {first: [table for table in plain if table.key in analysed]}
    for word, name, own in list(load_sets(result))[1:]:
        parts[_title(result, word, name)] = _without_envelopes(own)
    if not _repeats(result):
        parts["Envelopes"] = list(filter(is_envelope, result.tables()))
    parts[CHECKS] = [table for table in plain if table.key not in (*analysed, VERDICTS)]
    units = units_in(result)
    return [Part(title, sheets) for title, own in parts.items() if (sheets := sheets_of(own, units, result.tolerance))]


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
    terms = " + ".join(f"{factor:g} {case}" for case, factor in result.model.combinations.get(name, {}).items())
    return f"Combination {name} = {terms.replace('+ -', '- ')}"
