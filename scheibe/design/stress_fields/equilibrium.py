"""The equilibrium of a stress that is linear in each triangle, and may jump between them.

The unknowns are n_x, n_y and n_xy at three points of each triangle. A row is a force, as x + iy. Forces along the sides
are linear, and given at both ends of each; forces on the body are even in each triangle.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from scheibe.design.stress_fields.program import matrix_of
from scheibe.design.stress_fields.triangles import Triangles

CORNERS = np.eye(3)
GAUSS = (1 + 3 * np.eye(3)) / 6  # (point, corner): three points that integrate a quadratic function exactly
_NEXT = [1, 2, 0]


class Equilibrium(NamedTuple):
    """`stress` @ stresses = `lines` @ forces along the sides + `body` @ forces on the triangles."""

    places: np.ndarray  # (point, corner): where in a triangle the stresses are taken
    stress: sparse.csr_array
    lines: sparse.csr_array
    body: sparse.csr_array


def exact(triangles: Triangles) -> Equilibrium:
    """At every point of every triangle and side, so that the stresses are those of an Airy function.

    A linear stress that is within convex limits at the corners is within them everywhere.
    """
    count = len(triangles)
    on_sides = 2 * len(triangles.sides)
    shape = (on_sides + count, 9 * count)
    points = np.arange(3 * count).reshape(-1, 3)
    outward = -1j * np.sign(triangles.spans)
    runs_backwards = triangles.corners > triangles.corners[:, _NEXT]
    at_start = 2 * triangles.sides_of + runs_backwards
    at_end = 2 * triangles.sides_of + ~runs_backwards
    inside = on_sides + np.arange(count)
    stress = (
        _tractions(at_start, points, outward, shape)
        + _tractions(at_end, points[:, _NEXT], outward, shape)
        + _tractions(inside[:, None], points, -triangles.gradients, shape)
    )
    lines = sparse.eye_array(shape[0], on_sides, format="csr")
    body = matrix_of(inside, np.arange(count), 1.0, (shape[0], count))
    return Equilibrium(CORNERS, stress, lines, body)


def averaged(triangles: Triangles) -> Equilibrium:
    """Only in the virtual work of displacements that are quadratic in each triangle. Every exact field passes.

    There is a row for each node, and then one for the middle of each side.
    """
    count = len(triangles)
    nodes = len(triangles.nodes)
    sides = np.arange(len(triangles.sides))
    shape = (nodes + len(sides), 9 * count)
    points = np.arange(3 * count).reshape(-1, 3, 1)
    slopes = triangles.gradients[:, None, :] * triangles.areas[:, None, None] / 3  # (triangle, point, corner)
    of_corners = (4 * GAUSS - 1) * slopes
    of_middles = 4 * (GAUSS[:, _NEXT] * slopes + GAUSS * slopes[..., _NEXT])
    middles = nodes + triangles.sides_of
    stress = _tractions(triangles.corners[:, None, :], points, of_corners, shape)
    stress += _tractions(middles[:, None, :], points, of_middles, shape)

    ends = 2 * sides[:, None] + np.arange(2)
    lengths = triangles.lengths[:, None]
    lines = matrix_of(triangles.sides, ends, lengths / 6, (shape[0], ends.size))
    lines += matrix_of(nodes + sides[:, None], ends, lengths / 3, (shape[0], ends.size))
    body = matrix_of(middles, np.arange(count)[:, None], triangles.areas[:, None] / 3, (shape[0], count))
    return Equilibrium(GAUSS, stress, lines, body)


def _tractions(rows: np.ndarray, points: np.ndarray, normals: np.ndarray, shape: tuple[int, int]) -> sparse.csr_array:
    """The stress at each point times its normal, in its row."""
    parts = np.stack([normals.real, 1j * normals.imag, normals.imag + 1j * normals.real], axis=-1)
    return matrix_of(rows[..., None], 3 * points[..., None] + np.arange(3), parts, shape)
