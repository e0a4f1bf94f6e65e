"""The part of a model that walls, slabs and shallow shells share: outline, thickness, zones, probes and sections."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from scheibe.core.dimensions import FORCE_PER_VOLUME, LENGTH, STRESS
from scheibe.core.errors import InputError, located
from scheibe.core.fields import POINT, Convert, Many, Number, Schema, items_of
from scheibe.core.material import Material, PoissonRatio
from scheibe.core.model import NOTHING, Model
from scheibe.core.records import Named, OneOf, Record, entry, take_key
from scheibe.geometry.outline import OneShape, shapes_of
from scheibe.plane.body import Body
from scheibe.plane.points import as_points
from scheibe.plane.spelling import Hole, read_ring, ring_schema, write_ring
from scheibe.plane.stretch import Stretch
from scheibe.plane.thickness import Taper, Thickness

if TYPE_CHECKING:
    import shapely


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
class Probe(Record):
    """A point `at` which results are reported; with a `width`, their mean over the material in a circle that wide."""

    at: Sequence[float] = entry(POINT)
    width: float | None = entry(Number(LENGTH, above=0), default=None, kw_only=True)


class _Spot(OneOf):
    def clean(self, value: Any) -> Record:
        return value if isinstance(value, Probe) else Probe(value)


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
    probes: Mapping[str, Any] = entry(Named(_Spot(Probe)), default=NOTHING, kw_only=True)
    sections: Mapping[str, Any] = entry(Named(_Cut(Section)), default=NOTHING, kw_only=True)

    def __post_init__(self) -> None:
        with located("geometry", "outline"):
            outline, *holes = shapes_of(self.outline)
        object.__setattr__(self, "outline", outline)
        with located("geometry", "holes"):
            object.__setattr__(self, "holes", [*holes, *items_of(self.holes, "a list of holes")])
        super().__post_init__()

    def _check(self) -> None:
        self._probe_places  # noqa: B018
        for name, support in self.supports.items():
            if isinstance(support, Stretch):
                with located("supports", name):
                    self._body.span(support)
        for index, load in enumerate(self.loads):
            if isinstance(load, Stretch):
                with located("loads", index):
                    self._body.span(load)
        for name, section in self.sections.items():
            with located("sections", name):
                self._crossed(section)

    @cached_property
    def _body(self) -> Body:
        return Body(self)

    @cached_property
    def _probe_places(self) -> tuple[np.ndarray, np.ndarray]:
        """The part and the solver's point of each probe."""
        body = self._body
        points = body.frame.inward(np.reshape([probe.at for probe in self.probes.values()], (-1, 2)))
        try:
            return body.place(points)
        except InputError:
            for name, point in zip(self.probes, points, strict=True):
                with located("probes", name, "at"):
                    body.place(np.array([point]))
            raise

    def _crossed(self, line: Any) -> None:
        """Refuse a line that misses the material."""
        start, end = self._body.frame.inward([line.start, line.end])
        # Most lines are settled by their middle.
        if abs(end - start) > 1e-5 and self._body.edges.part_at(np.array([(start + end) / 2]))[0] >= 0:
            return
        if abs(end - start) <= 1e-5 or not self._body.edges.across(start, end):
            raise InputError("this line meets no material. Move its ends so that it crosses the body.")

    @property
    def polygon(self) -> shapely.Polygon:
        """The outline with its holes. Arcs are drawn as short chords here, but are exact in the solution."""
        return self._body.region.polygon

    def _trace(self, stretch: Stretch) -> tuple[np.ndarray, np.ndarray]:
        """Points along a stretch from its start to its end, and the unit normals there that point into the material."""
        region, span = self._body.region, self._body.span(stretch)
        vertices = (region.positions[span.covers(region.positions)] - span.low) % span.ring_length / span.length
        shares = np.unique(np.r_[np.linspace(0, 1, 121), vertices - 1e-9, vertices + 1e-9].clip(1e-9, 1 - 1e-9))
        points, tangents = region.at(span.position(shares if span.forward else shares[::-1]))
        return region.frame.outward(points), np.column_stack([-tangents.imag, tangents.real])

    def _thickness_at(self, points: Any) -> np.ndarray:
        part, places, _ = self._body.edges.settle(self._body.frame.inward(as_points(points)))
        return self._body.thickness(part, places)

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
