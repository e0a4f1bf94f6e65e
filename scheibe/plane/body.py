"""The body of a plane model as the solver sees it: connected parts, each of one material and one law of thickness."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

import numpy as np

from grids.curves import Curves
from grids.lattice import MOST_PARTS
from scheibe.core.errors import InputError, LimitError, located
from scheibe.core.material import Material
from scheibe.geometry.curves import winding
from scheibe.geometry.edges import Edges
from scheibe.geometry.overlay import overlay
from scheibe.geometry.region import NEAR, Frame, Region, Span, simple_ring
from scheibe.plane.thickness import Taper, ThicknessLaw

if TYPE_CHECKING:
    from scheibe.plane.model import PlaneModel
    from scheibe.plane.stretch import Stretch


class Stuff(NamedTuple):
    material: Material
    thickness: float | Taper


class Body:
    def __init__(self, model: PlaneModel) -> None:
        self.region = Region(model.outline, model.holes)
        self.frame: Frame = self.region.frame
        self.edges = Edges.of(self.region)
        stuffs = [Stuff(model.material, model.thickness)]
        if model.zones:
            self.edges, stuffs = self._divided(model)
        self.materials = [stuff.material for stuff in stuffs]
        heights = [self.edges.curves.start.imag[self.edges.part == part] for part in range(len(stuffs))]
        self.laws = [ThicknessLaw.of(stuff.thickness, self.frame, y) for stuff, y in zip(stuffs, heights, strict=True)]
        self.tapered = np.array([law.varies for law in self.laws])
        self._uniform = np.array([law.values[0] for law in self.laws])
        if len(self.kinks):
            self.edges = self.edges.split_along(self.kinks)
        self._spans: dict[tuple[object, ...], Span] = {}

    def _divided(self, model: PlaneModel) -> tuple[Edges, list[Stuff]]:
        def stuff_in(zones: tuple[int, ...]) -> Stuff:
            material = model.material
            thickness = model.thickness
            for zone in (model.zones[number] for number in zones):
                material = zone._material(material)
                thickness = zone.thickness or thickness
            return Stuff(material, thickness)

        rings = []
        whole = self.region.polygon
        for number, zone in enumerate(model.zones):
            with located("geometry", "zones", number):
                rings.append(simple_ring(zone.outline, self.frame))
                if Region(zone.outline, ()).polygon.intersection(whole).area < 1e-9 * whole.area:
                    raise InputError("this zone lies outside the body, so it changes nothing. Check its points.")
        with located("geometry", "zones"):
            edges, stuffs = overlay(self.region, rings, stuff_in)
            if len(stuffs) > MOST_PARTS:
                raise LimitError(
                    f"they divide the body into {len(stuffs)} parts; the limit is {MOST_PARTS}. Join some."
                )
        return edges, stuffs

    @cached_property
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
        positions = []
        for key, point in (("from", stretch.start), ("to", stretch.end), ("via", stretch.via)):
            with located(key):
                positions.append(None if point is None else self.region.position_of(point))
        return self.region.span(*positions)  # type: ignore[arg-type]

    def place(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The part of each point, and its place there. A point that is clearly outside is refused."""
        part, settled, distance = self.edges.settle(points)
        for point in points[distance > NEAR][:1]:
            in_hole = winding(self.region.rings[0], np.array([point]))[0]
            where = "in a hole" if in_hole else "outside the outline"
            raise InputError(f"{self.frame.text(point)} lies {where}. Move it into the material or onto its edge.")
        return part, settled


SomeBody = TypeVar("SomeBody", bound=Body, covariant=True)


class _Embodied(Protocol[SomeBody]):
    @property
    def _body(self) -> SomeBody: ...


def body_of(model: _Embodied[SomeBody]) -> SomeBody:
    """The model's body as the solvers see it."""
    return model._body  # noqa: SLF001
