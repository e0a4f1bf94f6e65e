"""Lays the loads and the unknown forces on the edges, at Gauss points."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from grids.splines import gauss
from scheibe.geometry.edges import Edges
from scheibe.walls.funicular.construction import EdgeForces
from scheibe.walls.funicular.restraints import UnknownForce
from scheibe.walls.singular.closed_forms import ClosedForm, total_stress

_INTO_THE_MATERIAL = 1e-10  # of the size: a field that jumps along an edge is taken on the material's side


class EdgeLoading:
    """Fills `forces`, at `count` points on each edge. The load columns come first, then one for each unknown force."""

    def __init__(self, edges: Edges, count: int, load_columns: int, unknowns: Sequence[UnknownForce]) -> None:
        self.edges = edges
        self.count = count
        self._loads = slice(load_columns)
        columns = load_columns + len(unknowns)
        self.forces = EdgeForces(
            traction=np.zeros((len(edges), count, columns), complex),
            point=np.zeros((len(edges), columns), complex),
            reaction=np.zeros((len(edges), 3, columns)),
        )
        for column, unknown in enumerate(unknowns, load_columns):
            self._add_unknown(unknown, column)

    def add_traction(self, edges: np.ndarray, traction: np.ndarray) -> None:
        """A force per length on these edges: (edge, point, load column), or what broadcasts to that."""
        self.forces.traction[edges, :, self._loads] += traction

    def add_point_force(self, edges: np.ndarray, force: np.ndarray) -> None:
        """A force in each load column, at the start of these edges."""
        self.forces.point[edges, self._loads] += force

    def magnitude(self) -> np.ndarray:
        """The sum of the sizes of all forces in each load column."""
        mean_traction = abs(self.forces.traction[..., self._loads]).mean(1)
        spread = self.edges.curves.length @ mean_traction
        concentrated = abs(self.forces.point[:, self._loads]).sum(0)
        return np.asarray(spread + concentrated)

    def _add_unknown(self, unknown: UnknownForce, column: int) -> None:
        if unknown.pad is None:
            self.forces.reaction[unknown.last, :, column] = unknown.resultant
        else:
            x, y, _ = unknown.resultant
            length = self.edges.curves.length[unknown.pad].sum()
            self.forces.traction[unknown.pad, :, column] = complex(x, y) / length
        if unknown.opposite >= 0:
            self.forces.reaction[unknown.opposite, :, column] -= unknown.resultant


def take_off(forms: list[ClosedForm], edges: Edges, forces: EdgeForces, columns: int) -> None:
    """Take what these closed forms carry off the tractions, in the first `columns` columns."""
    if not forms:
        return
    count = forces.traction.shape[1]
    nodes, _ = gauss(count)
    points, tangents = edges.curves.at(np.arange(len(edges))[:, None], nodes)
    inside = points + _INTO_THE_MATERIAL * 1j * tangents
    stress = total_stress(forms, edges.part.repeat(count), inside.ravel(), np.eye(columns))
    carried = stress.traction(tangents.reshape(-1, 1))
    forces.traction[..., :columns] -= carried.reshape(len(edges), count, columns)
