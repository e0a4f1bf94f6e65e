"""Putting measured rows into docs/performance.md, between its marks."""

from __future__ import annotations

import os
import platform
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from benchmarks.clocks import ROOT
from benchmarks.race import PEERS
from benchmarks.rows import TOLERANCES, Row
from scheibe.files.saving import save_text

PAGE = ROOT / "docs" / "performance.md"
_OF_A_RUN = ("Unknowns", "Time", "Error")
HEADS = {
    "ratios": ("Work", "scheibe", "Against", "Ratio", "Target", "Verdict"),
    "real": ("File", *(f"{head}, {label}" for label in ("1 %", "0.1 %") for head in _OF_A_RUN), "All tables, 1 %"),
    "walls": ("Wall", *(f"{name}, {label}" for label in TOLERANCES for name in ("scheibe", *PEERS))),
}


def line(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def machine() -> str:
    processor, packages = platform.processor() or platform.machine(), [f"Python {platform.python_version()}"]
    with suppress(OSError, IndexError):
        processor = re.findall(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text())[0]
    for name in ("NumPy", "SciPy", "scikit-fem", "NGSolve"):
        with suppress(PackageNotFoundError):
            packages.append(f"{name} {version(name)}")
    return f"{processor}, one of {os.cpu_count()} cores, {platform.system()}.\n{', '.join(packages)}."


def updated(text: str, rows: Sequence[Row]) -> str:
    """A row takes the place of the one with its name. The others stay."""
    for table in dict.fromkeys(row.table for row in rows):
        text = _between_marks(text, table, partial(_merged, [row for row in rows if row.table == table]))
    return _between_marks(text, "machine", lambda _: machine())


def write(rows: Sequence[Row]) -> None:
    save_text(PAGE, updated(PAGE.read_text(encoding="utf-8"), rows))


def _merged(rows: Sequence[Row], table: str) -> str:
    head, old = HEADS[rows[0].table], table.splitlines()[2:]
    lines = {entry.split("|")[1].strip(): entry for entry in old} | {row.cells[0]: line(row.cells) for row in rows}
    return "\n".join([line(head), line(["---", *["---:"] * (len(head) - 1)]), *lines.values()])


def _between_marks(text: str, name: str, change: Callable[[str], str]) -> str:
    start, end = f"<!-- {name} -->", f"<!-- end of {name} -->"
    before, rest = text.split(start)
    inside, after = rest.split(end)
    return f"{before}{start}\n\n{change(inside.strip())}\n\n{end}{after}"
