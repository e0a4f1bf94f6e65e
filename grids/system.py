"""Solving for the ordinates and the amplitudes together, with one factorisation for all loads."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from grids.assembly import Stencils
from grids.nested import Space
from grids.terms import Term

Inverse = Callable[[np.ndarray], np.ndarray]  # an iterative one also has `roughly`, for corrections
Solver = Callable[[sparse.csr_array, Space], Inverse]  # from half the matrix
_FINE = 1e-3  # on cells narrower than this, rounding in the matrix starts to show in the stresses


class Solution(NamedTuple):
    """A column for each load."""

    ordinates: np.ndarray
    amplitudes: np.ndarray


def assemble(space: Space, terms: Sequence[Term]) -> sparse.csr_array:
    """Half the matrix of the free ordinates."""
    stencils = Stencils(space)
    for term in terms:
        term.add_to(stencils)
    return stencils.half()


def solve(
    space: Space, terms: Sequence[Term], loads: int, modes: int, solver: Solver, known: np.ndarray | None = None
) -> Solution:
    """Of the `modes`, the first `loads` are given, one in each column of the solution. The amplitudes of the last ones
    may be `known` (mode, load). The others are unknown.

    Their rows are dense, so they stay out of the matrix: the grid answers each mode alone, and a small system
    (the Schur complement) then finds the amplitudes.
    """
    return solve_with(solver(assemble(space, terms), space), space, terms, loads, modes, known)


def solve_with(
    inverse: Inverse, space: Space, terms: Sequence[Term], loads: int, modes: int, known: np.ndarray | None = None
) -> Solution:
    """As `solve`, given the inverse of the matrix of the free ordinates."""

    def residual(ordinates: np.ndarray | None, amplitudes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        on_ordinates = np.zeros((space.size, amplitudes.shape[1]))
        on_modes = np.zeros(amplitudes.shape)
        for term in terms:
            first, second = term.residual(ordinates, amplitudes)
            on_ordinates += first
            on_modes += second
        return on_ordinates, on_modes[unknown]

    def answer(forces: np.ndarray, inverse: Inverse = inverse) -> np.ndarray:
        return -space.expand(inverse(space.collect(forces)))

    def mixed(answers: np.ndarray, forces: np.ndarray, energy: np.ndarray) -> tuple[Solution, bool]:
        """The solution from the answers to all modes and their residual, and whether its corrections die away."""
        schur = energy + answers[:, loads:].T @ forces
        mixture = np.vstack([np.eye(loads), np.linalg.solve(schur[:, loads:], -schur[:, :loads])])
        ordinates = answers @ mixture
        amplitudes = each @ mixture
        for _ in range(12 if fine else 0):
            forces, energy = residual(ordinates, amplitudes)
            change = np.linalg.solve(schur[:, loads:], -energy - answers[:, loads:].T @ forces)
            step = answer(forces, getattr(inverse, "roughly", inverse)) + answers[:, loads:] @ change
            amplitudes[unknown] += change
            ordinates += step
            if (size := abs(step).max() / max(abs(ordinates).max(), 1e-300)) <= 1e-7:
                break
        return Solution(ordinates, amplitudes), not fine or size < 1e-4

    unknown = slice(loads, modes - (0 if known is None else len(known)))
    each = np.eye(modes, unknown.stop)
    fine = space.cells.width.min() < _FINE
    each[unknown.stop :, :loads] = 0 if known is None else known
    forces, energy = residual(None, each)
    answers = answer(forces)
    if len(energy) and (fine or space.degree > 2):  # the small system would drown among the penalties
        forces, energy = residual(answers, each)
    solution, settled = mixed(answers, forces, energy)
    if settled or not len(energy):
        return solution
    # Rounding in the answers has swamped a mode that the grid can almost follow by itself.
    answers = answers + answer(forces)
    return mixed(answers, *residual(answers, each))[0]
