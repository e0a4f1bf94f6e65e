"""The body of a plane model as the solver sees it: connected parts, each of one material and one law of thickness."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

import numpy as np

from grids.curves import Curves
from grids.lattice import MOST_PARTS
from scheibe.core.errors import InputError, Key, LimitError, located
from scheibe.core.material import Material, changed_by
from scheibe.core.sizes import PLATE, Build, Gauge
from scheibe.geometry.curves import winding
from scheibe.geometry.edges import Edges
from scheibe.geometry.overlay import overlay
from scheibe.geometry.region import NEAR, Frame, Region, Span, simple_ring
from scheibe.plane.orthotropy import Orthotropy
from scheibe.plane.points import as_points
from scheibe.plane.sides import Side
from scheibe.plane.thickness import Taper, ThicknessLaw, greatest, sharp_levels

if TYPE_CHECKING:
    from scheibe.plane.model import PlaneModel
    from scheibe.plane.stretch import Stretch

_SHORTEST_LINE = 1e-5  # of the size: a shorter line is a point
_LEAST_OVERLAP = 1e-9  # of the body's area: a zone that covers less lies outside
_TRACE_POINTS = 121  # enough for an arc to look smooth in a figure
_BESIDE_VERTEX = 1e-9  # of a stretch: a point this far to each side of a vertex gives both its normals


class Stuff(NamedTuple):
    """What a part is made of."""

    material: Material
    thickness: float | Taper
    orthotropy: Orthotropy | None
    band: int = 0  # how many seams of that thickness lie below it


class Places(NamedTuple):
    """Points in the solver's coordinates, each with the part that holds it."""

    part: np.ndarray
    points: np.ndarray


def seam_levels(model: PlaneModel, frame: Frame) -> list[float]:
    """The solver's y of the sharp kinks in all thicknesses, as far as they can meet the body."""
    thicknesses = [model.thickness, *(zone.thickness for zone in model.zones if zone.thickness)]
    levels = {level for thickness in thicknesses for level in sharp_levels(thickness, frame)}
    return sorted(level for level in levels if abs(level) < 1)


def _above(level: float, reach: float) -> Curves:
    """A rectangle that stands on a level, and reaches beyond the body."""
    corners = 1j * level + reach * np.array([-1, 1, 1 + 2j, -1 + 2j])
    return Curves.lines(corners, np.roll(corners, -1))


