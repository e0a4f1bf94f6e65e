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


_POUND = NEWTONS["lbf"]
_KIP = NEWTONS["kip"]
_FOOT = METRES["ft"]
_INCH = METRES["in"]
_FORCES = NEWTONS | {"daN": 10.0, "kp": GRAVITY, "Mp": 1e3 * GRAVITY, "kips": _KIP, "lb": _POUND, "lbs": _POUND}
_STRESSES = {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "bar": 1e5}
_STRESSES |= {"psi": _POUND / _INCH**2, "ksi": _KIP / _INCH**2, "psf": _POUND / _FOOT**2, "ksf": _KIP / _FOOT**2}
_KELVIN = _Unit(1.0, temperature=1)  # temperatures are always differences
_FAHRENHEIT = _Unit(5 / 9, temperature=1)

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
        **dict.fromkeys(("K", "kelvin", "kelvins", "C", "celsius", "centigrade"), _KELVIN),
        **dict.fromkeys(("F", "fahrenheit", "rankine"), _FAHRENHEIT),
        **dict.fromkeys(("°", "deg", "degree", "degrees"), _Unit(math.pi / 180, angle=1)),
        **{"rad": _Unit(1.0, angle=1), "gon": _Unit(math.pi / 200, angle=1), "s": _Unit(1.0, time=1)},
        **{"%": _Unit(1e-2), "‰": _Unit(1e-3)},
    }.items()
}
_DOUBTFUL = {"mN": "MN", "mPa": "MPa", "Mm": "mm", "Mbar": "mbar", "ton": "tf or kip", "tons": "tf or kip"}
_DOUBTFUL |= dict.fromkeys(("Grad", "GRAD"), "° or gon or K")  # German for a degree, of angle or of temperature

# Pint puts any prefix before any unit. As a letter, only these are taken for meant.
_PREFIXES_OF_FORCE = {"micro", "centi", "deci", "deca", "hecto", "kilo", "mega", "giga", "tera"}
_OTHER_PREFIXES = {"micro", "milli", "centi", "deci", "deca", "hecto", "kilo"}
_SMALL_PRESSURES = {"millibar", "millitorr", "millimeter_Hg", "millimeter_H2O"}

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_VALUE = re.compile(rf"([-+]?) ?({_NUMBER}) ?(.*)", re.ASCII)
_FEET_AND_INCHES = re.compile(
    rf"([-+]?)(?:({_NUMBER}) ?(?:'|ft)[ -]*)?(?:({_NUMBER})|(?:(\d+)[ -])?(\d+)/([1-9]\d*)) ?(?:\"|''|in)",
    re.ASCII | re.IGNORECASE,
)
_FACTOR = re.compile(r"([^\W\d_]+|°[^\W\d_]?|[%‰])(?:\^?(-?\d))?(?:[ *.-]+|$)")
_PLAIN = str.maketrans("−–—‐·⋅∙×✕’′”″º˚⁄", "----*****''\"\"°°/")
_RAISED = "[⁰¹²³⁴-⁹]+"
_FRACTION = re.compile(f"[¼-¾⅐-⅞]|{_RAISED}/[₀-₉]+")
_EXPONENT = re.compile(rf"(?<=\d) ?(?:\^|\*\*)?([-+⁻⁺]?{_RAISED})(?![⁰¹²³⁴-⁹]|/[₀-₉])")
_POWER_OF_TEN = re.compile(
    r"(?P<sign>[-+]?) ?(?:(?P<factor>\d+\.?\d*|\.\d+)(?: ?[*xX] ?| ))?"
    r"10 ?(?:\^|\*\*) ?(?:[({] ?(?=[-+]?\d+ ?[)}]))?(?P<exponent>[-+]?0*[1-9]\d*)(?: ?[)}])?",
    re.ASCII,
)
_TEMPERATURE = re.compile(
    r"(?<![^\W\d])(?:delta[ _]?|Δ ?)?(?:(?:°|deg(?:ree)?s?\.?|grad)[ _]?|(?-i:o(?=[CF])))?"
    r"(kelvins?|celsius|centigrade|fahrenheit|rankine|[KCF])°?(?![^\W\d])",
    re.IGNORECASE,
)


def convert(text: str, dimension: Dimension, units: Units) -> float:
    """The value that `text` spells, as a number in the model's units."""
    number, name = _split(text)
    if not name:
        return number
    unit = _parse(name)
    wanted = _Unit(in_si(units, dimension), dimension.force, dimension.length, dimension.temperature, dimension.time)
    if dimension in (ANGLE, ROTATION):
        wanted = _COMMON["deg" if dimension == ANGLE else "rad"]
    if dimension.per_radian and unit.angle:  # the radian may also go unsaid
        wanted = wanted._replace(angle=-1)
    if unit[1:] != wanted[1:]:
        raise InputError(_mismatch(text, unit, wanted, dimension, units))
    return float(f"{number * unit.size / wanted.size:.15g}")  # so that "35 cm" is 0.35, not 0.35000000000000003


