"""The figure of the page on continuous beams."""

from importlib.resources import files
from pathlib import Path

import scheibe as sb


def draw(folder: Path) -> None:
    result = sb.read(str(files("scheibe.examples") / "continuous-beam.toml")).solve()
    sb.plots.overview(result.combinations["ULS"]).savefig(folder / "beam-envelope.png", dpi=90)
