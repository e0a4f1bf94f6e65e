"""The keys `dxf`, `wkt` and `csv` of a problem file, which stand for an outline and its holes."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import Any

from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import POINT, Convert, Schema, Text, keyword
from scheibe.core.records import take_key
from scheibe.core.units import METRES
from scheibe.files.drawings.drawing import Drawing, is_wkt

FORMS = ("dxf", "wkt", "csv")
_OPTIONS = ("layer", "body_at", *(f"{form}_unit" for form in FORMS))
_KEYWORDS = frozenset(map(keyword, FORMS + _OPTIONS))

SCHEMA: Schema = {
    "dxf": {"type": "string", "description": "A DXF drawing, relative to this file."},
    "wkt": {"type": "string", "description": "A polygon in well-known text, or a file that holds one."},
    "csv": {"type": "string", "description": "A list of coordinates, relative to this file."},
    "layer": {"type": ["string", "array"], "items": {"type": "string"}},
    "body_at": POINT.schema(),
} | {f"{form}_unit": {"enum": list(METRES)} for form in FORMS}


@dataclass
class Sources:
    """Reads the drawings that a problem file names, and remembers them."""

    folder: str = ""
    paths: list[str] = field(default_factory=list)
    echoes: list[str] = field(default_factory=list)
    drawn_holes: int = 0  # they come before those that the problem file lists
    _known: dict[Any, Drawing] = field(default_factory=dict)  # a sweep builds one problem many times

    def expand(self, geometry: Any, length: str, convert: Convert) -> Any:
        """The `[geometry]` table with outlines in place of drawings."""
        if not isinstance(geometry, dict):
            return geometry
        for key, entries in geometry.items():
            if keyword(key) in ("holes", "zones") and isinstance(entries, list):
                with located(key):
                    rings = [self._ring(index, entry, length, convert) for index, entry in enumerate(entries)]
                geometry = geometry | {key: rings}
        drawing, geometry = self._take(geometry, length, convert)
        if drawing is None:
            return geometry
        listed, geometry = take_key(geometry, "holes")
        if listed is None or isinstance(listed, list):
            listed = [{"outline": hole} for hole in drawing.holes] + (listed or [])
        self.drawn_holes = len(drawing.holes)
        return geometry | {"outline": drawing.outline, "holes": listed}

    def _ring(self, index: int, entry: Any, length: str, convert: Convert) -> Any:
        with located(index):
            drawing, rest = self._take(entry, length, convert)
            if drawing and drawing.holes:
                raise InputError("this drawing has a ring inside another, but one ring is expected here.")
        return rest | {"outline": drawing.outline} if drawing else entry

    def _take(self, table: Any, length: str, convert: Convert) -> tuple[Drawing | None, Any]:
        """The drawing that a table names, and the rest of the table."""
        if not isinstance(table, dict) or _KEYWORDS.isdisjoint(map(keyword, table)):
            return None, table
        given = {}
        for name in (*FORMS, *_OPTIONS, "outline", "circle"):
            value, rest = take_key(table, name)
            if value is not None:
                given[name] = value
                table = rest
        form = _one_form(given)
        with located("body_at"):
            body_at = POINT.load(given.get("body_at"), convert)
        with located(form):
            source = Text().clean(given[form])
        return self._read(form, source, given.get("layer"), given.get(f"{form}_unit"), body_at, length), table

    def _read(self, form: str, source: str, layer: Any, unit: Any, body_at: Any, length: str) -> Drawing:
        from scheibe.files.drawings.reading import Request, read_drawing

        if form != "wkt" or not is_wkt(source):
            if not source.isprintable():
                raise InputError("a backslash in double quotes begins an escape. Write / in a path.", (form,))
            source = os.path.join(self.folder, source.replace("\\", "/"))
        try:
            request = Request.checked(form, source, layer, unit, body_at, length)
        except InputError as error:
            error.key = (f"{form}_unit",) if error.key == ("unit",) else error.key
            raise
        if request not in self._known:
            try:
                self._known[request] = drawing = read_drawing(request)
            except InputError as error:
                raise type(error)(str(error), (form,)) from None
            self.paths += [request.file] if request.file else []
            self.echoes.append(str(drawing))
        return self._known[request]


def _one_form(given: dict[str, Any]) -> str:
    forms = [name for name in (*FORMS, "outline", "circle") if name in given]
    if len(forms) > 1:
        raise InputError(f"has both '{forms[0]}' and '{forms[1]}'. Keep one.")
    if not forms or forms[0] not in FORMS:
        raise InputError(
            "belongs to a drawing. Name one with 'dxf', 'wkt' or 'csv', or remove it.", (next(iter(given)),)
        )
    for other in FORMS:
        if other != forms[0] and (key := f"{other}_unit") in given:
            raise InputError(f"there is no '{other}' here. {suggest(key, [f'{forms[0]}_unit'])}", (key,))
    return forms[0]
