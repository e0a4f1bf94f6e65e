"""Beds that take no tension: solve, take the bed from where the shell has lifted, and repeat until those parts rest.

The pressure is zero where contact ends, so this is Newton's method, and the last steps converge quadratically.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.errors import MechanismError, SolverError
from scheibe.shells.equations.basis import interpolation
from scheibe.shells.equations.mesh import Lifted
from scheibe.shells.equations.primary import PRIMARY
from scheibe.shells.equations.refinement import SolvedShell, solve_statics

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

_MOST_STEPS = 400  # a stiff bed peels off by about one decay length in each
_AT_REST = 1e-6  # of a segment's parameter
_NARROWEST = 1e-5  # of the same: a shorter lifted part is rounding
_NO_GAP = 1e-9  # of the greatest displacement
_LOOKS = np.linspace(-1, 1, 201)  # in each element, between which the gap is taken as linear


def solve_with_contact(model: Shell, tolerance: float, weights: np.ndarray, loads: str) -> tuple[SolvedShell, float]:
    """The solution and its error. It holds only under these `weights`, which messages call `loads`."""
    lifted: Lifted = {}
    for _ in range(_MOST_STEPS):
        try:
            solution, error = solve_statics(model, tolerance, lifted, weights[None])
        except MechanismError:
            if not lifted:
                raise
            raise MechanismError(
                f"under {loads}, the shell lifts off its bed altogether, and floats. Add weight, or anchor it. The bed "
                "lies at the outer face, which is on the right as a segment runs: list a floor from the axis outwards.",
                ("supports",),
            ) from None
        found = _lifted_parts(solution, weights)
        if _rest(lifted, found):
            return solution, error
        lifted = found
    raise SolverError(f"under {loads}, the contact with the bed does not settle. Check its modulus and the unit.")


def _lifted_parts(solution: SolvedShell, weights: np.ndarray) -> Lifted:
    mesh = solution.mesh
    fields = solution.fields[0] @ weights
    motion = fields[..., PRIMARY.index("u_r")] + 1j * fields[..., PRIMARY.index("u_z")]
    gap = (motion / (1j * mesh.tangent)).real - _NO_GAP * abs(motion).max()
    lifting = {name for bed in mesh.holds.beds.values() if not bed.tension for name in bed.segments}
    lifted = {}
    for index, rows in mesh.rows():
        if mesh.meridian.names[index] not in lifting:
            continue
        u = mesh.low[rows, None] + (mesh.high - mesh.low)[rows, None] * (_LOOKS + 1) / 2
        parts = _positive_parts(u.ravel(), (gap[rows] @ interpolation(_LOOKS).T).ravel())
        if len(parts):
            lifted[index] = parts
    return lifted


def _positive_parts(u: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The ends (part, 2) of the ranges of u in which the values are above zero."""
    is_positive = values > 0
    before = np.flatnonzero(np.diff(is_positive))
    shares = values[before] / (values[before] - values[before + 1])
    zeros = u[before] + shares * (u[before + 1] - u[before])
    parts = np.r_[u[:1][is_positive[:1]], zeros, u[-1:][is_positive[-1:]]].reshape(-1, 2)
    return parts[np.diff(parts)[:, 0] > _NARROWEST]


def _rest(old: Lifted, new: Lifted) -> bool:
    if old.keys() != new.keys():
        return False
    return all(old[key].shape == new[key].shape and abs(old[key] - new[key]).max() < _AT_REST for key in old)
