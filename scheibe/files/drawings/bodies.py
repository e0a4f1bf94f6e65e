"""Which ring is the outline and which are its holes. Whatever leaves that in doubt is listed, never guessed."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from scheibe.core.errors import InputError
from scheibe.files.drawings.chains import WIDEST_GAP, Chains, Stray
from scheibe.files.drawings.edges import Ring, area, bounds, flattened, lines_of, listed, place

Body = list[Ring]  # the outline, then its holes from left to right


def find_bodies(chains: Chains, point: complex | None = None) -> list[Body]:
    """Every body; or, whatever else is drawn beside or round it, the one that has material at `point`."""
    rings = chains.rings
    shapes = [_polygon(ring) for ring in chains.rings]
    if point is not None:
        around = [shape for shape in shapes if shapely.intersects_xy(shape, point.real, point.imag)]
        if not around:
            faults = _faults(chains, shapes) or [f"Its rings are: {listed([describe([ring]) for ring in rings])}."]
            raise InputError(f"No closed ring goes round {place(point)}. {' '.join(faults)}")
        outline = shapely.make_valid(min(around, key=lambda shape: shape.area))
        rings = [ring for ring in rings if outline.intersects(_polygon(ring).exterior)]
        shapes = [_polygon(ring) for ring in rings]
        chains = Chains(rings, _entering(chains.open, outline), _entering(chains.branching, outline), chains.gap)
    if faults := _faults(chains, shapes):
        raise InputError(" ".join([*faults, "Close, trim or delete them."]))
    if not rings:
        raise InputError("It has no closed ring. Draw the outline in the x-y plane.")
    return _nested(rings, shapes)


def describe(body: Body) -> str:
    low, high = bounds(body[0])
    count = len(body) - 1
    holes = {0: "", 1: " with 1 hole"}.get(count, f" with {count} holes")
    return f"{place(low)} to {place(high)}{holes}, area {net_area(body):.6g}"


def net_area(body: Body) -> float:
    return area(body[0]) - sum(map(area, body[1:]))


def region_of(body: Body) -> shapely.Geometry:
    """All within the outline, with a margin for the gaps that were closed."""
    outline = _polygon(body[0])
    return outline.buffer(WIDEST_GAP * outline.length)


def _polygon(ring: Ring) -> shapely.Polygon:
    points = flattened(ring)
    return shapely.Polygon(np.resize(points, (max(len(points), 3), 2)))


def _entering(strays: Sequence[Stray], outline: shapely.Geometry) -> list[Stray]:
    inside = outline.buffer(-1e-6 * outline.length)
    return [stray for stray in strays if inside.intersects(lines_of(stray.edges))]


def _faults(chains: Chains, shapes: list[shapely.Polygon]) -> list[str]:
    kinds = {
        "Chains of edges do not close": [stray.where for stray in chains.open],
        "More than two edges meet": [stray.where for stray in chains.branching],
        "Rings cross or touch": _crossings(shapes),
    }
    return [f"{words}: {listed(places)}." for words, places in kinds.items() if places]


def _crossings(shapes: list[shapely.Polygon]) -> list[str]:
    lines = np.array([shape.exterior for shape in shapes], dtype=object)
    points = []
    for shape in shapes:
        if not shape.is_valid:
            where = shapely.is_valid_reason(shape).partition("[")[2].rstrip("]").split()
            points.append(complex(*map(float, where[:2] or shape.exterior.coords[0])))
    for first, second in shapely.STRtree(lines).query(lines, "intersects").T:
        if first < second and len(points) < 1000:
            points += [complex(*point) for point in shapely.get_coordinates(lines[first] & lines[second])[:1]]
    return [f"at {place(point)}" for point in points]


def _nested(rings: Sequence[Ring], shapes: list[shapely.Polygon]) -> list[Body]:
    around: list[list[int]] = [[] for _ in rings]
    for outer, inner in shapely.STRtree(shapes).query(shapes, "contains_properly").T:
        around[inner].append(outer)
    order = sorted(range(len(rings)), key=lambda index: np.round(shapes[index].bounds[:2], 6).tolist())
    bodies = {index: [rings[index]] for index in order if len(around[index]) % 2 == 0}
    for index in order:
        if index not in bodies:
            bodies[max(around[index], key=lambda outer: len(around[outer]))].append(rings[index])
    return list(bodies.values())
