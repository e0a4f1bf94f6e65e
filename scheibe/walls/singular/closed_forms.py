"""Stress fields that are known in closed form, and so need no grid: a body force, a floor, a force in a hole.

Each is in equilibrium with its load and compatible. Forces per length N stand for stresses. The `amplitudes` that are
passed in are (column, state), and all results are (point, state).

Most follow from two complex potentials Φ and Ψ (Muskhelishvili, Some Basic Problems of the Mathematical Theory of
Elasticity), with z* for the conjugate of z and κ = (3 - ν) / (1 + ν):

    N_xx + N_yy = 4 Re Φ'
    N_yy - N_xx + 2i N_xy = 2 (z* Φ'' + Ψ')
    E t (u_x + i u_y) = (1 + ν) (κ Φ - z Φ'* - Ψ*)
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from scheibe.geometry.curves import batches
from scheibe.plane.thickness import ThicknessLaw

INSIDE = 1e-10  # a point of an edge is moved this far into the material, so that it lies on one side of every cut
_OFF_POLE = 1e-30  # added to a squared distance, against a division by zero
_OFF_LINE = 1e-14j  # gives a point on a floor's line to the upper side
_ARRAYS_PER_TERM = 8  # about so many arrays (point, term) live at a time, which sets the size of a batch


class Stress(NamedTuple):
    trace: np.ndarray  # N_xx + N_yy
    deviator: np.ndarray  # N_yy - N_xx + 2i N_xy
    divergence: np.ndarray  # of the strain with its axes exchanged, times E thickness; ∇ trace without a body force
    free: np.ndarray | float = 0.0  # a strain without stress, times E thickness; it counts in the divergence too

    def traction(self, tangent: np.ndarray) -> np.ndarray:
        """On an edge with the material on the left of its tangent."""
        mean = self.trace * tangent
        deviating = (self.deviator * tangent).conj()
        return -0.5j * (mean + deviating)

    def fluxes(self, tangent: np.ndarray, poisson: np.ndarray | float) -> np.ndarray:
        """As in `grids.edges`, for a stiffness of 1, along a new last axis but one.

        Times E thickness, they are the rate at which the edge turns, its strain ε_tt, and its shear strain -ε_nt.
        """
        turned = (1 + poisson) / 2 * self.deviator * tangent**2
        turning = (self.divergence * tangent.conj()).imag
        stretching = (1 - poisson) / 2 * self.trace - turned.real + self.free
        return np.stack([turning, stretching, turned.imag], axis=-2)

    def hessian(self) -> np.ndarray:
        """(N_yy, N_xx, -N_xy): the second derivatives of a stress function that would give this stress."""
        twice_yy = self.trace + self.deviator.real
        twice_xx = self.trace - self.deviator.real
        return np.array([twice_yy, twice_xx, -self.deviator.imag]) / 2


class ClosedForm(Protocol):
    @property
    def part(self) -> int: ...

    @property
    def size(self) -> int:
        """The number of its terms."""

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress: ...

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        """Times E thickness."""


def _combined(values: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
    """Values (..., column) in each state. The columns after the last one of `values` hold none of them."""
    return values @ amplitudes[: values.shape[-1]]


def _kolosov(poisson: float) -> float:
    """κ in plane stress."""
    return (3 - poisson) / (1 + poisson)


def _strength(force: np.ndarray, poisson: float) -> np.ndarray:
    """The factor S = F / 2π(1 + κ) on the logarithm in the potentials of a force F."""
    return force / (2 * np.pi * (1 + _kolosov(poisson)))


@dataclass(frozen=True, eq=False)
class BodyForce:
    """A force f per volume in each column, carried straight along x and y.

    With the thickness t(y):  N_xx = -f_x t (x - centre),  N_yy = -f_y ∫ t dy,  N_xy = 0.
    """

    part: int
    poisson: float
    force: np.ndarray
    law: ThicknessLaw
    centre: float  # in x
    size = 1

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
        force = _combined(self.force, amplitudes)
        x = points.real[:, None] - self.centre
        y = points.imag[:, None]
        thickness = self.law.at(y)
        xx = -force.real * (thickness * x)
        yy = -force.imag * self.law.integral(y)
        xx_slope = -force.real * (self.law.slope(y) * x)  # in y
        divergence = self.poisson * force * thickness + 1j * xx_slope
        return Stress(xx + yy, yy - xx + 0j, divergence)

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        """The integral of the strains. It exists only where the thickness is constant."""
        force = _combined(self.force, amplitudes) * self.law.values[0]
        middle = (self.law.heights[0] + self.law.heights[-1]) / 2
        x = points.real[:, None] - self.centre
        y = points.imag[:, None] - middle
        along_x = -(x**2 + self.poisson * y**2) / 2
        along_y = -(y**2 + self.poisson * x**2) / 2
        lateral = self.poisson * x * y
        under_x = along_x + 1j * lateral
        under_y = lateral + 1j * along_y
        return force.real * under_x + force.imag * under_y


@dataclass(frozen=True, eq=False)
class Kelvin:
    """Forces F and couples M (pole, column) at points of the infinite sheet. A pole lies in a hole or under a force.

    With z measured from the pole:  Φ = -S log z,  Ψ = κ S* log z + i M / 2πz,  S = F / 2π(1 + κ).
    """

    part: int
    poisson: float
    poles: np.ndarray
    force: np.ndarray
    couple: np.ndarray

    @property
    def size(self) -> int:
        return len(self.poles)

    def _strengths(self, amplitudes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """S and M / π: (pole, state)."""
        force = _combined(self.force, amplitudes)
        couple = _combined(self.couple, amplitudes)
        return _strength(force, self.poisson), couple / np.pi

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
        strength, couple = self._strengths(amplitudes)
        z = points[:, None] - self.poles
        distance_squared = z.real**2 + z.imag**2 + _OFF_POLE
        inverse = z.conj() / distance_squared
        square = inverse * inverse
        trace = -4 * (inverse @ strength).real
        of_phi = 2 * (square * z.conj()) @ strength
        of_psi = inverse @ (2 * _kolosov(self.poisson) * strength.conj())
        of_couple = square @ (1j * couple)
        divergence = 4 * (square @ strength).conj()
        return Stress(trace, of_phi + of_psi - of_couple, divergence)

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        strength, couple = self._strengths(amplitudes)
        z = points[:, None] - self.poles
        z[z == 0] = _OFF_POLE
        along_force = -2 * _kolosov(self.poisson) * np.log(abs(z)) @ strength
        mirrored = z / z.conj() @ strength.conj()
        of_couple = 0.5j / z.conj() @ couple
        return (1 + self.poisson) * (along_force + mirrored + of_couple)


class _LineFunctions(NamedTuple):
    """Of a floor's lines, in the axes of each: (point, line)."""

    height: np.ndarray  # Im w
    log: np.ndarray  # L, with the terms of the poles
    slope: np.ndarray  # dL/dw
    integral: np.ndarray  # Re ∫ L dw


