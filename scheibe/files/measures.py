"""Values that carry their own unit, such as "30 GPa" or "12 ft 6 in"."""

from __future__ import annotations

import math
import re
import unicodedata
from functools import cache
from typing import Any, NamedTuple

from scheibe.core import dimensions
from scheibe.core.dimensions import ANGLE, NUMBER, ROTATION, Dimension
from scheibe.core.errors import InputError
from scheibe.core.fields import shown
from scheibe.core.units import GRAVITY, METRES, NEWTONS, Units, in_si, unit_label


class _Unit(NamedTuple):
    """A size in newtons, metres, kelvins, seconds and radians, and the power of each."""

    size: float
    force: int = 0
    length: int = 0
    temperature: int = 0
    time: int = 0
    angle: int = 0


_POUND, _KIP, _FOOT, _INCH = NEWTONS["lbf"], NEWTONS["kip"], METRES["ft"], METRES["in"]
_FORCES = NEWTONS | {"daN": 10.0, "kp": GRAVITY, "Mp": 1e3 * GRAVITY, "kips": _KIP, "lb": _POUND, "lbs": _POUND}
_STRESSES = {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "bar": 1e5}
_STRESSES |= {"psi": _POUND / _INCH**2, "ksi": _KIP / _INCH**2, "psf": _POUND / _FOOT**2, "ksf": _KIP / _FOOT**2}

# The units of the trade are known in any letter case, and without the half second that pint takes to start.
_COMMON = {
    name.lower(): unit
    for name, unit in {
        **{name: _Unit(size, length=1) for name, size in METRES.items()},
        **{name: _Unit(size, force=1) for name, size in _FORCES.items()},
        **{name: _Unit(size, 1, -2) for name, size in _STRESSES.items()},
        **{force + length: _Unit(NEWTONS[force] * METRES[length], 1, 1) for force in NEWTONS for length in METRES},
        **{"plf": _Unit(_POUND / _FOOT, 1, -1), "klf": _Unit(_KIP / _FOOT, 1, -1)},
        **{"pcf": _Unit(_POUND / _FOOT**3, 1, -3), "kcf": _Unit(_KIP / _FOOT**3, 1, -3)},
        "pci": _Unit(_POUND / _INCH**3, 1, -3),
        **dict.fromkeys(("K", "C", "°C", "degC"), _Unit(1.0, temperature=1)),  # always differences
        **dict.fromkeys(("F", "°F", "degF"), _Unit(5 / 9, temperature=1)),
        **dict.fromkeys(("°", "deg", "degree", "degrees"), _Unit(math.pi / 180, angle=1)),
        **{"rad": _Unit(1.0, angle=1), "gon": _Unit(math.pi / 200, angle=1), "s": _Unit(1.0, time=1)},
        **{"%": _Unit(1e-2), "‰": _Unit(1e-3)},
    }.items()
}
_DOUBTFUL = {"mN": "MN", "mPa": "MPa", "Mm": "mm", "ton": "tf or kip", "tons": "tf or kip"}

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_VALUE = re.compile(rf"([-+]?) ?({_NUMBER}) ?(.*)", re.ASCII)
_FEET_AND_INCHES = re.compile(
    rf"([-+]?)(?:({_NUMBER}) ?(?:'|ft)[ -]*)?(?:({_NUMBER})|(?:(\d+)[ -])?(\d+)/([1-9]\d*)) ?(?:\"|''|in)",
    re.ASCII | re.IGNORECASE,
)
_FACTOR = re.compile(r"([^\W\d_]+|°[^\W\d_]?|[%‰])(?:\^?(-?\d))?(?:[ *.-]+|$)")
_PLAIN = str.maketrans("−–—‐·⋅×’′”″º", "----***''\"\"°")


def convert(text: str, dimension: Dimension, units: Units) -> float:
    """The value that `text` spells, as a number in the model's units."""
    number, name = _split(text)
    if not name:
        return number
    unit = _parse(name)
    wanted = _Unit(in_si(units, dimension), dimension.force, dimension.length, dimension.temperature, dimension.time)
    if dimension in (ANGLE, ROTATION):
        wanted = _COMMON["deg" if dimension == ANGLE else "rad"]
    if unit[1:] != wanted[1:]:
        raise InputError(_mismatch(text, unit, wanted, dimension, units))
    return float(f"{number * unit.size / wanted.size:.15g}")  # so that "35 cm" is 0.35, not 0.35000000000000003


