"""The figures of the pages on slabs and shallow shells."""

from __future__ import annotations

from pathlib import Path

import scheibe as sb
from scheibe.examples import path_of


def draw(folder: Path) -> None:
    slab, dome = (sb.read(path_of(name)).solve() for name in ("flat-slab", "shallow-dome"))
    sb.plots.contours(slab.limit_states["uls"].combinations["uls-1"], "m_x").savefig(
        folder / "slab-moments.png", dpi=80
    )
    sb.plots.surface(dome.combinations["ULS"], "n_1").savefig(folder / "shallow-dome.png", dpi=80)
