"""`scheibe sweep`: one problem for many values, and one table."""

from __future__ import annotations

import argparse
import os
import re
import sys
from typing import TYPE_CHECKING, Any

from scheibe.cli import console, options

if TYPE_CHECKING:
    from scheibe.studies.study import Study

MOST_PRINTED = 60, 8  # rows and columns; a larger table is only written
_RANGE = re.compile(r"([-+.\deE]+):([-+.\deE]+):([-+.\deE]+) *(.*)")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_problem(parser)
    group = parser.add_argument_group("study")
    group.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="KEY=VALUES",
        help="a key of the problem, with a list (geometry.thickness=0.2,0.25) or with FIRST:LAST:STEP; may be repeated",
    )
    group.add_argument("--together", action="store_true", help="step through the lists side by side, not crossed")
    group.add_argument("--out", metavar="FILE", help="the table (default: NAME-sweep.csv); the same command resumes")
    group.add_argument(
        "--column", action="append", default=[], metavar="KEY", help="only this result; * matches any text"
    )
    options.add_decimal_comma(group)
    where = group.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="N", help="processes to use (default: one a core)")
    where.add_argument("--cluster", metavar="ADDRESS", help="a Dask scheduler, as tcp://HOST:PORT")


def run(arguments: argparse.Namespace) -> int:
    from scheibe.core.errors import InputError
    from scheibe.core.model import DEFAULT_TOLERANCE
    from scheibe.files.problem import Problem
    from scheibe.studies.study import Study

    problem = Problem.open(options.problem_path(arguments))
    keywords = {"tolerance": DEFAULT_TOLERANCE} | options.solving_options(arguments, problem.model())
    path = arguments.out or f"{os.path.splitext(os.path.basename(problem.path))[0]}-sweep.csv"
    options.check_outputs({"--out": (path, [".csv"])}, [problem.path, *problem.sources.paths])
    if arguments.workers is not None and arguments.workers < 1:
        raise InputError(f"must be at least 1, not {arguments.workers}.", file="--workers")
    try:
        study = Study(problem, _value_sets(arguments), keywords, arguments.column, path)
        study.run(arguments.workers, None, arguments.cluster, sys.stderr.isatty(), arguments.decimal_comma)
    except InputError as error:
        if error.key in (("columns",), ("cluster",)):
            error.file = f"--{error.key[0]}".removesuffix("s")
            error.key = ()
        error.file = error.file or "--vary"
        raise
    except KeyboardInterrupt:
        console.tell("What was solved is kept. Give the same command to go on.")
        raise
    for echo in problem.sources.echoes:
        console.tell(echo)
    return _summary(study, path)


def _value_sets(arguments: argparse.Namespace) -> list[dict[str, Any]]:
    from scheibe.core.errors import InputError, located
    from scheibe.studies.variants import value_sets

    lists: dict[str, list[Any]] = {}
    for written in arguments.vary:
        found = re.fullmatch(r'((?:"[^"]*"|[^="])+)=(.+)', written)
        if not found:
            raise InputError(f"expected KEY=VALUES, as in geometry.thickness=0.2,0.25, not '{written}'.")
        with located(key := found[1].strip()):
            if key in lists:
                raise InputError("is varied twice. Give all its values at once.")
            lists[key] = _values(found[2].strip())
    if not arguments.together:
        return value_sets(lists)
    if len({len(values) for values in lists.values()}) > 1:
        counts = ", ".join(f"{len(values)} for {key}" for key, values in lists.items())
        raise InputError(f"with --together, every key needs as many values, but there are {counts}.")
    return value_sets([dict(zip(lists, values, strict=True)) for values in zip(*lists.values(), strict=True)])


def _values(text: str) -> list[Any]:
    """Values as a problem file spells them. Words and values with units need no quotes, which a shell would eat."""
    from scheibe.core.errors import InputError

    if found := _RANGE.fullmatch(text):
        return [f"{number:.12g} {found[4]}" if found[4] else number for number in _steps(*found.groups()[:3])]
    if re.match(r"[-+.,\d]+:|.*\d,\d+[; ] *(?!1/\D)[-\d]", text):
        raise InputError(
            f"expected a list such as 0.2,0.25 or a range such as 0.2:0.4:0.05, with decimal points, not '{text}'."
        )
    values = _toml(f"[{text}]")
    if not isinstance(values, list):
        values = [_toml(item.strip()) for item in text.split(",")]
    return _with_shared_units(values)


def _with_shared_units(values: list[Any]) -> list[Any]:
    """A unit also holds for the bare numbers before it, as in `20,25,30 cm`."""
    from scheibe.core.errors import InputError
    from scheibe.files.measures import is_compound, written_unit

    shared = list(values)
    bare: list[int] = []
    for index, value in enumerate(values):
        unit = written_unit(str(value))
        if unit == "":
            bare.append(index)
        elif unit is not None:
            if bare and is_compound(value):
                raise InputError(f"is {values[bare[0]]} in feet or in inches? Give each value its unit.")
            for earlier in bare:
                shared[earlier] = f"{values[earlier]} {unit}"
            bare = []
    if bare and any(written_unit(str(value)) for value in values):
        numbers = ", ".join(str(values[index]) for index in bare)
        console.tell(f"scheibe: --vary: no unit follows {numbers}, so the units of the problem file hold there.")
    return shared


def _toml(text: str) -> Any:
    import tomllib

    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text


def _steps(*texts: str) -> list[float]:
    from decimal import Decimal

    from scheibe.core.errors import InputError, LimitError
    from scheibe.studies.variants import MOST_VARIANTS

    try:
        first, last, step = map(Decimal, texts)  # exact, so that the last value is not lost to rounding
        step = step.copy_sign(last - first)
        count = (last - first) / step
    except ArithmeticError:
        raise InputError(
            f"expected three numbers, FIRST:LAST:STEP, with a step that is not 0, not {':'.join(texts)}."
        ) from None
    if count >= MOST_VARIANTS:
        raise LimitError(f"this range has more than {MOST_VARIANTS:,} values, which is the limit. Take a larger step.")
    if 0 < count < 1:
        raise InputError("the step is larger than the range. The third number is the step, not the number of values.")
    return [float(first + index * step) for index in range(int(count) + 1)]


def _summary(study: Study, path: str) -> int:
    from scheibe.report.sheets import Column, Sheet
    from scheibe.report.terminal import printable, sheet_lines

    rows = study.rows()
    units = study.units()
    names = [name for name in rows[0] if name not in ("error", "warnings", "unknowns")]
    labels = [str(number) for number in range(1, len(rows) + 1)]
    lines = []
    if len(rows) <= MOST_PRINTED[0] and len(names) <= MOST_PRINTED[1]:
        columns = [Column(name, units.get(name, ""), [_cell(row[name], name) for row in rows]) for name in names]
        lines += [*sheet_lines(Sheet("Variants", labels, columns), console.width()), ""]
    failed = [
        f"Variant {label} failed: {row['error']}" for label, row in zip(labels, rows, strict=True) if row["error"]
    ]
    counts = {
        "failed": len(failed),
        "with warnings": sum(bool(row["warnings"]) for row in rows),
        "from the journal": study.resumed,
    }
    remarks = "".join(f", {count} {what}" for what, count in counts.items() if count)
    print("\n".join(map(printable, [*lines, *failed[:5], f"Wrote {path}: {len(rows)} variants{remarks}."])))
    return int(len(failed) == len(rows))


def _cell(value: Any, name: str) -> str:
    if isinstance(value, float):
        return f"{value:.1e}" if name == "estimated_error" else f"{value:.5g}"
    return "" if value is None else str(value)
