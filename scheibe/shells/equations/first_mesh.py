"""The first mesh: elements of a few decay lengths at each break, which grow away from it unless a buckle may form."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scheibe.shells.equations.mesh import SHORTEST, Lifted, Mesh
from scheibe.shells.inputs.effects import all_effects
from scheibe.shells.inputs.materials import material_of
from scheibe.shells.inputs.supports import holds_of
from scheibe.shells.inputs.tabulated import kinks_of
from scheibe.shells.meridian.joints import meridian_of
from scheibe.shells.meridian.poles import singular_poles

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

# The limits of one element. They were found by trial on the validation cases.
_DECAYS = 2.5  # its length beyond its distance from the nearest break, in decay lengths
_DECAYS_FOR_BUCKLING = 4  # its whole length
_SHARE_FOR_BUCKLING = 0.26  # of its segment, which so has at least four elements
_TURN = 0.55  # the relative change of the curve's velocity: for an arc, the angle in radians
_THICKNESS_RATIO = 2
_RADIUS_RATIO = 2.5
_PER_TIP = 8  # elements to a thickness at a tip; still shorter ones would only add rounding errors

_SHORTEST_FOR_BUCKLING = 0.02  # thicknesses. Its matrices are in stiffness form, which very short elements spoil.
_AT_POLE = 1e-4  # of a segment's parameter: a kink this near the axis ends no element
_LOOKS = np.array([0, 0.25, 0.5, 0.75, 1])  # where an element is judged
_MIDDLE = 2


def first_mesh(model: Shell, harmonic: int, lifted: Lifted, *, for_buckling: bool = False) -> Mesh:
    """`harmonic` is the highest that will be solved."""
    divider = _Divider(model, harmonic, lifted, for_buckling=for_buckling)
    return Mesh(model, [divider.edges(index) for index in range(len(model.segments))], lifted)


class _Divider:
    def __init__(self, model: Shell, harmonic: int, lifted: Lifted, *, for_buckling: bool) -> None:
        self.materials = [material_of(model, name) for name in model.segments]
        self.lifted = lifted
        self.meridian = meridian_of(model)
        self.loads = all_effects(model)
        self.holds = holds_of(model)
        self.poles = singular_poles(model, harmonic)
        self.harmonic = harmonic
        self.for_buckling = for_buckling

    def edges(self, index: int) -> np.ndarray:
        """Of one segment: its breaks, with the elements between them halved until none is too long."""
        breaks = self._breaks(index)
        edges = breaks
        while True:
            marked = self._too_long(index, edges, breaks)
            if not marked.any():
                return edges
            middles = (edges[:-1] + edges[1:]) / 2
            edges = np.union1d(edges, middles[marked])

    def _kinks(self, index: int) -> np.ndarray:
        """The parameters at which the shape, the thickness, a load or a bed is not smooth, in order."""
        curve = self.meridian.curves[index]
        name = self.meridian.names[index]
        loads = [load for load in self.loads if name in load.surfaces]
        levels = kinks_of(self.meridian.segments[index].thickness)
        for load in loads:
            levels += load.kinks
        kinks = [np.array(curve.knots), np.ravel(self.lifted.get(index, []))]
        kinks += [curve.crossings(axis, values) for axis, values in levels if len(values)]
        if any(load.from_above for load in loads):
            kinks.append(curve.turning_points("r"))
        return np.sort(np.concatenate(kinks))

    def _breaks(self, index: int) -> np.ndarray:
        """The joints of a segment, and those kinks that leave room for an element."""
        meridian = self.meridian
        curve = meridian.curves[index]
        gap = SHORTEST
        if self.for_buckling:
            thinnest = meridian.thickness(index, curve.samples).min()
            gap = _SHORTEST_FOR_BUCKLING * thinnest / curve.length
        closed_ends = [end for end in (0.0, 1.0) if meridian.on_axis(index, end)]
        kept = sorted(meridian.stations[index])
        joints = np.array(kept)
        last = -1.0
        for u in self._kinks(index):
            at_pole = any(abs(u - end) < _AT_POLE for end in closed_ends)
            has_room = u - last > gap and abs(joints - u).min() > gap
            if has_room and not at_pole:
                kept.append(u)
                last = u
        return np.sort(kept)

    def _decay(self, index: int, thickness: np.ndarray, curvature: np.ndarray) -> np.ndarray:
        """The rate per length at which an edge's bending dies away: (k / 4D)^(1/4), as for a beam on a bed.

        The hoops act as a bed of E t curvature², to which a real bed adds its modulus.
        """
        material = self.materials[index]
        spring = material.E * thickness * curvature**2 + self.holds.bed_modulus(self.meridian.names[index])
        return (3 * (1 - material.nu**2) * spring / (material.E * thickness**3)) ** 0.25

    def _too_long(self, index: int, edges: np.ndarray, breaks: np.ndarray) -> np.ndarray:
        meridian = self.meridian
        widths = np.diff(edges)
        u = edges[:-1, None] + widths[:, None] * _LOOKS  # element, look
        position, velocity, acceleration = meridian.curves[index].derivatives(u)
        thickness = meridian.thickness(index, u)
        r = position.real
        speed = abs(velocity)
        length = speed.mean(1) * widths
        turning = acceleration / velocity
        hoop_turning = abs(velocity.imag[:, _MIDDLE]) / r[:, _MIDDLE]
        curvature = np.maximum(hoop_turning, abs(turning.imag[:, _MIDDLE])) / speed[:, _MIDDLE]
        decay = self._decay(index, thickness[:, _MIDDLE], curvature)
        closed = np.zeros(len(length), dtype=bool)
        closed[0] |= meridian.on_axis(index, 0.0)
        closed[-1] |= meridian.on_axis(index, 1.0)

        if self.for_buckling:
            long = (length * decay > _DECAYS_FOR_BUCKLING) | (widths > _SHARE_FOR_BUCKLING)
        else:
            after = np.searchsorted(breaks, u[:, _MIDDLE])
            to_next = breaks[after] - edges[1:]
            from_last = edges[:-1] - breaks[after - 1]
            away = np.minimum(to_next, from_last) * speed.mean(1)
            wave_decay = np.where(closed, 0, self.harmonic / r[:, _MIDDLE] / 2)
            long = (length - away) * np.maximum(decay, wave_decay) > _DECAYS
        long |= abs(turning).max(1) * widths > _TURN
        long |= self._too_long_at_poles(index, length)
        long |= thickness.max(1) > _THICKNESS_RATIO * thickness.min(1)
        long |= ~closed & (r.max(1) > _RADIUS_RATIO * r.min(1))
        return long & (widths > 2 * SHORTEST)

    def _too_long_at_poles(self, index: int, length: np.ndarray) -> np.ndarray:
        long = np.zeros(len(length), dtype=bool)
        for pole in self.poles:
            if pole.segment != index:
                continue
            longest = min(pole.thickness, pole.reach) / _PER_TIP if pole.pointed else pole.reach
            element = -1 if pole.u else 0
            long[element] |= length[element] > longest
        return long
