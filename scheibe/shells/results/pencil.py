"""The eigenproblem of linear buckling: stiffness + factor * stress stiffness, for one wave number at a time."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from grids.superlu import superlu_errors
from scheibe.core.errors import LimitError
from scheibe.shells.equations.basis import DEGREE, unknowns_of
from scheibe.shells.equations.elements import Elements
from scheibe.shells.equations.loading import MeshLoads, joint_arm
from scheibe.shells.equations.matrices import Powers, at_harmonic, energy, scatter, solve_scaled, transposed
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.equations.restraints import Restraints
from scheibe.shells.equations.rings import ring_stiffness, ring_stress_stiffness
from scheibe.shells.equations.ties import pad_stiffness
from scheibe.shells.inputs.materials import material_of
from scheibe.shells.results.field import FourierField

LARGEST_STRAIN = 0.5  # the search ends at the factor that would strain the shell so much
BRACKET = 1e-7  # the relative width to which a critical factor is bracketed
_FIRST_STEP = 1.02  # down from an unstable factor; each further step is the cube of the last
_LAST_STEP = 1e30
_ITERATIONS = 4  # so close to the critical factor, inverse iteration needs no more


class Prestressed:
    """The matrices of a mesh under the membrane forces of a solution, as polynomials in the wave number.

    Twice the energy of the stresses, per area, is

        n_meridional rotation² + n_hoop tilt² + (n_meridional + n_hoop) swirl².
    """

    def __init__(self, mesh: Mesh, field: FourierField, ring_forces: Mapping[str, float], weights: np.ndarray) -> None:
        self.mesh = mesh
        self.elements = Elements(mesh)
        self.ring_forces = ring_forces
        self.forces = _membrane_forces(mesh, field)
        self.geometric = self._stress_stiffness()
        if mesh.model.buckling and mesh.model.buckling.follower:
            self._add_follower(MeshLoads(mesh).harmonic(0).pressure @ weights)

    def _stress_stiffness(self) -> Powers:
        elements = self.elements
        along, hoop = self.forces
        powers = [np.zeros_like(elements.stiffness[0]) for _ in range(3)]
        terms = (([elements.rotation], along), (elements.tilt, hoop), (elements.swirl, along + hoop))
        for slope, force in terms:
            weight = (self.mesh.area * force)[..., None]
            for power, matrix in enumerate(energy(slope, [weight * part for part in slope])):
                powers[power] += matrix
        return powers

    def _add_follower(self, pressure: np.ndarray) -> None:
        """The symmetric part of the load that a pressure adds as the surface grows and turns."""
        elements = self.elements
        weight = (self.mesh.area * pressure)[..., None]
        growth = [power[:, :, 0] + power[:, :, 1] for power in elements.strains[:2]]
        terms = ((elements.normal, growth), (elements.along, [elements.rotation]), (elements.hoop, elements.tilt))
        for motion, cause in terms:
            for power, matrix in enumerate(energy([weight * motion], cause)):
                self.geometric[power] -= (matrix + transposed(matrix)) / 2

    def largest_factor(self) -> float:
        strain = abs(self.forces) / self.elements.stretching
        return LARGEST_STRAIN / float(strain.max())

    def most_waves(self, factor: float) -> int:
        """Beyond this, the bending stiffness round the hoops alone outweighs any compression.

        That is so from D (n/r)² = compression on. Half as many again, and four more, are a margin.
        """
        compression = factor * np.maximum(-self.forces, 0).max(0)
        count = self.mesh.r * np.sqrt(compression / self.elements.bending)
        return math.ceil(1.5 * count.max()) + 4


def _membrane_forces(mesh: Mesh, field: FourierField) -> np.ndarray:
    """n_meridional and n_hoop at the Gauss points of another mesh than the field's."""
    forces = np.empty((2, *mesh.r.shape))
    for index, rows in mesh.rows():
        u = mesh.u[rows]
        values = field.on_segment(index, u.ravel(), np.zeros(1))
        forces[0, rows] = values["n_meridional"].reshape(u.shape)
        forces[1, rows] = values["n_hoop"].reshape(u.shape)
    return forces


class _Factorised(NamedTuple):
    """A positive definite matrix of the pencil. An element's first eight unknowns are outer, and the rest inner."""

    inner: np.ndarray  # of each element
    response: np.ndarray  # inner⁻¹ times the coupling with the outer unknowns
    nodes: SuperLU  # what remains on the nodes


