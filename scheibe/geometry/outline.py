"""Closed outlines of lines and exact arcs, as the user gives them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError, LimitError, located
from scheibe.core.fields import POINT, Convert, Kind, Number, Schema, items_of, shown
from scheibe.core.records import Record, entry

if TYPE_CHECKING:
    import shapely

MOST_VERTICES = 200_000
_COORDINATE = Number(LENGTH)
_BULGE = Number(at_least=-1e4, at_most=1e4)  # beyond this, an arc is a whole circle to rounding
_PIECES_NAMED = 8


class NeedlessZero(tuple[float, float, float]):
    """A vertex that a file gives as [4,5,0] among plain pairs. It may stand for (4.5, 0)."""

    @staticmethod
    def fits(row: object) -> bool:
        if not isinstance(row, list) or [type(number) for number in row] != [int, int, int]:
            return False
        return row[1] > 0 and row[2] == 0


class Vertices(Kind):
    """Rows of x, y and the bulge of the edge that starts there."""

    def clean(self, value: object) -> tuple[tuple[float, float, float], ...]:
        if hasattr(value, "tolist"):  # an array
            value = value.tolist()
        rows = items_of(value, "a list of points [x, y]")
        if len(rows) > MOST_VERTICES:
            raise LimitError(f"has {len(rows):,} vertices; the limit is {MOST_VERTICES:,}. Simplify the outline.")
        vertices = []
        for index, row in enumerate(rows):
            with located(index):
                vertices.append(self._vertex(row))
        if len(vertices) > 1 and vertices[0][:2] == vertices[-1][:2]:
            vertices.pop()
        has_arcs = any(bulge for _, _, bulge in vertices)
        least = 2 if has_arcs else 3
        if len(vertices) < least:
            raise InputError(f"an outline needs at least three different vertices, but has {len(vertices)}.")
        return tuple(vertices)

    @staticmethod
    def _vertex(row: object) -> tuple[float, float, float]:
        numbers = POINT.clean(row) if hasattr(row, "geom_type") else items_of(row, "a point [x, y]")
        if len(numbers) not in (2, 3):
            raise InputError(
                f"expected [x, y] or [x, y, bulge], but found {len(numbers)} numbers. "
                "Write decimals with a point, not a comma."
            )
        bulge = _BULGE.clean(numbers[2]) if len(numbers) == 3 else 0.0
        vertex = _COORDINATE.clean(numbers[0]), _COORDINATE.clean(numbers[1]), bulge
        return NeedlessZero(vertex) if isinstance(row, NeedlessZero) else vertex

    def load(self, value: object, convert: Convert) -> object:
        rows = items_of(value, "a list of points [x, y]")
        for index, row in enumerate(rows):
            if isinstance(row, list) and any(isinstance(number, str) for number in row):
                with located(index):
                    rows[index] = self._with_units_converted(row, convert)
        if any(isinstance(row, list) and len(row) == 2 for row in rows):
            return [NeedlessZero(row) if NeedlessZero.fits(row) else row for row in rows]
        return rows

    @staticmethod
    def _with_units_converted(row: list[object], convert: Convert) -> list[object]:
        point = [_COORDINATE.load(number, convert) for number in row[:2]]
        bulge = [_BULGE.load(number, convert) for number in row[2:]]
        return point + bulge

    def dump(self, value: Sequence[Sequence[float]]) -> list[list[float]]:
        return [list(vertex if vertex[2] else vertex[:2]) for vertex in value]

    def schema(self) -> Schema:
        vertex = {"type": "array", "items": _COORDINATE.schema(), "minItems": 2, "maxItems": 3}
        return {"type": "array", "items": vertex, "minItems": 2}


@dataclass(frozen=True)
class Outline(Record):
    """A closed ring through `vertices`, in either direction.

    A vertex is `(x, y)` or `(x, y, bulge)`. The bulge is that of DXF, for the edge that starts at the vertex: the
    tangent of a quarter of the arc's angle, positive counter-clockwise, so 1 is a semicircle.
    """

    vertices: Sequence[Sequence[float]] = entry(Vertices(), key="outline")


@dataclass(frozen=True)
class Circle(Record):
    """An exact circle.

    It has this `centre` and `radius`.
    """

    centre: Sequence[float] = entry(POINT)
    radius: float = entry(Number(LENGTH, above=0))


Shape = Outline | Circle


def shapes_of(value: Any) -> list[Shape]:
    """The outline and the holes of an Outline, a Circle, a list of points, a Drawing or a shapely polygon."""
    if isinstance(value, Outline | Circle):
        return [value]
    if isinstance(getattr(value, "outline", None), Outline | Circle):
        return [value.outline, *getattr(value, "holes", ())]
    if not hasattr(value, "geom_type"):
        return [Outline(Vertices().clean(value))]
    return [Outline(Vertices().clean([point[:2] for point in ring.coords])) for ring in _rings_of(value)]


def _rings_of(geometry: shapely.Geometry) -> list[shapely.LineString]:
    """Of a geometry that is one body, the outer ring first."""
    pieces = [piece for piece in getattr(geometry, "geoms", [geometry]) if not piece.is_empty]
    if not pieces:
        raise InputError("expected one body, but found 0. Solve each alone.")
    if len(pieces) > 1:
        points = [piece.representative_point() for piece in pieces[:_PIECES_NAMED]]
        places = "; ".join(f"near ({point.x:g}, {point.y:g})" for point in points)
        raise InputError(f"expected one body, but found {len(pieces)}: {places}. Solve each alone.")
    (piece,) = pieces
    if piece.geom_type == "Polygon":
        return [piece.exterior, *piece.interiors]
    if piece.geom_type in ("LinearRing", "LineString"):
        return [piece]
    raise InputError(f"expected a polygon, not a {piece.geom_type}.")


class OneShape(Kind):
    """One ring. A problem file spells it as a list of vertices, or as `[x, y, radius]` for a circle."""

    def clean(self, value: object) -> Shape:
        outline, *holes = shapes_of(value)
        if holes:
            raise InputError("this polygon must not have holes. Give its outer ring alone.")
        return outline

    def load(self, value: object, convert: Convert) -> object:
        if isinstance(value, Outline | Circle):  # read from a drawing
            return value
        if isinstance(value, list) and value and not isinstance(value[0], list):
            return load_circle(value, convert)
        return Vertices().load(value, convert)

    def dump(self, value: Shape) -> object:
        if isinstance(value, Circle):
            return [*value.centre, value.radius]
        return Vertices().dump(value.vertices)

    def schema(self) -> Schema:
        return {"anyOf": [Vertices().schema(), CIRCLE_SCHEMA]}


CIRCLE_SCHEMA = {"type": "array", "items": _COORDINATE.schema(), "minItems": 3, "maxItems": 3}


def load_circle(value: object, convert: Convert) -> Circle:
    if not isinstance(value, list) or len(value) != 3:
        raise InputError(f"expected [centre x, centre y, radius], not {shown(value)}.")
    x, y, radius = (_COORDINATE.load(number, convert) for number in value)
    return Circle((x, y), radius)
