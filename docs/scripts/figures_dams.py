"""The figure of the page on dams."""

from pathlib import Path

import scheibe as sb

CASE = Path(__file__).parents[2] / "tests" / "next_cases" / "dam2-stepped.toml"


def draw(folder: Path) -> None:
    sb.plots.dam_joint(sb.read(CASE).solve()).savefig(folder / "dam-joint.png", dpi=90)
