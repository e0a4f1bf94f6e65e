"""The warning of a spline that ripples through rounded points. A thin shell feels each ripple."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from scheibe.geometry.meridian import spell_point
from scheibe.shells.meridian.joints import Meridian

# Rounding also makes longer ripples, which the measure leaves out. On spheres through 6 to 60 rounded points, the
# greatest stress was at most 1 % too high below this value.
_FELT = 0.006
_FEWEST = 2  # one swing to and fro may be the shape that is meant


def ripple_warnings(meridian: Meridian) -> Iterator[str]:
    for index, name in enumerate(meridian.names):
        points, effects = ripples(meridian, index)
        if (effects > _FELT).sum() >= _FEWEST:
            yield (
                f"The spline '{name}' ripples: its curvature swings to and fro from point to point, most near "
                f"{spell_point(points[effects.argmax()])}. Its stresses follow the ripples, and can be far too high. "
                "Give the points of 'via' with more digits, give fewer of them, or use an arc, ellipse, parabola or "
                "hyperbola."
            )


def ripples(meridian: Meridian, index: int) -> tuple[np.ndarray, np.ndarray]:
    """The knots round which the curvature zigzags, and roughly the share of the stresses that each zigzag causes."""
    curve = meridian.curves[index]
    u = np.array([0.0, *curve.knots, 1.0])
    points, velocity, acceleration = curve.derivatives(u)
    curvature = (acceleration / velocity).imag / abs(velocity)
    steps = np.diff(curvature)
    before = steps[:-2]
    step = steps[1:-1]
    after = steps[2:]
    swings = (before * step < 0) & (step * after < 0)
    amplitude = np.min(np.abs([before, step, after]), axis=0) / 2
    # A short ripple bends the wall: the force acts off the mid-surface by the ripple's height, against a core of t/6.
    height = amplitude * abs(np.diff(points))[1:-1] ** 2 / 12
    bending = 6 * height / meridian.thickness(index, u[1:-2])
    # A long one is carried by the hoops, whose force changes by n_meridional times the curvature times their radius.
    slope = abs(velocity.imag / abs(velocity))[1:-2]
    stretching = amplitude * points[1:-2].real / np.maximum(slope, 1e-9)
    return points[1:-2][swings], np.minimum(bending, stretching)[swings]
