"""Warnings of input that can be solved, but is more often a slip than meant."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from grids.curves import dot
from scheibe.walls.loads import EdgeLoad, PointLoad
from scheibe.walls.result import WallResult
from scheibe.walls.supports import Bearing, Fixed, Spring

_SHARES = np.linspace(0.02, 0.98, 13)


def slips(result: WallResult) -> Iterator[str]:
    wall, statics = result.model, result._solved.problem.statics
    scale = statics.magnitude @ result._columns
    if not scale:
        yield "The wall carries no load, so all results are zero."
    x, y, _ = statics.load_totals @ result._columns
    if y > max(0.5 * abs(x), 1e-3 * scale):
        yield "The net load points upwards. y is up, so a downward load is negative."
    yield from _into_fixed_edges(result)
    for name, support in wall.supports.items():
        if isinstance(support, Bearing) or (isinstance(support, Spring) and support.tension):
            sets = {"": result} | {f" in '{key}'": own for key, own in result.combinations.items()}
            if pulled := [where for where, own in sets.items() if _pulls(own, name)]:
                mend = (
                    "Set tension = false if it cannot pull." if isinstance(support, Spring) else "It needs an anchor."
                )
                yield f"The {support.kind} '{name}' is in tension{pulled[-1]}. {mend}"


def _pulls(result: WallResult, name: str) -> bool:
    support, body = result.model.supports[name], result.model._body
    statics, positions = result._solved.problem.statics, body.span(support).position(_SHARES)
    edge, t = statics.edges.find(positions)
    points, tangent = statics.edges.curves.at(edge, t)
    if isinstance(support, Bearing):
        reaction = complex(result.reactions[name].x, result.reactions[name].y) / body.frame.size
        return bool(dot(-1j * tangent.mean(), reaction) > 1e-3 * statics.magnitude @ abs(result._columns))
    values = result._linear(statics.edges.part[edge], points + 1e-10j * tangent, fitted=True)
    normal = result._along(values, tangent)["sigma_n"]  # type: ignore[arg-type]
    return bool(normal.max() > 0.02 * abs(normal).max() > 0)


def _into_fixed_edges(result: WallResult) -> Iterator[str]:
    wall, body = result.model, result.model._body
    for name, support in wall.supports.items():
        for number, load in enumerate(wall.loads if isinstance(support, Fixed) else (), 1):
            span = body.span(support)
            if isinstance(load, PointLoad):
                lost = bool(span.covers(body.region.position_of(load.at) + np.array([-1e-9, 0, 1e-9])).any())
            else:
                lost = isinstance(load, EdgeLoad) and span.overlaps(body.span(load))
            if lost:
                yield f"Load {number} acts on the fixed edge '{name}'. What acts there goes straight into the support."
