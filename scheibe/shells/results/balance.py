"""Reactions, ring forces and load totals of a solution under one set of factors."""

from __future__ import annotations

import math

import numpy as np

from scheibe.shells.equations.loading import joint_arm
from scheibe.shells.equations.primary import PRIMARY
from scheibe.shells.equations.refinement import SolvedShell
from scheibe.shells.equations.restraints import rigid_motions
from scheibe.shells.equations.rings import ring_rigidities, ring_strains
from scheibe.shells.inputs.materials import material_of
from scheibe.shells.inputs.supports import Bed
from scheibe.shells.results.quantities import TOTALS

TOTAL_NAMES = tuple(quantity.name for quantity in TOTALS)

# The steps round half a ring at which its extremes are sought.
_STEPS_PER_HARMONIC = 720
_MOST_STEPS = 20_000


def _totals(n: int, points: np.ndarray, forces: np.ndarray, level: float) -> np.ndarray:
    """The TOTALS of forces per radian on the four motions of points. The moment is about the axis at `level`."""
    work = np.einsum("pk,pkm->m", forces.reshape(-1, 4), rigid_motions(points.ravel(), n, level))
    if n == 0:
        return 2 * math.pi * np.array([0, work[0], 0])
    shift, tilt = work
    return math.pi * np.array([shift, 0, tilt])  # the integral of cos² round the axis


def _spread(force: np.ndarray) -> np.ndarray:
    """A force r + iz on the four motions."""
    zero = np.zeros(force.shape)
    return np.stack([force.real, force.imag, zero, zero], axis=-1)


def _with_resultants(solution: SolvedShell) -> list[tuple[int, int]]:
    return [(index, n) for index, n in enumerate(solution.harmonics) if n < 2]


def load_totals(solution: SolvedShell, weights: np.ndarray) -> tuple[np.ndarray, float]:
    """The TOTALS of the loads about the origin, and the sum of the loads' magnitudes."""
    mesh = solution.mesh
    totals = np.zeros(3)
    gross = 0.0
    for index, n in _with_resultants(solution):
        force = mesh.area * (solution.loadings[index].force @ weights)
        nodal = solution.loadings[index].nodal @ weights
        totals += _totals(n, mesh.position, _spread(force), 0) + _totals(n, mesh.node_points, nodal, 0)
        gross += 2 * math.pi * float(abs(force).sum() + abs(nodal[:, :3]).sum())
    return totals, gross


def support_level(solution: SolvedShell, name: str) -> float:
    """The height of a support's circle, or of the lowest point of a bed."""
    mesh = solution.mesh
    if name in mesh.holds.beds:
        rows = mesh.elements_of(mesh.holds.beds[name].segments)
        return float(mesh.ends[rows].imag.min())
    return mesh.meridian.joints[mesh.holds.circles[name].joint].imag


def reaction(solution: SolvedShell, name: str, weights: np.ndarray) -> dict[str, float]:
    """The TOTALS of a support, and for a circle its mean forces per length."""
    mesh = solution.mesh
    level = support_level(solution, name)
    totals = np.zeros(3)
    per_length = {}
    for index, n in _with_resultants(solution):
        if name in mesh.holds.beds:
            points, forces = _bed_forces(solution, mesh.holds.beds[name], index, weights)
        else:
            points = np.array(mesh.meridian.joints[mesh.holds.circles[name].joint])
            forces = solution.parts[index].reactions[name] @ weights
            if n == 0:
                r, z, _, moment = (forces / points.real).tolist()
                per_length = {"r": r, "z": z, "moment": moment}
        totals += _totals(n, points, forces, level)
    return per_length | dict(zip(TOTAL_NAMES, totals.tolist(), strict=True))


def _bed_forces(solution: SolvedShell, bed: Bed, index: int, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The Gauss points of a bed, and its forces per radian on them under the harmonic of this index."""
    mesh = solution.mesh
    rows = mesh.elements_of(bed.segments)
    u_r = solution.fields[index, rows, :, PRIMARY.index("u_r")] @ weights
    u_z = solution.fields[index, rows, :, PRIMARY.index("u_z")] @ weights
    normal = -1j * mesh.tangent[rows]
    sinking = ((u_r + 1j * u_z) / normal).real
    return mesh.position[rows], _spread(-mesh.modulus_of(bed)[rows, None] * mesh.area[rows] * sinking * normal)


def ring_state(solution: SolvedShell, name: str, weights: np.ndarray) -> dict[str, float]:
    """The forces and motions of a ring, averaged round it; and the extremes of its forces round it."""
    motions, forces = _ring_amplitudes(solution, name, weights)
    u_r, u_z, _, rotation = motions[0]
    state = {"hoop_force": forces[0, 0], "hoop_moment": forces[0, 1], "u_r": u_r, "u_z": u_z, "rotation": rotation}
    steps = min(_STEPS_PER_HARMONIC * max(solution.harmonics), _MOST_STEPS)
    phase = np.outer(np.linspace(0, math.pi, steps + 1), solution.harmonics)
    around = np.cos(phase) @ forces
    for index, force in enumerate(("hoop_force", "hoop_moment", "plan_moment")):
        state[f"{force}_min"] = around[:, index].min()
        state[f"{force}_max"] = around[:, index].max()
    torsion = np.sin(phase) @ forces[:, 3]
    state["torsion_max"] = abs(torsion).max()
    return {key: float(value) for key, value in state.items()}


def _ring_amplitudes(solution: SolvedShell, name: str, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """By harmonic: the four motions of a ring, and the four forces that go with its `ring_strains`."""
    mesh = solution.mesh
    ring = mesh.model.rings[name]
    number = list(mesh.model.rings).index(name)
    joint = mesh.meridian.ring_joints[name]
    body = mesh.meridian.bodies[joint]
    rigidities = ring_rigidities(ring, material_of(mesh.model, name))
    motions = []
    forces = []
    for n, part, loading in zip(solution.harmonics, solution.parts, solution.loadings, strict=True):
        motion = joint_arm(mesh, joint, n) @ part.motions[body] @ weights
        strains = ring_strains(ring, n) @ motion
        strains[0] -= loading.ring_strains[number] @ weights
        motions.append(motion)
        forces.append(rigidities * strains)
    return np.array(motions), np.array(forces)
