"""The outer stress function by the funicular construction (Bortsch 1929).

Walk a ring with the material on the left, and add up the forces passed. Their sum F, turned by 90°, is the gradient of
the stress function: that is the force polygon. Their moment about the point reached is its value.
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
    """What acts on the edges in each mode (last axis).

    `traction` is given at the Gauss points of each edge. `point` is a force at the start of an edge, and `reaction` the
    resultant of a support that ends with it. A resultant is (F_x, F_y, moment about the origin).
    """

    traction: np.ndarray
    point: np.ndarray
    reaction: np.ndarray

    def combined(self, factors: np.ndarray) -> EdgeForces:
        return EdgeForces(self.traction @ factors, self.point @ factors, self.reaction @ factors)


def resultant(force: np.ndarray, point: np.ndarray | complex) -> np.ndarray:
    """Of forces with the modes along their last axis; the components come before that."""
    return np.stack([force.real, force.imag, cross(point, force)], axis=-2)


def roof(passed: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The value and the gradient of the stress function, from the resultants (..., 3, mode) that were passed."""
    gradient = 1j * passed[..., 0, :] - passed[..., 1, :]
    return passed[..., 2, :] + dot(gradient, points[..., None]), gradient


@cache
def _series(count: int) -> tuple[np.ndarray, np.ndarray]:
    """From values at Gauss points: the integral from 0 in powers of 2t - 1; and value and slope at both ends."""
    fit = np.linalg.inv(legendre.legvander(2 * gauss(count)[0] - 1, count - 1))
    to_powers = np.array([np.pad(legendre.leg2poly(row), (0, count - k)) for k, row in enumerate(np.eye(count + 1))]).T
    ends = [
        legendre.legvander([-1, 1], count - 1) @ fit,
        2 * legendre.legvander([-1, 1], count - 2) @ legendre.legder(fit),
    ]
    return to_powers @ legendre.legint(fit, lbnd=-1) / 2, np.concatenate(ends)


class Funicular:
    """The stress function along the edges. Each ring starts from zero."""

    def __init__(self, edges: Edges, forces: EdgeForces) -> None:
        self.edges = edges
        self.forces = forces
        count = forces.traction.shape[1]
        length = edges.curves.length
        points = edges.curves.at(np.arange(len(edges))[:, None], gauss(count)[0])[0]
        spread = resultant(forces.traction * length[:, None, None], points[..., None]).reshape(len(edges), count, -1)
        self.at_start = resultant(forces.point, edges.curves.start[:, None])
        self.steps = self.at_start + (gauss(count)[1] @ spread).reshape(forces.reaction.shape) + forces.reaction
        self._spread = spread

    @property
    def ring_totals(self) -> np.ndarray:
        """The resultant on each ring: (ring, 3, mode). The construction closes where it is zero."""
        return np.add.reduceat(self.steps, self.edges.ring_starts)

    def polynomials(self) -> np.ndarray:
        """The resultant passed, in powers of 2t - 1 on each edge: (edge, power, 3 mode)."""
        before = self.steps.cumsum(0) - self.steps
        before = before - before[self.edges.ring_starts[self.edges.ring]] + self.at_start
        series = _series(self._spread.shape[1])[0] @ self._spread
        series[:, 0] += before.reshape(len(before), -1)
        return series

    def end_tractions(self) -> np.ndarray:
        """The traction at the start and the end of each edge, then its slope at both: (edge, 4, mode)."""
        ends = _series(self._spread.shape[1])[1] @ self.forces.traction
        ends[:, 2:] /= self.edges.curves.length[:, None, None]
        return ends


class OuterFunction:
    """Gives the stress function and its gradient on the edges, for each mode."""

    def __init__(self, funicular: Funicular) -> None:
        self._polynomials = funicular.polynomials()

    def at(self, edge: np.ndarray, t: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For groups of points (group, point), each group on one edge."""
        terms = powers(2 * t - 1, self._polynomials.shape[1]).transpose(1, 2, 0)
        return roof((terms @ self._polynomials[edge]).reshape(*t.shape, 3, -1), points)
