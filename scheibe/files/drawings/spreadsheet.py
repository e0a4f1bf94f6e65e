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
from scheibe.files.drawings import headings
from scheibe.files.drawings.contents import Contents, Piece
from scheibe.files.drawings.edges import Edge, polygon_ring
from scheibe.files.drawings.headings import Column
from scheibe.files.drawings.numbers import is_number, read_numbers
from scheibe.geometry.outline import MOST_VERTICES

_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$|#+$)")
_ERROR = re.compile(r"#[¡¿]?[^\W\d][\w.]*(?:/\w+[!?]?|[!?])")  # as #DIV/0!, #N/A or #ССЫЛКА!, if in capitals
_NO_VALUE = re.compile(
    r"(?i)#\S+|(?:err|fehler): ?\d+|=.+"  # a formula or its error
    r"|[-+]?(?:nan|inf)|n/?a|null|none|\?+"  # a missing value
    r"|[-+]?[\d.,]+ ?(?:[cdm]?m|[¹²³⁰-⁹¼-¾]+)"  # more than a number
)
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


def read_spreadsheet(text: str) -> Contents:
    """The rings, in the unit that the headings name."""
    if text.count("\n") > 2 * MOST_VERTICES:
        raise LimitError(f"has more rows than the limit of {MOST_VERTICES:,} vertices. Simplify the outline.")
    delimiter = _delimiter(text[:20_000])
    rows = list(_rows(text, delimiter))
    data = [row for row in rows if _is_data(row)]
    if not data:
        raise InputError("has no row with two numbers. Give x and y of one vertex on each row.")
    heading, named = _heading(rows, data, delimiter)
    first = heading or data[0]
    start = next(index for index, row in enumerate(rows) if row.cells == first.cells)
    body = [row for row in rows[start:] if _counts(row, heading, data[-1].line)]
    if heading:
        columns, unit = _by_heading(heading, named, body)
    else:
        columns = _by_position(body)
        above = [row for row in rows[:start] if row.cells]
        unit = _unit_above(above[-1], columns, len(first.cells)) if above else None
        # A row above the numbers is a title, unless it is a vertex with a bad cell.
        body[:0] = [row for row in above if any(is_number(row.cell(column)) for column in columns.values())][-1:]
        body[:0] = [row for row in above if _is_lost_vertex(row, columns)]
    body += [row for row in rows if row.line > data[-1].line and _is_lost_vertex(row, columns) and not _is_sum(row)]
    rings = _rings(_vertices(body, columns, len(first.cells), delimiter))
    low, high = _levels(body, named, unit, delimiter)
    titles = text.split("\n")[: rows[start].line - 1]
    return Contents(
        [Piece(ring, low, high) for ring in rings], unit, titled_unit=headings.unit_in_title(" ".join(titles))
    )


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
            if not cells or not _COMMENT.match(cells[0]) or _is_error(cells[0]) or headings.named_columns(cells):
                yield _Row(reader.line_num, cells)
    except csv.Error:
        raise InputError("a quotation mark is not closed, or this is not a table.", line=reader.line_num) from None


def _is_data(row: _Row) -> bool:
    return sum(map(is_number, row.cells)) >= 2


def _counts(row: _Row, heading: _Row | None, last_line: int) -> bool:
    """False for a repeated heading, and for sums and remarks below the numbers."""
    if heading and row.cells == heading.cells:
        return False
    if row.line >= last_line and _is_sum(row):
        return False
    return row.line <= last_line or any(map(is_number, row.cells))


def _is_sum(row: _Row) -> bool:
    return bool(re.match(r"(?i)(?:total[es]?|sums?|summ?[ae]|somm?[ae]|gesamt|σ)\b", row.cell(0)))


def _is_error(cell: str) -> bool:
    return bool(_ERROR.fullmatch(cell)) and cell == cell.upper()


def _is_lost_vertex(row: _Row, columns: dict[str, int]) -> bool:
    """Whether a row without numbers is no remark, but has a formula's error or the like in place of x and y."""
    cells = [row.cell(columns["x"]), row.cell(columns["y"])]
    return any(map(_is_error, cells)) or all(map(_NO_VALUE.fullmatch, cells))


def _heading(rows: list[_Row], data: list[_Row], delimiter: str) -> tuple[_Row | None, dict[str, Column]]:
    """The row of headings, and the columns that it names."""
    for row in reversed(rows):
        if row.line < data[-1].line and (named := headings.named_columns(row.cells, row.line)):
            return row, named
    # A title may hold the words x and y too, so longer headings count only right above their numbers.
    above = [row for row in rows if row.cells and row.line < data[0].line and not _is_units(row)]
    if above and delimiter != " " and len(above[-1].cells) >= len(data[0].cells):
        named = headings.worded_columns(above[-1].cells)
        if named and all(is_number(data[0].cell(named[axis].place)) for axis in "xy"):
            return above[-1], named
    return None, {}


def _is_units(row: _Row) -> bool:
    return all(cell in ("", "-") or headings.unit_named(cell.strip("[]()")) for cell in row.cells)


def _unit_above(row: _Row, columns: dict[str, int], width: int) -> str | None:
    """The unit in headings that name no axes, as "Length [cm]" and "Height [cm]" do."""
    if len(row.cells) > 1 and (axis := headings.lone_axis(row.cells)):
        # Under `Point, x`, the numbers of the points would pass for coordinates.
        raise InputError(f"only one column is headed by an axis, {axis}. Head two with x and y.", line=row.line)
    units = {headings.unit_in(row.cell(column)) for column in columns.values()}
    if None in units or len(row.cells) < width:
        return None
    return _one_unit(units, row)


def _by_heading(heading: _Row, named: dict[str, Column], body: list[_Row]) -> tuple[dict[str, int], str | None]:
    """The columns and their unit. A row of units under the headings is taken out of the body."""
    units = {named["x"].unit, named["y"].unit}
    below = _Row(0, [row.cell(named[axis].place) for row in body[:1] for axis in "xy"])
    if any(below.cells) and _is_units(below):
        units |= {headings.unit_in(cell) for cell in below.cells}
        del body[0]
    columns = {name: column.place for name, column in named.items() if name != "z"}
    return columns, _one_unit(units - {None}, heading)


def _one_unit(units: set[str | None], heading: _Row) -> str | None:
    if len(units) > 1 or not units <= METRES.keys():
        raise InputError(f"x and y need one and the same unit, out of: {', '.join(METRES)}.", line=heading.line)
    return next(iter(units), None)


def _levels(rows: list[_Row], named: dict[str, Column], unit: str | None, delimiter: str) -> tuple[float, float]:
    """The least and the greatest z, in the unit of x and y."""
    if "z" not in named:
        return 0.0, 0.0
    place, own_unit = named["z"]
    cells = [(row.line, row.cell(place)) for row in rows if is_number(row.cell(place))]
    try:
        levels = read_numbers(cells, delimiter) or [0.0]
    except InputError:  # the outline does not need them
        return 0.0, 0.0
    scale = METRES[own_unit] / METRES[unit] if unit and own_unit in METRES else 1.0
    return scale * min(levels), scale * max(levels)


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
    cells = []
    labels = []
    block = 0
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
