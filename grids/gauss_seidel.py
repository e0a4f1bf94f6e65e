"""Bortsch's iteration: Gauss-Seidel sweeps from coarse nets to fine ones, here inside conjugate gradients."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from grids.lattice import column_of, distinct, level_of, parents, ranks, row_of
from grids.nested import Ordinates, Space, subdivision
from grids.superlu import superlu_errors
from grids.system import Inverse

# The coarsest net is solved directly. On still coarser ones the fine net's penalties would make the edges too stiff.
_COARSEST = 300  # unknowns
_MOST_COARSENING = 50  # the finest net's unknowns over the coarsest's
_DIAGONAL_SHIFT = 1e-13  # a coarse spline that barely meets the body may repeat its neighbours there
_MOST_STEPS = 300
# The share of the error's energy that may remain. At first the penalties at the edges make up nearly all of it.
_SETTLED = 1e-25
_ROUGHLY = 1e-8


class _Colour(NamedTuple):
    """A run of unknowns, with their equations split at both ends of the run."""

    start: int
    end: int
    before: sparse.csr_array
    inverse: Inverse
    after: sparse.csr_array


class _Net:
    """The equations of one net, renumbered colour by colour. No two ordinates of a colour share an equation.

    The ordinates near the edges come first and are solved exactly: their penalties would stall a sweep.
    """

    def __init__(self, matrix: sparse.csr_array, ordinates: Ordinates, at_edge: np.ndarray) -> None:
        colour = _colours(ordinates, at_edge)
        self.order = np.argsort(colour, kind="stable")
        self.rank = ranks(self.order)
        self.matrix = _renumbered(matrix[self.order], self.rank)
        changes = np.diff(colour[self.order], prepend=-1, append=-1)
        bounds = np.flatnonzero(changes).tolist()
        self.colours = [self._run(start, end) for start, end in pairwise(bounds)]

    def _run(self, start: int, end: int) -> _Colour:
        own = self.matrix[start:end, start:end]
        is_diagonal = own.nnz == end - start
        inverse = partial(np.multiply, 1 / own.diagonal()[:, None]) if is_diagonal else _exact(own)
        return _Colour(start, end, self.matrix[start:end, :start], inverse, self.matrix[start:end, end:])

    def sweep_from_zero(self, forces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Let each ordinate in turn satisfy its own equation. Also gives the excess that the later ones then cause."""
        values = np.empty(forces.shape)
        excess = np.empty(forces.shape)
        for start, end, before, inverse, _ in self.colours:
            values[start:end] = inverse(forces[start:end] - before @ values[:start])
        for start, end, _, _, after in self.colours:
            excess[start:end] = after @ values[end:]
        return values, excess

    def sweep_back(self, values: np.ndarray, forces: np.ndarray) -> None:
        for start, end, before, inverse, after in reversed(self.colours):
            left = forces[start:end] - before @ values[:start] - after @ values[end:]
            values[start:end] = inverse(left)


