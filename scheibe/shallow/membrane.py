"""The stretching of a shallow shell, which couples its deflection W to the displacements U and V along the surface.

U and V are scaled so that the energy is ∫ stretching ε : ε in the units of the plate, with the strains
ε = (U_x - κ_x W, V_y - κ_y W, U_y + V_x - 2 κ_xy W). The fields stand in the order W, U, V.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from grids.edges import EdgePoints
from grids.elasticity import ORDERS, PLANE_STRAINS, elastic_blocks, rigid_motions
from grids.integrals import point_rows
from grids.joints import facing_groups
from grids.nested import Space
from grids.terms import Rows, RowTerm
from scheibe.bending.outline.plate import Plate
from scheibe.bending.stencil.equations import Equations
from scheibe.shallow.body import CurvedBody

FIELDS = 3
_W = 0  # among the fields
_VALUE = 0  # among the orders
_ON_SLOPE = 1  # of the penalties of an edge: that on a slope has the power of the width that a displacement needs


class Membrane:
    """`operator` gives the strains from the value and the slopes of each field: (field, strain, order)."""

    def __init__(self, body: CurvedBody, plate: Plate) -> None:
        self.plate = plate
        self.scale = 12**0.5 * plate.size**2 / plate.thickness
        self.hessian = self.scale * body.hessian
        self.apex = complex(body.frame.inward(body.apex))
        self.curvature = np.array([self.hessian[0, 0], self.hessian[1, 1], 2 * self.hessian[0, 1]])
        self.elasticity = plate.form.law.matrices  # a uniform section stretches by the law by which it bends
        self.operator = np.zeros((FIELDS, 3, len(ORDERS)))
        self.operator[_W, :, _VALUE] = -self.curvature
        self.operator[1:] = PLANE_STRAINS

    def fall(self, points: np.ndarray) -> np.ndarray:
        """U + iV when the shell sinks by W = 1 as a rigid body."""
        offset = points - self.apex
        return offset.real * complex(*self.hessian[0]) + offset.imag * complex(*self.hessian[1])

    def motions(self, points: np.ndarray) -> np.ndarray:
        """U + iV in the rigid motions, along a new last axis: W = 1, x and y, two slides, and a turn in the plane."""
        fall = self.fall(points) - self.fall(np.zeros(1))
        depth = (fall.conj() * points).real / 2
        tilt_x = points.real * fall - depth
        tilt_y = points.imag * fall - 1j * depth
        across = np.stack([fall, tilt_x, tilt_y], -1)
        return np.concatenate([across, rigid_motions(points)], -1)

    def blocks(self, space: Space, sliver: float) -> list[list[sparse.csr_array | None]]:
        """The upper half of the matrix inside the material, field by field."""
        cells = space.cells
        stiffness = self.plate.stretching(cells.part, cells.centre)
        varying = self._taper(space, stiffness)
        return elastic_blocks(space, self.operator, self.plate.form.law, stiffness, sliver, varying)

    def _taper(self, space: Space, at_centres: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
        """The tapered cells, and the stiffness at their Gauss points over that at their centres."""
        cells = space.cells
        tapered = np.flatnonzero(self.plate.body.tapered[cells.part])
        if not len(tapered):
            return None
        points, _ = cells.gauss_rule(tapered)
        return tapered, self.plate.stretching(cells.part[tapered, None], points) / at_centres[tapered, None]

    def couple_corners(self, equations: Equations) -> np.ndarray:
        """Add the stretching of the closed forms among themselves. Returns what they do to all three fields."""
        space = equations.space
        on_ordinates = np.zeros((FIELDS, space.size, equations.columns))
        for column, mode in equations.modes:
            near = mode.nearby(equations.loading.everywhere)
            stiffness = self.plate.stretching(near.part, near.points)
            strained = near.times(stiffness * mode.value(near.part, near.points))
            forces = -self.elasticity[near.part] @ self.curvature  # for W = 1: (cell, 1, component)
            pressure = strained.times(-forces @ self.curvature)
            for other_column, other in equations.overlapping(mode):
                equations.on_columns[other_column, column] += equations.work(pressure, other)
            for field, order in np.argwhere(self.operator.any(1)):
                weighted = strained.times(forces @ self.operator[field, :, order])
                on_ordinates[field, :, column] += weighted.loads(space, ORDERS[order])
        return on_ordinates.reshape(-1, equations.columns)

    def _rows(
        self, space: Space, points: EdgePoints, way: np.ndarray, tangent: np.ndarray
    ) -> tuple[sparse.csr_array, sparse.csr_array]:
        """At each point, the displacement in one direction, and the force in it on an edge with the given tangent."""
        cell = points.cell.repeat(points.t.shape[1])
        part = space.cells.part[cell]
        position = points.position.ravel()
        way = way.ravel()
        normal = -1j * tangent.ravel()
        basis = [point_rows(space, cell, position, order) for order in ORDERS]

        # The force is way · N normal. These are its factors on N, then on the strains, then on (field, order, point).
        on_forces = np.column_stack([way.real * normal.real, way.imag * normal.imag, (way * normal).imag])
        on_strains = np.einsum("ps,pst->pt", on_forces, self.elasticity[part])
        on_strains *= self.plate.stretching(part, position)[:, None]
        factors = np.einsum("ps,fso->fop", on_strains, self.operator)

        forces = []
        for of_field in factors:
            value, by_x, by_y = map(_times, of_field, basis)
            forces.append(value + by_x + by_y)
        moved = [_times(share, basis[_VALUE]) for share in (np.zeros(len(way)), way.real, way.imag)]
        return sparse.hstack(moved, format="csr"), sparse.hstack(forces, format="csr")

    def held(self, points: EdgePoints) -> tuple[EdgePoints, np.ndarray]:
        """The groups of points on the supports, once for each direction that is held, and that direction."""
        group, across = np.nonzero(self.plate.in_plane[points.curve])
        return points[group], held_way(points.tangent[group], across)

    def edge_term(self, space: Space, points: EdgePoints) -> RowTerm:
        """Holds the displacements on the supports, by Nitsche's method."""
        held, way = self.held(points)
        moved, forces = self._rows(space, held, way, held.tangent)
        stiffness = self.plate.stretching(held.part, held.position)
        penalty = held.penalty(space.degree)[..., _ON_SLOPE] * stiffness * held.ds
        return _nitsche(moved, _times(held.ds, forces), penalty)

    def joint_term(self, space: Space, points: EdgePoints) -> RowTerm:
        """Ties U and V across the joints. In the mean of the two forces, the softer side counts for more."""
        first, second = facing_groups(points, self.plate.edges.twin)
        near = points[np.tile(first, 2)]  # once for U, once for V
        far = _backwards(points[np.tile(second, 2)])
        way = np.repeat([1, 1j], near.t.size // 2)
        near_moved, near_forces = self._rows(space, near, way, near.tangent)
        far_moved, far_forces = self._rows(space, far, way, near.tangent)

        here = self.plate.stretching(near.part, near.position)
        there = self.plate.stretching(far.part, far.position)
        share = near.ds / (here + there)
        mean = _times(there * share, near_forces) + _times(here * share, far_forces)
        widths = space.cells.penalty_width
        narrower = np.minimum(widths[near.cell], widths[far.cell])
        penalty = near.penalty(space.degree, narrower)[..., _ON_SLOPE]
        return _nitsche(near_moved - far_moved, mean, 2 * penalty * here * there * share)


def held_way(tangent: np.ndarray, across: np.ndarray) -> np.ndarray:
    """For each row of tangents: those themselves, or the outward normals if it is held `across` its edge."""
    return tangent * np.where(across, -1j, 1)[:, None]


def _backwards(points: EdgePoints) -> EdgePoints:
    """With the points of each group in the order in which the other side of a joint has them."""
    return EdgePoints(points.cells, points.form, points.cell, points.curve, points.t[:, ::-1], points.ds[:, ::-1])


def _times(factors: np.ndarray, rows: sparse.csr_array) -> sparse.csr_array:
    return sparse.diags_array(factors.ravel()) @ rows


def _nitsche(jumps: sparse.csr_array, fluxes: sparse.csr_array, penalty: np.ndarray) -> RowTerm:
    """The closed forms vanish on the edges, so these rows have no columns."""
    no_columns = np.zeros((jumps.shape[0], 0))
    return RowTerm(Rows(jumps, no_columns), penalty.ravel(), Rows(fluxes, no_columns))
