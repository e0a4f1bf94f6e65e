"""`scheibe show`: the tables of a saved result, without solving again."""

from __future__ import annotations

import argparse

from scheibe.cli import console


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="what `scheibe run` wrote with --save, or printed with --json")


def run(arguments: argparse.Namespace) -> int:
    from scheibe.files import read_result
    from scheibe.report.terminal import result_text

    print(result_text(read_result(arguments.file), console.width()))
    return 0
