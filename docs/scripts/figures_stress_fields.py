"""The figures of the page on cracked stress fields."""

from dataclasses import replace
from pathlib import Path

from matplotlib.figure import Figure

import scheibe as sb
from scheibe.examples import path_of


def draw(folder: Path) -> None:
    result = sb.read(path_of("dapped-end")).solve()
    figure = Figure(figsize=(10, 7.2), layout="constrained")
    upper, lower = figure.subplots(2)
    sb.plots.stress_field(result, ax=upper)
    sb.plots.mechanism(result, ax=lower)
    figure.savefig(folder / "stress-field.png", dpi=90)

    square = replace(sb.bortsch.square(), sections={"axis": sb.Section((0, -6), (0, 6))})
    bars = sb.design.WallCurvedBars(section="axis", count=8).apply(square.solve(tolerance=1e-3))
    sb.plots.bars(bars).savefig(folder / "curved-bars.png", dpi=70)
