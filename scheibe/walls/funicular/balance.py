"""Equilibrium: whether the supports of a wall can balance its loads, and with which forces.

A resultant is (F_x, F_y, moment about the origin), and a rigid motion is (u_x, u_y, rotation about the origin). Their
dot product is the work.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from scheibe.core.errors import MechanismError
from scheibe.core.model import load_groups
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import Frame
from scheibe.plane.body import body_of
from scheibe.walls.funicular.restraints import UnknownForce
from scheibe.walls.outline.divided import DividedOutline

_SINGULAR = 1e-7  # unit forces on a body of unit size: a smaller singular value holds nothing
_UNBALANCED = 1e-6  # of the sum of a column's forces: more than this is no rounding of the input
_NOISE = 1e-9  # of that sum: less is printed as 0
_ASKEW = 1e-6  # radians: a direction nearer to an axis is named after it


def free_motions(unknowns: Sequence[UnknownForce]) -> np.ndarray:
    """The rigid motions in which no support does work, as orthonormal columns."""
    reactions = [unknown.resultant for unknown in unknowns if unknown.name is not None]
    rows = np.array([*reactions, (0, 0, 0)])  # a wall may have no support
    _, sizes, motions = np.linalg.svd(rows)
    return motions[_rank(sizes) :].T


def check_balance(outline: DividedOutline, free: np.ndarray, totals: np.ndarray, magnitude: np.ndarray) -> None:
    """Refuse loads that do work in a free motion. `totals` (3, load column) are their resultants."""
    excess = free @ (free.T @ totals)
    unbalanced = np.flatnonzero(abs(excess).max(0) > _UNBALANCED * magnitude)
    if not len(unbalanced):
        return
    column = unbalanced[0]
    frame = body_of(outline.wall).frame
    loads = _named_loads(outline, column)
    if outline.wall.supports:
        motion = _described(free, totals[:, column], _UNBALANCED * magnitude[column], frame)
        raise MechanismError(
            f"the wall is a mechanism: it is free to {motion}, and {loads} push it that way. "
            "Add a support that holds it.",
            ("supports",),
        )
    left_over = excess[:, column]
    x, y, moment = np.where(abs(left_over) > _NOISE * magnitude[column], left_over, 0) * frame.size
    raise MechanismError(
        f"there is none, and {loads} do not balance: they sum to ({x:.6g}, {y:.6g}), "
        f"with a moment of {moment * frame.size:.6g} about {frame.text(0j)}. "
        "Add supports, or bring the loads into equilibrium.",
        ("supports",),
    )


def balanced_columns(edges: Edges, ring_totals: np.ndarray, load_columns: int) -> np.ndarray:
    """The loads and the unknown forces (rows) in columns that leave every part in equilibrium.

    `ring_totals` is (ring, 3, load column or unknown force). Each part gives three equations L + A x = 0. With
    A = U S Vᵀ, the least forces that balance the loads are x = -V S⁻¹ Uᵀ L, and the null space of A holds the redundant
    forces N. The result is [[1, 0], [x, N]].
    """
    outer_rings = np.flatnonzero(~edges.is_hole)  # each is followed by its holes
    part_totals = np.add.reduceat(ring_totals, outer_rings)
    equations = part_totals.reshape(-1, ring_totals.shape[-1])
    of_loads = equations[:, :load_columns]
    of_unknowns = equations[:, load_columns:]
    if not of_unknowns.size:
        return np.eye(load_columns)
    left, sizes, right = np.linalg.svd(of_unknowns)
    rank = _rank(sizes)
    amplitudes = left[:, :rank].T @ of_loads / sizes[:rank, None]
    balancing = -right[:rank].T @ amplitudes
    redundant = right[rank:].T
    loads = np.eye(load_columns, load_columns + redundant.shape[1])
    return np.vstack([loads, np.hstack([balancing, redundant])])


def _rank(singular_values: np.ndarray) -> int:
    return int((singular_values > _SINGULAR).sum())


def _named_loads(outline: DividedOutline, column: int) -> str:
    groups = load_groups(outline.wall)
    acting = [groups[number] for number in np.flatnonzero(outline.factors[:, column])]
    if len(acting) == 1 and acting[0]:
        return f"the loads of case '{acting[0]}'"
    return "the loads"


def _described(free: np.ndarray, load: np.ndarray, least: float, frame: Frame) -> str:
    """A free motion in which the load does work; a sliding one if there is one."""
    rotations = free[2]
    turning = rotations / max(np.linalg.norm(rotations), _SINGULAR)  # the mix of the free motions that turns most
    turn = free @ turning
    sliding = free - np.outer(turn, turning)
    push = (sliding @ (sliding.T @ load))[:2]
    if abs(push).max() <= least:
        centre = 1j * complex(turn[0], turn[1]) / turn[2]
        return f"turn about {frame.text(centre)}"
    x, y = push / np.hypot(*push)
    if abs(y) < _ASKEW:
        return "slide in x"
    if abs(x) < _ASKEW:
        return "slide in y"
    return f"slide in the direction ({x:.3f}, {y:.3f})"
