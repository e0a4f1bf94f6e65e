"""The area on which a thick wall bears, and its reaction per length."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import shapely

from grids.splines import gauss
from scheibe.core.tables import Values
from scheibe.fields.result import solution_of
from scheibe.slabs.supports.bedding import lifting_supports, replaced
from scheibe.slabs.supports.shortening import shortening

if TYPE_CHECKING:
    from scheibe.bending.moments.result import BendingResult

_GAUSS_POINTS = 5  # across the wall, which is narrower than the length within which its pressure changes
_LONGEST_MITRE = 5.0  # thicknesses: a corner sharper than about 23° is cut off


def strip_round(axis: Sequence[Sequence[float]], thickness: float) -> shapely.Polygon:
    """With mitred corners, and ends that are not lengthened."""
    line = shapely.LineString(axis)
    return line.buffer(thickness / 2, cap_style="flat", join_style="mitre", mitre_limit=_LONGEST_MITRE)


def long_axis(footprint: shapely.Polygon) -> tuple[np.ndarray, float]:
    """The ends of the long axis of the least rectangle round a footprint, to the right or else upwards; its width."""
    corners = np.array(shapely.oriented_envelope(footprint).exterior.coords[:4])
    sides = sorted([corners[1] - corners[0], corners[2] - corners[1]], key=lambda side: np.hypot(*side))
    short, long = sides
    if tuple((long / np.hypot(*long)).round(9)) < (0, 0):
        long = -long
    middle = corners.mean(0)
    return np.array([middle - long / 2, middle + long / 2]), float(np.hypot(*short))


def across_strip(
    result: BendingResult, support: int, axis: np.ndarray, width: float, modulus: float, shares: np.ndarray
) -> Values:
    """The pressure of a wall, summed across this `width` at these shares of the length of its `axis` (vertex, 2)."""
    solution = solution_of(result)
    frame = solution.body.frame
    vertices = axis[:, 0] + 1j * axis[:, 1]
    sides = np.diff(vertices)
    passed = np.append(0, abs(sides).cumsum())
    s = shares * passed[-1]
    side = passed.searchsorted(s) - 1
    way = sides[side] / abs(sides[side])
    middles = vertices[side] + (s - passed[side]) * way

    plate = solution.solved.plate
    bearing = plate.grounds[support].intersection(result.model.polygon)
    bearing = bearing.difference(shapely.union_all(replaced(plate, support)))
    ends = middles[:, None] + 1j * way[:, None] * width * np.array([-0.5, 0.5])
    cuts = shapely.intersection(shapely.linestrings(ends.real, ends.imag), bearing)
    pieces, station = shapely.get_parts(cuts, return_index=True)
    lengths = shapely.length(pieces)
    pieces, station, lengths = (array[lengths > 0] for array in (pieces, station, lengths))

    nodes, weights = gauss(_GAUSS_POINTS)
    places = shapely.get_coordinates(shapely.line_interpolate_point(pieces[:, None], nodes, normalized=True))
    pressure = modulus * shortening(result, support, places).reshape(len(pieces), -1)
    if support in lifting_supports(result.model):
        pressure = np.maximum(pressure, 0)
    z = np.bincount(station, pressure @ weights * lengths, len(s))

    points = frame.inward(np.column_stack([middles.real, middles.imag]))
    values = solution.linear(np.full(len(s), -1), points, False)
    under_slab = np.isin(np.arange(len(s)), station)
    moment = np.where(under_slab, solution.along(values, way)["m_n"], 0.0)
    singular = solution.features.zone_at(points) > 0
    return Values({"s": s, "x": middles.real, "y": middles.imag, "z": z, "moment": moment, "singular": singular})
