"""The equilibrium of one harmonic on one mesh, for all load groups at once.

The global unknowns are the motions of the nodes and the forces at the far end of each element. In this mixed form a
short element adds a small flexibility, not a huge stiffness, so the equations stay well conditioned.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from grids.superlu import superlu_errors
from scheibe.core.errors import MechanismError, SolverError
from scheibe.shells.equations.basis import DERIVATIVE, INTEGRAL, WEIGHTS, unknowns_of
from scheibe.shells.equations.elements import Elements, at_harmonic, energy
from scheibe.shells.equations.loading import HarmonicLoads, joint_arm
from scheibe.shells.equations.primary import OVAL
from scheibe.shells.equations.restraints import Restraints, scatter
from scheibe.shells.equations.rings import ring_rigidities, ring_stiffness

IMBALANCE = 1e-5  # of the gross load: what may be left over in a rigid motion that no support holds


class Harmonic(NamedTuple):
    """A solved harmonic. The load group is the last axis of each array."""

    fields: np.ndarray  # element, point, one of field.PRIMARY
    motions: np.ndarray  # node, motion
    reactions: dict[str, np.ndarray]  # motion; per radian
    end_forces: np.ndarray  # element, motion: per radian, on the element's far end
    unknowns: int


class Statics:
    def __init__(self, elements: Elements, loading: HarmonicLoads, n: int) -> None:
        self.elements = elements
        self.loading = loading
        self.n = n
        self.mesh = elements.mesh
        mesh = self.mesh
        self.restraints = Restraints(mesh, n)
        self.links = elements.links(n)
        self._check_balance()
        self.stiffness = at_harmonic(elements.stiffness, n)
        self.strains = at_harmonic(elements.strains, n)
        if n == 0:  # nothing twists the shell, but an element on the axis could spin freely
            self.stiffness = self.stiffness.copy()
            self.stiffness[:, 6, 6] += self.stiffness[:, 4, 4]
        area = mesh.area[..., None]
        self.loads = energy([elements.displacement.conj()], [area * loading.force])[0].real
        if loading.free_strains.any():
            self.loads += energy([self.strains], [area[..., None] * elements.elasticity @ loading.free_strains])[0]
        self.nodal = loading.nodal.copy()
        self.springs = np.zeros((len(mesh.node_points), 4, 4))
        for index, (name, ring) in enumerate(mesh.model.rings.items()):
            joint = mesh.meridian.ring_joints[name]
            link = joint_arm(mesh, joint, n)
            node = mesh.meridian.bodies[joint]
            self.springs[node] += link.T @ ring_stiffness(ring, mesh.model.material, n) @ link
            restrained = ring_rigidities(ring, mesh.model.material)[0] * loading.ring_strains[index]
            self.nodal[node] += np.outer(link[0], restrained)

    def _check_balance(self) -> None:
        restraints = self.restraints
        mesh = self.mesh
        loading = self.loading
        if not restraints.free.size:
            return
        surface, nodes = (restraints.motions(points) @ restraints.free for points in (mesh.position, mesh.node_points))
        force = mesh.area[..., None] * loading.force
        work = np.einsum("epm,epg->mg", surface[:, :, 0] - 1j * surface[:, :, 1], force).real
        work += np.einsum("nkm,nkg->mg", nodes, loading.nodal)
        gross = abs(force).sum((0, 1)) + abs(loading.nodal * restraints.scale[:, None]).sum((0, 1))
        if (abs(work) > IMBALANCE * gross).any():
            if self.n == 0:
                trouble = "moving up or down"
                mend = "Add a support that holds u_z, or a bed."
            elif abs(restraints.free[1]).max() < 1e-6:
                trouble = "sliding sideways"
                mend = "Add a support that holds u_hoop; a bed has no friction."
            else:
                trouble = "tipping over"
                mend = "Add a support that holds u_z and u_hoop."
            raise MechanismError(
                f"the loads do not balance, and no support keeps the shell from {trouble}. {mend}", ("supports",)
            )

    def solve(self, degree: int) -> Harmonic:
        count = unknowns_of(degree)
        groups = self.loads.shape[-1]
        coupling = self.stiffness[:, :4, 4:count]
        loads = self.loads[:, :count]
        pull = np.broadcast_to(np.eye(count - 4, 4), (len(loads), count - 4, 4))
        right = np.concatenate([-coupling.transpose(0, 2, 1), pull, loads[:, 4:]], axis=2)
        # The deformation of each element under unit motions of its anchor, unit end forces, and its loads.
        response = solve_scaled(self.stiffness[:, 4:count, 4:count], right)
        anchor = self.links[:, :4]
        relative = self.links[:, 4:]
        held = anchor.transpose(0, 2, 1) @ (coupling @ response)
        matrices = np.empty((len(loads), 12, 12))
        matrices[:, :8, :8] = (anchor.transpose(0, 2, 1) @ self.stiffness[:, :4, :4] + held[..., :4]) @ anchor
        matrices[:, :8, 8:] = relative.transpose(0, 2, 1) + held[..., 4:8]
        matrices[:, 8:, :8] = matrices[:, :8, 8:].transpose(0, 2, 1)
        matrices[:, 8:, 8:] = -response[:, :4, 4:8]
        vectors = np.concatenate([anchor.transpose(0, 2, 1) @ loads[:, :4] - held[..., 8:], response[:, :4, 8:]], 1)
        motions, forces, unbalanced = self._solve_nodes(matrices, vectors)
        start = anchor @ motions.reshape(-1, groups)[self.elements.numbers]
        deformation = response[..., :8] @ np.concatenate([start, forces], axis=1) + response[..., 8:]
        fields = element_fields(
            self.elements, self.n, np.concatenate([start, deformation], 1), self.loading.free_strains
        )
        across = (forces[:, 0] + 1j * forces[:, 1]) * self.mesh.direction[:, None]
        forces[:, 0] = across.real
        forces[:, 1] = across.imag
        self._balance_shear(fields, across)
        self._remove_drift(fields, motions)
        unknowns = self.restraints.basis.shape[1] + len(loads) * (count - 8)
        return Harmonic(fields, motions, self.restraints.reactions(unbalanced), forces, unknowns)

    def _solve_nodes(self, matrices: np.ndarray, vectors: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The motions of the nodes, the end forces of the elements, and what the supports must supply."""
        nodal = self.nodal.size // vectors.shape[-1]
        groups = vectors.shape[-1]
        size = nodal + 4 * len(matrices)
        numbers = np.hstack([self.elements.numbers, np.arange(nodal, size).reshape(-1, 4)])
        matrix = scatter(matrices, numbers, size)
        if self.mesh.model.rings:
            matrix = matrix + scatter(self.springs, np.arange(nodal).reshape(-1, 4), size)
        right = np.zeros((size, groups))
        right[:nodal] = self.nodal.reshape(-1, groups)
        np.add.at(right, numbers, vectors)
        stiff = self.elements.stretching.mean()  # brings forces and motions to one size, for the choice of pivots
        force_scale = sparse.diags_array(np.tile(stiff / self.restraints.scale, len(matrices)))
        basis = sparse.block_diag([self.restraints.basis, force_scale], format="csr")
        try:
            with superlu_errors():
                factors = splu((basis.T @ matrix @ basis).tocsc())
        except np.linalg.LinAlgError:
            raise SolverError("the shell's equations are singular. Check its thicknesses and supports.") from None
        solution = np.zeros_like(right)
        for _ in range(3):
            solution += basis @ factors.solve(basis.T @ (right - matrix @ solution))
        unbalanced = (matrix @ solution - right)[:nodal]
        motions = solution[:nodal].reshape(-1, 4, groups)
        forces = solution[nodal:].reshape(-1, 4, groups)
        return motions, forces, unbalanced.reshape(-1, 4, groups)

    def _balance_shear(self, fields: np.ndarray, end_force: np.ndarray) -> None:
        """Take the shear from the equilibrium of the element beyond each point, which beats the slope of the moment.

        On the axis that would divide zero by zero, so there the slope stays.
        """
        mesh = self.mesh
        normal = -1j * self.mesh.tangent[..., None]
        hoop_pull = (self.strains[..., 0] + 1j * self.strains[..., 1])[..., None] * fields[:, :, :6]
        sinking = ((fields[:, :, -4] + 1j * fields[:, :, -3]) / normal).real
        per_area = self.loading.force - hoop_pull.sum(2) - mesh.bed[:, None, None] * sinking * normal
        section = end_force[:, None] + (WEIGHTS - INTEGRAL.T) @ ((mesh.r * mesh.speed)[..., None] * per_area)
        q = (section / normal).real / mesh.r[..., None]
        twist = self.n * fields[:, :, 5] / mesh.r[..., None]
        rows = ~mesh.on_axis.any(1)
        fields[rows, :, 6] = (q - (self.n == OVAL) * twist)[rows]
        fields[rows, :, 7] = (q - twist)[rows]

    def _remove_drift(self, fields: np.ndarray, motions: np.ndarray) -> None:
        """Make the mean of each free rigid motion zero."""
        restraints = self.restraints
        mesh = self.mesh
        if restraints.free.size:
            surface = restraints.motions(mesh.position) @ restraints.free
            weighted = [mesh.area[..., None, None] * surface[:, :, :3]]
            overlap, present = (energy(weighted, [part])[0].sum(0) for part in (surface[:, :, :3], fields[:, :, -4:-1]))
            drift = np.linalg.solve(overlap, present)
            fields[:, :, -4:] -= surface @ drift
            motions -= restraints.motions(mesh.node_points) @ restraints.free @ drift


