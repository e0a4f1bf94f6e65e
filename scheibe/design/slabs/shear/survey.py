"""The shear of a slab against its resistance at points, and the search for the worst of them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from scheibe.bending.loads import SlabLineLoad
from scheibe.design import formulas
from scheibe.design.basis import Basis
from scheibe.design.grades import megapascal
from scheibe.design.peaks.sampling import Sampler
from scheibe.design.slabs.shear.scope import Scope
from scheibe.design.stated import beside_rims, stated_steel
from scheibe.geometry.curves import batches
from scheibe.plane.body import body_of
from scheibe.plane.provided import AXES, FACES
from scheibe.plane.reinforcement import millimetre
from scheibe.slabs.result import SlabResult

_LATTICE = 1500  # about so many points cover the slab at first
_MOST_ROWS = 400  # of that lattice, however slender the slab
_STARTS = 8  # separate hills that are climbed
_PATTERN = np.stack(np.meshgrid(*[np.linspace(-1, 1, 7)] * 2), axis=-1).reshape(-1, 2)
_ROUNDS = 4
_SHRINKING = 3  # of the pattern in each round: the next still covers the gaps of the last
_MOST_DEPTHS = 4  # at whose distance from the supports the search starts
_STEEPEST = 1.5  # the exponent up to which a point is singular for every grid, whatever the tolerance


class Shear(NamedTuple):
    """At each point, in the combination with this `number`. Forces are per length, in the model's units."""

    points: np.ndarray
    utilisation: np.ndarray
    counts: np.ndarray
    number: np.ndarray
    q_x: np.ndarray
    q_y: np.ndarray
    resistance: np.ndarray
    is_top: np.ndarray  # the face that is stretched
    depth_x: np.ndarray
    depth_y: np.ndarray
    area_x: np.ndarray
    area_y: np.ndarray

    @property
    def demand(self) -> np.ndarray:
        return np.asarray(np.hypot(self.q_x, self.q_y))

    @property
    def height(self) -> np.ndarray:
        return np.where(self.counts, self.utilisation, -1.0)

    def part(self, chosen: np.ndarray | int) -> Shear:
        return Shear(*(values[chosen] for values in self))