def written_unit(text: str) -> str | None:
    """The unit after the number: empty for a bare number, and None if the text is no value at all."""
    try:
        return _split(text)[1]
    except InputError:
        return None


def is_compound(text: str) -> bool:
    """Whether the value has two units, feet and inches."""
    found = _FEET_AND_INCHES.fullmatch(_plain(text))
    return bool(found and found[2])


def _plain(text: str) -> str:
    """The value as a typewriter would spell it. Normalising alone would run raised digits into their number."""
    plain = " ".join(text[:200].translate(_PLAIN).split())
    plain = _FRACTION.sub(r" \g<0>", plain)
    plain = _EXPONENT.sub(r"^\1 ", plain)
    plain = re.sub(r"(?<=\d)(?=[₀-₉])", "_", plain)  # a lowered digit is no part of the number
    plain = " ".join(unicodedata.normalize("NFKC", plain).translate(_PLAIN).split())
    plain = re.sub(r"^([-+]) ", r"\1", plain)
    plain = re.sub(r"(?<=\d) (?=\d{3}(?![\d/]))", "", plain)  # 30 000 000
    if power := _POWER_OF_TEN.match(plain):
        return f"{power['sign']}{power['factor'] or 1}e{power['exponent']}{plain[power.end() :]}"
    return plain


def _split(text: str) -> tuple[float, str]:
    """The number, and the unit as it is written."""
    plain = _plain(text)
    if re.search(r"\d,\d", plain):
        raise InputError(f"{shown(text)} has a comma. Write decimals with a point, and thousands without a separator.")
    if found := _FEET_AND_INCHES.fullmatch(plain):
        feet, inches, whole, above, below = (float(part or 0) for part in found.groups()[1:])
        return (-1 if found[1] == "-" else 1) * (12 * feet + inches + whole + above / (below or 1)), "in"
    found = _VALUE.fullmatch(plain)
    if not found or len(text) > 200:
        raise InputError(f'expected a number, or a number with its unit such as "20 cm", not {shown(text)}.')
    if found[3].startswith(("^", "**")):
        raise InputError(f'the power in {shown(text)} is not understood. Write it as in "3e4" or "3·10⁴", or "30°".')
    return float(found[1] + found[2]), "ft" if found[3] == "'" else found[3]


def _parse(name: str) -> _Unit:
    """A product of units. All that follows a slash divides, as in `kN/m2` or `kN/(m K)`."""
    size = 1.0
    powers = [0] * 5
    plain = _TEMPERATURE.sub(r"\1", name).replace("**", "^")
    plain = re.sub(r"\bper\b(?! ?(?:cent|mille))", "/", plain, flags=re.IGNORECASE)
    for index, part in enumerate(plain.split("/")):
        part = re.sub(r"\^\((-?\d)\)", r"^\1", part).strip(" ()*")
        if index == 0 and part in ("", "1") and "/" in plain:
            continue
        if not part or _FACTOR.sub("", part):
            raise InputError(f'the unit {shown(name)} is not understood. Write it as in "25 kN/m^3".')
        for word, exponent in _FACTOR.findall(part):
            unit = _named(word)
            power = int(exponent or 1) * (-1 if index else 1)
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
            full_name = _registry().get_name(spelling)
            base = _registry().Quantity(1.0, full_name).to_base_units()
        except pint.PintError:
            continue
        powers = dict(base.unit_items())
        mass, length, temperature, time, angle = (
            powers.pop(key, 0) for key in ("kilogram", "meter", "kelvin", "second", "radian")
        )
        if not powers and not temperature and 1e-12 < base.magnitude < 1e15:
            _check_prefix(word, spelling, full_name, has_force=bool(mass))
            return _Unit(float(base.magnitude), mass, length - mass, 0, time + 2 * mass, angle)
    raise InputError(f"the unit '{word}' is not known. Known are m, cm, mm, ft, in, N, kN, kip, MPa, psi and the like.")


def _check_prefix(word: str, spelling: str, full_name: str, has_force: bool) -> None:
    """Refuse a prefix that is likelier a slip, or the first letter of another word."""
    prefix = _registry().parse_unit_name(full_name)[0][0]
    if word.lower().startswith(prefix):  # none, or spelt out
        return
    usual = prefix in (_PREFIXES_OF_FORCE if has_force else _OTHER_PREFIXES) or full_name in _SMALL_PRESSURES
    # M is mega and D was deca, so in lower case they would mean something else.
    changed_by_case = prefix in ("milli", "deci") and word[0] != spelling[0]
    if changed_by_case or not usual:
        raise InputError(
            f"the unit '{word}' is too easily mistaken: it would be read as {full_name.replace('_', ' ')}. "
            "Mind that m is milli and M is mega, or use a unit such as m, kN, MPa, psi or °."
        )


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
    if dimension != NUMBER:
        expected += " or a like unit"
    return f"expected {expected}, but {shown(text)} {other}."


def _article(dimension: Dimension) -> str:
    return f"{'an' if dimension.name[0] in 'aeiou' else 'a'} {dimension.name}"
