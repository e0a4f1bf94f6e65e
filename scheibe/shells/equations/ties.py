"""What binds the freed ends to the rest. Each has its own node, whose unknowns are its motions against the rest."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from scheibe.shells.equations.loading import joint_arm
from scheibe.shells.equations.mesh import Mesh


def carried(mesh: Mesh, n: int) -> sparse.csr_array:
    """From the motions of all nodes to those that the freed ends would have if they were not freed."""
    size = 4 * len(mesh.node_points)
    matrix = sparse.lil_array((size, size))
    for name, release in mesh.releases.items():
        row = 4 * mesh.freed_nodes[name]
        column = 4 * mesh.meridian.bodies[release.joint]
        matrix[row : row + 4, column : column + 4] = joint_arm(mesh, release.joint, n)
    return sparse.csr_array(matrix)


def pad_stiffness(mesh: Mesh, n: int) -> sparse.csr_array:
    """Of the pads under sliding feet, per radian, on the motions of all nodes."""
    size = 4 * len(mesh.node_points)
    springs = np.zeros(size)
    for name, release in mesh.releases.items():
        node = mesh.freed_nodes[name]
        springs[4 * node] = release.stiffness * mesh.node_points[node].real
    if not springs.any():
        return sparse.csr_array((size, size))
    slip = sparse.eye_array(size) - carried(mesh, n)
    return sparse.csr_array(slip.T @ sparse.diags_array(springs) @ slip)
