"""The names of the grades of concrete and of reinforcing steel, after EN 1992-1-1:2004."""

from __future__ import annotations

import re
from abc import abstractmethod
from typing import Any

from scheibe.core.dimensions import STRESS
from scheibe.core.errors import InputError
from scheibe.core.fields import Convert, Kind, Number, Schema, shown
from scheibe.core.units import Units, in_si

_CUBE = {  # the strength of a cube by that of a cylinder, in MPa
    12: 15,
    16: 20,
    20: 25,
    25: 30,
    30: 37,
    35: 45,
    40: 50,
    45: 55,
    50: 60,
    55: 67,
    60: 75,
    70: 85,
    80: 95,
    90: 105,
}


def megapascal(units: Units) -> float:
    """One MPa in these units."""
    return 1e6 / in_si(units, STRESS)


def mean_modulus(f_ck: float) -> float:
    """E_cm by Table 3.1. Both are in MPa."""
    return 22e3 * ((f_ck + 8) / 10) ** 0.3


class Grade(Kind):
    """The name of a grade, or a characteristic strength in the model's units."""

    example: str
    usual: tuple[float, float]  # the strengths in MPa that the rules are meant for

    @abstractmethod
    def named(self, text: str) -> tuple[str, float]:
        """The proper spelling of a name, and its strength in MPa."""

    def clean(self, value: Any) -> str | float:
        return self.named(value)[0] if isinstance(value, str) else Number(above=0).clean(value)

    def load(self, value: Any, convert: Convert) -> Any:
        has_a_unit = isinstance(value, str) and re.match(r"\s*[\d.]+\s*[^\d\s./]", value)
        return convert(value, STRESS) if has_a_unit else value

    def schema(self) -> Schema:
        return {"type": ["string", "number"], "examples": [self.example]}

    def strength(self, value: str | float, units: Units) -> float:
        """In MPa."""
        value = self.clean(value)
        strength = self.named(value)[1] if isinstance(value, str) else value / megapascal(units)
        low, high = self.usual
        if not low * (1 - 1e-9) <= strength <= high * (1 + 1e-9):
            raise InputError(
                f"a strength of {strength:.4g} MPa is outside {low:g} to {high:g} MPa. "
                f'Name a grade, such as "{self.example}". A bare number is in the model\'s units.'
            )
        return strength


class ConcreteGrade(Grade):
    example = "C30/37"
    usual = (8, 90)

    def named(self, text: str) -> tuple[str, float]:
        match = re.fullmatch(r"C(\d\d)(?:/(\d{2,3}))?", "".join(text.split()).upper())
        cylinder = int(match[1]) if match else 0
        if not match or cylinder not in _CUBE or int(match[2] or 0) != _CUBE[cylinder]:
            names = ", ".join(f"C{first}/{second}" for first, second in _CUBE.items())
            raise InputError(f"{shown(text)} is not a concrete grade. Give f_ck, or one of: {names}.")
        return f"C{cylinder}/{_CUBE[cylinder]}", cylinder


class SteelGrade(Grade):
    example = "B500"
    usual = (200, 700)

    def named(self, text: str) -> tuple[str, float]:
        match = re.fullmatch(r"B([2-7]\d\d)[ABC]?", "".join(text.split()).upper())
        if not match:
            raise InputError(f'{shown(text)} is not a grade of reinforcing steel. Give f_yk, or a name like "B500".')
        return match[0], int(match[1])


CONCRETE = ConcreteGrade()
STEEL = SteelGrade()
