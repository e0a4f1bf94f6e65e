"""The complementary energy of elastic pads and beds.

Let j be the jump of ∇φ against the outer function, with the parts j_n and j_t. A bed's reaction R is the rate of
change of j along the edge, turned by 90°, and its energy is ∫ R² / 2k ds. Squared point by point, R would lock a
sloping edge. So the edge is cut into short runs, and on each R is projected on Legendre's polynomials P_m:

    energy = Σ (2m + 1) / (2k length) (∫ P_m R ds)²

The moments are taken by parts, so only j enters. With the curvature c, and up to a sign that the square removes,

    ∫ P R_n ds = [P j_t] + ∫ (-P' j_t + c P j_n) ds
    ∫ P R_t ds = [-P j_n] + ∫ (P' j_n + c P j_t) ds
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from grids.edges import EdgePoints, Trace, in_edge_axes
from grids.terms import ColumnTerm, Rows, RowTerm, Term
from scheibe.walls.outline.supports import Condition

if TYPE_CHECKING:
    from scheibe.walls.funicular.statics import Statics
    from scheibe.walls.stencil.equations import WallEquations
    from scheibe.walls.stencil.problem import WallProblem

# The reaction is projected on cubics over runs of two or three cells.
_MOMENTS = 4
_CELLS = 2.5
_MOMENTS_PER_CELL = 1.5  # a shorter run has too few ordinates for all four
_BELOW_ONE = 1 - 1e-12  # keeps the last piece of an edge in its last run


class _Runs(NamedTuple):
    of_group: np.ndarray  # the run of each group of points; the other arrays have an entry for each run
    edge: np.ndarray
    ends: np.ndarray  # (run, 2): its first and last t
    length: np.ndarray
    cells: np.ndarray  # its length in cells


def bed_compliance(statics: Statics) -> np.ndarray:
    """1 / k across and along each edge, in the solver's units: (edge, 2). It is 0 without a spring."""
    compliance = np.zeros((len(statics.edges), 2))
    unit = statics.sheet.rigidity / statics.body.frame.size
    for run in statics.restraints.runs:
        if run.bed is None:
            continue
        compliance[run.edges] = unit / np.array(run.bed)
        if run.condition == Condition.SLIDING:  # there is no shear to do work
            compliance[run.edges, 1] = 0
    return compliance


def pad_term(problem: WallProblem, name: str) -> ColumnTerm:
    """The energy Σ give force² / 2 of a pad's unknown forces."""
    statics = problem.statics
    in_columns = statics.reduction[statics.load_columns :]
    count = in_columns.shape[1]
    energy = np.zeros((problem.column_count, problem.column_count))
    for unknown, force in zip(statics.restraints.unknowns, in_columns, strict=True):
        if unknown.name == name:
            energy[:count, :count] += statics.sheet.rigidity * unknown.give * np.outer(force, force)
    return ColumnTerm(None, energy)


def bed_term(equations: WallEquations, name: str) -> Term:
    """The energy of a bed's reaction, where it touches the wall."""
    problem = equations.problem
    points = equations.trace.points
    touching = [run.edges for run in problem.statics.restraints.runs if run.name == name]
    if not touching:
        return ColumnTerm()
    groups = np.flatnonzero(np.isin(points.curve, np.concatenate(touching)))
    groups = groups[np.lexsort((points.t[groups, 0], points.curve[groups]))]
    runs = _runs(points, groups)
    moments = _moments_inside(equations, groups, runs) + _moments_at_ends(equations, runs)

    order = np.arange(_MOMENTS)
    used = order < np.maximum(_MOMENTS_PER_CELL * runs.cells[:, None], 1)
    weights = (2 * order + 1) / runs.length[:, None] * used
    compliance = problem.bed_compliance[runs.edge]
    return RowTerm(moments, (compliance[:, :, None] * weights[:, None]).ravel())


