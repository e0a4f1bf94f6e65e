"""TOML as people type it. A clean file goes straight through; only a doubtful one is looked at closely."""

from __future__ import annotations

import re
import tomllib
from typing import Any

from scheibe.core.errors import InputError, LimitError
from scheibe.core.fields import keyword

MOST_COMMAS = 700_000  # three for each vertex of the largest outline, and some to spare
_TIGHT_COMMA = re.compile(r",(?<=\d,)\d")


def parse(text: str) -> tuple[str, dict[str, Any]]:
    """The text as valid TOML, with every line where it was, and its table."""
    if text.count(",") > MOST_COMMAS:
        raise LimitError(f"holds more than {MOST_COMMAS:,} values, which is the limit. Simplify the outline.")
    try:
        table = tomllib.loads(text)
    except (ValueError, RecursionError):
        table = {}
    if not table or len({keyword(key) for key in table}) < len(table):
        from scheibe.files.typography import parse_mended

        text, table = parse_mended(text)
    if not table:
        raise InputError('the file is empty. Begin it with kind = "wall"; `scheibe example` lists files to start from.')
    if _TIGHT_COMMA.search(text):
        from scheibe.files.typography import refuse_decimal_commas

        refuse_decimal_commas(text)
    return text, table
