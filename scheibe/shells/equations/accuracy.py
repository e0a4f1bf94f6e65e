"""The error estimate: the answer against a solution of lower degree, relative to the largest value of each family."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.model import load_groups
from scheibe.shells.equations.basis import POINTS, TO_SERIES, interpolation
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.equations.primary import PRIMARY, SINE, waves
from scheibe.shells.meridian.poles import singular_poles

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

FAMILY = np.array([0, 0, 0, 1, 1, 1, 2, 2, 5, 3, 3, 3, 4])  # of each of field.PRIMARY: n, m, q, u, rotation, q_hoop
NEGLIGIBLE = 1e-5  # a family this small against the others is zero in truth, and is measured against them
_SHEARS = np.isin(PRIMARY, ("q", "q_meridional", "q_hoop"))
_LOOK = interpolation(np.concatenate([[-1], POINTS[1:-1], [1]]))


def load_sets(model: Shell) -> np.ndarray:
    """The factors on the load groups, one row for all loads together, for each case and for each combination."""
    groups = load_groups(model)
    cases = [[float(group == case) for group in groups] for case in groups if case is not None]
    combinations = [[factors.get(group or "", 0.0) for group in groups] for factors in model.combinations.values()]
    return np.unique(np.array([[1.0] * len(groups), *cases, *combinations]), axis=0)


def counted(mesh: Mesh, harmonics: Sequence[int]) -> np.ndarray:
    """Which fields of which elements the estimate covers: all but those that are singular on the axis."""
    covered = np.ones((len(mesh), len(PRIMARY)), dtype=bool)
    for pole in singular_poles(mesh.model, max(harmonics)):
        covered[np.ix_(abs(mesh.ends - pole.point).max(1) <= pole.reach, pole.pointed | _SHEARS)] = False
    return covered


def family_scales(mesh: Mesh, harmonics: Sequence[int], fields: np.ndarray, restraint: float) -> np.ndarray:
    """The size of the family of each field. `restraint` is the force with which its thermal strains could be held."""
    covered = (fields * counted(mesh, harmonics)[:, None]).reshape(len(harmonics), -1, len(SINE))
    factors = waves(harmonics, np.linspace(0, 180, min(4 * max(harmonics), 72) + 1))
    largest = [abs(factors[int(odd)].T @ covered[..., index]).max() for index, odd in enumerate(SINE)]
    n, m, q, u, rotation, q_hoop = (max(np.array(largest)[family == FAMILY]) for family in range(6))
    thickness = mesh.thickness.max()
    size = mesh.meridian.size
    force = NEGLIGIBLE * max(n, q, m / thickness, restraint)
    motion = max(u, NEGLIGIBLE * rotation * size, force * size / (mesh.model.material.E * thickness))
    floors = [force, force * thickness, force, motion, 0.01 * motion / size, max(q, force)]
    scales = np.maximum([n, m, q, u, rotation, q_hoop], floors)
    return np.maximum(scales, 1e-200)[FAMILY]


def element_errors(
    mesh: Mesh, harmonics: Sequence[int], fine: np.ndarray, rough: np.ndarray, scales: np.ndarray
) -> np.ndarray:
    """The estimate for each element, from amplitudes over harmonic, element, point and field."""
    differences = abs(_LOOK @ (fine - rough)).max(2)
    # Near a singular point a higher degree gains little, so the difference understates the error.
    for pole in singular_poles(mesh.model, max(harmonics)):
        near = abs(mesh.ends - pole.point).min(1) <= (4 * pole.reach if pole.pointed else 0)
        differences[np.ix_(np.array(harmonics) > 1, near)] *= 8
    unresolved = abs(TO_SERIES.T[-2:] @ fine).sum((0, 2))  # what interpolation between the points would miss
    return ((differences.sum(0) + unresolved) * counted(mesh, harmonics) / scales).max(1)
