"""The rigid motions of a beam that has no support, or only one pinned support."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from scheibe.beams.axis import Axis
from scheibe.beams.division import ColumnLoads, Division
from scheibe.beams.pieces import Pieces
from scheibe.core.errors import MechanismError
from scheibe.core.model import load_groups

BALANCED = 1e-9  # of the loads' own size


class Freedom(NamedTuple):
    pivot: float  # of the rotation that no support holds
    sinks: bool  # whether the beam can also move down


def freedom_of(axis: Axis) -> Freedom | None:
    """None for a beam that is held."""
    supports = list(axis.model.supports.values())
    if len(supports) > 1 or axis.clamped:
        return None
    if supports:
        return Freedom(supports[0].at, sinks=False)
    return Freedom(axis.model.length / 2, sinks=True)


def check_balance(division: Division, freedom: Freedom, loads: ColumnLoads, totals: np.ndarray) -> None:
    """Refuse loads that would do work in a free motion. `totals` are their force, and their moment about x = 0."""
    model = division.model
    force, moment = totals
    left_over = np.abs(moment - freedom.pivot * force)
    if freedom.sinks:
        left_over += model.length * np.abs(force)
    gross_force = division.pieces.total(np.abs(loads.q)) + np.abs(loads.forces).sum(0)
    gross_moment = gross_force * model.length + np.abs(loads.moments).sum(0)
    unbalanced = division.groups[left_over > BALANCED * gross_moment]
    if not unbalanced.size:
        return
    case = load_groups(model)[unbalanced[0]]
    which = f"the loads of the case '{case}'" if case else "its loads"
    if freedom.sinks:
        fault = "has no support"
        mend = "Add two pinned supports or a clamped one."
    else:
        fault = f"can turn about its only support, '{next(iter(model.supports))}'"
        mend = "Clamp that support, or add another."
    raise MechanismError(f"the beam {fault}, and {which} do not balance. {mend}", ("supports",))


def centre(pieces: Pieces, freedom: Freedom, rotation: np.ndarray, w: np.ndarray) -> None:
    """Take the mean of the free motions out of the deflection, in place."""
    arm = pieces.x[:, :, None] - freedom.pivot
    mean_slope = pieces.total(w * arm) / pieces.total(arm**2)
    turn(rotation, w, mean_slope, arm)
    if freedom.sinks:
        w -= pieces.total(w) / (pieces.edges[-1] - pieces.edges[0])


def turn(rotation: np.ndarray, w: np.ndarray, angle: np.ndarray | float, arm: np.ndarray) -> None:
    """Add a rigid rotation, in place."""
    rotation += angle
    w -= angle * arm
