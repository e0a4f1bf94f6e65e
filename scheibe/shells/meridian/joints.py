"""How the segments and rings of a shell hang together, and where a point lies on them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.core.errors import InputError, located, suggest
from scheibe.geometry.meridian import Curve, coordinate, spell_point
from scheibe.shells.inputs.segments import course_of, thickness_along

if TYPE_CHECKING:
    from scheibe.shells.inputs.parts import RingBeam, ShellProbe
    from scheibe.shells.inputs.segments import Segment
    from scheibe.shells.model import Shell

SNAP = 1e-4  # of the model's size


class Side(NamedTuple):
    """A point of one segment."""

    segment: int
    u: float


class Meridian:
    """The curves of a meridian with their joints.

    A joint is a point at which something ends, meets or acts. `stations` lists the joints of each segment by
    parameter. The joints that a ring ties together move as one body, which takes the number of the ring's centroid.
    """

    def __init__(self, segments: Mapping[str, Segment], rings: Mapping[str, RingBeam]) -> None:
        self.names = list(segments)
        self.segments = list(segments.values())
        points = np.array([point for segment in self.segments for point in course_of(segment).points])
        self.size = float(np.hypot(abs(points.real).max(), np.ptp(points.imag)))
        self.snap = SNAP * self.size
        self.joints: list[complex] = []
        self.bodies: list[int] = []
        self.curves: list[Curve] = []
        self.stations: list[dict[float, int]] = []
        self.ring_joints: dict[str, int] = {}
        self._probe_sides: dict[ShellProbe, Side] = {}
        for name, segment in segments.items():
            with located("segments", name):
                self._add_segment(segment)
        for joint in range(len(self.joints)):
            self._attach(joint)
        for name, ring in rings.items():
            with located("rings", name):
                self._add_ring(name, ring)

    def _add_segment(self, segment: Segment) -> None:
        first = self._end(complex(*segment.start), "from")
        last = self._end(complex(*segment.end), "to")
        if first == last:
            raise InputError(f"its ends are within {self.snap:.2g} of each other, so they count as one. Remove it.")
        curve = course_of(segment).curve(self.joints[first], self.joints[last])
        inside = curve.point(np.concatenate([[0.5], curve.turning_points("r")]))
        away = np.minimum(abs(inside - self.joints[first]), abs(inside - self.joints[last])) > self.snap
        away[0] = True
        bad = inside[away & (inside.real <= self.snap / 2)]
        if bad.size:
            raise InputError(f"it reaches the axis or r < 0 at {spell_point(bad[0])}. Only an end may have r = 0.")
        self.curves.append(curve)
        self.stations.append({0.0: first, 1.0: last})

    def _end(self, point: complex, key: str) -> int:
        if point.real < -self.snap:
            raise InputError(f"r is {point.real:g}, but a radius cannot be negative. Points are [r, z].", (key,))
        point = 1j * point.imag if point.real <= self.snap else point
        found = self._find(point)
        if found is not None and point.real == 0:
            raise InputError(
                "another segment ends here too, and a point on the axis cannot join them. Move one.", (key,)
            )
        return self._new_joint(point) if found is None else found

    def _new_joint(self, point: complex) -> int:
        self.bodies.append(len(self.joints))
        self.joints.append(point)
        return self.bodies[-1]

    def _find(self, point: complex) -> int | None:
        """The nearest joint of the meridian, if one is near enough."""
        distances = abs(np.array(self.joints) - point)
        distances[list(self.ring_joints.values())] = np.inf
        return int(distances.argmin()) if distances.size and distances.min() <= self.snap else None

    def _attach(self, joint: int) -> None:
        """Make the joint a station of each segment that passes through it."""
        point = self.joints[joint]
        for curve, stations in zip(self.curves, self.stations, strict=True):
            if joint in stations.values():
                continue
            if abs(curve.polyline - point).min() <= self.snap + curve.length / 16:  # a cheap test first
                u, distance = curve.nearest(point)
                if distance <= self.snap:
                    stations.setdefault(float(u), joint)

    def _add_ring(self, name: str, ring: RingBeam) -> None:
        tied = []
        for index, point in enumerate(ring.joins or ()):
            with located("joins", index):
                joint = self._meridian_joint(complex(*point))
            tied.append(self.bodies[joint])
        if not ring.joins:
            mend = " For an eccentric ring, list the meridian points in 'joins'."
            with located("at"):
                joint = self._meridian_joint(complex(*ring.at), mend)
            tied.append(self.bodies[joint])
        centroid = self._new_joint(complex(*ring.at))
        self.ring_joints[name] = centroid
        self.bodies = [centroid if body in tied else body for body in self.bodies]

    def _meridian_joint(self, point: complex, mend: str = "") -> int:
        joint = self._find(point)
        if joint is None:
            side = self.sides_at(point, mend=mend)[0]
            joint = self._new_joint(complex(self.curves[side.segment].point(side.u)))
            self._attach(joint)
        if self.joints[joint].real == 0:
            raise InputError("is on the axis, where a circle has no length. Give the radius on which it really acts.")
        return joint

    def joint_at(self, at: Sequence[float]) -> int:
        """The joint at a ring's centroid or at a point of the meridian. It is made if there is none yet."""
        point = complex(*at)
        for joint in self.ring_joints.values():
            if abs(self.joints[joint] - point) <= self.snap:
                return joint
        return self._meridian_joint(point)

    def index(self, name: str) -> int:
        if name not in self.names:
            raise InputError(f"there is no segment '{name}'. {suggest(name, self.names)}")
        return self.names.index(name)

    def sides_at(self, point: complex, segment: str | None = None, mend: str = "") -> list[Side]:
        """The segments that pass through a point, the nearest first."""
        chosen = range(len(self.curves)) if segment is None else [self.index(segment)]
        nearest_of = {index: self.curves[index].nearest(point) for index in chosen}
        found = sorted((float(distance), float(u), index) for index, (u, distance) in nearest_of.items())
        distance, u, index = found[0]
        if distance > self.snap:
            where = "the meridian" if segment is None else f"the segment '{segment}'"
            nearest = spell_point(self.curves[index].point(u))
            raise InputError(
                f"{spell_point(point)} is {distance:.3g} off {where}. "
                f"The nearest point is {nearest} on '{self.names[index]}'.{mend}"
            )
        return [Side(index, u) for distance, u, index in found if distance <= self.snap]

    def side_of(self, probe: ShellProbe) -> Side:
        if probe not in self._probe_sides:
            self._probe_sides[probe] = self._find_side(probe)
        return self._probe_sides[probe]

    def _find_side(self, probe: ShellProbe) -> Side:
        with located("segment"):
            index = self.index(probe.segment)
        if probe.at is not None:
            with located("at"):
                return self.sides_at(complex(*probe.at), probe.segment)[0]
        axis, value = ("z", probe.z) if probe.z is not None else ("r", probe.r or 0.0)
        with located(axis):
            return Side(index, self._parameter(index, axis, value))

    def _parameter(self, index: int, axis: str, value: float) -> float:
        curve = self.curves[index]
        bounds = np.concatenate([[0, 1], curve.turning_points(axis)])
        reached = coordinate(curve.point(bounds), axis)
        found = np.concatenate([bounds[abs(reached - value) <= 1e-9 * self.size], curve.crossings(axis, [value])])
        if not found.size:
            found = bounds[abs(reached - value) <= self.snap]
        if not found.size:
            raise InputError(
                f"{axis} = {value:g} is off the segment '{self.names[index]}', "
                f"which runs from {axis} = {reached.min():.6g} to {reached.max():.6g}."
            )
        points = curve.point(found)
        if abs(points - points[0]).max() > 20 * self.snap:
            raise InputError(
                f"'{self.names[index]}' has {axis} = {value:g} at several points. Give 'at' or the other coordinate."
            )
        return float(found[0])

    def thickness(self, index: int, u: np.ndarray) -> np.ndarray:
        return thickness_along(self.segments[index], self.curves[index], u)

    def end_point(self, index: int, u: float) -> complex:
        """The joint at the end of a segment, at u = 0 or 1."""
        return self.joints[self.stations[index][u]]

    def on_axis(self, index: int, u: float) -> bool:
        """Whether the end of a segment, at u = 0 or 1, is closed."""
        return self.end_point(index, u).real == 0

    def branches(self, joint: int) -> int:
        """How many pieces of meridian leave the body of a joint."""
        count = 0
        for stations in self.stations:
            for u, other in stations.items():
                if self.bodies[other] == self.bodies[joint]:
                    count += 2 if 0 < u < 1 else 1
        return count


def meridian_of(model: Shell) -> Meridian:
    return model._meridian  # noqa: SLF001


def probe_sides(model: Shell) -> list[Side]:
    """Where each probe lies, in the order of the model's probes."""
    meridian = meridian_of(model)
    sides = []
    for name, probe in model.probes.items():
        with located("probes", name):
            sides.append(meridian.side_of(probe))
    return sides
