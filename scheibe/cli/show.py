"""`scheibe show`: the summary or the tables of a saved result, without solving again."""

from __future__ import annotations

import argparse

from scheibe.cli import console


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="what `scheibe run` wrote with --save, or printed with --json")
    parser.add_argument("--full", action="store_true", help="print every table, not only the summary")


def run(arguments: argparse.Namespace) -> int:
    from scheibe.files import read_result
    from scheibe.report.summary import summary_text
    from scheibe.report.terminal import result_text

    text_of = result_text if arguments.full else summary_text
    print(text_of(read_result(arguments.file), console.width()))
    return 0
