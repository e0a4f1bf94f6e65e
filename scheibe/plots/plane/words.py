"""The words on the pictures of plane bodies."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from scheibe.core.dimensions import Dimension
from scheibe.core.model import load_groups
from scheibe.core.result import weights_of
from scheibe.core.units import Units, unit_label
from scheibe.plots.plane.plan import number


def amount(values: Iterable[float | None], dimension: Dimension, units: Units) -> str:
    """`20 kN/m`, or `20 to 35 kN/m`, with the digits that the user gave."""
    texts = dict.fromkeys(number(value, 5) for value in values if value is not None)
    return f"{' to '.join(texts)} {unit_label(units, dimension)}"


def in_case(load: Any, words: str) -> str:
    return words if load.case in (None, words.split()[0]) else f"{load.case}: {words}"


def acting_loads(result: Any) -> list[Any]:
    """The loads that have a share in this result."""
    weights = dict(zip(load_groups(result.model), weights_of(result), strict=True))
    return [load for load in result.model.loads if weights[load.case]]


def round_down(factor: float) -> float:
    """The greatest of 1, 2, 5, 10, 20, ... that is no greater: a magnification that can be named."""
    decade = 10.0 ** math.floor(math.log10(factor))
    return decade * max(step for step in (1, 2, 5) if step * decade <= factor * (1 + 1e-9))
