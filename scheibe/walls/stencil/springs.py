"""The terms of elastic beds, and the ties that hold the stress function at single points."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from grids.edges import EdgePoints, Trace, in_edge_axes
from grids.terms import Rows, RowTerm
from scheibe.walls.outline.supports import Condition

if TYPE_CHECKING:
    from scheibe.walls.stencil.problem import WallProblem

_TIE = 1000
# the reaction is projected on cubics over runs of two or three cells
_MOMENTS = 4
_CELLS = 2.5


def bed_compliance(problem: WallProblem) -> np.ndarray:
    """Across and along each edge, in the solver's units; 0 without a spring."""
    statics = problem.statics
    compliance = np.zeros((len(statics.edges), 2))
    for run in statics.restraints.runs:
        if run.name is not None and (bed := statics.restraints.supports[run.name]._bed()):
            compliance[run.edges] = statics.sheet.rigidity / statics.body.frame.size / np.array(bed)
            compliance[run.edges, 1] *= run.condition != Condition.SLIDING
    return compliance


def tie_term(problem: WallProblem, trace: Trace, tied: np.ndarray) -> RowTerm:
    cells = trace.space.cells
    edges = problem.statics.edges
    points = EdgePoints.on(cells, trace.points.form, tied, np.zeros((len(tied), 1)))
    own = Trace(trace.space, points)
    width = cells.width[points.cell]
    compliance = bed_compliance(problem)
    # The faint shear stiffness of a bed on an arc would make its tie far stiffer than rounding allows.
    softest = np.minimum(compliance.max(1), 1e3 * compliance[:, 0])
    stiffness = _TIE * (np.maximum(softest[tied], softest[edges.preceding[tied]]) / width + points.stiffness[:, 0])
    return RowTerm(
        own.rows(own.values, problem.offsets(points)),
        np.column_stack([stiffness / width**2, stiffness, stiffness]).ravel(),
    )


def spring_term(problem: WallProblem, trace: Trace, offsets: np.ndarray) -> RowTerm:
    """The energy ∫ R² / 2k of the reaction R, which is the rate of change of ∇φ less that of the outer function.

    Squared point by point, R would lock a sloping edge. Its moments are taken by parts, so only ∇φ enters.
    """
    points = trace.points
    curves = trace.space.cells.curves
    compliance = bed_compliance(problem)
    groups = np.flatnonzero(compliance[points.curve, 0] > 0)
    groups = groups[np.lexsort((points.t[groups, 0], points.curve[groups]))]
    run, edge, ends, cells = _runs(points, groups)
    length = (ends[:, 1] - ends[:, 0]) * curves.length[edge]
    local = 2 * (points.t[groups] - ends[run, :1]) / (ends[run, 1:] - ends[run, :1]) - 1
    tests = legendre.legvander(local, _MOMENTS - 1) * points.ds[groups, :, None]
    slopes = (
        legendre.legvander(local, _MOMENTS - 2)
        @ legendre.legder(np.eye(_MOMENTS))
        * (2 * points.ds[groups] / length[run, None])[..., None]
    )
    bent = tests * curves.curvature[edge[run], None, None]
    inside = _moments(trace.rows(trace.values, offsets, groups), run.repeat(local.shape[1]), bent, -slopes)

    end_points = EdgePoints.on(points.cells, points.form, edge.repeat(2), ends.reshape(-1, 1))
    end_trace = Trace(trace.space, end_points)
    end_offsets = problem.offsets(end_points)
    # A point force at the end of an edge is carried by the run before it.
    force = problem.statics.funicular.forces.point[problem.statics.edges.following[end_points.curve]] * (
        end_points.t == 1
    )
    end_offsets[..., : force.shape[1]] -= in_edge_axes(0 * force.real[:, None], 1j * force[:, None], end_points.tangent)
    signs = np.tile([-((-1.0) ** np.arange(_MOMENTS)), np.ones(_MOMENTS)], (len(edge), 1))
    at_ends = _moments(end_trace.rows(end_trace.values, end_offsets), np.arange(len(edge)).repeat(2), 0 * signs, signs)

    order = np.arange(_MOMENTS)
    weights = (2 * order + 1) / length[:, None] * (order < np.maximum(1.5 * cells[:, None], 1))
    return RowTerm(inside + at_ends, (compliance[edge, :, None] * weights[:, None]).ravel())


def _runs(points: EdgePoints, groups: np.ndarray) -> tuple[np.ndarray, ...]:
    """The run of each of these ordered groups; and each run's edge, its first and last t, and its length in cells."""
    pieces = points.cells.pieces
    edge = points.curve[groups]
    size = points.ds[groups].sum(1) / points.cells.width[points.cell[groups]]
    total = np.bincount(edge, size)[edge]
    passed = size.cumsum() - size
    share = (passed - passed[edge.searchsorted(edge)] + size / 2) / total
    number = (share * np.maximum(total // _CELLS, 1) * (1 - 1e-12)).astype(int)
    new = (np.diff(edge, prepend=-1) != 0) | (np.diff(number, prepend=-1) != 0)
    first = np.flatnonzero(new)
    run = new.cumsum() - 1
    ends = np.column_stack([pieces.first[groups[first]], pieces.last[groups[np.append(first[1:], len(groups)) - 1]]])
    return run, edge[first], ends, np.bincount(run, size)


def _moments(jumps: Rows, run: np.ndarray, alike: np.ndarray, across: np.ndarray) -> Rows:
    """Rows (run, normal or tangential, moment) from the jumps (point, 3), with weights (point, moment).

    The normal reaction takes `across` of the jump of ∂φ/∂t and `alike` of ∂φ/∂n; the tangential one is turned by 90°.
    """
    alike = alike.reshape(len(run), -1)
    across = across.reshape(len(run), -1)
    entries = np.array([[alike, across], [-across, alike]])
    rows = (2 * run[:, None] + np.arange(2)[:, None, None, None]) * _MOMENTS + np.arange(_MOMENTS)
    columns = 3 * np.arange(len(run))[:, None] + np.array([1, 2])[:, None, None]
    places = tuple(np.broadcast_to(index, entries.shape).ravel() for index in (rows, columns))
    return jumps.mixed(sparse.csr_array((entries.ravel(), places), shape=(2 * _MOMENTS * (run[-1] + 1), 3 * len(run))))
