"""The arguments that `run` and `sweep` share: the problem, how to solve it, and where output may go."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from scheibe.core.model import Model

SOLVING = ("tolerance", "spacing", "scheme", "solver")


def add_problem(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("file", nargs="?", metavar="FILE", help="a problem file")
    source.add_argument("--example", metavar="NAME", help="a bundled example in place of a file")
    group = parser.add_argument_group("accuracy")
    group.add_argument("--tolerance", metavar="T", help="the error allowed, from 1e-5 to 0.1 (default: 0.01)")
    group.add_argument("--solver", metavar="NAME", help="direct (the default) or gauss-seidel")
    group.add_argument("--scheme", metavar="NAME", help="the stencil, such as 13-point (default: by the tolerance)")
    group.add_argument("--spacing", metavar="H", help="one uniform grid of this width, without refinement")


def add_decimal_comma(group: Any) -> None:
    group.add_argument("--decimal-comma", action="store_true", help="write CSV with decimal commas and semicolons")


def problem_path(arguments: argparse.Namespace) -> str:
    from scheibe.examples import path_of

    return arguments.file if arguments.example is None else str(path_of(arguments.example))


def solving_options(arguments: argparse.Namespace, model: Model) -> dict[str, Any]:
    """The keywords for `solve`. A tolerance may be given in per cent, and a spacing with its unit."""
    from inspect import signature

    from scheibe.core.dimensions import LENGTH, NUMBER
    from scheibe.core.errors import InputError, located
    from scheibe.core.model import check_tolerance
    from scheibe.files.measures import convert

    options = {name: value for name in SOLVING if (value := getattr(arguments, name)) is not None}
    with flagged():
        for name, value in options.items():
            if name not in signature(model.solve).parameters:
                raise InputError(f"a {model.kind} has no such choice. Leave it out.", (name,))
            if dimension := {"tolerance": NUMBER, "spacing": LENGTH}.get(name):
                with located(name):
                    options[name] = convert(value, dimension, model.units)
        if "tolerance" in options:
            check_tolerance(options["tolerance"])
    return options


@contextmanager
def flagged() -> Iterator[None]:
    """An error in a keyword of `solve` lies on the command line, not in the file."""
    from scheibe.core.errors import InputError

    try:
        yield
    except InputError as error:
        if len(error.key) == 1 and error.key[0] in SOLVING:
            error.file = f"--{error.key[0]}"
            error.key = ()
        raise


def check_outputs(outputs: Mapping[str, tuple[str, Sequence[str]]], inputs: Sequence[str]) -> None:
    """Refuse, before any work, to write over an input or twice to one file. By flag: the path and its endings."""
    from scheibe.core.errors import InputError
    from scheibe.files.saving import check_target

    taken = dict.fromkeys(inputs, "an input, which is never overwritten")
    for flag, (path, endings) in outputs.items():
        for other, what in taken.items():
            if _same(path, other):
                raise InputError(f"'{path}' is {what}. Choose another name.", file=flag)
        check_target(path)
        if not path.lower().endswith(tuple(endings)):
            raise InputError(f"expected a name that ends in {' or '.join(endings)}, not '{path}'.", file=flag)
        taken[path] = f"also the file of {flag}"


def _same(first: str, second: str) -> bool:
    if os.path.exists(first) and os.path.exists(second):
        return os.path.samefile(first, second)
    return os.path.normcase(os.path.realpath(first)) == os.path.normcase(os.path.realpath(second))
