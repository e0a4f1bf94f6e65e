"""Bortsch's iteration: Gauss-Seidel sweeps from coarse nets to fine ones, here inside conjugate gradients."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from grids.lattice import ROW, distinct, level_of, parents
from grids.nested import Ordinates, Space, rows_matrix, subdivision
from grids.system import Inverse

_COARSEST = 300  # unknowns of the net that is solved directly
_MOST_STEPS = 200


class _Net:
    """The equations of one net, sorted into colours. No two ordinates of a colour share an equation.

    The ordinates near the edges form a last group, solved exactly: their penalties would stall a sweep.
    """

    def __init__(self, matrix: sparse.csr_array, ordinates: Ordinates, at_edge: np.ndarray) -> None:
        period, keys = ordinates.degree + 2, ordinates.free
        colour = (level_of(keys) * period + (keys >> 25 & ROW - 1) % period) * period + (keys & ROW - 1) % period
        inner = np.flatnonzero(~at_edge[: len(keys)])
        inner = inner[np.argsort(colour[inner], kind="stable")]
        bounds = np.flatnonzero(np.diff(colour[inner], prepend=-1, append=-1))
        diagonal = matrix.diagonal()[:, None]
        self.colours = [(rows, matrix[rows], diagonal[rows]) for a, b in pairwise(bounds) for rows in [inner[a:b]]]
        self.matrix, self.edge = matrix, np.flatnonzero(at_edge)
        self.edge_rows = matrix[self.edge]
        self.edge_inverse = _exact(self.edge_rows[:, self.edge])

    def sweep(self, values: np.ndarray, forces: np.ndarray, backwards: bool) -> None:
        """Let each ordinate in turn satisfy its own equation."""
        self._solve_edge(values, forces)
        for rows, equations, diagonal in self.colours[:: -1 if backwards else 1]:
            values[rows] += (forces[rows] - equations @ values) / diagonal
        self._solve_edge(values, forces)

    def _solve_edge(self, values: np.ndarray, forces: np.ndarray) -> None:
        values[self.edge] += self.edge_inverse(forces[self.edge] - self.edge_rows @ values)


def _exact(matrix: sparse.csr_array) -> Inverse:
    options = {"SymmetricMode": True}
    return splu(sparse.csc_matrix(matrix), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).solve


def _interpolation(fine: Ordinates, coarse: Ordinates, finest: int) -> sparse.csr_array:
    """The free unknowns of a net from those of the net without its `finest` level."""
    new = np.flatnonzero(level_of(fine.free) == finest)
    mask, places = subdivision(fine.degree, fine.free[new], coarse.keys)
    weights, columns = np.zeros((fine.unknowns, mask.shape[1])), np.zeros((fine.unknowns, mask.shape[1]), np.int32)
    weights[:, 0] = 1
    columns[:, 0] = np.append(coarse.keys.searchsorted(fine.free), len(coarse.keys) + np.arange(fine.extra))
    weights[new], columns[new] = mask, places
    step = rows_matrix(weights, columns, coarse.size)
    return step if coarse.nesting is None else step @ coarse.nesting


def gauss_seidel(half: sparse.csr_array, space: Space) -> Inverse:
    matrix = top = sparse.csr_array(half + half.T)
    touched = np.zeros((space.size, 1))
    touched[space.of_cell[space.cells.cut]] = touched[len(space.keys) :] = 1
    at_edge, leaves = space.collect(touched)[:, 0] > 0, space.cells.key
    ordinates: Ordinates = space
    nets = []
    while ordinates.unknowns > _COARSEST and (finest := int(level_of(leaves).max())) > 0 and not at_edge.all():
        leaves = distinct(np.where(level_of(leaves) == finest, parents(leaves), leaves))
        coarse = Ordinates(leaves, space.degree, space.extra)
        step = _interpolation(ordinates, coarse, finest)
        back = step.T.tocsr()
        nets.append((_Net(matrix, ordinates, at_edge), step, back))
        matrix, at_edge, ordinates = back @ (matrix @ step), back @ at_edge > 0, coarse
        # A coarse spline that barely meets the body may repeat its neighbours there.
        matrix = matrix + sparse.diags_array(1e-13 * matrix.diagonal() + (matrix.diagonal() == 0))
    coarsest = _exact(matrix)

    def cycle(forces: np.ndarray, depth: int = 0) -> np.ndarray:
        if depth == len(nets):
            return coarsest(forces)
        (net, step, back), values = nets[depth], np.zeros(forces.shape)
        net.sweep(values, forces, backwards=False)
        values += step @ cycle(back @ (forces - net.matrix @ values), depth + 1)
        net.sweep(values, forces, backwards=True)
        return values

    return lambda forces: _conjugate_gradients(top, forces, cycle)


def _conjugate_gradients(matrix: sparse.csr_array, forces: np.ndarray, cycle: Inverse) -> np.ndarray:
    """All columns at once, until the energy of the error has fallen to rounding."""
    values, residual = np.zeros(forces.shape), forces.copy()
    direction = cycle(residual)
    energy = first = np.einsum("ij,ij->j", residual, direction)
    for _ in range(_MOST_STEPS):
        if (abs(energy) <= 1e-25 * first).all():
            return values
        pushed = matrix @ direction
        curvature = np.einsum("ij,ij->j", direction, pushed)
        if (curvature < 0).any():
            break
        length = energy / np.where(curvature > 0, curvature, 1)
        values += length * direction
        residual -= length * pushed
        smoothed = cycle(residual)
        before, energy = energy, np.einsum("ij,ij->j", residual, smoothed)
        direction = smoothed + energy / np.where(before > 0, before, 1) * direction
    raise np.linalg.LinAlgError("the iteration does not settle")
