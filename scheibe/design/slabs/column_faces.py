"""The faces of a column, along which the moments and the top steel of a slab are averaged."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from scheibe.core.dimensions import MOMENT_PER_LENGTH
from scheibe.core.tables import Quantity
from scheibe.design.common import COMBINATION
from scheibe.design.grades import STEEL_PER_LENGTH
from scheibe.design.peaks.greatest import UTILISATION
from scheibe.geometry.curves import TOUCH
from scheibe.plane.body import Body
from scheibe.slabs.supports.column import Column, head_of

_CLEARANCE = 20 * TOUCH  # puts a face outside a head that is as wide as the column

COLUMNS = (
    Quantity("face", meaning="the side of the column that needs more steel"),
    Quantity("m_centre", MOMENT_PER_LENGTH, "m_x or m_y over the column's centre"),
    Quantity("m_face", MOMENT_PER_LENGTH, "its mean along the face"),
    Quantity("m_top", MOMENT_PER_LENGTH, "the mean there of the Wood-Armer moment for the top bars"),
    Quantity("a_top", STEEL_PER_LENGTH, "the mean there of the top bars"),
    UTILISATION,
    COMBINATION,
    Quantity("singular", meaning="the face meets a singular point's zone"),
)
NOTE = (
    "A column presses on its head, evenly unless it takes moments. A head that is no rectangle along x and y has the "
    "faces of one with its area and its ratio of second moments. Punching has a check of its own."
)


class Face(NamedTuple):
    name: str  # such as "-x"
    start: np.ndarray  # in the model's units
    end: np.ndarray


def faces_of(body: Body, column: Column, axis: int) -> Iterator[Face]:
    """Those of the two faces across this axis that lie in the slab."""
    head = head_of(column)
    aspect = (head.inertia[0, 0] / head.inertia[1, 1]) ** 0.25
    half_sides = np.diag(column.size or np.sqrt(head.area) * np.array([aspect, 1 / aspect])) / 2
    across = half_sides[axis]
    along = half_sides[1 - axis]
    across[axis] += _CLEARANCE * body.frame.size
    for sign, middle in (("-", head.centre - across), ("+", head.centre + across)):
        face = Face(sign + "xy"[axis], middle - along, middle + along)
        start, end = body.frame.inward([face.start, face.end])
        if body.edges.across(start, end):
            yield face
