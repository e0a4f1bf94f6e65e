"""From a file of any format to its one body, with the words that say what was read."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from scheibe.core.errors import InputError, LimitError, located
from scheibe.core.fields import POINT, Choice, Many, Text
from scheibe.core.units import METRES
from scheibe.files.drawings.bodies import Body, describe, find_bodies, net_area, region_of
from scheibe.files.drawings.chains import Chains, Stray, far_strays, join
from scheibe.files.drawings.contents import Contents, Obstacle, Piece, unevenness
from scheibe.files.drawings.drawing import Drawing, is_wkt
from scheibe.files.drawings.edges import Edge, Ring, area, bounds, extent, lines_of, listed, place
from scheibe.files.drawings.scale import working_size
from scheibe.files.drawings.spreadsheet import read_spreadsheet
from scheibe.files.drawings.strays import second_copies, tidied
from scheibe.files.drawings.wkt import read_wkt
from scheibe.files.text import read_text
from scheibe.geometry.doubts import with_doubts
from scheibe.geometry.outline import MOST_VERTICES, Circle, Outline

_WIDE_GAP = 1e-3  # of the body's size; a gap that is small only beside the rest of the drawing may be meant


class Request(NamedTuple):
    form: str  # dxf, wkt or csv
    source: str  # a path, or WKT itself
    layers: Sequence[str]
    unit: str | None  # of the drawing
    point: complex | None
    length: str  # the model's unit
    untidy: bool = False  # stray lines are reported, not refused
    without: Sequence[str] = ()  # the layers that hold other things than the outline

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
        contents = _contents(request)
        request = request._replace(unit=contents.unit, layers=contents.layers)
        _refuse([] if request.point is not None else contents.obstacles)
        chains, far = _chains(contents, request)
        body, strays = _body_among_strays(chains, request, contents)
        region = region_of(body)
        _refuse([obstacle for obstacle in contents.obstacles if region.intersects(obstacle.region)])
        outline, *holes = map(shape_of, body)
    except InputError as error:
        error.file = request.file
        raise
    low, high = bounds(body[0])
    warnings = _warnings(contents, region, extent([low, high]), chains.gap, request)
    if request.untidy:
        warnings += _untidiness(contents, strays, region, extent([low, high]), request)
    outline = with_doubts(outline, warnings)
    echo = _echo(body, chains.gap, [*contents.left_out, *far], request)
    return Drawing(outline, tuple(holes), (low.real, low.imag, high.real, high.imag), net_area(body), echo)


def _refuse(obstacles: Sequence[Obstacle]) -> None:
    if obstacles:
        raise InputError(obstacles[0].message)


def _echo(body: Body, gap: float, left_out: Sequence[str], request: Request) -> str:
    low, high = bounds(body[0])
    size = high - low
    length = request.length
    holes = "1 hole" if len(body) == 2 else f"{len(body) - 1 or 'no'} holes"
    echo = (
        f"Read {_origin(request)}: {size.real:.6g} × {size.imag:.6g} {length} from {place(low)}, "
        f"{holes}, area {net_area(body):.6g} {length}²."
    )
    if gap:
        echo += f" Gaps of up to {gap:.2g} {length} were closed."
    if left_out:
        echo += f" Left out: {', '.join(left_out)}."
    return echo


def _warnings(contents: Contents, region: shapely.Geometry, size: float, gap: float, request: Request) -> list[str]:
    """What is in doubt about the body of this size that fills `region`."""
    shapely.prepare(region)
    pieces = [piece for piece in contents.pieces if _starts_in(region, piece)]
    warnings = [*contents.warnings, *unevenness(pieces, size, request.length)]
    if gap > _WIDE_GAP * size:
        warnings.append(
            f"Gaps of up to {gap:.2g} {request.length} were closed, which is much for this body. Close them in the "
            "drawing, or name the outline's layer."
        )
    if not contents.unit and contents.titled_unit not in (None, request.length):
        warnings.append(
            f"Its title speaks of {contents.titled_unit}, but its numbers were taken in {request.length}. Name the "
            "unit in the headings, as in 'x [mm]', or with 'csv_unit'."
        )
    return [f"{os.path.basename(request.file or 'WKT')}: {warning}" for warning in warnings]


def _untidiness(
    contents: Contents, strays: list[Stray], region: shapely.Geometry, size: float, request: Request
) -> Iterator[str]:
    """With a `point` to choose the body, whatever is drawn beside it is of no interest."""
    kinds = {
        "These lines close no ring, and were left out: {}. If they bound the slab or an opening, close it.": strays,
        "These edges are drawn twice, and count once: {}.": second_copies(contents.pieces, size),
    }
    for words, found in kinds.items():
        places = [stray.where for stray in found if request.point is None or region.intersects(lines_of(stray.edges))]
        if places:
            yield f"{os.path.basename(request.source)}: {words.format(listed(places))}"


def _starts_in(region: shapely.Geometry, piece: Piece) -> bool:
    start = piece.edges[0].start
    return bool(shapely.intersects_xy(region, start.real, start.imag))


def _origin(request: Request) -> str:
    word = "layers" if len(request.layers) > 1 else "layer"
    layers = f"{word} {', '.join(request.layers)}; " if request.layers else ""
    unit = f"in {request.unit}" if request.unit else f"no unit stated, taken in {request.length}"
    return f"{os.path.basename(request.file or 'WKT')} ({layers}{unit})"


def _contents(request: Request) -> Contents:
    """What the file holds, in the model's unit."""
    if request.form == "dxf":
        from scheibe.files.drawings.dxf import read_dxf

        return read_dxf(request.source, request.layers, request.unit, request.length, request.without)
    text = read_text(request.file) if request.file else request.source
    contents = read_wkt(text) if request.form == "wkt" else read_spreadsheet(text)
    if sum(len(piece.edges) for piece in contents.pieces) > MOST_VERTICES:
        raise LimitError(f"has more than {MOST_VERTICES:,} vertices, which is the limit. Simplify the outline.")
    unit = request.unit or contents.unit
    ratio = METRES[request.length] / METRES[unit or request.length]
    return contents._replace(pieces=[_scaled(piece, ratio) for piece in contents.pieces if piece.edges], unit=unit)


