"""The part of a model that walls, slabs and shallow shells share: outline, thickness, zones, probes and sections."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Self

from scheibe.core.dimensions import FORCE_PER_VOLUME, LENGTH, STRESS
from scheibe.core.errors import InputError, located
from scheibe.core.fields import POINT, Convert, Kind, Many, Number, Schema, items_of
from scheibe.core.material import Material, PoissonRatio
from scheibe.core.model import NOTHING, Model
from scheibe.core.records import Named, OneOf, Record, entry, take_key
from scheibe.geometry.outline import OneShape, shapes_of
from scheibe.plane.spelling import Hole, read_ring, ring_schema, write_ring

_THICKNESS = Number(LENGTH, above=0)


@dataclass(frozen=True)
class Taper(Record):
    """A thickness that is linear between `values` at the rising levels `y`, and constant beyond them."""

    y: Sequence[float] = entry(Many(Number(LENGTH), at_least=2))
    values: Sequence[float] = entry(Many(_THICKNESS, at_least=2))

    def _check(self) -> None:
        if len(self.y) != len(self.values):
            raise InputError(f"has {len(self.y)} levels but {len(self.values)} values. Give one value for each level.")
        if any(upper <= lower for lower, upper in pairwise(self.y)):
            raise InputError("the levels must rise. For a step in thickness, use a zone.", ("y",))


class Thickness(Kind):
    def clean(self, value: Any) -> float | Taper:
        return value if isinstance(value, Taper) else _THICKNESS.clean(value)

    def load(self, value: Any, convert: Convert) -> Any:
        return Taper._from_table(value, convert) if isinstance(value, Mapping) else _THICKNESS.load(value, convert)

    def dump(self, value: Any) -> Any:
        return value._to_table() if isinstance(value, Taper) else value

    def schema(self) -> Schema:
        return {"anyOf": [_THICKNESS.schema(), Taper._schema()]}


@dataclass(frozen=True)
class Zone(Record):
    """The part of the body inside `outline`. It changes only the values it names; of two zones, the later wins."""

    outline: Any = entry(OneShape())
    thickness: float | Taper | None = entry(Thickness(), default=None, kw_only=True)
    E: float | None = entry(Number(STRESS, above=0), default=None, key="material.E", kw_only=True)
    nu: float | None = entry(PoissonRatio(), default=None, key="material.nu", kw_only=True)
    unit_weight: float | None = entry(
        Number(FORCE_PER_VOLUME, at_least=0), default=None, key="material.unit_weight", kw_only=True
    )

    def _check(self) -> None:
        if self.thickness is None and not self._changes():
            raise InputError("this zone changes nothing. Give it a thickness or a material.")

    def _changes(self) -> dict[str, float]:
        return {name: value for name in ("E", "nu", "unit_weight") if (value := getattr(self, name)) is not None}

    def _material(self, base: Material) -> Material:
        return replace(base, **self._changes())

    @classmethod
    def _from_table(cls, table: Any, convert: Convert) -> Self:
        return super()._from_table(read_ring(table, convert), convert)

    def _to_table(self) -> dict[str, Any]:
        return write_ring(super()._to_table())

    @classmethod
    def _schema(cls) -> Schema:
        return ring_schema(super()._schema())


@dataclass(frozen=True)
class Section(Record):
    """A straight cut from `start` to `end`."""

    start: Sequence[float] = entry(POINT, key="from")
    end: Sequence[float] = entry(POINT, key="to")

    def _check(self) -> None:
        if self.start == self.end:
            raise InputError("its two ends are the same point. Move one of them.")


class _Cut(OneOf):
    def clean(self, value: Any) -> Record:
        if isinstance(value, Section):
            return value
        ends = items_of(getattr(value, "coords", value), "a Section, or its two ends")
        if len(ends) != 2:
            raise InputError(f"a section has two ends, not {len(ends)}.")
        return Section(*ends)


@dataclass(frozen=True)
class PlaneModel(Model):
    """A body in the x-y plane. `outline` is a shapely polygon, an Outline, a Circle or a list of vertices.

    The holes of a shapely polygon move to the front of `holes`.
    """

    outline: Any = entry(OneShape(), key="geometry.outline")
    thickness: float | Taper = entry(Thickness(), key="geometry.thickness", kw_only=True)
    holes: Sequence[Any] = entry(Many(Hole()), default=(), key="geometry.holes", kw_only=True)
    zones: Sequence[Zone] = entry(Many(OneOf(Zone)), default=(), key="geometry.zones", kw_only=True)
    supports: Mapping[str, Any] = entry(Named(OneOf()), default=NOTHING, kw_only=True)
    probes: Mapping[str, Sequence[float]] = entry(Named(POINT, key="at"), default=NOTHING, kw_only=True)
    sections: Mapping[str, Any] = entry(Named(_Cut(Section)), default=NOTHING, kw_only=True)

    def __post_init__(self) -> None:
        with located("geometry", "outline"):
            outline, *holes = shapes_of(self.outline)
        object.__setattr__(self, "outline", outline)
        with located("geometry", "holes"):
            object.__setattr__(self, "holes", [*holes, *items_of(self.holes, "a list of holes")])
        super().__post_init__()

    @classmethod
    def _from_table(cls, table: Any, convert: Convert) -> Self:
        geometry, rest = take_key(table, "geometry")
        if geometry is not None:
            with located("geometry"):
                rest["geometry"] = read_ring(geometry, convert)
        return super()._from_table(rest, convert)

    def _to_table(self) -> dict[str, Any]:
        table = super()._to_table()
        return table | {"geometry": write_ring(table["geometry"])}

    @classmethod
    def _schema(cls) -> Schema:
        schema = super()._schema()
        ring_schema(schema["properties"]["geometry"])
        return schema
