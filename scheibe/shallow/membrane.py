"""The stretching of a shallow shell, which couples its deflection W to the displacements U and V along the surface.

U and V are scaled so that the energy is ∫ stretching ε : ε in the units of the plate, with the strains
ε = (U_x - κ_x W, V_y - κ_y W, U_y + V_x - 2 κ_xy W). The fields stand in the order W, U, V.
"""

from __future__ import annotations

from itertools import combinations_with_replacement

import numpy as np
from scipy import sparse

from grids.edges import EdgePoints
from grids.integrals import VALUE, point_rows
from grids.joints import facing_groups
from grids.nested import Space
from grids.splines import cell_basis, gauss_square
from grids.system import assemble
from grids.terms import CellTerm, Rows, RowTerm, SliverTerm
from scheibe.bending.outline.plate import Plate
from scheibe.bending.stencil.equations import Equations
from scheibe.shallow.model import ShallowShell

ORDERS = (VALUE, (1, 0), (0, 1))


class Membrane:
    """`operator` gives the strains from the value and the slopes of each field: (field, strain, order)."""

    def __init__(self, shell: ShallowShell, plate: Plate) -> None:
        self.plate = plate
        self.scale = 12**0.5 * plate.size**2 / plate.thickness
        self.hessian = self.scale * shell._hessian
        self.apex = complex(plate.body.frame.inward(shell._apex))
        self.curvature = self.hessian[[0, 1, 0], [0, 1, 1]] * [1, 1, 2]
        self.operator = np.zeros((3, 3, 3))
        self.operator[0, :, 0] = -self.curvature
        self.operator[[1, 1, 2, 2], [0, 2, 1, 2], [1, 2, 2, 1]] = 1
        self.elasticity = np.array([[[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]] for nu in plate.poisson])

    def fall(self, points: np.ndarray) -> np.ndarray:
        """U + iV when the shell sinks by W = 1 as a rigid body."""
        offset = points - self.apex
        return offset.real * complex(*self.hessian[0]) + offset.imag * complex(*self.hessian[1])

    def motions(self, points: np.ndarray) -> np.ndarray:
        """U + iV in the rigid motions, along a new last axis: W = 1, x and y, two slides, and a turn in the plane."""
        fall = self.fall(points) - self.fall(np.zeros(1))
        one = np.ones(points.shape)
        depth = (fall.conj() * points).real / 2
        return np.stack(
            [fall, points.real * fall - depth, points.imag * fall - 1j * depth, one, 1j * one, 1j * points], -1
        )

    def blocks(self, space: Space, sliver: float) -> list[list[sparse.csr_array | None]]:
        """The upper half of the matrix inside the material, field by field."""
        cells = space.cells
        plate = self.plate
        basis = cell_basis(space.degree, gauss_square(cells.gauss_points)[0], ORDERS)
        strains = np.tensordot(self.operator, basis, 1)
        stiffness = plate.stretching(cells.part, cells.centre)
        varying = None
        if len(tapered := np.flatnonzero(plate.body.tapered[cells.part])):
            points = cells.gauss_rule(tapered)[0]
            varying = tapered, plate.stretching(cells.part[tapered, None], points) / stiffness[tapered, None]
        blocks: list[list[sparse.csr_array | None]] = [[None] * 3 for _ in range(3)]
        for first, second in combinations_with_replacement(range(3), 2):
            factors = stiffness * cells.width ** ((first == 0) + (second == 0))
            terms = []
            for poisson, part in zip(*np.unique(plate.poisson, return_index=True), strict=True):
                forces = np.tensordot(self.elasticity[part], strains[second], 1)
                integrand = strains[first].transpose(1, 2, 0) @ forces.transpose(1, 0, 2)
                terms.append(CellTerm(space, integrand, factors * (plate.poisson[cells.part] == poisson), varying))
            if first < second:
                blocks[first][second] = sum((term.matrix() for term in terms[1:]), terms[0].matrix())
            else:
                blocks[first][first] = assemble(space, [*terms, SliverTerm(space, sliver * stiffness * (first > 0))])
        return blocks

    def couple_corners(self, equations: Equations) -> np.ndarray:
        """Add the stretching of the closed forms among themselves. Returns what they do to all three fields."""
        space = equations.space
        loading = equations.loading
        on_ordinates = np.zeros((3, space.size, equations.modes))
        for (place, mode), (other_place, other) in equations.corner_pairs():
            near = mode.nearby(loading.everywhere)
            strained = near.times(self.plate.stretching(near.part, near.points) * mode.value(near.part, near.points))
            forces = -self.elasticity[near.part] @ self.curvature
            equations.on_modes[other_place, place] += loading.work(strained.times(-forces @ self.curvature), other)
            for field, order in zip(*np.nonzero(self.operator.any(1)), strict=True) if other is mode else ():
                weighted = strained.times(forces @ self.operator[field, :, order])
                on_ordinates[field, :, place] += weighted.loads(space, ORDERS[order])
        return on_ordinates.reshape(-1, equations.modes)

    def _rows(
        self, space: Space, points: EdgePoints, way: np.ndarray, tangent: np.ndarray
    ) -> tuple[sparse.csr_array, sparse.csr_array]:
        """At each point, the displacement in one direction, and the force in it on an edge with the given tangent."""
        cell = points.cell.repeat(points.t.shape[1])
        position = points.position.ravel()
        basis = [point_rows(space, cell, position, order) for order in ORDERS]
        way = way.ravel()
        normal = -1j * tangent.ravel()
        part = space.cells.part[cell]
        pairs = np.column_stack([way.real * normal.real, way.imag * normal.imag, (way * normal).imag])
        on_strains = (
            np.einsum("ps,pst->pt", pairs, self.elasticity[part]) * self.plate.stretching(part, position)[:, None]
        )
        factors = np.einsum("ps,fso->fop", on_strains, self.operator)
        forces = [sum((_times(own[k], basis[k]) for k in (1, 2)), _times(own[0], basis[0])) for own in factors]
        moved = [_times(factor, basis[0]) for factor in (0 * way.real, way.real, way.imag)]
        return sparse.hstack(moved, format="csr"), sparse.hstack(forces, format="csr")

    def held(self, points: EdgePoints) -> tuple[EdgePoints, np.ndarray]:
        """The groups of points on the supports, once for each direction that is held, and that direction."""
        group, across = np.nonzero(self.plate.in_plane[points.curve])
        return points[group], points.tangent[group] * np.where(across, -1j, 1)[:, None]

    def edge_term(self, space: Space, points: EdgePoints) -> RowTerm:
        held, way = self.held(points)
        moved, forces = self._rows(space, held, way, held.tangent)
        stiffness = self.plate.stretching(held.part, held.position)
        return _nitsche(moved, _times(held.ds, forces), held.penalty(space.degree)[..., 1] * stiffness * held.ds)

    def joint_term(self, space: Space, points: EdgePoints) -> RowTerm:
        first, second = (np.tile(side, 2) for side in facing_groups(points, self.plate.edges.twin))
        near = points[first]
        far = points[second]
        far = EdgePoints(far.cells, far.form, far.cell, far.curve, far.t[:, ::-1], far.ds[:, ::-1])
        way = np.repeat([1, 1j], near.t.size // 2)
        (moved, forces), (other_moved, other_forces) = (
            self._rows(space, side, way, near.tangent) for side in (near, far)
        )
        here, there = (self.plate.stretching(side.part, side.position) for side in (near, far))
        share = near.ds / (here + there)
        width = space.cells.penalty_width
        penalty = near.penalty(space.degree, np.minimum(width[near.cell], width[far.cell]))[..., 1]
        mean = _times(there * share, forces) + _times(here * share, other_forces)
        return _nitsche(moved - other_moved, mean, 2 * penalty * here * there * share)


def _times(factors: np.ndarray, rows: sparse.csr_array) -> sparse.csr_array:
    return sparse.diags_array(factors.ravel()) @ rows


def _nitsche(jumps: sparse.csr_array, fluxes: sparse.csr_array, penalty: np.ndarray) -> RowTerm:
    """The closed forms vanish on the edges, so these rows have no modes."""
    no_modes = np.zeros((jumps.shape[0], 0))
    return RowTerm(Rows(jumps, no_modes), penalty.ravel(), Rows(fluxes, no_modes))
