"""The warning of a bed that pulls, which soil cannot do."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from scheibe.core.dimensions import FORCE, STRESS
from scheibe.core.units import unit_label
from scheibe.core.worst import worst_loads
from scheibe.geometry.meridian import spell_point
from scheibe.shells.advice.spaces import INNER, OUTER, UPRIGHT, Spaces
from scheibe.shells.equations.primary import PRIMARY, waves
from scheibe.shells.inputs.supports import Bed, holds_of
from scheibe.shells.result import ShellResult, shell_state

_SLIGHT = 0.02  # of the greatest pressure: the ripples beside an edge load, which lift nothing that matters
_NOISE = 1e-4  # of the greatest displacement


class _Pull(NamedTuple):
    force: float  # of all the bed that pulls
    stress: float  # the greatest
    point: complex
    angle: float


def bed_warnings(result: ShellResult, spaces: Spaces) -> Iterator[str]:
    for name, bed in holds_of(result.model).beds.items():
        if bed.tension:
            yield from _warning(result, name, partial(_pull, bed, spaces))


def _warning(result: ShellResult, name: str, pull_under: Callable[[ShellResult], _Pull]) -> Iterator[str]:
    worst = worst_loads(result, lambda own: pull_under(own).force)
    if worst is None:
        return
    pull = pull_under(worst.result)
    force_unit = unit_label(result.model.units, FORCE)
    stress_unit = unit_label(result.model.units, STRESS)
    round_the_axis = f" at {pull.angle:.0f}°" if pull.angle else ""
    text = (
        f"The bed '{name}' pulls{worst.where}, with {pull.force:.5g} {force_unit} in all and up to "
        f"{pull.stress:.3g} {stress_unit} near {spell_point(pull.point)}{round_the_axis}."
    )
    lifted = worst_loads(result, _net_uplift)
    if lifted is not None and lifted.amount > _NOISE * pull.force:
        text += f" The shell floats{lifted.where}: the net load is {lifted.amount:.5g} {force_unit} upwards."
    text += " Soil cannot pull, so these results hold only with anchors."
    yield f"{text} Add weight, anchor the shell, or let it lift with tension = false."


def _net_uplift(result: ShellResult) -> float:
    """The force with which beds hold the shell down, if nothing else holds it."""
    for name in holds_of(result.model).circles:
        if result.reactions[name].total_z:
            return 0.0
    return -float(sum(reaction.total_z for reaction in result.reactions.values()))


def _towards_the_soil(spaces: Spaces) -> np.ndarray:
    """For each element, 1 if the soil is at its outer face and -1 if at its inner.

    It lies outside the vessel, whichever way a segment runs. Where that does not decide, it lies below or further out.
    """
    deeper = spaces.depths[INNER] - spaces.depths[OUTER]
    normal = spaces.normals[OUTER]
    below_or_out = np.where(abs(normal.imag) > UPRIGHT, -normal.imag, normal.real)
    return np.sign(np.where(deeper != 0, deeper, below_or_out))


def _pull(bed: Bed, spaces: Spaces, result: ShellResult) -> _Pull:
    solution = shell_state(result).solution
    weights = shell_state(result).weights
    mesh = solution.mesh
    sides = _towards_the_soil(spaces if spaces.mesh is mesh else Spaces(mesh))
    rows = mesh.elements_of(bed.segments)
    u_r = solution.fields[..., PRIMARY.index("u_r"), :] @ weights
    u_z = solution.fields[..., PRIMARY.index("u_z"), :] @ weights
    motion = u_r + 1j * u_z
    into_soil = -1j * mesh.tangent[rows] * sides[rows, None]
    amplitudes = -(motion[:, rows] / into_soil).real
    angles = np.linspace(0, 180, min(36 * max(solution.harmonics), 180) + 1)
    gap = np.tensordot(amplitudes, waves(solution.harmonics, angles)[0], (0, 0))  # element, point, angle
    if gap.max() <= max(_SLIGHT * abs(gap).max(), _NOISE * abs(motion).max()):
        return _Pull(0.0, 0.0, 0j, 0.0)
    tension = bed.modulus * np.maximum(gap, 0)
    shares = np.ones(len(angles))
    shares[[0, -1]] = 0.5
    force = 2 * np.pi * (mesh.area[rows] * np.average(tension, axis=-1, weights=shares)).sum()
    element, point, spoke = np.unravel_index(tension.argmax(), tension.shape)
    row = rows[element]
    places = [mesh.ends[row, 0], *mesh.position[row, 1:-1], mesh.ends[row, 1]]  # an end reads better than a point by it
    return _Pull(float(force), float(tension.max()), complex(places[point]), float(angles[spoke]))
