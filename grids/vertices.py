"""The corner forces that the terms on edges and joints leave over.

Along a free edge the twisting moment M_nt and the shear cancel but for a force M_nt at each end, and so does the jump
of M_nt along a joint. Where such an edge ends at a held vertex, or between two parts, that force needs its own term.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from grids.cut_cells import Cells
from grids.edges import EdgePoints, Trace
from grids.form import Form
from grids.nested import Space
from grids.terms import Rows, RowTerm


class Vertices(NamedTuple):
    """Corners of parts, each at the start of the curve `after` and the end of the curve `before`.

    A corner is tied to the one at the start of the curve `partner`, or is held at zero where that is -1.
    """

    after: np.ndarray
    before: np.ndarray
    partner: np.ndarray


def vertex_term(space: Space, form: Form, vertices: Vertices, twin: np.ndarray, columns: int) -> RowTerm:
    """Nitsche's term at each vertex: the jump is that of φ, and the flux is the corner force.

    `twin` gives for each curve the one that runs back along it, or -1.
    """
    count = len(twin)
    ends = curve_ends(space.cells, form)
    trace = Trace(space, ends)
    nothing = np.zeros((2 * count, 1, 3, 1))
    value = trace.rows(trace.values, nothing).of_ordinates[0::3]
    twist = trace.rows(trace.fluxes, nothing).of_ordinates[2::3]

    after, _, partner = vertices
    jumps = sparse.csr_array(value[after] - _scaled(partner >= 0, value[partner]))
    fluxes = sparse.csr_array(corner_forces(ends, vertices, twin) @ twist)
    width = space.cells.penalty_width[ends.cell[after]]
    penalty = form.penalties(space.degree).value * ends.peak_stiffness[after, 0] / width**2
    no_columns = np.zeros((len(after), columns))
    return RowTerm(Rows(jumps, no_columns), penalty, Rows(fluxes, no_columns.copy()))


def curve_ends(cells: Cells, form: Form) -> EdgePoints:
    """The starts of all curves, then their ends."""
    count = len(form.held)
    curve = np.tile(np.arange(count), 2)
    t = np.repeat([0.0, 1.0], count)
    return EdgePoints.on(cells, form, curve, t[:, None])


def corner_forces(ends: EdgePoints, vertices: Vertices, twin: np.ndarray) -> sparse.csr_array:
    """What takes M_nt at the `curve_ends` to the force at each vertex."""
    count = len(twin)
    left_over = _left_over(ends, sparse.eye_array(2 * count, format="csr"), twin)
    return sparse.csr_array(left_over[vertices.before + count] - left_over[vertices.after])


def _left_over(ends: EdgePoints, twist: sparse.csr_array, twin: np.ndarray) -> sparse.csr_array:
    """The force at each end of each curve: M_nt on a free edge, a share of its jump on a joint, and none if held."""
    facing = np.append(twin + len(twin), twin)
    on_joint = twin[ends.curve] >= 0
    is_free = ~ends.form.held[ends.curve, 0]
    stiffness = ends.peak_stiffness[:, 0]
    joint_share = stiffness / (stiffness + stiffness[facing])
    share = is_free * np.where(on_joint, joint_share, 1)
    own = _scaled(share, twist)
    opposite = _scaled(share * on_joint, twist[facing])
    return sparse.csr_array(own - opposite)


def _scaled(factors: np.ndarray, rows: sparse.csr_array) -> sparse.csr_array:
    return sparse.diags_array(factors.astype(float)) @ rows
