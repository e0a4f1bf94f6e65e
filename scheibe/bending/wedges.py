"""The modes w = r^(1 + exponent) F(θ) of a vertex at which sectors of a plate meet. Their moments go with r^(exponent - 1).

F is a polynomial on short ranges of θ, which turns the plate's energy into a quartic eigenvalue problem.
"""

from __future__ import annotations

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre, Polynomial

from grids.splines import gauss

_BUBBLES = 6
_WIDEST = 1.7  # radians that one polynomial covers
_LEAST = 2e-3  # below this, a root cannot be told from the plane that is a mode of every wedge


class Sector(NamedTuple):
    angle: float
    stiffness: float
    poisson: float


class Wedge(NamedTuple):
    """Sectors counter-clockwise, and for each ray whether it holds w and the slope. Inside a plate, the last ray is the first."""

    sectors: tuple[Sector, ...]
    rays: tuple[tuple[bool, bool], ...]

    @property
    def closed(self) -> bool:
        return len(self.rays) == len(self.sectors)


@cache
def _shapes() -> np.ndarray:
    """(derivative, shape, Gauss point) on 0..1: value and slope at the start, bubbles, value and slope at the end."""
    ends = [Polynomial(c) for c in ([1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1])]
    bubbles = [Legendre.basis(n + 2, [0, 1]).integ(2, lbnd=0) * 10 for n in range(_BUBBLES)]
    nodes = gauss(_BUBBLES + 4)[0]
    return np.array([[shape.deriv(order)(nodes) for shape in (*ends[:2], *bubbles, *ends[2:])] for order in range(3)])


def _element(sector: Sector) -> np.ndarray:
    """The matrices that go with the powers 0 to 4 of the exponent."""
    slopes = np.ones(_BUBBLES + 4)
    slopes[[1, -1]] = sector.angle
    value, slope, bend = _shapes() * slopes[:, None] / sector.angle ** np.arange(3)[:, None, None]
    zero, weights = 0 * value, gauss(_BUBBLES + 4)[1] * sector.angle * sector.stiffness
    # w_rr, w_θθ and w_rθ by powers of the exponent. The test function has the opposite exponent.
    rr, tt, rt = np.array([[zero, value, value], [value + bend, value, zero], [zero, slope, zero]])
    nu, matrices = sector.poisson, np.zeros((5, len(value), len(value)))
    for test, trial in ((rr, rr + nu * tt), (tt, tt + nu * rr), (rt, 2 * (1 - nu) * rt)):
        for first in range(3):
            matrices[first : first + 3] += (-1) ** first * test[first] * weights @ trial.transpose(0, 2, 1)
    return matrices


@lru_cache(maxsize=4096)
def exponents(wedge: Wedge) -> tuple[complex, ...]:
    """Those with a real part below 3, by rising real part. The whole numbers belong to polynomials, and are left out."""
    counts = [math.ceil(sector.angle / _WIDEST) for sector in wedge.sectors]
    step, starts = _BUBBLES + 2, np.cumsum([0, *counts])
    size = step * int(starts[-1]) + (0 if wedge.closed else 2)
    matrices = np.zeros((5, size + 2, size + 2))
    for sector, count, start in zip(wedge.sectors, counts, starts, strict=False):
        element = _element(sector._replace(angle=sector.angle / count))
        for first in step * (start + np.arange(count)):
            matrices[:, first : first + step + 2, first : first + step + 2] += element
    matrices[:, :2] += matrices[:, size:]
    matrices[:, :, :2] += matrices[:, :, size:]
    held = [step * start + k for start, ray in zip(starts, wedge.rays, strict=False) for k in (0, 1) if ray[k]]
    free = np.delete(np.arange(size), held)
    matrices = matrices[:, free][:, :, free]
    companion = np.eye(4 * len(free), k=len(free))
    companion[-len(free) :] = -np.linalg.solve(matrices[4], np.hstack(list(matrices[:4])))
    roots = np.linalg.eigvals(companion)
    whole = abs(roots - roots.real.round()) < np.where(roots.real < 1.5, 2e-4, 1e-2)
    kept = (roots.real > _LEAST) & (roots.real < 3) & (roots.imag >= 0) & ~whole
    return tuple(sorted(roots[kept].astype(complex).tolist(), key=lambda root: root.real))
