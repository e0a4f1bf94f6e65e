"""Edge disturbances of the long cylinder, and Geckeler's use of them for other shells.

Sources: Pöschl and Terzaghi, Berechnung von Behältern, §30-31, 35-36; Wunderlich, Flächentragwerke II.
"""

from __future__ import annotations

import numpy as np

from scheibe.classical.arguments import (
    Edge,
    NotNegative,
    Poisson,
    PolarAngle,
    Positive,
    Real,
    Reals,
    checked,
    expect_thin,
    outside,
    places,
)
from scheibe.classical.bending import Course, expect_long
from scheibe.classical.results import EdgeDisturbance


@checked
def long_cylinder(
    *,
    radius: Positive,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    force: Real = 0.0,
    moment: Real = 0.0,
    edge: Edge = "lower",
    at: Reals | None = None,
) -> EdgeDisturbance:
    """A cylinder under a radial `force` (outwards) and a `moment` (counter-clockwise) per length of one `edge`.

    `radius` and `thickness` give its size. Its material has `E` and `nu`.

    Source: Pöschl and Terzaghi, §36. Exact for a thin wall that is at least four decay lengths long.
    """
    return _disturbance(Course(radius, thickness, E, nu), np.pi / 2, np.inf, edge, (force, moment), at)


@checked
def geckeler_sphere(
    *,
    radius: Positive,
    edge_angle: PolarAngle,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    force: Real = 0.0,
    moment: Real = 0.0,
    edge: Edge = "lower",
    at: Reals | None = None,
) -> EdgeDisturbance:
    """A spherical cap under edge loads. It reaches `edge_angle` degrees from its pole; a bowl has an "upper" `edge`.

    `radius` and `thickness` give its size. Its material has `E` and `nu`. The edge takes a radial `force` (outwards)
    and a `moment` (counter-clockwise) per length.

    Source: Geckeler, in Pöschl and Terzaghi, §30. Good to about 4 % where the edge is at least 30° steep and the
    meridian four decay lengths long.
    """
    angle = np.radians(edge_angle)
    return _disturbance(Course(radius, thickness, E, nu), angle, radius * angle, edge, (force, moment), at)


@checked
def geckeler_cone(
    *,
    radius: Positive,
    height: Positive,
    far_radius: NotNegative = 0.0,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    force: Real = 0.0,
    moment: Real = 0.0,
    edge: Edge = "lower",
    at: Reals | None = None,
) -> EdgeDisturbance:
    """A cone under loads on its `edge` of this `radius`. Its other edge, `height` away, has `far_radius`.

    `thickness` gives its size. Its material has `E` and `nu`. The edge takes a radial `force` (outwards) and a
    `moment` (counter-clockwise) per length. `at` lists the places at which values are given.

    Source: Pöschl and Terzaghi, §35. The range is that of `geckeler_sphere`.
    """
    slope = np.arctan2(height, radius - far_radius)
    length = np.hypot(height, radius - far_radius)
    return _disturbance(Course(radius / np.sin(slope), thickness, E, nu), slope, length, edge, (force, moment), at)


@checked
def geckeler_paraboloid(
    *,
    radius: Positive,
    height: Positive,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    force: Real = 0.0,
    moment: Real = 0.0,
    edge: Edge = "lower",
    at: Reals | None = None,
) -> EdgeDisturbance:
    """A paraboloid under loads on its `edge` of this `radius`, with its pole `height` away.

    `thickness` gives its size. Its material has `E` and `nu`. The edge takes a radial `force` (outwards) and a
    `moment` (counter-clockwise) per length. `at` lists the places at which values are given.

    Source: Wunderlich. The range is that of `geckeler_sphere`.
    """
    steepness = 2 * height / radius
    slope = np.arctan(steepness)
    length = radius / 2 * (np.hypot(1, steepness) + np.arcsinh(steepness) / steepness)
    return _disturbance(Course(radius / np.sin(slope), thickness, E, nu), slope, length, edge, (force, moment), at)


def _disturbance(
    cylinder: Course, slope: float, length: float, edge: str, loads: tuple[float, float], at: Reals | None
) -> EdgeDisturbance:
    """The shell as the cylinder that touches it at the edge. It narrows from there if `slope` is acute."""
    expect_thin(cylinder.radius, cylinder.thickness)
    expect_long(length, cylinder.decay, "scheibe.Shell")
    sine = np.sin(slope)
    direction = 1 if edge == "lower" else -1
    if sine < 0.5 - 1e-9:
        outside(f"The edge is {np.degrees(np.arcsin(sine)):.3g}° steep; Geckeler needs 30° or more. Use scheibe.Shell.")
    distance = places(at, 0, length, shown_to=6 * cylinder.decay)
    on_edge = cylinder.waves(np.zeros(1), direction)[:, 0]
    unit = np.linalg.solve(on_edge[2:], -direction * np.diag([sine, 1]))
    w, rotation, q, m = cylinder.waves(distance, direction) @ unit @ loads
    return EdgeDisturbance(
        distance=distance,
        n_meridional=-direction * q * np.sin(np.pi / 2 - slope) / sine,
        n_hoop=cylinder.hoop_force(w),
        m_meridional=m,
        m_hoop=cylinder.nu * m,
        q=q,
        u_r=w * sine,
        rotation=rotation,
        decay_length=cylinder.decay,
        flexibility=np.diag([sine, 1]) @ on_edge[:2] @ unit,
    )
