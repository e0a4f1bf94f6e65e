"""Long-term deflections at some places: the elastic ones, and the work of what each curvature gains beyond them.

So the supports yield as they do in the analysis, and the quadrature errs only in the gain.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from scheibe.bending.loads import SlabPointLoad
from scheibe.design.basis import Basis
from scheibe.design.peaks.sampling import Sampler
from scheibe.design.slabs.deflection.curvature import LongTerm, Sections
from scheibe.design.stated import in_millimetres, stated_steel
from scheibe.design.worked import converted
from scheibe.fields.reader import ResultReader
from scheibe.fields.result import solution_of
from scheibe.geometry.curves import batches
from scheibe.plane.body import body_of
from scheibe.plane.provided import packed
from scheibe.plane.reinforcement import millimetre
from scheibe.slabs.result import SlabResult

_SQUARES = (4000, 12000)  # the least and the most that cover the slab; between those, each is one thickness wide
_MOST_HILLS = 12  # of the elastic deflection, since cracks may lift a lower one above the highest
_LOWEST_HILL = 0.1  # of the highest: cracks can make a thinly reinforced span ten times as soft
_HILL_STEPS = 2.5  # a top is higher than all points within so many squares
_APART = 0.1  # of the slab's size: tops that are closer lie on one ridge
_VIRTUAL_TOLERANCE = 5e-2  # the moments of the unit loads are only integrated, so their local errors cancel
_BEAM_STATIONS = 400


class Deflections(NamedTuple):
    """In the model's units, as (combination, place)."""

    elastic: np.ndarray
    by_slab: np.ndarray  # the gain from its creep and its cracks
    by_beams: np.ndarray  # the gain from their creep
    shrinkage: np.ndarray
    bare: tuple[np.ndarray, int] | None  # a point that cracks without bars, and the combination's number

    @property
    def load(self) -> np.ndarray:
        return np.asarray(self.elastic + self.by_slab + self.by_beams)

    @property
    def total(self) -> np.ndarray:
        return np.asarray(self.load + self.shrinkage)


