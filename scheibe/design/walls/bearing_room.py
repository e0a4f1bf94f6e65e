"""How far the load of a bearing can spread into a wall: the area A_c1 of EN 1992-1-1:2004, 6.7.

A_c1 has the shape of the bearing and is centred over it, so one scale gives both its sides. It lies at least as deep
in the wall as each side has grown, and must not overlap that of a neighbour.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import shapely

from scheibe.design.rules import MOST_GAIN
from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall

_FLAT = 1e-3  # of its length: a bearing may be off the straight line by this much
_SAMPLES = np.linspace(1e-3, 1 - 1e-6, 41)  # where the thickness is looked up, as shares of the depth and the length
_FACING_ALIKE = math.cos(math.radians(45))


class Pad(NamedTuple):
    """A straight bearing. Points and directions are complex numbers, in the model's units."""

    centre: complex
    inward: complex
    length: float
    width: float
    thickness: float  # the least of the wall over it
    height: float  # of the body, square to the pad

    @property
    def area(self) -> float:
        return self.length * self.width

    def local(self, points: np.ndarray) -> np.ndarray:
        """Pairs of the model as complex numbers: along the pad from its centre, and into the wall."""
        return (points @ (1, 1j) - self.centre) * 1j / self.inward

    def placed(self, local: np.ndarray) -> np.ndarray:
        points = self.centre + local * self.inward / 1j
        return np.column_stack([points.real, points.imag])

    def depth(self, scale: float) -> float:
        """At which the load has spread to this scale."""
        return (scale - 1) * max(self.length, self.width)

    def overhang(self, scale: float) -> float:
        """Of the spread area beyond each end of the pad."""
        return (scale - 1) * self.length / 2


class Spread(NamedTuple):
    """The sides of A_c1 over those of the bearing, and what keeps them below those asked for, if anything does."""

    scale: float
    limit: str = ""

    def at_most(self, scale: float, limit: str) -> Spread:
        return Spread(max(scale, 1.0), limit) if scale < self.scale * (1 - 1e-6) else self


def spreads(wall: Wall, pads: Mapping[str, Pad], area: float) -> dict[str, Spread]:
    """For each pad, as much of this area as there is room for."""
    alone = {name: _alone(wall, pad, area) for name, pad in pads.items()}
    found = {}
    for name, pad in pads.items():
        spread = alone[name]
        for other, gap in _gaps(wall, name, pad).items():
            # Each has half the gap, and what the other is known not to need.
            taken = gap / 2
            if other in pads:
                taken = min(taken, pads[other].overhang(alone[other].scale))
            spread = spread.at_most(1 + 2 * (gap - taken) / pad.length, f"the support '{other}' beside it")
        found[name] = spread
    return found


def _alone(wall: Wall, pad: Pad, area: float) -> Spread:
    spread = Spread(max(math.sqrt(area / pad.area), 1.0))
    spread = spread.at_most(MOST_GAIN, "the greatest gain of 3")
    spread = spread.at_most(_scale_within_edges(wall, pad), "an edge of the wall")
    return spread.at_most(_scale_within_thickness(wall, pad, spread.scale), "the thickness of the wall")


def _scale_within_edges(wall: Wall, pad: Pad) -> float:
    """The load spreads in a trapezoid, up to where that first leaves the material."""
    foot = pad.length / 2 * (1 - 1e-6)  # so that rounding puts no corner outside a face that it runs along
    head = foot * MOST_GAIN
    top = 1j * pad.depth(MOST_GAIN)
    trapezoid = shapely.Polygon(pad.placed(np.array([-foot, foot, top + head, top - head])))
    room = pad.depth(MOST_GAIN)
    for outside in shapely.get_parts(trapezoid.difference(wall.polygon)):
        depths = pad.local(shapely.get_coordinates(outside)).imag
        if (depths > _FLAT * pad.length).any():
            room = min(room, float(depths.min()))
    if room < _FLAT * pad.length:
        return 1.0
    return 1 + room / max(pad.length, pad.width)


def _scale_within_thickness(wall: Wall, pad: Pad, most: float) -> float:
    """The greatest scale at which the spread area is no wider than the wall is anywhere on the way to it."""

    def room(scale: float) -> float:
        lengths = pad.length + 2 * pad.overhang(scale) * _SAMPLES[:, None]
        points = lengths * (_SAMPLES - 0.5) + 1j * pad.depth(scale) * _SAMPLES[:, None]
        thickness = body_of(wall).thickness_at(pad.placed(points.ravel()))
        return float(thickness.min()) / pad.width

    # The room only shrinks as the scale grows, so the answer lies between these two.
    high = min(most, pad.thickness / pad.width)
    low = min(high, room(high))
    while high - low > 1e-6:
        middle = (low + high) / 2
        if room(middle) >= middle:
            low = middle
        else:
            high = middle
    return low


def _gaps(wall: Wall, name: str, pad: Pad) -> dict[str, float]:
    """The clear distance along the pad to each other support that presses on the same concrete from the same side."""
    body = body_of(wall)
    own_span = body.span(wall.supports[name])
    gaps = {}
    for other, support in wall.supports.items():
        # Bearings may share a stretch only if they hold it in different directions.
        if body.span(support).overlaps(own_span):
            continue
        points, normals = body.trace(support)
        local = pad.local(points)
        faces_alike = (normals @ (1, 1j) / pad.inward).real > _FACING_ALIKE
        near = faces_alike & (abs(local.imag) < pad.depth(MOST_GAIN))
        if near.any():
            from_centre = float(abs(local.real[near]).min())
            gaps[other] = max(from_centre - pad.length / 2, 0.0)
    return gaps
