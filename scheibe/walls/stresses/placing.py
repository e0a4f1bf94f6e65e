"""The rigid motion of each part with which a strained wall best meets its supports and joints, by least squares.

A displacement is a row here: first its factors on the three rigid motions of each part, then its value in each column
of the solution. Each condition is the mean square of such rows, and adds its normal equations (motion, row).
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from grids.curves import dot
from grids.cut_cells import Cells
from grids.edges import EdgePoints
from grids.elasticity import rigid_motions
from grids.joints import facing_groups
from grids.splines import gauss_square
from scheibe.walls.outline.supports import Condition
from scheibe.walls.singular.closed_forms import INSIDE

if TYPE_CHECKING:
    from scheibe.walls.funicular.restraints import Run
    from scheibe.walls.stresses.field import WallField

Strained = Callable[[np.ndarray, np.ndarray], np.ndarray]  # u_x + i u_y (point, column), from parts and points
_LEAST_SHARE = 1e-6  # of a cut cell; with less material it has no reliable centroid


def motions_of_parts(field: WallField, degree: int, strained: Strained) -> np.ndarray:
    """The two slides and the turn: (part, 3, column). `degree` is that of the displacements' splines."""
    return _Placing(field, degree, strained).solve()


class _Placing:
    def __init__(self, field: WallField, degree: int, strained: Strained) -> None:
        self.field = field
        self.statics = field.problem.statics
        self.strained = strained
        self.parts = len(self.statics.body.laws)
        self.motions = 3 * self.parts
        self.points = EdgePoints.gauss(field.space.cells, field.problem.form, degree + 1)
        self.moved = self._edge_rows()  # (group, point, row)

    def solve(self) -> np.ndarray:
        equations = self._of_pads()
        for run in self.statics.restraints.runs:
            if run.name is not None:
                equations += self._of_run(run.name, run)
        if self.parts > 1:
            equations += self._of_joints()
        if self.statics.free_motions.size:
            equations += self._of_free_motions()
        matrix, known = np.split(equations, [self.motions], axis=1)
        return np.linalg.solve(matrix, -known).reshape(self.parts, 3, -1)

    def _rows(self, part: np.ndarray, position: np.ndarray) -> np.ndarray:
        """The displacement of each point: (point, row)."""
        rigid = np.zeros((len(part), self.parts, 3), complex)
        rigid[np.arange(len(part)), part] = rigid_motions(position)
        return np.hstack([rigid.reshape(len(part), -1), self.strained(part, position)])

    def _edge_rows(self) -> np.ndarray:
        points = self.points
        part = points.part.repeat(points.t.shape[1])
        inside = points.position + 1j * INSIDE * points.tangent
        return self._rows(part, inside.ravel()).reshape(*points.t.shape, -1)

    def _mean_square(self, rows: np.ndarray, ds: np.ndarray) -> np.ndarray:
        """The normal equations of rows (group, point, row) with the weights `ds` (group, point)."""
        rows = rows.reshape(-1, rows.shape[-1])
        weighted = rows[:, : self.motions].conj().T * ds.ravel()
        return (weighted @ rows).real / ds.sum()

    def _against_ground(self, support: str, groups: np.ndarray) -> np.ndarray:
        """The rows of these groups of points, less the motion of the ground under a support."""
        position = self.points.position[groups]
        ground = self.field.ground_at(support, position.ravel()) * self.statics.sheet.rigidity
        rows = self.moved[groups]
        rows[..., self.motions :] -= ground.reshape(*position.shape, -1)
        return rows

    def _of_pads(self) -> np.ndarray:
        """The mean displacement of a pad in the direction of each force is -give force."""
        statics = self.statics
        equations = np.zeros((self.motions, self.moved.shape[-1]))
        for unknown, force in zip(statics.restraints.unknowns, self.field.forces, strict=True):
            if unknown.pad is None or unknown.name is None:
                continue
            on_pad = np.isin(self.points.curve, unknown.pad)
            ds = self.points.ds[on_pad]
            along_force = dot(complex(*unknown.resultant[:2]), self._against_ground(unknown.name, on_pad))
            mean = np.tensordot(ds, along_force, 2) / ds.sum()
            mean[self.motions :] += statics.sheet.rigidity * unknown.give * force
            equations += np.outer(mean[: self.motions], mean)
        return equations

    def _of_run(self, name: str, run: Run) -> np.ndarray:
        """A fixed or sliding edge follows the ground. A bed gives way just so far that it exerts its reaction."""
        statics = self.statics
        on_run = np.isin(self.points.curve, run.edges)
        ds = self.points.ds[on_run]
        in_edge_axes = self._against_ground(name, on_run) * self.points.tangent[on_run, :, None].conj()
        equations = self._mean_square(in_edge_axes.imag, ds)
        if run.condition != Condition.SLIDING:
            along = 1 if run.bed is None else run.bed[1] / run.bed[0]
            equations += along * self._mean_square(in_edge_axes.real, ds)
        if run.bed is not None:
            in_columns = statics.funicular.forces.reaction[run.edges[-1]]
            reaction = in_columns @ self.field.amplitudes[: in_columns.shape[1]]
            compliance = statics.sheet.rigidity / statics.body.frame.size / run.bed[0]
            first = 3 * statics.edges.part[run.edges[0]]
            equations[first : first + 3, self.motions :] += reaction * compliance / ds.sum()
        return equations

    def _of_joints(self) -> np.ndarray:
        """The two sides of a joint move together."""
        first, second = facing_groups(self.points, self.statics.edges.twin)
        gap = self.moved[first] - self.moved[second, ::-1]
        return self._mean_square(gap, self.points.ds[first])

    def _of_free_motions(self) -> np.ndarray:
        """The mean of each motion that the supports leave free is zero."""
        points = self.points
        part, position, area = _area_rule(points.cells)
        shift = area @ self._rows(part, position) / area.sum()
        # By Stokes' theorem, the mean rotation is the circulation over twice the area.
        along_edge = dot(points.tangent[..., None], self.moved)
        turn = np.tensordot(points.ds, along_edge, 2) / (2 * area.sum())
        centroid = area @ position / area.sum()
        about_centroid = np.array([[1, 0, -centroid.imag], [0, 1, centroid.real], [0, 0, 1]])
        free = about_centroid @ self.statics.free_motions
        means = free.T @ np.array([shift.real, shift.imag, turn])
        return means.T[: self.motions] @ means


def _area_rule(cells: Cells) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The part, place and area of four Gauss points in each whole cell, and of the centroid of each cut one."""
    whole = np.setdiff1d(np.arange(len(cells)), cells.cut)
    in_whole = cells.corner[whole, None] + cells.width[whole, None] * gauss_square(2)[0]
    cut = cells.cut[cells.share[cells.cut] > _LEAST_SHARE]
    points, weights = cells.gauss_rule(cut)
    centroids = (points * weights).sum(1) / cells.share[cut]
    cell = np.append(whole.repeat(4), cut)
    share = np.append(np.full(in_whole.size, 0.25), cells.share[cut])
    return cells.part[cell], np.append(in_whole, centroids), cells.width[cell] ** 2 * share
