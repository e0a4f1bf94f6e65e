"""Tank walls in closed form: of one thickness after Müller-Breslau, and in courses after Runge."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated

import numpy as np

from scheibe.classical.arguments import Poisson, Positive, Reals, checked, expect_thin, places
from scheibe.classical.bending import Course
from scheibe.classical.results import TankWall
from scheibe.core.errors import InputError
from scheibe.core.fields import Choice, Many, Number, Pair

Foot = Annotated[str, Choice("clamped", "pinned")]


@checked
def mueller_breslau_wall(
    *,
    radius: Positive,
    height: Positive,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    unit_weight: Positive,
    level: Positive | None = None,
    foot: Foot = "clamped",
    at: Reals | None = None,
) -> TankWall:
    """A wall of one thickness with a free top, filled to `level` (by default its top) with a liquid of `unit_weight`.

    `radius` and `height` give its size. Its material has `E` and `nu`. `foot` says how the foot is held. `at` lists
    the places at which values are given.

    Source: Müller-Breslau, in Pöschl and Terzaghi, §44. Exact for a thin wall.
    """
    courses = [(height, thickness)]
    return runge_wall(
        radius=radius, courses=courses, E=E, nu=nu, unit_weight=unit_weight, level=level, foot=foot, at=at
    )


@checked
def runge_wall(
    *,
    radius: Positive,
    courses: Annotated[Sequence[Sequence[float]], Many(Pair(Number(above=0), "(height, thickness)"), at_least=1)],
    E: Positive,
    nu: Poisson,
    unit_weight: Positive,
    level: Positive | None = None,
    foot: Foot = "clamped",
    at: Reals | None = None,
) -> TankWall:
    """The same for `courses` of (height, thickness) on one mid-surface, from the foot up. A joint counts as above.

    `radius` gives its size. Its material has `E` and `nu`. `level` is as there. `unit_weight` is that of the liquid.
    `at` lists the places at which values are given.

    Source: Runge, in Pöschl and Terzaghi, §44. Exact for a thin wall.
    """
    heights, thicknesses = np.array(courses).T
    expect_thin(radius, thicknesses.max())
    tops = np.cumsum(heights)
    surface = tops[-1] if level is None else level
    slack = 1e-9 * tops[-1]
    if surface > tops[-1] + slack:
        raise InputError(
            f"is above the top of the wall, {tops[-1]:g}. For any pressure, use terzaghi_wall.", ("level",)
        )
    joints = np.union1d([0, *tops], [surface] if np.abs(tops - surface).min() > slack else [])
    parts = [Course(radius, thicknesses[np.searchsorted(tops, top)], E, nu) for top in joints[1:]]

    def state(index: int, z: np.ndarray) -> np.ndarray:
        """By (state, place, unknown); the last column is the state of the rings alone."""
        rows = np.zeros((4, len(z), 4 * len(parts) + 1))
        start = joints[index]
        rows[:, :, 4 * index : 4 * index + 4] = parts[index].modes(z - start, joints[index + 1] - start)
        rate = unit_weight * radius**2 / (E * parts[index].thickness) * (start < surface - slack)
        rows[0, :, -1] = rate * (surface - z)
        rows[1, :, -1] = rate
        return rows

    ends = [state(index, joints[index : index + 2]) for index in range(len(parts))]
    steps = [below[:, 1] - above[:, 0] for below, above in pairwise(ends)]
    equations = np.vstack([ends[0][[0, 1 if foot == "clamped" else 3], 0], *steps, ends[-1][2:, 1]])
    equations /= np.abs(equations[:, :-1]).max(1, keepdims=True)
    constants = np.append(np.linalg.solve(equations[:, :-1], -equations[:, -1]), 1)
    z = places(at, 0, tops[-1])
    owner = np.searchsorted(joints[1:-1], z + slack)
    values = np.empty((5, len(z)))
    for index in np.unique(owner):
        own = state(index, z[owner == index]) @ constants
        values[:, owner == index] = [*own, parts[index].hoop_force(own[0])]
    return TankWall(z=z, u_r=values[0], q=values[2], m_meridional=values[3], n_hoop=values[4])
