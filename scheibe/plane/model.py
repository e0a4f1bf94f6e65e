"""The part of a model that walls, slabs and shallow shells share: outline, thickness, zones, probes and sections."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from scheibe.core.audit import Remark, Statement, records_in
from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError, located, spell_key
from scheibe.core.fields import POINT, Choice, Convert, Many, Number, Schema, items_of
from scheibe.core.material import OwnMaterial, material_changes
from scheibe.core.model import NOTHING, Model
from scheibe.core.records import Named, OneOf, Record, entry, take_key
from scheibe.core.sizes import Extent
from scheibe.geometry.misreadings import misreadings
from scheibe.geometry.outline import OneShape, Outline, shapes_of
from scheibe.plane.body import Body, body_of
from scheibe.plane.orthotropy import Orthotropy
from scheibe.plane.repeats import single_holes, trace_back
from scheibe.plane.sides import SIDES, check_side
from scheibe.plane.spelling import Hole, read_ring, ring_schema, write_ring
from scheibe.plane.stretch import Stretch
from scheibe.plane.thickness import Taper, Thickness

if TYPE_CHECKING:
    import shapely


@dataclass(frozen=True)
class Zone(OwnMaterial):
    """The part of the body inside `outline`. It changes only the values it names; of two zones, the later wins.

    In a slab, its `orthotropy` replaces the whole of the slab's.
    It may name another `thickness`.
    """

    outline: Any = entry(OneShape())
    thickness: float | Taper | None = entry(Thickness(), default=None, kw_only=True)
    orthotropy: Orthotropy | None = entry(OneOf(Orthotropy), default=None, kw_only=True)

    def _check(self) -> None:
        if self.thickness is None and self.orthotropy is None and not material_changes(self):
            raise InputError("this zone changes nothing. Give it a thickness or a material.")

    def _statements(self, model: PlaneModel) -> Iterator[Statement]:
        if self.thickness is not None:
            body = body_of(model)
            build = body.build._replace(stockiest=np.inf)  # it may stand for a flange or the rock
            yield body.gauge(self.thickness, build, ("thickness",))

    @classmethod
    def _from_table(cls, table: object, convert: Convert) -> Self:
        return super()._from_table(read_ring(table, convert), convert)

    def _to_table(self) -> dict[str, Any]:
        return write_ring(super()._to_table())

    @classmethod
    def _schema(cls) -> Schema:
        return ring_schema(super()._schema())


@dataclass(frozen=True)
class Section(Record):
    """A straight cut from `start` to `end`.

    In a wall, `side` makes it the limit from "above", "below", "left" or "right", as in the drawing.
    """

    start: Sequence[float] = entry(POINT, key="from")
    end: Sequence[float] = entry(POINT, key="to")
    side: str | None = entry(Choice(*SIDES), default=None, kw_only=True)

    def _check(self) -> None:
        if self.start == self.end:
            raise InputError("its two ends are the same point. Move one of them.")

    def _statements(self, model: PlaneModel) -> Iterator[Statement]:
        if self.side is not None:
            return
        body = body_of(model)
        frame = body.frame
        start, end = frame.inward([self.start, self.end]).tolist()
        side = body.side_of(start, end)
        if side and side.surprise:
            where = side.name if side.name in ("above", "below") else f"{side.name} of"
            yield Remark(
                f"the cut from {frame.text(start)} to {frame.text(end)} runs along {side.along}, so its two sides "
                f"differ. The forces are those just {where} it. "
                f'Set side = "{side.name}" if that is meant, or name the other side.'
            )


def check_cut(body: Body, section: Section) -> None:
    """Refuse a cut that misses the material."""
    body.check_crossed(section.start, section.end)
    if section.side is not None:
        start, end = body.frame.inward([section.start, section.end]).tolist()
        check_side(body.edges, start, end, section.side)


class _Cut(OneOf):
    """A Section, or just its two ends, or a shapely line."""

    def clean(self, value: object) -> Record:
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
    """A Probe, or just its point."""

    def clean(self, value: Any) -> Record:
        return value if isinstance(value, Probe) else Probe(value)


@dataclass(frozen=True)
class PlaneModel(Model):
    """A body in the x-y plane. `outline` is a shapely polygon, an Outline, a Circle or a list of vertices.

    The holes of a shapely polygon move to the front of `holes`, and a RepeatedHole there becomes its single holes.
    `thickness` is a number or a `Taper`, and `zones` change it or the material in a part. `probes` are points or
    `Probe`s and `sections` are `Section`s or their two ends, both by name: the result's tables report them.
    """

    _cuts_have_sides: ClassVar[bool] = False

    _may_be_orthotropic: ClassVar[bool] = False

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
            singles = single_holes([*holes, *items_of(self.holes, "a list of holes")])
        object.__setattr__(self, "holes", [single.shape for single in singles])
        try:
            super().__post_init__()
        except InputError as error:
            trace_back(error, singles)
            # A slip in typing a ring often ends in a refusal that does not show its cause.
            slip = next(self._misread_rings(), None)
            if slip is not None:
                error.message += f" The cause may lie in {spell_key(slip.key)}: {slip.text}"
            raise

    def _misread_rings(self) -> Iterator[Remark]:
        for key, record in records_in(self):
            if isinstance(record, Outline):
                for remark in misreadings(record.vertices):
                    yield Remark(remark.text, (*key, *remark.key))

    def _statements(self, model: Model) -> Iterator[Statement]:
        yield from self._misread_rings()
        yield Extent(self._body.frame.size, ("geometry", "outline"))
        yield self._body.gauge(self.thickness, self._body.build, ("geometry", "thickness"))

    def _check(self) -> None:
        for index, zone in enumerate(self.zones):
            if zone.orthotropy is not None and not self._may_be_orthotropic:
                raise InputError(
                    "only a slab can be orthotropic. Remove it.", ("geometry", "zones", index, "orthotropy")
                )
        self._body.probe_places  # noqa: B018  (it refuses a probe outside the material)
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
                if section.side is not None and not self._cuts_have_sides:
                    raise InputError("only the cuts of a wall have a side. Remove it.", ("side",))
                check_cut(self._body, section)

    @cached_property
    def _body(self) -> Body:
        return Body(self)

    @property
    def polygon(self) -> shapely.Polygon:
        """The outline with its holes. Arcs are drawn as short chords here, but are exact in the solution."""
        return self._body.region.polygon

    @classmethod
    def _from_table(cls, table: object, convert: Convert) -> Self:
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
