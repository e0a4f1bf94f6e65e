"""A table as text cells, rounded to the digits that its accuracy supports. Terminal, notebook and report share it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from scheibe.core.dimensions import ANGLE, FORCE, LENGTH, MOMENT, NUMBER
from scheibe.core.tables import LISTING, Cell, Quantity, Table
from scheibe.core.units import METRES, Units, unit_label


class Column(NamedTuple):
    name: str
    unit: str
    cells: list[str]
    is_text: bool = False
    marks: Sequence[str] = ()  # for each cell, its number in the sheet's note

    @property
    def texts(self) -> list[str]:
        """The cells with their marks."""
        marks = [f" [{mark}]" if mark else "" for mark in self.marks] or [""] * len(self.cells)
        room = max(map(len, marks), default=0)
        return [cell and cell + mark.ljust(room) for cell, mark in zip(self.cells, marks, strict=True)]

    @property
    def width(self) -> int:
        return max(map(len, (*self.name.splitlines(), self.unit, *self.texts)))


class Sheet(NamedTuple):
    title: str
    labels: list[str]  # of the rows
    columns: list[Column]
    note: str = ""
    listing: str = ""  # lines for a problem file

    def blocks(self, width: int, longest: int = 1000) -> Iterator[list[Column]]:
        """The columns in as few and as even runs as fit `width` characters beside the labels."""
        room = width - min(max(map(len, self.labels), default=0), longest)
        widths = [min(column.width, longest) + 2 for column in self.columns]
        count = len(_runs(widths, room))
        while room > 1 and len(_runs(widths, room - 1)) == count < len(widths) and count > 1:
            room -= 1
        for run in _runs(widths, room):
            yield [self.columns[index] for index in run]


def digits_for(tolerance: float) -> int:
    """The significant digits of the largest value of a family."""
    return min(max(4, 2 - round(math.log10(tolerance))), 6)


def sheets_of(
    tables: Sequence[Table], units: Units, tolerance: float, heading: Callable[[Quantity], str] | None = None
) -> list[Sheet]:
    """One sheet for each table that has anything in it. Without a `heading`, a column has its quantity's name."""
    digits = digits_for(tolerance)
    numbers: dict[Cell, int] = {}  # the same in all envelopes
    sheets = [
        _envelope(table, units, digits, numbers) if is_envelope(table) else _sheet(table, units, digits)
        for table in tables
    ]
    if heading is not None:
        sheets = [_headed(sheet, table, heading) for sheet, table in zip(sheets, tables, strict=True)]
    return [sheet for sheet in sheets if sheet.columns]


def _headed(sheet: Sheet, table: Table, heading: Callable[[Quantity], str]) -> Sheet:
    headings = {quantity.name: heading(quantity) for quantity in table.columns}
    return sheet._replace(columns=[column._replace(name=headings[column.name]) for column in sheet.columns])


def is_envelope(table: Table) -> bool:
    return table.key.endswith("_envelope")


def accuracy(result: Any) -> str:
    """One sentence on how a result was found and how good it is."""
    method = ", ".join(filter(None, (result.scheme, f"{result.unknowns:,} unknowns")))
    if not math.isfinite(result.estimated_error):
        return f"The error is NOT estimated ({method})."
    verdict = "within" if result.estimated_error <= result.tolerance else "ABOVE"
    error = _percent(result.estimated_error)
    tolerance = _percent(result.tolerance)
    return f"Estimated error {error}, {verdict} the tolerance of {tolerance} ({method})."


def _percent(fraction: float) -> str:
    return "below 0.0001 %" if fraction < 1e-6 else f"{float(f'{100 * fraction:.2g}'):g} %"


def _runs(widths: list[int], room: int) -> list[list[int]]:
    runs: list[list[int]] = []
    for index, width in enumerate(widths):
        if not runs or sum(widths[other] for other in runs[-1]) + width > room:
            runs.append([])
        runs[-1].append(index)
    return runs


