"""Warnings of shells that are too steep for the theory, and of saddles that bend without stretching."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from scheibe.plane.body import body_of
from scheibe.shallow.model import ShallowShell
from scheibe.shallow.result import ShallowShellResult
from scheibe.shallow.supports import Diaphragm

_STEEP = 0.8  # the slope at the foot of a parabola that rises a fifth of its span
_MARGIN = 0.05
_WAVES = range(1, 7)


def advice(result: ShallowShellResult) -> Iterator[str]:
    shell = result.model
    if (slope := shell._steepest_slope) > _STEEP * (1 + 1e-9):
        yield (
            f"The shell is too steep for shallow theory: its slope reaches {math.degrees(math.atan(slope)):.0f}°, "
            f"as with a rise of {slope / 4:.2g} of the span. The theory holds up to a fifth of the span. "
            "The tolerance does not cover the error of the theory."
        )
    yield from _resonance(shell)


def _resonance(shell: ShallowShell) -> Iterator[str]:
    """On a rectangle whose sides follow the lines of curvature. Edges that take thrust would hold the waves."""
    corners = np.array(shell.polygon.oriented_envelope.exterior.coords)
    sides = np.diff(corners[:3], axis=0)
    sides = sides[np.argsort(-abs(sides[:, 0]) / np.hypot(*sides.T))]
    (first, twist), (_, second) = sides @ shell._hessian @ sides.T / 8  # the rises along the two sides
    spans = np.hypot(*sides.T)
    holds = shell.supports.values()
    if (
        first * second >= 0
        or twist**2 > 0.01 * abs(first * second)
        or shell.polygon.convex_hull.area < 0.9 * spans.prod()
    ):
        return
    if not any(isinstance(support, Diaphragm) for support in holds):
        return
    ratio = -first / second
    thickness = min(law.values.min() for law in body_of(shell).laws)
    for m, n in sorted(product(_WAVES, _WAVES), key=sum):
        bending = thickness / 12**0.5 * math.pi**2 * ((m / spans[0]) ** 2 + (n / spans[1]) ** 2) ** 2
        stretching = 8 * (abs(second) * m**2 + abs(first) * n**2) / spans.prod() ** 2
        if abs(ratio * n**2 / m**2 - 1) <= _MARGIN and stretching > 3 * bending:
            yield (
                f"The saddle is near a resonance: its rises are in the ratio {ratio:.3g}, close to {m}²/{n}². On "
                f"diaphragms it can bend in {m} by {n} half waves without stretching, so deflections and moments may "
                "be as large as a flat slab's. Change one of the rises, or pin the edges."
            )
            return
