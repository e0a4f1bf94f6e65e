"""The equilibrium of one harmonic on one mesh, for all load groups at once.

The global unknowns are the motions of the nodes and the forces at the far end of each element. In this mixed form a
short element adds a small flexibility, not a huge stiffness, so the equations stay well conditioned.

An element's unknowns are the motion a of its anchor and its deformation d, whose first four entries e move the far
end. The `links` give a = A x and e = R x from the motions x of its two nodes. With the end forces f:

    K_da a + K_dd d = p_d + (f, 0)        so   d = D_a a + D_f f + d_p
    Aᵀ (K_aa a + K_ad d - p_a) + Rᵀ f     is what the element asks of its nodes
    R x - e = 0                           makes its far end fit
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from grids.superlu import superlu_errors
from scheibe.core.errors import MechanismError, SolverError
from scheibe.shells.equations.basis import unknowns_of
from scheibe.shells.equations.elements import Elements
from scheibe.shells.equations.loading import HarmonicLoads, joint_arm
from scheibe.shells.equations.matrices import at_harmonic, product, scatter, solve_scaled, transposed
from scheibe.shells.equations.primary import PRIMARY
from scheibe.shells.equations.recovery import balance_shear, element_fields
from scheibe.shells.equations.restraints import Restraints
from scheibe.shells.equations.rings import ring_rigidities, ring_stiffness
from scheibe.shells.equations.ties import pad_stiffness
from scheibe.shells.inputs.materials import material_of

IMBALANCE = 1e-5  # of the gross load: what may be left over in a rigid motion that no support holds
_PASSES = 3  # one solution and two corrections, which win back the digits that pivoting loses

# The columns of an element's response: D_a, D_f and d_p.
_TO_ANCHOR = slice(0, 4)
_TO_FORCES = slice(4, 8)
_TO_LOADS = slice(8, None)
_MOTIONS = slice(PRIMARY.index("u_r"), None)
_DISPLACEMENTS = slice(PRIMARY.index("u_r"), PRIMARY.index("rotation"))


class Harmonic(NamedTuple):
    """A solved harmonic. The load group is the last axis of each array."""

    fields: np.ndarray  # element, point, one of PRIMARY
    motions: np.ndarray  # node, motion
    reactions: dict[str, np.ndarray]  # motion; per radian
    end_forces: np.ndarray  # element, motion: per radian, on the element's far end
    unknowns: int
    tie_forces: dict[str, np.ndarray]  # motion; per radian, on each freed end


class Statics:
    """The matrices of one harmonic, which `solve` can use up to any degree."""

    def __init__(self, elements: Elements, loading: HarmonicLoads, n: int) -> None:
        self.elements = elements
        self.loading = loading
        self.n = n
        self.mesh = elements.mesh
        self.restraints = Restraints(self.mesh, n)
        self._check_balance()
        self.links = elements.links(n)
        self.strains = at_harmonic(elements.strains, n)
        self.stiffness = self._element_stiffness()
        self.loads = self._element_loads()
        self.springs, self.nodal = self._with_rings()

    def _element_stiffness(self) -> np.ndarray:
        stiffness = at_harmonic(self.elements.stiffness, self.n)
        if self.n == 0:  # nothing twists the shell, but an element on the axis could spin freely
            stiffness = stiffness.copy()
            stiffness[:, 6, 6] += stiffness[:, 4, 4]
        return stiffness

    def _element_loads(self) -> np.ndarray:
        """The work of the forces and of the restrained free strains, by element, unknown and load group."""
        elements = self.elements
        area = self.mesh.area[..., None]
        loads = product(elements.displacement.conj(), area * self.loading.force).real
        if self.loading.free_strains.any():
            restrained = area[..., None] * elements.elasticity @ self.loading.free_strains
            loads += product(self.strains, restrained)
        return loads

    def _with_rings(self) -> tuple[np.ndarray, np.ndarray]:
        """The stiffness that rings add to each node, and the nodal loads with those of their free strains."""
        mesh = self.mesh
        springs = np.zeros((len(mesh.node_points), 4, 4))
        nodal = self.loading.nodal.copy()
        for index, (name, ring) in enumerate(mesh.model.rings.items()):
            material = material_of(mesh.model, name)
            joint = mesh.meridian.ring_joints[name]
            link = joint_arm(mesh, joint, self.n)
            node = mesh.meridian.bodies[joint]
            springs[node] += link.T @ ring_stiffness(ring, material, self.n) @ link
            restrained = ring_rigidities(ring, material)[0] * self.loading.ring_strains[index]
            nodal[node] += np.outer(link[0], restrained)
        return springs, nodal

    def _check_balance(self) -> None:
        """Refuse loads that do work in a rigid motion which no support holds."""
        restraints = self.restraints
        if not restraints.free.size:
            return
        nodal = self.loading.nodal
        force = self.mesh.area[..., None] * self.loading.force
        surface = restraints.free_motions(self.mesh.position)
        nodes = restraints.free_motions(self.mesh.node_points)
        work = np.einsum("epm,epg->mg", surface[:, :, 0] - 1j * surface[:, :, 1], force).real
        work += np.einsum("nkm,nkg->mg", nodes, nodal)
        gross = abs(force).sum((0, 1)) + abs(nodal * restraints.scale[:, None]).sum((0, 1))
        if not (abs(work) > IMBALANCE * gross).any():
            return
        if self.n == 0:
            trouble = "moving up or down"
            mend = "Add a support that holds u_z, or a bed."
        elif abs(restraints.free[1]).max() < 1e-6:  # no share of the tilt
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
        response = self._response(count)
        matrices, vectors = self._condense(response, count)
        motions, forces, unbalanced = self._solve_nodes(matrices, vectors)

        at_nodes = motions.reshape(-1, motions.shape[-1])[self.elements.numbers]
        anchor = self.links[:, :4] @ at_nodes
        deformation = response[..., :8] @ np.concatenate([anchor, forces], axis=1) + response[..., _TO_LOADS]
        unknowns = np.concatenate([anchor, deformation], axis=1)
        fields = element_fields(self.elements, self.n, unknowns, self.loading.free_strains)

        # The end forces were along and across each element. Turn them to r and z.
        end_force = (forces[:, 0] + 1j * forces[:, 1]) * self.mesh.direction[:, None]
        forces[:, 0] = end_force.real
        forces[:, 1] = end_force.imag
        balance_shear(self.mesh, self.n, fields, self.strains, self.loading.force, end_force)
        self._remove_drift(fields, motions)
        total = self.restraints.basis.shape[1] + len(self.mesh) * (count - 8)
        ties = {name: unbalanced[node] for name, node in self.mesh.freed_nodes.items()}
        return Harmonic(fields, motions, self.restraints.reactions(unbalanced), forces, total, ties)

    def _response(self, count: int) -> np.ndarray:
        """The deformation of each element under unit motions of its anchor, unit end forces, and its loads."""
        coupling = self.stiffness[:, :4, 4:count]
        unit_forces = np.broadcast_to(np.eye(count - 4, 4), (len(self.mesh), count - 4, 4))
        right = np.concatenate([-transposed(coupling), unit_forces, self.loads[:, 4:count]], axis=2)
        return solve_scaled(self.stiffness[:, 4:count, 4:count], right)

    def _condense(self, response: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
        """The 12 by 12 matrix of each element on (x, f), and its right-hand sides."""
        anchor = self.links[:, :4]
        relative = self.links[:, 4:]
        to_nodes = transposed(anchor)
        held = to_nodes @ (self.stiffness[:, :4, 4:count] @ response)
        far_end = response[:, :4]
        matrices = np.empty((len(self.mesh), 12, 12))
        matrices[:, :8, :8] = (to_nodes @ self.stiffness[:, :4, :4] + held[..., _TO_ANCHOR]) @ anchor
        matrices[:, :8, 8:] = transposed(relative) + held[..., _TO_FORCES]
        matrices[:, 8:, :8] = transposed(matrices[:, :8, 8:])
        matrices[:, 8:, 8:] = -far_end[..., _TO_FORCES]
        on_nodes = to_nodes @ self.loads[:, :4] - held[..., _TO_LOADS]
        return matrices, np.concatenate([on_nodes, far_end[..., _TO_LOADS]], axis=1)

    def _assemble(self, matrices: np.ndarray, vectors: np.ndarray) -> tuple[sparse.csr_array, np.ndarray]:
        """The motions of all nodes come first, then the end forces of all elements."""
        groups = vectors.shape[-1]
        nodal = 4 * len(self.nodal)
        size = nodal + 4 * len(matrices)
        numbers = np.hstack([self.elements.numbers, np.arange(nodal, size).reshape(-1, 4)])
        matrix = scatter(matrices, numbers, size)
        if self.mesh.model.rings:
            matrix = matrix + scatter(self.springs, np.arange(nodal).reshape(-1, 4), size)
        if self.mesh.releases:
            pads = pad_stiffness(self.mesh, self.n)
            pads.resize((size, size))
            matrix = matrix + pads
        right = np.zeros((size, groups))
        right[:nodal] = self.nodal.reshape(-1, groups)
        np.add.at(right, numbers, vectors)
        return matrix, right

    def _solve_nodes(self, matrices: np.ndarray, vectors: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The motions of the nodes, the end forces of the elements, and what the supports must supply."""
        matrix, right = self._assemble(matrices, vectors)
        stiff = self.elements.stretching.mean()  # brings forces and motions to one size, for the choice of pivots
        force_scale = sparse.diags_array(np.tile(stiff / self.restraints.scale, len(matrices)))
        basis = sparse.block_diag([self.restraints.basis, force_scale], format="csr")
        try:
            with superlu_errors():
                factors = splu((basis.T @ matrix @ basis).tocsc())
        except np.linalg.LinAlgError:
            raise SolverError("the shell's equations are singular. Check its thicknesses and supports.") from None
        solution = np.zeros_like(right)
        for _ in range(_PASSES):
            residual = right - matrix @ solution
            solution += basis @ factors.solve(basis.T @ residual)
        in_fours = (-1, 4, right.shape[1])
        unbalanced = (matrix @ solution - right).reshape(in_fours)
        solution = solution.reshape(in_fours)
        nodes = len(self.nodal)
        return solution[:nodes], solution[nodes:], unbalanced[:nodes]

    def _remove_drift(self, fields: np.ndarray, motions: np.ndarray) -> None:
        """Make the mean of each free rigid motion zero, by least squares over the surface."""
        restraints = self.restraints
        if not restraints.free.size:
            return
        surface = restraints.free_motions(self.mesh.position)
        displacements = surface[:, :, :3]
        weighted = self.mesh.area[..., None, None] * displacements
        overlap = product(weighted, displacements).sum(0)
        present = product(weighted, fields[:, :, _DISPLACEMENTS]).sum(0)
        drift = np.linalg.solve(overlap, present)
        fields[:, :, _MOTIONS] -= surface @ drift
        motions -= restraints.free_motions(self.mesh.node_points) @ drift
