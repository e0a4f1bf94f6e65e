"""`scheibe view`: from a problem file to its viewer, open in the browser."""

from __future__ import annotations

import argparse
import os

from scheibe.cli import console, options
from scheibe.cli.run import OUTPUTS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_problem(parser)
    group = parser.add_argument_group("output")
    group.add_argument("--output", metavar="FILE", help="the page (default: NAME.view.html in this folder)")


def run(arguments: argparse.Namespace) -> int:
    import webbrowser
    from pathlib import Path

    from scheibe.files.problem import Problem

    problem = Problem.open(options.problem_path(arguments))
    model = problem.model()
    keywords = options.solving_options(arguments, model)
    path = f"{Path(problem.path).stem}.view.html" if arguments.output is None else arguments.output
    endings, _ = OUTPUTS["view"]
    options.check_outputs({"--output": (path, endings)}, [problem.path, *problem.sources.paths])
    with console.progress(), problem.locating(), options.flagged():
        result = model.solve(**keywords)
        result.view().save(path)
    for line in (*problem.sources.echoes, *(f"Warning: {warning}" for warning in result.warnings), f"Wrote {path}"):
        console.tell(line)
    if not webbrowser.open(Path(os.path.abspath(path)).as_uri()):
        console.tell("No browser was found. Open the page by hand.")
    return 0
