"""Checks that a meridian is one piece, does not cross itself, and is not held twice in the same way."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from scheibe.core.errors import InputError, located
from scheibe.geometry.meridian import spell_point
from scheibe.shells.layout import Layout
from scheibe.shells.rings import arm
from scheibe.shells.supports import ShellBed


def check_connected(layout: Layout) -> None:
    bodies = [{layout.bodies[joint] for joint in stations.values()} for stations in layout.stations]
    reached = set(bodies[0])
    rest = set(range(1, len(bodies)))
    while touching := {index for index in rest if bodies[index] & reached}:
        reached.update(*(bodies[index] for index in touching))
        rest -= touching
    if rest:
        joined = set(range(len(bodies))) - rest
        distance, index, u, other = min(end_gaps(layout, rest, joined) + end_gaps(layout, joined, rest))
        raise InputError(
            f"the meridian has a gap of {distance:.3g} between {spell_point(layout.curves[index].point(u))} and the "
            f"segment '{layout.names[other]}'. Move this end onto it, or tie both to a ring.",
            ("segments", layout.names[index], "to" if u else "from"),
        )


def end_gaps(layout: Layout, owners: Iterable[int], others: Iterable[int]) -> list[tuple[float, int, float, int]]:
    """Distance, segment, parameter and other segment, for each end of the `owners` against each of the `others`."""
    return [
        (float(layout.curves[other].nearest(layout.curves[index].point(u))[1]), index, u, other)
        for index in owners
        for u in (0.0, 1.0)
        for other in others
        if other != index
    ]


def check_crossings(layout: Layout) -> None:
    if len(layout.curves) == 1 and not layout.curves[0].knots:
        return
    import shapely

    points = [curve.polyline for curve in layout.curves]
    lines = [shapely.LineString(np.column_stack([own.real, own.imag])) for own in points]
    for name, line in zip(layout.names, lines, strict=True):
        if not line.is_simple:
            raise InputError("this segment crosses itself. Check the order of its points.", ("segments", name))
    for first, second in shapely.STRtree(lines).query(lines, "dwithin", layout.snap).T:
        if first < second:
            met = shapely.get_coordinates(lines[first].intersection(lines[second])) @ np.array([1, 1j])
            _check_pair(layout, first, second, met)


def _check_pair(layout: Layout, first: int, second: int, met: np.ndarray) -> None:
    shared = sorted(u for u, joint in layout.stations[second].items() if joint in layout.stations[first].values())
    key = ("segments", layout.names[second])
    curve = layout.curves[second]
    if len(shared) > 1:
        between = curve.point(np.linspace(shared[0], shared[1], 5))
        if layout.curves[first].nearest(between)[1].max() <= layout.snap:
            raise InputError(f"it overlaps '{layout.names[first]}' at {spell_point(between[2])}. Shorten one.", key)
    # Near a joint the chords of two tangent curves may cross, though the curves do not.
    reach = max(curve.length, layout.curves[first].length) / 50
    for point in met:
        if not shared or abs(curve.point(shared) - point).min() > reach:
            raise InputError(
                f"it crosses '{layout.names[first]}' near {spell_point(point)}. To join them, let one end there.", key
            )


def check_supports(layout: Layout, supports: Mapping[str, Any]) -> None:
    held: dict[int, dict[str, np.ndarray]] = {}
    for name, support in supports.items():
        if isinstance(support, ShellBed):
            with located("supports", name, "on"):
                for segment in support.on:
                    layout.index(segment)
            continue
        with located("supports", name, "at"):
            joint = layout.joint_at(support.at)
            body = layout.bodies[joint]
            link = arm(np.array(layout.joints[body]), np.array(layout.joints[joint]), 0)
            rows = (support._rows(layout) @ link)[:, [0, 1, 3]] / [1, 1, layout.size]
            others = held.setdefault(body, {})
            together = np.vstack([*others.values(), rows := rows[rows.any(axis=1)]])
            if others and np.linalg.matrix_rank(together, tol=1e-9) < len(together):
                raise InputError(
                    f"'{next(iter(others))}' already holds this circle in the same way, so the two reactions "
                    "cannot be told apart. Make them one support."
                )
            others[name] = rows
