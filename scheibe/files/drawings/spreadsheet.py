"""The rings of a list of coordinates, as spreadsheets save it."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import shapely

from scheibe.core.errors import InputError, LimitError
from scheibe.core.units import METRES
from scheibe.files.drawings.edges import Edge, polygon_ring
from scheibe.files.drawings.numbers import is_number, read_numbers
from scheibe.geometry.outline import MOST_VERTICES

_HEADINGS = {
    "x": r"x(?:[ _-]?(?:[ck]oord\w*|values?|pos\w*))?|easting|east|rechtswert",
    "y": r"y(?:[ _-]?(?:[ck]oord\w*|values?|pos\w*))?|northing|north|hochwert",
    "z": r"z",
    "bulge": r"bulges?",
    "ring": r"rings?|loop|contour",
}
_UNIT = r"(?:(?:\s*[\[(/_]\s*|\s+in\s+|\s+)(\w+)[\])]?)?"
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$|#+$)")  # but not a spreadsheet's #DIV/0!
_NAME_COLUMNS = "Put a row with the headings x and y above the numbers."


class _Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class _Vertex(NamedTuple):
    point: complex
    bulge: float
    ring: str
    block: int  # rows between two empty ones share it


def spreadsheet_rings(text: str) -> tuple[list[list[Edge]], str | None]:
    """The rings, and the unit that the headings name."""
    if text.count("\n") > 2 * MOST_VERTICES:
        raise LimitError(f"has more rows than the limit of {MOST_VERTICES:,} vertices. Simplify the outline.")
    delimiter = _delimiter(text[:20_000])
    rows = list(_rows(text, delimiter))
    data = [row for row in rows if _is_data(row)]
    if not data:
        raise InputError("has no row with two numbers. Give x and y of one vertex on each row.")
    heading = next((row for row in reversed(rows) if row.line < data[-1].line and "x" in _named(row)), None)
    start = next(index for index, row in enumerate(rows) if row.cells == (heading or data[0]).cells)
    body = [row for row in rows[start:] if _counts(row, heading, data[-1].line)]
    if heading:
        columns, unit = _by_heading(heading, body)
    else:
        columns, unit = _by_position(body), None
        for row in [row for row in rows[:start] if row.cells][-1:]:
            _check_lone_axis(row)
        # A row above the numbers is a title, unless it is a vertex with one bad cell.
        body[:0] = [row for row in rows[:start] if any(is_number(row.cell(column)) for column in columns.values())][-1:]
    return _rings(_vertices(body, columns, len((heading or data[0]).cells), delimiter)), unit


def _delimiter(text: str) -> str:
    """The comma comes last, because it also splits numbers: `6,5;0,5` has two of them either way."""
    counts = {}
    for mark in "\t;| ,":
        data = [row for row in _rows(text, mark) if _is_data(row)]
        counts[mark] = sum(not any(cell.endswith(",") and is_number(cell) for cell in row.cells) for row in data)
    return next(mark for mark, count in counts.items() if 2 * count >= max(counts.values()))


def _rows(text: str, delimiter: str) -> Iterator[_Row]:
    if delimiter == " ":
        text = re.sub(r"[^\S\n]+", " ", text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if not cells or not _COMMENT.match(cells[0]) or "x" in _named(_Row(0, cells)):
                yield _Row(reader.line_num, cells)
    except csv.Error:
        raise InputError("a quotation mark is not closed, or this is not a table.", line=reader.line_num) from None


def _is_data(row: _Row) -> bool:
    return sum(map(is_number, row.cells)) >= 2


def _counts(row: _Row, heading: _Row | None, last_line: int) -> bool:
    """False for a repeated heading, and for sums and remarks below the numbers."""
    if heading and row.cells == heading.cells:
        return False
    if row.line >= last_line and row.cells and re.match(r"(?i)totals?\b|summe?\b", row.cells[0]):
        return False
    return row.line <= last_line or any(map(is_number, row.cells))


def _named(row: _Row) -> dict[str, tuple[int, str | None]]:
    """The column and the unit of each known heading, if the row has x and one more axis."""
    named: dict[str, tuple[int, str | None]] = {}
    for column, cell in enumerate(row.cells):
        for name, spellings in _HEADINGS.items():
            if found := re.fullmatch(f"(?:{spellings}){_UNIT}", cell.lstrip("# ").lower()):
                if name in named and name in "xy":
                    raise InputError(f"two columns are headed {name}. Keep one.", line=row.line or None)
                named[name] = column, found[1]
    if "y" not in named and "z" in named:  # an elevation
        named["y"] = named["z"]
    return named if "x" in named and "y" in named else {}


def _check_lone_axis(heading: _Row) -> None:
    """Under `Point, x`, the numbers of the points would pass for coordinates."""
    cells = [cell.lower() for cell in heading.cells]
    axes = [axis for axis in "xyz" for cell in cells if re.fullmatch(f"(?:{_HEADINGS[axis]}){_UNIT}", cell)]
    if len(cells) > 1 and len(axes) == 1:
        raise InputError(f"only one column is headed by an axis, {axes[0]}. Head two with x and y.", line=heading.line)


def _by_heading(heading: _Row, body: list[_Row]) -> tuple[dict[str, int], str | None]:
    """The columns and their unit. A row of units under the headings is taken out of the body."""
    named = _named(heading)
    units = {named["x"][1], named["y"][1]} - {None}
    below = {row.cell(named[axis][0]).strip("[]()").lower() for row in body[:1] for axis in "xy"}
    if below and below <= {*METRES, "-"}:
        units |= below - {"-"}
        del body[0]
    if len(units) > 1 or not units <= METRES.keys():
        raise InputError(f"x and y need one and the same unit, out of: {', '.join(METRES)}.", line=heading.line)
    return {name: column for name, (column, _) in named.items() if name != "z"}, next(iter(units), None)


def _by_position(rows: list[_Row]) -> dict[str, int]:
    """Without headings: two columns of numbers, besides one that numbers the rows and one of zeros."""
    filled = [row for row in rows if row.cells]
    columns = [column for column, cell in enumerate(filled[0].cells) if is_number(cell)]
    if len(columns) > 2 and not any(row.cell(columns[-1]).strip("0.,") for row in filled):
        columns.pop()
        counted = len(columns) > 2
    else:
        counted = len(columns) == 3
    numbering = [row.cell(columns[0]) for row in filled]
    if counted and any(numbering == [str(n) for n in range(first, first + len(filled))] for first in (0, 1)):
        columns.pop(0)
    if len(columns) != 2:
        message = f"has {len(columns)} columns of numbers, or decimal commas between commas. {_NAME_COLUMNS}"
        raise InputError(message, line=filled[0].line)
    return {"x": columns[0], "y": columns[1]}


def _vertices(rows: list[_Row], columns: dict[str, int], width: int, delimiter: str) -> list[_Vertex]:
    cells, labels, block = [], [], 0
    for row in rows:
        if not row.cells:
            block += 1
            continue
        if any(map(is_number, row.cells[width:])):
            mend = "Write decimals with a point, or save with semicolons." if delimiter == "," else "Remove the rest."
            raise InputError(f"has {len(row.cells)} cells where {width} are expected. {mend}", line=row.line)
        for name in ("x", "y", "bulge"):
            cell = (row.cell(columns[name]) if name in columns else "") or ("0" if name == "bulge" else "")
            if not is_number(cell):
                raise InputError(f"expected a number for {name}, not '{cell[:40]}'.", line=row.line)
            cells.append((row.line, cell))
        labels.append((row.cell(columns["ring"]) if "ring" in columns else "", block))
    numbers = iter(read_numbers(cells, delimiter))
    return [_Vertex(complex(next(numbers), next(numbers)), next(numbers), *label) for label in labels]


def _rings(vertices: list[_Vertex]) -> list[list[Edge]]:
    """A ring ends where its name changes, where it returns to its start, or at an empty row before a whole ring."""
    if not vertices:
        raise InputError("has no vertices under its headings.")
    groups: list[list[_Vertex]] = []
    for vertex in vertices:
        last = groups[-1] if groups else None
        if not last or vertex.ring not in ("", last[0].ring) or (len(last) > 2 and last[-1].point == last[0].point):
            groups.append([])
        groups[-1].append(vertex)
    rings = [ring for group in groups for ring in _at_empty_rows(group)]
    return [polygon_ring([vertex.point for vertex in ring], [vertex.bulge for vertex in ring]) for ring in rings]


def _at_empty_rows(vertices: list[_Vertex]) -> list[list[_Vertex]]:
    """Empty rows part an outline from its holes, but mean nothing in the middle of a ring."""
    blocks = [list(block) for _, block in groupby(vertices, key=lambda vertex: vertex.block)]
    if len(blocks) == 1 or min(map(len, blocks)) < 3:
        return [vertices]
    whole, *shapes = (shapely.Polygon([(v.point.real, v.point.imag) for v in ring]) for ring in [vertices, *blocks])
    if not all(shape.is_valid for shape in shapes):
        return [vertices]
    nested = shapely.contains_properly(max(shapes, key=lambda shape: shape.area), shapes).sum() == len(shapes) - 1
    return blocks if nested or not whole.is_valid else [vertices]