class Pencil:
    """The eigenproblem of one wave number. `matrices` and `rings` hold the elastic part, then the geometric one."""

    def __init__(self, shell: Prestressed, n: int, degree: int = DEGREE) -> None:
        self.shell = shell
        self.n = n
        elements = shell.elements
        count = unknowns_of(degree)
        elastic = at_harmonic(elements.stiffness, n)[:, :count, :count]
        geometric = at_harmonic(shell.geometric, n)[:, :count, :count]
        self.matrices = np.array([elastic, geometric])
        self.rings = self._ring_matrices()
        self.pads = pad_stiffness(shell.mesh, n)
        self.basis = Restraints(shell.mesh, n).basis
        self.links = elements.links(n)
        self.size = 4 * len(shell.mesh.node_points)

    def _ring_matrices(self) -> np.ndarray:
        mesh = self.shell.mesh
        matrices = np.zeros((2, len(mesh.node_points), 4, 4))
        for name, ring in mesh.model.rings.items():
            joint = mesh.meridian.ring_joints[name]
            elastic = ring_stiffness(ring, material_of(mesh.model, name), self.n)
            geometric = ring_stress_stiffness(ring, self.shell.ring_forces[name], self.n)
            link = joint_arm(mesh, joint, self.n)
            matrices[:, mesh.meridian.bodies[joint]] += link.T @ np.array([elastic, geometric]) @ link
        return matrices

    def _on_nodes(self, outer: np.ndarray, factor: float) -> sparse.csc_array:
        """The matrix of the free motions of the nodes, from the elements' condensed matrices and the rings."""
        condensed = transposed(self.links) @ outer @ self.links
        matrix = scatter(condensed, self.shell.elements.numbers, self.size) + self.pads
        if self.shell.ring_forces:
            rings = self.rings[0] + factor * self.rings[1]
            matrix += scatter(rings, np.arange(self.size).reshape(-1, 4), self.size)
        return (self.basis.T @ matrix @ self.basis).tocsc()

    def _factorise(self, factor: float) -> _Factorised | None:
        """None unless the matrix is positive definite."""
        whole = self.matrices[0] + factor * self.matrices[1]
        inner = whole[:, 8:, 8:]
        try:
            np.linalg.cholesky(inner)
            response = solve_scaled(inner, whole[:, 8:, :8])
            matrix = self._on_nodes(whole[:, :8, :8] - whole[:, :8, 8:] @ response, factor)
            # Pivots from the diagonal only, so that their signs are those of the eigenvalues.
            with superlu_errors():
                nodes = splu(matrix, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
        except np.linalg.LinAlgError:
            return None
        definite = (nodes.perm_r == nodes.perm_c).all() and (nodes.U.diagonal() > 0).all()
        return _Factorised(inner, response, nodes) if definite else None

    def stable(self, factor: float) -> bool:
        return self._factorise(factor) is not None

    def critical(self, above: float) -> float:
        """The greatest stable factor, given an unstable one."""
        step = _FIRST_STEP
        below = above / step
        while not self.stable(below):
            if step > _LAST_STEP:
                raise LimitError("the shell is too close to a mechanism for a buckling analysis. Check its supports.")
            above = below
            step = step**3
            below = above / step
        while above > below * (1 + BRACKET):
            middle = math.sqrt(above * below)
            if self.stable(middle):
                below = middle
            else:
                above = middle
        return below

    def mode(self, factor: float) -> tuple[np.ndarray, float]:
        """The elements' unknowns by inverse iteration just below the critical factor, and their Rayleigh quotient."""
        factorised = self._factorise(factor)
        assert factorised is not None
        unknowns = np.random.default_rng(0).normal(size=(*self.matrices.shape[1:3], 1))
        motions = np.zeros((self.size // 4, 4, 1))
        for _ in range(_ITERATIONS):
            unknowns, motions = self._solve(factorised, self.matrices[1] @ unknowns, self.rings[1] @ motions)
            largest = abs(unknowns).max()
            unknowns = unknowns / largest
            motions = motions / largest
        elastic = (unknowns * (self.matrices[0] @ unknowns)).sum() + (motions * (self.rings[0] @ motions)).sum()
        elastic += motions.ravel() @ self.pads @ motions.ravel()
        geometric = (unknowns * (self.matrices[1] @ unknowns)).sum() + (motions * (self.rings[1] @ motions)).sum()
        return unknowns, -elastic / geometric

    def _solve(self, factorised: _Factorised, loads: np.ndarray, nodal: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The elements' unknowns and the nodes' motions, under loads on both."""
        numbers = self.shell.elements.numbers
        right = nodal.reshape(-1, 1)
        on_ends = loads[:, :8] - transposed(factorised.response) @ loads[:, 8:]
        np.add.at(right, numbers, transposed(self.links) @ on_ends)
        motions = self.basis @ factorised.nodes.solve(self.basis.T @ right)
        outer = self.links @ motions[numbers]
        inner = solve_scaled(factorised.inner, loads[:, 8:]) - factorised.response @ outer
        return np.concatenate([outer, inner], axis=1), motions.reshape(-1, 4, 1)
