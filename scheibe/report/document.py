"""The calculation report: one HTML file that needs nothing else, and prints on A4."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from scheibe.core.errors import InputError
from scheibe.core.result import Result, factors_of, leading_results
from scheibe.core.states import chosen_state, state_of
from scheibe.core.tables import Quantity
from scheibe.core.units import unit_label
from scheibe.core.version import VERSION
from scheibe.files.saving import check_target, save_text
from scheibe.files.stored import check_result, load_sets
from scheibe.files.text import FilePath
from scheibe.report.parts import CHECKS, calculations_of, parts_of, verdicts_of
from scheibe.report.sheets import Column, Sheet, accuracy, sheets_of

_STRUCTURES = {
    "wall": "Wall, loaded in its plane",
    "slab": "Slab, as a thin plate",
    "shallow-shell": "Shallow shell",
    "shell": "Thin shell of revolution",
    "beam": "Continuous beam",
}


def write_report(
    result: Result,
    path: FilePath,
    *,
    remarks: Sequence[str] | str = (),
    case: str | None = None,
    combination: str | None = None,
) -> None:
    """Write the calculation report. `remarks` are printed with the input, one paragraph each.

    The figures show this `case` or `combination`, by default the combination that governs.
    It is that of `result`, and goes to `path`.
    """
    from datetime import date

    from scheibe.report.echo import input_sheets
    from scheibe.report.markup import render

    check_result(result, Result)
    if factors_of(result) is not None:
        raise InputError("this is the result of one case or combination. Report the whole result, which holds it.")
    check_target(path)
    chosen = None if case is None and combination is None else chosen_state(result, case, combination)
    drawing, *figures = _figures(result, chosen)
    balance = _equilibrium(result)
    parts = [part._replace(sheets=[s for s in part.sheets if s.title != balance.title]) for part in parts_of(result)]
    page = render(
        "report.html",
        result=result,
        model=result.model,
        structure=_STRUCTURES[result.model.kind],
        version=VERSION,
        date=date.today().isoformat(),
        accuracy=accuracy(result),
        verdicts=verdicts_of(result),
        remarks=[remarks] if isinstance(remarks, str) else remarks,
        drawing=drawing,
        input=input_sheets(result.model),
        equilibrium=balance,
        results=[part for part in parts if part.title != CHECKS and part.sheets],
        checks=[sheet for part in parts if part.title == CHECKS for sheet in part.sheets],
        calculations=calculations_of(result),
        figures=figures,
        on_figures=_on_figures(result, chosen),
        symbols=_symbols(result),
    )
    save_text(path, page)


def _figures(result: Result, chosen: Result | None) -> list[dict[str, Any]]:
    """The drawing of the model comes first."""
    from scheibe.plots.choice import report_figures
    from scheibe.report.markup import image

    figures = report_figures(result, chosen)
    return [image(figure, dpi=160) | {"caption": caption} for caption, figure in figures]


def _on_figures(result: Result, chosen: Result | None) -> str:
    """A sentence on the loads that the figures show, and why those."""
    from scheibe.plots.choice import governing, pictures_of_result

    state = state_of(chosen or governing(result))
    if not state:
        return ""
    sentence = f"Unless a figure says otherwise, it shows {state}."
    if chosen is None and len(leading_results(result)) > 1:
        measure = pictures_of_result(result).measure.words
        among = "ultimate combinations" if result.model.actions else "combinations"
        sentence += f" Of all {among}, this has the greatest {measure}. Another may govern at a given place."
    return sentence


def _equilibrium(result: Result) -> Sheet:
    """The load totals against the reactions, of every set of loads in one sheet."""
    tables = {
        f"{word} {name}".strip(): table
        for word, name, own in load_sets(result)
        for table in own.tables()
        if table.key == "equilibrium"  # all loads together have none if they would topple a wall
    }
    table = next(iter(tables.values()))
    if result.cases or result.combinations:  # one row for each set
        pairs = [(column, row) for column in table.columns for row in table.rows]
        columns = [replace(column, name=f"{row}\n{column.name}".strip()) for column, row in pairs]
        rows = {
            name: {new.name: own.rows[row].get(old.name) for new, (old, row) in zip(columns, pairs, strict=True)}
            for name, own in tables.items()
        }
        table = replace(table, columns=columns, rows=rows, single=False)
    return sheets_of([table], result.model.units, result.tolerance)[0]


def _symbols(result: Result) -> Sheet:
    """What each heading of the tables means. One name may mean something else in another table."""
    meanings: dict[Quantity, str] = {}
    for table in result.tables():
        for column in table.columns:
            if column.meaning and any(row.get(column.name) is not None for row in table.rows.values()):
                meanings.setdefault(column, table.title)
    names = [column.name for column in meanings]
    texts = [f"in {title}: " * (names.count(column.name) > 1) + column.meaning for column, title in meanings.items()]
    columns = [
        Column("unit", "", [unit_label(result.model.units, column.dimension) for column in meanings], True),
        Column("meaning", "", texts, True),
    ]
    return Sheet("", names, columns)
