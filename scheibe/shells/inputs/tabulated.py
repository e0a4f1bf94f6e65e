"""Values that vary along a meridian, and the other kinds of value that shells need."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Convert, Kind, Many, Number, Pair, Schema
from scheibe.core.records import Record, entry, from_table, match_keys, schema_of, table_of
from scheibe.geometry.meridian import coordinate

Levels = list[tuple[str, Sequence[float]]]  # values of "r" or "z" at which something is not smooth

MERIDIAN_POINT = Pair(Number(LENGTH), "[r, z]")


@dataclass(frozen=True, kw_only=True)
class Tabulated(Record):
    """`values` at rising `z` or at rising `r`: linear between the entries, and constant beyond them."""

    z: Sequence[float] | None = entry(Many(Number(LENGTH), at_least=2), default=None)
    r: Sequence[float] | None = entry(Many(Number(LENGTH), at_least=2), default=None)
    values: Sequence[float] = entry(Many(Number(), at_least=2))

    def _check(self) -> None:
        if (self.z is None) == (self.r is None):
            raise InputError("a table needs either 'z' or 'r'. Give one of them.")
        axis, places = _places(self)
        if len(places) != len(self.values):
            raise InputError(f"has {len(places)} entries in '{axis}' but {len(self.values)} values. Give one for each.")
        if any(upper <= lower for lower, upper in pairwise(places)):
            raise InputError("the entries must rise. For a step, use two segments or two loads.", (axis,))


def _places(table: Tabulated) -> tuple[str, Sequence[float]]:
    """The axis of a table, and its entries along that."""
    if table.z is not None:
        return "z", table.z
    return "r", table.r or ()


def value_at(value: float | Tabulated, points: np.ndarray) -> np.ndarray:
    if not isinstance(value, Tabulated):
        return np.full(np.shape(points), value)
    axis, places = _places(value)
    return np.interp(coordinate(points, axis), places, value.values)


def kinks_of(*values: object) -> Levels:
    return [_places(value) for value in values if isinstance(value, Tabulated)]


@dataclass(frozen=True)
class Varying(Kind):
    """A number or a table; with `ends`, also a pair of values at the two ends."""

    number: Number
    ends: bool = False

    def clean(self, value: Any) -> Any:
        if isinstance(value, Mapping):
            value = Tabulated(**{"values": ()} | match_keys(value, ("z", "r", "values")))
        if isinstance(value, Tabulated):
            with located("values"):
                Many(self.number).clean(value.values)
            return value
        if self.ends and (isinstance(value, list | tuple) or np.ndim(value) == 1):
            return self._pair.clean(value)
        return self.number.clean(value)

    @property
    def _pair(self) -> Pair:
        return Pair(self.number, "[at from, at to]")

    def load(self, value: Any, convert: Convert) -> Any:
        if isinstance(value, Mapping):
            own = self.number.dimension
            return from_table(Tabulated, value, lambda text, kind: convert(text, kind if kind == LENGTH else own))
        return (self._pair if self.ends and isinstance(value, list) else self.number).load(value, convert)

    def dump(self, value: Any) -> Any:
        if isinstance(value, Tabulated):
            return table_of(value)
        return list(value) if isinstance(value, tuple) else value

    def schema(self) -> Schema:
        forms = [self.number.schema(), schema_of(Tabulated)]
        if self.ends:
            forms.append(self._pair.schema())
        return {"anyOf": forms}


class Range(Pair):
    def clean(self, value: Any) -> tuple[float, float]:
        low, high = super().clean(value)
        if high < low:
            raise InputError(f"expected {self.spelling}, but {low:g} is above {high:g}. Swap them.")
        return low, high
