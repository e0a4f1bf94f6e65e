"""Warnings of shells that are too steep for the theory, and of saddles that bend without stretching."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.fields.result import solution_of
from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from scheibe.shallow.model import ShallowShell
    from scheibe.shallow.result import ShallowShellResult

_STEEP = 0.8 * (1 + 1e-9)  # the slope at the foot of a parabola that rises a fifth of its span, past rounding

# Found by trial on the validation cases:
_WAVES = range(1, 7)  # the numbers of half waves that are tried along each side
_MARGIN = 0.05  # by which the ratio of the rises may miss that of a resonance
_SKEW = 0.01  # the twist squared over the product of the rises, up to which the sides follow the lines of curvature
_FILLED = 0.9  # the share of its rectangle that a plan fills if it behaves like one
_MEMBRANE_LOSS = 3  # a wave is worth a warning if the stretching that it escapes is so many times its bending


class _Saddle(NamedTuple):
    """Over a rectangle: the lengths of the two sides, and the rises along them."""

    spans: np.ndarray
    rises: np.ndarray


def advice(result: ShallowShellResult) -> Iterator[str]:
    slope = body_of(result.model).steepest_slope
    if slope > _STEEP:
        angle = math.degrees(math.atan(slope))
        yield (
            f"The shell is too steep for shallow theory: its slope reaches {angle:.0f}°, "
            f"as with a rise of {slope / 4:.2g} of the span. The theory holds up to a fifth of the span. "
            "The tolerance does not cover the error of the theory."
        )
    # Edges that take thrust would hold the waves.
    plate = solution_of(result).solved.plate
    if (plate.held & ~plate.in_plane[:, 1]).any():
        yield from _resonance(result.model)


def _resonance(shell: ShallowShell) -> Iterator[str]:
    """A saddle on diaphragms bends in m by n half waves without stretching if its rises are as m² to n²."""
    saddle = _as_saddle(shell)
    if saddle is None:
        return
    (first_span, second_span), (first_rise, second_rise) = saddle
    ratio = -first_rise / second_rise
    gyration = body_of(shell).thinnest / 12**0.5
    for m, n in sorted(product(_WAVES, _WAVES), key=sum):
        waves = (m / first_span) ** 2 + (n / second_span) ** 2
        bending = gyration * math.pi**2 * waves**2
        stretching = 8 * (abs(second_rise) * m**2 + abs(first_rise) * n**2) / (first_span * second_span) ** 2
        near = abs(ratio * n**2 / m**2 - 1) <= _MARGIN
        if near and stretching > _MEMBRANE_LOSS * bending:
            yield (
                f"The saddle is near a resonance: its rises are in the ratio {ratio:.3g}, close to {m}²/{n}². On "
                f"diaphragms it can bend in {m} by {n} half waves without stretching, so deflections and moments may "
                "be as large as a flat slab's. Change one of the rises, or pin the edges."
            )
            return


def _as_saddle(shell: ShallowShell) -> _Saddle | None:
    """None unless it is a saddle over a rectangle whose sides follow the lines of curvature."""
    corners = np.array(shell.polygon.oriented_envelope.exterior.coords)
    sides = np.diff(corners[:3], axis=0)
    spans = np.hypot(sides[:, 0], sides[:, 1])
    along_x_first = np.argsort(-abs(sides[:, 0]) / spans)
    sides = sides[along_x_first]
    rises = sides @ body_of(shell).hessian @ sides.T / 8
    both = rises[0, 0] * rises[1, 1]
    if both >= 0 or rises[0, 1] ** 2 > _SKEW * abs(both):
        return None
    if shell.polygon.convex_hull.area < _FILLED * spans.prod():
        return None
    return _Saddle(spans[along_x_first], rises.diagonal())
