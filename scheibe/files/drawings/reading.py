"""From a file of any format to its one body, with the words that say what was read."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

from scheibe.core.errors import InputError, LimitError, located
from scheibe.core.fields import POINT, Choice, Many, Text
from scheibe.core.units import METRES
from scheibe.files.drawings.bodies import Body, describe, find_bodies, net_area
from scheibe.files.drawings.chains import Chains, join
from scheibe.files.drawings.drawing import Drawing, is_wkt
from scheibe.files.drawings.edges import Edge, Ring, area, bounds, listed, place
from scheibe.files.drawings.spreadsheet import spreadsheet_rings
from scheibe.files.drawings.wkt import wkt_rings
from scheibe.files.text import read_text
from scheibe.geometry.outline import MOST_VERTICES, Circle, Outline


class Request(NamedTuple):
    form: str  # dxf, wkt or csv
    source: str  # a path, or WKT itself
    layers: Sequence[str]
    unit: str | None  # of the drawing
    point: complex | None
    length: str  # the model's unit

    @classmethod
    def checked(cls, form: str, source: str, layer: object, unit: object, body_at: object, length: str) -> Request:
        with located("layer"):
            layers = () if layer is None else Many(Text()).clean([layer] if isinstance(layer, str) else layer)
            if layers and form != "dxf":
                raise InputError("only a DXF drawing has layers. Remove it.")
        with located("unit"):
            drawn_in = None if unit is None else Choice(*METRES).clean(unit)
        with located("body_at"):
            point = None if body_at is None else complex(*POINT.clean(body_at))
        return cls(form, source, layers, drawn_in, point, length)

    @property
    def file(self) -> str | None:
        return None if self.form == "wkt" and is_wkt(self.source) else self.source


def read_drawing(request: Request) -> Drawing:
    try:
        chains, request = _chains(request)
        body = _one_body(chains, request)
        outline, *holes = map(_shape, body)
    except InputError as error:
        error.file = request.file
        raise
    low, high = bounds(body[0])
    length, net, size = request.length, net_area(body), high - low
    echo = (
        f"Read {_origin(request)}: {size.real:.6g} × {size.imag:.6g} {length} from {place(low)}, "
        f"{len(holes) or 'no'} hole{'s' * (len(holes) != 1)}, area {net:.6g} {length}²."
    )
    if chains.gap:
        echo += f" Gaps of up to {chains.gap:.2g} {length} were closed."
    return Drawing(outline, tuple(holes), (low.real, low.imag, high.real, high.imag), net, echo)


def _origin(request: Request) -> str:
    layers = f"layer{'s' * (len(request.layers) > 1)} {', '.join(request.layers)}; " if request.layers else ""
    unit = f"in {request.unit}" if request.unit else f"no unit stated, taken in {request.length}"
    return f"{os.path.basename(request.file or 'WKT')} ({layers}{unit})"


def _chains(request: Request) -> tuple[Chains, Request]:
    """The rings in the model's unit, and the request with the unit and the layers that were in fact read."""
    if request.form == "dxf":
        from scheibe.files.drawings.dxf import read_dxf

        edges, unit, layers = read_dxf(request.source, request.layers, request.unit, request.length)
        return join(edges), request._replace(unit=unit, layers=layers)
    text = read_text(request.file) if request.file else request.source
    rings, unit = (wkt_rings(text), None) if request.form == "wkt" else spreadsheet_rings(text)
    if sum(map(len, rings)) > MOST_VERTICES:
        raise LimitError(f"has more than {MOST_VERTICES:,} vertices, which is the limit. Simplify the outline.")
    request = request._replace(unit=request.unit or unit)
    ratio = METRES[request.length] / METRES[request.unit or request.length]
    scaled = [[Edge(start / ratio, end / ratio, bulge) for start, end, bulge in ring] for ring in rings if ring]
    return Chains(scaled, [], [], 0.0), request


def _one_body(chains: Chains, request: Request) -> Body:
    layers = ", ".join(request.layers[:12])
    advice = f" Or name the outline's 'layer', out of: {layers}." if len(request.layers) > 1 else ""
    try:
        bodies = find_bodies(chains, request.point)
    except InputError as error:
        raise InputError(f"is not one closed body (places in {request.length}). {error.message}{advice}") from None
    if len(bodies) > 1 and request.point is None:
        raise InputError(
            f"holds {len(bodies)} bodies (places in {request.length}): {listed([describe(body) for body in bodies])}. "
            f"Choose one with 'body_at', a point on it.{advice}"
        )
    return max(bodies, key=lambda body: area(body[0]))  # the others are islands in its holes


def _shape(ring: Ring) -> Outline | Circle:
    if len(ring) == 2 and abs(ring[0].bulge) == 1 and ring[0].bulge == ring[1].bulge:
        centre = (ring[0].start + ring[0].end) / 2
        return Circle((centre.real, centre.imag), abs(ring[0].end - ring[0].start) / 2)
    return Outline([(edge.start.real, edge.start.imag, edge.bulge) for edge in ring])
