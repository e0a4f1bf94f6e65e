"""Solving for the ordinates and the amplitudes together, with one factorisation for all loads."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from grids.assembly import Stencils
from grids.nested import Space
from grids.terms import Term

Inverse = Callable[[np.ndarray], np.ndarray]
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


def solve(space: Space, terms: Sequence[Term], loads: int, modes: int, solver: Solver) -> Solution:
    """Of the `modes`, the first `loads` are given, one in each column of the solution, and the others unknown.

    Their rows are dense, so they stay out of the matrix: the grid answers each mode alone, and a small system
    (the Schur complement) then finds the amplitudes.
    """
    inverse = solver(assemble(space, terms), space)

    def residual(ordinates: np.ndarray | None, amplitudes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        on_ordinates, on_modes = np.zeros((space.size, amplitudes.shape[1])), np.zeros(amplitudes.shape)
        for term in terms:
            first, second = term.residual(ordinates, amplitudes)
            on_ordinates += first
            on_modes += second
        return on_ordinates, on_modes

    def answer(forces: np.ndarray) -> np.ndarray:
        return -space.expand(inverse(space.collect(forces)))

    each, fine = np.eye(modes), space.cells.width.min() < _FINE
    forces, energy = residual(None, each)
    answers = answer(forces)
    if modes > loads and (fine or space.degree > 2):  # the small system would drown among the penalties
        forces, energy = residual(answers, each)
    schur = (energy + answers.T @ forces)[loads:]
    amplitudes = np.vstack([np.eye(loads), np.linalg.solve(schur[:, loads:], -schur[:, :loads])])
    ordinates = answers @ amplitudes
    for _ in range(12 if fine else 0):
        forces, energy = residual(ordinates, amplitudes)
        change = np.linalg.solve(schur[:, loads:], -(energy + answers.T @ forces)[loads:])
        step = answer(forces) + answers[:, loads:] @ change
        amplitudes[loads:] += change
        ordinates += step
        if abs(step).max() <= 1e-7 * abs(ordinates).max():
            break
    return Solution(ordinates, amplitudes)
