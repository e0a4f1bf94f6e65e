"""What the headings of a list of coordinates say: which column is which, and in what unit."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from scheibe.core.errors import InputError
from scheibe.files.drawings.numbers import is_number

_SUFFIX = r"(?:[ _-]?(?:[ck]oord\w*|values?|pos\w*))?"
_HEADINGS = {
    "x": rf"x{_SUFFIX}|easting|east|rechtswert",
    "y": rf"y{_SUFFIX}|northing|north|hochwert",
    "z": rf"z{_SUFFIX}",
    "bulge": r"bulges?",
    "ring": r"rings?|loop|contour",
}
# These count only as a pair, and only where there is no x and y: N may also head the numbers of the points.
_COMPASS = {
    "x": rf"(?:e|o|east(?:ings?)?|ost(?:wert)?|oost|este?|leste|[øö]st|rechts|rw){_SUFFIX}",
    "y": rf"(?:n|north(?:ings?)?|nord(?:wert)?|noord|norte|norr|hoch|hw){_SUFFIX}",
}
_AFTER = r"(?:(?:\s*[\[(/_]\s*|\s+in\s+|\s+)(\w+)[\])]?)?"  # the unit
_UNITS = {
    "mm": r"mm|mill?[ií]m[eè]t\w+|мм",
    "cm": r"cm|[cz]ent[ií]m[eè]t\w+|см",
    "dm": r"dm|d[eé][cz][ií]m[eè]t\w+",
    "m": r"m|m[eè]t(?:er[ns]?|res?|ros?|ri)|м",
    "ft": r"ft|feet|foot",
    "in": r"in|inch(?:es)?|zoll",
    "km": r"km|kilom[eè]t\w+",  # known only so that they are refused, and not taken for metres
    "yd": r"yd|yards?",
    "µm": r"[µμu]m",
}


class Column(NamedTuple):
    place: int
    unit: str | None


def named_columns(cells: Sequence[str], line: int | None = None) -> dict[str, Column]:
    """The columns with known headings, if the row has x and one more axis."""
    named = _matching(cells, _HEADINGS, line)
    if not named.keys() >= {"x", "y"} and not any(map(is_number, cells)):
        compass = _matching(cells, _COMPASS, line, unique=False)
        if len(compass) == 2 and ("x" not in named or named["x"] == compass["x"]):
            return named | compass
    return _with_two_axes(named)


def worded_columns(cells: Sequence[str]) -> dict[str, Column]:
    """The same for headings that name an axis among other words, as "Coordinate X [cm]" does."""
    for axes in (_HEADINGS, _HEADINGS | _COMPASS):
        named = _matching(cells, {name: _HEADINGS[name] for name in ("bulge", "ring")}, None)
        for axis in "xyz":
            places = _places_of(axes[axis], cells)
            if len(places) == 1:
                named[axis] = Column(places[0], unit_in(cells[places[0]]))
        named = _with_two_axes(named)
        if named and named["x"].place != named["y"].place:
            return named
    return {}


def lone_axis(cells: Sequence[str]) -> str | None:
    """The axis, if just one of the cells is headed by one."""
    axes = [axis for axis in "xyz" for cell in cells if _match(_HEADINGS[axis], cell)]
    return axes[0] if len(axes) == 1 else None


def unit_named(word: str) -> str | None:
    """The symbol of a unit of length in any of its spellings."""
    return next((unit for unit, spellings in _UNITS.items() if re.fullmatch(spellings, word.lower())), None)


def unit_in(heading: str) -> str | None:
    """The unit of length that a heading has in brackets, or as its last word."""
    words = re.findall(r"[\[(]\s*(?:in\s+)?(\w+)\.?\s*[\])]", heading) + _words(heading)[-1:]
    return next(filter(None, map(unit_named, words)), None)


def unit_in_title(title: str) -> str | None:
    """The unit of a title such as "Coordinates in mm", "Units: mm" or "Pier 4 [mm]", but not of "Level +3.5 m"."""
    words = re.findall(r"(?i)(?:[\[(]|\b(?:in|en|em|units?|einheit)\b)[\s:=]*(?=(\w+))", title)
    if re.search(r"(?i)[\[(]in[\])]", title):
        return "in"
    return next(filter(None, (unit_named(word) for word in words if word.lower() != "in")), None)


def _match(spellings: str, cell: str) -> re.Match[str] | None:
    return re.fullmatch(f"(?:{spellings}){_AFTER}", cell.lstrip("# ").lower())


def _matching(
    cells: Sequence[str], headings: dict[str, str], line: int | None, unique: bool = True
) -> dict[str, Column]:
    named: dict[str, Column] = {}
    for place, cell in enumerate(cells):
        for name, spellings in headings.items():
            if found := _match(spellings, cell):
                if unique and name in named and name in ("x", "y"):
                    raise InputError(f"two columns are headed {name}. Keep one.", line=line)
                named[name] = Column(place, found[1] and (unit_named(found[1]) or found[1]))
    return named


def _with_two_axes(named: dict[str, Column]) -> dict[str, Column]:
    if "y" not in named and "z" in named:  # an elevation
        named["y"] = named.pop("z")
    return named if "x" in named and "y" in named else {}


def _words(heading: str) -> list[str]:
    parted = re.sub(r"(?<=[a-z])(?=[XYZ]\b)", " ", heading)  # as in PosX
    return re.findall(r"[^\W_]+", parted.lower())


def _places_of(spellings: str, cells: Sequence[str]) -> list[int]:
    return [place for place, cell in enumerate(cells) if any(re.fullmatch(spellings, word) for word in _words(cell))]
