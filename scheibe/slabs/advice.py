"""Warnings of supports that would have to pull."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from scheibe.bending.supports import Clamped
from scheibe.slabs.result import SlabResult
from scheibe.slabs.supports import Bed


def advice(result: SlabResult) -> Iterator[str]:
    sets = {"": result} | {f" in '{name}'": own for name, own in result.combinations.items()}
    for name, support in result.model.supports.items():
        if isinstance(support, Bed):
            if lifted := [where for where, own in sets.items() if _lifts(own)]:
                yield f"The slab lifts off the bed '{name}'{lifted[-1]}. The bed is taken to pull it down there."
        elif not isinstance(support, Clamped) and (
            pulled := [where for where, own in sets.items() if _pulls(own, name)]
        ):
            yield f"The support '{name}' is in tension{pulled[-1]}. It needs an anchor, or a load from above."


def _pulls(result: SlabResult, name: str) -> bool:
    return bool(result.reactions[name].z < -1e-3 * result._solved.magnitude @ np.abs(result._weights))


def _lifts(result: SlabResult) -> bool:
    edges, cells = result.model._body.edges, result._solved.space.cells
    inner = np.flatnonzero(cells.share > 0.5)[:: max(len(cells) // 1000, 1)]
    part, corners, _ = edges.settle(edges.curves.start[:: max(len(edges) // 100, 1)])
    w = result._linear(np.append(cells.part[inner], part), np.append(cells.centre[inner], corners), False).w
    return bool(w.min() < -0.02 * abs(w).max())