class GaussSeidel:
    """The inverse of half + halfᵀ, or a LinAlgError if the iteration does not settle. `report` hears of each step."""

    def __init__(self, half: sparse.csr_array, space: Space, report: Callable[[str], None] | None = None) -> None:
        self.report = report
        self.nets: list[_Net] = []  # from fine to coarse
        self.steps: list[sparse.csr_array] = []  # to each net from the next coarser one
        self._lay_nets(sparse.csr_array(half + half.T), space)

    def _lay_nets(self, matrix: sparse.csr_array, space: Space) -> None:
        """Each net lacks the finest level of the one before. Its matrix is Pᵀ A P, with the interpolation P."""
        at_edge = _at_edge(space)
        leaves = space.cells.key
        ordinates: Ordinates = space
        coarsest = max(_COARSEST, space.unknowns / _MOST_COARSENING)
        while ordinates.unknowns > coarsest and not at_edge.all():
            level = level_of(leaves)
            finest = int(level.max())
            if finest == 0:
                break
            leaves = distinct(np.where(level == finest, parents(leaves), leaves))
            coarse = Ordinates(leaves, space.degree, space.extra)
            step = _interpolation(ordinates, coarse, finest)
            self._add(_Net(matrix, ordinates, at_edge))
            self.steps.append(step[self.nets[-1].order])
            back = step.T.tocsr()
            matrix = _made_regular(back @ matrix @ step)
            at_edge = back @ at_edge > 0
            ordinates = coarse
        self._add(_Net(matrix, ordinates, np.ones_like(at_edge)))

    def _add(self, net: _Net) -> None:
        self.nets.append(net)
        if self.steps:
            self.steps[-1] = _renumbered(self.steps[-1], net.rank)

    def __call__(self, forces: np.ndarray) -> np.ndarray:
        return self._solve(forces, _SETTLED)

    def roughly(self, forces: np.ndarray) -> np.ndarray:
        """To about four digits, which is enough for a correction that is repeated until it vanishes."""
        return self._solve(forces, _ROUGHLY)

    def _cycle(self, forces: np.ndarray, depth: int = 0) -> np.ndarray:
        """A sweep, a correction from the coarser nets, and a sweep back: a symmetric V-cycle."""
        net = self.nets[depth]
        values, excess = net.sweep_from_zero(forces)
        if depth < len(self.steps):
            step = self.steps[depth]
            values -= step @ self._cycle(step.T @ excess, depth + 1)
            net.sweep_back(values, forces)
        return values

    def _solve(self, forces: np.ndarray, share: float) -> np.ndarray:
        """Conjugate gradients on all columns at once, until this share of the energy of the error is left."""
        net = self.nets[0]
        values = np.zeros(forces.shape)
        residual = forces[net.order]
        direction = self._cycle(residual)
        energy = _dots(residual, direction)
        allowed = share * energy
        for count in range(1, _MOST_STEPS + 1):
            if (abs(energy) <= allowed).all():
                return values[net.rank]
            if self.report is not None:
                self.report(f"Gauss-Seidel on {len(values):,} unknowns, cycle {count}")
            pushed = net.matrix @ direction
            curvature = _dots(direction, pushed)
            if not (curvature >= 0).all():
                break
            length = _ratio(energy, curvature)
            values += length * direction
            residual -= length * pushed
            smoothed = self._cycle(residual)
            before = energy
            energy = _dots(residual, smoothed)
            direction = smoothed + _ratio(energy, before) * direction
        raise np.linalg.LinAlgError("the iteration does not settle")


def _at_edge(space: Space) -> np.ndarray:
    """Marks the free unknowns that reach into a cut cell, and the extra ones."""
    touched = np.zeros((space.size, 1))
    touched[space.of_cell[space.cells.cut]] = 1
    touched[len(space.keys) :] = 1
    return space.collect(touched)[:, 0] > 0


def _colours(ordinates: Ordinates, at_edge: np.ndarray) -> np.ndarray:
    """0 at the edges. Elsewhere, ordinates share a colour if they lie whole stencils apart on one level."""
    period = ordinates.degree + 1
    keys = ordinates.free
    row = row_of(keys) % period
    column = column_of(keys) % period
    colour = np.zeros(len(at_edge), np.int16)
    colour[: len(keys)] = 1 + level_of(keys) * period**2 + row * period + column
    colour[at_edge] = 0
    return colour


def _made_regular(matrix: sparse.csr_array) -> sparse.csr_array:
    diagonal = matrix.diagonal()
    shift = np.where(diagonal == 0, 1.0, _DIAGONAL_SHIFT * diagonal)
    return matrix + sparse.diags_array(shift)


def _dots(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->j", first, second)


def _ratio(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    """A load that is zero, or solved already, gives 0 / 0."""
    return above / np.where(below > 0, below, 1)


def _renumbered(matrix: sparse.csr_array, rank: np.ndarray) -> sparse.csr_array:
    """The same rows, with each column moved to its rank."""
    return sparse.csr_array((matrix.data, rank.take(matrix.indices), matrix.indptr), shape=matrix.shape)


def _exact(matrix: sparse.csr_array) -> Inverse:
    with superlu_errors():
        factors = splu(sparse.csc_matrix(matrix), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    if not (factors.U.diagonal() > 0).all():
        raise np.linalg.LinAlgError("a pivot is not positive")
    return factors.solve


def _interpolation(fine: Ordinates, coarse: Ordinates, finest: int) -> sparse.csr_array:
    """The free unknowns of a net from those of the net without its `finest` level."""
    new = np.flatnonzero(level_of(fine.free) == finest)
    same = coarse.keys.searchsorted(fine.free)
    extra = len(coarse.keys) + np.arange(fine.extra)
    step = subdivision(fine.degree, fine.free[new], coarse.keys, new, np.append(same, extra), coarse.size)
    return coarse.on_free(step)
