"""What the modes of a wall do to its grid equations.

A closed form is compatible, so its energy against any ψ is the work of its fluxes on the edge, and needs no integral
over the body. That fails under a taper, and where a floor ends on an edge: those parts are integrated cell by cell.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from grids.assembly import scatter
from grids.curves import Curves, dot
from grids.edges import EdgePoints, Trace
from grids.splines import HESSIAN, cell_basis, gauss_square
from grids.terms import ColumnTerm
from scheibe.geometry.curves import TOUCH, batches, nearest
from scheibe.walls.outline.supports import Condition
from scheibe.walls.singular.closed_forms import Floor, Kelvin, Stress, total_displacement, total_stress
from scheibe.walls.singular.terms import SingularTerms

if TYPE_CHECKING:
    from scheibe.walls.stencil.problem import WallProblem

_BESIDE = 1e-8  # how far from a singular point its balancing force stands


class EdgeModes:
    """At the Gauss points of the edges, as (group, point, 3, mode): `offsets`, which the grid must make up where it is
    held, and the closed forms' `fluxes`.
    """

    def __init__(self, problem: WallProblem, points: EdgePoints) -> None:
        self.problem = problem
        self.points = points
        self._each = np.eye(problem.modes)
        self.held = problem.statics.restraints.held[points.curve, None, :, None]
        self.unheld = ~self.held.all((1, 2, 3))
        self.offsets = -problem.outer_values(points)
        self.fluxes = np.zeros(self.offsets.shape)
        self.energy = np.zeros((problem.modes,) * 2)
        values = np.zeros(self.offsets.shape)
        # With all edges given and no unknown mode, no flux does any work.
        needed = bool(problem.modes > problem.statics.load_modes or self.unheld.any() or problem.by_cells.any())
        for terms in problem.corners.terms:
            self._add_singular(terms, values, needed)
        if needed:
            smooth = self._smooth_fluxes() if problem.statics.forms else None
            if smooth is not None:
                self.fluxes += smooth
            self._add_energy(values, smooth)

    def _weighted(self, fluxes: np.ndarray) -> np.ndarray:
        return (fluxes * self.points.ds[..., None, None]).reshape(-1, self.problem.modes)

    def _smooth_fluxes(self) -> np.ndarray:
        points = self.points
        statics = self.problem.statics
        part = points.part.repeat(points.t.shape[1])
        tangent = points.tangent.reshape(-1, 1)
        stress = total_stress(statics.forms, part, points.position.ravel() + 1e-10j * tangent[:, 0], self._each)
        fluxes = stress.fluxes(tangent, statics.sheet.poisson[part, None]).reshape(self.offsets.shape)
        if points.form.varies.any():
            growth = points.form.growth(points.part, points.position)[..., None]
            along = points.tangent[..., None]
            fluxes[:, :, 0] -= growth * (along.imag * fluxes[:, :, 2] - along.real * fluxes[:, :, 1])
        for floor in statics.forms:
            if isinstance(floor, Floor):
                self._add_crossings(floor, fluxes)
        return fluxes * points.stiffness[..., None, None]

    def _add_crossings(self, floor: Floor, fluxes: np.ndarray) -> None:
        """The first flux is the rate at which the edge turns, and it turns by a step where a floor crosses it."""
        edges = self.problem.statics.edges
        on_line = nearest(Curves.lines(floor.start, floor.end), edges.curves.start)[2] < 10 * TOUCH
        for edge in np.flatnonzero(on_line & (edges.part == floor.part)).tolist():
            sides = np.array([edges.preceding[edge], edge])
            beside, tangent = edges.curves.at(
                sides, np.array([1, 0]) + np.array([-1e-5, 1e-5]) / edges.curves.length[sides]
            )
            before, after = floor.rotation(beside + 1e-8j * tangent, self._each)
            group, unit = self._point_flux(edge, end=0)
            fluxes[group, :, 0] += np.outer(unit, before - after)

    def _point_flux(self, edge: int, end: int) -> tuple[int, np.ndarray]:
        """The last group of Gauss points before an end of an edge, and fluxes there that act as a unit one at the end.

        They must do so for high degrees too, or the stress there keeps an error that no finer grid reduces.
        """
        points = self.points
        groups = np.flatnonzero((points.curve == edge) & (points.ds[:, 0] > 1e-10))
        group = groups[abs(points.t[groups, 0] - end).argmin()]
        offsets = points.t[group] - end
        weights = np.linalg.inv(np.vander(offsets / abs(offsets).max()))[-1]
        return group, weights / points.ds[group]

    def _add_singular(self, terms: SingularTerms, values: np.ndarray, needed: bool) -> None:
        points = self.points
        statics = self.problem.statics
        edges = statics.edges
        restraints = statics.restraints
        groups = np.flatnonzero(points.part[:, 0] == terms.part)
        count = points.t[groups].size
        vertex = terms.vertex
        # Beside each site lies one more point, on a given edge. It takes the singular flux that Gauss points miss.
        ahead = restraints.given[vertex]
        edge = np.where(ahead, vertex, edges.preceding[vertex])
        other = np.where(ahead, edges.preceding[vertex], vertex)
        t = np.array([abs(~ahead - _BESIDE / edges.curves.length[edge]), ~ahead * 1.0])
        extra, extra_tangent = edges.curves.at(np.array([edge, other]), t)
        position = np.append(points.position[groups], extra)
        tangent = np.append(points.tangent[groups], extra_tangent)
        value, gradient, stress = terms.each(position)
        gradient *= tangent.conj()
        own = np.stack([value, -gradient.imag, gradient.real], axis=-1).reshape(terms.size, -1).T @ terms.weights
        values[groups] = own[: 3 * count].reshape(len(groups), -1, 3, own.shape[-1])
        self.offsets[groups] += values[groups]
        if not needed:
            return
        stiffness = points.stiffness[groups[0], 0]
        ds = points.ds[groups].ravel()
        each = stress.fluxes(tangent, terms.poisson) * stiffness
        fluxes = each[:, :, :count]
        for term in np.flatnonzero(restraints.condition[other[terms.site]] == Condition.FIXED):
            # On a mode's own fixed edge, its fluxes add up to a twist at the far end.
            site = terms.site[term]
            group, unit = self._point_flux(other[site], end=int(~ahead[site]))
            place = groups.searchsorted(group) * len(unit)
            twist = each[term, 2, count + len(vertex) + site] * (-1 if ahead[site] else 1)
            fluxes[term][:, (points.curve[groups] == other[site]).repeat(points.t.shape[1])] = 0
            fluxes[term, 0, place : place + len(unit)] = twist * unit
        self.fluxes[groups] = (
            (fluxes.reshape(terms.size, -1).T @ terms.weights)
            .reshape(3, len(groups), -1, own.shape[-1])
            .transpose(1, 2, 0, 3)
        )
        missed = _balancing(
            fluxes * ds, position[:count], tangent[:count], extra[0, terms.site], extra_tangent[0, terms.site]
        )
        outer = self.problem.outer_values(
            EdgePoints(points.cells, points.form, edge, edge, t[0, :, None], t[0, :, None])
        )[terms.site, 0]
        offsets = own[3 * count :].reshape(-1, 3, own.shape[-1])[terms.site] - outer
        work = (missed[:, None] @ np.array([outer, offsets]))[:, :, 0]
        self.energy += work[0].T @ terms.weights - terms.weights.T @ work[1]

    def _add_energy(self, values: np.ndarray, smooth: np.ndarray | None) -> None:
        """The modes' energy against each other, less the edge terms of their fluxes."""
        problem = self.problem
        points = self.points
        modes = self.problem.modes
        statics = problem.statics
        values = values.reshape(-1, modes)
        fluxes = self._weighted(self.fluxes)
        offsets = (self.offsets * self.held).reshape(-1, modes)
        self.energy += (values - offsets).T @ fluxes - fluxes.T @ offsets
        unknown = np.eye(modes)[:, statics.load_modes :]
        kelvin = [form for form in statics.forms if isinstance(form, Kelvin) and not problem.by_cells[form.part]]
        if smooth is not None and kelvin and statics.reduction.shape[1] > statics.load_modes:
            self.energy += self._weighted(smooth).T @ values
            part = points.part.repeat(points.t.shape[1])
            position = points.position.ravel()
            traction = total_stress([*kelvin], part, position, unknown).traction(points.tangent.reshape(-1, 1))
            moved = total_displacement(statics.forms, part, position, self._each) * (
                points.stiffness * points.ds
            ).reshape(-1, 1)
            self.energy[statics.load_modes :] += (traction.conj().T @ moved).real

    def term(self, trace: Trace) -> ColumnTerm:
        points = self.points
        by_cells = self.problem.by_cells
        if not (self.unheld.any() or by_cells.any()):
            return ColumnTerm(None, self.energy)
        share = ~by_cells[points.part, None, None] - self.held
        on_ordinates = trace.work(self.fluxes * (share * points.ds[..., None, None]))
        energy = self.energy.copy()
        if by_cells.any() and self.problem.statics.forms:
            self._add_cells(trace, on_ordinates, energy)
        return ColumnTerm(on_ordinates, energy)

    def _add_cells(self, trace: Trace, on_ordinates: np.ndarray, energy: np.ndarray) -> None:
        space = trace.space
        cells = trace.space.cells
        statics = self.problem.statics
        basis = cell_basis(space.degree, gauss_square(cells.gauss_points)[0], HESSIAN)
        chosen = np.flatnonzero(self.problem.by_cells[cells.part])
        modes = statics.reduction.shape[1]
        for batch in batches(len(chosen), basis.shape[1] * modes):
            cell = chosen[batch]
            points, weights = cells.gauss_rule(cell)
            part = cells.part[cell].repeat(basis.shape[1])
            hessian = as_hessian(total_stress(statics.forms, part, points.ravel(), self._each[:, :modes]))
            poisson = statics.sheet.poisson[part, None]
            weights = (weights * statics.sheet.compliance(cells.part[cell, None], points)).reshape(-1, 1)
            strain = (
                np.array(
                    [
                        hessian[0] - poisson * hessian[1],
                        hessian[1] - poisson * hessian[0],
                        2 * (1 + poisson) * hessian[2],
                    ]
                )
                * weights
            )
            local = sum(order.T @ own.reshape(len(cell), -1, modes) for order, own in zip(basis, strain, strict=True))
            on_ordinates[:, :modes] += scatter(space.of_cell[cell], np.asarray(local), space.size)
            area = cells.width[cell].repeat(basis.shape[1])[:, None] ** 2
            energy[:modes, :modes] += (hessian * area).reshape(-1, modes).T @ strain.reshape(-1, modes)


def as_hessian(stress: Stress) -> np.ndarray:
    """(N_yy, N_xx, -N_xy): the second derivatives of a stress function that would give this stress."""
    return (
        np.array([stress.trace + stress.deviator.real, stress.trace - stress.deviator.real, -stress.deviator.imag]) / 2
    )


def _balancing(
    fluxes: np.ndarray, points: np.ndarray, tangents: np.ndarray, at: np.ndarray, tangent: np.ndarray
) -> np.ndarray:
    """For each term, the fluxes at one more point with which it does no work on any plane: (term, 3)."""
    total = fluxes[:, 0].sum(1)
    moment = total * at - fluxes[:, 0] @ points - (fluxes[:, 2] - 1j * fluxes[:, 1]) @ tangents
    return np.column_stack([-total, dot(-1j * tangent, moment), dot(tangent, moment)])
