"""The grid equations of a wall: least complementary energy among the stress functions that fit the outer one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from grids import system
from grids.curves import Curves
from grids.cut_cells import Cells
from grids.edges import EdgePoints, EdgeTerm, Trace, in_edge_axes
from grids.form import Form, interior_terms
from grids.joints import facing_groups, joint_term
from grids.law import Law
from grids.nested import Space
from grids.stress_differences import edge_samples
from grids.terms import ColumnTerm, Term
from scheibe.plane.body import body_of
from scheibe.refine.features import SMOOTH, Feature, Features
from scheibe.refine.layout import Layout
from scheibe.refine.recipes import Recipe
from scheibe.walls.funicular.construction import OuterFunction, roof
from scheibe.walls.funicular.statics import Statics
from scheibe.walls.outline.supports import Condition
from scheibe.walls.singular.closed_forms import ClosedForm, total_stress
from scheibe.walls.singular.corners import Corners
from scheibe.walls.singular.edge_modes import EdgeModes, as_hessian
from scheibe.walls.stencil.springs import bed_compliance, spring_term, tie_term
from scheibe.walls.stresses.field import WallField


class WallProblem:
    """`with_modes` allows unknown amplitudes for the corners; without them the grid does their work."""

    def __init__(self, statics: Statics, recipe: Recipe, with_modes: bool) -> None:
        self.statics = statics
        edges = statics.edges
        sheet = statics.sheet
        self.by_cells = statics.body.tapered.copy()
        self.by_cells[[line.part for line, _, _ in statics.floors if not line.clear]] = True
        self.corners = Corners(statics, recipe, ~self.by_cells, with_modes)
        self.modes = self.corners.modes
        self.outer = OuterFunction(statics.funicular)
        self.forms: list[ClosedForm] = [*statics.forms, *self.corners.terms]
        plane = np.where(edges.is_hole, edges.is_hole.cumsum() - 1, -1)[edges.ring]
        centres = (np.add.reduceat(edges.curves.start, edges.ring_starts) / np.bincount(edges.ring))[edges.is_hole]
        self.form = Form(
            Law.isotropic(-sheet.poisson),
            statics.body.tapered,
            sheet.compliance,
            sheet.growth,
            statics.restraints.held,
            plane,
            centres,
        )
        elastic = bed_compliance(self).any(1)
        self.on_springs = bool(elastic.any())
        self._unstrained = (statics.restraints.condition == Condition.FIXED) & ~elastic
        self.layout = self._layout(recipe)

    def _layout(self, recipe: Recipe) -> Layout:
        statics = self.statics
        edges = self.statics.edges
        terms = self.corners.terms
        found = list(self.corners.features)
        poles = [statics.poles]
        lines = []
        for line, _, _ in statics.floors:
            ends = np.array(line.poles)
            rough = self.by_cells[line.part]
            inside = edges.part_at(ends) == line.part
            found += [Feature(end, 1, 1 if rough else SMOOTH) for end in ends[inside].tolist()]
            poles.append(ends[np.array([line.clear] * 2)])
            if rough:  # the cells' Gauss points do not follow the jump of the floor's field
                lines.append((Curves.lines(line.start, line.end), min(0.03, 0.3 * recipe.tolerance**0.5)))
        poles += [own.position[own.sink != 0] + 1 / own.sink[own.sink != 0] for own in terms]
        vertices = np.concatenate([np.zeros(0, int), *(own.vertex for own in terms)])
        graded = np.append(2 * vertices, 2 * edges.preceding[vertices] + 1)
        features = Features(found, edges, body_of(statics.wall).probe_places.points, recipe.steepest)
        return Layout(
            edges, features, recipe, np.concatenate(poles), lines, graded, finest=5e-5 if self.on_springs else 1e-5
        )

    def outer_values(self, points: EdgePoints) -> np.ndarray:
        """The outer function's (φ, ∂φ/∂n, ∂φ/∂t): (group, point, 3, mode)."""
        value, gradient = self.outer.at(points.curve, points.t, points.position)
        values = np.zeros((*points.t.shape, 3, self.modes))
        values[..., : value.shape[-1]] = in_edge_axes(value, gradient, points.tangent)
        return values

    def offsets(self, points: EdgePoints) -> np.ndarray:
        """The closed forms' stress function, less the outer function."""
        offsets = -self.outer_values(points)
        for terms in self.corners.terms:
            own = points.part[:, 0] == terms.part
            value, gradient = terms.potential(points.position[own].ravel(), np.eye(self.modes))
            offsets[own] += in_edge_axes(value, gradient, points.tangent[own].ravel()).reshape(offsets[own].shape)
        return offsets

    def solve(self, cells: Cells, degrees: Sequence[int], solver: system.Solver, firmness: float) -> list[WallField]:
        points = EdgePoints.gauss(cells, replace(self.form, firmness=firmness), self.layout.recipe.edge_points)
        modes = EdgeModes(self, points)
        fields = {}
        corner_amplitudes = None
        # The widest stencil tells best how strong each corner's modes are, and the others take them as known.
        for degree in sorted(degrees, reverse=True):
            space = Space(cells, degree, extra=3 * len(self.form.plane_centres))
            edge = EdgeTerm(Trace(space, points), modes.offsets)
            terms = [
                *interior_terms(space, points.form),
                edge,
                modes.term(edge.trace),
                *self._support_terms(edge.trace, modes),
            ]
            solution = system.solve(space, terms, self.statics.load_modes, self.modes, solver, corner_amplitudes)
            corner_amplitudes = solution.amplitudes[self.statics.reduction.shape[1] :]
            fields[degree] = WallField(
                self, space, solution, edge_samples(edge, solution, (self._unstrained, modes.fluxes[:, :, 1]))
            )
        return [fields[degree] for degree in degrees]

    def _support_terms(self, trace: Trace, modes: EdgeModes) -> list[Term]:
        statics = self.statics
        restraints = self.statics.restraints
        terms: list[Term] = []
        if any(give := [statics.sheet.rigidity * mode.give for mode in restraints.modes]):
            forces = np.pad(
                statics.reduction[statics.load_modes :], ((0, 0), (0, self.modes - statics.reduction.shape[1]))
            )
            terms.append(ColumnTerm(None, forces.T * give @ forces))
        if len(tied := restraints.ties()):
            terms.append(tie_term(self, trace, tied))
        if self.on_springs:
            terms.append(spring_term(self, trace, modes.offsets))
        if statics.edges.is_joint.any():
            terms.append(self._joint_term(trace, modes))
        return terms

    def _joint_term(self, trace: Trace, modes: EdgeModes) -> Term:
        """The second side meets the joint in reverse, so its outer function is taken after the joint's force."""
        points = trace.points
        restraints = self.statics.restraints
        first, second = facing_groups(points, self.statics.edges.twin)
        last = np.array([run.edges[-1] for run in restraints.runs])[restraints.run[points.curve[second]]]
        value, gradient = roof(self.statics.funicular.forces.reaction[last, None], points.position[second])
        offsets = modes.offsets.copy()
        offsets[second, ..., : value.shape[-1]] -= in_edge_axes(value, gradient + 0 * value, points.tangent[second])
        return joint_term(trace, (first, second), offsets, modes.fluxes)

    def measure(
        self, fields: Sequence[WallField], fitted: Sequence[bool], part: np.ndarray, points: np.ndarray
    ) -> list[np.ndarray]:
        """σ_x, σ_y and τ_xy."""
        amplitudes = np.hstack([field.amplitudes for field in fields])
        closed = as_hessian(total_stress(self.forms, part, points, amplitudes)).reshape(
            3, len(points), len(fields), amplitudes.shape[1] // len(fields)
        )
        hessian = np.array([field.hessian(part, points, fit) for field, fit in zip(fields, fitted, strict=True)])
        hessian += closed.transpose(2, 0, 1, 3)
        return [
            hessian[:, [1, 0, 2]] * (np.array([[1], [1], [-1]]) / self.statics.body.thickness(part, points))[..., None]
        ]
