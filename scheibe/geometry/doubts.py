"""Doubts about how a shape was read from a drawing. They stay with the shape, so that every result can repeat them."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy

from scheibe.geometry.outline import Circle, Shape


class _Doubted(tuple[object, ...]):
    """A shape's coordinates. They carry the doubts, which thus enter no file and do not make equal shapes differ."""

    doubts: tuple[str, ...] = ()


def _coordinates_field(shape: Shape) -> str:
    return "centre" if isinstance(shape, Circle) else "vertices"


def with_doubts(shape: Shape, doubts: Iterable[str]) -> Shape:
    field = _coordinates_field(shape)
    coordinates = _Doubted(getattr(shape, field))
    coordinates.doubts = tuple(doubts)
    doubted = copy(shape)
    object.__setattr__(doubted, field, coordinates)  # the record is frozen
    return doubted


def doubts_about(shapes: Iterable[Shape]) -> list[str]:
    doubts: list[str] = []
    for shape in shapes:
        coordinates = getattr(shape, _coordinates_field(shape))
        if isinstance(coordinates, _Doubted):
            doubts += coordinates.doubts
    return doubts
