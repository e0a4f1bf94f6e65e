"""The outer stress function by the funicular construction (Bortsch 1929).

Walk a ring with the material on the left, and add up the forces passed. Their sum F, turned by 90°, is the gradient of
the stress function: that is the force polygon. Their moment about the point reached is its value:

    ∇φ = i F,    φ(z) = M + ∇φ · z,    with M the moment of those forces about the origin.

A resultant is (F_x, F_y, M). The last axis of each array is the column.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import legendre

from grids.curves import cross, dot
from grids.splines import gauss, powers
from scheibe.geometry.edges import Edges


@dataclass(frozen=True, eq=False)
class EdgeForces:
    """What acts on the edges."""

    traction: np.ndarray  # (edge, Gauss point, column)
    point: np.ndarray  # (edge, column): a force at the start of the edge
    reaction: np.ndarray  # (edge, 3, column): the resultant of a support that ends with the edge

    def combined(self, factors: np.ndarray) -> EdgeForces:
        """In new columns, by the `factors` (old column, new column)."""
        return EdgeForces(self.traction @ factors, self.point @ factors, self.reaction @ factors)


def resultant(force: np.ndarray, point: np.ndarray | complex) -> np.ndarray:
    """From forces (..., column) to resultants (..., 3, column)."""
    return np.stack([force.real, force.imag, cross(point, force)], axis=-2)


def roof(passed: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The value and the gradient of the stress function, from the resultants (..., 3, column) that were passed."""
    force_x = passed[..., 0, :]
    force_y = passed[..., 1, :]
    moment = passed[..., 2, :]
    gradient = 1j * force_x - force_y
    return moment + dot(gradient, points[..., None]), gradient


class Funicular:
    """The resultant passed along the edges. Each ring starts from zero."""

    def __init__(self, edges: Edges, forces: EdgeForces) -> None:
        self.edges = edges
        self.forces = forces
        self._count = forces.traction.shape[1]
        nodes, weights = gauss(self._count)
        points, _ = edges.curves.at(np.arange(len(edges))[:, None], nodes)
        # The rate of the resultant in the edge's parameter t: (edge, Gauss point, 3 × column).
        force_rate = forces.traction * edges.curves.length[:, None, None]
        self._rate = resultant(force_rate, points[..., None]).reshape(len(edges), self._count, -1)
        # What is passed at the start of each edge, and on the whole of it: (edge, 3, column).
        self.at_start = resultant(forces.point, edges.curves.start[:, None])
        spread = (weights @ self._rate).reshape(forces.reaction.shape)
        self.steps = self.at_start + spread + forces.reaction

    @property
    def ring_totals(self) -> np.ndarray:
        """The resultant on each ring: (ring, 3, column). The construction closes where it is zero."""
        return np.add.reduceat(self.steps, self.edges.ring_starts)

    def polynomials(self) -> np.ndarray:
        """The resultant passed, in powers of 2t - 1 on each edge: (edge, power, 3 × column)."""
        edges = self.edges
        before_edge = self.steps.cumsum(0) - self.steps
        before_ring = before_edge[edges.ring_starts[edges.ring]]
        at_start = before_edge - before_ring + self.at_start
        series = _integrating(self._count) @ self._rate
        series[:, 0] += at_start.reshape(len(edges), -1)
        return np.asarray(series)

    def end_tractions(self) -> np.ndarray:
        """The traction at the start and the end of each edge, then its slope at both: (edge, 4, column)."""
        ends = _to_ends(self._count) @ self.forces.traction
        ends[:, 2:] /= self.edges.curves.length[:, None, None]
        return np.asarray(ends)


class OuterFunction:
    """Gives the stress function and its gradient on the edges, for each column."""

    def __init__(self, funicular: Funicular) -> None:
        self._polynomials = funicular.polynomials()

    def at(self, edge: np.ndarray, t: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For groups of points (group, point), each group on one edge."""
        count = self._polynomials.shape[1]
        terms = powers(2 * t - 1, count).transpose(1, 2, 0)  # (group, point, power)
        passed = terms @ self._polynomials[edge]
        return roof(passed.reshape(*t.shape, 3, -1), points)


def _fitting(count: int) -> np.ndarray:
    """The matrix from values at the Gauss points of 0 < t < 1 to a series of Legendre's polynomials in 2t - 1."""
    nodes, _ = gauss(count)
    return np.linalg.inv(legendre.legvander(2 * nodes - 1, count - 1))


@cache
def _integrating(count: int) -> np.ndarray:
    """The matrix from those values to their integral from 0 to t, in powers of 2t - 1."""
    to_powers = np.zeros((count + 1, count + 1))
    for degree, series in enumerate(np.eye(count + 1)):
        to_powers[: degree + 1, degree] = legendre.leg2poly(series)
    integral = legendre.legint(_fitting(count), lbnd=-1) / 2
    return np.asarray(to_powers @ integral)


@cache
def _to_ends(count: int) -> np.ndarray:
    """The matrix from those values to the values at t = 0 and 1, and then the derivatives in t there."""
    fit = _fitting(count)
    values = legendre.legvander([-1, 1], count - 1) @ fit
    slopes = 2 * legendre.legvander([-1, 1], count - 2) @ legendre.legder(fit)
    return np.concatenate([values, slopes])
