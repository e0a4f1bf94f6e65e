"""The error of a solution, from its difference to a second one of another degree.

Plain derivatives compare the two all over the body and its edges. The values that the user gets are then compared
where those differ most, where an edge meets a corner, a singular zone or a change of grid, and at the probes. The zones
of singular points are left out.
"""

from __future__ import annotations

from typing import Generic, NamedTuple

import numpy as np

from grids.cut_cells import Cells
from grids.lattice import ROW
from scheibe.geometry.curves import TOUCH, batches, nearest
from scheibe.refine.layout import Layout
from scheibe.refine.problem import Problem, SomeField

SAFETY = 1.1
_SUSPECT = 0.4  # of an error that matters: plain derivatives of a wider stencil can hide more than half of one
_NEARLY = 0.7  # of the tolerance: from about here on, a place gets finer cells
_TILE = ~(3 * ROW + 3)  # takes a key to its block of four by four cells


class Samples(NamedTuple):
    cell: np.ndarray
    position: np.ndarray
    area: np.ndarray  # that each stands for; 0 on an edge
    delicate: np.ndarray


class Estimate(NamedTuple):
    """The largest relative `error`, and the places that were looked at closely with the error at each."""

    error: float
    position: np.ndarray
    width: np.ndarray
    errors: np.ndarray


def samples_of(cells: Cells, layout: Layout, tolerance: float) -> Samples:
    """The centre of every fourth cell, a point on the edge in each cut cell, and the delicate points of the edges."""
    inner = np.flatnonzero((cells.key & ROW + 1 == 0) & (cells.share == 1))
    pieces = cells.pieces
    faces = cells.faces
    last = np.flatnonzero(np.diff(pieces.cell, append=-1))
    at_change = np.zeros(len(cells), bool)
    changes = (cells.width[faces.cell] < cells.width[faces.other]) & (cells.share[faces.other] < 1)
    at_change[faces.cell[changes]] = at_change[faces.other[changes]] = True
    more_curves, more_t = _beside_features(layout)
    curve = np.append(pieces.curve[last], more_curves)
    t = np.append((pieces.first + pieces.last)[last] / 2, more_t)
    on_edge, tangent = cells.curves.at(curve, t)
    on_edge += 1e-10j * tangent
    cell = np.concatenate([inner, cells.cut, cells.locate(on_edge[len(last) :], layout.edges.part[more_curves])])
    position = np.append(cells.centre[inner], on_edge)
    area = np.append(cells.width[inner] ** 2, np.zeros(len(t)))
    delicate = np.concatenate([np.zeros(len(inner), bool), at_change[cells.cut], np.ones(len(more_t), bool)])
    kept = layout.features.zone_at(position) == 0
    if (rough := layout.features.rough_chords(tolerance)).any():  # their ripples die out a chord further in
        vertex, _, distance = nearest(cells.curves[rough], position)
        kept &= distance > layout.features.chords[rough][vertex]
    kept |= not kept.any()
    return Samples(cell[kept], position[kept], area[kept], delicate[kept])


def _beside_features(layout: Layout) -> tuple[np.ndarray, np.ndarray]:
    """The edge and the t of each feature that is not singular, and of the rim of each one that is."""
    edges = layout.edges
    features = layout.features
    feature = np.zeros(len(edges), int)
    distance = np.full(len(edges), np.inf)
    for batch in batches(len(edges) if len(features.position) else 0, len(features.position)):
        gaps = abs(edges.curves.start[batch, None] - features.position)
        feature[batch] = gaps.argmin(1)
        distance[batch] = gaps.min(1)
    after = np.flatnonzero(distance < 10 * TOUCH)
    radius = features.radius[feature[after]]
    before = edges.preceding[after[radius > 0]]
    way = 1.01 * radius + 1e-8
    t = np.append(way / edges.curves.length[after], 1 - way[radius > 0] / edges.curves.length[before])
    return np.append(after, before), t.clip(1e-7, 1 - 1e-7)


