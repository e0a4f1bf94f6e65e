"""The displacements of a wall: the field whose strains best fit the stresses, moved to meet the supports."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from grids.assembly import scatter
from grids.curves import dot
from grids.direct import factorise
from grids.edges import EdgePoints
from grids.joints import facing_groups
from grids.lattice import PART
from grids.nested import Space
from grids.splines import HESSIAN, cell_basis, gauss_square
from grids.stencils import products
from grids.system import assemble
from grids.terms import CellTerm, SliverTerm
from scheibe.geometry.curves import batches
from scheibe.walls.outline.supports import Condition
from scheibe.walls.singular.closed_forms import total_displacement, total_stress
from scheibe.walls.singular.edge_modes import as_hessian
from scheibe.walls.stresses.field import WallField


class Displacements:
    """The closed forms bring their own displacements, so only the grid's smooth strains need a fit."""

    def __init__(self, field: WallField) -> None:
        self.field = field
        self.problem = field.problem
        self.statics = field.problem.statics
        # Cubics already add far less error than the strains of any stencil have. Where the 13-point stencil meets the
        # tolerance, quadratics do so too, even for the strains of the wider one.
        self.space = Space(field.space.cells, min(self.problem.layout.recipe.degree, 3))
        self._exact = [form for form in self.problem.forms if not self.problem.by_cells[form.part]]
        self._ordinates = self._fit()
        self._motions = self._rigid_motions()

    def at(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """u_x + i u_y in the model's units: (point, column)."""
        moved = self._strained(part, points) + np.einsum("pm,pmc->pc", _rigid(points), self._motions[part])
        return moved * self.statics.body.frame.size / self.statics.sheet.rigidity

    def _strained(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        cell = self.space.cells.locate(points, part)
        exact = total_displacement(self._exact, part, points, self.field.amplitudes)
        return (
            self.space.derivatives(self._ordinates, cell, points, ((0, 0),))[0]
            + exact * self.statics.sheet.compliance(part, points)[:, None]
        )

    def _fit(self) -> np.ndarray:
        space = self.space
        cells = self.space.cells
        along_x, along_y = cell_basis(space.degree, gauss_square(cells.gauss_points)[0], ((1, 0), (0, 1)))
        ones = np.ones(len(cells))
        slivers = SliverTerm(space, np.full(len(cells), 1e-6))
        in_x = products(along_x, along_x)
        in_y = products(along_y, along_y)
        halves = [
            assemble(space, [CellTerm(space, integrand, ones), slivers])
            for integrand in (in_x + in_y / 2, in_y + in_x / 2)
        ]
        half = sparse.block_array(
            [[halves[0], CellTerm(space, products(along_y, along_x) / 2, ones).matrix()], [None, halves[1]]]
        )
        loads = space.collect(self._strain_loads(along_x, along_y))
        inverse = factorise(sparse.csr_array(half + sparse.diags_array(self._pins())), np.tile(space.places, 2))
        found = inverse(np.vstack([loads.real, loads.imag]))
        return space.expand(found[: len(loads)] + 1j * found[len(loads) :])

    def _strain_loads(self, along_x: np.ndarray, along_y: np.ndarray) -> np.ndarray:
        field = self.field
        cells = self.space.cells
        sheet = self.statics.sheet
        basis = cell_basis(field.space.degree, gauss_square(cells.gauss_points)[0], HESSIAN)
        by_cells = [form for form in self.problem.forms if self.problem.by_cells[form.part]]
        loads = np.zeros((*self.space.of_cell.shape, field.ordinates.shape[1]), complex)
        for batch in batches(len(cells), basis.shape[1] * loads.shape[-1]):
            cell = np.arange(len(cells))[batch]
            points, weights = cells.gauss_rule(cell)
            part = cells.part[cell, None]
            width = cells.width[cell, None, None]
            hessian = basis[:, None] @ field.ordinates[field.space.of_cell[cell]] / width**2
            if by_cells:
                hessian += as_hessian(
                    total_stress(by_cells, part.repeat(basis.shape[1]), points.ravel(), field.amplitudes)
                ).reshape(hessian.shape)
            poisson = sheet.poisson[part, None]
            hessian = hessian * (weights * sheet.compliance(part, points))[..., None] * width
            xx = hessian[1] - poisson * hessian[0]
            yy = hessian[0] - poisson * hessian[1]
            xy = -(1 + poisson) * hessian[2]
            loads[batch] = along_x.T @ xx + along_y.T @ xy + 1j * (along_y.T @ yy + along_x.T @ xy)
        return scatter(self.space.of_cell, loads.view(float), self.space.size).view(complex)

    def _pins(self) -> np.ndarray:
        """Three springs in each part against rigid motion. They carry nothing, since the loads of a strain balance."""
        space = self.space
        count = self.space.unknowns
        covered = np.zeros((space.size, 1))
        covered[space.of_cell[:, space.of_cell.shape[1] // 2], 0] = space.cells.share * space.cells.width**2
        weight = space.collect(covered)[:, 0]
        part = space.free // PART
        pins = np.zeros(2 * count)
        for number in range(part[-1] + 1):
            own = np.flatnonzero(part == number)
            own = own[weight[own] > 0.05 * weight[own].max()]
            first = own[abs(space.places[own] - space.places[own].mean()).argmax()]
            second = own[abs(space.places[own] - space.places[first]).argmax()]
            apart = space.places[second] - space.places[first]
            pins[[first, count + first, second + count * (abs(apart.real) > abs(apart.imag))]] = 1
        return pins

    def _rigid_motions(self) -> np.ndarray:
        """Of each part, by least squares on the supports and joints: (part, 3, column)."""
        statics = self.statics
        parts = len(self.statics.body.laws)
        points = EdgePoints.gauss(self.space.cells, self.problem.form, self.space.degree + 1)
        part = points.part.repeat(points.t.shape[1])
        position = (points.position + 1e-10j * points.tangent).ravel()
        # The displacement of each point as a row: the parts' rigid motions, then the columns of the solution.
        rigid = np.zeros((len(part), parts, 3), complex)
        rigid[np.arange(len(part)), part] = _rigid(position)
        moved = np.hstack([rigid.reshape(len(part), -1), self._strained(part, position)]).reshape(*points.t.shape, -1)
        equations = self._support_equations(points, moved, 3 * parts)
        if parts > 1:
            first, second = facing_groups(points, statics.edges.twin)
            gap = (moved[first] - moved[second, ::-1]).reshape(-1, moved.shape[-1])
            equations += (gap.conj().T[: 3 * parts] * points.ds[first].ravel() @ gap).real / points.ds[first].sum()
        if statics.free_motions.size:
            mean = self._mean_motion(points, moved)
            equations += mean.T[: 3 * parts] @ mean
        return np.linalg.solve(equations[:, : 3 * parts], -equations[:, 3 * parts :]).reshape(parts, 3, -1)

    def _support_equations(self, points: EdgePoints, moved: np.ndarray, count: int) -> np.ndarray:
        statics = self.statics
        restraints = self.statics.restraints
        equations = np.zeros((count, moved.shape[-1]))
        for mode, force in zip(restraints.modes, self.field.forces, strict=True):
            if mode.pad is not None:
                on = np.isin(points.curve, mode.pad)
                mean = (
                    np.tensordot(points.ds[on], dot(complex(*mode.resultant[:2]), moved[on]), 2) / points.ds[on].sum()
                )
                mean[count:] += statics.sheet.rigidity * mode.give * force
                equations += np.outer(mean[:count], mean)
        for run in (run for run in restraints.runs if run.name is not None):
            on = np.isin(points.curve, run.edges)
            bed = restraints.supports[str(run.name)]._bed()
            turned = (moved[on] * points.tangent[on, :, None].conj()).reshape(-1, moved.shape[-1])
            ds = points.ds[on].ravel()
            length = points.ds[on].sum()
            along = 0 if run.condition == Condition.SLIDING else bed[1] / bed[0] if bed else 1
            equations += (
                turned.imag.T[:count] * ds @ turned.imag + along * turned.real.T[:count] * ds @ turned.real
            ) / length
            if bed:  # a bed gives way just so far that it exerts its reaction
                reaction = statics.funicular.forces.reaction[run.edges[-1]]
                part = statics.edges.part[run.edges[0]]
                compliance = statics.sheet.rigidity / statics.body.frame.size / bed[0]
                equations[3 * part : 3 * part + 3, count:] += (
                    reaction @ self.field.amplitudes[: reaction.shape[1]] * compliance / length
                )
        return equations

    def _mean_motion(self, points: EdgePoints, moved: np.ndarray) -> np.ndarray:
        """Rows that give the mean of each motion that the supports leave free."""
        cells = self.space.cells
        parts = len(self.statics.body.laws)
        inner, weights = cells.gauss_rule(cells.cut)
        whole = np.setdiff1d(np.arange(len(cells)), cells.cut)
        solid = cells.share[cells.cut] > 1e-6
        centroids = (inner * weights).sum(1)[solid] / cells.share[cells.cut][solid]
        cell = np.append(whole.repeat(4), cells.cut[solid])
        position = np.append(cells.corner[whole, None] + cells.width[whole, None] * gauss_square(2)[0], centroids)
        area = cells.width[cell] ** 2 * np.append(np.full(4 * len(whole), 0.25), cells.share[cells.cut][solid])
        rigid = np.array([area * (cells.part[cell] == part) @ _rigid(position) for part in range(parts)]).ravel()
        shift = np.append(rigid, area @ self._strained(cells.part[cell], position)) / area.sum()
        turn = np.tensordot(points.ds, dot(points.tangent[..., None], moved), 2) / (2 * area.sum())
        centroid = area @ position / area.sum()
        free = np.array([[1, 0, -centroid.imag], [0, 1, centroid.real], [0, 0, 1]]) @ self.statics.free_motions
        return free.T @ np.array([shift.real, shift.imag, turn])


def _rigid(points: np.ndarray) -> np.ndarray:
    """The displacements in a unit slide along x, one along y, and a unit turn about the origin."""
    return np.column_stack([np.ones(len(points)), np.full(len(points), 1j), 1j * points])
