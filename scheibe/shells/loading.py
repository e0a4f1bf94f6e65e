"""The loads of a model at the Gauss points and nodes of a mesh, by harmonic and load group."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.core.model import load_groups
from scheibe.shells.loads import Patch, ShellLoad
from scheibe.shells.mesh import Mesh
from scheibe.shells.rings import arm

if TYPE_CHECKING:
    from scheibe.shells.model import Shell


class Loading(NamedTuple):
    """One harmonic. The load group is the last axis of each array."""

    force: np.ndarray  # per area, r + iz, with the pressure in it
    pressure: np.ndarray
    free_strains: np.ndarray  # element, point, strain
    nodal: np.ndarray  # node, motion; per radian
    ring_strains: np.ndarray  # the free hoop strain of each ring


def harmonics_of(model: Shell) -> list[int]:
    return sorted({0}.union(*(load._series() for load in model.loads)))


def surface_actions(load: ShellLoad, mesh: Mesh) -> np.ndarray:
    """The four parts of an `Action` at every Gauss point."""
    parts = np.zeros((4, *mesh.r.shape), dtype=complex)
    for index, rows in mesh.rows():
        name = mesh.layout.names[index]
        if load._acts_on(name):
            patch = Patch(mesh.model, name, mesh.position[rows], mesh.tangent[rows], mesh.thickness[rows])
            for part, values in zip(parts, load._on_patch(patch), strict=True):
                part[rows] = values
    return parts


class Loads:
    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.groups = load_groups(mesh.model)
        self._actions = [(load, load._series(), surface_actions(load, mesh)) for load in mesh.model.loads]

    def harmonic(self, n: int) -> Loading:
        mesh = self.mesh
        count = len(self.groups)
        surface = np.zeros((4, *mesh.r.shape, count), dtype=complex)
        nodal = np.zeros((len(mesh.node_points), 4, count))
        ring_strains = np.zeros((len(mesh.model.rings), count))
        for load, series, actions in self._actions:
            if n in series:
                group = self.groups.index(load.case)
                surface[..., group] += series[n] * actions
                self._add_circles(load, n, series[n], nodal[..., group], ring_strains[:, group])
        force = surface[0]
        pressure, warming, difference = surface[1:].real
        expansion = mesh.model.material.thermal_expansion or 0.0
        free = np.zeros((*mesh.r.shape, 6, count))
        free[:, :, 0] = free[:, :, 1] = expansion * warming
        free[:, :, 3] = free[:, :, 4] = expansion * difference / mesh.thickness[..., None]
        return Loading(force - 1j * mesh.tangent[..., None] * pressure, pressure, free, nodal, ring_strains)

    def _add_circles(self, load: ShellLoad, n: int, factor: float, nodal: np.ndarray, strains: np.ndarray) -> None:
        model = self.mesh.model
        layout = self.mesh.layout
        circles = []
        if (at := getattr(load, "at", None)) is not None:
            joint = layout.joint_at(at)
            circles.append((joint, load._on_circle(layout.joints[joint].real)))
        for index, (name, ring) in enumerate(model.rings.items()):
            if load._acts_on(name):
                action = load._on_ring(model, ring)
                strains[index] += factor * action.warming * (model.material.thermal_expansion or 0.0)
                circles.append((layout.ring_joints[name], (action.force.real, action.force.imag, 0, 0)))
        for joint, per_length in circles:
            forces = factor * layout.joints[joint].real * np.array(per_length) * [1, 1, n > 0, 1]
            nodal[layout.bodies[joint]] += forces @ joint_arm(self.mesh, joint, n)


def joint_arm(mesh: Mesh, joint: int, n: int) -> np.ndarray:
    """From the motion of a joint's body to that of the joint."""
    return arm(np.array(mesh.node_points[mesh.layout.bodies[joint]]), np.array(mesh.node_points[joint]), n)