def solve_scaled(matrices: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Solve with each of many positive definite matrices, whose diagonals span many orders of magnitude."""
    scale = np.einsum("eii->ei", matrices)[..., None] ** -0.5
    return scale * np.linalg.solve(scale * matrices * scale.transpose(0, 2, 1), scale * right)


def element_fields(elements: Elements, n: int, unknowns: np.ndarray, free_strains: np.ndarray | float) -> np.ndarray:
    """The amplitudes of `field.PRIMARY` at the Gauss points."""
    mesh = elements.mesh
    count = unknowns.shape[1]
    strains = at_harmonic([power[..., :count] @ unknowns[:, None] for power in elements.strains], n)
    resultants = elements.elasticity @ (strains - free_strains)
    meridional = resultants[:, :, 3]
    hoop = resultants[:, :, 4]
    twist = resultants[:, :, 5]
    r = mesh.r[..., None]
    speed = mesh.speed[..., None]
    spread = (mesh.tangent.real / mesh.r)[..., None]
    q_meridional = DERIVATIVE.T @ meridional / speed + spread * (meridional - hoop) + n * twist / r
    q = q_meridional + (n != OVAL) * n * twist / r
    q_hoop = DERIVATIVE.T @ twist / speed + 2 * spread * twist - n * hoop / r
    shapes = (elements.displacement, elements.hoop, elements.rotation)
    displacement, u_hoop, rotation = (shape[..., :count] @ unknowns for shape in shapes)
    rest = np.stack([q, q_meridional, q_hoop, displacement.real, displacement.imag, u_hoop, rotation], axis=2)
    return np.concatenate([resultants, rest], axis=2)
