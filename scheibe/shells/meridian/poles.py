"""The points on the axis at which thin-shell theory is singular under loads that vary round the axis."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.shells.meridian.joints import meridian_of

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

LEVEL = 1e-7  # the slope up to which a meridian meets the axis smoothly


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
    meridian = meridian_of(model)
    poles = []
    for index, curve in enumerate(meridian.curves):
        for u in (0.0, 1.0):
            if harmonic and meridian.on_axis(index, u):
                pointed = abs(curve.tangent(u).imag) > LEVEL
                thickness = float(meridian.thickness(index, np.array(u)))
                reach = min(max(thickness * (16 if pointed else 1), 1e-3 * meridian.size), 0.05 * curve.length)
                if pointed or harmonic > 1:
                    poles.append(
                        Pole(index, u, meridian.joints[meridian.stations[index][u]], pointed, thickness, reach)
                    )
    return poles
