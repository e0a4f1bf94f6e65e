"""What a drawn shape is to each kind of entry: the keys that a user would otherwise type."""

from __future__ import annotations

import cmath
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
import shapely
from shapely.affinity import translate

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Convert, Number
from scheibe.core.records import take_key
from scheibe.files.drawings.edges import Edge, bounds, listed
from scheibe.files.drawings.figures import Figure
from scheibe.files.drawings.reading import shape_of
from scheibe.geometry.outline import Circle
from scheibe.slabs.supports.wall_strip import long_axis

Keys = dict[str, Any]
_CHORD_ANGLE = math.tau / 64  # such a chord is 0.04 % shorter than its arc
_SAME_AREA = 1e-6  # a ring that fills this nearly all of its box is that box
_NEARLY_RECTANGULAR = 0.99  # of the least rectangle round it: a beam's ring fills this much, however it was rounded
_ROOM = 2  # a ring that is this many times as thick as the wall or the beam is a room, which they surround
_SIZE = Number(LENGTH, above=0)


@dataclass
class Member(ABC):
    """An entry that names a layer. `keys` are those that hold for all its shapes."""

    noun: ClassVar[str]
    placing: ClassVar[tuple[str, ...]]  # the keys that the layer replaces

    keys: Keys
    slab: shapely.Polygon
    gap: float  # nearer than this, two points are one
    convert: Convert
    doubts: list[str] = field(default_factory=list)

    def select(self, figures: list[Figure]) -> list[Figure]:
        """The shapes that count."""
        return figures

    def pieces(self, figure: Figure) -> list[Figure]:
        """The parts of a shape that become an item each."""
        return [figure]

    @abstractmethod
    def table(self, piece: Figure) -> Keys:
        """The entry for one item."""

    def _length(self, key: str) -> float | None:
        value = take_key(self.keys, key)[0]
        with located(key):
            return None if value is None else float(_SIZE.clean(_SIZE.load(value, self.convert)))

    def _chords(self, figure: Figure) -> list[Edge]:
        if any(edge.bulge for edge in figure.edges):
            self.doubts.append(f"the arcs of {figure.where} are taken as chords of up to 5.6°.")
        return [chord for edge in figure.edges for chord in _chords_of(edge)]


class RingMember(Member):
    def select(self, figures: list[Figure]) -> list[Figure]:
        lines = [figure.where for figure in figures if not figure.closed]
        if lines:
            raise NoSuchShape(f"a {self.noun} must be a closed ring, unlike {listed(lines)}. Close or delete these.")
        return figures


class NoSuchShape(InputError):
    """The layer holds something else than the entry needs, so it may be the wrong layer."""


class Region(RingMember):
    noun = "region"
    placing = ("region",)

    def table(self, piece: Figure) -> Keys:
        return self.keys | {"region": shape_of(piece.edges)}


class Column(RingMember):
    noun = "column"
    placing = ("at", "size", "diameter", "outline")

    def select(self, figures: list[Figure]) -> list[Figure]:
        """A head is often drawn with a cross in it."""
        heads = shapely.union_all([figure.geometry.buffer(self.gap) for figure in figures if figure.closed])
        marks = [figure for figure in figures if not figure.closed and heads.covers(figure.line)]
        if marks:
            self.doubts.append(f"lines within the columns were left out: {listed([mark.where for mark in marks], 3)}.")
        return super().select([figure for figure in figures if figure not in marks])

    def table(self, piece: Figure) -> Keys:
        shape = shape_of(piece.edges)
        if isinstance(shape, Circle):
            return self.keys | {"at": typed(complex(*shape.centre)), "diameter": _plain(2 * shape.radius)}
        low, high = bounds(piece.edges)
        size = high - low
        if piece.geometry.area < (1 - _SAME_AREA) * size.real * size.imag:
            return self.keys | {"outline": shape}
        return self.keys | {"at": typed((low + high) / 2), "size": typed(size)}


class Wall(Member):
    noun = "wall"
    placing = ("from", "to", "corners", "outline")

    def select(self, figures: list[Figure]) -> list[Figure]:
        rings = [figure for figure in figures if figure.closed]
        footprints = np.array([ring.geometry for ring in rings], dtype=object)
        for outer, inner in shapely.STRtree(footprints).query(footprints, "contains_properly").T.tolist():
            raise InputError(
                f"{rings[inner].where} lies within {rings[outer].where}, but each ring is a solid footprint. "
                "Draw a closed core as several walls, or as a C and a wall that closes it."
            )
        return figures

    def table(self, piece: Figure) -> Keys:
        if not piece.closed:
            start, *corners = (typed(chord.start) for chord in self._chords(piece))
            return self.keys | {"from": start, "corners": corners, "to": typed(piece.end)}
        if take_key(self.keys, "height")[0] is None:
            raise InputError(f"'height' is missing, which a wall needs whose footprint is {piece.where}. Add it.")
        thickness = self._length("thickness")
        if thickness and _thickness_of(piece) > _ROOM * thickness:
            self.doubts.append(
                f"{piece.where} is taken as a solid footprint, far thicker than 'thickness'. If it is the centre line "
                "of a core, leave a gap in it, or draw the footprints."
            )
        return take_key(self.keys, "thickness")[1] | {"outline": shape_of(piece.edges)}


