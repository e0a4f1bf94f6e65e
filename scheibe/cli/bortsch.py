"""`scheibe bortsch`: the example of the paper of 1929, recomputed."""

from __future__ import annotations

import argparse
import json
import textwrap
from collections.abc import Mapping
from typing import TYPE_CHECKING

from scheibe.cli import console

if TYPE_CHECKING:
    from scheibe.bortsch.tables import Block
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
_TABLE_1 = (
    "Table 1: ordinates over 2 p e², on his net of width e. Rows u to z run from 5 e above the centre down to it, and "
    "columns from the axis of the load outwards. Two entries are slips: u3 of case b should read 0.993, and u1 of "
    "case c 2.367."
)
_TABLE_2 = (
    "Table 2: stresses over p in case c, on the same net. Row t is the loaded edge. Names and signs are his: "
    "compression is positive, sigma_x acts along the load, and shears have no sign. At t1, where the load ends, he "
    "takes none of it and we take half. His principal values at u3 do not follow from his three stresses there."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--spacing", type=float, default=1.0, metavar="H", help="the width of the net; his was 1")
    parser.add_argument("--tables", action="store_true", help="add his Tables 1 and 2 beside ours, on his own net")
    parser.add_argument("--json", action="store_true", help="print the values as JSON")
    parser.add_argument("--plot", metavar="FILE", help="draw his figures of stresses and trajectories: PNG, SVG or PDF")


def run(arguments: argparse.Namespace) -> int:
    from scheibe.bortsch import comparison
    from scheibe.cli.options import check_outputs, flagged

    if arguments.plot is not None:
        check_outputs({"--plot": (arguments.plot, (".png", ".svg", ".pdf"))}, [])
    with flagged():
        table = comparison(spacing=arguments.spacing)
    if arguments.json:
        added = _tables_as_json() if arguments.tables else {}
        print(json.dumps(table.to_dict() | added, indent=2))
    else:
        print(_text(table, arguments.spacing))
        if arguments.tables:
            print(f"\n{_tables_as_text()}")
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
    return "\n\n".join([_wrap(_PROBLEM), "\n".join(lines), "Why they differ:", *map(_wrap, reasons)])


def _wrap(text: str) -> str:
    return textwrap.fill(text, min(console.width(), 100), break_on_hyphens=False)


def _tables_as_json() -> dict[str, object]:
    from scheibe.bortsch.tables import ordinate_table, stress_table

    def plain(blocks: Mapping[str, Block]) -> object:
        return {name: {row: entry._asdict() for row, entry in block.items()} for name, block in blocks.items()}

    return {"table_1": plain(ordinate_table()), "table_2": plain(stress_table())}


def _tables_as_text() -> str:
    from scheibe.bortsch.tables import ordinate_table, stress_table

    first = [_block_text(f"case {case}", block, decimals=3) for case, block in ordinate_table().items()]
    second = [_block_text(name, block, decimals=4) for name, block in stress_table().items()]
    return "\n\n".join([_wrap(_TABLE_1), *first, _wrap(_TABLE_2), *second])


def _block_text(title: str, block: Block, decimals: int) -> str:
    """Each printed row, with ours below it."""

    def cell(value: float | None) -> str:
        return f"{'-':>9}" if value is None else f"{value:z9.{decimals}f}"

    lines = [f"{title:12}" + "".join(f"{column:9}" for column in range(len(block)))]
    for letter, entry in block.items():
        lines.append(f"{letter} printed   " + "".join(map(cell, entry.printed)))
        lines.append("  recomputed" + "".join(map(cell, entry.recomputed)))
    return "\n".join(lines)


def _draw(path: str, spacing: float) -> None:
    from scheibe import bortsch
    from scheibe.files.saving import replacing
    from scheibe.plots.figure import offscreen
    from scheibe.plots.net import overview_in_p_and_e

    solution = bortsch.Net(bortsch.square(), spacing=6 / round(6 / spacing)).solve()
    with offscreen(), replacing(path) as draft:
        overview_in_p_and_e(solution).savefig(draft, format=path.rpartition(".")[2].lower())