class VirtualWork:
    """Points are rows of x and y in the model's units."""

    def __init__(self, basis: Basis[SlabResult], concrete: LongTerm) -> None:
        self.slab = basis.source.model
        self.body = body_of(self.slab)
        self.sampler = Sampler(basis.loaded)
        (self.solution,) = self.sampler.solutions
        self.concrete = concrete
        self.provided = stated_steel(self.slab)
        self.mm = millimetre(self.slab.units)
        self.moment_unit = converted(1, self.slab.units, "N·mm/mm")
        area = self.slab.polygon.area
        thinnest = min(law.values.min() for law in self.body.laws)
        self.step = float(np.sqrt(area / np.clip(area / thinnest**2, *_SQUARES)))
        self.points, self.areas = self._squares()

    def _squares(self) -> tuple[np.ndarray, np.ndarray]:
        """The centroid and the area of the material in each."""
        polygon = self.slab.polygon
        left, bottom, right, top = polygon.bounds
        xs, ys = (np.linspace(a, b, int((b - a) / self.step) + 2) for a, b in ((left, right), (bottom, top)))
        squares = shapely.box(xs[:-1], ys[:-1, None], xs[1:], ys[1:, None]).ravel()
        shapely.prepare(polygon)
        squares = squares[shapely.intersects(polygon, squares)]
        is_cut = ~shapely.contains(polygon, squares)
        squares[is_cut] = shapely.intersection(squares[is_cut], polygon)
        squares = squares[shapely.area(squares) > 0]
        return shapely.get_coordinates(shapely.centroid(squares)), shapely.area(squares)

    def _read(self, solution: ResultReader, points: np.ndarray) -> np.ndarray:
        """w, m_x, m_y and m_xy: (quantity, column, point)."""
        values = solution.solved.values(*solution.place(solution.inward(points), strict=False), False)
        return np.array([values[name].T for name in ("w", "m_x", "m_y", "m_xy")])

    @cached_property
    def _in_squares(self) -> np.ndarray:
        return self._read(self.solution, self.points)

    def hills(self) -> np.ndarray:
        """Where the elastic deflection of any combination is greatest in size, the highest first."""
        rim = shapely.get_coordinates(self.slab.polygon.boundary.simplify(self.step / 10).segmentize(self.step))
        points = np.vstack([self.points, rim])
        by_column = np.hstack([self._in_squares[0], self._read(self.solution, rim)[0]])
        factors = self.sampler.factors
        heights = np.concatenate(
            [abs(factors @ by_column[:, own]).max(0) for own in batches(len(points), len(factors))]
        )
        first, second = KDTree(points).query_pairs(_HILL_STEPS * self.step, output_type="ndarray").T
        is_top = heights >= _LOWEST_HILL * heights.max()
        is_top[np.where(heights[first] < heights[second], first, second)] = False
        is_top[heights.argmax()] = True
        tops: list[np.ndarray] = []
        for point in points[is_top][np.argsort(-heights[is_top], kind="stable")]:
            if all(np.hypot(*(point - other)) > _APART * self.body.frame.size for other in tops):
                tops.append(point)
        _, settled, _ = self.body.edges.settle(self.body.frame.inward(tops[:_MOST_HILLS]))
        return self.body.frame.outward(settled)

    def sections(self, points: np.ndarray) -> Sections:
        part, places = self.solution.place(self.solution.inward(points), strict=False)
        layers = in_millimetres(packed(self.provided.layers(points)), self.slab.units)
        nu = np.array([material.nu for material in self.body.materials])[part]
        return Sections(self.body.thickness(part, places) / self.mm, layers, nu, self.concrete)

    def moments(self, points: np.ndarray) -> np.ndarray:
        """In N and mm: (component, combination, point)."""
        return np.asarray(self.sampler.factors @ self._read(self.solution, points)[1:] * self.moment_unit)

    def _unit_loads(self, places: np.ndarray) -> ResultReader:
        """A column for each place."""
        loads = [SlabPointLoad(at=place, force=1.0, case=str(number)) for number, place in enumerate(places.tolist())]
        bare = replace(
            self.slab, loads=loads, actions={}, combinations={}, checks=(), probes={}, sections={}, vibration=None
        )
        return solution_of(bare.solve(tolerance=_VIRTUAL_TOLERANCE))

    def _elastic(self, points: np.ndarray, moments: np.ndarray) -> np.ndarray:
        """The curvatures of the analysis, ordered like those `of_load`."""
        part, places = self.solution.place(self.solution.inward(points), strict=False)
        modulus = np.array([material.E for material in self.body.materials])[part]
        nu = np.array([material.nu for material in self.body.materials])[part]
        m_x, m_y, m_xy = moments
        flexibility = 12 / (modulus * self.body.thickness(part, places) ** 3)
        return np.asarray(flexibility * np.array([m_x - nu * m_y, m_y - nu * m_x, 2 * (1 + nu) * m_xy]))

    def at(self, places: np.ndarray) -> Deflections:
        virtual = self._unit_loads(places)
        unit_moments = self._read(virtual, self.points)[1:] * self.areas  # (component, place, point)
        factors = self.sampler.factors
        by_slab = np.zeros((len(factors), len(places)))
        shrinkage = np.zeros(by_slab.shape)
        bare = None
        for own in batches(len(self.points), len(factors)):
            points = self.points[own]
            moments = factors @ self._in_squares[1:, :, own]
            curvatures = self.sections(points).curvatures(moments * self.moment_unit)
            gain = curvatures.of_load / self.mm - self._elastic(points, moments)
            weights = unit_moments[..., own].transpose(0, 2, 1)
            by_slab += (gain @ weights).sum(0)
            shrinkage += (curvatures.of_shrinkage @ weights[:2]).sum(0) / self.mm
            if bare is None and curvatures.is_bare.any():
                number, point = np.argwhere(curvatures.is_bare)[0]
                bare = points[point], int(number)
        elastic = factors @ self._read(self.solution, places)[0]
        return Deflections(elastic, by_slab, self._by_beams(virtual, by_slab.shape), shrinkage, bare)

    def _by_beams(self, virtual: ResultReader, shape: tuple[int, ...]) -> np.ndarray:
        total = np.zeros(shape)
        long_term = self.concrete.modulus / converted(1, self.slab.units, "MPa")
        gain = 1 / long_term - 1 / self.slab.material.E
        for name, beam in self.solution.solved.beams.items():
            length = beam.axis.length
            s = (np.arange(_BEAM_STATIONS) + 0.5) * length / _BEAM_STATIONS
            moments = self.sampler.factors @ beam.moments(s)[0].T
            work = moments @ virtual.solved.beams[name].moments(s)[0]
            total += gain * work / beam.axis.section.inertia * length * self.body.frame.size / _BEAM_STATIONS
        return total
