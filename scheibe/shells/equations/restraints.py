"""What holds the nodes under one harmonic: supports, ties, closure on the axis, and pins against free rigid motions."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from scheibe.shells.equations.loading import joint_arm
from scheibe.shells.equations.matrices import scatter
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.equations.ties import carried

# Singular values of rows of unit length.
_DEPENDENT = 1e-9  # below this, a condition repeats others
_UNRESISTED = 1e-6  # below this, a rigid motion counts as free

# What is zero on the axis. n = 0: u_r and the rotation. n = 1: u_r + u_hoop, and u_z. Otherwise: all four motions.
_ON_AXIS = {0: np.eye(4)[[0, 3]], 1: np.array([[1.0, 0, 1, 0], [0, 1, 0, 0]])}


def rigid_motions(points: np.ndarray, n: int, level: float | np.ndarray = 0.0, length: float = 1.0) -> np.ndarray:
    """The four motions of points, along new last axes, in each rigid motion that belongs to the harmonic.

    Those are a lift for n = 0; for n = 1 a shift towards the angle 0, and a tilt of 1/length that way about `level`.
    """
    if n > 1:
        return np.zeros((*points.shape, 4, 0))
    one = np.ones(points.shape)
    zero = np.zeros(points.shape)
    if n == 0:
        motions = [[zero, one, zero, zero]]
    else:
        height = (points.imag - level) / length
        shift = [one, zero, -one, zero]
        tilt = [height, -points.real / length, -height, -one / length]
        motions = [shift, tilt]
    return np.moveaxis(np.array(motions), (0, 1), (-1, -2))


def _null_space(rows: np.ndarray, threshold: float) -> np.ndarray:
    _, values, vectors = np.linalg.svd(np.vstack([rows, np.zeros((rows.shape[1],) * 2)]), full_matrices=False)
    return vectors[values <= threshold].T


class Restraints:
    """`basis` gives the motions of all nodes from the unknowns that remain. `free` mixes the rigid motions."""

    def __init__(self, mesh: Mesh, n: int) -> None:
        self.mesh = mesh
        self.n = n
        meridian = mesh.meridian
        self.scale = np.array([1, 1, 1, 1 / meridian.size])  # the size of each motion, for a displacement of 1
        self.supports: dict[str, tuple[int, np.ndarray]] = {}  # the node, and the rows at the joint
        self.rows: dict[int, np.ndarray] = {}
        for name, circle in mesh.holds.circles.items():
            rows = circle.rows
            if n == 0:  # there is no u_hoop to hold
                rows = rows[rows[:, 2] == 0]
            node = meridian.bodies[circle.joint]
            self.supports[name] = (node, rows)
            self._hold(node, rows @ joint_arm(mesh, circle.joint, n))
        self.free = self._find_free()
        for node in np.unique(mesh.nodes[mesh.on_axis]):
            self._hold(int(node), _ON_AXIS.get(n, np.eye(4)))
        if self.free.size:
            self._pin()
        for name, release in mesh.releases.items():
            self._hold(mesh.freed_nodes[name], np.eye(4)[release.tied])
        self.basis = self._basis()
        if mesh.releases:
            self.basis = self.basis + carried(mesh, n) @ self.basis

    def motions(self, points: np.ndarray) -> np.ndarray:
        return rigid_motions(points, self.n, self.mesh.node_points[0].imag, self.mesh.meridian.size)

    def free_motions(self, points: np.ndarray) -> np.ndarray:
        """The four motions of points in each rigid motion that is free."""
        return self.motions(points) @ self.free

    def _pin(self) -> None:
        """Hold the free motions at the outermost node. The loads balance, so the pin carries nothing."""
        mesh = self.mesh
        is_freed = np.isin(mesh.nodes, list(mesh.freed_nodes.values()))
        node = int(mesh.nodes.flat[np.where(is_freed, 0, mesh.ends.real).argmax()])
        motions = self.free_motions(np.array(mesh.node_points[node]))
        self._hold(node, motions.T / self.scale**2)

    def _hold(self, node: int, rows: np.ndarray) -> None:
        self.rows[node] = np.vstack([self.rows.get(node, np.zeros((0, 4))), rows])

    def _normalised(self, node: int) -> np.ndarray:
        rows = self.rows[node] * self.scale
        return rows / np.linalg.norm(rows, axis=1, keepdims=True)

    def _find_free(self) -> np.ndarray:
        """The mixtures of the rigid motions that neither a bed nor a support resists, as columns."""
        mesh = self.mesh
        if self.n > 1:
            return np.zeros((0, 0))
        bedded = mesh.bed > 0
        motions = self.motions(mesh.position[bedded])
        tangent = mesh.tangent[bedded][..., None]
        into_bed = motions[..., 0, :] * tangent.imag - motions[..., 1, :] * tangent.real
        rows = [into_bed.reshape(-1, self.n + 1)]
        for node in self.rows:
            rows.append(self._normalised(node) / self.scale @ self.motions(np.array(mesh.node_points[node])))
        return _null_space(np.vstack(rows), _UNRESISTED)

    def _basis(self) -> sparse.csr_array:
        count = len(self.mesh.node_points)
        blocks = np.tile(np.eye(4), (count, 1, 1))
        kept = np.zeros((count, 4), dtype=bool)
        rests = [self.mesh.meridian.bodies[release.joint] for release in self.mesh.releases.values()]
        used = [*self.mesh.nodes.ravel(), *rests]
        kept[used] = [True, True, self.n > 0, True]  # nothing twists the shell about its axis
        for node in self.rows:
            rows = self._normalised(node)
            remaining = _null_space(rows if self.n else np.vstack([rows, np.eye(4)[2]]), _DEPENDENT)
            kept[node] = np.arange(4) < remaining.shape[1]
            blocks[node][:, kept[node]] = remaining
        numbers = np.arange(4 * count).reshape(count, 4)
        whole = scatter(self.scale[:, None] * blocks, numbers, 4 * count)
        whole.eliminate_zeros()
        return whole[:, kept.ravel()]

    def reactions(self, unbalanced: np.ndarray) -> dict[str, np.ndarray]:
        """The force per radian of each support on each motion of its joint, from what the nodes lack."""
        if self.mesh.releases:  # the rest carries the freed ends
            passed_on = carried(self.mesh, self.n).T @ unbalanced.reshape(-1, unbalanced.shape[-1])
            unbalanced = unbalanced + passed_on.reshape(unbalanced.shape)
        forces = {}
        used = dict.fromkeys(self.rows, 0)
        for name, (node, rows) in self.supports.items():
            sizes = np.linalg.norm(self.rows[node] * self.scale, axis=1, keepdims=True)
            wanted = self.scale[:, None] * unbalanced[node]
            shares = np.linalg.lstsq(self._normalised(node).T, wanted, _DEPENDENT)[0] / sizes
            forces[name] = rows.T @ shares[used[node] : used[node] + len(rows)]
            used[node] += len(rows)
        return forces
