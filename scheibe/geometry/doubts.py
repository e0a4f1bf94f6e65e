"""Doubts about how a shape was read from a drawing. They stay with the shape, so that every result can repeat them."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy

from scheibe.geometry.outline import Shape

# No field of the record: doubts are not part of a problem file, and do not make equal shapes differ.
_ATTRIBUTE = "_doubts"


def with_doubts(shape: Shape, doubts: Iterable[str]) -> Shape:
    doubted = copy(shape)
    object.__setattr__(doubted, _ATTRIBUTE, tuple(doubts))
    return doubted


def doubts_about(shapes: Iterable[Shape]) -> list[str]:
    return [doubt for shape in shapes for doubt in getattr(shape, _ATTRIBUTE, ())]
