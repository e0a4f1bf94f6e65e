"""Warnings of supports that would have to pull, or whose heights are implausible."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import shapely

from scheibe.core.audit import Remark, figure
from scheibe.core.units import Units
from scheibe.core.worst import worst_loads
from scheibe.fields.result import solution_of
from scheibe.geometry.region import NEAR
from scheibe.slabs.supports.bedding import ground_of

if TYPE_CHECKING:
    from scheibe.bending.moments.result import BendingResult

_NEGLIGIBLE_PULL = 1e-3  # of the loads
_NEGLIGIBLE_LIFT = 0.02  # of the largest deflection: twice the default tolerance
_INNER_SAMPLES = 1000  # about so many points inside, and
_CORNER_SAMPLES = 100  # so many vertices, are looked at for a lift
_SLENDEREST = 100  # times its least width: no column or wall is that high


def doubted_heights(heights: Sequence[float], width: float, units: Units) -> Iterator[Remark]:
    """Of a column or a wall with this least width."""
    for height in heights:
        if not width <= height <= _SLENDEREST * width:
            yield Remark(
                f"a height of {figure(height)} {units.length} is implausible for a member that is "
                f"{figure(width)} {units.length} wide. Check the units of both.",
                ("height",),
            )


def of_tension(result: BendingResult, name: str) -> Iterator[str]:
    worst = worst_loads(result, partial(_pull, name))
    if worst:
        yield (
            f"The support '{name}' is in tension{worst.where}: its reaction is {-worst.amount:.5g} "
            f"{result.model.units.force}. It needs an anchor, or a load from above."
        )


def of_lift(result: BendingResult, name: str) -> Iterator[str]:
    worst = worst_loads(result, partial(_lift, name), lambda own: _rise(name, own)[0])
    if worst:
        yield (
            f"The slab lifts off the bed '{name}'{worst.where}, by up to {worst.amount:.3g} "
            f"{result.model.units.length}. The bed is taken to pull it down there. If it cannot, give it "
            "'tension = false'."
        )


def _pull(name: str, result: BendingResult) -> float:
    """The force with which a support holds the slab down, or 0 if that is negligible."""
    solution = solution_of(result)
    pull = -float(result.reactions[name].z)
    loads = solution.solved.magnitude @ abs(solution.columns)
    return pull if pull > _NEGLIGIBLE_PULL * loads else 0.0


def _lift(name: str, result: BendingResult) -> float:
    """How far the slab rises above a bed, or 0 if that is negligible."""
    rise, deflection = _rise(name, result)
    lift = float(rise.max(initial=0))
    return lift if lift > _NEGLIGIBLE_LIFT * deflection else 0.0


def _rise(name: str, result: BendingResult) -> tuple[np.ndarray, float]:
    """Of the slab above a bed, at points all over it; and the greatest deflection."""
    solution = solution_of(result)
    edges = solution.body.edges
    inner_part, inner = solution.solved.scattered_points(_INNER_SAMPLES)
    step = max(len(edges) // _CORNER_SAMPLES, 1)
    corner_part, corners, _ = edges.settle(edges.curves.start[::step])
    points = np.append(inner, corners)
    w = solution.linear(np.append(inner_part, corner_part), points, False).w
    plate = solution.solved.plate
    number = plate.names.index(name)
    ground = ground_of(plate, number).buffer(NEAR * plate.size)
    on_bed = shapely.intersects_xy(ground, *solution.body.frame.outward(points).T)
    foot = solution.solved.settled[number] @ solution.columns * plate.size**2 / plate.rigidity
    return foot - w[on_bed], float(abs(w).max())
