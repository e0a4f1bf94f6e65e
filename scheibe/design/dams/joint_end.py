"""The heel or the toe of a dam's joint: the water that stands there, and the stress along the face above it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from grids.curves import dot
from scheibe.core.model import Load
from scheibe.design.dams.free_body import FreeBody
from scheibe.geometry.curves import nearest
from scheibe.walls.outline.loads import Water

Factors = Mapping[str | None, float]  # by load case

_WATER_REACH = 1e-3  # of the body's size: a water load that stops this short of an end is meant to reach it
_FACE_STEP = 1e-5  # of the body's size: past a corner at the end, but still on the edge that starts there


class JointEnd:
    """The edge runs two ways from an end: up the face of the dam, and down it or along the rock or the base."""

    def __init__(self, free_body: FreeBody, loads: Sequence[Load], point: complex, thickness: float) -> None:
        body = free_body.body
        region = body.region
        (index,), (t,), _ = nearest(region.curves, np.array([point]))
        ring = region.whole_ring(int(region.ring[index]))
        run = region.positions[index] + t * region.curves.length[index] - ring.low

        def either_way(step: float) -> np.ndarray:
            return ring.position((run + np.array([-step, step])) / ring.length)

        waters = [load for load in loads if isinstance(load, Water)]
        self._waters_by_way = [
            [load for load in waters if body.span(load).covers(position)] for position in either_way(_WATER_REACH)
        ]
        points, tangents = region.at(either_way(_FACE_STEP))
        up_the_face = int(np.argmax(dot(free_body.upward, points)))
        self._waters_on_face = self._waters_by_way[up_the_face]
        lean = np.angle(tangents[up_the_face] / free_body.upward)
        self._tangent_squared = float(np.tan(lean) ** 2)
        self._thickness = thickness
        self.height = float(body.frame.outward(np.array(point))[1])

    @property
    def is_reached_by_water(self) -> bool:
        return any(self._waters_by_way)

    def water_pressure(self, factors: Factors) -> float:
        """A point has one pressure, so the loads on the two ways do not add: the greater counts."""
        return max(self._pressure_of(waters, factors) for waters in self._waters_by_way)

    def water_depth(self, factors: Factors) -> float:
        """Of the highest water that acts here."""
        levels = [load.level for waters in self._waters_by_way for load in waters if factors[load.case]]
        return self._depth_below(max(levels, default=self.height))

    def _pressure_of(self, waters: Iterable[Water], factors: Factors) -> float:
        """Loads of one level and weight are one water, such as that on a pier's nose and on its gates."""
        cases_by_water: dict[tuple[float, float], set[str | None]] = defaultdict(set)
        for load in waters:
            cases_by_water[load.level, load.unit_weight].add(load.case)
        pressure = 0.0
        for (level, unit_weight), cases in cases_by_water.items():
            shares = [factors[case] for case in cases]
            # Shares such as 0.5 and 0.5 make one water, and so do 1 and 1.
            factor = min(sum(shares), max(1.0, *shares))
            pressure += factor * unit_weight * self._depth_below(level)
        return pressure

    def _depth_below(self, level: float) -> float:
        return max(level - self.height, 0.0)

    def principal(self, across: float, uplift: float, factors: Factors) -> float:
        """The stress along the face, from that `across` the joint. Both include the `uplift`; tension is positive.

        A wedge at a face that leans by φ, under a pressure p, is in balance with (σ - u)/cos²φ + p tan²φ + u.
        """
        on_face = 0.0
        for load in self._waters_on_face:
            gathered = (load.width or self._thickness) / self._thickness  # a buttress carries a whole bay
            on_face += factors[load.case] * load.unit_weight * self._depth_below(load.level) * gathered
        return across + (across - uplift + on_face) * self._tangent_squared
