"""Numbers as a spreadsheet writes them in any country. One style holds for a whole file."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from scheibe.core.errors import InputError

_PLAIN = str.maketrans("−–", "--")
_WITH_POINT = re.compile(r"[-+]?(?:[1-9]\d{0,2}(?:,\d{3})+\.?\d*|\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_WITH_COMMA = re.compile(r"[-+]?(?:[1-9]\d{0,2}(?:\.\d{3})+,?\d*|\d+,?\d*|,\d+)(?:[eE][-+]?\d+)?", re.ASCII)


def bare(cell: str) -> str:
    """Without the spaces and apostrophes that group digits, and with a plain minus."""
    if not cell.isascii() and any(sign.isnumeric() and not sign.isdecimal() for sign in cell):
        return cell  # no number, where normalising would turn 10⁴ into 104
    cell = (
        re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", unicodedata.normalize("NFKC", cell).translate(_PLAIN))
        .strip()
        .lstrip("'")
    )
    return re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", cell)


def is_number(cell: str) -> bool:
    return bool(_WITH_POINT.fullmatch(cell := bare(cell)) or _WITH_COMMA.fullmatch(cell))


def read_numbers(cells: Sequence[tuple[int, str]], delimiter: str) -> list[float]:
    """The values of cells that are numbers, each given with its line."""
    cells = [(line, bare(cell)) for line, cell in cells]
    only_comma = next((cell for cell in cells if not _WITH_POINT.fullmatch(cell[1])), None)
    only_point = next((cell for cell in cells if not _WITH_COMMA.fullmatch(cell[1])), None)
    if only_comma and only_point:
        message = f"'{only_comma[1]}' has a decimal comma, but '{only_point[1]}' on line {only_point[0]} has a point."
        raise InputError(f"{message} Use one of them throughout.", line=only_comma[0])
    comma = bool(only_comma) or (not only_point and delimiter == ";")
    if not only_comma and not only_point:
        grouping = "." if comma else ","
        if doubtful := next((cell for cell in cells if grouping in cell[1]), None):
            raise InputError(
                f"the {'point' if comma else 'comma'} in '{doubtful[1]}' may mark decimals or thousands. "
                "Save the numbers without a thousands separator, and with other than three decimals.",
                line=doubtful[0],
            )
    values = [float(cell.replace(".", "").replace(",", ".") if comma else cell.replace(",", "")) for _, cell in cells]
    if huge := next((cell for cell, value in zip(cells, values, strict=True) if abs(value) > 1e30), None):
        raise InputError(f"'{huge[1][:30]}' is too large to be a coordinate.", line=huge[0])
    return values
