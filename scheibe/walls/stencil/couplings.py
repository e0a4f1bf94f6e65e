"""The terms that no single support owns: the ties between supports, and the joints between parts."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from grids.edges import EdgePoints, Trace, in_edge_axes
from grids.joints import facing_groups, joint_term
from grids.terms import RowTerm, Term
from scheibe.walls.funicular.construction import roof

if TYPE_CHECKING:
    from scheibe.walls.stencil.equations import WallEquations

_TIE = 1000  # how much stiffer a tie is than the wall and the beds next to it
# Of a bed's compliance across the edge. The faint shear stiffness of a bed on an arc would otherwise make its tie far
# stiffer than rounding allows.
_MOST_COMPLIANCE = 1e3


def coupling_terms(equations: WallEquations) -> list[Term]:
    statics = equations.problem.statics
    terms: list[Term] = []
    tied = statics.restraints.ties()
    if len(tied):
        terms.append(_ties(equations, tied))
    if statics.edges.is_joint.any():
        terms.append(_joints(equations))
    return terms


def _ties(equations: WallEquations, tied: np.ndarray) -> RowTerm:
    """Stiff springs that hold φ and ∇φ to the outer function at the start of these edges."""
    problem = equations.problem
    cells = equations.space.cells
    points = EdgePoints.on(cells, equations.trace.points.form, tied, np.zeros((len(tied), 1)))
    trace = Trace(equations.space, points)
    jumps = trace.rows(trace.values, problem.offsets(points))

    compliance = problem.bed_compliance
    softest = np.minimum(compliance.max(1), _MOST_COMPLIANCE * compliance[:, 0])
    before = problem.statics.edges.preceding[tied]
    width = cells.width[points.cell]
    of_beds = np.maximum(softest[tied], softest[before]) / width
    on_slope = _TIE * (of_beds + points.stiffness[:, 0])
    on_value = on_slope / width**2
    return RowTerm(jumps, np.column_stack([on_value, on_slope, on_slope]).ravel())


def _joints(equations: WallEquations) -> Term:
    """The second side meets the joint in reverse, so its outer function is taken after the joint's force."""
    statics = equations.problem.statics
    restraints = statics.restraints
    points = equations.trace.points
    first, second = facing_groups(points, statics.edges.twin)
    last_of_run = np.array([run.edges[-1] for run in restraints.runs])
    last = last_of_run[restraints.run[points.curve[second]]]
    force = statics.funicular.forces.reaction[last, None]
    value, gradient = roof(force, points.position[second])
    gradient = np.broadcast_to(gradient, value.shape)
    offsets = equations.columns.offsets.copy()
    offsets[second, ..., : value.shape[-1]] -= in_edge_axes(value, gradient, points.tangent[second])
    return joint_term(equations.trace, (first, second), offsets, equations.columns.fluxes)
