"""Following a key, such as `("supports", "A", "from")`, into the table of a problem file."""

from __future__ import annotations

from typing import Any

from scheibe.core.errors import Key
from scheibe.core.fields import keyword
from scheibe.core.records import take_key

_RING_KEYS = ("circle", "dxf", "wkt", "csv")  # the model knows each of them as its outline


def resolve(key: Key, table: Any) -> Key:
    """As much of `key` as the table has, spelt as the table spells it, with positions in place of names."""
    path: Key = ()
    for part in key:
        step = step_into(table, part)
        if step is None and part in ("outline", "holes"):
            step = next((found for name in _RING_KEYS if (found := step_into(table, name))), None)
            return path if step is None else (*path, step)
        if step is None:
            break
        path = (*path, step)
        table = table[step]
    return path


def step_into(container: Any, part: str | int) -> Any:
    """The key or position under which a table or a list holds `part`, or None."""
    if isinstance(container, dict) and isinstance(part, str):
        return part if part in container else next((key for key in container if keyword(key) == keyword(part)), None)
    if not isinstance(container, list):
        return None
    if isinstance(part, int):
        return part if 0 <= part < len(container) else None
    names = [take_key(item, "name")[0] if isinstance(item, dict) else None for item in container]
    return names.index(part) if part in names else None
