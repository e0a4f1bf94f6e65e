"""The openings of a wall: its holes, and the doors in its outline. Lengths are the solver's."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from scheibe.geometry.region import NEAR, Region, polygon_of

_SLIVER = 1e-11  # an area that is only rounding
_GRID = 1e-12  # points are rounded to this, so that the slices of one recess join


class Opening(NamedTuple):
    """The box round a hole or a door."""

    left: float
    sill: float
    right: float
    head: float


def openings_of(region: Region) -> list[Opening]:
    """From left to right."""
    outline, *holes = [polygon_of(ring) for ring in region.rings]
    doors = [recess for recess in _recesses(outline) if _is_covered(recess, outline)]
    return sorted(Opening(*shape.bounds) for shape in [*holes, *doors])


def _recesses(outline: shapely.Polygon) -> list[shapely.Polygon]:
    """The voids that have material to their left and to their right."""
    heights = np.unique(shapely.get_coordinates(outline)[:, 1])
    bands = shapely.box(-1, heights[:-1], 1, heights[1:])
    voids = []
    for band in shapely.intersection(outline, bands):
        pieces = shapely.get_parts(band)
        pieces = pieces[shapely.area(pieces) > _SLIVER]
        if len(pieces) > 1:
            material = shapely.multipolygons(pieces)
            voids += list(shapely.get_parts(material.convex_hull.difference(material)))
    joined = shapely.union_all([void for void in voids if void.area > _SLIVER], grid_size=_GRID)
    return [recess for recess in shapely.get_parts(joined) if recess.area > _SLIVER]


def _is_covered(recess: shapely.Polygon, outline: shapely.Polygon) -> bool:
    """A notch that is open to the sky is no door."""
    left, _, right, head = recess.bounds
    above = shapely.LineString([(left, head + NEAR), (right, head + NEAR)])
    crown = shapely.clip_by_rect(recess, left, head - NEAR, right, head).representative_point()
    return bool(outline.contains(above.interpolate(crown.x - left)))
