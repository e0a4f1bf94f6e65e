"""The `scheibe` command. A subcommand is a module with `add_arguments` and `run`, which makes its slow imports."""

from __future__ import annotations

import argparse
import errno
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from scheibe.cli import bortsch, example, run, schema, show, sweep, view
from scheibe.cli.console import prepare_streams, tell
from scheibe.core.version import VERSION

COMMANDS = {
    "run": (run, "solve a problem file, and print, draw, report or export its result"),
    "view": (view, "solve a problem file, and open its result in the browser"),
    "example": (example, "list the bundled examples, or write one into this folder"),
    "sweep": (sweep, "solve a problem for many values, and write one table"),
    "show": (show, "print a saved JSON result"),
    "schema": (schema, "print the JSON schema of problem files, for editors"),
    "bortsch": (bortsch, "repeat Bortsch's calculation of 1929, beside the converged values"),
}
FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        tell(f"{self.prog}: {message}. See `{self.prog} --help`.")
        raise SystemExit(BAD_INPUT)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, by default those of the process, and return its exit code."""
    prepare_streams()
    try:
        code = _run(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except KeyboardInterrupt:
        tell("scheibe: interrupted.")
        return INTERRUPTED
    except OSError as error:
        with suppress(OSError):  # if standard output failed, Python would fail on it again as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if _is_closed_pipe(error):
            return PIPE_CLOSED
        tell(f"scheibe: {error}")
        return FAILED
    return code


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports a write to a closed pipe as an invalid argument. Unlike a bad path, it names no file."""
    return isinstance(error, BrokenPipeError) or (error.errno == errno.EINVAL and error.filename is None)


def _run(words: list[str]) -> int:
    parser = _parser(words[0] if words else "")
    if words and words[0].lower().endswith(".toml"):
        tell(f"scheibe: to solve this file, write: scheibe run {' '.join(words)}")
        return BAD_INPUT
    try:
        arguments = parser.parse_args(words or ["--help"])
    except SystemExit as stop:
        return int(stop.code or 0)

    from scheibe.core.errors import InputError, ScheibeError

    module, _ = COMMANDS[words[0]]
    try:
        return module.run(arguments)
    except ScheibeError as error:
        tell(f"scheibe: {error}")
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except MemoryError:
        tell("scheibe: out of memory. Try a larger --tolerance or --spacing.")
        return FAILED


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="scheibe",
        description="Stresses in walls, slabs, shells and beams, to a stated accuracy and without a mesh.",
        epilog="To begin: scheibe run --example deep-beam-window --plot wall.png",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"scheibe {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, (module, summary) in COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
        if name == chosen:
            module.add_arguments(command)
    return parser
