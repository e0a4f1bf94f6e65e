"""Common sets of bars, by which a reader pictures an amount of steel."""

from __future__ import annotations

import math
from typing import NamedTuple

from scheibe.core.units import Units

# Diameter and spacing in mm
_METRIC = ((8, 200), (8, 150), (10, 150), (12, 150), (12, 100), (16, 125), (20, 150), (25, 150), (25, 100), (32, 100))
# The bar's number, which is its diameter in eighths of an inch, and the spacing in inches
_CUSTOMARY = ((3, 12), (4, 12), (5, 12), (4, 6), (5, 6), (6, 6), (7, 6), (8, 6), (8, 4))
_INCH = 25.4  # mm


class Bars(NamedTuple):
    name: str
    area: float  # mm²/m


def bar_ladder(units: Units) -> list[Bars]:
    """Sets of bars by rising area."""
    if units.length in ("ft", "in"):
        sizes = {f"#{size} at {gap} in": (size * _INCH / 8, gap * _INCH) for size, gap in _CUSTOMARY}
    else:
        sizes = {f"Ø{size}/{gap}": (size, gap) for size, gap in _METRIC}
    return [Bars(name, 1000 * math.pi * size**2 / 4 / gap) for name, (size, gap) in sizes.items()]
