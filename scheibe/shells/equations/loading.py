"""The loads of a model at the Gauss points and nodes of a mesh, by harmonic and load group."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.core.model import load_groups
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.equations.rings import arm
from scheibe.shells.inputs.effects import Action, Effects, Patch, all_effects
from scheibe.shells.inputs.materials import material_of

if TYPE_CHECKING:
    from scheibe.shells.model import Shell


class HarmonicLoads(NamedTuple):
    """One harmonic. The load group is the last axis of each array."""

    force: np.ndarray  # element, point; per area, r + iz, with the pressure in it
    pressure: np.ndarray  # element, point
    free_strains: np.ndarray  # element, point, strain
    nodal: np.ndarray  # node, motion; per radian
    ring_strains: np.ndarray  # the free hoop strain of each ring


def harmonics_of(model: Shell) -> list[int]:
    """Those that any load has, and always 0."""
    harmonics = {0}
    for load in all_effects(model):
        harmonics.update(load.series)
    return sorted(harmonics)


def surface_actions(load: Effects, mesh: Mesh) -> np.ndarray:
    """By part of an `Action`, element and Gauss point."""
    parts = np.zeros((len(Action._fields), *mesh.r.shape), dtype=complex)
    for index, rows in mesh.rows():
        name = mesh.meridian.names[index]
        if name not in load.surfaces:
            continue
        patch = Patch(mesh.model, name, mesh.position[rows], mesh.tangent[rows], mesh.thickness[rows])
        action = load.surfaces[name](patch)
        for part, values in zip(parts, action, strict=True):
            part[rows] = values
    return parts


class MeshLoads:
    """Evaluates each load once on a mesh, and sums them for any harmonic."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.groups = load_groups(mesh.model)
        self._actions = [(load, surface_actions(load, mesh)) for load in all_effects(mesh.model)]

    def harmonic(self, n: int) -> HarmonicLoads:
        mesh = self.mesh
        count = len(self.groups)
        surface = np.zeros((len(Action._fields), *mesh.r.shape, count), dtype=complex)
        nodal = np.zeros((len(mesh.node_points), 4, count))
        ring_strains = np.zeros((len(mesh.model.rings), count))
        for load, actions in self._actions:
            if n not in load.series:
                continue
            factor = load.series[n]
            group = self.groups.index(load.case)
            surface[..., group] += factor * actions
            self._add_circles(load, n, nodal[..., group])
            for index, name in enumerate(mesh.model.rings):
                if name in load.rings:
                    expansion = material_of(mesh.model, name).thermal_expansion or 0.0
                    ring_strains[index, group] += factor * load.rings[name].warming * expansion
        pressure, warming, difference = surface[1:].real
        outer_normal = -1j * mesh.tangent[..., None]
        force = surface[0] + outer_normal * pressure
        return HarmonicLoads(force, pressure, self._free_strains(warming, difference), nodal, ring_strains)

    def _free_strains(self, warming: np.ndarray, difference: np.ndarray) -> np.ndarray:
        """Warming stretches, and a difference across the thickness curves, alike along the meridian and the hoop."""
        expansion = self.mesh.expansion[..., None]
        stretch = expansion * warming
        curvature = expansion * difference / self.mesh.thickness[..., None]
        none = np.zeros_like(stretch)
        return np.stack([stretch, stretch, none, curvature, curvature, none], axis=2)

    def _add_circles(self, load: Effects, n: int, nodal: np.ndarray) -> None:
        meridian = self.mesh.meridian
        loaded = []  # joints, with the load per length on their four motions
        for circle in load.circles:
            joint = meridian.joint_at(circle.at)
            loaded.append((joint, circle.forces(meridian.joints[joint].real)))
        for name, action in load.rings.items():
            loaded.append((meridian.ring_joints[name], (action.force.real, action.force.imag, 0, 0)))
        for joint, per_length in loaded:
            forces = load.series[n] * meridian.joints[joint].real * np.array(per_length)
            if n == 0:  # a force round the hoop varies as sin(n angle)
                forces[2] = 0
            nodal[meridian.bodies[joint]] += forces @ joint_arm(self.mesh, joint, n)


def joint_arm(mesh: Mesh, joint: int, n: int) -> np.ndarray:
    """From the motion of a joint's body to that of the joint."""
    body = mesh.meridian.bodies[joint]
    return arm(np.array(mesh.node_points[body]), np.array(mesh.node_points[joint]), n)
