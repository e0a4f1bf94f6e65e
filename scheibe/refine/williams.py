"""The exponents of a wall's corner of one material, as the roots of Williams' equation.

A mode is a stress field r^(λ - 1) that leaves both edges of the corner as they are. An edge is described by a number
k: 1 if its traction is given, and -(3 - ν)/(1 + ν) if it is fixed. At a corner with the angle α,

    k₀² + k₁² - 2 k₀ k₁ cos 2λα = 4 λ² sin² α

(after Williams, "Stress singularities resulting from various boundary conditions in angular corners of plates in
extension", 1952). `sectors.py` finds the same roots without an equation, also in bending and for several materials, but
takes about five times as long.
"""

from __future__ import annotations

import cmath
import math

from scheibe.refine.features import SMOOTH

GIVEN = 1.0
_BELOW = 2.0  # higher exponents are not looked for
_STEEP_FROM = math.radians(145)  # the angle between given edges at which the least exponent turns real
_SHARPEST = 0.4  # rad: no mode of a sharper corner is of any use, whatever its edges
_NEARLY_STRAIGHT = 0.02  # rad from a straight edge, where the least root is too near 1 for the search
_SHARP_ROOT = 4.35  # between given edges at a sharper angle than `_STEEP_FROM`, the real part of λα is 4.2 to 4.5
_HIGHEST = 4.0  # a higher exponent makes no difference to a grid

# Newton's method starts from a net of points that is finer than the roots, which lie about π / α apart.
_FIRST_START = 0.3
_START_STEP = 0.6  # over α
_START_HEIGHTS = (0.1, 1.2)  # imaginary parts, over α
_MOST_STEPS = 30
_LOWEST = 0.1  # of the real parts that are searched
_FARTHEST = 3  # of the imaginary parts
_CONVERGED = 1e-9
_REAL = 1e-7  # a smaller imaginary part is rounding
_SAME = 1e-6
_WHOLE = 1e-3  # a root this near to a whole number belongs to a polynomial


def fixed(poisson: float) -> float:
    return -(3 - poisson) / (1 + poisson)


def exponents(angle: float, first: float, second: float, below: float) -> list[complex]:
    """The roots by rising real part, but for the whole numbers. Of a complex pair, the upper one."""
    found: list[complex] = []
    for step in range(int((below - _LOWEST) * angle / _START_STEP) + 1):
        for height in _START_HEIGHTS:
            start = complex(_FIRST_START + _START_STEP * step / angle, height / angle)
            root = _root_from(start, angle, first, second, below + 1)
            if root is None or not _LOWEST < root.real < below:
                continue
            is_whole = abs(root - round(root.real)) <= _WHOLE
            is_known = any(abs(root - other) <= _SAME for other in found)
            if not is_whole and not is_known:
                found.append(root)
    return sorted(found, key=lambda root: root.real)


def _root_from(root: complex, angle: float, first: float, second: float, highest: float) -> complex | None:
    """By Newton's method. None if it strays or does not converge."""
    squares = first**2 + second**2
    product = 2 * first * second
    sine = 4 * math.sin(angle) ** 2
    for _ in range(_MOST_STEPS):
        excess = squares - product * cmath.cos(2 * root * angle) - sine * root * root
        slope = 2 * angle * product * cmath.sin(2 * root * angle) - 2 * sine * root
        change = excess / slope
        root -= change
        if abs(change) < _CONVERGED:
            height = abs(root.imag)
            return complex(root.real, height if height > _REAL else 0)
        if not (_LOWEST < root.real < highest and abs(root.imag) < _FARTHEST):
            break
    return None


class KnownRoots:
    """The exponents of the corners of one problem, each kind of corner found once."""

    def __init__(self) -> None:
        self._known: dict[tuple[float, ...], list[complex]] = {}

    def __call__(self, angle: float, first: float, second: float) -> list[complex]:
        """Those below the limit."""
        key = round(angle, 9), min(first, second), max(first, second)
        if key not in self._known:
            sharpest = _STEEP_FROM if first == second == GIVEN else _SHARPEST
            self._known[key] = exponents(angle, first, second, _BELOW) if angle > sharpest else []
        return self._known[key]

    def least(self, angle: float, first: float, second: float) -> float:
        """The least real part of an exponent."""
        if first == second and angle == math.pi:
            return SMOOTH
        if first == second and abs(angle - math.pi) < _NEARLY_STRAIGHT:
            return 1 + 2 * (math.pi - angle) / math.pi
        if first == second == GIVEN and angle <= _STEEP_FROM:
            return min(_SHARP_ROOT / angle, _HIGHEST)
        return min((root.real for root in self(angle, first, second)), default=_BELOW)
