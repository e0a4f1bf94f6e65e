"""`scheibe run`: from a problem file to a summary, a figure, a report and exports."""

from __future__ import annotations

import argparse
import os
import warnings
from typing import TYPE_CHECKING, Any

from scheibe.cli import console, options

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from scheibe.core.model import Model
    from scheibe.core.result import Result

OUTPUTS = {  # the flag: the endings that its file may have, and what it holds
    "plot": ((".png", ".svg", ".pdf"), "a figure of the result"),
    "report": ((".html", ".htm"), "the calculation report"),
    "view": ((".html", ".htm"), "the viewer, one page in which to explore the result"),
    "save": ((".json",), "the JSON result with its problem, for `scheibe show`"),
    "tables": ((".csv",), "every table"),
    "fields": ((".csv",), "every quantity at points all over the structure"),
    "vtu": ((".vtu",), "the same for ParaView"),
    "dxf": ((".dxf",), "the outline and the trajectories"),
}
_OF_ONE_SET = ("plot", "fields", "vtu", "dxf")  # the others hold every case and combination
_EXPORTS = ("fields", "vtu", "dxf")  # where no set is chosen, these hold all loads together


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_problem(parser)
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print the result as JSON, and nothing else")
    group.add_argument("--full", action="store_true", help="print every table, and append them to --report")
    for flag, (endings, content) in OUTPUTS.items():
        group.add_argument(f"--{flag}", metavar="FILE", help=f"write {content} ({', '.join(endings)})")
    group.add_argument("--quantity", metavar="NAME", help="what --plot shows instead: sigma_x, m_y, a_x, modes, ...")
    loads = group.add_mutually_exclusive_group()
    for word in ("case", "combination"):
        purpose = f"the {word} for --plot, the figures of --report, --fields, --vtu and --dxf"
        loads.add_argument(f"--{word}", metavar="NAME", help=purpose)
    options.add_decimal_comma(group)


def run(arguments: argparse.Namespace) -> int:
    from scheibe.core.progress import announce
    from scheibe.files.problem import Problem

    problem = Problem.open(options.problem_path(arguments))
    model = problem.model()
    keywords = options.solving_options(arguments, model)
    outputs = {flag: path for flag in OUTPUTS if (path := getattr(arguments, flag)) is not None}
    inputs = [problem.path, *problem.sources.paths]
    options.check_outputs({f"--{flag}": (path, OUTPUTS[flag][0]) for flag, path in outputs.items()}, inputs)
    _check_wishes(arguments, model)
    with console.progress(), problem.locating(), options.flagged():
        result = model.solve(**keywords)
        announce("Working out the tables")
        text = _json(result) if arguments.json else _text(result, problem.sources.echoes, arguments.full)
        remarks = [f"Problem file: {os.path.basename(problem.path)}.", *problem.sources.echoes]
        with warnings.catch_warnings(record=True) as doubts:  # such as a missing font
            for flag, path in outputs.items():  # before printing, so that a closed pipe costs no file
                _write(flag, path, result, arguments, remarks)
    print(text, flush=True)
    for line in (problem.sources.echoes if arguments.json else []) + [f"Wrote {path}" for path in outputs.values()]:
        console.tell(line)
    for doubt in doubts:
        console.tell(f"Warning: {doubt.message}")
    _tell_of_sums(arguments, model)
    return 0


def _tell_of_sums(arguments: argparse.Namespace, model: Model) -> None:
    exported = [path for flag in _EXPORTS if (path := getattr(arguments, flag))]
    if exported and (model.combinations or model.actions) and arguments.case is None and arguments.combination is None:
        console.tell(
            f"Warning: all loads act together, unfactored, in {', '.join(exported)}, even cases that exclude each "
            "other. Choose a state with --combination."
        )


def _check_wishes(arguments: argparse.Namespace, model: Model) -> None:
    from scheibe.core.errors import InputError, suggest
    from scheibe.core.model import case_names, combinations_of
    from scheibe.files.exports.dxf import check_plane

    if arguments.dxf is not None:
        check_plane(model)
    if arguments.quantity is not None and arguments.plot is None:
        raise InputError("chooses what --plot shows. Add --plot FILE.", file="--quantity")
    for word, names in (("case", case_names(model)), ("combination", list(combinations_of(model)))):
        if (name := getattr(arguments, word)) is None:
            continue
        if name not in names:
            raise InputError(f"there is no {word} '{name}'. {suggest(name, names)}", file=f"--{word}")
        if not any(getattr(arguments, flag) for flag in (*_OF_ONE_SET, "report")):
            mend = "chooses the loads for --plot, --report, --fields, --vtu or --dxf. Add one."
            raise InputError(mend, file=f"--{word}")


def _json(result: Result) -> str:
    import json

    from scheibe.files.stored import json_result

    return json.dumps(json_result(result), indent=2)


def _text(result: Result, echoes: list[str], full: bool) -> str:
    from scheibe.report.summary import summary_text
    from scheibe.report.terminal import result_text

    text_of = result_text if full else summary_text
    return text_of(result, console.width(), echoes)


def _chosen(result: Result, arguments: argparse.Namespace) -> Result:
    from scheibe.core.errors import InputError
    from scheibe.core.states import chosen_state

    try:
        return chosen_state(result, arguments.case, arguments.combination)
    except InputError:  # the names were checked before the solve
        mend = "where supports lift off, a case has no result of its own. Use --combination."
        raise InputError(mend, file="--case") from None


def _write(flag: str, path: str, result: Result, arguments: argparse.Namespace, remarks: list[str]) -> None:
    from scheibe import files, report
    from scheibe.core.progress import announce

    announce(f"Writing {path}")
    comma = {"decimal_comma": arguments.decimal_comma}
    writers: dict[str, tuple[Any, dict[str, Any]]] = {
        "plot": (_write_plot, {"quantity": arguments.quantity}),
        "report": (
            report.write_report,
            {"remarks": remarks, "case": arguments.case, "combination": arguments.combination, "full": arguments.full},
        ),
        "view": (_write_view, {}),
        "save": (files.write_result, {}),
        "tables": (files.write_tables, comma),
        "fields": (files.write_fields, comma),
        "vtu": (files.write_vtu, {}),
        "dxf": (files.write_dxf, {}),
    }
    writer, keywords = writers[flag]
    chosen = _chosen(result, arguments)
    writer(chosen if flag in _OF_ONE_SET else result, path, **keywords)


def _write_view(result: Result, path: str) -> None:
    result.view().save(path)


def _write_plot(result: Result, path: str, quantity: str | None) -> None:
    from scheibe import plots
    from scheibe.files.saving import replacing
    from scheibe.plots.figure import offscreen

    with offscreen(), replacing(path) as draft:
        figure = plots.overview(result) if quantity is None else _picture_of(quantity, result)
        figure.savefig(draft, format=path.rpartition(".")[2].lower(), dpi=160)


def _picture_of(quantity: str, result: Result) -> Figure:
    """Of the analysis, or else of the first check that has this quantity."""
    from scheibe import plots
    from scheibe.core.errors import InputError, suggest
    from scheibe.design.field import designs_of

    if quantity == "modes":
        return plots.modes(result)
    owners = {own.name: source for source in reversed([result, *designs_of(result)]) for own in source.quantities}
    if quantity not in owners:
        raise InputError(f"there is no result '{quantity}'. {suggest(quantity, owners)}", file="--quantity")
    return (plots.diagram if result.model.kind in ("shell", "beam") else plots.contours)(owners[quantity], quantity)
