"""Linear buckling: the least factor at which stiffness + factor * stress stiffness is no longer positive definite.

A thin cylinder has hundreds of modes within a percent of the lowest, among which an eigensolver can miss it. A test
of definiteness cannot, so the factor is bracketed by such tests, and one test is enough to rule out a wave number.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse.linalg import splu

from grids.superlu import superlu_errors
from scheibe.core.errors import LimitError
from scheibe.core.progress import announce
from scheibe.shells.equations.basis import CHECK_DEGREE, DEGREE, unknowns_of
from scheibe.shells.equations.elements import Elements
from scheibe.shells.equations.first_mesh import first_mesh
from scheibe.shells.equations.loading import MeshLoads, joint_arm
from scheibe.shells.equations.matrices import at_harmonic, energy, scatter, solve_scaled
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.equations.primary import PRIMARY
from scheibe.shells.equations.recovery import element_fields
from scheibe.shells.equations.restraints import Restraints
from scheibe.shells.equations.rings import ring_stiffness, ring_stress_stiffness
from scheibe.shells.inputs.parts import MOST_WAVES
from scheibe.shells.results.field import FourierField

LARGEST_STRAIN = 0.5  # the search ends at the factor that would strain the shell so much
MOST_ELEMENTS = 3000
MODE = ("u_r", "u_z", "u_hoop", "rotation")
_BRACKET = 1e-7


class Bifurcation(NamedTuple):
    factor: float
    waves: int
    error: float
    mode: FourierField


class Prestressed:
    """The matrices of a mesh under the membrane forces of a solution, as polynomials in the wave number."""

    def __init__(self, mesh: Mesh, field: FourierField, ring_forces: Mapping[str, float], weights: np.ndarray) -> None:
        self.mesh = mesh
        self.elements = Elements(mesh)
        self.ring_forces = ring_forces
        elements = self.elements
        area = mesh.area[..., None]
        parts = [field.on_segment(index, mesh.u[rows].ravel(), np.zeros(1)) for index, rows in mesh.rows()]
        along, hoop = (np.concatenate([part[name] for part in parts]).reshape(mesh.r.shape) for name in PRIMARY[:2])
        self.forces = np.array([along, hoop])
        self.geometric: list = [0, 0, 0]
        for slope, force in (([elements.rotation], along), (elements.tilt, hoop), (elements.swirl, along + hoop)):
            for power, matrix in enumerate(energy(slope, [area * force[..., None] * part for part in slope])):
                self.geometric[power] += matrix
        if mesh.model.buckling and mesh.model.buckling.follower:
            self._add_follower(area * (MeshLoads(mesh).harmonic(0).pressure @ weights)[..., None])

    def _add_follower(self, pressure: np.ndarray) -> None:
        """The symmetric part of the load that a pressure adds as the surface grows and turns."""
        elements = self.elements
        growth = [power[:, :, 0] + power[:, :, 1] for power in elements.strains[:2]]
        for motion, cause in (
            (elements.normal, growth),
            (elements.along, [elements.rotation]),
            (elements.hoop, elements.tilt),
        ):
            for power, matrix in enumerate(energy([pressure * motion], cause)):
                self.geometric[power] -= (matrix + matrix.transpose(0, 2, 1)) / 2

    def largest_factor(self) -> float:
        return LARGEST_STRAIN / float((abs(self.forces) / self.elements.stretching).max())

    def most_waves(self, factor: float) -> int:
        """Beyond this, the bending stiffness round the hoops alone outweighs any compression."""
        compression = np.maximum(-self.forces, 0).max(0)
        return math.ceil(1.5 * (self.mesh.r * np.sqrt(factor * compression / self.elements.bending)).max()) + 4


class Pencil:
    """The eigenproblem of one wave number."""

    def __init__(self, shell: Prestressed, n: int, degree: int = DEGREE) -> None:
        self.shell = shell
        self.n = n
        count = unknowns_of(degree)
        mesh = shell.mesh
        elements = shell.elements
        self.matrices = np.array(
            [at_harmonic(own, n)[:, :count, :count] for own in (elements.stiffness, shell.geometric)]
        )
        self.basis = Restraints(mesh, n).basis
        self.links = elements.links(n)
        self.size = 4 * len(mesh.node_points)
        self.rings = np.zeros((2, len(mesh.node_points), 4, 4))
        for name, ring in mesh.model.rings.items():
            joint = mesh.meridian.ring_joints[name]
            own = [
                ring_stiffness(ring, mesh.model.material, n),
                ring_stress_stiffness(ring, shell.ring_forces[name], n),
            ]
            link = joint_arm(mesh, joint, n)
            self.rings[:, mesh.meridian.bodies[joint]] += link.T @ np.array(own) @ link

    def _factorise(self, factor: float) -> tuple[np.ndarray, np.ndarray, Any] | None:
        """The elements' inner matrices, their response to the end motions, and the nodes' factors; or None."""
        whole = self.matrices[0] + factor * self.matrices[1]
        inner = whole[:, 8:, 8:]
        try:
            np.linalg.cholesky(inner)
            response = solve_scaled(inner, whole[:, 8:, :8])
            condensed = self.links.transpose(0, 2, 1) @ (whole[:, :8, :8] - whole[:, :8, 8:] @ response) @ self.links
            matrix = scatter(condensed, self.shell.elements.numbers, self.size)
            if self.shell.ring_forces:
                matrix += scatter(
                    self.rings[0] + factor * self.rings[1], np.arange(self.size).reshape(-1, 4), self.size
                )
            # Pivots from the diagonal only, so that their signs are those of the eigenvalues.
            with superlu_errors():
                factors = splu(
                    (self.basis.T @ matrix @ self.basis).tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}
                )
        except np.linalg.LinAlgError:
            return None
        definite = (factors.perm_r == factors.perm_c).all() and (factors.U.diagonal() > 0).all()
        return (inner, response, factors) if definite else None

    def stable(self, factor: float) -> bool:
        return self._factorise(factor) is not None

    def critical(self, above: float) -> float:
        """The greatest stable factor, given an unstable one."""
        below = above / 1.02
        step = 1.02
        while not self.stable(below):
            if step > 1e30:
                raise LimitError("the shell is too close to a mechanism for a buckling analysis. Check its supports.")
            above = below
            step = step**3
            below = above / step
        while above > below * (1 + _BRACKET):
            middle = math.sqrt(above * below)
            below, above = (middle, above) if self.stable(middle) else (below, middle)
        return below

    def mode(self, factor: float) -> tuple[np.ndarray, float]:
        """The elements' unknowns by inverse iteration just below the critical factor, and their Rayleigh quotient."""
        factorised = self._factorise(factor)
        numbers = self.shell.elements.numbers
        assert factorised is not None
        inner, response, factors = factorised
        unknowns = np.random.default_rng(0).normal(size=(*self.matrices.shape[1:3], 1))
        motions = np.zeros((self.size // 4, 4, 1))
        for _ in range(4):
            loads = self.matrices[1] @ unknowns
            nodal = (self.rings[1] @ motions).reshape(-1, 1)
            ends = loads[:, :8] - response.transpose(0, 2, 1) @ loads[:, 8:]
            np.add.at(nodal, numbers, self.links.transpose(0, 2, 1) @ ends)
            solved = self.basis @ factors.solve(self.basis.T @ nodal)
            outer = self.links @ solved[numbers]
            unknowns = np.concatenate([outer, solve_scaled(inner, loads[:, 8:]) - response @ outer], axis=1)
            motions = solved.reshape(-1, 4, 1) / abs(unknowns).max()
            unknowns = unknowns / abs(unknowns).max()
        elastic, geometric = (
            (unknowns * (own @ unknowns)).sum() + (motions * (rings @ motions)).sum()
            for own, rings in zip(self.matrices, self.rings, strict=True)
        )
        return unknowns, -elastic / geometric


def bifurcate(
    field: FourierField, ring_forces: Mapping[str, float], weights: np.ndarray, tolerance: float
) -> Bifurcation | None:
    """The lowest bifurcation, or None if there is none while the strains are small."""
    mesh = first_mesh(field.mesh.model, 0, for_buckling=True)
    found = None
    if len(mesh) > MOST_ELEMENTS:
        raise LimitError(
            f"this shell is too long and thin: its buckles need over {MOST_ELEMENTS} elements.", ("buckling",)
        )
    for _ in range(5):
        announce(f"buckling: {len(mesh)} elements")
        shell = Prestressed(mesh, field, ring_forces, weights)
        lowest = _search(shell, found.waves if found else None)
        if lowest is None:
            break
        factor, n = lowest
        rough = Pencil(shell, n, CHECK_DEGREE)
        excess = next(
            (excess for excess in 10.0 ** np.arange(-6.5, 0, 0.25) if not rough.stable(factor * (1 + excess))), 1
        )
        unknowns, quotient = Pencil(shell, n).mode(factor)
        error = max(float(excess), abs(quotient / factor - 1))
        found = Bifurcation(factor, n, error, _mode_field(shell.elements, n, unknowns))
        if excess <= tolerance / 2 or 2 * len(mesh) > MOST_ELEMENTS:
            break
        mesh = mesh.split(np.ones(len(mesh), dtype=bool))
    return found


def _search(shell: Prestressed, guess: int | None) -> tuple[float, int] | None:
    request = shell.mesh.model.buckling
    low, high = request.waves if request and request.waves else (0, MOST_WAVES)
    factor = shell.largest_factor()
    waves = None
    # A few spread-out wave numbers first, then the rest shuffled: few of them then improve on the best so far.
    first = [n for n in dict.fromkeys((guess, low, 8, 2, 24, 64)) if n is not None and low <= n <= high]
    for rest in (False, True):
        others = np.arange(low, min(high, shell.most_waves(factor)) + 1)
        for n in np.random.default_rng(0).permutation(np.setdiff1d(others, first)).tolist() if rest else first:
            if n > max(low, shell.most_waves(factor)):
                continue
            # Of two factors that cannot be told apart, the one with fewer waves stands.
            trial = factor * (1 + 4 * _BRACKET * (1 if waves is not None and n < waves else -1))
            if not (pencil := Pencil(shell, n)).stable(trial):
                factor = pencil.critical(trial)
                waves = n
    return None if waves is None else (factor, waves)


def _mode_field(elements: Elements, n: int, unknowns: np.ndarray) -> FourierField:
    """Scaled so that the largest displacement is about 1."""
    amplitudes = element_fields(elements, n, unknowns, 0.0)[None, ..., 0]
    if n == 0:
        amplitudes[..., PRIMARY.index("u_hoop")] = 0
    mode = FourierField(elements.mesh, [n], amplitudes, np.zeros(len(PRIMARY)), MODE)
    profiles = [mode.profile(name) for name in elements.mesh.meridian.names]
    motions = np.concatenate([profile[name] for profile in profiles for name in MODE[:2]])
    amplitudes /= motions[abs(motions).argmax()]
    return mode
