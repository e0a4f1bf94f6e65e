"""The pressure of beds, and the forces in hinges and sliding feet."""

from __future__ import annotations

import math

import numpy as np

from scheibe.shells.equations.loading import joint_arm
from scheibe.shells.equations.refinement import SolvedShell
from scheibe.shells.inputs.supports import Bed
from scheibe.shells.results.extremes import peaks
from scheibe.shells.results.field import Arrays, FourierField


def soil_pressure(bed: Bed, values: Arrays) -> np.ndarray:
    """What this bed would press on the outer face with, at the points of these values."""
    outer_normal = -1j * values["tangent"]
    sinking = ((values["u_r"] + 1j * values["u_z"]) / outer_normal).real
    return bed.modulus * (sinking if bed.tension else np.maximum(sinking, 0))


def bed_state(field: FourierField, bed: Bed) -> dict[str, float]:
    def both_signs(values: Arrays) -> np.ndarray:
        pressure = soil_pressure(bed, values)
        return np.array([pressure, -pressure])

    mesh = field.mesh
    high, low = peaks(field, both_signs, mesh.elements_of(bed.segments))
    area = 2 * math.pi * float(mesh.area[mesh.modulus_of(bed) > 0].sum())
    return {"max_pressure": high.value, "min_pressure": 0.0 - low.value, "contact_area": area}


def joint_state(solution: SolvedShell, name: str, weights: np.ndarray) -> dict[str, float]:
    """The force per length on the freed end, and its motion against the rest; both averaged round the axis."""
    mesh = solution.mesh
    release = mesh.releases[name]
    node = mesh.freed_nodes[name]
    mean = solution.parts[0]
    of_rest = joint_arm(mesh, release.joint, 0) @ mean.motions[mesh.meridian.bodies[release.joint]]
    motion = (mean.motions[node] - of_rest) @ weights
    motion[release.tied] = 0
    force = np.zeros(4)
    force[release.tied] = mean.tie_forces[name][release.tied] @ weights / mesh.node_points[node].real
    slip, _, _, rotation = motion.tolist()
    return {"r": float(force[0]) - release.stiffness * slip, "z": float(force[1]), "slip": slip, "rotation": rotation}
