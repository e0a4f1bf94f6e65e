"""Reading a problem file: its text becomes a table, and the table a model."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from scheibe.core.dimensions import Dimension
from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import keyword, shown
from scheibe.core.model import Model
from scheibe.core.records import take_key
from scheibe.core.result import FORMAT
from scheibe.core.units import Units
from scheibe.files.syntax import parse
from scheibe.files.text import FilePath, read_text

KINDS = {
    "wall": ("scheibe.walls", "Wall"),
    "slab": ("scheibe.slabs", "Slab"),
    "shallow-shell": ("scheibe.shallow", "ShallowShell"),
    "shell": ("scheibe.shells", "Shell"),
    "beam": ("scheibe.beams", "Beam"),
}


def read(path: FilePath) -> Any:
    """The model that a problem file describes: a Wall, Slab, ShallowShell, Shell or Beam."""
    problem = Problem.open(path)
    with problem.locating():
        return build(problem.table)


@dataclass(frozen=True)
class Problem:
    """A problem file as it was read, so that an error can be traced to its line."""

    path: str
    text: str
    table: dict[str, Any]

    @classmethod
    def open(cls, path: FilePath) -> Problem:
        try:
            return cls(os.fspath(path), *parse(read_text(path)))
        except InputError as error:
            error.file = os.fspath(path)
            raise

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Give this file, and the line of its key, to any InputError raised inside."""
        try:
            yield
        except InputError as error:
            if error.file is None:
                from scheibe.files.lines import line_of

                error.file, error.line = self.path, line_of(error.key, self.text, self.table)
            raise


def build(table: dict[str, Any]) -> Model:
    """The model of a table that has `kind` at its top."""
    version, table = take_key(table, "format")
    check_format(version)
    kind, table = take_key(table, "kind")
    record = model_class(kind)
    units = units_of(table)

    def convert(text: str, dimension: Dimension) -> float:
        from scheibe.files import measures

        return measures.convert(text, dimension, units)

    return record._from_table(table, convert)


def units_of(table: dict[str, Any]) -> Units:
    with located("units"):
        return Units._from_table(take_key(table, "units")[0] or {}, lambda *_: 0.0)


def check_format(version: Any) -> None:
    if version is None or (type(version) is int and version == FORMAT):
        return
    if type(version) is int and version > FORMAT:
        message = f"this file has format {version}, but this version of scheibe reads format {FORMAT}. Update scheibe."
        raise InputError(message, ("format",))
    raise InputError(f"expected the number {FORMAT}, not {shown(version)}.", ("format",))


def model_class(kind: Any) -> type[Model]:
    if kind is None:
        raise InputError(f"'kind' is missing. Begin the file with kind = \"wall\", or another of: {', '.join(KINDS)}.")
    if not isinstance(kind, str) or keyword(kind) not in KINDS:
        raise InputError(f"{shown(kind)} is not a kind of structure. {suggest(kind, KINDS)}", ("kind",))
    package, name = KINDS[keyword(kind)]
    return getattr(import_module(package), name)
