"""Stress fields that are known in closed form, and so need no grid: a body force, a floor, a force in a hole.

Each is in equilibrium with its load and compatible. Forces per length N stand for stresses. All arrays are
(point, column), for the columns of the `amplitudes` (mode, column) that are passed in.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from scheibe.geometry.curves import batches
from scheibe.plane.thickness import ThicknessLaw


class Stress(NamedTuple):
    trace: np.ndarray  # N_xx + N_yy
    deviator: np.ndarray  # N_yy - N_xx + 2i N_xy
    divergence: np.ndarray  # of the strain with its axes exchanged, times E thickness; ∇ trace without a body force

    def traction(self, tangent: np.ndarray) -> np.ndarray:
        """On an edge with the material on the left of its tangent."""
        return -0.5j * (self.trace * tangent + (self.deviator * tangent).conj())

    def fluxes(self, tangent: np.ndarray, poisson: np.ndarray | float) -> np.ndarray:
        """As in `grids.edges`, for a stiffness of 1, along a new last axis but one."""
        turned = (1 + poisson) / 2 * self.deviator * tangent**2
        shear = (self.divergence * tangent.conj()).imag
        return np.stack([shear, (1 - poisson) / 2 * self.trace - turned.real, turned.imag], axis=-2)


class ClosedForm(Protocol):
    @property
    def part(self) -> int: ...

    @property
    def size(self) -> int:
        """The number of its terms."""

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress: ...

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        """Times E thickness."""


@dataclass(frozen=True, eq=False)
class BodyForce:
    """A force per volume in each mode, carried straight along x and y."""

    part: int
    poisson: float
    force: np.ndarray
    law: ThicknessLaw
    centre: float  # in x
    size = 1

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
        force = self.force @ amplitudes[: len(self.force)]
        x = points.real[:, None] - self.centre
        y = points.imag[:, None]
        thickness = self.law.at(y)
        xx = -force.real * (thickness * x)
        yy = -force.imag * self.law.integral(y)
        return Stress(
            xx + yy, yy - xx + 0j, self.poisson * force * thickness - 1j * force.real * (self.law.slope(y) * x)
        )

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        force = self.force @ amplitudes[: len(self.force)] * self.law.values[0]
        x = points.real[:, None] - self.centre
        y = points.imag[:, None] - (self.law.heights[0] + self.law.heights[-1]) / 2
        along_x = -(x**2 + self.poisson * y**2) / 2
        along_y = -(y**2 + self.poisson * x**2) / 2
        return force.real * (along_x + 1j * self.poisson * x * y) + force.imag * (self.poisson * x * y + 1j * along_y)


def _kolosov(poisson: float) -> float:
    return (3 - poisson) / (1 + poisson)


@dataclass(frozen=True, eq=False)
class Kelvin:
    """Forces and couples (pole, mode) at points of the infinite sheet. The poles lie in holes."""

    part: int
    poisson: float
    poles: np.ndarray
    force: np.ndarray
    couple: np.ndarray

    @property
    def size(self) -> int:
        return len(self.poles)

    def _strengths(self, amplitudes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        amplitudes = amplitudes[: self.force.shape[1]]
        return self.force @ amplitudes / (2 * np.pi * (1 + _kolosov(self.poisson))), self.couple @ amplitudes / np.pi

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
        force, couple = self._strengths(amplitudes)
        offset = points[:, None] - self.poles
        inverse = offset.conj() / (offset.real**2 + offset.imag**2 + 1e-30)
        square = inverse * inverse
        deviator = 2 * (square * offset.conj()) @ force + inverse @ (2 * _kolosov(self.poisson) * force.conj())
        return Stress(-4 * (inverse @ force).real, deviator - square @ (1j * couple), 4 * (square @ force).conj())

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        force, couple = self._strengths(amplitudes)
        offset = points[:, None] - self.poles
        spread = -2 * _kolosov(self.poisson) * np.log(abs(offset)) @ force + offset / offset.conj() @ force.conj()
        return (1 + self.poisson) * (spread + 0.5j / offset.conj() @ couple)


@dataclass(frozen=True, eq=False)
class Floor:
    """Kelvin's field summed along straight lines, each with a force per length (line, mode).

    In a line's own axes w, its potentials are made of L = log((w - a) / (w - b)). Only the jump of L across the line
    matters, so the `poles` a and b (line, 2) may lie anywhere in the void, with the cut running on to them from the
    line's ends. A pole beside the line adds the term that keeps the displacements from jumping.
    """

    part: int
    poisson: float
    start: np.ndarray
    end: np.ndarray
    poles: np.ndarray
    force: np.ndarray

    @property
    def size(self) -> int:
        return 2 * len(self.start)

    def _strength(self, amplitudes: np.ndarray) -> np.ndarray:
        return self.force @ amplitudes[: self.force.shape[1]] / (2 * np.pi * (1 + _kolosov(self.poisson)))

    def _local(self, points: np.ndarray) -> tuple[np.ndarray, ...]:
        """Each line's direction; then w, L with the poles' terms, its derivative, and the real part of its integral."""
        length = abs(self.end - self.start)
        direction = (self.end - self.start) / length
        w = (points[:, None] - self.start) / direction + 1e-14j
        a, b = (self.poles.T - self.start) / direction
        first = w - a
        last = w - b
        beyond = w - length
        angle = np.angle(first * w.conj()) + np.angle(w * beyond.conj()) + np.angle(beyond * last.conj())
        log_first = np.log(abs(first))
        log_last = np.log(abs(last))
        over_first = 1 / first
        over_last = 1 / last
        aside_first = 1j * a.imag * over_first
        aside_last = 1j * b.imag * over_last
        return (
            direction,
            w,
            log_first - log_last + 1j * angle + aside_first - aside_last,
            over_first * (1 - aside_first) - over_last * (1 - aside_last),
            first.real * log_first - last.real * log_last - w.imag * angle,
        )

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
        strength = self._strength(amplitudes)
        direction, w, log, slope, _ = self._local(points)
        inverse = log / direction
        skew = (log + 2j * w.imag * slope) / direction**3
        deviator = 2 * skew @ strength + 2 * _kolosov(self.poisson) * inverse @ strength.conj()
        return Stress(-4 * (inverse @ strength).real, deviator, -4 * (slope / direction**2 @ strength).conj())

    def rotation(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        """Times E thickness. It jumps across a line whose force acts along it."""
        direction, _, log, _, _ = self._local(points)
        return -4 * (log / direction @ self._strength(amplitudes)).imag

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        strength = self._strength(amplitudes)
        direction, w, log, _, integral = self._local(points)
        phase = direction**2 * 2j * w.imag * log.conj()
        return (1 + self.poisson) * (phase @ strength.conj() - 2 * _kolosov(self.poisson) * integral @ strength)


def served(forms: list[ClosedForm], part: np.ndarray) -> Iterator[tuple[ClosedForm, np.ndarray | slice]]:
    """Each form with batches of the points that lie in its part."""
    for form in forms:
        mine = np.flatnonzero(part == form.part)
        for batch in batches(len(mine), 8 * form.size):
            yield form, batch if len(mine) == len(part) else mine[batch]


def total_stress(forms: list[ClosedForm], part: np.ndarray, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
    shape = len(points), amplitudes.shape[1]
    total = Stress(np.zeros(shape), np.zeros(shape, complex), np.zeros(shape, complex))
    for form, chosen in served(forms, part):
        for whole, own in zip(total, form.stress(points[chosen], amplitudes), strict=True):
            whole[chosen] += own
    return total


def total_displacement(
    forms: list[ClosedForm], part: np.ndarray, points: np.ndarray, amplitudes: np.ndarray
) -> np.ndarray:
    total = np.zeros((len(points), amplitudes.shape[1]), complex)
    for form, chosen in served(forms, part):
        total[chosen] += form.displacement(points[chosen], amplitudes)
    return total
