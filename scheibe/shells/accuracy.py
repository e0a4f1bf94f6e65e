"""The error estimate: the answer against a solution of lower degree, relative to the largest value of each family."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.model import load_groups
from scheibe.shells.basis import POINTS, TO_SERIES, interpolation
from scheibe.shells.field import SINE, waves
from scheibe.shells.mesh import Mesh

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

FAMILY = np.array([0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 3, 4])  # of each of field.PRIMARY: n, m, q, u, rotation
NEGLIGIBLE = 1e-5  # a family this small against the others is zero in truth, and is measured against them
_LOOK = interpolation(np.concatenate([[-1], POINTS[1:-1], [1]]))


def load_sets(model: Shell) -> np.ndarray:
    """The factors on the load groups, one row for all loads together, for each case and for each combination."""
    groups = load_groups(model)
    cases = [[float(group == case) for group in groups] for case in groups if case is not None]
    combinations = [[factors.get(group or "", 0.0) for group in groups] for factors in model.combinations.values()]
    return np.unique(np.array([[1.0] * len(groups), *cases, *combinations]), axis=0)


def cone_tips(mesh: Mesh) -> list[tuple[complex, float]]:
    """Each point at which the meridian meets the axis at a slant, with the thickness there."""
    slanted = mesh.on_axis & (abs(mesh.end_velocity.imag) > 1e-6 * abs(mesh.end_velocity))
    return [(complex(mesh.ends[row, end]), float(mesh.thickness[row, -end])) for row, end in np.argwhere(slanted)]


def regular(mesh: Mesh, harmonics: Sequence[int]) -> np.ndarray:
    """Which elements count. Under harmonics above 0, thin-shell theory is singular at the tip of a cone."""
    counted = np.ones(len(mesh), dtype=bool)
    for tip, thickness in cone_tips(mesh) if max(harmonics) else []:
        counted &= abs(mesh.ends - tip).max(1) > thickness
    return counted


def family_scales(mesh: Mesh, harmonics: Sequence[int], fields: np.ndarray, restraint: float) -> np.ndarray:
    """The size of the family of each field. `restraint` is the force with which its thermal strains could be held."""
    counted = fields[:, regular(mesh, harmonics)].reshape(len(harmonics), -1, len(SINE))
    factors = waves(harmonics, np.linspace(0, 180, min(4 * max(harmonics), 72) + 1))
    largest = [abs(factors[int(odd)].T @ counted[..., index]).max() for index, odd in enumerate(SINE)]
    n, m, q, u, rotation = (max(np.array(largest)[family == FAMILY]) for family in range(5))
    thickness, size = mesh.thickness.max(), mesh.layout.size
    force = NEGLIGIBLE * max(n, q, m / thickness, restraint)
    motion = max(NEGLIGIBLE * max(u, rotation * size), force * size / (mesh.model.material.E * thickness))
    scales = np.maximum([n, m, q, u, rotation], [force, force * thickness, force, motion, motion / size])
    return np.maximum(scales, 1e-200)[FAMILY]


def element_errors(fine: np.ndarray, rough: np.ndarray, scales: np.ndarray) -> np.ndarray:
    """The estimate for each element, from amplitudes over harmonic, element, point and field."""
    difference = abs(_LOOK @ (fine - rough)).sum(0).max(1)
    unresolved = abs(TO_SERIES.T[-2:] @ fine).sum((0, 2))  # what interpolation between the points would miss
    return ((difference + unresolved) / scales).max(1)
