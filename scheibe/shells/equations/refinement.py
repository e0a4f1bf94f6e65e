"""Refine the mesh until every case and combination is within the tolerance."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.errors import LimitError, SolverError
from scheibe.core.progress import announce
from scheibe.shells.equations.accuracy import element_errors, family_scales
from scheibe.shells.equations.basis import CHECK_DEGREE, DEGREE
from scheibe.shells.equations.elements import Elements
from scheibe.shells.equations.first_mesh import first_mesh
from scheibe.shells.equations.loading import HarmonicLoads, MeshLoads, harmonics_of
from scheibe.shells.equations.mesh import SHORTEST, Lifted, Mesh
from scheibe.shells.equations.statics import Harmonic, Statics

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

MOST_ELEMENTS = 5000
MOST_WORK = 100_000  # elements times harmonics
ROUNDING = 1e-8  # no estimate claims to be better than this

# The rules of refinement, found by trial on the validation cases.
_GAIN = 0.8  # a pass that leaves more than this share of the least error so far was idle
_MOST_IDLE = 4  # passes in a row
_BELOW_WORST = 30  # elements that are so many times better than the worst wait for a later pass


@dataclass(frozen=True)
class SolvedShell:
    """All harmonics on one mesh. `fields` runs over harmonic, element, point, field and load group."""

    mesh: Mesh
    harmonics: list[int]
    loadings: list[HarmonicLoads]
    parts: list[Harmonic]
    fields: np.ndarray

    def scales(self, weights: np.ndarray) -> np.ndarray:
        """The size of each field's family under these factors on the load groups."""
        thickness = self.mesh.thickness
        free = abs(self.loadings[0].free_strains @ weights)
        strain = free[..., 0] + thickness * free[..., 3] / 12  # the stretch, and the curvature as a like force
        restraint = (self.mesh.modulus * thickness * strain).max()
        load = abs(self.loadings[0].force @ weights).max() * self.mesh.meridian.size
        return family_scales(self.mesh, self.harmonics, self.fields @ weights, max(restraint, load))


def solve_statics(model: Shell, tolerance: float, lifted: Lifted, sets: np.ndarray) -> tuple[SolvedShell, float]:
    """The solution and its estimated error. That is above the tolerance only where refining stopped helping.

    The tolerance holds under each row of factors in `sets`.
    """
    harmonics = harmonics_of(model)
    mesh = first_mesh(model, max(harmonics), lifted)
    limit = min(MOST_ELEMENTS, MOST_WORK // len(harmonics))
    if len(mesh) > limit:
        raise LimitError(
            f"this shell needs {len(mesh)} elements, and the limit for {len(harmonics)} harmonics is {limit}. "
            "Use fewer spline points, table entries or harmonics."
        )
    best = None
    least_error = math.inf
    idle = 0
    while idle < _MOST_IDLE and len(mesh) <= limit:
        announce(f"{len(mesh)} elements, {len(harmonics)} harmonics")
        solution, errors = solve_on(mesh, harmonics, sets)
        error = max(float(errors.max()), ROUNDING)
        if not np.isfinite(errors).all():
            break
        idle = idle + 1 if error > _GAIN * least_error else 0
        if error < least_error:
            best = solution
            least_error = error
        divisible = mesh.high - mesh.low > 2 * SHORTEST
        marked = divisible & (errors > max(tolerance / 2, error / _BELOW_WORST))
        if error <= tolerance or not marked.any():
            break
        mesh = mesh.split(marked)
    if best is None:
        raise SolverError("the shell's equations have no finite solution. Check its dimensions and their units.")
    return best, least_error


def solve_on(mesh: Mesh, harmonics: list[int], sets: np.ndarray) -> tuple[SolvedShell, np.ndarray]:
    """The solution on one mesh, and the estimated error of each element."""
    elements = Elements(mesh, axisymmetric=harmonics == [0])
    loads = MeshLoads(mesh)
    loadings = [loads.harmonic(n) for n in harmonics]
    parts = []
    rough = []
    for n, loading in zip(harmonics, loadings, strict=True):
        statics = Statics(elements, loading, n)
        parts.append(statics.solve(DEGREE))
        rough.append(statics.solve(CHECK_DEGREE).fields)
    solution = SolvedShell(mesh, harmonics, loadings, parts, np.array([part.fields for part in parts]))
    checks = np.array(rough)
    errors = [
        element_errors(mesh, harmonics, solution.fields @ weights, checks @ weights, solution.scales(weights))
        for weights in sets
    ]
    return solution, np.max(errors, axis=0)
