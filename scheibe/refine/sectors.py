"""The exponents of a vertex at which sectors of a plate meet, from an eigenvalue problem in the angle.

A mode's moments or forces go with r^(λ - 1). In bending w = r^(1 + λ) F(θ), and in the plane u = r^λ U(θ). F and U are
polynomials on short ranges of θ, the elements. Against test functions with the exponent -λ the energy does not depend
on r, and equilibrium is

    (A₀ + λ A₁ + λ² A₂ + ...) f = 0,

of degree 4 in bending and 2 in the plane, for the coefficients f of the polynomials.

This takes any sectors and supports. For a wall's corner of one material, `williams.py` is faster.
"""

from __future__ import annotations

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre, Polynomial

from grids.law import Law
from grids.splines import gauss

_DEGREE = 9  # of the polynomials
_WIDEST = 1.7  # radians that one polynomial covers
_WIDEST_ANISOTROPIC = 0.6  # the same, where a mode changes fast near the soft direction
_LEAST = 6e-4  # below this, a root cannot be told from the rigid motions, which are modes of every wedge
_BELOW = 3  # higher exponents are of no use, and less exact
_REAL = 1e-5  # rounding can turn a double root into a complex pair with imaginary parts up to this
# How near to a whole number a root must lie to be that of a polynomial. The higher ones are less exact.
_LOW_BELOW = 1.5
_WHOLE_IF_LOW = 2e-4
_WHOLE_IF_HIGH = 1e-2
_BUBBLE_SIZE = 10  # brings the inner shapes nearer to the size of the end ones
_HERMITE = ([1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1])  # value and slope at 0, then at 1
_LINEAR = ([1, -1], [0, 1])


class Sector(NamedTuple):
    """An anisotropic one has the nine entries of its `law`, in axes along its first ray, in place of `poisson`."""

    angle: float
    stiffness: float
    poisson: float
    law: tuple[float, ...] = ()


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
    ends = _HERMITE if smooth else _LINEAR
    half = len(ends) // 2
    nodes = gauss(_DEGREE + 1)[0]
    legendre = [Legendre.basis(degree, [0, 1]) for degree in range(half, _DEGREE + 1 - half)]
    bubbles = [_BUBBLE_SIZE * polynomial.integ(half, lbnd=0) for polynomial in legendre]  # they vanish at both ends
    shapes = [*map(Polynomial, ends[:half]), *bubbles, *map(Polynomial, ends[half:])]
    return np.array([[shape.deriv(order)(nodes) for shape in shapes] for order in range(3)])


def _curvatures(angle: float) -> np.ndarray:
    """The components rr, θθ and rθ: (component, power of the exponent, shape, Gauss point).

    At r = 1 they are (λ + λ²) F, F + F'' + λ F, and λ F'.
    """
    sizes = np.ones(_DEGREE + 1)
    sizes[[1, -1]] = angle  # these two shapes are to have a unit slope in θ
    to_angle = angle ** np.arange(3)[:, None, None]
    value, slope, bend = _shapes(True) * sizes[:, None] / to_angle
    zero = 0 * value
    return np.array([[zero, value, value], [value + bend, value, zero], [zero, slope, zero]])


def _strains(angle: float) -> np.ndarray:
    """As `_curvatures`. The shapes of the radial and the hoop displacement take turns.

    For radial U and hoop V they are λ U, U + V', and (U' - V + λ V) / 2.
    """
    value = _shapes(False)[0]
    slope = _shapes(False)[1] / angle
    zero = 0 * value
    radial = [[zero, value], [value, zero], [slope / 2, zero]]
    hoop = [[zero, zero], [slope, zero], [-value / 2, value / 2]]
    return np.stack([np.array(radial), np.array(hoop)], axis=3).reshape(3, 2, -1, value.shape[1])


def _polar_law(sector: Sector, start: float) -> np.ndarray:
    """In the radial and hoop directions at each Gauss point of an element: (point, 3, 3)."""
    nodes, _ = gauss(_DEGREE + 1)
    if not sector.law:
        return Law.isotropic(np.full(len(nodes), sector.poisson)).matrices
    return Law(np.reshape(sector.law, (1, 3, 3))).turned(-start - sector.angle * nodes).matrices


def _element(sector: Sector, start: float, in_plane: bool) -> np.ndarray:
    """The matrices that go with each power of the exponent. The test function has the opposite exponent.

    The element begins at the angle `start` from the axes of its law.
    """
    rr, tt, rt = (_strains if in_plane else _curvatures)(sector.angle)
    weights = gauss(_DEGREE + 1)[1] * sector.angle * sector.stiffness
    powers = len(rr)
    matrices = np.zeros((2 * powers - 1, rr.shape[1], rr.shape[1]))
    strains = np.array([rr, tt, 2 * rt])
    stresses = np.einsum("gij,j...g->i...g", _polar_law(sector, start), strains)
    for test, trial in zip(strains, stresses, strict=True):
        for power in range(powers):
            weighted = (-1) ** power * test[power] * weights
            matrices[power : power + powers] += weighted @ trial.transpose(0, 2, 1)
    return matrices


def _matrices(wedge: Wedge) -> np.ndarray:
    """A₀, A₁, ...: (power, coefficient, coefficient), without the coefficients that the rays hold."""
    elements: list[np.ndarray] = []
    held = []  # the element that starts at the ray, and which of its first two coefficients
    for number, ray in enumerate(wedge.rays):
        held += [(len(elements), which) for which in (0, 1) if ray[which]]
        if number < len(wedge.sectors):
            sector = wedge.sectors[number]
            count = math.ceil(sector.angle / (_WIDEST_ANISOTROPIC if sector.law else _WIDEST))
            piece = sector._replace(angle=sector.angle / count)
            elements += [_element(piece, place * piece.angle, wedge.in_plane) for place in range(count)]
    step = elements[0].shape[1] - 2  # neighbours share two coefficients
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
    size = len(highest)
    # In the unknowns (f, λ f, λ² f, ...) the problem is an ordinary one.
    companion = np.eye(len(lower) * size, k=size)
    companion[-size:] = -np.linalg.solve(highest, np.hstack(lower))
    roots = np.linalg.eigvals(companion)

    margin = np.where(roots.real < _LOW_BELOW, _WHOLE_IF_LOW, _WHOLE_IF_HIGH)
    whole = abs(roots - roots.real.round()) < margin
    roots = np.where(abs(roots.imag) < _REAL, roots.real, roots)
    kept = (roots.real > _LEAST) & (roots.real < _BELOW) & (roots.imag >= 0) & ~whole
    return tuple(sorted(roots[kept].astype(complex).tolist(), key=lambda root: root.real))
