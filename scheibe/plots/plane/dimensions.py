"""Chains of dimensions above and beside a plan."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
import shapely

from scheibe.plots import style
from scheibe.plots.plane.plan import Plan
from scheibe.plots.plane.words import number

_GAP = 0.3  # inches, from the body to the first chain
_NEXT = 0.22  # from one chain to the next
_TICK = 0.03 + 0.03j
_SHORTEST = 0.13  # a link that is shorter has no room for its number, so it joins the next
_TIGHT = 0.3  # in a shorter link the number stands across the chain
_SLANT = 0.02  # of the body's size: an outline that strays less from a straight line has no corner


def draw_dimensions(plan: Plan) -> None:
    """The corners of the outline and the sides of the holes; and outside them, the whole length."""
    polygon = plan.polygon
    left, bottom, right, top = polygon.bounds
    corners = shapely.get_coordinates(polygon.exterior.simplify(_SLANT * min(right - left, top - bottom)))
    sides = np.reshape([hole.bounds for hole in polygon.interiors], (-1, 2))
    x, y = np.vstack([corners, sides, [(left, bottom), (right, top)]]).T
    for places, along, outward, edge in ((x, 1 + 0j, 1j, top), (y, 1j, 1 + 0j, right)):
        stops = _stops(places, _SHORTEST * plan.inch)
        chains = [stops, [stops[0], stops[-1]]] if len(stops) > 2 else [stops]
        for row, chain in enumerate(chains):
            offset = edge + (_GAP + 1.4 * _NEXT * row) * plan.inch
            _chain(plan, chain, along, outward, offset)


def _stops(places: np.ndarray, shortest: float) -> list[float]:
    first, *inner, last = np.unique(places).tolist()
    stops = [first]
    for place in inner:
        if min(place - stops[-1], last - place) >= shortest:
            stops.append(place)
    return [*stops, last]


def _chain(plan: Plan, stops: list[float], along: complex, outward: complex, offset: float) -> None:
    points = np.array(stops) * along + offset * outward
    tick = _TICK * plan.inch * np.array([-1, 1])
    witness = outward * plan.inch * np.array([-0.12, 0.04])
    plan.lines([points[[0, -1]], *(point + witness for point in points)], style.INK, 0.4)
    plan.lines([point + tick for point in points], style.INK, 0.9)
    for start, end in pairwise(points):
        length = abs(end - start)
        is_tight = length < _TIGHT * plan.inch
        is_upright = bool(along.imag) != is_tight
        middle = (start + end) / 2 + outward * plan.inch * (0.14 if is_tight else 0.07)
        plan.reserve(middle, 0.1 * plan.inch * (1 + 1j))
        look = {"size": style.SMALL - 1, "ha": "center", "va": "center", "rotation": 90 * is_upright}
        plan.ax.text(middle.real, middle.imag, number(round(length, 3), 6), color=style.INK, **look)  # type: ignore[arg-type]