def _split(text: str) -> tuple[float, str]:
    """The number, and the unit as it is written."""
    plain = " ".join(unicodedata.normalize("NFKC", text[:200].translate(_PLAIN)).translate(_PLAIN).split())
    plain = re.sub(r"(?<=\d) (?=\d{3}(?![\d/]))", "", plain)  # 30 000 000
    if re.search(r"\d,\d", plain):
        raise InputError(f"{shown(text)} has a comma. Write decimals with a point, and thousands without a separator.")
    if found := _FEET_AND_INCHES.fullmatch(plain):
        feet, inches, whole, above, below = (float(part or 0) for part in found.groups()[1:])
        return (-1 if found[1] == "-" else 1) * (12 * feet + inches + whole + above / (below or 1)), "in"
    found = _VALUE.fullmatch(plain)
    if not found or len(text) > 200:
        raise InputError(f'expected a number, or a number with its unit such as "20 cm", not {shown(text)}.')
    return float(found[1] + found[2]), "ft" if found[3] == "'" else found[3]


def _parse(name: str) -> _Unit:
    """A product of units. All that follows a slash divides, as in `kN/m2` or `kN/(m K)`."""
    size, powers = 1.0, [0] * 5
    for index, part in enumerate(name.replace("**", "^").split("/")):
        part = re.sub(r"\^\((-?\d)\)", r"^\1", part).strip(" ()*")
        if index == 0 and part in ("", "1") and "/" in name:
            continue
        if not part or _FACTOR.sub("", part):
            raise InputError(f'the unit {shown(name)} is not understood. Write it as in "25 kN/m^3".')
        for word, exponent in _FACTOR.findall(part):
            unit, power = _named(word), int(exponent or 1) * (-1 if index else 1)
            size *= unit.size**power
            powers = [total + power * own for total, own in zip(powers, map(int, unit[1:]), strict=True)]
    return _Unit(size, *powers)


def _named(word: str) -> _Unit:
    if word in _DOUBTFUL:
        raise InputError(f"the unit '{word}' is too easily mistaken. If you mean {_DOUBTFUL[word]}, write that.")
    return _COMMON.get(word.lower()) or _from_pint(word)


def _from_pint(word: str) -> _Unit:
    import pint

    for spelling in (word, word.lower()):
        try:
            base = _registry().Quantity(1.0, _registry().get_name(spelling)).to_base_units()
        except pint.PintError:
            continue
        powers = dict(base.unit_items())
        mass, length, temperature, time, angle = (
            powers.pop(key, 0) for key in ("kilogram", "meter", "kelvin", "second", "radian")
        )
        if not powers and not temperature and 1e-12 < base.magnitude < 1e15:
            return _Unit(float(base.magnitude), mass, length - mass, 0, time + 2 * mass, angle)
    raise InputError(f"the unit '{word}' is not known. Known are m, cm, mm, ft, in, N, kN, kip, MPa, psi and the like.")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _mismatch(text: str, unit: _Unit, wanted: _Unit, dimension: Dimension, units: Units) -> str:
    expected = "a plain number" if dimension == NUMBER else f"{_article(dimension)}, in {unit_label(units, dimension)}"
    if unit.force and (unit.force, unit.length + unit.force, unit.time - 2 * unit.force) == (*wanted[1:3], 0):
        return f"expected {expected}, but {shown(text)} has a mass in it. For its weight write kgf or tf, not kg or t."
    known = (found for found in vars(dimensions).values() if isinstance(found, Dimension))
    found = next((found for found in known if found[1:5] == unit[1:5] and (found == ANGLE) == bool(unit.angle)), None)
    other = f"is {_article(found)}" if found else "is not"
    return f"expected {expected}{' or a like unit' * (dimension != NUMBER)}, but {shown(text)} {other}."


def _article(dimension: Dimension) -> str:
    return f"{'an' if dimension.name[0] in 'aeiou' else 'a'} {dimension.name}"
