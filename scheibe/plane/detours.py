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
_PARALLEL = 0.01  # rad
_LONG_WAY = 1.6  # times the straight line: more than round a right angle or a semicircle


def detours(body: Body, stretch: Stretch, follows_recesses: bool, straight_hint: str) -> Iterator[Amount]:
    """Its length as given by its ends and as applied, unless a way off the straight line is evidently meant."""
    if stretch.ring is not None:
        return
    start, end = body.frame.inward([stretch.start, stretch.end]).tolist()
    line = Curves.lines(start, end)
    if stretch.via is not None and nearest(line, body.frame.inward([stretch.via]))[2][0] > _ON_LINE:
        return
    span = body.span(stretch)
    points = body.region.at(span.position(np.linspace(0, 1, 201)))[0]
    distances = nearest(line, points)[2]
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
    ends = (np.array([curves.start, curves.end]) - line.start[0]) / direction
    first, last = ends.real.clip(0, line.length[0])
    shared = (
        (curves.sweep == 0)
        & (abs(ends.imag) < _ON_LINE).all(axis=0)
        & (abs(cross(direction, curves.first_tangent)) < _PARALLEL)
        & (abs(last - first) > _ON_LINE)
    )
    positions = region.positions[:-1][shared] + abs((first + last) / 2 - ends[0].real)[shared]
    return positions[(positions >= span.ring_start) & (positions < span.ring_start + span.ring_length)]


def _goes_round(body: Body, span: Span, line: Curves) -> bool:
    """Whether the line crosses the body, while the span goes far round it, or down one side and up the other."""
    if body.edges.part_at((line.start + line.end) / 2)[0] < 0:
        return False
    first, last = body.region.at(span.position(np.array([1e-4, 1 - 1e-4])))[1]
    turns_back = dot(first, last) < _PARALLEL - 1 and not body.region.curves.curved
    return bool(turns_back or span.length > _LONG_WAY * line.length[0])
