"""The rings of a geometry in well-known text."""

from __future__ import annotations

import re

import numpy as np
import shapely

from scheibe.core.errors import InputError
from scheibe.files.drawings.contents import Contents, Piece
from scheibe.files.drawings.edges import polygon_ring


def read_wkt(text: str) -> Contents:
    text = re.sub(r"(?i)^srid=\d+;", "", " ".join(text.replace("−", "-").split()).strip('"'))
    if re.search(r"(?i)curve|circular", text):
        raise InputError("WKT with arcs is not read. Give the outline as DXF, or as vertices with bulges.")
    if text.count("(", 0, 2000) - text.count(")", 0, 2000) > 20:
        raise InputError("its brackets are nested too deeply.")
    try:
        with np.errstate(all="ignore"):
            geometry = shapely.from_wkt(text, on_invalid="fix")
        if geometry is None:
            shapely.from_wkt(text)
    except shapely.errors.ShapelyError as error:
        reason = str(error).removeprefix("ParseException: ").strip()[:80]
        raise InputError(
            f"cannot be read as WKT ({reason}). Write POLYGON ((0 0, 6 0, 6 2.5, 0 0)), with a point, not a comma, "
            "for decimals."
        ) from None
    if geometry.has_z and not re.search(r"(?i)[nygt] ?z", text) and re.search(r"\d,\d+ ", text):
        raise InputError("seems to have decimal commas. Write decimals with a point.")
    if not (abs(shapely.get_coordinates(geometry)) < 1e30).all():
        raise InputError("has coordinates that are not finite.")
    rings: list[Piece] = []
    for part in shapely.get_parts(shapely.get_parts(geometry)):
        if part.is_empty or part.geom_type not in ("Polygon", "LineString", "LinearRing"):
            raise InputError(f"expected a POLYGON, not {part.wkt[:40]}.")
        lines = shapely.get_rings(part) if part.geom_type == "Polygon" else [part]
        rings += map(_ring, lines)
    return Contents(rings)


def _ring(line: shapely.LineString) -> Piece:
    edges = polygon_ring([complex(*point[:2]) for point in line.coords])
    levels = [point[2] for point in line.coords] if line.has_z else [0.0]
    return Piece(edges, min(levels), max(levels))
