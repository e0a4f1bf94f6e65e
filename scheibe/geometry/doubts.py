"""Doubts about how a shape was read from a drawing. They stay with the shape, so that every result can repeat them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from copy import copy
from typing import NamedTuple

from scheibe.geometry.outline import Circle, Shape


class Provenance(NamedTuple):
    """What else the drawing of an outline gave, by its layers."""

    counts: tuple[tuple[str, int], ...] = ()  # of the shapes on each layer
    loads: tuple[str, ...] = ()  # for each load of the model, the words for the entry and the shape that gave it

    def as_typed(self, message: str) -> str:
        """One entry gives many loads, so the model counts them otherwise than the file does."""
        typed = {f"loads[{number}]": words for number, words in enumerate(self.loads, 1)}
        return re.sub(r"\bloads\[\d+\]", lambda key: typed.get(key[0], key[0]), message)


_NO_LAYERS = Provenance()


class _Doubted(tuple[object, ...]):
    """A shape's coordinates. They carry the doubts, which thus enter no file and do not make equal shapes differ."""

    doubts: tuple[str, ...] = ()
    provenance = _NO_LAYERS


def _coordinates_field(shape: Shape) -> str:
    return "centre" if isinstance(shape, Circle) else "vertices"


def with_doubts(shape: Shape, doubts: Iterable[str], provenance: Provenance = _NO_LAYERS) -> Shape:
    field = _coordinates_field(shape)
    coordinates = _Doubted(getattr(shape, field))
    coordinates.doubts = tuple(doubts)
    coordinates.provenance = provenance
    doubted = copy(shape)
    object.__setattr__(doubted, field, coordinates)  # the record is frozen
    return doubted


def provenance_of(shape: Shape) -> Provenance:
    coordinates = getattr(shape, _coordinates_field(shape))
    return coordinates.provenance if isinstance(coordinates, _Doubted) else _NO_LAYERS


def doubts_about(shapes: Iterable[Shape]) -> list[str]:
    doubts: list[str] = []
    for shape in shapes:
        coordinates = getattr(shape, _coordinates_field(shape))
        if isinstance(coordinates, _Doubted):
            doubts += coordinates.doubts
    return doubts
