"""Pöschl's tank of equal strength: a hanging drop, whose skin has one force everywhere and in every direction."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any

import numpy as np

from scheibe.classical.arguments import Positive, checked, outside
from scheibe.classical.shapes import POINTS, Shape
from scheibe.core.errors import InputError
from scheibe.core.fields import Choice


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class EqualStrengthTank(Shape):
    """From the lowest point, at z = 0, up to the rim. `k` is the book's unit_weight · depth² / force."""

    force: float
    k: float
    rim_radius: float


@checked
def equal_strength_tank(
    *,
    volume: Positive,
    unit_weight: Positive,
    force: Positive | None = None,
    root: Annotated[str, Choice("shallow", "deep")] = "shallow",
) -> EqualStrengthTank:
    """The tank that hangs from its rim and holds this `volume`, brim-full, with this `force` per length in its skin.

    Two shapes do that, a "shallow" and a "deep" `root`. Without a `force`, it is the one shape that needs the least.
    `unit_weight` is that of the liquid.

    Source: Pöschl and Terzaghi, §6. Exact for a weightless membrane, held along its tangent. Beyond k = 6.59 the
    wall leans inwards somewhere.
    """
    from scipy.optimize import brentq

    fullest = _turning_point(1, 2.5, -1)
    narrowest = _turning_point(2.5, 3.4, 1)
    least = unit_weight * (volume / _volume(fullest)) ** (2 / 3)
    if force is None or abs(force / least - 1) < 1e-9:
        depth = fullest
        force = least
    elif force < least:
        raise InputError(
            f"no shape holds this volume with less than {least:.7g}. Give more, or leave it out.", ("force",)
        )
    else:
        wanted = volume * (unit_weight / force) ** 1.5
        limit = 1e-9 if root == "shallow" else narrowest
        if wanted < _volume(limit):
            most = unit_weight * (volume / _volume(limit)) ** (2 / 3)
            raise InputError(f"there is no {root} shape for a force above {most:.6g}. Lower it.", ("force",))
        depth = brentq(lambda depth: _volume(depth) - wanted, limit, fullest, xtol=1e-20, rtol=1e-11)
    run = _drop(depth)
    scale = (force / unit_weight) ** 0.5
    r, z, slope = run.sol(np.linspace(0, run.t[-1], POINTS))
    if slope.max() > np.pi / 2:
        outside(f"With k = {depth**2:.3g}, above 6.59, the wall leans inwards and the tank has a neck.")
    points = scale * np.column_stack([r, z])
    points[-1, 1] = scale * depth
    return EqualStrengthTank(depth=scale * depth, points=points, force=force, k=depth**2, rim_radius=scale * r[-1])


def _drop(depth: float) -> Any:
    """r, z and the slope by arc length from the lowest point, in units of √(force / unit_weight)."""
    from scipy.integrate import solve_ivp

    def rates(_: float, state: np.ndarray) -> list[float]:
        r, z, slope = state
        return [np.cos(slope), np.sin(slope), depth - z - np.sin(slope) / r if r else depth / 2]

    def at_rim(_: float, state: np.ndarray) -> float:
        return state[1] - depth

    at_rim.terminal = True  # type: ignore[attr-defined]
    options = {"events": at_rim, "dense_output": True, "rtol": 1e-11, "atol": 1e-13 * depth, "max_step": 0.25}
    return solve_ivp(rates, (0, 20), [0, 0, 0], "DOP853", **options)


def _volume(depth: float) -> float:
    """The rim carries the whole weight."""
    r, _, slope = _drop(depth).y[:, -1]
    return 2 * np.pi * r * np.sin(slope)


@cache
def _turning_point(low: float, high: float, sign: int) -> float:
    """The depth between these at which the volume is least (sign 1) or greatest (-1)."""
    from scipy.optimize import minimize_scalar

    return minimize_scalar(lambda depth: sign * _volume(depth), bounds=(low, high), options={"xatol": 1e-7}).x
