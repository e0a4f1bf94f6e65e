"""Concrete and reinforcing steel by the names of their grades, after EN 1992-1-1:2004, in any units."""

from __future__ import annotations

import math
import re
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from scheibe.core.dimensions import STRESS, Dimension
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Convert, Kind, Number, Schema, shown
from scheibe.core.records import OneOf
from scheibe.core.units import METRES, Units, in_si

STANDARD = "EN 1992-1-1:2004"
FACTOR = Number(above=0)
STEEL_AREA = Dimension("steel area", symbol="mm²")
STEEL_PER_LENGTH = Dimension("steel area per length", symbol="mm²/m")
NORMAL_STRENGTH = 50  # f_ck in MPa, above which the rules for high strengths apply

Amount = TypeVar("Amount", float, np.ndarray)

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


def in_mm2(area: Amount, units: Units) -> Amount:
    return area * METRES[units.length] ** 2 * 1e6


def in_mm2_per_m(area_per_length: Amount, units: Units) -> Amount:
    return area_per_length * METRES[units.length] * 1e6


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


@dataclass(frozen=True)
class Concrete:
    """Strengths and modulus in the units that were asked for. `nu_prime` is 1 - f_ck/250 MPa."""

    name: str
    f_ck: float
    f_cd: float
    f_ctm: float
    E_cm: float
    nu_prime: float


@dataclass(frozen=True)
class Steel:
    """Yield strengths in the units that were asked for."""

    name: str
    f_yk: float
    f_yd: float


def concrete(grade: str | float, units: Units, *, gamma_c: float = 1.5, alpha_cc: float = 1.0) -> Concrete:
    """The properties of a grade such as "C30/37", or of a strength f_ck, by Table 3.1 of EN 1992-1-1:2004."""
    unit = megapascal(_checked("units", OneOf(Units), units))
    with located("concrete"):
        f_ck = CONCRETE.strength(grade, units)
    f_cd = _checked("alpha_cc", FACTOR, alpha_cc) * f_ck / _checked("gamma_c", FACTOR, gamma_c)
    f_cm = f_ck + 8
    is_normal = f_ck <= NORMAL_STRENGTH + 1e-6
    f_ctm = 0.3 * f_ck ** (2 / 3) if is_normal else 2.12 * math.log(1 + f_cm / 10)
    modulus = 22e3 * (f_cm / 10) ** 0.3
    nu_prime = 1 - f_ck / 250
    name = CONCRETE.named(grade)[0] if isinstance(grade, str) else f"f_ck = {f_ck:.4g} MPa"
    return Concrete(name, f_ck * unit, f_cd * unit, f_ctm * unit, modulus * unit, nu_prime)


def steel(grade: str | float, units: Units, *, gamma_s: float = 1.15) -> Steel:
    """The properties of a grade such as "B500", or of a strength f_yk."""
    unit = megapascal(_checked("units", OneOf(Units), units))
    with located("steel"):
        f_yk = STEEL.strength(grade, units)
    name = STEEL.named(grade)[0] if isinstance(grade, str) else f"f_yk = {f_yk:.4g} MPa"
    return Steel(name, f_yk * unit, f_yk * unit / _checked("gamma_s", FACTOR, gamma_s))


def _checked(name: str, kind: Kind, value: Any) -> Any:
    with located(name):
        return kind.clean(value)
