"""The error of a solution, from its difference to a second one of another degree.

Plain derivatives compare the two all over the body and its edges. Where they differ most, and at the probes, the
comparison is repeated with the values that the user gets. The zones of singular points are left out.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.cut_cells import Cells
from grids.lattice import ROW
from scheibe.geometry.curves import nearest
from scheibe.plane.layout import Layout
from scheibe.plane.problem import Problem, SomeField

SAFETY = 1.25
_TILE = ~(3 * ROW + 3)  # takes a key to its block of four by four cells


class Samples(NamedTuple):
    cell: np.ndarray
    position: np.ndarray
    area: np.ndarray  # that each stands for; 0 on an edge


class Estimate(NamedTuple):
    """The largest relative `error`, and the places that were looked at closely with the error at each."""

    error: float
    position: np.ndarray
    width: np.ndarray
    errors: np.ndarray


def samples_of(cells: Cells, layout: Layout, tolerance: float) -> Samples:
    """The centre of every fourth cell, and a point on the edge in each cut cell."""
    inner = np.flatnonzero((cells.key & ROW + 1 == 0) & (cells.share == 1))
    pieces = cells.pieces
    last = np.flatnonzero(np.diff(pieces.cell, append=-1))
    curve, t = pieces.curve[last], (pieces.first + pieces.last)[last] / 2
    on_edge, tangent = cells.curves.at(curve, t)
    cell, position = np.append(inner, pieces.cell[last]), np.append(cells.centre[inner], on_edge + 1e-10j * tangent)
    area = np.append(cells.width[inner] ** 2, np.zeros(len(last)))
    kept = layout.features.zone_at(position) == 0
    if (rough := layout.features.rough_chords(tolerance)).any():  # their ripples die out a chord further in
        vertex, _, distance = nearest(cells.curves[rough], position)
        kept &= distance > layout.features.chords[rough][vertex]
    kept |= not kept.any()
    return Samples(cell[kept], position[kept], area[kept])


def estimate(
    problem: Problem[SomeField],
    fields: tuple[SomeField, SomeField],
    probes: tuple[np.ndarray, np.ndarray],
    weights: np.ndarray,
    tolerance: float,
) -> Estimate:
    """For the first of two fields. `weights` (column, set) gives the sets of loads whose results are reported."""
    cells, layout = fields[0].space.cells, problem.layout
    sampled = fields[1].space.cells
    samples = samples_of(sampled, layout, tolerance)
    part = sampled.part[samples.cell]
    families = [values @ weights for values in problem.measure(fields, (False, False), part, samples.position)]
    levels = [_level(values[0], samples.area) for values in families]
    rough = _relative(families, levels)

    def closely(part: np.ndarray, points: np.ndarray) -> list[np.ndarray]:
        return [values @ weights for values in problem.measure(fields, (True, True), part, points)]

    ranked = _worst_of_each_tile(sampled.key[samples.cell], rough)
    on_edge, count = samples.area[ranked] == 0, max(8, len(ranked) // 12)
    chosen = np.append(ranked[on_edge][: 2 * count], ranked[~on_edge][:count])
    clear = layout.features.zone_at(probes[1]) == 0
    parts, points = np.append(part[chosen], probes[0][clear]), np.append(samples.position[chosen], probes[1][clear])
    close = closely(parts, points)
    errors = _relative(close, levels)
    if clear.any():  # the probes may all lie where the stresses are low
        at_probes = [values[:, :, len(chosen) :] for values in close]
        lower = [
            np.clip(abs(values[0]).max(), level / 3, level) for values, level in zip(at_probes, levels, strict=True)
        ]
        errors[len(chosen) :] = _relative(at_probes, lower)
    if errors.max() > tolerance:  # the next grid needs to know of every bad place
        more = np.setdiff1d(ranked[: 12 * count], chosen)
        errors = np.append(errors, _relative(closely(part[more], samples.position[more]), levels))
        parts, points = np.append(parts, part[more]), np.append(points, samples.position[more])
    in_totals = [
        SAFETY * abs((first - second) @ weights).max() / max(abs(first @ weights).max(), 1e-300)
        for first, second in zip(fields[0].totals, fields[1].totals, strict=True)
    ]
    return Estimate(float(np.max([errors.max(), *in_totals])), points, cells.width[cells.locate(points, parts)], errors)


def _level(values: np.ndarray, area: np.ndarray) -> np.ndarray:
    """For each set of loads, the magnitude that all but a twentieth of the body stays below."""
    magnitude = abs(values).max(0)
    order = np.argsort(magnitude, axis=0)
    share = (area + 1e-30)[order].cumsum(0)
    sets = np.arange(magnitude.shape[1])
    level = magnitude[order[(share >= 0.95 * share[-1]).argmax(0), sets], sets]
    return np.maximum(level, max(0.3 * level.max(), 0.02 * magnitude.max(), 1e-300))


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
