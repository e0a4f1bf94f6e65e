"""Kelvin's field summed along a smooth curve ζ(s), -1 < s < 1. The notation is that of closed_forms.py.

All its integrals have the form ∫ q(s) ds / (z - ζ(s)), with a polynomial q, or are the derivative of one in z. Gauss
points take them. Near the curve, the integrand has a pole at the root r of ζ(r) = z, and what the Gauss points miss
there is known: the residue times E(r) = ∫ ds / (s - r) - Σ weight / (node - r).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial, legendre, polynomial

from scheibe.walls.singular.closed_forms import Stress

_NODES, _WEIGHTS = legendre.leggauss(20)
_NEAR = 2.35  # the sum of a root's distances from -1 and 1, beyond which the Gauss points miss less than 1e-10
_ASIDE = 1e-13j  # gives a point on the curve to the upper side


@dataclass(frozen=True, eq=False)
class CurvedLine:
    """The `path` ζ is a parabola. `passed` is the sum of the forces up to s, and each column has a multiple of it."""

    part: int
    poisson: float
    path: Polynomial
    passed: Polynomial
    factors: np.ndarray
    size = len(_NODES) // 4

    @property
    def _kolosov(self) -> float:
        return (3 - self.poisson) / (1 + self.poisson)

    @cached_property
    def _total(self) -> Polynomial:
        """The sum of the strengths S up to s."""
        return self.passed / (2 * np.pi * (1 + self._kolosov))

    @cached_property
    def _for_stress(self) -> np.ndarray:
        strength = self._total.deriv()
        return _columns([strength, _conjugate(strength), strength * _conjugate(self.path)])

    @cached_property
    def _for_displacement(self) -> np.ndarray:
        strength = self._total.deriv()
        speed = self.path.deriv()
        by_parts = [self._total * speed, _conjugate(self._total) * speed]
        return _columns([strength, strength * _conjugate(self.path), *by_parts])

    def _integrals(self, z: np.ndarray, densities: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """∫ q ds / (z - ζ) and ∫ q ds / (z - ζ)² for the polynomials q (power, density): (density, point)."""
        weighted = polynomial.polyval(_NODES, densities) * _WEIGHTS
        inverse = 1 / (z - self.path(_NODES)[:, None])
        first = weighted @ inverse
        second = weighted @ (inverse * inverse)

        middle, slope, bend = map(complex, self.path.coef)
        # In this form the root near the curve keeps its digits, however flat the parabola is. The other is far.
        root = 2 * (z - middle) / slope / (1 + np.sqrt(1 + 4 * bend * (z - middle) / slope**2))
        near = np.flatnonzero(abs(root - 1) + abs(root + 1) < _NEAR)
        root = root[near]
        to_nodes = 1 / (_NODES[:, None] - root)
        missed = np.log((root - 1) / (root + 1)) - _WEIGHTS @ to_nodes
        missed_rate = 2 / (root**2 - 1) - _WEIGHTS @ to_nodes**2
        speed = slope + 2 * bend * root
        powers = polynomial.polyvander(root, len(densities) - 1).T
        residue = densities.T @ powers / speed
        residue_rate = (polynomial.polyder(densities).T @ powers[:-1] - 2 * bend * residue) / speed
        first[:, near] -= residue * missed
        second[:, near] += (residue_rate * missed + residue * missed_rate) / speed
        return first, second

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
        weights = self.factors @ amplitudes[: len(self.factors)]
        z = points + _ASIDE
        (plain, mirrored, _), (squared, _, squared_at_path) = self._integrals(z, self._for_stress)
        trace = -4 * plain.real
        deviator = 2 * (z.conj() * squared - squared_at_path) + 2 * self._kolosov * mirrored
        return Stress(np.outer(trace, weights), np.outer(deviator, weights), np.outer(4 * squared.conj(), weights))

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        weights = self.factors @ amplitudes[: len(self.factors)]
        z = points + _ASIDE
        (plain, at_path, by_parts, by_parts_mirrored), _ = self._integrals(z, self._for_displacement)
        ends = np.array([-1.0, 1.0])
        brackets = np.log(abs(z[:, None] - self.path(ends))) @ (ends * self._total(ends))
        of_logarithm = brackets + (by_parts + by_parts_mirrored.conj()) / 2
        mirrored = (z.conj() * plain - at_path).conj()
        return np.outer((1 + self.poisson) * (mirrored - 2 * self._kolosov * of_logarithm), weights)


def _conjugate(function: Polynomial) -> Polynomial:
    return Polynomial(function.coef.conj())


def _columns(functions: list[Polynomial]) -> np.ndarray:
    """The coefficients: (power, function)."""
    table = np.zeros((max(len(function.coef) for function in functions), len(functions)), complex)
    for column, function in zip(table.T, functions, strict=True):
        column[: len(function.coef)] = function.coef
    return table