def _runs(points: EdgePoints, groups: np.ndarray) -> _Runs:
    """Share the groups, which are in order along each edge, among runs of about equal length in cells."""
    cells = points.cells
    edge = points.curve[groups]
    size = points.ds[groups].sum(1) / cells.width[points.cell[groups]]
    edge_size = np.bincount(edge, size)[edge]
    passed = size.cumsum() - size
    passed_on_edge = passed - passed[edge.searchsorted(edge)]
    share = (passed_on_edge + size / 2) / edge_size
    runs_on_edge = np.maximum(edge_size // _CELLS, 1)
    number = (share * runs_on_edge * _BELOW_ONE).astype(int)

    starts_run = (np.diff(edge, prepend=-1) != 0) | (np.diff(number, prepend=-1) != 0)
    first = np.flatnonzero(starts_run)
    last = np.append(first[1:], len(groups)) - 1
    run = starts_run.cumsum() - 1
    start = cells.pieces.first[groups[first]]
    end = cells.pieces.last[groups[last]]
    length = (end - start) * cells.curves.length[edge[first]]
    return _Runs(run, edge[first], np.column_stack([start, end]), length, np.bincount(run, size))


def _moments_inside(equations: WallEquations, groups: np.ndarray, runs: _Runs) -> Rows:
    """The integrals of the formula."""
    trace = equations.trace
    points = trace.points
    run = runs.of_group
    start, end = runs.ends[run].T[:, :, None]
    local = 2 * (points.t[groups] - start) / (end - start) - 1
    ds = points.ds[groups]

    values = legendre.legvander(local, _MOMENTS - 1) * ds[..., None]
    local_slopes = legendre.legvander(local, _MOMENTS - 2) @ legendre.legder(np.eye(_MOMENTS))
    slopes = local_slopes * (2 * ds / runs.length[run, None])[..., None]
    curvature = points.cells.curves.curvature[runs.edge[run], None, None]
    jumps = trace.rows(trace.values, equations.columns.offsets, groups)
    return _moments(jumps, run.repeat(local.shape[1]), values * curvature, -slopes)


def _moments_at_ends(equations: WallEquations, runs: _Runs) -> Rows:
    """The brackets of the formula."""
    statics = equations.problem.statics
    form = equations.trace.points.form
    points = EdgePoints.on(equations.space.cells, form, runs.edge.repeat(2), runs.ends.reshape(-1, 1))
    trace = Trace(equations.space, points)
    offsets = equations.problem.offsets(points)

    # A point force at the end of an edge is carried by the run before it.
    following = statics.edges.following[points.curve]
    force = statics.funicular.forces.point[following] * (points.t == 1)
    step = 1j * force[:, None]
    offsets[..., : force.shape[1]] -= in_edge_axes(np.zeros(step.shape), step, points.tangent)

    at_start = (-1.0) ** np.arange(_MOMENTS)
    at_end = np.ones(_MOMENTS)
    count = len(runs.edge)
    brackets = np.tile([-at_start, at_end], (count, 1))
    jumps = trace.rows(trace.values, offsets)
    return _moments(jumps, np.arange(count).repeat(2), np.zeros(brackets.shape), brackets)


def _moments(jumps: Rows, run: np.ndarray, alike: np.ndarray, across: np.ndarray) -> Rows:
    """Rows (run, normal or tangential, moment) from the jumps (point, 3), with weights (point, moment).

    The normal reaction takes `across` of the jump of ∂φ/∂t and `alike` of ∂φ/∂n; the tangential one is turned by 90°.
    """
    count = len(run)
    alike = alike.reshape(count, -1)
    across = across.reshape(count, -1)
    entries = np.array([[alike, across], [-across, alike]])  # (reaction, slope, point, moment)
    reaction, slope, point, moment = np.indices(entries.shape)
    rows = (2 * run[point] + reaction) * _MOMENTS + moment
    columns = 3 * point + 1 + slope
    shape = 2 * _MOMENTS * (run[-1] + 1), 3 * count
    matrix = sparse.csr_array((entries.ravel(), (rows.ravel(), columns.ravel())), shape=shape)
    return jumps.mixed(matrix)