class Body:
    """`materials`, `laws`, `tapered` and `orthotropies` have one entry for each part.

    Points are the solver's unless said otherwise. A kind of structure that needs more has a subclass, which its model's
    `_body` returns.
    """

    build: Build = PLATE  # how thick it can plausibly be

    def __init__(self, model: PlaneModel, seams: bool = False, orthotropy: Orthotropy | None = None) -> None:
        """With `seams`, it is also divided where a taper has a sharp kink."""
        self.region = Region(model.outline, model.holes)
        self.frame: Frame = self.region.frame
        self.edges = Edges.of(self.region)
        stuffs = [Stuff(model.material, model.thickness, orthotropy)]
        if model.zones or seams:
            self.edges, stuffs = self._divided(model, stuffs[0], seams)
        self.materials = [stuff.material for stuff in stuffs]
        self.orthotropies = [stuff.orthotropy for stuff in stuffs]
        self.laws = [self._law(part, stuff.thickness) for part, stuff in enumerate(stuffs)]
        self.tapered = np.array([law.varies for law in self.laws])
        self._uniform = np.array([law.values[0] for law in self.laws])
        if len(self.kinks):
            self.edges = self.edges.split_along(self.kinks)
        self._spans: dict[tuple[object, ...], Span] = {}
        self._probes = model.probes
        self._material = model.material

    def _law(self, part: int, thickness: float | Taper) -> ThicknessLaw:
        vertices = self.edges.curves.start[self.edges.part == part]
        return ThicknessLaw.of(thickness, self.frame, vertices.imag)

    def _divided(self, model: PlaneModel, base: Stuff, seams: bool) -> tuple[Edges, list[Stuff]]:
        """The edges of the parts that the zones and seams make, and what each is made of."""
        levels = seam_levels(model, self.frame) if seams else []
        count = len(model.zones)

        def stuff_in(inside: tuple[int, ...]) -> Stuff:
            """The rings of the zones come first, and then one for all that lies above each level."""
            material, thickness, orthotropy, _ = base
            for zone in (model.zones[number] for number in inside if number < count):
                material = changed_by(material, zone)
                thickness = zone.thickness or thickness
                orthotropy = zone.orthotropy or orthotropy
            passed = {levels[number - count] for number in inside if number >= count}
            band = len(passed.intersection(sharp_levels(thickness, self.frame)))
            return Stuff(material, thickness, orthotropy, band)

        rings = []
        whole = self.region.polygon
        for number, zone in enumerate(model.zones):
            with located("geometry", "zones", number):
                rings.append(simple_ring(zone.outline, self.frame))
                covered = Region(zone.outline, ()).polygon.intersection(whole)
                if covered.area < _LEAST_OVERLAP * whole.area:
                    raise InputError("this zone lies outside the body, so it changes nothing. Check its points.")
        rings += [_above(level, reach=2 + number) for number, level in enumerate(levels)]
        with located("geometry", "zones"):
            edges, stuffs = overlay(self.region, rings, stuff_in)
            if len(stuffs) > MOST_PARTS:
                raise LimitError(
                    f"they divide the body into {len(stuffs)} parts; the limit is {MOST_PARTS}. Join some."
                )
        return edges, stuffs

    @property
    def kinks(self) -> Curves:
        """The level lines at which a taper changes its slope."""
        heights = np.array(sorted({y for law in self.laws for y in law.kinks}))
        return Curves.lines(-1 + 1j * heights, 1 + 1j * heights)

    def thickness(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        thickness = self._uniform[part] + np.zeros(points.shape)
        for number in np.flatnonzero(self.tapered):
            thickness = np.where(part == number, self.laws[number].at(points.imag), thickness)
        return thickness

    def thickness_growth(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The derivative of the thickness in y, over the thickness."""
        slope = np.zeros(points.shape)
        for number in np.flatnonzero(self.tapered):
            slope = np.where(part == number, self.laws[number].slope(points.imag), slope)
        return slope / self.thickness(part, points)

    def span(self, stretch: Stretch) -> Span:
        key = stretch.start, stretch.end, stretch.via, stretch.ring
        if key not in self._spans:
            self._spans[key] = self._find_span(stretch)
        return self._spans[key]

    def _find_span(self, stretch: Stretch) -> Span:
        if stretch.ring is not None:
            number = 0 if stretch.ring == "outline" else int(stretch.ring)
            holes = len(self.region.rings) - 1
            if number > holes:
                raise InputError(f'there is no hole {number}: the body has {holes}. Or write "outline".', ("ring",))
            return self.region.whole_ring(number)
        assert stretch.start is not None and stretch.end is not None  # a stretch without a ring has both
        start = self._position("from", stretch.start)
        end = self._position("to", stretch.end)
        via = None if stretch.via is None else self._position("via", stretch.via)
        return self.region.span(start, end, via)

    def _position(self, key: str, point: Sequence[float]) -> float:
        with located(key):
            return self.region.position_of(point)

    def place(self, points: np.ndarray) -> Places:
        """The part of each point, and its place there. A point that is clearly outside is refused."""
        part, settled, distance = self.edges.settle(points)
        outside = points[distance > NEAR]
        if len(outside):
            point = outside[0]
            in_hole = winding(self.region.rings[0], outside[:1])[0]
            where = "in a hole" if in_hole else "outside the outline"
            raise InputError(f"{self.frame.text(point)} lies {where}. Move it into the material or onto its edge.")
        return Places(part, settled)

    @cached_property
    def probe_places(self) -> Places:
        """Of the model's probes, in their order."""
        given = [probe.at for probe in self._probes.values()]
        points = self.frame.inward(np.reshape(given, (-1, 2)))
        try:
            return self.place(points)
        except InputError:  # only now is it worth placing them singly, to name the one at fault
            for name, point in zip(self._probes, points, strict=True):
                with located("probes", name, "at"):
                    self.place(np.array([point]))
            raise

    def check_crossed(self, start: Sequence[float], end: Sequence[float]) -> None:
        """Refuse a line between two of the user's points that misses the material."""
        first, last = self.frame.inward([start, end])
        if abs(last - first) > _SHORTEST_LINE:
            middle = np.array([(first + last) / 2])  # it settles most lines, and cheaply
            if self.edges.part_at(middle)[0] >= 0 or self.edges.across(first, last):
                return
        raise InputError("this line meets no material. Move its ends so that it crosses the body.")

    def trace(self, stretch: Stretch) -> tuple[np.ndarray, np.ndarray]:
        """The user's points along a stretch from its start to its end, and the unit normals into the material."""
        region = self.region
        span = self.span(stretch)
        vertices = region.positions[span.covers(region.positions)]
        at_vertices = (vertices - span.low) % span.ring_length / span.length
        evenly = np.linspace(0, 1, _TRACE_POINTS)
        shares = np.concatenate([evenly, at_vertices - _BESIDE_VERTEX, at_vertices + _BESIDE_VERTEX])
        shares = np.unique(shares.clip(_BESIDE_VERTEX, 1 - _BESIDE_VERTEX))
        if not span.forward:
            shares = shares[::-1]
        points, tangents = region.at(span.position(shares))
        normals = np.column_stack([-tangents.imag, tangents.real])
        return self.frame.outward(points), normals

    def thickness_at(self, points: object) -> np.ndarray:
        """At the user's points. One that lies outside gets the thickness at the nearest edge."""
        part, places, _ = self.edges.settle(self.frame.inward(as_points(points)))
        return self.thickness(part, places)

    def gauge(self, thickness: float | Taper, build: Build, key: Key) -> Gauge:
        """A thickness beside the body's other dimensions, for the audit."""
        left, bottom, right, top = self.region.polygon.bounds
        breadth, length = sorted([right - left, top - bottom])
        return Gauge(greatest(thickness), length, breadth, build, self._material, key)

    def heights(self, points: np.ndarray) -> np.ndarray:
        """The level of the middle surface at rows of the user's x and y, upwards. Only a shell is not flat."""
        return np.zeros(len(points))

    def side_of(self, start: complex, end: complex) -> Side | None:
        """The side whose forces a cut gives, where its two sides differ."""
        return None

    def cut_line(self, start: complex, end: complex, side: str | None = None) -> tuple[complex, complex]:
        """The line on which a cut is evaluated: just to the given `side` of it, or to the default one."""
        return start, end


SomeBody = TypeVar("SomeBody", bound=Body, covariant=True)


class _Embodied(Protocol[SomeBody]):
    @property
    def _body(self) -> SomeBody: ...


def body_of(model: _Embodied[SomeBody]) -> SomeBody:
    """The model's body as the solvers see it."""
    return model._body  # noqa: SLF001
