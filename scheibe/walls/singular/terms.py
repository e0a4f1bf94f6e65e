"""Stress functions Re[(A z* + C z) f(z)] for the singular points of an edge, with z measured from the point.

f is zⁿ log z where a load starts, and z^λ in a corner. Its branch cut leaves the body along the outward bisector. If it
would meet the body again, it ends halfway, at a sink.
"""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

import numpy as np

from scheibe.walls.singular.closed_forms import Stress


class Term(NamedTuple):
    """With a whole `power` n, f is zⁿ log w. Otherwise it is w^power. w is z, turned so that the cut is negative."""

    power: complex
    A: complex
    C: complex


class Site(NamedTuple):
    """The start of the edge `vertex`. `sink` is 1 over the offset of the cut's end, or 0."""

    vertex: int
    position: complex
    outward: complex
    sink: complex
    restored: bool  # whether z^λ is kept to first order, at the price of a stress that grows far from the sink


def force_term(force: complex, incoming: complex, outgoing: complex, angle: float) -> Term:
    """A point force on the tip of a wedge (Michell), or on a straight edge (Flamant)."""
    turning = -2j * angle
    opening = outgoing**2 - incoming**2
    ridge = 1j * force
    first = (turning.conjugate() * ridge - opening * ridge.conjugate()) / (abs(turning) ** 2 - abs(opening) ** 2)
    return Term(0, first, -first.conjugate())


def step_term(order: int, step: complex, tangent: complex) -> Term:
    """A step in the traction of a straight edge (order 1), or twice that `step` in its slope (order 2)."""
    back = tangent.conjugate()
    first = -step * back**order / (2 * math.pi)
    return Term(order, first, -(first.conjugate() * back ** (2 * order) + order * first * back**2) / (order + 1))


def mismatch_term(mismatch: float, angle: float) -> Term:
    """Tractions on the two edges of a corner that no single stress can give."""
    return Term(1, 0.5j * mismatch / (angle * math.cos(angle) - math.sin(angle)), 0)


def corner_modes(power: complex, angle: float, outgoing: complex, first: float, second: float) -> list[list[Term]]:
    """The real modes of one of Williams' exponents. `first` is the k of the outgoing edge."""
    opening = cmath.exp(2j * angle)
    phase = cmath.exp(2j * power * angle)
    candidates = (power * (opening - 1), first - second * phase), (first - second / phase, power * (1 / opening - 1))
    a, b = max(candidates, key=lambda pair: abs(pair[0]) + abs(pair[1]))

    def term(power: complex, a: complex, b: complex) -> Term:
        to_bisector = cmath.exp(0.5j * power * angle)
        return Term(power, a * to_bisector * outgoing, -(first * b + power * a) / (power + 1) * to_bisector / outgoing)

    modes = [
        [term(power, c * a, c * b), term(power.conjugate(), (c * b).conjugate(), (c * a).conjugate())] for c in (1, 1j)
    ]
    if power.imag:
        return modes
    sums = [Term(power, one.A + other.A, one.C + other.C) for one, other in modes]
    return [[max(sums, key=lambda total: abs(total.A) + abs(total.C))]]


class SingularTerms:
    """All terms of one part, the logarithmic ones first. `weights` (term, mode) says which modes hold each."""

    def __init__(self, part: int, poisson: float, terms: list[tuple[Site, Term]], weights: np.ndarray) -> None:
        self.part = part
        self.poisson = poisson
        self.size = len(terms)
        whole = np.array([isinstance(term.power, int) for _, term in terms])
        order = np.argsort(~whole, kind="stable")
        self.logs = int(whole.sum())
        self.weights = weights[order]
        sites = list(dict.fromkeys(site for site, _ in terms))
        self.site = np.array([sites.index(site) for site, _ in terms])[order]
        vertex, self.position, self.outward, self.sink, restored = np.array(sites).T
        self.vertex = vertex.real.astype(int)
        self.restored = restored != 0
        self.power, self.A, self.C = np.array([term for _, term in terms], dtype=complex)[order].T[:, :, None]

    def _functions(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """z, f, f' and f'' as (term, point)."""
        z = points - self.position[:, None]
        sink = self.sink[:, None]
        logs = self.logs
        z[z == 0] = 1e-12
        inverse = 1 / z
        ending = self.sink.any()
        stretch = 1 / (1 - z * sink) if ending else 1
        w = z * -self.outward.conj()[:, None] * stretch
        log = 0.5 * np.log(w.real**2 + w.imag**2) + 1j * np.arctan2(w.imag, w.real)
        slope = inverse + sink * stretch
        bend = (sink * stretch) ** 2 - inverse**2
        z = z[self.site]
        log = log[self.site]
        slope = slope[self.site]
        bend = bend[self.site]
        # each array is overwritten with its result
        f = log
        first = slope
        second = bend
        if logs:
            order = self.power[:logs].real
            over = inverse[self.site[:logs]]
            factor = np.where(order == 1, z[:logs], np.where(order == 0, 1, z[:logs] ** 2))
            rate = order * over
            second[:logs] = factor * (rate * ((rate - over) * log[:logs] + 2 * slope[:logs]) + bend[:logs])
            first[:logs] = factor * (rate * log[:logs] + slope[:logs])
            f[:logs] *= factor
        if logs < self.size:
            power = self.power[logs:]
            value = np.exp(power * log[logs:])
            rate = power * slope[logs:]
            derivatives = value, value * rate, value * (rate * rate + power * bend[logs:])
            if ending:  # (1 - x) tames the sink, and 1 + (1 - λ) x restores z^λ to first order, with x = z sink
                sink = sink[self.site[logs:]]
                restored = self.restored[self.site[logs:], None]
                linear = -sink * np.where(restored, power, 1)
                square = (power - 1) * sink**2 * restored
                factor = 1 + z[logs:] * (linear + square * z[logs:])
                rate = linear + 2 * square * z[logs:]
                value, once, twice = derivatives
                derivatives = (
                    value * factor,
                    once * factor + value * rate,
                    twice * factor + 2 * (once * rate + value * square),
                )
            f[logs:], first[logs:], second[logs:] = derivatives
        return z, f, first, second

    def each(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray, Stress]:
        """φ, ∇φ and the stress of each term: (term, point)."""
        z, f, first, second = self._functions(points)
        lead = self.A * z.conj() + self.C * z
        stress = Stress((4 * self.A * first).real, 2 * lead * second + 4 * self.C * first, (4 * self.A * second).conj())
        return (lead * f).real, self.A * f + (lead * first + self.C * f).conj(), stress

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
        z, _, first, second = self._functions(points)
        weights = self.weights @ amplitudes
        of_a = self.A * weights
        of_c = self.C * weights
        deviator = 2 * ((z.conj() * second).T @ of_a + (z * second + 2 * first).T @ of_c)
        return Stress(4 * (first.T @ of_a).real, deviator, 4 * (second.T @ of_a).conj())

    def potential(self, points: np.ndarray, amplitudes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        value, gradient, _ = self.each(points)
        weights = self.weights @ amplitudes
        return value.T @ weights, gradient.T @ weights

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        z, f, first, _ = self._functions(points)
        gradient = self.A * f + ((self.A * z.conj() + self.C * z) * first + self.C * f).conj()
        return (4 * self.A * f - (1 + self.poisson) * gradient).T @ (self.weights @ amplitudes)
