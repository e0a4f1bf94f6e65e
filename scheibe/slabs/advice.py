"""Warnings of supports that would have to pull."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from scheibe.bending.supports import Clamped
from scheibe.core.result import weights_of
from scheibe.core.worst import worst_loads
from scheibe.plane.body import body_of
from scheibe.slabs.result import SlabResult
from scheibe.slabs.supports import Bed


def advice(result: SlabResult) -> Iterator[str]:
    for name, support in result.model.supports.items():
        if isinstance(support, Bed):
            if worst := worst_loads(result, _lift):
                yield (
                    f"The slab lifts off the bed '{name}'{worst.where}, by up to {worst.amount:.3g} "
                    f"{result.model.units.length}. The bed is taken to pull it down there."
                )
        elif not isinstance(support, Clamped) and (worst := worst_loads(result, partial(_pull, name))):
            yield (
                f"The support '{name}' is in tension{worst.where}: its reaction is {-worst.amount:.5g} "
                f"{result.model.units.force}. It needs an anchor, or a load from above."
            )


def _pull(name: str, result: SlabResult) -> float:
    """The force with which a support holds the slab down, or 0 if that is negligible."""
    pull = -float(result.reactions[name].z)
    return pull if pull > 1e-3 * result._solved.magnitude @ np.abs(weights_of(result)) else 0.0


def _lift(result: SlabResult) -> float:
    """How far the slab rises, or 0 if that is negligible."""
    edges = body_of(result.model).edges
    cells = result._solved.space.cells
    inner = np.flatnonzero(cells.share > 0.5)[:: max(len(cells) // 1000, 1)]
    part, corners, _ = edges.settle(edges.curves.start[:: max(len(edges) // 100, 1)])
    w = result._linear(np.append(cells.part[inner], part), np.append(cells.centre[inner], corners), False).w
    return -float(w.min()) if w.min() < -0.02 * abs(w).max() else 0.0
