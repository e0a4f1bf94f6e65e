"""Checks that a meridian is one piece, does not cross itself, and is not held twice in the same way."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from scheibe.core.errors import InputError
from scheibe.geometry.meridian import spell_point
from scheibe.shells.equations.rings import arm
from scheibe.shells.inputs.supports import Holds
from scheibe.shells.meridian.joints import Meridian


def check_connected(meridian: Meridian) -> None:
    bodies = [{meridian.bodies[joint] for joint in stations.values()} for stations in meridian.stations]
    reached = set(bodies[0])
    rest = set(range(1, len(bodies)))
    while touching := {index for index in rest if bodies[index] & reached}:
        reached.update(*(bodies[index] for index in touching))
        rest -= touching
    if rest:
        joined = set(range(len(bodies))) - rest
        distance, index, u, other = min(end_gaps(meridian, rest, joined) + end_gaps(meridian, joined, rest))
        raise InputError(
            f"the meridian has a gap of {distance:.3g} between {spell_point(meridian.curves[index].point(u))} and the "
            f"segment '{meridian.names[other]}'. Move this end onto it, or tie both to a ring.",
            ("segments", meridian.names[index], "to" if u else "from"),
        )


def end_gaps(meridian: Meridian, owners: Iterable[int], others: Iterable[int]) -> list[tuple[float, int, float, int]]:
    """Distance, segment, parameter and other segment, for each end of the `owners` against each of the `others`."""
    return [
        (float(meridian.curves[other].nearest(meridian.curves[index].point(u))[1]), index, u, other)
        for index in owners
        for u in (0.0, 1.0)
        for other in others
        if other != index
    ]


def check_crossings(meridian: Meridian) -> None:
    if len(meridian.curves) == 1 and not meridian.curves[0].knots:
        return
    import shapely

    points = [curve.polyline for curve in meridian.curves]
    lines = [shapely.LineString(np.column_stack([own.real, own.imag])) for own in points]
    for name, line in zip(meridian.names, lines, strict=True):
        if not line.is_simple:
            raise InputError("this segment crosses itself. Check the order of its points.", ("segments", name))
    for first, second in shapely.STRtree(lines).query(lines, "dwithin", meridian.snap).T:
        if first < second:
            met = shapely.get_coordinates(lines[first].intersection(lines[second])) @ np.array([1, 1j])
            _check_pair(meridian, first, second, met)


def _check_pair(meridian: Meridian, first: int, second: int, met: np.ndarray) -> None:
    shared = sorted(u for u, joint in meridian.stations[second].items() if joint in meridian.stations[first].values())
    key = ("segments", meridian.names[second])
    curve = meridian.curves[second]
    if len(shared) > 1:
        between = curve.point(np.linspace(shared[0], shared[1], 5))
        if meridian.curves[first].nearest(between)[1].max() <= meridian.snap:
            raise InputError(f"it overlaps '{meridian.names[first]}' at {spell_point(between[2])}. Shorten one.", key)
    # Near a joint the chords of two tangent curves may cross, though the curves do not.
    reach = max(curve.length, meridian.curves[first].length) / 50
    for point in met:
        if not shared or abs(curve.point(shared) - point).min() > reach:
            raise InputError(
                f"it crosses '{meridian.names[first]}' near {spell_point(point)}. To join them, let one end there.", key
            )


def check_supports(holds: Holds) -> None:
    """Refuse two supports that hold the same motion of one body."""
    meridian = holds.meridian
    held: dict[int, dict[str, np.ndarray]] = {}  # by body and support
    for name, circle in holds.circles.items():
        body = meridian.bodies[circle.joint]
        link = arm(np.array(meridian.joints[body]), np.array(meridian.joints[circle.joint]), 0)
        in_plane = (circle.rows @ link)[:, [0, 1, 3]] / [1, 1, meridian.size]  # u_r, u_z and the rotation
        rows = in_plane[in_plane.any(axis=1)]
        others = held.setdefault(body, {})
        together = np.vstack([*others.values(), rows])
        if others and np.linalg.matrix_rank(together, tol=1e-9) < len(together):
            raise InputError(
                f"'{next(iter(others))}' already holds this circle in the same way, so the two reactions "
                "cannot be told apart. Make them one support.",
                ("supports", name, "at"),
            )
        others[name] = rows
