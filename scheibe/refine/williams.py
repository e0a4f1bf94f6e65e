"""Williams' modes of a corner: stress fields r^(exponent - 1) that leave both its edges as they are.

An edge is described by a number k: 1 if its traction is given, and -(3 - ν)/(1 + ν) if it is fixed.
"""

from __future__ import annotations

import cmath
import math

GIVEN = 1.0
_BELOW = 2.0  # higher exponents are not looked for
_STEEP_FROM = math.radians(145)  # the angle between given edges at which the least exponent turns real


def fixed(poisson: float) -> float:
    return -(3 - poisson) / (1 + poisson)


def exponents(angle: float, first: float, second: float, below: float) -> list[complex]:
    """The roots of k₀² + k₁² - 2 k₀ k₁ cos 2λα = 4 λ² sin² α, by rising real part, but for the whole numbers."""
    squares = first**2 + second**2
    product = 2 * first * second
    sine = 4 * math.sin(angle) ** 2
    found: list[complex] = []
    for step in range(int((below - 0.1) * angle / 0.6) + 1):
        for height in (0.1, 1.2):
            root = complex(0.3 + 0.6 * step / angle, height / angle)
            for _ in range(30):
                excess = squares - product * cmath.cos(2 * root * angle) - sine * root * root
                change = excess / (2 * angle * product * cmath.sin(2 * root * angle) - 2 * sine * root)
                root -= change
                if abs(change) < 1e-9 or not (0.1 < root.real < below + 1 and abs(root.imag) < 3):
                    break
            root = complex(root.real, abs(root.imag) if abs(root.imag) > 1e-7 else 0)
            new = abs(root - round(root.real)) > 1e-3 and all(abs(root - other) > 1e-6 for other in found)
            if abs(change) < 1e-9 and 0.1 < root.real < below and new:
                found.append(root)
    return sorted(found, key=lambda root: root.real)


class Wedges:
    """The exponents of the corners of one problem, each kind of corner found once."""

    def __init__(self) -> None:
        self._known: dict[tuple[float, ...], list[complex]] = {}

    def __call__(self, angle: float, first: float, second: float) -> list[complex]:
        """Those below the limit."""
        key = round(angle, 9), min(first, second), max(first, second)
        wide = angle > (_STEEP_FROM if first == second == GIVEN else 0.4)  # else no mode is of any use
        if key not in self._known:
            self._known[key] = exponents(angle, first, second, _BELOW) if wide else []
        return self._known[key]

    def least(self, angle: float, first: float, second: float) -> float:
        if first == second and abs(angle - math.pi) < 0.02:  # too near 1 for the search
            return 1 + 2 * (math.pi - angle) / math.pi if angle != math.pi else 9.0
        if first == second == GIVEN and angle <= _STEEP_FROM:  # λα stays between 4.2 and 4.5
            return min(4.35 / angle, 4.0)
        return min((root.real for root in self(angle, first, second)), default=_BELOW)
