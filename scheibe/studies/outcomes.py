"""What one solve gives to the table of a study, and the journal that keeps it across an interruption."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from scheibe.core.errors import InputError, ScheibeError
from scheibe.core.result import Result
from scheibe.core.units import unit_label
from scheibe.files.problem import build
from scheibe.files.stored import table_sets
from scheibe.studies.variants import Task

FACTS = ("estimated_error", "unknowns", "warnings")  # in every row, whichever columns are chosen
_FIRST_LINE = b'"journal of a scheibe sweep, format 1"\n'


class Answer(NamedTuple):
    values: dict[str, Any]  # by their dotted keys in the JSON result
    units: dict[str, str]
    error: str = ""

    @classmethod
    def failure(cls, error: BaseException) -> Answer:
        return cls({}, {}, str(error) if isinstance(error, ScheibeError) else f"{type(error).__name__}: {error}")


def solve(task: Task) -> Answer:
    """Runs in a worker. Whatever goes wrong is the outcome of this variant alone."""
    try:
        result = build(task.table).solve(**task.options)
        cells = list(_cells(result))
    except Exception as error:
        return Answer.failure(error)
    facts = (float(result.estimated_error), int(result.unknowns), " ".join(result.warnings))
    values = dict(zip(FACTS, facts, strict=True)) | {key: cell for key, cell, _ in cells}
    return Answer(values, {key: unit for key, _, unit in cells if unit})


def _cells(result: Result) -> Iterator[tuple[str, Any, str]]:
    for word, name, tables in table_sets(result):
        for table in tables:
            prefix = f"{word}s.{name}.{table.key}" if name else table.key
            for row, cells in replace(table, single=False).to_dict().items():
                for column in table.columns:
                    cell = cells[column.name]
                    key = f"{prefix}.{column.name}" if table.single else f"{prefix}.{row}.{column.name}"
                    yield key, cell, unit_label(result.model.units, column.dimension) if isinstance(cell, float) else ""


class Journal:
    """Outcomes by the fingerprint of their task, one a line, each on the disk as soon as it is known.

    Failures are not kept: a variant that failed, perhaps for want of memory, is tried again.
    """

    def __init__(self, path: str | None) -> None:
        self.path = path
        self.outcomes: dict[str, Answer] = {}
        if path and os.path.exists(path):
            self._load(path)

    def _load(self, path: str) -> None:
        try:
            with open(path, "rb") as file:
                if file.readline(100) not in (_FIRST_LINE, b""):
                    raise InputError("is in the way of the sweep's journal. Move it, or rename the table.", file=path)
                for line in file:
                    try:
                        fingerprint, values, units = json.loads(line)
                        self.outcomes[fingerprint] = Answer(dict(values), dict(units))
                    except (ValueError, TypeError):
                        continue  # a line that a crash cut short
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}.", file=path) from None

    def add(self, fingerprint: str, outcome: Answer) -> None:
        self.outcomes[fingerprint] = outcome
        if self.path is None or outcome.error:
            return
        line = json.dumps([fingerprint, outcome.values, outcome.units]).encode()
        try:
            with open(self.path, "ab") as file:  # the newline goes first, to end a line that a crash cut short
                file.write((b"\n" if file.tell() else _FIRST_LINE) + line)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}.", file=self.path) from None
