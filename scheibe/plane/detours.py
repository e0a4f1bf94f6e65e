"""Stretches of the boundary whose ends suggest a straight line, but which take another way."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from grids.curves import Curves, cross, dot
from scheibe.core.audit import Amount
from scheibe.core.dimensions import LENGTH
from scheibe.geometry.curves import nearest
from scheibe.geometry.region import NEAR, Region, Span

if TYPE_CHECKING:
    from scheibe.plane.body import Body
    from scheibe.plane.stretch import Stretch

_ON_LINE = 5 * NEAR  # the rounded vertices of a sloping edge stay this near to its line
_SAMPLES = np.linspace(0, 1, 201)  # shares of a stretch at which its distance from the line is taken
_NEAR_ENDS = np.array([1e-4, 1 - 1e-4])  # shares of a stretch that lie on its first and its last edge
_PARALLEL = 0.01  # rad
_LONG_WAY = 1.6  # times the straight line: more than round a right angle or a semicircle


def detours(body: Body, stretch: Stretch, follows_recesses: bool, straight_hint: str) -> Iterator[Amount]:
    """Its length as given by its ends and as applied, unless a way off the straight line is evidently meant."""
    if stretch.ring is not None:
        return
    start, end = body.frame.inward([stretch.start, stretch.end]).tolist()
    line = Curves.lines(start, end)
    if stretch.via is not None:
        _, _, (via_off_line,) = nearest(line, body.frame.inward([stretch.via]))
        if via_off_line > _ON_LINE:
            return
    span = body.span(stretch)
    points, _ = body.region.at(span.position(_SAMPLES))
    _, _, distances = nearest(line, points)
    if distances.max() < 2 * _ON_LINE:
        return

    way = (
        f"from {body.frame.text(start)} to {body.frame.text(end)} "
        f"by way of {body.frame.text(points[distances.argmax()])}"
    )
    in_line = _edges_in_line(body.region, span, line)
    if len(in_line) and not span.covers(in_line).any():
        reason = f"It runs {way}, the shorter way round, and not along the straight edge between them."
        mend = "Give each straight piece an entry of its own."
    elif len(in_line) and not follows_recesses:
        reason = f"It leaves the straight line and follows a door, a recess or a projection: it runs {way}."
        mend = "Give each straight piece an entry of its own."
    elif not len(in_line) and _goes_round(body, span, line):
        reason = f"It runs round the edge {way}."
        mend = straight_hint
    else:
        return
    size = body.frame.size
    advice = f"{reason} {mend} If this way is meant, give a point of it off the straight line as 'via'."
    yield Amount("length", LENGTH, abs(end - start) * size, span.length * size, advice)


def _edges_in_line(region: Region, span: Span, line: Curves) -> np.ndarray:
    """A position on each edge of the span's ring that shares some length with the line."""
    curves = region.curves
    direction = line.first_tangent[0]
    ends = (np.array([curves.start, curves.end]) - line.start[0]) / direction  # the line is now the real axis
    first, last = ends.real.clip(0, line.length[0])
    on_line = (curves.sweep == 0) & (abs(ends.imag) < _ON_LINE).all(axis=0)
    parallel = abs(cross(direction, curves.first_tangent)) < _PARALLEL
    shared = on_line & parallel & (abs(last - first) > _ON_LINE)
    to_middle = abs((first + last) / 2 - ends[0].real)  # from an edge's start to the middle of what it shares
    positions = (region.positions[:-1] + to_middle)[shared]
    on_ring = (positions >= span.ring_start) & (positions < span.ring_start + span.ring_length)
    return positions[on_ring]


def _goes_round(body: Body, span: Span, line: Curves) -> bool:
    """Whether the line crosses the body, while the span goes far round it, or down one side and up the other."""
    if body.edges.part_at((line.start + line.end) / 2)[0] < 0:
        return False
    _, (first, last) = body.region.at(span.position(_NEAR_ENDS))
    turns_back = dot(first, last) < _PARALLEL - 1 and not body.region.curves.curved
    return bool(turns_back or span.length > _LONG_WAY * line.length[0])