def _scaled(piece: Piece, ratio: float) -> Piece:
    edges = [Edge(start / ratio, end / ratio, bulge) for start, end, bulge in piece.edges]
    return Piece(edges, piece.low / ratio, piece.high / ratio)


def _chains(contents: Contents, request: Request) -> tuple[Chains, list[str]]:
    """The rings, and the words for what lies too far from them to matter."""
    if request.form != "dxf":
        return Chains([piece.edges for piece in contents.pieces], [], [], 0.0), []
    edges = [edge for piece in contents.pieces for edge in piece.edges]
    chains = join(edges, working_size(edges, request.point))
    far = far_strays(chains)
    if not far:
        return chains, []
    places = {stray.where for stray in far}
    near = [stray for stray in chains.open if stray.where not in places]
    count = "1 open chain" if len(far) == 1 else f"{len(far)} open chains"
    return chains._replace(open=near), [f"{count} far from the body"]


def _body_among_strays(chains: Chains, request: Request, contents: Contents) -> tuple[Body, list[Stray]]:
    """The body, and the lines that had to be set aside to find it."""
    try:
        return _one_body(chains, request, contents), []
    except InputError:
        if not (request.untidy and (chains.open or chains.branching)):
            raise
    edges = [edge for piece in contents.pieces for edge in piece.edges]
    tidy, strays = tidied(contents.pieces, working_size(edges, request.point))
    return _one_body(tidy if tidy.rings else chains, request, contents), strays


def _one_body(chains: Chains, request: Request, contents: Contents) -> Body:
    layers = ", ".join(request.layers[:12])
    advice = f" Or name the outline's 'layer', out of: {layers}." if len(request.layers) > 1 else ""
    try:
        bodies = find_bodies(chains, request.point)
    except InputError as error:
        corners = [edge.start for piece in contents.pieces for edge in piece.edges]
        causes = [*contents.warnings, *unevenness(contents.pieces, extent(corners or [0j]), request.length)]
        faults = " ".join([error.message, *causes])
        raise InputError(f"is not one closed body (places in {request.length}). {faults}{advice}") from None
    if len(bodies) > 1 and request.point is None:
        raise InputError(
            f"holds {len(bodies)} bodies (places in {request.length}): {listed([describe(body) for body in bodies])}. "
            f"Choose one with 'body_at', a point on it.{advice}"
        )
    return max(bodies, key=lambda body: area(body[0]))  # the others are islands in its holes


def shape_of(ring: Ring) -> Outline | Circle:
    if len(ring) == 2 and abs(ring[0].bulge) == 1 and ring[0].bulge == ring[1].bulge:
        centre = (ring[0].start + ring[0].end) / 2
        return Circle((centre.real, centre.imag), abs(ring[0].end - ring[0].start) / 2)
    return Outline([(edge.start.real, edge.start.imag, edge.bulge) for edge in ring])
