"""Writes docs/printed-examples.md by running an example of each method. The rows are in the folder `methods`."""

import runpy
import warnings
from pathlib import Path

from scheibe.classical import RangeWarning

HERE = Path(__file__).parent
PAGE = HERE.parent / "printed-examples.md"
SOURCES = ("poeschl_shells", "poeschl_walls", "wunderlich", "armierter_beton", "beles_soare", "bortsch")
INTRODUCTION = """\
# The methods of the five sources

Each row runs one example of a method, in the units of its source. Plain names in lower case are in
[`scheibe.classical`](classical.md), the others in `scheibe`. Printed values are given in the signs of scheibe. They
were read from scans without figures, so a misprint cannot always be told from a fault of the scan. Where a source
prints no number, the example is our own. Differences of less than 1 % mostly get no comment.

`python docs/scripts/methods_table.py` writes this page.
"""


def sources() -> list[dict]:
    """Each has a TITLE, its ROWS of (method, function, example, printed, value, note), and what is LEFT_OUT."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RangeWarning)  # some printed examples lie outside their method's range
        return [runpy.run_path(str(HERE / "methods" / f"{name}.py")) for name in SOURCES]


def text(parts: list[dict]) -> str:
    lines = [INTRODUCTION]
    for part in parts:
        lines += [f"## {part['TITLE']}", "", "| Method | In scheibe | Example | Printed | Ours | Why they differ |"]
        lines.append("|---|---|---|--:|--:|---|")
        for method, functions, example, printed, value, note in part["ROWS"]:
            code = ", ".join(f"`{name}`" for name in functions.split())
            lines.append(f"| {method} | {code} | {example} | {printed or 'none'} | {_figure(value)} | {note} |")
        lines += ["", "| Left out | Reason |", "|---|---|"]
        lines += [*(f"| {method} | {reason} |" for method, reason in part["LEFT_OUT"]), ""]
    return "\n".join(lines)


def _figure(value: float) -> str:
    """Four significant digits, without an exponent."""
    rounded = f"{value:.3e}"
    return f"{float(rounded):.{max(0, 3 - int(rounded.partition('e')[2]))}f}"


def write() -> None:
    PAGE.write_text(text(sources()), encoding="utf-8")


if __name__ == "__main__":
    write()
