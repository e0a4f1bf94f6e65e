"""The error estimate: the answer against a solution of lower degree, relative to the largest value of each family."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.model import case_names, load_groups, steering_combinations
from scheibe.shells.equations.basis import POINTS, TO_SERIES, interpolation
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.equations.primary import PRIMARY, SINE, fields_named, waves
from scheibe.shells.meridian.poles import singular_poles

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

_FAMILIES = {
    "force": fields_named("n_meridional", "n_hoop", "n_shear"),
    "moment": fields_named("m_meridional", "m_hoop", "m_twist"),
    "shear": fields_named("q", "q_meridional"),
    "hoop shear": fields_named("q_hoop"),
    "displacement": fields_named("u_r", "u_z", "u_hoop"),
    "rotation": fields_named("rotation"),
}
NEGLIGIBLE = 1e-5  # a family this small against the others is zero in truth, and is measured against them
_LEAST_ROTATION = 0.01  # of the displacement over the shell's size
_TINY = 1e-200  # keeps an unloaded shell from dividing by zero

# Near a pointed pole a higher degree gains little, so the difference of the two solutions understates the error.
# Both numbers were found by trial on the validation cases.
_NEAR_POLE = 4  # reaches of the pole
_UNDERSTATED = 8

_SHEARS = np.isin(PRIMARY, ("q", "q_meridional", "q_hoop"))
_LOOK = interpolation(np.concatenate([[-1], POINTS[1:-1], [1]]))  # the ends stand in for the outermost Gauss points


def load_sets(model: Shell) -> np.ndarray:
    """The factors on the load groups, one row for all loads together, for each case and for each combination."""
    groups = load_groups(model)
    rows = [[1.0] * len(groups)]
    for case in case_names(model):
        rows.append([float(group == case) for group in groups])
    for factors in steering_combinations(model):
        rows.append([factors.get(group or "", 0.0) for group in groups])
    return np.unique(np.array(rows), axis=0)


def counted(mesh: Mesh, harmonics: Sequence[int]) -> np.ndarray:
    """Which fields of which elements the estimate covers: all but those that are singular on the axis."""
    covered = np.ones((len(mesh), len(PRIMARY)), dtype=bool)
    for pole in singular_poles(mesh.model, max(harmonics)):
        within = abs(mesh.ends - pole.point).max(1) <= pole.reach
        singular = pole.pointed | _SHEARS
        covered[np.ix_(within, singular)] = False
    return covered


def _largest(mesh: Mesh, harmonics: Sequence[int], fields: np.ndarray) -> dict[str, float]:
    """Of each family, over the Gauss points and a few angles to each wave."""
    covered = fields * counted(mesh, harmonics)[:, None]
    covered = covered.reshape(len(harmonics), -1, len(PRIMARY))
    cosines, sines = waves(harmonics, np.linspace(0, 180, min(4 * max(harmonics), 72) + 1))
    largest = np.empty(len(PRIMARY))
    for index, is_sine in enumerate(SINE):
        factors = sines if is_sine else cosines
        largest[index] = abs(factors.T @ covered[..., index]).max()
    return {family: largest[members].max() for family, members in _FAMILIES.items()}


def family_scales(mesh: Mesh, harmonics: Sequence[int], fields: np.ndarray, cause: float) -> np.ndarray:
    """The size of the family of each field.

    `cause` is the force per length that its loads or thermal strains could cause, even if they only move the shell.
    """
    largest = _largest(mesh, harmonics, fields)
    thickness = mesh.thickness.max()
    size = mesh.meridian.size
    force = NEGLIGIBLE * max(largest["force"], largest["shear"], largest["moment"] / thickness, cause)
    stretch = force * size / (mesh.modulus.max() * thickness)
    motion = max(largest["displacement"], NEGLIGIBLE * largest["rotation"] * size, stretch)
    floors = {
        "force": force,
        "moment": force * thickness,
        "shear": force,
        "hoop shear": max(largest["shear"], force),
        "displacement": motion,
        "rotation": _LEAST_ROTATION * motion / size,
    }
    scales = np.empty(len(PRIMARY))
    for family, members in _FAMILIES.items():
        scales[members] = max(largest[family], floors[family], _TINY)
    return scales


def element_errors(
    mesh: Mesh, harmonics: Sequence[int], fine: np.ndarray, rough: np.ndarray, scales: np.ndarray
) -> np.ndarray:
    """The estimate for each element, from amplitudes over harmonic, element, point and field."""
    differences = abs(_LOOK @ (fine - rough)).max(2)
    wavy = np.array(harmonics) > 1
    for pole in singular_poles(mesh.model, max(harmonics)):
        reach = _NEAR_POLE * pole.reach if pole.pointed else 0
        near = abs(mesh.ends - pole.point).min(1) <= reach
        differences[np.ix_(wavy, near)] *= _UNDERSTATED
    # The last two terms of the series stand for what interpolation between the points would miss.
    unresolved = abs(TO_SERIES.T[-2:] @ fine).sum((0, 2))
    errors = (differences.sum(0) + unresolved) * counted(mesh, harmonics)
    return (errors / scales).max(1)
