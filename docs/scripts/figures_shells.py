"""The figures of the pages on shells of revolution."""

from __future__ import annotations

from pathlib import Path

import scheibe as sb
from scheibe.examples import path_of


def draw(folder: Path) -> None:
    tank, tower = (sb.read(path_of(name)) for name in ("water-tank", "cooling-tower"))
    sb.plots.model(tank).savefig(folder / "shell-tank-model.png", dpi=85)
    sb.plots.overview(tank.solve()).savefig(folder / "shell-tank-forces.png", dpi=85)
    sb.plots.surface(tower.solve().cases["W"], "n_meridional").savefig(folder / "shell-tower.png", dpi=70)
