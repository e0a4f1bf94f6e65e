"""Closed forms for the singular modes of a vertex between supports.

At an obtuse hinged corner the error of any grid falls only with a small power of its finest cell: 0.4 at 150°. There,
and at the end of an inner wall, the deflection gains the exact mode with an unknown amplitude. The mode fades out
towards a radius. It still meets the conditions on straight held edges then, so to the grid it is just a load.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from grids.integrals import AreaRule
from scheibe.refine.wedges import Wedge

_FADE = polynomial.polymul(polynomial.polypow([1, -1], 7), [1, 7])  # in (r / radius)²; it starts as 1 - 28 r⁴


class Bent(NamedTuple):
    """A deflection W, its second derivatives, and the gradient of ΔW as x + iy."""

    value: np.ndarray
    xx: np.ndarray
    yy: np.ndarray
    xy: np.ndarray
    shear: np.ndarray


@dataclass(frozen=True, eq=False)
class CornerMode:
    """Re(a z^(1 + exponent) + b z* z^exponent), faded, with z the offset from the `centre` over the `radius`.

    Each sector has a row of `factors` a and b, a part, and the angles of its rays.
    """

    centre: complex
    radius: float
    exponent: float
    parts: np.ndarray
    angles: np.ndarray
    factors: np.ndarray

    def reaches(self, part: np.ndarray, points: np.ndarray, margin: np.ndarray | float = 0) -> np.ndarray:
        return (abs(points - self.centre) < self.radius + margin) & np.isin(part, self.parts)

    def nearby(self, rule: AreaRule) -> AreaRule:
        cells = rule.cells
        return rule.only(self.reaches(cells.part[rule.cell], cells.centre[rule.cell], 0.71 * cells.width[rule.cell]))

    def _derivatives(self, part: np.ndarray, points: np.ndarray, *orders: tuple[int, int]) -> list[np.ndarray]:
        """In z and z*, of the complex function whose real part is the mode."""
        sector = (part[..., None] == self.parts).argmax(-1)
        offset = (points - self.centre) / self.radius
        middle = (self.angles[sector] + self.angles[sector + 1]) / 2
        angle = middle + np.angle(offset * np.exp(-1j * middle))
        r = np.maximum(abs(offset), 1e-12)
        steps = np.arange(len(_FADE))
        inside = self.reaches(part, points)
        found = []
        for first, second in orders:
            total = np.zeros(points.shape, complex)
            for kind, (of_z, of_conjugate) in enumerate(((1 + self.exponent, 0), (self.exponent, 1))):
                series = _FADE * _falling(of_z + steps, first) * _falling(of_conjugate + steps, second)
                turn = np.exp(1j * (of_z - of_conjugate - first + second) * angle)
                total += self.factors[sector, kind] * turn * polynomial.polyval(r * r, series)
            found.append(inside * total * r ** (1 + self.exponent) / (r * self.radius) ** (first + second))
        return found

    def value(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        return self._derivatives(part, points, (0, 0))[0].real

    def source(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Δ² of the mode."""
        return 16 * self._derivatives(part, points, (2, 2))[0].real

    def bent(self, part: np.ndarray, points: np.ndarray) -> Bent:
        value, mixed, zz, cc, zzc, zcc = self._derivatives(part, points, (0, 0), (1, 1), (2, 0), (0, 2), (2, 1), (1, 2))
        mean = 2 * mixed.real
        deviator = zz + cc.conj()
        return Bent(value.real, mean + deviator.real, mean - deviator.real, -deviator.imag, 4 * (zzc.conj() + zcc))


def _falling(power: np.ndarray, order: int) -> np.ndarray | int:
    return prod(power - step for step in range(order))


def sector_factors(wedge: Wedge, angles: np.ndarray, exponent: float, count: int) -> np.ndarray:
    """The a and b of `count` modes with this exponent: (mode, sector, 2). A ray that does not hold w is a seam."""
    sectors = len(wedge.sectors)
    waves = np.array([exponent + 1, exponent - 1])

    def rows(sector: int, end: int) -> np.ndarray:
        """F and three derivatives at one end of a sector, from the real and imaginary parts of all factors."""
        table = np.zeros((4, sectors, 2), complex)
        table[:, sector] = (1j * waves) ** np.arange(4)[:, None] * np.exp(1j * waves * angles[sector + end])
        table[2:] *= wedge.sectors[sector].stiffness / wedge.sectors[0].stiffness
        return table.conj().reshape(4, -1).view(float)

    conditions = []
    for ray, (holds_value, holds_slope) in enumerate(wedge.rays):
        if not wedge.closed and ray in (0, sectors):
            conditions += [*(rows(0, 0) if ray == 0 else rows(sectors - 1, 1))[[0, 1 if holds_slope else 2]]]
            continue
        after = rows(ray, 0)
        before = rows((ray - 1) % sectors, 1)
        conditions += [after[0], before[0], *(after - before)[1:3]] if holds_value else [*(after - before)]
    return np.ascontiguousarray(np.linalg.svd(conditions)[2][-count:]).view(complex).reshape(count, sectors, 2)
