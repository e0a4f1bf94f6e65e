"""`scheibe example`: the bundled problem files."""

from __future__ import annotations

import argparse
import os
import textwrap

from scheibe.cli import console


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="write NAME.toml here; no file is ever overwritten")


def run(arguments: argparse.Namespace) -> int:
    print(_listing() if arguments.name is None else _copy(arguments.name))
    return 0


def _listing() -> str:
    from scheibe.examples import descriptions

    examples = descriptions()
    indent = max(map(len, examples)) + 2
    lines = [
        textwrap.fill(text, console.width(), initial_indent=name.ljust(indent), subsequent_indent=" " * indent)
        for name, text in examples.items()
    ]
    return "\n".join(
        [*lines, "", "Write one here with `scheibe example NAME`, or solve it with `scheibe run --example NAME`."]
    )


def _copy(name: str) -> str:
    from scheibe.core.errors import InputError
    from scheibe.examples import files_of
    from scheibe.files.saving import replacing

    sources = files_of(name)
    for source in sources:
        if os.path.lexists(source.name):
            raise InputError("exists already, and is left as it is. Move it, or use another folder.", file=source.name)
    for source in sources:
        with replacing(source.name) as draft, open(draft, "wb") as file:
            file.write(source.read_bytes())
    names = " and ".join(source.name for source in sources)
    return f"Wrote {names}. Solve it with: scheibe run {sources[0].name} --plot {sources[0].stem}.png"
