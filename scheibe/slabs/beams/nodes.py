"""Where spans of beams meet each other or a rigid support.

The slab's joints and held edges pass on the slab's own forces only. Those of the beams need Nitsche's terms of their
own: at a node, the deflections and slopes of all ends must fit one plane, which the supports there may hold.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy import sparse

from grids.terms import Rows, RowTerm
from scheibe.bending.outline.body import ON_EDGE
from scheibe.bending.outline.plate import Plate
from scheibe.bending.singular.corners import STRAIGHT
from scheibe.bending.stencil.contribution import Forces
from scheibe.geometry.curves import nearest

if TYPE_CHECKING:
    from scheibe.bending.moments.field import BendingField
    from scheibe.bending.stencil.equations import Equations

SAME_NODE = 3 * ON_EDGE


class SpanEnd(NamedTuple):
    """The `values` are rows for W and its slopes in the `ways`. Each has a flux that works on it, and a penalty."""

    position: complex
    ways: list[complex]
    values: list[sparse.csr_array]
    fluxes: list[sparse.csr_array]
    penalty: list[float]


class _Node:
    """`plane` gives the values of its ends from W, W_x and W_y. `misfit` leaves what no admissible plane explains."""

    def __init__(self, ends: Sequence[SpanEnd], plate: Plate) -> None:
        self.ends = ends
        self.position = ends[0].position
        rows = []
        for end in ends:
            rows += [(1.0, 0.0, 0.0), *((0.0, way.real, way.imag) for way in end.ways)]
        self.plane = np.array(rows)
        self.supports, held = _held_at(plate, self.position)
        admissible = np.eye(3) - _projector(held.T)
        self.misfit = np.eye(len(rows)) - _projector(self.plane @ admissible)


def _projector(columns: np.ndarray) -> np.ndarray:
    """Onto their span. Directions that differ only by the rounding of coordinates count as one."""
    basis, sizes, _ = np.linalg.svd(columns, full_matrices=False)
    basis = basis[:, sizes > STRAIGHT]
    return basis @ basis.T


def _held_at(plate: Plate, point: complex) -> tuple[np.ndarray, np.ndarray]:
    """The rigid supports at a point, and what they hold there, as rows on W, W_x and W_y."""
    held = np.flatnonzero(plate.held)
    rows = [(0.0, 0.0, 0.0)]
    if not len(held):
        return held, np.array(rows)
    curves = plate.edges.curves[held]
    touching = [(edge, 0.0) for edge in np.flatnonzero(abs(curves.start - point) < SAME_NODE)]
    touching += [(edge, 1.0) for edge in np.flatnonzero(abs(curves.end - point) < SAME_NODE)]
    (closest,), (t,), (distance,) = nearest(curves, np.array([point]))
    if distance < SAME_NODE:
        touching.append((closest, t))
    for edge, t in touching:
        _, (tangent,) = curves.at(np.array([edge]), np.array([t]))
        rows += [(1.0, 0.0, 0.0), (0.0, tangent.real, tangent.imag)]
        if plate.clamped[held[edge]]:
            rows.append((0.0, -tangent.imag, tangent.real))
    supports = np.unique(plate.support[held[[edge for edge, _ in touching]]])
    return supports, np.array(rows)


class Nodes:
    """All nodes of the beams on one grid, as one `term`."""

    def __init__(self, ends: Sequence[SpanEnd], equations: Equations) -> None:
        positions = np.array([end.position for end in ends])
        first_there = (abs(positions[:, None] - positions) < SAME_NODE).argmax(1)
        self.nodes = []
        for first in np.unique(first_there):
            own = [ends[number] for number in np.flatnonzero(first_there == first).tolist()]
            self.nodes.append(_Node(own, equations.plate))

        ordered = [end for node in self.nodes for end in node.ends]
        values = sparse.vstack([row for end in ordered for row in end.values], format="csr")
        fluxes = sparse.vstack([row for end in ordered for row in end.fluxes], format="csr")
        penalty = np.concatenate([end.penalty for end in ordered])
        feet = np.vstack([self._feet(node, equations) for node in self.nodes])
        misfit = sparse.block_diag([node.misfit for node in self.nodes], format="csr")
        jumps = Rows(values, -feet).mixed(misfit)
        self.term = RowTerm(jumps, penalty, Rows(fluxes, np.zeros(feet.shape)))

    @staticmethod
    def _feet(node: _Node, equations: Equations) -> np.ndarray:
        """The settlement of a node, for each value of its ends and each column."""
        loading = equations.loading
        feet = np.zeros((len(node.plane), equations.columns))
        if len(node.supports):
            feet[:, : loading.groups] = np.outer(node.plane[:, 0], loading.settled[node.supports].mean(0))
        return feet

    def reactions(self, field: BendingField) -> list[Forces]:
        """Supports that meet at a node share its force equally."""
        forces = self.term.forces(field.ordinates, field.amplitudes)
        counts = [len(node.plane) for node in self.nodes]
        found = []
        for node, own in zip(self.nodes, np.split(forces, np.cumsum(counts)[:-1]), strict=True):
            count = len(node.supports)
            if count:
                force, along_x, along_y = node.plane.T @ node.misfit @ own / count
                shares = np.ones((count, 1))
                couple = along_x + 1j * along_y
                found.append(Forces(node.supports, np.full(count, node.position), shares * force, shares * couple))
        return found
