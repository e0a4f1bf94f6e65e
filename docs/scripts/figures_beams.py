"""The figure of the page on continuous beams."""

from pathlib import Path

import scheibe as sb
from scheibe.examples import path_of


def draw(folder: Path) -> None:
    result = sb.read(path_of("continuous-beam")).solve()
    sb.plots.overview(result.combinations["ULS"]).savefig(folder / "beam-envelope.png", dpi=90)
