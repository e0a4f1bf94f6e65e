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
from scheibe.fields.result import solution_of
from scheibe.plane.body import body_of
from scheibe.walls.outline.loads import actions_of
from scheibe.walls.outline.supports import hold_of
from scheibe.walls.singular.closed_forms import INSIDE
from scheibe.walls.stresses.result import WallResult

_SHARES = np.linspace(0.02, 0.98, 13)  # of a support's length; its ends are singular, and left out
_NEGLIGIBLE_FORCE = 1e-3  # of the sum of the sizes of all loads
_NEGLIGIBLE_TENSION = 0.02  # of the largest stress on a bed
_UPWARDS = 0.5  # of the net load along x; a flatter one is taken for wind or water


def slips(result: WallResult) -> Iterator[str]:
    if has_values(result):
        yield from _of_net_load(result)
    yield from _into_fixed_edges(result)
    yield from _of_tension(result)


def _of_net_load(result: WallResult) -> Iterator[str]:
    solution = solution_of(result)
    statics = solution.solved.problem.statics
    scale = statics.magnitude @ solution.columns
    if not scale:
        yield "The wall carries no load, so all results are zero."
    x, y, _ = statics.load_totals @ solution.columns
    if y > max(_UPWARDS * abs(x), _NEGLIGIBLE_FORCE * scale):
        yield "The net load points upwards. y is up, so a downward load is negative."


def _into_fixed_edges(result: WallResult) -> Iterator[str]:
    wall = result.model
    body = body_of(wall)
    for name, support in wall.supports.items():
        if not hold_of(support).is_rigid:
            continue
        span = body.span(support)
        for number, load in enumerate(wall.loads, 1):
            if any(action.reaches(span) for action in actions_of(load, body)):
                yield f"Load {number} acts on the fixed edge '{name}'. What acts there goes straight into the support."


def _of_tension(result: WallResult) -> Iterator[str]:
    wall = result.model
    for name, support in wall.supports.items():
        hold = hold_of(support)
        if not hold.warns_of_tension:
            continue
        pull = _pull_of_pad if hold.is_pad else _tension_on_bed
        worst = worst_loads(result, partial(pull, name))
        if not worst:
            continue
        if hold.is_pad:
            amount = f"{worst.amount:.5g} {wall.units.force}"
            mend = "It needs an anchor."
        else:
            amount = f"a stress of up to {worst.amount:.3g} {unit_label(wall.units, STRESS)}"
            mend = "Set tension = false if it cannot pull."
        yield f"The {support.kind} '{name}' is in tension{worst.where}, with {amount}. {mend}"


def _along_support(name: str, result: WallResult) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The part, the place and the tangent of some points of a support."""
    edges = solution_of(result).solved.problem.statics.edges
    span = body_of(result.model).span(result.model.supports[name])
    edge, t = edges.find(span.position(_SHARES))
    points, tangent = edges.curves.at(edge, t)
    return edges.part[edge], points, tangent


def _pull_of_pad(name: str, result: WallResult) -> float:
    """The force with which it pulls, or 0 if that is negligible."""
    solution = solution_of(result)
    _, _, tangent = _along_support(name, result)
    outwards = -1j * tangent.mean()
    reaction = result.reactions[name]
    pull = float(dot(outwards / abs(outwards), complex(reaction.x, reaction.y)))
    magnitude = solution.solved.problem.statics.magnitude @ abs(solution.columns)
    negligible = _NEGLIGIBLE_FORCE * solution.body.frame.size * magnitude
    return pull if pull > negligible else 0.0


def _tension_on_bed(name: str, result: WallResult) -> float:
    """The greatest tension along it, or 0 if that is negligible."""
    solution = solution_of(result)
    part, points, tangent = _along_support(name, result)
    values = solution.linear(part, points + 1j * INSIDE * tangent, True)
    normal = solution.along(values, tangent)["sigma_n"]
    tension = float(normal.max())
    least = solution.solved.problem.statics.inner.least_stress @ abs(solution.columns)
    return tension if tension > _NEGLIGIBLE_TENSION * max(abs(normal).max(), least) else 0.0
