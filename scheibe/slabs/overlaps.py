"""Supports of a slab that stand in the same place. Each holds the deflection, so together they act as a lever."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely.affinity import scale

from scheibe.bending.outline.body import overlap
from scheibe.core.audit import Remark
from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from scheibe.slabs.model import Slab

_WIDEST_GAP = 0.02  # of the slab's size: supports farther apart are separate, however thick the slab
_ALONGSIDE = 6  # gaps: two lines that cross at 20° or more stay near each other for less than this
_WHOLE = 0.99  # of a short line: all of it, but for rounding
_SHRUNK = 1 - 1e-6  # heads of this size no longer touch if they only stand side by side


def refuse_overlapping_heads(slab: Slab) -> None:
    heads = {}
    for name, bearing in body_of(slab).bearings.items():
        if bearing.head is not None:
            heads[name] = scale(bearing.head, _SHRUNK, _SHRUNK)
    names = list(heads)
    for later, earlier in _near_pairs(list(heads.values()), 0.0):
        raise overlap(names[earlier], names[later])


def overlaps(slab: Slab) -> Iterator[Remark]:
    """Supports that are nearer to each other than the slab is thick count as overlapping."""
    body = body_of(slab)
    gap = min(body.thinnest, _WIDEST_GAP * body.frame.size)
    names = list(body.bearings)
    footprints = [bearing.footprint(slab) for bearing in body.bearings.values()]
    for later, earlier in _near_pairs(footprints, gap):
        place = _shared_place(footprints[later], footprints[earlier], gap)
        if place is None:
            continue
        where = body.frame.text(body.frame.inward(place.coords[0]))
        other = f"the {slab.supports[names[earlier]].kind} support '{names[earlier]}'"
        yield Remark(
            f"it overlaps or nearly touches {other} at {where}. The two act as a lever that clamps the slab, so their "
            "reactions can be far too large and of opposite sign. Remove one, or end the line short of the other.",
            ("supports", names[later]),
        )


def _near_pairs(shapes: list[shapely.Geometry | None], gap: float) -> list[tuple[int, int]]:
    """The numbers of any two shapes within a gap of each other, the later one first."""
    array = np.array(shapes, dtype=object)
    pairs = shapely.STRtree(array).query(array, "dwithin", gap)
    return sorted((later, earlier) for later, earlier in pairs.T.tolist() if later > earlier)


def _shared_place(one: shapely.Geometry, other: shapely.Geometry, gap: float) -> shapely.Point | None:
    """Lines may cross or meet, and heads may stand side by side."""
    heads = [footprint for footprint in (one, other) if footprint.area]
    if heads:
        return heads[0].centroid if len(heads) == 1 else None
    strip = other.buffer(gap, cap_style="flat")
    near = shapely.line_merge(one.intersection(strip))
    longest = max(shapely.get_parts(near), key=shapely.length, default=None)
    alongside = min(_ALONGSIDE * gap, _WHOLE * one.length, _WHOLE * other.length)
    if longest is None or longest.length < alongside:
        return None
    return longest.interpolate(0.5, normalized=True)
