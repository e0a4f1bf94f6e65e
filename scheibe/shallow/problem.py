"""The grid equations of a shallow shell: the plate's bending, and the stretching that its curvature adds."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse

from grids import system
from grids.assembly import scatter
from grids.curves import Curves, dot
from grids.direct import direct
from grids.integrals import point_rows
from grids.stacked import FirstField, MatrixTerm, Stacked
from grids.terms import ColumnTerm, RowTerm, Term
from scheibe.bending.moments.field import BendingField, Columns
from scheibe.bending.moments.reactions import shared
from scheibe.bending.stencil.balance import check_balance, edge_rows, planes, unheld
from scheibe.bending.stencil.equations import Equations
from scheibe.bending.stencil.loading import Loading
from scheibe.bending.stencil.problem import BendingProblem
from scheibe.refine.adapt import Options
from scheibe.shallow.membrane import ORDERS, Membrane
from scheibe.shallow.model import ShallowShell


class ShallowField(BendingField):
    problem: ShallowProblem
    in_plane: np.ndarray  # the ordinates of U + iV
    thrusts: np.ndarray  # the reactions' share from the membrane forces

    @property
    def unknowns(self) -> int:
        return super().unknowns + 2 * self.space.unknowns

    def values(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Columns:
        membrane = self.problem.membrane
        bent = self.bent(part, points, fitted)
        along_x, along_y = self.space.derivatives(
            self.in_plane, self.space.cells.locate(points, part), points, ORDERS[1:]
        )
        strains = np.stack([along_x.real, along_y.imag, along_y.real + along_x.imag], axis=1)
        strains -= membrane.curvature[:, None] * bent.value[:, None]
        stiffness = self.plate.stretching(part, points) * membrane.scale / self.plate.size**2
        n_x, n_y, n_xy = (membrane.elasticity[part] @ strains).transpose(1, 0, 2) * stiffness[:, None]
        return self.from_bent(part, points, bent) | {"n_x": n_x, "n_y": n_y, "n_xy": n_xy}

    @cached_property
    def reactions(self) -> np.ndarray:
        """z, x and y."""
        return self.thrusts + shared(self, self.forces)[:, None] * np.array([[1], [0], [0]])


class ShallowProblem(BendingProblem):
    families = (*BendingProblem.families, ("n_x", "n_y", "n_xy"))

    def __init__(self, shell: ShallowShell, options: Options) -> None:
        super().__init__(shell, options)
        self.shell = shell
        self.membrane = Membrane(shell, self.plate)
        # The rigid motions, scaled so that none moves much further than 1.
        self._reach = np.repeat([1 / (1 + abs(self.membrane.hessian).max()), 1], 3)
        self.free = unheld(self._held_motions())

    def _held_motions(self) -> np.ndarray:
        plate = self.plate
        curves = self.plate.edges.curves
        edge, across = np.nonzero(plate.in_plane)
        points, tangent = curves.at(edge[:, None], np.linspace(0, 1, 3))
        moved = dot(
            (tangent * np.where(across, -1j, 1)[:, None])[..., None], self.membrane.motions(points) * self._reach
        )
        return np.vstack([np.pad(edge_rows(plate), ((0, 0), (0, 3))), moved.reshape(-1, 6)])

    @cached_property
    def _decay(self) -> float:
        """The root of thickness times radius. A disturbance dies out within a few times this."""
        thinnest = min(law.values.min() for law in self.plate.body.laws)
        curvature = abs(np.linalg.eigvalsh(self.shell._hessian)).max()
        return (thinnest / curvature) ** 0.5 / self.plate.size if curvature else np.inf

    def _widest(self) -> float:
        return 0.34 * self._decay

    def _lines(self) -> list[tuple[Curves, float]]:
        """The moments are largest in the zones along the edges and joints."""
        recipe = self.recipe
        base = min(self._widest(), self.plate.body.region.area**0.5 / recipe.across_body)
        finer = 1.01 * base / (2 if self.tolerance >= 5 * recipe.tolerance else 4)
        return [*super()._lines(), (self.plate.edges.curves, max(finer, 0.12 * self._decay))]

    def _field(self, loading: Loading, degree: int, solver: system.Solver) -> ShallowField:
        check_balance(loading, self.free)
        equations = Equations(loading, self.corners.modes, degree, 0)
        membrane = self.membrane
        points = loading.points
        space = equations.space
        stacked = Stacked(equations.space, 3)
        coupling = ColumnTerm(membrane.couple_corners(equations))
        bending = FirstField(stacked, equations.terms())
        edge = membrane.edge_term(space, points)
        lines = [edge, membrane.joint_term(space, points)] if self.plate.edges.is_joint.any() else [edge]
        blocks = membrane.blocks(space, points.form.penalties(degree).sliver)
        half = sum(
            (_half(stacked, term) for term in lines),
            sparse.block_array(blocks, format="csr") + self._pins(equations, stacked),
        )
        terms: list[Term] = [bending, MatrixTerm(stacked, half), coupling]
        solution = system.solve(stacked, terms, loading.columns, equations.modes, direct)
        field = ShallowField(self, equations, solution, self.free)
        field.in_plane = np.tensordot([0, 1, 1j], np.split(solution.ordinates, 3), 1)
        field.thrusts = self._thrusts(loading, edge.forces(solution.ordinates, np.zeros((0, loading.columns))))
        return field

    def _pins(self, equations: Equations, stacked: Stacked) -> sparse.csr_array:
        """Half the matrix of springs against the free motions. They carry nothing, since the loads balance."""
        from scipy.linalg import qr

        cell, places = equations.pin_places()
        moved = self.membrane.motions(places) * self._reach
        values = np.vstack([np.pad(planes(places) * self._reach[:3], ((0, 0), (0, 3))), moved.real, moved.imag])
        chosen = qr((values @ self.free).T, mode="r", pivoting=True)[1][: self.free.shape[1]] if self.free.size else []
        rows = sparse.block_diag([point_rows(equations.space, cell, places)] * 3, format="csr")
        pins = stacked.on_free(rows[np.array(chosen, int)])
        return pins.T.tocsr() @ pins

    def _thrusts(self, loading: Loading, forces: np.ndarray) -> np.ndarray:
        """From the forces that the shell exerts on the supports, along its surface."""
        held, way = self.membrane.held(loading.points)
        level = -way * self.membrane.scale / self.plate.size
        factors = np.stack([dot(way, self.membrane.fall(held.position)), level.real, level.imag], -1).reshape(-1, 3, 1)
        support = self.plate.support[held.curve].repeat(held.t.shape[1])
        count = len(self.plate.names)
        return scatter(support, (factors * forces[:, None]).reshape(len(support), 3 * forces.shape[1]), count).reshape(
            count, 3, forces.shape[1]
        )


def _half(stacked: Stacked, term: RowTerm) -> sparse.csr_array:
    assert term.fluxes is not None
    jumps, fluxes = (stacked.on_free(rows.of_ordinates) for rows in (term.jumps, term.fluxes))
    return jumps.T.tocsr() @ (sparse.diags_array(term.penalty / 2) @ jumps - fluxes)
