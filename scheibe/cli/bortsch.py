"""`scheibe bortsch`: the example of the paper of 1929, recomputed."""

from __future__ import annotations

import argparse
import json
import textwrap
from typing import TYPE_CHECKING

from scheibe.cli import console

if TYPE_CHECKING:
    from scheibe.core.tables import Table

_PROBLEM = (
    "Bortsch's square: side 12 e, pressed by p over a width of 2 e on two opposite edges, so P = 2 e p. "
    "Poisson's ratio is 1/6 and the modular ratio 15."
)
_REASONS = (
    "printed: the values in the paper. He stopped after three or four Gauss-Seidel sweeps, when they changed little, "
    "but his ordinates were still up to 0.05 short of the solution of his equations.",
    "recomputed: the exact solution of his equations on a net of width {spacing:g} e, with his formulas 6 and 15. "
    "He takes the ordinates just outside the edge straight from the outer stress function, though the inner one curves "
    "away from it. That error only halves when the mesh is halved: try --spacing {finer:g}. The stress under the "
    "load does not converge at all: his formula 15 for the edge suits his net, but tends to twice the true value.",
    "converged: the general solver, to a tolerance of 1e-5. It meets the conditions on the edge to higher order, "
    "and refines at the ends of the load.",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--spacing", type=float, default=1.0, metavar="H", help="the width of the net; his was 1")
    parser.add_argument("--json", action="store_true", help="print the table as JSON")
    parser.add_argument("--plot", metavar="FILE", help="draw his figures of stresses and trajectories: PNG, SVG or PDF")


def run(arguments: argparse.Namespace) -> int:
    from scheibe.bortsch import comparison
    from scheibe.cli.options import check_outputs, flagged

    if arguments.plot is not None:
        check_outputs({"--plot": (arguments.plot, (".png", ".svg", ".pdf"))}, [])
    with flagged():
        table = comparison(spacing=arguments.spacing)
    print(json.dumps(table.to_dict(), indent=2) if arguments.json else _text(table, arguments.spacing))
    if arguments.plot is not None:
        _draw(arguments.plot, arguments.spacing)
        console.tell(f"Wrote {arguments.plot}")
    return 0


def _text(table: Table, spacing: float) -> str:
    from scheibe.bortsch.example import PRINTED

    width = max(map(len, table.rows))
    lines = [f"{'':{width}}  {'printed':>7}  {'recomputed':>10}  {'converged':>9}"]
    for name, row in table.rows.items():
        lines.append(f"{name:{width}}  {PRINTED[name]:<7}  {row['recomputed']:10.4f}  {row['converged']:9.5f}")
    reasons = [reason.format(spacing=spacing, finer=spacing / 2) for reason in _REASONS]
    wrap = textwrap.TextWrapper(min(console.width(), 100), break_on_hyphens=False).fill
    return "\n\n".join([wrap(_PROBLEM), "\n".join(lines), "Why they differ:", *map(wrap, reasons)])


def _draw(path: str, spacing: float) -> None:
    from scheibe import bortsch, plots
    from scheibe.files.saving import replacing
    from scheibe.plots.figure import offscreen

    solution = bortsch.Net(bortsch.square(), spacing=6 / round(6 / spacing)).solve()
    with offscreen(), replacing(path) as draft:
        plots.overview(solution, edge=15).savefig(draft, format=path.rpartition(".")[2].lower())
