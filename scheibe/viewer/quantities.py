"""The quantities of a page: their words, their units, and how the page gets them from its columns."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from scheibe.core.reading import in_symbols, reading_unit
from scheibe.core.tables import Quantity
from scheibe.core.units import Units
from scheibe.viewer.arrays import Json

STRESSES = ("sigma_x", "sigma_y", "tau_xy")
MOMENTS = ("m_x", "m_y", "m_xy")
FORCES = ("n_x", "n_y", "n_xy")
_ON_FACES = tuple(
    f"{stress}_{face}" for face in ("outer", "inner") for stress in ("sigma_meridional", "sigma_hoop", "tau")
)
# What is not linear in the loads: its rule in `static/data.js`, and the arguments of that rule.
_DERIVED = (
    ("sigma_1", "larger", STRESSES),
    ("sigma_2", "smaller", STRESSES),
    ("tau_max", "radius", STRESSES),
    ("angle", "angle", STRESSES),
    ("m_1", "larger", MOMENTS),
    ("m_2", "smaller", MOMENTS),
    ("angle", "angle", MOMENTS),
    ("n_1", "larger", FORCES),
    ("n_2", "smaller", FORCES),
    ("von_mises", "vonMises", _ON_FACES),
)


def described(quantity: Quantity, units: Units) -> Json:
    """`scale` leads from the model's unit to the one that is shown."""
    scale, unit = reading_unit(quantity, units)
    symbol = in_symbols(quantity.name).replace("_", " ")
    meaning = in_symbols(quantity.meaning)
    return {"name": quantity.name, "symbol": symbol, "meaning": meaning, "unit": unit, "scale": scale}


def offered(quantities: Iterable[Quantity], linear: Collection[str], units: Units) -> list[Json]:
    """Those that the page can work out from the `linear` ones."""
    rules = {name: (rule, parts) for name, rule, parts in _DERIVED if all(part in linear for part in parts)}
    found = []
    for quantity in quantities:
        if quantity.name in rules or quantity.name in linear:
            rule, parts = rules.get(quantity.name, ("same", (quantity.name,)))
            found.append(described(quantity, units) | {"group": "Analysis", "rule": rule, "parts": parts})
    return found
