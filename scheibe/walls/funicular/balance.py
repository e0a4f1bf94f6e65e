"""Whether the supports of a wall can balance its loads."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.errors import MechanismError
from scheibe.core.model import load_groups
from scheibe.geometry.region import Frame

if TYPE_CHECKING:
    from scheibe.walls.funicular.statics import Statics


def check_balance(statics: Statics, factors: np.ndarray) -> np.ndarray:
    """The rigid motions (u_x, u_y, rotation about the origin) that are left free, as columns.

    Loads that do work in one of them are refused.
    """
    wall = statics.wall
    frame = statics.body.frame
    held = np.array([mode.resultant for mode in statics.restraints.modes if mode.name is not None] + [(0, 0, 0)])
    _, sizes, motions = np.linalg.svd(held)
    free = motions[int((sizes > 1e-7).sum()) :].T
    excess = free @ (free.T @ statics.load_totals)
    for mode in np.flatnonzero(abs(excess).max(0) > 1e-6 * statics.magnitude):
        groups = [group for group, factor in zip(load_groups(wall), factors[:, mode], strict=True) if factor]
        loads = f"the loads of case '{groups[0]}'" if len(groups) == 1 and groups[0] else "the loads"
        if wall.supports:
            motion = _described(free, statics.load_totals[:, mode], 1e-6 * statics.magnitude[mode], frame)
            message = (
                f"the wall is a mechanism: it is free to {motion}, and {loads} push it that way. "
                "Add a support that holds it."
            )
        else:
            totals = np.where(abs(excess[:, mode]) > 1e-9 * statics.magnitude[mode], excess[:, mode], 0) * frame.size
            message = (
                f"there is none, and {loads} do not balance: they sum to ({totals[0]:.6g}, {totals[1]:.6g}), "
                f"with a moment of {totals[2] * frame.size:.6g} about {frame.text(0j)}. "
                "Add supports, or bring the loads into equilibrium."
            )
        raise MechanismError(message, ("supports",))
    return free


def _described(free: np.ndarray, load: np.ndarray, least: float, frame: Frame) -> str:
    """A free motion in which the load does work; a sliding one if there is one."""
    turning = free[2] / max(np.linalg.norm(free[2]), 1e-7)
    sliding = free - np.outer(free @ turning, turning)
    slide = sliding @ (sliding.T @ load)
    if abs(slide[:2]).max() > least:
        x, y = slide[:2] / np.hypot(*slide[:2])
        return "slide " + (
            "in x" if abs(y) < 1e-6 else "in y" if abs(x) < 1e-6 else f"in the direction ({x:.3f}, {y:.3f})"
        )
    motion = free @ turning
    return f"turn about {frame.text(1j * complex(*motion[:2]) / motion[2])}"
