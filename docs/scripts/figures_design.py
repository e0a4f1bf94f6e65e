"""The figure of the page on design checks."""

from pathlib import Path

import scheibe as sb
from scheibe.examples import path_of


def draw(folder: Path) -> None:
    wall = sb.read(path_of("transfer-wall"))
    design = wall.checks[0].apply(wall.solve(tolerance=1e-3))
    sb.plots.contours(design, "a_x").savefig(folder / "design-wall.png", dpi=90)
