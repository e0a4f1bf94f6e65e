"""The strips over which a design is averaged near singular points. They follow from geometry and thickness alone.

Points and lengths are in the solver's frame.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from grids.splines import gauss
from scheibe.geometry.curves import TOUCH, batches
from scheibe.geometry.edges import Edges

# In widths of a strip:
_HAIR = 4.0**-5  # how close to the point the nearest strips pass, so that each lies on one side of it
_ASIDE = (-2 / 3, -1 / 3, -_HAIR, _HAIR, 1 / 3, 2 / 3)  # the distances of the strips' lines from the point
_STARTS = np.arange(-5, 2) / 4  # where the strips begin on a line: they slide from one side of the point to the other
_FARTHEST = 2  # that any strip reaches along its line
_SHORTEST = 1 / 16  # a strip that finds less material only grazes a tip, and is no mean
_FLARE = 1.2  # nor is a short one where the material is so much wider a little further on, as under a curved edge

_GRADING = 4.0 ** np.arange(5)  # towards a singular point, each panel of the quadrature is a quarter of the last
_GAUSS_POINTS = 3
_CLOSE = 1 / 5  # of a width: the panels are graded towards a singular point so near their line
_PANELS = 16  # even ones along a line, each a quarter of a width long
_ACROSS_THE_BODY = 2.0  # a line that reaches so far each way leaves the body
_BESIDE = 10 * TOUCH  # just off a point, to either side of an edge that ends there
_MOST_FURTHER = 0.05  # of the body, so that a second line still meets one that is thicker than wide
_GRAZING = 1e-3  # a line that crosses less of the body has met a tip or a tangent, and no member


class Spots(NamedTuple):
    """Singular points, each with the width of its strips. Nearer than that width, no value at a point counts."""

    centres: np.ndarray
    widths: np.ndarray

    def nearest(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each point a spot, and the distance from its centre in widths."""
        spot = np.zeros(len(points), int)
        distance = np.full(len(points), np.inf)
        if not len(self.centres):
            return spot, distance
        for batch in batches(len(points), len(self.centres)):
            distances = abs(points[batch, None] - self.centres) / self.widths
            spot[batch] = distances.argmin(1)
            distance[batch] = distances.min(1)
        return spot, distance

    def cover(self, points: np.ndarray) -> np.ndarray:
        """Whether strips stand in for each point."""
        return self.nearest(points)[1] < 1


class Strips(NamedTuple):
    """Parallel strips. The matrix `means` turns values at the `points` into the mean over each strip."""

    points: np.ndarray
    means: sparse.csr_array
    middles: np.ndarray
    widths: np.ndarray
    spot: np.ndarray  # the singular point that each belongs to


def member_depth(edges: Edges, point: complex, directions: Sequence[complex], width: float) -> float:
    """The shortest way through the material from edge to edge, past this point in one of the directions.

    A way counts only if it is as short a share of the strips' `width` further on. Else it just cuts a cap off a curve.
    """
    further = min(width / 3, _MOST_FURTHER)
    depths = [np.inf]
    for direction in directions:
        for side in (1j * direction, -1j * direction):
            for low, high in _ways(edges, point + _BESIDE * side, direction):
                passes_the_point = low < _GRAZING and high > -_GRAZING
                if passes_the_point and high - low > _GRAZING:
                    beyond = _ways(edges, point + further * side, direction)
                    depths.append(max(high - low, _longest_abreast(beyond, low, high)))
    return min(depths)