def estimate(
    problem: Problem[SomeField],
    fields: tuple[SomeField, SomeField],
    probes: tuple[np.ndarray, np.ndarray],
    weights: np.ndarray,
    tolerance: float,
) -> Estimate:
    """For the first of two fields. `weights` (column, set) gives the sets of loads whose results are reported.

    The tolerance only says when to look for further bad places, so all tolerances that are met give one estimate.
    """
    cells = fields[0].space.cells
    layout = problem.layout
    sampled = fields[1].space.cells
    samples = samples_of(sampled, layout, tolerance)
    part = sampled.part[samples.cell]
    families = [values @ weights for values in problem.measure(fields, (False, False), part, samples.position)]
    levels = [_level(values[0], samples.area) for values in families]
    rough = _relative(families, levels)

    ranked = _worst_of_each_tile(sampled.key[samples.cell], rough)
    on_edge = samples.area[ranked] == 0
    count = max(5, len(ranked) // 30)
    chosen = np.zeros(len(rough), bool)
    chosen[ranked[on_edge][: 2 * count]] = True
    chosen[ranked[~on_edge][:count]] = True
    clear = layout.features.zone_at(probes[1]) == 0
    close = _CloseLook(problem, fields, weights, levels)
    close.add(
        np.append(part[chosen], probes[0][clear]), np.append(samples.position[chosen], probes[1][clear]), clear.sum()
    )
    close.refit_worst()

    delicate = samples.delicate & ~chosen & (rough > min(close.errors.max(), tolerance) / 10)
    chosen |= delicate
    close.add(part[delicate], samples.position[delicate])
    close.refit_worst()

    if close.errors.max() > tolerance:  # the next grid needs to know of every bad place
        more = ranked[~chosen[ranked] & (rough[ranked] > tolerance)][: 20 * count]
        close.add(part[more], samples.position[more])
        close.refit_above((_SUSPECT if close.check_is_wider else _NEARLY) * tolerance)
    in_totals = [
        SAFETY * abs((first - second) @ weights).max() / max(abs(first @ weights).max(), 1e-300)
        for first, second in zip(fields[0].totals, fields[1].totals, strict=True)
    ]
    error = float(np.max([close.errors.max(), *in_totals]))
    return Estimate(error, close.points, cells.width[cells.locate(close.points, close.part)], close.errors)


class _CloseLook(Generic[SomeField]):
    """The errors of the first solution's fitted values, which are those that the user gets, at chosen points.

    They are judged by the second solution's plain derivatives, and where that matters by a fit of it too.
    """

    def __init__(
        self,
        problem: Problem[SomeField],
        fields: tuple[SomeField, SomeField],
        weights: np.ndarray,
        levels: list[np.ndarray],
    ) -> None:
        self._problem = problem
        self._fields = fields
        self._weights = weights
        self._levels = levels
        self.check_is_wider = fields[1].space.degree > fields[0].space.degree
        self.part = np.zeros(0, int)
        self.points = np.zeros(0, complex)
        self.errors = np.zeros(0)
        self._refitted = np.zeros(0, bool)
        self._values: list[list[np.ndarray]] = [[] for _ in levels]  # of each family, a block for each `add`
        self._scales: list[list[np.ndarray]] = [[] for _ in levels]

    def add(self, part: np.ndarray, points: np.ndarray, probes: int = 0) -> None:
        """Look at more points, of which the last are `probes`."""
        if not len(points):
            return
        families = [
            values @ self._weights for values in self._problem.measure(self._fields, (True, False), part, points)
        ]
        scales = [_with_probes(values[0], level, probes) for values, level in zip(families, self._levels, strict=True)]
        for family, (values, scale) in enumerate(zip(families, scales, strict=True)):
            self._values[family].append(values[0])
            self._scales[family].append(scale)
        self.part = np.append(self.part, part)
        self.points = np.append(self.points, points)
        self.errors = np.append(self.errors, _relative(families, scales))
        self._refitted = np.append(self._refitted, np.zeros(len(points), bool))

    def refit_worst(self) -> None:
        """Refit until the worst point is a refitted one, and no other could turn out worse."""
        if not self._refitted.any():
            self.refit_above(_SUSPECT * self.errors.max())
        share = _SUSPECT if self.check_is_wider else 1
        while self.refit_above(share * self.errors.max(initial=0, where=self._refitted)):
            pass

    def refit_above(self, limit: float) -> bool:
        """Refit the points whose errors exceed the limit, and say whether any was left to refit."""
        again = ~self._refitted & (self.errors > limit)
        if not again.any():
            return False
        fitted = self._problem.measure(self._fields[1:], (True,), self.part[again], self.points[again])
        pairs = [
            np.array([np.concatenate(blocks, axis=1)[:, again], second[0] @ self._weights])
            for blocks, second in zip(self._values, fitted, strict=True)
        ]
        errors = _relative(pairs, [np.concatenate(blocks)[again] for blocks in self._scales])
        # A narrower stencil has the larger error, so whichever of its two values lies closer is the better one.
        self.errors[again] = errors if self.check_is_wider else np.minimum(self.errors[again], errors)
        self._refitted |= again
        return True


def _level(values: np.ndarray, area: np.ndarray) -> np.ndarray:
    """For each set of loads, the largest magnitude. A peak, as under a narrow bearing, counts only up to four times
    what all but a twentieth of the body stays below.
    """
    magnitude = abs(values).max(0)
    order = np.argsort(magnitude, axis=0)
    share = (area + 1e-30)[order].cumsum(0)
    sets = np.arange(magnitude.shape[1])
    peak = magnitude.max(0)
    level = np.clip(4 * magnitude[order[(share >= 0.95 * share[-1]).argmax(0), sets], sets], 0.05 * peak, peak)
    return np.maximum(level, max(0.3 * level.max(), 1e-300))


def _with_probes(values: np.ndarray, level: np.ndarray, probes: int) -> np.ndarray:
    """The level at each point. The last points are the probes, which may all lie where the values are low."""
    levels = np.tile(level, (values.shape[1], 1))
    if probes:
        levels[-probes:] = np.clip(abs(values[:, -probes:]).max(), level / 8, level)
    return levels


def _relative(families: list[np.ndarray], levels: list[np.ndarray]) -> np.ndarray:
    """At each point, the worst difference over the level, or over the value there if that is larger."""
    ratios = [
        (abs(first - second).max(0) / np.maximum(abs(first).max(0), level)).max(1)
        for (first, second), level in zip(families, levels, strict=True)
    ]
    return SAFETY * np.max(ratios, axis=0)


def _worst_of_each_tile(keys: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """The samples that are the worst of their tiles, worst first."""
    order = np.argsort(-errors)
    return order[np.sort(np.unique(keys[order] & _TILE, return_index=True)[1])]
