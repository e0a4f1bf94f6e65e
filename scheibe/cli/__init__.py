"""The `scheibe` command."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> int:
    from scheibe.core.errors import InputError, ScheibeError
    from scheibe.files.problem import Problem

    parser = argparse.ArgumentParser(prog="scheibe")
    run = parser.add_subparsers(required=True).add_parser("run")
    run.add_argument("file")
    run.add_argument("--json", action="store_true")
    run.add_argument("--tolerance", type=float)
    run.add_argument("--spacing", type=float)
    run.add_argument("--solver")
    run.add_argument("--scheme")
    given = vars(parser.parse_args(arguments))
    options = {name: given[name] for name in ("tolerance", "spacing", "solver", "scheme") if given[name] is not None}
    try:
        problem = Problem.open(given["file"])
        with problem.locating():
            print(json.dumps(problem.model().solve(**options).to_dict(), indent=2))
    except ScheibeError as error:
        print(f"scheibe: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0
