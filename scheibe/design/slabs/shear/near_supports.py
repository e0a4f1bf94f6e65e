"""Concentrated loads within d of a support. The search leaves that strip out, which holds for even loads alone."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from scheibe.bending.loads import SlabLineLoad, SlabPointLoad
from scheibe.design.slabs.punching.sites import BASIC_DEPTHS
from scheibe.design.slabs.shear.survey import Survey

_LEAST_SHARE = 0.25  # β of 6.2.2 (6)
_ALONG = np.cos(np.radians(45))  # a line that is steeper to a support has its shear at d as well


class NearLoad(NamedTuple):
    """The worst point between a line load and its support."""

    utilisation: float
    number: int  # of the load, from 1
    point: np.ndarray
    combination: str


def worst_line_load(survey: Survey) -> NearLoad | None:
    return max(_line_loads(survey), key=lambda load: load.utilisation, default=None)


def _line_loads(survey: Survey) -> Iterator[NearLoad]:
    """The shear jumps by the load. Of that jump, a_v / 2d counts where the load presses, by 6.2.2 (6)."""
    for number, load in enumerate(survey.slab.loads, 1):
        if not isinstance(load, SlabLineLoad):
            continue
        inner, outer, distance = _beside(survey, load)
        if not len(distance):
            continue
        loaded = survey.at(inner, only_counting=False)
        beyond = survey.at(outer, only_counting=False).utilisation
        along_x = np.cos(np.arctan2(loaded.q_y, loaded.q_x)) ** 2
        depth = loaded.depth_x * along_x + loaded.depth_y * (1 - along_x)
        share = np.clip(distance / (2 * depth), _LEAST_SHARE, 1) if load.q > 0 else 1.0
        used = np.minimum(beyond + share * (loaded.utilisation - beyond), loaded.utilisation)
        worst = int(used.argmax())
        yield NearLoad(float(used[worst]), number, inner[worst], survey.sampler.names[int(loaded.number[worst])])


def _beside(survey: Survey, load: SlabLineLoad) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Where it runs along a support within d: points on the support's side and on the other, and its distance."""
    scope = survey.scope
    depth = scope.depths.max()
    line = shapely.LineString([load.start, load.end])
    points = shapely.get_coordinates(line.segmentize(depth))
    points = (points[:-1] + points[1:]) / 2
    way_x, way_y = np.subtract(load.end, load.start) / line.length
    across = scope.near * np.array([-way_y, way_x])
    left, right = (scope.distance_to_supports(points + step) for step in (across, -across))
    distance = (left + right) / 2
    is_near = (distance > 2 * scope.near) & (distance < depth)
    points = points[is_near]
    gain = (left[is_near] - right[is_near]) / (2 * scope.near)
    away = np.sign(gain)[:, None] * across
    counts = (abs(gain) > _ALONG) & shapely.contains_xy(scope.material, *points.T)
    counts &= ~shapely.intersects_xy(scope.cones, *points.T)
    counts &= ~shapely.dwithin(scope.singular, shapely.points(points), depth)
    return (points - away)[counts], (points + away)[counts], distance[is_near][counts]


def unchecked_point_loads(survey: Survey) -> list[int]:
    """The numbers of those whose perimeter runs into a support, so that the shear between the two counts nowhere."""
    scope = survey.scope
    reach = (BASIC_DEPTHS + 1) * scope.depths.max()
    numbers = []
    for number, load in enumerate(survey.slab.loads, 1):
        if isinstance(load, SlabPointLoad) and scope.near < scope.distance_to_supports(np.array([load.at]))[0] < reach:
            numbers.append(number)
    return numbers