class Survey:
    def __init__(self, basis: Basis[SlabResult], f_ck: float, c_rd_c: float) -> None:
        """`f_ck` is in the model's units, and `c_rd_c` holds 1 / γ_c."""
        self.slab = basis.source.model
        self.body = body_of(self.slab)
        self.sampler = Sampler(basis.loaded)
        self.provided = stated_steel(self.slab)
        self.f_ck = f_ck
        self.c_rd_c = c_rd_c
        self.spacing = max(np.sqrt(self.slab.polygon.area / _LATTICE), self.body.frame.size / _MOST_ROWS)
        self.lattice = self._lattice()
        self.scope = Scope(self.slab, self.provided, self._singular_points(), self._depths())

    def _lattice(self) -> np.ndarray:
        left, bottom, right, top = self.slab.polygon.bounds
        steps = [np.arange(low + self.spacing / 2, high, self.spacing) for low, high in ((left, right), (bottom, top))]
        points = np.stack(np.meshgrid(*steps), axis=-1).reshape(-1, 2)
        inside = points[shapely.contains_xy(self.slab.polygon, *points.T)]
        return np.vstack([inside, self.slab.polygon.representative_point().coords])

    def _singular_points(self) -> np.ndarray:
        features = [solution.features for solution in self.sampler.solutions]
        places = np.concatenate([own.position[own.exponent <= _STEEPEST] for own in features])
        return self.body.frame.outward(np.unique(places))

    def _depths(self) -> np.ndarray:
        thickness = self.body.thickness_at(self.lattice)
        depths = np.unique([thickness - own.axis_distance for own in self.provided.layers(self.lattice).values()])
        return depths[np.unique(np.linspace(0, len(depths) - 1, _MOST_DEPTHS).round().astype(int))]

    def worst(self) -> Shear | None:
        """At one point. None if it counts nowhere."""
        seeds = self.at(self._seeds())
        heights = seeds.height
        if heights.max() < 0:
            return None
        starts: list[np.ndarray] = []
        while len(starts) < _STARTS and heights.max() >= 0:
            starts.append(seeds.points[heights.argmax()])
            heights[np.hypot(*(seeds.points - starts[-1]).T) < 2 * self.spacing] = -1
        centres = np.array(starts)
        step = self.spacing
        for _ in range(_ROUNDS):
            found = self.at((centres[:, None] + step * _PATTERN).reshape(-1, 2))
            best = found.height.reshape(len(centres), -1).argmax(1)
            centres = found.points.reshape(len(centres), -1, 2)[np.arange(len(centres)), best]
            step /= _SHRINKING
        return found.part(int(found.height.argmax()))

    def _seeds(self) -> np.ndarray:
        """Also on both sides of each line where the shear or the resistance jumps."""
        step = min(self.spacing / 2, 2 * self.scope.depths.min())
        lines = [shapely.LineString([own.start, own.end]) for own in self.slab.loads if isinstance(own, SlabLineLoad)]
        joints = self.body.edges.curves
        starts, ends = (self.body.frame.outward(points) for points in (joints.start, joints.end))
        if self.slab.zones:
            lines += list(shapely.linestrings(np.stack([starts, ends], axis=1)))
        beside = shapely.buffer(np.array(lines, dtype=object), self.scope.near, quad_segs=1)
        on_lines = shapely.get_coordinates(shapely.segmentize(beside, step))
        rims = beside_rims(self.provided, self.body.frame.size, step)
        points = np.concatenate([on_lines, rims])
        inside = points[shapely.contains_xy(self.slab.polygon, *points.T)]
        return np.concatenate([self.lattice, self.scope.rims(step), inside])

    def at(self, points: np.ndarray, only_counting: bool = True) -> Shear:
        """Points are moved into the material. Each load case is read once."""
        part, places, _ = self.body.edges.settle(self.body.frame.inward(points))
        points = self.body.frame.outward(places)
        columns = [solution.solved.values(part, places, False) for solution in self.sampler.solutions]
        names = ("q_x", "q_y", "m_x", "m_y", "m_xy")
        cases = np.array([np.concatenate([own[name] for own in columns], axis=1).T for name in names])
        layers = self.provided.layers(points)
        thickness = self.body.thickness(part, places)
        depths = np.array([[thickness - layers[f"{face}_{axis}"].axis_distance for axis in AXES] for face in FACES])
        areas = np.array([[layers[f"{face}_{axis}"].area for axis in AXES] for face in FACES])
        clearance = self.scope.clearance(points)
        pieces = []
        for own in batches(len(points), len(self.sampler.names)):
            forces = self.sampler.factors @ cases[..., own]
            pieces.append(self._judged(forces, depths[..., own], areas[..., own], clearance[own], only_counting))
        return Shear(points, *map(np.concatenate, zip(*pieces, strict=True)))

    def _judged(
        self, forces: np.ndarray, depths: np.ndarray, areas: np.ndarray, clearance: np.ndarray, only_counting: bool
    ) -> list[np.ndarray]:
        """`forces` are (component, combination, point); the `depths` and `areas` (face, axis, point)."""
        q_x, q_y, m_x, m_y, m_xy = forces
        square = q_x**2 + q_y**2
        along_x = np.divide(q_x**2, square, out=np.ones(square.shape), where=square > 0)  # cos² α
        along_y = 1 - along_x
        is_top = m_x * q_x**2 + m_y * q_y**2 + 2 * m_xy * q_x * q_y < 0
        depth_x, depth_y = (np.where(is_top, top, bottom) for bottom, top in zip(*depths, strict=True))
        area_x, area_y = (np.where(is_top, top, bottom) for bottom, top in zip(*areas, strict=True))
        depth = depth_x * along_x + depth_y * along_y
        ratio = area_x / depth_x * along_x**2 + area_y / depth_y * along_y**2
        mpa = megapascal(self.slab.units)
        strength = formulas.shear_strength(depth / millimetre(self.slab.units), ratio, self.f_ck / mpa, self.c_rd_c)
        resistance = strength * mpa * depth
        utilisation = np.sqrt(square) / resistance
        counts = clearance >= depth
        number = np.where(counts | (not only_counting), utilisation, -1).argmax(0)
        numbers = np.broadcast_to(number, square.shape)
        found = (utilisation, counts, numbers, q_x, q_y, resistance, is_top, depth_x, depth_y, area_x, area_y)
        return [values[number, np.arange(len(number))] for values in found]
