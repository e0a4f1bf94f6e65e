"""The modes of a vertex at which sectors of a plate meet. Their moments or forces go with r^(exponent - 1).

In bending w = r^(1 + exponent) F(θ), and in the plane u = r^exponent U(θ). F and U are polynomials on short ranges of
θ, which turns the energy into an eigenvalue problem for the exponent.
"""

from __future__ import annotations

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre, Polynomial

from grids.splines import gauss

_DEGREE = 9
_WIDEST = 1.7  # radians that one polynomial covers
_LEAST = 6e-4  # below this, a root cannot be told from the rigid motions, which are modes of every wedge


class Sector(NamedTuple):
    angle: float
    stiffness: float
    poisson: float


class Wedge(NamedTuple):
    """Sectors counter-clockwise, and what each ray holds: w and the slope, or `in_plane` u along it and across it.

    Inside a plate the last sector ends on the first ray.
    """

    sectors: tuple[Sector, ...]
    rays: tuple[tuple[bool, bool], ...]
    in_plane: bool = False

    @property
    def closed(self) -> bool:
        return len(self.rays) == len(self.sectors)


@cache
def _shapes(smooth: bool) -> np.ndarray:
    """(derivative, shape, Gauss point) on 0..1. The first and last shapes give the ends' values, or also slopes."""
    ends = ([1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]) if smooth else ([1, -1], [0, 1])
    half = len(ends) // 2
    nodes = gauss(_DEGREE + 1)[0]
    bubbles = [10 * Legendre.basis(n, [0, 1]).integ(half, lbnd=0) for n in range(half, _DEGREE + 1 - half)]
    shapes = [*map(Polynomial, ends[:half]), *bubbles, *map(Polynomial, ends[half:])]
    return np.array([[shape.deriv(order)(nodes) for shape in shapes] for order in range(3)])


def _curvatures(angle: float) -> np.ndarray:
    """The components rr, θθ and rθ: (component, power of the exponent, shape, Gauss point)."""
    slopes = np.ones(_DEGREE + 1)
    slopes[[1, -1]] = angle
    value, slope, bend = _shapes(True) * slopes[:, None] / angle ** np.arange(3)[:, None, None]
    zero = 0 * value
    return np.array([[zero, value, value], [value + bend, value, zero], [zero, slope, zero]])


def _strains(angle: float) -> np.ndarray:
    """As `_curvatures`. The shapes of the radial and the hoop displacement take turns."""
    value = _shapes(False)[0]
    slope = _shapes(False)[1] / angle
    zero = 0 * value
    radial = [[zero, value], [value, zero], [slope / 2, zero]]
    hoop = [[zero, zero], [slope, zero], [-value / 2, value / 2]]
    return np.stack([np.array(radial), np.array(hoop)], axis=3).reshape(3, 2, -1, value.shape[1])


def _element(sector: Sector, in_plane: bool) -> np.ndarray:
    """The matrices that go with each power of the exponent. The test function has the opposite exponent."""
    rr, tt, rt = (_strains if in_plane else _curvatures)(sector.angle)
    weights = gauss(_DEGREE + 1)[1] * sector.angle * sector.stiffness
    nu = sector.poisson
    powers = len(rr)
    matrices = np.zeros((2 * powers - 1, rr.shape[1], rr.shape[1]))
    for test, trial in ((rr, rr + nu * tt), (tt, tt + nu * rr), (rt, 2 * (1 - nu) * rt)):
        for power in range(powers):
            matrices[power : power + powers] += (-1) ** power * test[power] * weights @ trial.transpose(0, 2, 1)
    return matrices


def _matrices(wedge: Wedge) -> np.ndarray:
    elements: list[np.ndarray] = []
    held = []
    for number, ray in enumerate(wedge.rays):
        held += [(len(elements), which) for which in (0, 1) if ray[which]]
        for sector in wedge.sectors[number : number + 1]:
            count = math.ceil(sector.angle / _WIDEST)
            elements += [_element(sector._replace(angle=sector.angle / count), wedge.in_plane)] * count
    step = elements[0].shape[1] - 2
    size = step * len(elements) + (0 if wedge.closed else 2)
    matrices = np.zeros((len(elements[0]), size, size))
    for number, element in enumerate(elements):
        own = (step * number + np.arange(step + 2)) % size
        matrices[:, own[:, None], own] += element
    free = np.delete(np.arange(size), [step * element + which for element, which in held])
    return matrices[:, free[:, None], free]


@lru_cache(maxsize=4096)
def exponents(wedge: Wedge) -> tuple[complex, ...]:
    """Those with a real part below 3, rising. Whole numbers belong to polynomials, and are left out."""
    *lower, highest = _matrices(wedge)
    companion = np.eye(len(lower) * len(highest), k=len(highest))
    companion[-len(highest) :] = -np.linalg.solve(highest, np.hstack(lower))
    roots = np.linalg.eigvals(companion)
    whole = abs(roots - roots.real.round()) < np.where(roots.real < 1.5, 2e-4, 1e-2)
    roots = np.where(abs(roots.imag) < 1e-5, roots.real, roots)  # rounding can turn a double root into a complex pair
    kept = (roots.real > _LEAST) & (roots.real < 3) & (roots.imag >= 0) & ~whole
    return tuple(sorted(roots[kept].astype(complex).tolist(), key=lambda root: root.real))
