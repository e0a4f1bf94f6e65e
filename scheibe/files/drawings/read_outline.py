"""The function that reads one body from a file. The readers themselves are imported only when it is called."""

from __future__ import annotations

import os
from collections.abc import Sequence

from scheibe.core.errors import InputError
from scheibe.core.units import Units
from scheibe.files.drawings.drawing import Drawing, is_wkt
from scheibe.files.text import FilePath

_FORMATS = {".dxf": "dxf", ".dwg": "dxf", ".wkt": "wkt", ".csv": "csv", ".tsv": "csv", ".txt": "csv", ".dat": "csv"}


def read_outline(
    source: FilePath,
    *,
    layer: str | Sequence[str] | None = None,
    unit: str | None = None,
    body_at: Sequence[float] | None = None,
    units: Units | None = None,
) -> Drawing:
    """The body in a DXF, WKT or CSV file, or in WKT text.

    `layer` names the DXF layers to read, `unit` overrides the unit of the file, and `body_at` is a point on the
    wanted one of several bodies. The result is in the length of `units`, by default in metres.
    `source` is the path of the file, or that text.
    """
    from scheibe.files.drawings.reading import Request, read_drawing

    name = os.fspath(source)
    form = "wkt" if is_wkt(name) else _FORMATS.get(os.path.splitext(name)[1].lower())
    if form is None:
        raise InputError("expected a .dxf, .wkt or .csv file. Save a workbook as CSV.", file=name)
    return read_drawing(Request.checked(form, name, layer, unit, body_at, (units or Units()).length))
