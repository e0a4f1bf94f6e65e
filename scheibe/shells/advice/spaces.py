"""The spaces into which a meridian divides the half plane, and which of them each face of an element looks into.

A shell is seldom closed: a tank has no roof, a wall stands on the ground, a hopper has an outlet. So each highest and
each lowest point of the meridian gets a level lid, which runs towards the axis until it meets the shell.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from scheibe.shells.equations.basis import COUNT
from scheibe.shells.equations.mesh import Mesh

INNER = 0
OUTER = 1
# How far in a space is. BENEATH is open below and has a vessel above it, like the space within a skirt.
OUTSIDE = 0
BENEATH = 1
INSIDE = 2
OPEN_AIR = -1  # the number of the space round the shell

_HAIR = 1e-8  # of the shell's size: above rounding, and below the width of any space
UPRIGHT = 0.01  # a face whose normal rises less than this looks neither up nor down


class _Lid(NamedTuple):
    start: complex
    end: complex
    below: bool  # whether it closes a space from below


class Spaces:
    """`numbers`, `depths` and `normals` run over the two faces, then the elements. Normals point off the shell."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self._hair = _HAIR * mesh.meridian.size
        self._ends = _joined_ends(mesh)
        self._points = np.column_stack([self._ends[:, 0], mesh.position, self._ends[:, 1]])
        shell = shapely.MultiLineString(self._lines())
        lids = [self._lid(start, below, shell) for start, below in (*self._rims(), *self._turns())]
        self._polygons = self._enclosed(shell, lids)

        before = mesh.position[:, COUNT // 2 - 1]
        after = mesh.position[:, COUNT // 2]
        left = 1j * (after - before) / abs(after - before)
        self.normals = np.array([left, -left])
        self.numbers = self._numbers_at((before + after) / 2 + self._hair * self.normals)
        self.depths = self._depths(lids)

    def _lines(self) -> list[np.ndarray]:
        """The elements, and the gaps that rings bridge."""
        meridian = self.mesh.meridian
        lines = list(_pairs(self._points))
        for centroid in meridian.ring_joints.values():
            tied = [
                point
                for joint, point in enumerate(meridian.joints)
                if meridian.bodies[joint] == meridian.bodies[centroid] and joint not in meridian.ring_joints.values()
            ]
            if len(tied) > 1:
                lines.append(_pairs(np.array(tied)))
        return lines

    def _rims(self) -> Iterator[tuple[complex, bool]]:
        """The joints from which the meridian only falls or only rises, and whether they are lowest points."""
        mesh = self.mesh
        leaving = mesh.end_velocity * [1, -1]
        leaving = leaving / abs(leaving)
        rise = mesh.position[:, [COUNT // 2, COUNT // 2 - 1]].imag - mesh.ends.imag
        for body in set(mesh.meridian.bodies):
            here = mesh.tied_nodes == body
            rises = (rise[here] > self._hair).any()
            falls = (rise[here] < -self._hair).any()
            closed_already = ((abs(rise[here]) <= self._hair) & (leaving[here].real < 0)).any()
            if not here.any() or (rises and falls) or closed_already:
                continue
            start = min(self._ends[here], key=lambda point: point.real)
            yield start, not falls

    def _turns(self) -> Iterator[tuple[complex, bool]]:
        """The same within the segments."""
        for _, rows in self.mesh.rows():
            points = self._points[rows].ravel()
            steps = np.diff(points.imag)
            moving = np.flatnonzero(steps)
            if np.ptp(points.imag) <= self._hair:
                continue
            rising = steps[moving] > 0
            for turn in np.flatnonzero(rising[:-1] != rising[1:]) + 1:
                yield points[moving[turn]], bool(rising[turn])

    def _lid(self, start: complex, below: bool, shell: shapely.MultiLineString) -> _Lid:
        ray = shapely.LineString([(start.real, start.imag), (0, start.imag)])
        radii = shapely.get_coordinates(ray.intersection(shell))[:, 0]
        radius = radii[radii < start.real - self.mesh.meridian.snap].max(initial=0)
        # It runs on a little, so that rounding leaves no gap where it meets the shell.
        return _Lid(start, complex(radius - self._hair / 10, start.imag), below)

    def _enclosed(self, shell: shapely.MultiLineString, lids: list[_Lid]) -> np.ndarray:
        _, low, _, high = shell.bounds
        size = self.mesh.meridian.size
        axis = shapely.LineString([(0, low - size), (0, high + size)])
        lines = [shapely.LineString(_pairs(np.array([lid.start, lid.end]))) for lid in lids]
        noded = shapely.union_all([shell, axis, *lines])
        return shapely.get_parts(shapely.polygonize([noded]))

    def _numbers_at(self, points: np.ndarray) -> np.ndarray:
        numbers = np.full(points.shape, OPEN_AIR)
        for number, polygon in enumerate(self._polygons):
            numbers[shapely.contains_xy(polygon, points.real, points.imag)] = number
        return numbers

    def _depths(self, lids: list[_Lid]) -> np.ndarray:
        above_lids = [(lid.start + lid.end) / 2 + 1j * self._hair for lid in lids if lid.below]
        open_below = set(self._numbers_at(np.array(above_lids, dtype=complex))) - {OPEN_AIR}
        # A space that is open below and does not reach the axis is a pocket of air, as under eaves.
        pockets = [number for number in open_below if self._polygons[number].bounds[0] > self.mesh.meridian.snap]
        enclosed = ~np.isin(self.numbers, [OPEN_AIR, *pockets])
        depths = np.where(enclosed, INSIDE, OUTSIDE)
        under_a_vessel = (self.normals.imag < -UPRIGHT) & enclosed & enclosed[::-1]
        under_a_vessel &= self.numbers != self.numbers[::-1]
        beneath = open_below & set(self.numbers[under_a_vessel])
        depths[np.isin(self.numbers, list(beneath))] = BENEATH
        return depths


def _joined_ends(mesh: Mesh) -> np.ndarray:
    """The ends of the elements, so that those which meet are exactly the same point."""
    meridian = mesh.meridian
    ends = mesh.node_points[mesh.nodes]
    for index, rows in mesh.rows():
        for u, joint in meridian.stations[index].items():
            at_joint = np.column_stack([mesh.low[rows], mesh.high[rows]]) == u
            ends[rows][at_joint] = meridian.joints[joint]
    return ends


def _pairs(points: np.ndarray) -> np.ndarray:
    return np.stack([points.real, points.imag], axis=-1)
