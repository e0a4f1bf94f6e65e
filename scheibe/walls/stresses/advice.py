"""Warnings of input that can be solved, but is more often a slip than meant."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from grids.curves import dot
from scheibe.core.dimensions import STRESS
from scheibe.core.result import has_values
from scheibe.core.units import unit_label
from scheibe.core.worst import worst_loads
from scheibe.plane.body import body_of
from scheibe.walls.outline.loads import EdgeLoad, PointLoad
from scheibe.walls.outline.supports import Bearing, Fixed, Spring
from scheibe.walls.stresses.result import WallResult

_SHARES = np.linspace(0.02, 0.98, 13)


def slips(result: WallResult) -> Iterator[str]:
    wall = result.model
    if has_values(result):
        yield from _of_net_load(result)
    yield from _into_fixed_edges(result)
    for name, support in wall.supports.items():
        can_pull = isinstance(support, Bearing) or (isinstance(support, Spring) and support.tension)
        if can_pull and (worst := worst_loads(result, partial(_pull, name))):
            if isinstance(support, Spring):
                amount = f"a stress of up to {worst.amount:.3g} {unit_label(wall.units, STRESS)}"
                mend = "Set tension = false if it cannot pull."
            else:
                amount = f"{worst.amount:.5g} {wall.units.force}"
                mend = "It needs an anchor."
            yield f"The {support.kind} '{name}' is in tension{worst.where}, with {amount}. {mend}"


def _of_net_load(result: WallResult) -> Iterator[str]:
    statics = result._solved.problem.statics
    scale = statics.magnitude @ result._columns
    if not scale:
        yield "The wall carries no load, so all results are zero."
    x, y, _ = statics.load_totals @ result._columns
    if y > max(0.5 * abs(x), 1e-3 * scale):
        yield "The net load points upwards. y is up, so a downward load is negative."


def _pull(name: str, result: WallResult) -> float:
    """The force with which a bearing pulls, or the greatest tension along a spring. 0 if it is negligible."""
    support = result.model.supports[name]
    body = body_of(result.model)
    statics = result._solved.problem.statics
    positions = body.span(support).position(_SHARES)
    edge, t = statics.edges.find(positions)
    points, tangent = statics.edges.curves.at(edge, t)
    if isinstance(support, Bearing):
        reaction = complex(result.reactions[name].x, result.reactions[name].y)
        outwards = -1j * tangent.mean()
        pull = float(dot(outwards / abs(outwards), reaction))
        return pull if pull > 1e-3 * body.frame.size * statics.magnitude @ abs(result._columns) else 0.0
    values = result._linear(statics.edges.part[edge], points + 1e-10j * tangent, fitted=True)
    normal = result._along(values, tangent)["sigma_n"]  # type: ignore[arg-type]
    return float(normal.max()) if normal.max() > 0.02 * abs(normal).max() else 0.0


def _into_fixed_edges(result: WallResult) -> Iterator[str]:
    wall = result.model
    body = body_of(result.model)
    for name, support in wall.supports.items():
        for number, load in enumerate(wall.loads if isinstance(support, Fixed) else (), 1):
            span = body.span(support)
            if isinstance(load, PointLoad):
                lost = bool(span.covers(body.region.position_of(load.at) + np.array([-1e-9, 0, 1e-9])).any())
            else:
                lost = isinstance(load, EdgeLoad) and span.overlaps(body.span(load))
            if lost:
                yield f"Load {number} acts on the fixed edge '{name}'. What acts there goes straight into the support."
