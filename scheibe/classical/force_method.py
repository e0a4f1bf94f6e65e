"""The force method for shells, rings and plates that meet on one circle."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from scheibe.classical.arguments import Real, checked
from scheibe.classical.results import Findings
from scheibe.core.errors import InputError
from scheibe.core.fields import Choice, Many, Number, Pair

_MOTIONS = ("u_r", "rotation")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Junction(Findings):
    """The radial `forces` and the `moments` on the edge of each member, and the motion that they then share."""

    forces: np.ndarray
    moments: np.ndarray
    u_r: float
    rotation: float


@checked
def junction(
    *,
    flexibilities: Annotated[Sequence[Any], Many(Many(Pair(Number(), "a row of a 2 by 2 matrix")), at_least=1)],
    displacements: Annotated[Sequence[Any], Many(Pair(Number(), "(u_r, rotation)"))],
    force: Real = 0.0,
    moment: Real = 0.0,
    holds: Annotated[Sequence[str], Many(Choice(*_MOTIONS))] = (),
) -> Junction:
    """The edge loads that join members rigidly, from the `flexibility` of each and its (u_r, rotation) when cut free.

    `force` (outwards) and `moment` (counter-clockwise) act on the joint: include the thrust that the members'
    membrane forces exert on it. A support there `holds` "u_r", "rotation" or both.
    They are listed in `flexibilities` and `displacements`.

    Source: Wunderlich. It is as good as its members, whose other edges must be too far away to matter.
    """
    count = len(flexibilities)
    if len(displacements) != count:
        raise InputError(f"has {len(displacements)} entries for {count} members. Give one each.", ("displacements",))
    matrix = np.zeros((2 * count + 2, 2 * count + 2))
    gaps = np.append(-np.ravel(displacements), [force, moment])
    for index, flexibility in enumerate(flexibilities):
        if len(flexibility) != 2 or min(np.diag(flexibility)) < 0:
            raise InputError("expected a 2 by 2 matrix whose diagonal is not negative.", ("flexibilities", index))
        own = slice(2 * index, 2 * index + 2)
        matrix[own, own] = flexibility
        matrix[own, -2:] = -np.eye(2)
        matrix[-2:, own] = np.eye(2)
    for row in {_MOTIONS.index(motion) - 2 for motion in holds}:
        matrix[row] = 0
        matrix[row, row] = 1
        gaps[row] = 0
    try:
        solution = np.linalg.solve(matrix, gaps)
    except np.linalg.LinAlgError:
        raise InputError("two members, or a member and the support, are rigid in the same motion. Keep one.") from None
    return Junction(forces=solution[:-2:2], moments=solution[1:-2:2], u_r=solution[-2], rotation=solution[-1])
