"""A body that another program drew, and the function that reads one."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from scheibe.core.errors import InputError
from scheibe.core.units import Units
from scheibe.files.text import FilePath

if TYPE_CHECKING:
    from scheibe.geometry.outline import Circle, Outline

_FORMATS = {".dxf": "dxf", ".dwg": "dxf", ".wkt": "wkt", ".csv": "csv", ".tsv": "csv", ".txt": "csv", ".dat": "csv"}


@dataclass(frozen=True)
class Drawing:
    """One body from a drawing, in the model's unit of length. A model takes it as its outline, holes and all.

    The holes run from left to right. `bounds` are the least x and y, then the greatest. `print` says what was read,
    and `warnings` what is in doubt about it.
    `area` is that of the material, without the holes.
    """

    outline: Outline | Circle = field(repr=False)
    holes: tuple[Outline | Circle, ...] = field(repr=False)
    bounds: tuple[float, float, float, float]
    area: float
    _echo: str = field(default="", repr=False, compare=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The result of a model with this outline repeats them."""
        from scheibe.geometry.doubts import doubts_about

        return tuple(doubts_about([self.outline]))

    def __str__(self) -> str:
        return self._echo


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


def is_wkt(text: str) -> bool:
    """Whether this is the text of a geometry, and not the name of a file."""
    return "(" in text and not re.search(r"\.[A-Za-z]\w*$", text)
