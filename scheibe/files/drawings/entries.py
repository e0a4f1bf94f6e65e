"""The keys `dxf`, `wkt` and `csv` of a problem file, which stand for an outline and its holes."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import POINT, Convert, Schema, Text, keyword
from scheibe.core.records import take_key
from scheibe.core.units import METRES
from scheibe.files.drawings.drawing import Drawing, is_wkt
from scheibe.files.drawings.layer_keys import LAYERS, named_layers

if TYPE_CHECKING:
    from scheibe.files.drawings.floor import Floor
    from scheibe.files.drawings.reading import Request
    from scheibe.files.drawings.sheet import Sheet

FORMS = ("dxf", "wkt", "csv")
_OPTIONS = ("layer", "body_at", *(f"{form}_unit" for form in FORMS))
_KEYWORDS = frozenset(map(keyword, FORMS + _OPTIONS))

SCHEMA: Schema = {
    "dxf": {"type": "string", "description": "A DXF drawing, relative to this file."},
    "wkt": {"type": "string", "description": "A polygon in well-known text, or a file that holds one."},
    "csv": {"type": "string", "description": "A list of coordinates, relative to this file."},
    "layer": LAYERS,
    "body_at": POINT.schema(),
} | {f"{form}_unit": {"enum": list(METRES)} for form in FORMS}


@dataclass
class Sources:
    """Reads the drawings that a problem file names, and remembers them."""

    folder: str = ""
    paths: list[str] = field(default_factory=list)
    outline_echoes: list[str] = field(default_factory=list)
    drawn_holes: int = 0  # they come before those that the problem file lists
    _known: dict[Any, Drawing] = field(default_factory=dict)  # a sweep builds one problem many times
    _sheets: dict[Request, Sheet] = field(default_factory=dict)
    _body: Request | None = None  # for the outline itself
    floor: Floor | None = None

    def expand(self, table: dict[str, Any], length: str, convert: Convert, is_slab: bool) -> dict[str, Any]:
        """The problem with outlines in place of drawings, and a slab's with entries in place of layers."""
        self.floor = None
        self._body = None
        geometry, rest = take_key(table, "geometry")
        if geometry is None:
            return table
        layers = tuple(named_layers(table)) if is_slab else None
        with located("geometry"):
            table = rest | {"geometry": self._geometry(geometry, length, convert, layers)}
        return self._by_layers(table, convert) if layers else table

    def _by_layers(self, table: dict[str, Any], convert: Convert) -> dict[str, Any]:
        from scheibe.files.drawings.floor import Floor
        from scheibe.files.drawings.sheet import Sheet

        request = self._body
        if request is None or request.form != "dxf":
            message = "an entry names a 'layer', but there is no drawing. Give 'dxf' here, in place of the outline."
            raise InputError(message, ("geometry",))
        if request not in self._sheets:
            with located("geometry", "dxf"):
                self._sheets[request] = Sheet(request.source, request.unit, request.length)
        self.floor = Floor(self._sheets[request], request, self._known[request], convert)
        return self.floor.expand(table)

    @property
    def echoes(self) -> list[str]:
        """What was read, a line for each outline and each layer."""
        return [*self.outline_echoes, *dict.fromkeys(self.floor.echoes if self.floor else ())]

    def _geometry(self, geometry: Any, length: str, convert: Convert, of_floor: tuple[str, ...] | None) -> Any:
        """`of_floor` are the layers that the entries of a slab name. Other structures have None."""
        if not isinstance(geometry, dict):
            return geometry
        for key, entries in geometry.items():
            if keyword(key) in ("holes", "zones") and isinstance(entries, list):
                with located(key):
                    rings = [self._ring(index, entry, length, convert) for index, entry in enumerate(entries)]
                geometry = geometry | {key: rings}
        request, geometry = self._take(geometry, length, convert)
        if request is None:
            return geometry
        if of_floor is not None and request.form == "dxf":
            request = request._replace(untidy=True, without=of_floor)
        self._body = request
        drawing = self._read(request)
        listed, geometry = take_key(geometry, "holes")
        if listed is None or isinstance(listed, list):
            listed = [{"outline": hole} for hole in drawing.holes] + (listed or [])
        self.drawn_holes = len(drawing.holes)
        return geometry | {"outline": drawing.outline, "holes": listed}

    def _ring(self, index: int, entry: Any, length: str, convert: Convert) -> Any:
        with located(index):
            request, rest = self._take(entry, length, convert)
            drawing = self._read(request) if request else None
            if drawing and drawing.holes:
                raise InputError("this drawing has a ring inside another, but one ring is expected here.")
        return rest | {"outline": drawing.outline} if drawing else entry

    def _take(self, table: Any, length: str, convert: Convert) -> tuple[Request | None, Any]:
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
        return self._request(form, source, given.get("layer"), given.get(f"{form}_unit"), body_at, length), table

    def _request(self, form: str, source: str, layer: Any, unit: Any, body_at: Any, length: str) -> Request:
        from scheibe.files.drawings.reading import Request

        if form != "wkt" or not is_wkt(source):
            if not source.isprintable():
                raise InputError("a backslash in double quotes begins an escape. Write / in a path.", (form,))
            source = os.path.join(self.folder, source.replace("\\", "/"))
        try:
            return Request.checked(form, source, layer, unit, body_at, length)
        except InputError as error:
            error.key = (f"{form}_unit",) if error.key == ("unit",) else error.key
            raise

    def _read(self, request: Request) -> Drawing:
        from scheibe.files.drawings.reading import read_drawing

        if request not in self._known:
            try:
                self._known[request] = drawing = read_drawing(request)
            except InputError as error:
                raise type(error)(str(error), (request.form,)) from None
            self.paths += [request.file] if request.file else []
            self.outline_echoes.append(str(drawing))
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
