"""Numbers in the sentences of a verdict."""

from __future__ import annotations

from scheibe.core.dimensions import Dimension
from scheibe.core.units import Units, unit_label

_WHOLE = 1000  # from here on the whole number has digits enough, and reads better than a power of ten


def with_unit(units: Units, value: float, dimension: Dimension) -> str:
    number = f"{value:.0f}" if abs(value) >= _WHOLE else f"{value:.4g}"
    return f"{number} {unit_label(units, dimension)}"
