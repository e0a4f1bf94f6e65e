"""The rigid motions that the supports leave free, and whether the loads would set them going.

A motion is a column: the first three entries give its deflection a + b x + c y. A shell has three more, in its plane.
"""

from __future__ import annotations

import numpy as np

from scheibe.bending.outline.plate import Plate
from scheibe.bending.stencil.loading import Loading
from scheibe.core.errors import MechanismError
from scheibe.core.model import load_groups
from scheibe.geometry.region import Frame
from scheibe.plane.body import body_of

_IN_LINE = 2e-5  # of the size: supports that leave a straight line by less than this hold no turn about it


def planes(points: np.ndarray) -> np.ndarray:
    """1, x and y along a new last axis."""
    return np.stack([np.ones(points.shape), points.real, points.imag], axis=-1)


def edge_rows(plate: Plate) -> np.ndarray:
    """What the edges and the walls hold of a plane deflection."""
    curves = plate.edges.curves
    points, tangent = curves.at(np.arange(len(curves))[:, None], np.linspace(0, 1, 3))
    slopes = planes(1j * tangent[plate.clamped].ravel()) * [0, 1, 1]
    loose = [np.append(lines.start, lines.end) for _, lines, _ in plate.loose_walls]
    return np.vstack([planes(np.concatenate([points[plate.held].ravel(), *loose])), slopes])


def unheld(rows: np.ndarray) -> np.ndarray:
    """The motions in which all these rows vanish."""
    _, sizes, motions = np.linalg.svd(np.vstack([rows, np.zeros((rows.shape[1],) * 2)]), full_matrices=False)
    return motions[sizes <= _IN_LINE * max(len(rows), 1) ** 0.5 / 3].T


def check_balance(loading: Loading, free: np.ndarray) -> None:
    """Refuse loads that do work in a free motion."""
    model = loading.plate.model
    free = deflections(free)
    for column in np.flatnonzero(abs(free.T @ loading.totals).max(0, initial=0) > 1e-6 * loading.magnitude):
        case = load_groups(model)[column]
        noun = model.kind.replace("-", " ")
        motion = _described(free, loading.totals[:, column], 1e-6 * loading.magnitude[column], body_of(model).frame)
        loads = f"the loads of case '{case}'" if case else "the loads"
        mend = "Add a support that holds it." if model.supports else "Add supports."
        message = f"the {noun} is a mechanism: it is free to {motion}, and {loads} push it that way. {mend}"
        raise MechanismError(message, ("supports",))


def deflections(motions: np.ndarray) -> np.ndarray:
    """The planes among some motions, as orthonormal columns."""
    if not motions.size:
        return np.zeros((3, 0))
    basis, sizes, _ = np.linalg.svd(motions[:3], full_matrices=False)
    return basis[:, sizes > 1e-6]


def _described(free: np.ndarray, load: np.ndarray, least: float, frame: Frame) -> str:
    if abs(free[0] @ free[0] - 1) < 1e-9 and abs(load[0]) > least:
        return "move up and down"
    height, *gradient = free @ (free.T @ load)
    slope = complex(*gradient)
    foot = -height * slope / abs(slope) ** 2
    along = 1j * slope / abs(slope)
    if free.shape[1] == 2:  # on one point
        point = np.cross(*free.T)
        foot = complex(*point[1:]) / point[0] if abs(point[0]) > 1e-9 else foot
    along *= np.sign(along.real if abs(along.real) > 1e-6 else along.imag)
    way = f"in the direction ({along.real:.3f}, {along.imag:.3f})"
    way = "along x" if abs(along.imag) < 1e-6 else "along y" if abs(along.real) < 1e-6 else way
    return f"turn about the line through {frame.text(foot)} {way}"
