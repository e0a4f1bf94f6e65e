"""The corner forces that the terms on edges and joints leave over.

Along a free edge the twisting moment M_nt and the shear cancel but for a force M_nt at each end, and so does the jump
of M_nt along a joint. Where such an edge ends at a held vertex, or between two parts, that force needs its own term.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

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


def vertex_term(space: Space, form: Form, vertices: Vertices, twin: np.ndarray, modes: int) -> RowTerm:
    count = len(twin)
    # all starts, then all ends
    curve = np.tile(np.arange(count), 2)
    t = np.repeat([0.0, 1.0], count)
    points = EdgePoints.on(space.cells, form, curve, t[:, None])
    trace = Trace(space, points)
    nothing = np.zeros((2 * count, 1, 3, 1))
    value = trace.rows(trace.values, nothing).of_ordinates[::3]
    twist = trace.rows(trace.fluxes, nothing).of_ordinates[2::3]

    facing = np.append(twin + count, twin)
    on_joint = twin[curve] >= 0
    stiffness = points.stiffness[:, 0]
    share = ~form.held[curve, 0] * np.where(on_joint, stiffness / (stiffness + stiffness[facing]), 1)
    left_over = sparse.csr_array(_scaled(share, twist) - _scaled(share * on_joint, twist[facing]))

    after, before, partner = vertices
    jumps = sparse.csr_array(value[after] - _scaled(partner >= 0, value[partner]))
    fluxes = left_over[before + count] - left_over[after]
    width = space.cells.penalty_width[points.cell]
    penalty = form.penalties(space.degree).value * stiffness[after] / width[after] ** 2
    no_modes = np.zeros((len(after), modes))
    return RowTerm(Rows(jumps, no_modes), penalty, Rows(fluxes, no_modes))


def _scaled(factors: np.ndarray, rows: sparse.csr_array) -> sparse.csr_array:
    return sparse.diags_array(factors * 1.0) @ rows
