"""The equations of bending on one grid, with splines of one degree."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np
from scipy import sparse

from grids.edges import EdgeTerm, Trace
from grids.form import interior_terms
from grids.integrals import PointRule, point_rows
from grids.joints import facing_groups, joint_term
from grids.nested import Space
from grids.terms import ColumnTerm, Rows, RowTerm, Term
from grids.vertices import vertex_term
from scheibe.bending.singular.modes import CornerMode
from scheibe.bending.stencil.loading import Loading

_PIN = 100.0  # about the stiffness of the plate itself


class Equations:
    """The modes are the groups of loads, the closed forms of the `corners`, and `further` ones of a slab or a shell.

    `on_ordinates` and `on_modes` gather what the modes do; each kind adds its own share before it takes the `terms`.
    """

    def __init__(self, loading: Loading, corners: Sequence[CornerMode], degree: int, further: int) -> None:
        self.loading = loading
        self.corners = corners
        self.plate = loading.plate
        points = loading.points
        self.space = space = Space(loading.cells, degree)
        self.first_further = loading.columns + len(corners)
        self.modes = modes = self.first_further + further
        self.on_ordinates = np.zeros((space.size, modes))
        self.on_modes = np.zeros((modes, modes))
        self.on_ordinates[:, : loading.columns] = -loading.forces(space)
        self.sources = np.array([self._add_corner(place, mode) for place, mode in self.numbered_corners])
        self.edge = EdgeTerm(Trace(space, points), np.zeros((*points.t.shape, 3, modes)))
        vertices = self.plate.vertices[0]
        twin = self.plate.edges.twin
        self.vertex = vertex_term(space, points.form, vertices, twin, modes) if len(vertices.after) else None
        self.walls = [self._loose_wall(*wall) for wall in self.plate.loose_walls]

    @property
    def numbered_corners(self) -> list[tuple[int, CornerMode]]:
        return list(enumerate(self.corners, self.loading.columns))

    def _add_corner(self, place: int, mode: CornerMode) -> float:
        """Returns the force that the mode carries to the supports."""
        loading = self.loading
        near = mode.nearby(self.loading.everywhere)
        source = near.times(self.plate.stiffness(near.part, near.points) * mode.source(near.part, near.points))
        self.on_ordinates[:, place] += source.loads(self.space)
        for other_place, other in self.numbered_corners:
            if other.centre == mode.centre:
                self.on_modes[other_place, place] += loading.work(source, other)
        for column, rule in loading.rules:
            self.on_modes[place, column] -= loading.work(rule, mode)
        return float(source.weights.sum())

    def corner_pairs(self) -> list[tuple[tuple[int, CornerMode], tuple[int, CornerMode]]]:
        """Those that overlap."""
        return [
            (one, other) for one, other in product(self.numbered_corners, repeat=2) if one[1].centre == other[1].centre
        ]

    def _loose_wall(self, support: int, lines: object, part: np.ndarray) -> tuple[int, PointRule, RowTerm]:
        """A penalty on the deflection."""
        cells = self.space.cells
        points = self.loading.points
        rule = PointRule.along(cells, lines, part, points.t.shape[1])  # type: ignore[arg-type]
        stiffness = self.plate.stiffness(cells.part[rule.cell], rule.points) / cells.width[rule.cell] ** 3
        of_modes = np.zeros((len(rule.cell), self.modes))
        for place, mode in self.numbered_corners:
            of_modes[:, place] = mode.value(cells.part[rule.cell], rule.points)
        rows = Rows(point_rows(self.space, rule.cell, rule.points), of_modes)
        return support, rule, RowTerm(rows, points.form.penalties(self.space.degree).value * stiffness * rule.weights)

    def _joint(self) -> RowTerm:
        """Over a wall each side is held on its own, and only the slope is tied."""
        points = self.loading.points
        sides = facing_groups(points, self.plate.edges.twin)
        nothing = np.zeros((*points.t.shape, 3, 1))
        term = joint_term(self.edge.trace, sides, nothing, nothing)
        tied = np.flatnonzero(~points.form.held[points.curve[sides[0]]].repeat(points.t.shape[1], axis=0))
        assert term.fluxes is not None
        jumps, fluxes = (
            Rows(rows.of_ordinates[tied], np.zeros((len(tied), self.modes))) for rows in (term.jumps, term.fluxes)
        )
        return replace(term, jumps=jumps, penalty=term.penalty[tied], fluxes=fluxes)

    def terms(self) -> list[Term]:
        terms = [*interior_terms(self.space, self.loading.points.form), self.edge]
        terms += [ColumnTerm(self.on_ordinates, self.on_modes), *(term for _, _, term in self.walls)]
        terms += [] if self.vertex is None else [self.vertex]
        return [*terms, self._joint()] if self.plate.edges.is_joint.any() else terms

    def pin_places(self) -> tuple[np.ndarray, np.ndarray]:
        """Cells that may carry a pin, and their centres."""
        cells = self.space.cells
        solid = np.flatnonzero(cells.share >= min(cells.share.max(), 0.9))
        solid = solid[cells.width[solid] > cells.width[solid].max() / 3]
        return solid, cells.centre[solid]

    def pins(self, rows: sparse.csr_array, loose: np.ndarray, free: np.ndarray) -> RowTerm:
        """Springs that make the matrix of the ordinates regular. The last modes move their feet, so they carry nothing.

        `loose` has the value of each row in the motions that only columns hold, if anything; `free` in those that
        nothing holds.
        """
        from scipy.linalg import qr

        count = loose.shape[1]
        chosen = qr(loose.T, mode="r", pivoting=True)[1][:count]
        self.on_modes[-count:, -count:] += _PIN * free[chosen] @ free[chosen].T
        return RowTerm(Rows(rows[chosen], -np.eye(count, self.modes, self.modes - count)), np.full(count, _PIN))
