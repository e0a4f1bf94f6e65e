"""A free strain, as from temperature or shrinkage, and the closed forms that it gives each part."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import shapely

from grids.curves import Curves, cross, dot
from scheibe.geometry.curves import crossings
from scheibe.geometry.region import NEAR, polygon_of
from scheibe.walls.outline.action import Action, Piece
from scheibe.walls.singular.strain_forms import Band, FreeStrain, Layers, Patch, Profile

if TYPE_CHECKING:
    from scheibe.geometry.edges import Edges
    from scheibe.plane.body import Body
    from scheibe.plane.thickness import ThicknessLaw
    from scheibe.walls.funicular.inner_fields import InnerFields

# Lengths are shares of the body's size.
_FAR = 2.0  # from the body's centre: all material lies well within this
_MOVES = (0.2, 0.05, 0.01, 0.002)  # how far the idle sides of a region are moved out; the first that fits is taken
_PARALLEL = 1e-3  # radians between two sides that have no clear point of intersection
_TAPER_BANDS = 8  # a thickness times a table is a parabola, and so many chords stand for it
_LEAST_STRESS = 1e-2  # of that under full restraint: a smaller stress is judged against this


@dataclass(frozen=True, eq=False)
class Straining(Action):
    """The free strain `profile` times the `scales` of the parts, within the polygon `region` or everywhere."""

    body: Body
    profile: Profile
    scales: Sequence[float]
    region: shapely.Polygon | None

    def _kinks(self, part: int) -> np.ndarray:
        """The entries of the table that lie within a part."""
        low, high = _extent(self.body.edges, part, self.profile.direction)
        places = self.profile.places
        return places[(places > low + NEAR) & (places < high - NEAR)]

    def _kink_lines(self, part: int) -> Curves:
        places = self._kinks(part)
        direction = self.profile.direction
        return Curves.lines(direction * (places - 1j * _FAR), direction * (places + 1j * _FAR))

    def _regions(self, part: int) -> list[shapely.Polygon] | None:
        """Those that stand for the region in this part. None if it covers the whole part."""
        if self.region is None:
            return None
        core = polygon_of_part(self.body.edges, part).buffer(-NEAR, join_style="mitre")
        if self.region.covers(core):
            return None
        near = _polygons(self.region.intersection(shapely.box(-_FAR, -_FAR, _FAR, _FAR)))
        return [_widened(polygon, core) for polygon in near if polygon.intersects(core)]

    def split(self, edges: Edges) -> Edges:
        for part in range(len(self.scales)):
            borders = [_sides(polygon) for polygon in self._regions(part) or ()]
            lines = Curves.joined([self._kink_lines(part), *borders])
            if len(lines):
                index, t = crossings(edges.curves, lines)
                own = edges.part[index] == part
                edges = edges.split(index[own], t[own])
        return edges

    def add_fields(self, fields: InnerFields, factors: np.ndarray) -> None:
        for part, scale in enumerate(self.scales):
            regions = self._regions(part)
            if regions == []:
                continue
            profile = self._profile_in(part, scale * fields.sheet.stress_per_strain[part])
            if regions is None:
                self._add_layers(fields, part, profile, factors)
            else:
                self._add_patch(fields, part, profile, factors, regions)
            fields.add_break(part, self._kink_lines(part), exponent=2)
            restrained = abs(profile.at(fields.edges.curves.start[fields.edges.part == part])).max()
            fields.least_stress += _LEAST_STRESS * restrained * abs(factors)

    def _profile_in(self, part: int, scale: float) -> Profile:
        """Scaled, and run on straight past the part, where the Gauss points of a cut cell may lie."""
        direction = self.profile.direction
        low, high = _extent(self.body.edges, part, direction)
        places = np.array([low, *self._kinks(part), high])
        values = scale * self.profile.at(direction * places)
        slopes = np.diff(values) / np.diff(places)
        places[[0, -1]] += -_FAR, _FAR
        values[[0, -1]] += -_FAR * slopes[0], _FAR * slopes[-1]
        return Profile(direction, places, values)

    def _add_layers(self, fields: InnerFields, part: int, profile: Profile, factors: np.ndarray) -> None:
        """The linear part strains no free body, so it is kept out of the stresses that the grid must balance."""
        law = self.body.laws[part]
        direction = profile.direction
        samples = np.linspace(*_extent(fields.edges, part, direction))
        level, slope = np.polynomial.polynomial.polyfit(samples, profile.at(direction * samples), 1)
        fields.add_form(FreeStrain(part, law, profile, None, factors, level, complex(slope * direction)), [])
        if len(profile.places) > 2:
            rest = Profile(direction, profile.places, profile.values - level - slope * profile.places)
            fields.add_form(Layers(part, fields.sheet.poisson[part], _density(rest, law), factors), [])

    def _add_patch(
        self, fields: InnerFields, part: int, profile: Profile, factors: np.ndarray, regions: list[shapely.Polygon]
    ) -> None:
        law = self.body.laws[part]
        density = _density(profile, law)
        bands = [band for polygon in regions for band in _bands(polygon, density)]
        if law.varies:
            region = shapely.MultiPolygon(regions)
            fields.add_form(FreeStrain(part, law, profile, region, factors, in_patch=density), [])
        vertices = np.unique(np.concatenate([band.vertices for band in bands]))
        fields.add_form(Patch(part, fields.sheet.poisson[part], bands, factors), vertices.tolist())
        for polygon in regions:
            sides = _sides(polygon)
            fields.add_break(part, sides, exponent=1)
            for corner in sides.start.tolist():
                fields.add_singular_point(part, corner, exponent=1)

    def forces_on(self, piece: Piece) -> tuple[np.ndarray, np.ndarray]:
        return np.zeros(0, complex), np.zeros(0, complex)


def polygon_of_part(edges: Edges, part: int) -> shapely.Polygon:
    rings = [
        polygon_of(edges.curves[edges.ring == ring]).exterior for ring in np.unique(edges.ring[edges.part == part])
    ]
    return shapely.Polygon(rings[0], rings[1:])


def _extent(edges: Edges, part: int, direction: complex) -> tuple[float, float]:
    along = dot(direction, edges.curves.start[edges.part == part])
    return float(along.min()), float(along.max())


def _polygons(shape: shapely.Geometry) -> list[shapely.Polygon]:
    return [piece for piece in shapely.get_parts(shape) if piece.area]


def _vertices(polygon: shapely.Polygon) -> np.ndarray:
    """Counter-clockwise, without repeats."""
    ring = shapely.simplify(polygon, NEAR**3).exterior
    x, y = shapely.get_coordinates(ring)[:-1].T
    return np.asarray((x + 1j * y)[:: 1 if ring.is_ccw else -1])


def _sides(polygon: shapely.Polygon) -> Curves:
    vertices = _vertices(polygon)
    return Curves.lines(vertices, np.roll(vertices, -1))


def _widened(polygon: shapely.Polygon, core: shapely.Geometry) -> shapely.Polygon:
    """With the sides that cut no material moved out. A corner on an edge would be singular for no reason."""
    sides = _sides(polygon)
    ends = np.column_stack([sides.start, sides.end])
    is_idle = ~shapely.intersects(core, shapely.linestrings(ends.real, ends.imag))
    if not is_idle.any():
        return polygon
    after = sides.first_tangent
    before = np.roll(after, 1)
    turn = cross(before, after)
    for move in _MOVES:
        out_after = move * is_idle
        out_before = np.roll(out_after, 1)
        mitred = (out_before * after - out_after * before) / np.where(abs(turn) > _PARALLEL, turn, np.inf)
        squared = np.column_stack([-1j * before * out_before, -1j * after * out_after])
        shifts = np.where(abs(turn[:, None]) > _PARALLEL, -mitred[:, None], squared)
        vertices = (sides.start[:, None] + shifts).ravel()
        wider = shapely.polygons(np.column_stack([vertices.real, vertices.imag]))
        if wider.is_valid and wider.symmetric_difference(polygon).intersection(core).area < NEAR**3:
            return wider
    return polygon


def _density(profile: Profile, law: ThicknessLaw) -> Profile:
    """The profile times the thickness. Under a taper it may be rough, since the grid then makes up the difference."""
    is_even = not np.ptp(profile.values)
    if not law.varies or (profile.direction == 1 and not is_even):
        return Profile(profile.direction, profile.places, profile.values * law.values.mean())
    places = [-_FAR, *law.kinks, _FAR]
    if not is_even:
        places += [*profile.places[1:-1], *np.linspace(law.heights[0], law.heights[-1], _TAPER_BANDS + 1)[1:-1]]
    heights = np.unique(np.round(places, 9))
    # The outer values continue the chords that end on the part's own ends.
    inner = heights.clip(law.heights[0], law.heights[-1])
    values = profile.at(1j * inner) * law.at(inner)
    slopes = np.diff(values) / np.diff(inner)
    values[[0, -1]] += slopes[[0, -1]] * (heights - inner)[[0, -1]]
    return Profile(1j, heights, values)


def _bands(polygon: shapely.Polygon, density: Profile) -> list[Band]:
    """The pieces of a polygon between the entries of a table."""
    bands = []
    borders = [-2 * _FAR, *density.places[1:-1], 2 * _FAR]
    for number, (low, high) in enumerate(pairwise(borders)):
        corners = density.direction * (np.array([low, high, high, low]) + 2j * _FAR * np.array([-1, -1, 1, 1]))
        strip = shapely.polygons(np.column_stack([corners.real, corners.imag]))
        slope = np.diff(density.values)[number] / np.diff(density.places)[number]
        level = density.values[number] - slope * density.places[number]
        for piece in _polygons(polygon.intersection(strip)):
            bands.append(Band(_vertices(piece), level, slope * density.direction))
    return bands
