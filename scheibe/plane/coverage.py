"""How much of a line or a region meets the material, and where the rest lies."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import shapely

from scheibe.core.dimensions import AREA
from scheibe.core.units import in_si
from scheibe.geometry.curves import nearest
from scheibe.geometry.region import NEAR

if TYPE_CHECKING:
    from scheibe.plane.body import Body
    from scheibe.plane.model import PlaneModel

_LEAST_GAP = 3 * NEAR  # an end may pass the edge by as much as a typed point may miss it
_GRAZING = 0.02  # a gap that stays within this share of its length of an edge was meant to lie on that edge
_PLACES_NAMED = 3
_MOSTLY = 2 / 3  # of a region's area: if more misses the material, that is never meant
# A region below both limits is one object, such as a machine, and no bay of a floor.
_PATCH_SHARE = 0.2  # of the body's area
_PATCH_AREA = 12.0  # m²


class Coverage(NamedTuple):
    """A straight line over a body. Lengths are in the model's units."""

    length: float
    covered: float
    gaps: str  # where it meets no material, in words
    grazes: bool  # whether it runs just beside an edge there


def line_coverage(body: Body, start: complex, end: complex) -> Coverage:
    ends = [start]
    for _, first, last in body.edges.across(start, end):
        ends += [first, last]
    gaps = np.reshape([*ends, end], (-1, 2))  # (gap, its start and its end)
    gaps = gaps[abs(gaps[:, 1] - gaps[:, 0]) > _LEAST_GAP]
    widths = abs(gaps[:, 1] - gaps[:, 0])
    _, _, clearances = nearest(body.region.curves, gaps.mean(axis=1))

    places = [f"from {body.frame.text(first)} to {body.frame.text(last)}" for first, last in gaps[:_PLACES_NAMED]]
    if len(gaps) > _PLACES_NAMED:
        places.append(f"in {len(gaps) - _PLACES_NAMED} more")
    length = abs(end - start) * body.frame.size
    return Coverage(
        length=length,
        covered=length - float(widths.sum()) * body.frame.size,
        gaps=" and ".join(places),
        grazes=bool((clearances < _GRAZING * widths).any()),
    )


def lost_line_load(coverage: Coverage) -> str:
    """The place and the mend for a load along a line."""
    place = f"The line meets no material {coverage.gaps}, and what falls there is not carried."
    if coverage.grazes:
        return f"{place} It runs just outside an edge: move 'from' and 'to' onto that edge."
    return f"{place} Stop the line at each opening or edge, and put what spans an opening on the material beside it."


def stray_part(model: PlaneModel, region: shapely.Polygon) -> shapely.Geometry:
    """The part of a loaded region that misses the material, as far as that does not look meant.

    It is usual to draw a bay of a floor over its openings, or a strip right across the floor and past both edges.
    """
    material = model.polygon
    low, high = np.reshape(material.bounds, (2, 2))
    own_low, own_high = np.reshape(region.bounds, (2, 2))
    past_both_edges = (own_low < low) & (own_high > high)  # in x and in y
    if past_both_edges.any():
        return shapely.Polygon()

    missed = region.difference(material)
    if missed.area > _MOSTLY * region.area:
        return missed
    largest_patch = min(_PATCH_SHARE * material.area, _PATCH_AREA / in_si(model.units, AREA))
    if region.area < largest_patch:
        return missed
    return region.difference(material.envelope)
