"""The thin ring beam under axisymmetric load."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from scheibe.classical.arguments import Positive, Real, RealPair, Size, checked, outside
from scheibe.classical.results import Findings
from scheibe.core.errors import InputError


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RingState(Findings):
    """`hoop_moment` stretches the underside. `u_r` is that of the centroid, `joint_u_r` that of the loaded point.

    `flexibility` turns a (force, moment) at the loaded point into its (u_r, rotation).
    """

    hoop_force: float
    hoop_moment: float
    stress_top: float
    stress_bottom: float
    u_r: float
    joint_u_r: float
    rotation: float
    flexibility: np.ndarray


@checked
def ring_beam(
    *,
    radius: Positive,
    size: Size,
    E: Positive,
    offset: RealPair = (0.0, 0.0),
    q: RealPair = (0.0, 0.0),
    moment: Real = 0.0,
    thermal_expansion: Real | None = None,
    mean: Real = 0.0,
    difference: Real = 0.0,
) -> RingState:
    """A ring of `size` (width, height), held up under its centroid, and loaded at `offset` (r, z) from that.

    `q` is (outwards, upwards) and `moment` counter-clockwise, per length of the loaded circle. The ring is warmer by
    `mean`, and its underside by `difference` more than its top.
    Its material has `E` and `thermal_expansion`.

    Source: Wunderlich. The section stays rigid, and the radius should be at least five times its width and height.
    """
    width, height = size
    if radius < 5 * max(size):
        outside(f"The radius is {radius / max(size):.3g} times the ring's section; a thin ring needs 5 or more.")
    if radius + offset[0] <= 0:
        raise InputError("reaches the axis. It is measured from the ring's centroid.", ("offset",))
    if thermal_expansion is None and (mean or difference):
        raise InputError("is needed for a change of temperature. Add it.", ("thermal_expansion",))
    area = width * height
    inertia = width * height**3 / 12
    expansion = thermal_expansion or 0.0
    to_centroid = np.array([[1, 0], [-offset[1], 1]])
    circle = radius + offset[0]
    force, twist = circle * to_centroid @ [q[0], moment + q[1] * offset[0]]
    compliance = radius / E * np.diag([1 / area, 1 / inertia])
    u_r, rotation = compliance @ [force, twist] + expansion * radius * np.array([mean, difference / height])
    return RingState(
        hoop_force=force,
        hoop_moment=twist,
        stress_top=force / area - twist * height / (2 * inertia),
        stress_bottom=force / area + twist * height / (2 * inertia),
        u_r=u_r,
        joint_u_r=u_r - rotation * offset[1],
        rotation=rotation,
        flexibility=circle * to_centroid.T @ compliance @ to_centroid,
    )