class LineLoad(Member):
    noun = "line"
    placing = ("from", "to")

    def pieces(self, figure: Figure) -> list[Figure]:
        sides = [Figure(figure.layer, [chord]) for chord in self._chords(figure)]
        near = self.slab.buffer(self.gap)
        loaded = [
            side for side in sides if near.intersection(side.line).length > min(3 * self.gap, side.line.length / 2)
        ]
        if not loaded:
            raise InputError(f"{figure.where} meets no material. Move or delete it.")
        lost = [side.where for side in sides if side not in loaded]
        if lost:
            self.doubts.append(f"these sides miss the slab, and load nothing: {listed(lost)}.")
        return loaded

    def table(self, piece: Figure) -> Keys:
        return self.keys | {"from": typed(piece.start), "to": typed(piece.end)}


class Beam(Member):
    noun = "beam"
    placing = ("from", "to")

    def select(self, figures: list[Figure]) -> list[Figure]:
        """Only a layer with both rectangles and axes needs both keys."""
        has_both = all(take_key(self.keys, key)[0] is not None for key in ("size", "depth"))
        if has_both and len({self._is_rectangle(figure) for figure in figures}) == 1:
            raise InputError("the entry has both 'size' and 'depth'. Keep 'depth' for rectangles, or 'size' for axes.")
        return figures

    def pieces(self, figure: Figure) -> list[Figure]:
        if any(edge.bulge for edge in figure.edges):
            raise InputError(f"{figure.where} is curved, but a beam is straight. Draw it in straight pieces.")
        if self._is_rectangle(figure):
            return [figure]
        return [Figure(figure.layer, [edge]).onwards(self.gap) for edge in figure.edges]

    def table(self, piece: Figure) -> Keys:
        keys = take_key(self.keys, "depth")[1]
        size, keys = take_key(keys, "size")
        if not piece.closed:
            if size is None:
                raise InputError(f"{piece.where} is an axis, which has no width. Give 'size = [width, depth]'.")
            return keys | {"from": typed(piece.start), "to": typed(piece.end), "size": size}
        middle = piece.centroid
        centred = translate(piece.geometry, -middle.real, -middle.imag)  # or a survey's coordinates cost digits
        if centred.area < _NEARLY_RECTANGULAR * shapely.oriented_envelope(centred).area:
            raise InputError(
                f"{piece.where} is no rectangle. Draw each beam as a rectangle of its own, or as its axis."
            )
        depth = self._length("depth")
        if depth is None:
            raise InputError(f"{piece.where} gives the beam's width. Give 'depth' in place of 'size'.")
        ends, width = long_axis(centred)
        axis = Figure(piece.layer, [Edge(middle + complex(*ends[0]), middle + complex(*ends[1]))]).onwards(self.gap)
        return keys | {"from": typed(axis.start), "to": typed(axis.end), "size": [_plain(width), depth]}

    def _is_rectangle(self, figure: Figure) -> bool:
        """Whether it is a beam's outline. The axes of the beams round a bay close too."""
        size = take_key(self.keys, "size")[0]
        if not (figure.closed and isinstance(size, list) and size):
            return figure.closed
        with located("size"):
            width = _SIZE.clean(_SIZE.load(size[0], self.convert))
        return bool(_thickness_of(figure) <= _ROOM * width)


MEMBERS: dict[str, type[Member]] = {
    "column": Column,
    "wall": Wall,
    "bed": Region,
    "": Beam,
    "area": Region,
    "line": LineLoad,
}


def typed(point: complex) -> list[float]:
    return [_plain(point.real), _plain(point.imag)]


def _plain(number: float) -> float:
    """Without the noise of the last digits."""
    return round(float(number), 9) + 0.0


def _thickness_of(ring: Figure) -> float:
    """That of a long strip, whether it is straight or bent."""
    return float(2 * ring.geometry.area / ring.line.length)


def _chords_of(edge: Edge) -> Iterator[Edge]:
    angle = 4 * math.atan(edge.bulge)
    count = math.ceil(abs(angle) / _CHORD_ANGLE - 1e-9)
    start = edge.start
    for step in range(1, count):
        share = (cmath.exp(1j * angle * step / count) - 1) / (cmath.exp(1j * angle) - 1)
        end = edge.start + share * (edge.end - edge.start)
        yield Edge(start, end)
        start = end
    yield Edge(start, edge.end)
