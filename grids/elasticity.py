"""Plane elasticity in displacements, ∫ stiffness ε : law : ε dA, and the pins that hold its rigid motions.

An `operator` (field, strain, order) gives the strains (ε_x, ε_y, γ_xy) from the `ORDERS` of each field. A field enters
either by its slopes, as a displacement in the plane does, or by its value, as the deflection of a shallow shell does.
"""

from __future__ import annotations

from itertools import combinations_with_replacement

import numpy as np
from scipy import sparse
from scipy.linalg import qr

from grids.integrals import VALUE
from grids.law import Law
from grids.nested import Space
from grids.splines import cell_basis, gauss_square
from grids.system import assemble
from grids.terms import CellTerm, SliverTerm

ORDERS = (VALUE, (1, 0), (0, 1))
PLANE_STRAINS = np.array(
    [
        [[0, 1, 0], [0, 0, 0], [0, 0, 1]],  # U gives ε_x = U_x and γ_xy = U_y
        [[0, 0, 0], [0, 0, 1], [0, 1, 0]],  # V gives ε_y = V_y and γ_xy = V_x
    ],
    dtype=float,
)


def elastic_blocks(
    space: Space,
    operator: np.ndarray,
    law: Law,
    stiffness: np.ndarray,
    sliver: float,
    varying: tuple[np.ndarray, np.ndarray] | None = None,
) -> list[list[sparse.csr_array | None]]:
    """The upper half of the matrix of the free ordinates, field by field.

    `stiffness` has an entry for each cell, and `varying` is as in `CellTerm`. `sliver` is the price of a `SliverTerm`
    on the fields that enter by their slopes.
    """
    cells = space.cells
    count = len(operator)
    basis = cell_basis(space.degree, gauss_square(cells.gauss_points)[0], ORDERS)
    strains = np.tensordot(operator, basis, 1)  # (field, strain, point, ordinate)
    by_slopes = [bool(field[:, 1:].any()) for field in operator]
    matrices, kind_of_part = np.unique(law.matrices, axis=0, return_inverse=True)
    kind_of_cell = kind_of_part[cells.part]
    slivers = SliverTerm(space, sliver * stiffness)

    blocks: list[list[sparse.csr_array | None]] = [[None] * count for _ in range(count)]
    for first, second in combinations_with_replacement(range(count), 2):
        # The cell's area brings two widths, and each slope takes one away.
        factors = stiffness * cells.width ** (2 - by_slopes[first] - by_slopes[second])
        terms = []
        for kind, matrix in enumerate(matrices):
            forces = np.tensordot(matrix, strains[second], 1)
            integrand = strains[first].transpose(1, 2, 0) @ forces.transpose(1, 0, 2)
            terms.append(CellTerm(space, integrand, factors * (kind_of_cell == kind), varying))
        if first < second:
            whole = [term.matrix() for term in terms]
            blocks[first][second] = sum(whole[1:], whole[0])
        elif by_slopes[first]:
            blocks[first][first] = assemble(space, [*terms, slivers])
        else:
            blocks[first][first] = assemble(space, terms)
    return blocks


def rigid_motions(points: np.ndarray) -> np.ndarray:
    """U + iV in a unit slide along x, one along y, and a unit turn about the origin, along a new last axis."""
    one = np.ones(points.shape)
    return np.stack([one, 1j * one, 1j * points], axis=-1)


def best_pins(moved: np.ndarray) -> np.ndarray:
    """As many candidates as there are motions, which hold them most firmly. `moved` is (candidate, motion).

    QR with pivoting takes the candidate that moves most, then the one that moves most in what is still free, and so on.
    """
    count = moved.shape[1]
    if not count:
        return np.zeros(0, int)
    _, order = qr(moved.T, mode="r", pivoting=True)
    return order[:count]
