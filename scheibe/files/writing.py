"""A model written down as a problem file, laid out as a person would."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from scheibe.core.errors import InputError
from scheibe.core.fields import shown
from scheibe.core.model import Model
from scheibe.core.result import FORMAT
from scheibe.files.saving import save_text
from scheibe.files.text import FilePath

WIDTH = 100
_ORDER = ("units", "material", "geometry", "spans", "segments", "rings", "supports", "loads")  # the rest follows


def write(model: Model, path: FilePath) -> None:
    """Write a problem file from which `read` gives an equal model."""
    if not isinstance(model, Model):
        raise InputError(f"expected a model, not {shown(model)}. For a result, use write_result.")
    save_text(path, "\n".join(_lines(problem_table(model), ())) + "\n")


def problem_table(model: Model) -> dict[str, Any]:
    """The table of a model, in the order in which one reads it."""
    table = model._to_table()
    first = {"kind": table["kind"], "format": FORMAT} | {key: table[key] for key in ("title", *_ORDER) if key in table}
    return first | table


def is_list_of_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, Mapping) for item in value)


def _lines(table: Mapping[str, Any], path: tuple[str, ...]) -> Iterator[str]:
    """Plain values first, as TOML demands. Below the top level, a table stays on one line."""
    headed = [
        key for key, value in table.items() if is_list_of_tables(value) or (isinstance(value, Mapping) and not path)
    ]
    for key, value in table.items():
        if key not in headed:
            line = f"{_key(key)} = {_value(value)}"
            if len(line) > WIDTH and isinstance(value, list):
                line = "\n".join([f"{_key(key)} = [", *(f"    {_value(item)}," for item in value), "]"])
            yield line
    for key in headed:
        name, value = ".".join((*path, key)), table[key]
        for entry in value if isinstance(value, list) else [value]:
            yield f"\n[[{name}]]" if isinstance(value, list) else f"\n[{name}]"
            yield from _lines(entry, (*path, key))


def _value(value: Any) -> str:
    import tomli_w

    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_key(key)} = {_value(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_value, value)) + "]"
    return repr(float(value)) if isinstance(value, float) else tomli_w.dumps({"a": value})[len("a = ") : -1]


def _key(key: str) -> str:
    return key if key.isascii() and key.replace("-", "_").isidentifier() else _value(key)
