"""The points on the axis at which thin-shell theory is singular under loads that vary round the axis."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.shells.meridian.joints import Meridian, meridian_of

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

LEVEL = 1e-7  # the slope up to which a meridian meets the axis smoothly

# How far a pole disturbs the results, as found by trial on the validation cases.
_POINTED_REACH = 16  # thicknesses; a smooth pole reaches one
_LEAST_REACH = 1e-3  # of the shell's size
_GREATEST_REACH = 0.05  # of the segment's length


class Pole(NamedTuple):
    """Within `reach`, all results at a `pointed` pole are rough. At a smooth one only the transverse shears are."""

    segment: int
    u: float
    point: complex
    pointed: bool
    thickness: float
    reach: float


def singular_poles(model: Shell, harmonic: int) -> list[Pole]:
    """Under harmonics up to this one."""
    if harmonic == 0:
        return []
    meridian = meridian_of(model)
    poles = []
    for index in range(len(meridian.curves)):
        poles += [_pole(meridian, index, u) for u in (0.0, 1.0) if meridian.on_axis(index, u)]
    return [pole for pole in poles if pole.pointed or harmonic > 1]


def _pole(meridian: Meridian, index: int, u: float) -> Pole:
    curve = meridian.curves[index]
    pointed = abs(curve.tangent(u).imag) > LEVEL
    thickness = float(meridian.thickness(index, np.array(u)))
    reach = _POINTED_REACH * thickness if pointed else thickness
    reach = max(reach, _LEAST_REACH * meridian.size)
    reach = min(reach, _GREATEST_REACH * curve.length)
    return Pole(index, u, meridian.end_point(index, u), pointed, thickness, reach)
