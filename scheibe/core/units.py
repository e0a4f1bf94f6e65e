"""The units of a model. Every bare number in it, and in its results, is in these."""

from __future__ import annotations

from dataclasses import dataclass

from scheibe.core.dimensions import MOMENT, MOMENT_PER_LENGTH, Dimension
from scheibe.core.fields import Choice
from scheibe.core.records import Record, entry

GRAVITY = 9.80665  # m/s², the standard value
POUND_FORCE = 0.45359237 * GRAVITY
METRES = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
NEWTONS = {
    "N": 1.0,
    "kN": 1e3,
    "MN": 1e6,
    "kgf": GRAVITY,
    "tf": 1e3 * GRAVITY,
    "lbf": POUND_FORCE,
    "kip": 1e3 * POUND_FORCE,
}
_POWERS = {1: "", 2: "²", 3: "³", 4: "⁴"}


@dataclass(frozen=True)
class Units(Record):
    """The units of length and force. Stresses and E are in force/length²."""

    length: str = entry(Choice(*METRES), default="m")
    force: str = entry(Choice(*NEWTONS), default="kN")

    def _to_table(self) -> dict[str, str]:
        return {"length": self.length, "force": self.force}


def in_si(units: Units, dimension: Dimension) -> float:
    """What one unit of this dimension is in newtons and metres."""
    return NEWTONS[units.force] ** dimension.force * METRES[units.length] ** dimension.length


def unit_label(units: Units, dimension: Dimension) -> str:
    """The unit of a dimension as text, such as `kN/m²`."""
    if dimension.symbol is not None:
        return dimension.symbol
    if dimension.per_radian:
        moment = MOMENT if dimension.length else MOMENT_PER_LENGTH
        return f"{unit_label(units, moment)}/rad"
    if dimension == MOMENT_PER_LENGTH:
        return f"{units.force}·{units.length}/{units.length}"
    powers = ((units.force, dimension.force), (units.length, dimension.length))
    above = "·".join(unit + _POWERS[power] for unit, power in powers if power > 0)
    below = "·".join(unit + _POWERS[-power] for unit, power in powers if power < 0)
    return f"{above or 1}/{below}" if below else above