def _envelope(table: Table, units: Units, digits: int, numbers: dict[Cell, int]) -> Sheet:
    """The rows that say what governs become marks. Where least and greatest are alike, nothing governs."""
    rows = {name: row for name, row in table.rows.items() if not name.endswith(" by")}
    sheet = _sheet(replace(table, rows=rows), units, digits)
    columns = []
    for column in sheet.columns:
        cells = dict(zip(rows, column.cells, strict=True))
        marks = []
        for name in rows:
            by = table.rows.get(f"{name} by", {}).get(column.name)
            stem = name.rpartition(" ")[0]
            varies = by and cells.get(f"{stem} min") != cells.get(f"{stem} max")
            marks.append(str(numbers.setdefault(by, len(numbers) + 1)) if varies else "")
        columns.append(column._replace(marks=marks if any(marks) else ()))
    used = {mark for column in columns for mark in column.marks}
    legend = ", ".join(f"[{number}] {name}" for name, number in numbers.items() if str(number) in used)
    return sheet._replace(columns=columns, note=legend and f"Governed by {legend}.")


def _sheet(table: Table, units: Units, digits: int) -> Sheet:
    cells = {column.name: [_plain(row.get(column.name)) for row in table.rows.values()] for column in table.columns}
    scales: dict[object, float] = {ANGLE: 90.0, (NUMBER, "utilisation"): 0.1}
    for column in table.columns:
        sizes = [abs(cell) for cell in cells[column.name] if isinstance(cell, float)]
        scales[_family(column)] = max(scales.get(_family(column), 0.0), *sizes, 0.0)
    if MOMENT in scales:  # or moments that are all noise would show their every digit
        scales[MOMENT] = max(scales[MOMENT], 1e-2 * scales.get(FORCE, 0.0) / METRES[units.length])
    columns = []
    for column in table.columns:
        own = cells[column.name]
        scale = scales[_family(column)]
        if column.name != LISTING and any(cell is not None and cell != "" for cell in own):
            decimals = digits - 1 - math.floor(math.log10(scale)) if scale else 0
            if column.dimension == LENGTH:  # to the millimetre, also in survey coordinates
                decimals = max(decimals, round(3 + math.log10(METRES[units.length])))
            if not any(round(cell, decimals) for cell in own if isinstance(cell, float)):
                decimals = 0
            is_text = all(isinstance(cell, str | bool | None) for cell in own)
            unit = "" if is_text else unit_label(units, column.dimension)
            columns.append(Column(column.name, unit, [_text(cell, decimals, digits) for cell in own], is_text))
    listing = "\n".join(map(str, cells.get(LISTING, ())))
    return Sheet(table.title, [""] if table.single else list(table.rows), columns, table.note, listing)


def _family(column: Quantity) -> object:
    """Values of one family are rounded alike. Coordinates and displacements are both lengths, but not one family."""
    if column.dimension.symbol in ("mm", "in"):  # a crack is far finer than a deflection
        return column.dimension, "crack" in column.name
    if column.dimension not in (LENGTH, NUMBER):
        return column.dimension
    if column.name in ("x", "y", "r", "z"):
        return column.dimension, "place"
    first = column.name.partition("_")[0]
    return column.dimension, first if first in ("u", "epsilon") else "epsilon" if first == "gamma" else column.name


def _plain(cell: Any) -> Any:
    cell = cell.item() if hasattr(cell, "item") else cell
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell


def _text(cell: Any, decimals: int, digits: int) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if not isinstance(cell, float):
        return "" if cell is None else str(cell)
    rounded = round(cell, max(decimals, 0)) + 0.0
    if decimals - digits > 4 or abs(rounded) >= 1e12:
        return f"{cell:.{digits - 1}e}" if rounded else "0"
    return f"{rounded:.{max(decimals, 0)}f}"
