"""A model written down as a problem file, laid out as a person would."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from scheibe.core.errors import InputError
from scheibe.core.fields import shown
from scheibe.core.model import Model
from scheibe.core.records import table_of
from scheibe.core.result import FORMAT
from scheibe.files.saving import save_text
from scheibe.files.text import FilePath

WIDTH = 100  # characters of a list that stays on one line
_ORDER = ("units", "material", "geometry", "spans", "segments", "rings", "supports", "loads")  # the rest follows


def write(model: Model, path: FilePath) -> None:
    """Write a problem file from which `read` gives an equal model.

    It goes to `path`, whole or not at all.
    """
    if not isinstance(model, Model):
        raise InputError(f"expected a model, not {shown(model)}. For a result, use write_result.")
    import tomlkit

    document = tomlkit.item(problem_table(model))
    _wrap_long_lists(document)
    save_text(path, tomlkit.dumps(document))


def problem_table(model: Model) -> dict[str, Any]:
    """The table of a model, in the order in which one reads it."""
    table = table_of(model)
    first = {"kind": table["kind"], "format": FORMAT} | {key: table[key] for key in ("title", *_ORDER) if key in table}
    return first | table


def is_list_of_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, Mapping) for item in value)


def _wrap_long_lists(table: Mapping[str, object]) -> None:
    """Give each entry of a long list, such as each vertex of an outline, a line of its own."""
    from tomlkit.items import AoT, Array, Table

    for value in table.values():
        if isinstance(value, Array):
            value.multiline(len(value.as_string()) > WIDTH)
        elif isinstance(value, Table):
            _wrap_long_lists(value)
        elif isinstance(value, AoT):
            for entry in value:
                _wrap_long_lists(entry)
