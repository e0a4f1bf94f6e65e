"""Reading a problem file: its text becomes a table, and the table a model."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from scheibe.core.dimensions import Dimension
from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import Convert, shown
from scheibe.core.model import Model
from scheibe.core.records import from_table, take_key
from scheibe.core.result import FORMAT
from scheibe.core.units import Units
from scheibe.files.drawings.entries import SCHEMA as DRAWING_KEYS
from scheibe.files.drawings.entries import Sources
from scheibe.files.drawings.layer_keys import hint_at_layers
from scheibe.files.kinds import check_list, model_class
from scheibe.files.syntax import parse
from scheibe.files.text import FilePath, read_text


def read(path: FilePath) -> Any:
    """The model that a problem file describes: a Wall, Slab, ShallowShell, Shell or Beam.

    `path` is that of the file.
    """
    return Problem.open(path).model()


@dataclass(frozen=True)
class Problem:
    """A problem file as it was read, so that an error can be traced to its line."""

    path: str
    text: str
    table: dict[str, Any]
    sources: Sources

    @classmethod
    def open(cls, path: FilePath) -> Problem:
        name = os.fspath(path)
        try:
            return cls(name, *parse(read_text(name)), Sources(os.path.dirname(name)))
        except InputError as error:
            error.file = name
            raise

    def model(self) -> Model:
        with self.locating():
            return build(self.table, self.sources)

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Give this file, and the line of its key, to any InputError raised inside."""
        try:
            yield
        except InputError as error:
            if error.file is None:
                from scheibe.files.lines import line_of

                self._mind_drawings(error)
                error.file = self.path
                error.line = line_of(error.key, self.text, self.table)
            raise

    def _mind_drawings(self, error: InputError) -> None:
        """A model knows nothing of drawings: not their holes, not their keys, and not how large they came out."""
        hint_at_layers(error)
        if self.sources.floor:
            self.sources.floor.trace(error)
        key = error.key
        drawn = self.sources.drawn_holes
        if drawn and key[:2] == ("geometry", "holes") and len(key) > 2 and isinstance(key[2], int):
            error.key = (*key[:2], key[2] - drawn, *key[3:]) if key[2] >= drawn else key[:1]
        if key[:1] == ("geometry",) and error.message.startswith("unknown key. Use one of"):
            nearest = suggest(key[-1], DRAWING_KEYS)
            drawn_keys = f"{error.message} For a drawing: dxf, wkt or csv."
            error.message = f"unknown key. {nearest}" if nearest.endswith("?") else drawn_keys
        if self.sources.outline_echoes and re.search("boundary|outside|inside", error.message):
            error.message += " " + " ".join(self.sources.outline_echoes)


def build(table: dict[str, Any], sources: Sources | None = None) -> Model:
    """The model of a table that has `kind` at its top."""
    version, table = take_key(table, "format")
    check_format(version)
    kind, table = take_key(table, "kind")
    record = model_class(kind)

    def convert(text: str, dimension: Dimension) -> float:
        from scheibe.files import measures

        return measures.convert(text, dimension, units)

    units = units_of(table)
    if sources:
        table = sources.expand(table, units.length, convert, is_slab=record.kind == "slab")
    return model_from(record, table, convert)


def model_from(record: type[Model], table: dict[str, Any], convert: Convert) -> Model:
    """The model of this class. Its checks are read first, since a model does not know their kinds."""
    checks, rest = take_key(table, "checks")
    if checks is not None:
        with located("checks"):
            table = rest | {"checks": check_list().load(checks, convert)}
    return from_table(record, table, convert)


def units_of(table: dict[str, Any]) -> Units:
    with located("units"):
        return from_table(Units, take_key(table, "units")[0] or {}, lambda *_: 0.0)


def check_format(version: Any) -> None:
    if version is None or (type(version) is int and version == FORMAT):
        return
    if type(version) is int and version > FORMAT:
        message = f"this file has format {version}, but this version of scheibe reads format {FORMAT}. Update scheibe."
        raise InputError(message, ("format",))
    raise InputError(f"expected the number {FORMAT}, not {shown(version)}.", ("format",))
