"""The geometry of a surface of revolution."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from scheibe.classical.arguments import checked
from scheibe.classical.results import Findings
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Many, Number, Pair
from scheibe.geometry.meridian import Curve, spell_point
from scheibe.shells.inputs.segments import SEGMENTS, course_of

Points = Annotated[Sequence[Sequence[float]] | np.ndarray, Many(Pair(Number(), "(r, z)"), at_least=1)]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SurfaceGeometry(Findings):
    """The meridian's `length`, the surface's `area`, and the `volume` between it and the axis.

    At each point, `slope` is the tangent's angle from the r direction in degrees. The radii of curvature are positive
    where the surface bulges to its outer side, and infinite where it is straight.
    """

    length: float
    area: float
    volume: float
    distance: np.ndarray
    r: np.ndarray
    z: np.ndarray
    slope: np.ndarray
    meridional_radius: np.ndarray
    hoop_radius: np.ndarray


@checked
def meridian_geometry(*, segment: Annotated[Any, SEGMENTS], at: Points | None = None) -> SurfaceGeometry:
    """The measures of one `segment` of a `scheibe.Shell`, such as an `ArcSegment`, `at` points (r, z) on it.

    Source: Wunderlich. Exact for any meridian. Where a segment runs both up and down, its volume is the difference.
    """
    with located("segment"):
        curve = course_of(segment).curve(complex(*segment.start), complex(*segment.end))
        if curve.point(curve.samples).real.min() < -1e-9 * curve.length:
            raise InputError("crosses the axis. Keep r at 0 or above.")
    nodes, weights = np.polynomial.legendre.leggauss(8)
    half = np.diff(curve.samples)[:, None] / 2
    point, velocity, _ = curve.derivatives(curve.samples[:-1, None] + half * (1 + nodes))
    area = 2 * np.pi * (half * weights * point.real * abs(velocity)).sum()
    volume = np.pi * abs((half * weights * point.real**2 * velocity.imag).sum())
    u = parameters(curve, at)
    point, velocity, acceleration = curve.derivatives(u)
    sine = velocity.imag / abs(velocity)
    curvature = (acceleration / velocity).imag / abs(velocity)
    meridional = np.where(abs(curvature) * curve.length > 1e-12, 1 / curvature, np.inf)
    crown = (point.real < 1e-7 * curve.length) & (abs(sine) < 1e-6)
    return SurfaceGeometry(
        length=curve.length,
        area=area,
        volume=volume,
        distance=curve.length_to(u),
        r=point.real,
        z=point.imag,
        slope=np.degrees(np.angle(velocity)),
        meridional_radius=meridional,
        hoop_radius=np.where(crown, meridional, np.where(abs(sine) > 1e-12, point.real / sine, np.inf)),
    )


def parameters(curve: Curve, at: Any) -> np.ndarray:
    """Where these points lie on the curve; without any, 101 places along it."""
    if at is None:
        return np.linspace(0, 1, 101)
    u, miss = curve.nearest(np.array(at) @ [1, 1j])
    for index in np.flatnonzero(miss > 1e-4 * curve.length).tolist():
        raise InputError(
            f"is off the segment, whose nearest point is {spell_point(curve.point(u[index]))}.", ("at", index)
        )
    return u
