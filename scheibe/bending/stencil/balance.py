"""The rigid motions that the supports leave free, and whether the loads would set them going.

A motion is a column: the first three entries give its deflection a + b x + c y. A shell has three more, in its plane.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.errors import MechanismError
from scheibe.core.model import load_groups
from scheibe.geometry.region import Frame

if TYPE_CHECKING:
    from scheibe.bending.outline.plate import Plate
    from scheibe.bending.stencil.loading import Loading

ENDS_AND_MIDDLE = np.linspace(0, 1, 3)  # of an edge: a rigid motion that is held there is held all along it
_IN_LINE = 2e-5  # of the size: supports that leave a straight line by less than this hold no turn about it
_BALANCED = 1e-6  # of the loads: less work than this in a free motion is an error of the Gauss rules
_SLIGHT = 1e-6  # a smaller component of a unit vector is rounding
_EXACT = 1e-9  # the same, where it decides the words of a message


def planes(points: np.ndarray) -> np.ndarray:
    """1, x and y along a new last axis."""
    return np.stack([np.ones(points.shape), points.real, points.imag], axis=-1)


def edge_rows(plate: Plate) -> np.ndarray:
    """What the held edges and joints hold of a plane deflection: its heights, and its slopes across clamped ones."""
    curves = plate.edges.curves
    points, tangent = curves.at(np.arange(len(curves))[:, None], ENDS_AND_MIDDLE)
    heights = planes(points[plate.held].ravel())
    slopes = planes(1j * tangent[plate.clamped].ravel())
    slopes[:, 0] = 0
    return np.vstack([heights, slopes])


def unheld(rows: np.ndarray) -> np.ndarray:
    """The motions in which all these rows vanish."""
    count = rows.shape[1]
    padded = np.vstack([rows, np.zeros((count, count))])  # so that there is a singular value for each motion
    _, sizes, motions = np.linalg.svd(padded, full_matrices=False)
    negligible = _IN_LINE * max(len(rows), 1) ** 0.5 / 3
    return motions[sizes <= negligible].T


def deflections(motions: np.ndarray) -> np.ndarray:
    """The planes among some motions, as orthonormal columns."""
    if not motions.size:
        return np.zeros((3, 0))
    basis, sizes, _ = np.linalg.svd(motions[:3], full_matrices=False)
    return basis[:, sizes > _SLIGHT]


def check_balance(loading: Loading, free: np.ndarray) -> None:
    """Refuse loads that do work in a free motion."""
    free = deflections(free)
    work = abs(free.T @ loading.totals).max(0, initial=0)
    least = _BALANCED * loading.magnitude
    unbalanced = np.flatnonzero(work > least)
    if not len(unbalanced):
        return
    group = unbalanced[0]
    model = loading.plate.model
    case = load_groups(model)[group]
    noun = model.kind.replace("-", " ")
    motion = _described(free, loading.totals[:, group], least[group], loading.plate.body.frame)
    loads = f"the loads of case '{case}'" if case else "the loads"
    mend = "Add a support that holds it." if model.supports else "Add supports."
    message = f"the {noun} is a mechanism: it is free to {motion}, and {loads} push it that way. {mend}"
    raise MechanismError(message, ("supports",))


def _described(free: np.ndarray, load: np.ndarray, least: float, frame: Frame) -> str:
    """The free motion in which a load does the most work, in words."""
    can_sink = abs(free[0] @ free[0] - 1) < _EXACT
    if can_sink and abs(load[0]) > least:
        return "move up and down"
    height, slope_x, slope_y = free @ (free.T @ load)
    slope = complex(slope_x, slope_y)
    foot = -height * slope / abs(slope) ** 2
    if free.shape[1] == 2:  # it stands on one point, where both free planes vanish
        scale, x, y = np.cross(free[:, 0], free[:, 1])
        if abs(scale) > _EXACT:
            foot = complex(x, y) / scale
    return f"turn about the line through {frame.text(foot)} {_direction(1j * slope / abs(slope))}"


def _direction(along: complex) -> str:
    if abs(along.imag) < _SLIGHT:
        return "along x"
    if abs(along.real) < _SLIGHT:
        return "along y"
    along *= np.sign(along.real)
    return f"in the direction ({along.real:.3f}, {along.imag:.3f})"
