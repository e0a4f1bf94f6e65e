"""The grid equations of a slab: bending, with columns and a bed."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from grids import system
from grids.integrals import VALUE, AreaRule, point_rows
from grids.splines import cell_basis, gauss_square
from grids.stencils import products
from grids.terms import CellTerm, Term
from scheibe.bending.moments.field import BendingField
from scheibe.bending.moments.reactions import shared
from scheibe.bending.outline.patches import Patch
from scheibe.bending.stencil.balance import check_balance, edge_rows, planes, unheld
from scheibe.bending.stencil.equations import Equations
from scheibe.bending.stencil.loading import Loading
from scheibe.bending.stencil.problem import BendingProblem
from scheibe.refine.adapt import Options
from scheibe.slabs.model import Slab
from scheibe.slabs.supports import Bed


class SlabField(BendingField):
    carried: dict[int, np.ndarray]  # by the columns and beds, by the support's number

    @cached_property
    def reactions(self) -> np.ndarray:
        forces = shared(self, self.forces)
        for number, force in self.carried.items():
            forces[number] = force
        return forces[:, None]


class SlabProblem(BendingProblem):
    """Each column has a mode, whose amplitude is its reaction."""

    def __init__(self, slab: Slab, options: Options) -> None:
        super().__init__(slab, options)
        self.slab = slab
        plate = self.plate
        scale = plate.size**4 / plate.rigidity
        self.beds = {plate.names.index(name): bed.modulus * scale for name, bed in slab._of_kind(Bed).items()}
        self.bedding = sum(self.beds.values())
        self.loose = np.zeros((3, 0)) if self.beds else unheld(edge_rows(plate))

    def _patches(self) -> list[Patch]:
        return [*super()._patches(), *self.slab._heads.values()]

    def _widest(self) -> float:
        """On a bed, bending dies out within a few elastic lengths."""
        edges = self.plate.edges
        softest = self.plate.stiffness(edges.part, edges.curves.start).min()
        return 0.5 * (softest / self.bedding) ** 0.25 if self.beds else np.inf

    def _field(self, loading: Loading, degree: int, solver: system.Solver) -> SlabField:
        heads = [AreaRule.within(loading.cells, head.curves, head.part) for head in self.slab._heads.values()]
        heads = [head.times(1 / head.weights.sum()) for head in heads]
        rows = np.vstack([edge_rows(self.plate), *(head.moments() for head in heads)])
        free = unheld(rows) if self.loose.size else self.loose
        check_balance(loading, free)
        equations = Equations(loading, self.corners.modes, degree, len(heads) + self.loose.shape[1])
        space = equations.space
        first = equations.first_further
        terms = [self._bed(equations)] if self.beds else []
        self._add_columns(equations, heads)
        if self.loose.size:
            cell, places = equations.pin_places()
            terms.append(
                equations.pins(point_rows(space, cell, places), planes(places) @ self.loose, planes(places) @ free)
            )
        solution = system.solve(space, [*equations.terms(), *terms], loading.columns, equations.modes, solver)
        field = SlabField(self, equations, solution, free)
        forces = solution.amplitudes[first : first + len(heads)]
        field.carried = {
            self.plate.names.index(name): force for name, force in zip(self.slab._heads, forces, strict=True)
        }
        if self.beds:
            volume = loading.everywhere.loads(space) @ field.ordinates
            volume += sum(loading.work(loading.everywhere, mode) * amplitudes for mode, amplitudes in field.corners)
            field.carried |= {number: modulus * volume for number, modulus in self.beds.items()}
        if degree < 4:  # on the wider stencils a fit gains nothing over plain derivatives
            field.pressure = _pressure(loading, heads, forces)
            if self.beds:
                field.pressure -= self.bedding * field.bent(loading.cells.part, loading.cells.centre, False).value
        return field

    def _add_columns(self, equations: Equations, heads: list[AreaRule]) -> None:
        plate = self.plate
        for place, (name, head) in enumerate(zip(self.slab._heads, heads, strict=True), equations.first_further):
            equations.on_ordinates[:, place] = head.loads(equations.space)
            if stiffness := self.slab.supports[name].stiffness:
                equations.on_modes[place, place] = -plate.rigidity / plate.size**2 / stiffness
            for other, mode in equations.numbered_corners:
                equations.on_modes[[place, other], [other, place]] = equations.loading.work(head, mode)

    def _bed(self, equations: Equations) -> Term:
        space = equations.space
        loading = equations.loading
        for (place, mode), (other_place, other) in equations.corner_pairs():
            near = mode.nearby(loading.everywhere)
            pressure = near.times(self.bedding * mode.value(near.part, near.points))
            equations.on_modes[other_place, place] += loading.work(pressure, other)
            if other is mode:
                equations.on_ordinates[:, place] += pressure.loads(space)
        values = cell_basis(space.degree, gauss_square(space.cells.gauss_points)[0], (VALUE,))[0]
        return CellTerm(space, products(values, values), self.bedding * space.cells.width**2)


def _pressure(loading: Loading, heads: list[AreaRule], forces: np.ndarray) -> np.ndarray:
    """The mean on each cell: (cell, column)."""
    cells = loading.cells
    total = np.zeros((len(loading.cells), loading.columns))
    for column, rule in loading.rules:
        if isinstance(rule, AreaRule):
            total[rule.cell, column] += rule.weights.sum(1)
    for head, force in zip(heads, forces, strict=True):
        total[head.cell] -= np.outer(head.weights.sum(1), force)
    return total / (np.maximum(cells.share, 1e-12) * cells.width**2)[:, None]