@dataclass(frozen=True, eq=False)
class Floor:
    """Kelvin's field summed along straight lines, each with a force per length (line, column).

    In a line's own axes w, its potentials are made of L = log((w - a) / (w - b)): Φ' = -S L / direction. Only the jump
    of L across the line matters, so the `poles` a and b (line, 2) may lie anywhere in the void, with the cut running on
    to them from the line's ends. A pole beside the line adds the term i Im a / (w - a), which keeps the displacements
    from jumping.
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

    @property
    def _direction(self) -> np.ndarray:
        return (self.end - self.start) / abs(self.end - self.start)

    def _strengths(self, amplitudes: np.ndarray) -> np.ndarray:
        return _strength(_combined(self.force, amplitudes), self.poisson)

    def _functions(self, points: np.ndarray) -> _LineFunctions:
        direction = self._direction
        w = (points[:, None] - self.start) / direction + _OFF_LINE
        a, b = (self.poles.T - self.start) / direction
        from_a = w - a
        from_b = w - b
        from_end = w - abs(self.end - self.start)

        # The angles under which the point sees the three legs of the cut: from a to the start, the end, and b.
        angle = np.angle(from_a * w.conj())
        angle += np.angle(w * from_end.conj())
        angle += np.angle(from_end * from_b.conj())

        log_a = np.log(abs(from_a))
        log_b = np.log(abs(from_b))
        over_a = 1 / from_a
        over_b = 1 / from_b
        aside_a = 1j * a.imag * over_a
        aside_b = 1j * b.imag * over_b
        log = log_a - log_b + 1j * angle + aside_a - aside_b
        slope = over_a * (1 - aside_a) - over_b * (1 - aside_b)
        integral = from_a.real * log_a - from_b.real * log_b - w.imag * angle
        return _LineFunctions(w.imag, log, slope, integral)

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
        strength = self._strengths(amplitudes)
        direction = self._direction
        height, log, slope, _ = self._functions(points)
        inverse = log / direction  # the sum of Kelvin's 1 / z
        skew = (log + 2j * height * slope) / direction**3  # and that of z* / z²
        trace = -4 * (inverse @ strength).real
        of_phi = 2 * skew @ strength
        of_psi = 2 * _kolosov(self.poisson) * inverse @ strength.conj()
        divergence = -4 * (slope / direction**2 @ strength).conj()
        return Stress(trace, of_phi + of_psi, divergence)

    def rotation(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        """4 Im Φ', which is the rotation times E thickness. It jumps across a line whose force acts along it."""
        inverse = self._functions(points).log / self._direction
        return -4 * (inverse @ self._strengths(amplitudes)).imag

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        strength = self._strengths(amplitudes)
        height, log, _, integral = self._functions(points)
        phase = self._direction**2 * 2j * height * log.conj()  # the sum of Kelvin's z / z*, but for a constant
        mirrored = phase @ strength.conj()
        along_force = -2 * _kolosov(self.poisson) * integral @ strength
        return (1 + self.poisson) * (mirrored + along_force)


def _served(forms: Sequence[ClosedForm], part: np.ndarray) -> Iterator[tuple[ClosedForm, np.ndarray | slice]]:
    """Each form with batches of the points that lie in its part."""
    for form in forms:
        own = np.flatnonzero(part == form.part)
        everywhere = len(own) == len(part)
        for batch in batches(len(own), _ARRAYS_PER_TERM * form.size):
            yield form, batch if everywhere else own[batch]


def total_stress(forms: Sequence[ClosedForm], part: np.ndarray, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
    shape = len(points), amplitudes.shape[1]
    free = np.zeros(shape)
    total = Stress(np.zeros(shape), np.zeros(shape, complex), np.zeros(shape, complex), free)
    for form, chosen in _served(forms, part):
        stress = form.stress(points[chosen], amplitudes)
        total.trace[chosen] += stress.trace
        total.deviator[chosen] += stress.deviator
        total.divergence[chosen] += stress.divergence
        if np.ndim(stress.free):
            free[chosen] += stress.free
    return total


def total_displacement(
    forms: Sequence[ClosedForm], part: np.ndarray, points: np.ndarray, amplitudes: np.ndarray
) -> np.ndarray:
    total = np.zeros((len(points), amplitudes.shape[1]), complex)
    for form, chosen in _served(forms, part):
        total[chosen] += form.displacement(points[chosen], amplitudes)
    return total