def strips_across(edges: Edges, spots: Spots, bars: complex) -> Strips:
    """The strips square to bars of this direction, round each spot.

    A strip that meets an edge slides back into the material. It never crosses a joint between two zones.
    """
    direction = 1j * bars
    points = [np.zeros(0, complex)]
    middles = []
    widths = []
    owners = []
    means = [sparse.csr_array((0, 0))]
    for number, (centre, width) in enumerate(zip(spots.centres, spots.widths, strict=True)):
        for origin, low, high in _lines(edges, centre, width, bars):
            length = min(width, high - low)
            starts = np.unique(np.clip(_STARTS * width, low, high - length))
            singular = (spots.centres - origin) / direction
            places, weights = _quadrature(starts, length, singular, width)
            points.append(origin + places * direction)
            means.append(sparse.csr_array(weights))
            middles += list(origin + (starts + length / 2) * direction)
            widths += [length] * len(starts)
            owners += [number] * len(starts)
    matrix = sparse.csr_array(sparse.block_diag(means))
    return Strips(np.concatenate(points), matrix, np.array(middles), np.array(widths), np.array(owners, int))


def _lines(edges: Edges, centre: complex, width: float, bars: complex) -> Iterator[tuple[complex, float, float]]:
    """The stretches that carry a spot's strips: a point abreast of the spot, and the way from there to each end."""
    for aside in _ASIDE:
        origin = centre + aside * width * bars
        further = origin + np.sign(aside) * width / 3 * bars
        for low, high in _stretches(edges, origin, 1j * bars, _FARTHEST * width):
            if low >= width or high <= -width or high - low < _SHORTEST * width:
                continue
            if high - low < width:
                beyond = _stretches(edges, further, 1j * bars, _FARTHEST * width)
                if min(_longest_abreast(beyond, low, high), width) > _FLARE * (high - low):
                    continue
            yield origin, low, high


def _longest_abreast(stretches: list[tuple[float, float]], low: float, high: float) -> float:
    """The greatest length among those stretches of a parallel line that overlap this one."""
    return max((end - start for start, end in stretches if start < high and end > low), default=0.0)


def _stretches(edges: Edges, origin: complex, direction: complex, reach: float) -> list[tuple[float, float]]:
    """Where a line enters and leaves each zone, as distances from its origin."""
    found = edges.across(origin - reach * direction, origin + reach * direction)

    def distance(point: complex) -> float:
        return ((point - origin) / direction).real

    return [(distance(start), distance(end)) for _, start, end in found]


def _ways(edges: Edges, origin: complex, direction: complex) -> list[tuple[float, float]]:
    """Where a line through the whole body enters and leaves the material."""
    joined: list[tuple[float, float]] = []
    for low, high in _stretches(edges, origin, direction, _ACROSS_THE_BODY):
        if joined and low - joined[-1][1] < _BESIDE:
            joined[-1] = (joined[-1][0], high)
        else:
            joined.append((low, high))
    return joined


def _quadrature(starts: np.ndarray, length: float, singular: np.ndarray, width: float) -> tuple[np.ndarray, np.ndarray]:
    """Places on a line, and the weights (strip, place) of the means over strips that overlap on it.

    The `singular` points are given along the line and square to it. The places crowd towards those that are close.
    """
    ends = starts + length
    bounds = [starts, ends]
    is_close = (abs(singular.imag) < _CLOSE * width) & (abs(singular.real) <= _FARTHEST * width)
    for point in singular[is_close]:
        steps = max(abs(point.imag), _HAIR * width) * _GRADING
        steps = steps[steps < width / 2]
        bounds.append(point.real + np.concatenate([-steps, [0], steps]))
    bounds.append(np.linspace(-_FARTHEST, _FARTHEST, _PANELS + 1) * width)
    breaks = np.unique(np.concatenate(bounds).clip(starts[0], ends[-1]))
    spans = np.diff(breaks)
    is_panel = spans > 1e-3 * _HAIR * width  # and no mere rounding
    nodes, shares = gauss(_GAUSS_POINTS)
    places = (breaks[:-1, None] + spans[:, None] * nodes)[is_panel].ravel()
    lengths = (spans[:, None] * shares)[is_panel].ravel()
    on_strip = (places > starts[:, None]) & (places < ends[:, None])
    weights = lengths * on_strip
    return places, weights / weights.sum(1, keepdims=True)
