"""`scheibe schema`: the JSON schema of problem files."""

from __future__ import annotations

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Save it as scheibe.json, and begin a problem file with the line: #:schema ./scheibe.json"


def run(arguments: argparse.Namespace) -> int:
    import json

    from scheibe.files.schema import problem_schema

    print(json.dumps(problem_schema(), indent=1))
    return 0
