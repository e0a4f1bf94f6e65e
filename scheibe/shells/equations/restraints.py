"""What holds the nodes under one harmonic: supports, closure on the axis, and pins against free rigid motions."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from scheibe.shells.equations.loading import joint_arm
from scheibe.shells.equations.mesh import Mesh

_ON_AXIS = {0: np.eye(4)[[0, 3]], 1: np.array([[1.0, 0, 1, 0], [0, 1, 0, 0]])}


def rigid_motions(points: np.ndarray, n: int, level: float | np.ndarray = 0.0, length: float = 1.0) -> np.ndarray:
    """The four motions of points, along new last axes, in each rigid motion that belongs to the harmonic.

    Those are a lift for n = 0; for n = 1 a shift towards the angle 0, and a tilt of 1/length that way about `level`.
    """
    one = np.ones(points.shape)
    zero = np.zeros(points.shape)
    height = (points.imag - level) / length
    r = points.real / length
    motions = {0: [[zero, one, zero, zero]], 1: [[one, zero, -one, zero], [height, -r, -height, -one / length]]}
    if n not in motions:
        return np.zeros((*points.shape, 4, 0))
    return np.moveaxis(np.array(motions[n]), (0, 1), (-1, -2))


def _null_space(rows: np.ndarray, threshold: float) -> np.ndarray:
    _, values, vectors = np.linalg.svd(np.vstack([rows, np.zeros((rows.shape[1],) * 2)]), full_matrices=False)
    return vectors[values <= threshold].T


class Restraints:
    """`basis` gives the motions of all nodes from the unknowns that remain. `free` mixes the rigid motions."""

    def __init__(self, mesh: Mesh, n: int) -> None:
        self.mesh = mesh
        self.n = n
        meridian = mesh.meridian
        self.scale = np.array([1, 1, 1, 1 / meridian.size])
        self.supports: dict[str, tuple[int, np.ndarray]] = {}  # the node, and the rows at the joint
        self.rows: dict[int, np.ndarray] = {}
        for name, circle in mesh.holds.circles.items():
            rows = circle.rows
            if n == 0:  # there is no u_hoop to hold
                rows = rows[rows[:, 2] == 0]
            node = meridian.bodies[circle.joint]
            self.supports[name] = (node, rows)
            self._hold(node, rows @ joint_arm(mesh, circle.joint, n))
        self.free = self._free_motions()
        for node in np.unique(mesh.nodes[mesh.on_axis]):
            self._hold(int(node), _ON_AXIS.get(n, np.eye(4)))
        if self.free.size:
            node = int(mesh.nodes.flat[mesh.ends.real.argmax()])
            self._hold(node, (self.motions(np.array(mesh.node_points[node])) @ self.free).T / self.scale**2)
        self.basis = self._basis()

    def motions(self, points: np.ndarray) -> np.ndarray:
        return rigid_motions(points, self.n, self.mesh.node_points[0].imag, self.mesh.meridian.size)

    def _hold(self, node: int, rows: np.ndarray) -> None:
        self.rows[node] = np.vstack([self.rows.get(node, np.zeros((0, 4))), rows])

    def _normalised(self, node: int) -> np.ndarray:
        rows = self.rows[node] * self.scale
        return rows / np.linalg.norm(rows, axis=1, keepdims=True)

    def _free_motions(self) -> np.ndarray:
        mesh = self.mesh
        if self.n > 1:
            return np.zeros((0, 0))
        bedded = mesh.bed > 0
        motions = self.motions(mesh.position[bedded])
        tangent = mesh.tangent[bedded][..., None]
        rows = [(motions[..., 0, :] * tangent.imag - motions[..., 1, :] * tangent.real).reshape(-1, self.n + 1)]
        for node in self.rows:
            rows.append(self._normalised(node) / self.scale @ self.motions(np.array(mesh.node_points[node])))
        return _null_space(np.vstack(rows), 1e-6)

    def _basis(self) -> sparse.csr_array:
        count = len(self.mesh.node_points)
        blocks = np.tile(np.eye(4), (count, 1, 1))
        kept = np.zeros((count, 4), dtype=bool)
        kept[self.mesh.nodes.ravel()] = [True, True, self.n > 0, True]  # nothing twists the shell about its axis
        for node in self.rows:
            rows = self._normalised(node)
            remaining = _null_space(rows if self.n else np.vstack([rows, np.eye(4)[2]]), 1e-9)
            kept[node] = np.arange(4) < remaining.shape[1]
            blocks[node][:, kept[node]] = remaining
        numbers = np.arange(4 * count).reshape(count, 4)
        whole = scatter(self.scale[:, None] * blocks, numbers, 4 * count)
        whole.eliminate_zeros()
        return whole[:, kept.ravel()]

    def reactions(self, unbalanced: np.ndarray) -> dict[str, np.ndarray]:
        """The force per radian of each support on each motion of its joint, from what the nodes lack."""
        forces = {}
        used = dict.fromkeys(self.rows, 0)
        for name, (node, rows) in self.supports.items():
            sizes = np.linalg.norm(self.rows[node] * self.scale, axis=1, keepdims=True)
            shares = np.linalg.lstsq(self._normalised(node).T, self.scale[:, None] * unbalanced[node], 1e-9)[0] / sizes
            forces[name] = rows.T @ shares[used[node] : used[node] + len(rows)]
            used[node] += len(rows)
        return forces


def scatter(matrices: np.ndarray, numbers: np.ndarray, size: int) -> sparse.csr_array:
    """The sum of small square matrices, each at the rows and columns that `numbers` gives for it."""
    rows = np.broadcast_to(numbers[:, :, None], matrices.shape)
    return sparse.csr_array((matrices.ravel(), (rows.ravel(), rows.transpose(0, 2, 1).ravel())), shape=(size, size))
