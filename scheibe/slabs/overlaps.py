"""Supports of a slab that stand in the same place. Each holds the deflection, so together they act as a lever."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import shapely

from scheibe.core.audit import Remark
from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from scheibe.slabs.model import Slab

_WIDEST_GAP = 0.02  # of the slab's size: supports farther apart are separate, however thick the slab
_ALONGSIDE = 6  # gaps: two lines that cross at 20° or more stay near each other for less than this


def overlaps(slab: Slab) -> Iterator[Remark]:
    """Supports that are nearer to each other than the slab is thick count as overlapping."""
    body = body_of(slab)
    thinnest = min(law.values.min() for law in body.laws)
    gap = min(thinnest, _WIDEST_GAP * body.frame.size)
    names = list(slab.supports)
    footprints = np.array([support._footprint(slab) for support in slab.supports.values()], dtype=object)
    pairs = shapely.STRtree(footprints).query(footprints, "dwithin", gap)
    for later, earlier in sorted(pairs.T.tolist()):
        if later <= earlier:
            continue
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


def _shared_place(one: shapely.Geometry, other: shapely.Geometry, gap: float) -> shapely.Point | None:
    """Lines may cross or meet, and heads may stand side by side."""
    heads = [footprint for footprint in (one, other) if footprint.area]
    if heads:
        return heads[0].centroid if len(heads) == 1 else None
    near = shapely.line_merge(one.intersection(other.buffer(gap, cap_style="flat")))
    longest = max(shapely.get_parts(near), key=shapely.length, default=None)
    if longest is None or longest.length < min(_ALONGSIDE * gap, 0.99 * one.length, 0.99 * other.length):
        return None
    return longest.interpolate(0.5, normalized=True)
