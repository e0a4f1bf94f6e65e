"""The levels of a wall's storeys, and the lines right across the wall at them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.errors import InputError, LimitError
from scheibe.geometry.region import NEAR

if TYPE_CHECKING:
    from scheibe.plane.body import Body

MOST_STOREYS = 200
_LEAST_HEIGHT = 3 * NEAR  # of the size: closer levels could both be meant for one edge


def meant_levels(body: Body, typed: Sequence[float]) -> list[float]:
    """In the model's units. A level that was typed just beside a level edge goes onto it."""
    if len(typed) == 1:
        raise InputError("one level makes no storey. List the base, and then the top of each storey.")
    if len(typed) > MOST_STOREYS + 1:
        raise LimitError(f"there are {len(typed) - 1} storeys; the limit is {MOST_STOREYS}.")
    size = body.frame.size
    for index, (lower, upper) in enumerate(pairwise(typed), 1):
        if upper - lower < _LEAST_HEIGHT * size:
            raise InputError(
                f"the levels must rise, but {upper:g} follows {lower:g}. Give the level y of each floor, from the "
                "base upwards, and not the storeys' heights.",
                (index,),
            )

    curves = body.region.curves
    heights = body.frame.outward(curves.start)[:, 1]
    is_level = (curves.sweep == 0) & np.isclose(curves.start.imag, curves.end.imag, rtol=0, atol=1e-12)
    bottom = heights.min()
    top = heights.max()
    marks = np.array([bottom, top, *heights[is_level]])
    levels = []
    for index, level in enumerate(typed):
        nearest = float(marks[abs(marks - level).argmin()])
        if abs(nearest - level) < NEAR * size:
            levels.append(nearest)
        elif bottom < level < top:
            levels.append(level)
        else:
            raise InputError(
                f"the level {level:g} lies outside the wall, which reaches from y = {bottom:g} to {top:g}. "
                "Move or remove it.",
                (index,),
            )
    return levels


def right_across(body: Body, level: float) -> tuple[complex, complex]:
    """The solver's points of a level line that passes the wall on both sides."""
    height = 1j * float(body.frame.height(level))
    return height - 1, height + 1
