"""The words on the pictures of plane bodies."""

from __future__ import annotations

import math
from collections.abc import Iterable

from scheibe.core.dimensions import MOMENT, Dimension
from scheibe.core.model import Load
from scheibe.core.tables import Quantity
from scheibe.core.units import Units, unit_label
from scheibe.plane.orthotropy import Orthotropy


def number(value: float, digits: int = 3) -> str:
    """So many significant digits, without an exponent where that is as short."""
    text = f"{value + 0.0:.{digits}g}"  # the sum turns -0 into 0
    if "e+" in text and abs(value) < 1e7:
        text = f"{float(text):.0f}"
    return text.replace("-", "−")


def amount(values: Iterable[float | None], dimension: Dimension, units: Units) -> str:
    """`20 kN/m`, or `20 to 35 kN/m`, with the digits that the user gave."""
    texts = dict.fromkeys(number(value, 5) for value in values if value is not None)
    return f"{' to '.join(texts)} {unit_label(units, dimension)}"


def orthotropy_words(orthotropy: Orthotropy, units: Units) -> str:
    """`orthotropic at 30°, factors 1 / 0.5`"""
    values = " / ".join(number(value, 5) for value in orthotropy.rigidities or orthotropy.factors or ())
    given = f"rigidities {values} {unit_label(units, MOMENT)}" if orthotropy.rigidities else f"factors {values}"
    return f"orthotropic at {number(orthotropy.angle, 5)}°, {given}"


def in_case(load: Load, words: str) -> str:
    """With the name of the load's case, unless the words begin with it."""
    if load.case in (None, words.split()[0]):
        return words
    return f"{load.case}: {words}"


def described(quantity: Quantity) -> str:
    return f"{quantity.name} ({quantity.meaning})" if quantity.meaning else quantity.name


def round_down(factor: float) -> float:
    """The greatest of 1, 2, 5, 10, 20, ... that is no greater: a magnification that can be named."""
    decade = 10.0 ** math.floor(math.log10(factor))
    most = factor * (1 + 1e-9)
    return decade * max(step for step in (1, 2, 5) if step * decade <= most)
