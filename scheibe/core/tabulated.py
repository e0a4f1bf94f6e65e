"""Values that vary along one axis, by a table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Convert, Kind, Many, Number, Pair, Schema
from scheibe.core.records import Record, entries, entry, from_table, match_keys, schema_of, table_of

AXES = ("z", "r", "x", "y")

_PLACES = Many(Number(LENGTH), at_least=2)


@dataclass(frozen=True, kw_only=True)
class Tabulated(Record):
    """`values` at rising places along one axis: linear between the entries, and constant beyond them.

    The axis is `z` or `r` in a shell of revolution, and `x` or `y` in a wall.
    """

    z: Sequence[float] | None = entry(_PLACES, default=None)
    r: Sequence[float] | None = entry(_PLACES, default=None)
    x: Sequence[float] | None = entry(_PLACES, default=None)
    y: Sequence[float] | None = entry(_PLACES, default=None)
    values: Sequence[float] = entry(Many(Number(), at_least=2))

    def _check(self) -> None:
        if sum(getattr(self, axis) is not None for axis in AXES) != 1:
            raise InputError("a table needs either 'z' or 'r' in a shell, and 'x' or 'y' in a wall. Give one of them.")
        axis, places = places_of(self)
        if len(places) != len(self.values):
            raise InputError(f"has {len(places)} entries in '{axis}' but {len(self.values)} values. Give one for each.")
        if any(upper <= lower for lower, upper in pairwise(places)):
            raise InputError("the entries must rise. For a step, use two segments or two loads.", (axis,))


def places_of(table: Tabulated) -> tuple[str, Sequence[float]]:
    """The axis of a table, and its entries along that."""
    axis = next(axis for axis in AXES if getattr(table, axis) is not None)
    return axis, getattr(table, axis)


def check_axes(record: Record, axes: Sequence[str]) -> None:
    """Refuse a table of the record that runs along none of these axes."""
    for item in entries(type(record)):
        value = getattr(record, item.name)
        if not isinstance(value, Tabulated):
            continue
        axis, _ = places_of(value)
        if axis not in axes:
            mend = "Use " + " or ".join(f"'{known}'" for known in axes) if axes else "Give one number"
            raise InputError(f"a table cannot run along '{axis}' here. {mend}.", item.path)


@dataclass(frozen=True)
class Varying(Kind):
    """A number or a table; with `ends`, also a pair of values at the two ends."""

    number: Number
    ends: bool = False

    def clean(self, value: Any) -> Any:
        if isinstance(value, Mapping):
            value = Tabulated(**{"values": ()} | match_keys(value, (*AXES, "values")))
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
