"""Numbers in the sentences of a verdict."""

from __future__ import annotations

import numpy as np

from scheibe.core.dimensions import Dimension
from scheibe.core.units import Units, unit_label
from scheibe.plane.body import body_of
from scheibe.plane.model import PlaneModel

_PLACE_DIGITS = 4  # of the body's size, which is as closely as a search finds a place
_WHOLE = 1000  # from here on the whole number has digits enough, and reads better than a power of ten


def with_unit(units: Units, value: float, dimension: Dimension) -> str:
    number = f"{value:.0f}" if abs(value) >= _WHOLE else f"{value:.4g}"
    return f"{number} {unit_label(units, dimension)}"


def rounded_place(model: PlaneModel, point: np.ndarray) -> tuple[float, float]:
    decimals = _PLACE_DIGITS - int(np.floor(np.log10(body_of(model).frame.size)))
    x, y = (point.round(decimals) + 0.0).tolist()
    return x, y


def place_in_words(x: float, y: float) -> str:
    return f"({x:.12g}, {y:.12g})"
