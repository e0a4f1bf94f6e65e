"""The membrane solution: the forces in the surface that carry the loads without bending. NaN where there is none.

Under the harmonics 0 and 1 they follow from the resultants on each parallel circle, whatever the supports and
branches. Higher harmonics have no resultant, and are integrated from a free edge up to the first corner or support.
Rings carry none of them.
"""

from __future__ import annotations

import numpy as np

from scheibe.shells.equations.basis import COUNT, DERIVATIVE, INTEGRAL, WEIGHTS
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.equations.primary import PRIMARY
from scheibe.shells.equations.refinement import SolvedShell
from scheibe.shells.equations.restraints import rigid_motions

MEMBRANE = ("n_meridional", "n_hoop", "n_shear", "u_r", "rotation")
_LEVEL = 1e-6  # the slope below which a surface is a plate
_CORNER = 1e-3  # radians: a sharper turn of the meridian needs bending


def membrane_amplitudes(solution: SolvedShell, weights: np.ndarray) -> np.ndarray:
    """By harmonic, element, point and PRIMARY.

    With the slope z' and the curvature k of the meridian, equilibrium along the normal gives
    n_hoop = r / z' (pressure - k n_meridional).
    """
    mesh = solution.mesh
    slope = np.where(_sloping(mesh)[:, None], mesh.tangent.imag, np.nan)
    amplitudes = np.zeros((len(solution.harmonics), len(mesh), COUNT, len(PRIMARY)))
    for index, n in enumerate(solution.harmonics):
        loading = solution.loadings[index]
        force = loading.force @ weights
        nodal = loading.nodal @ weights
        if n > 0 and not force.any() and not nodal.any():
            continue
        if n < 2:
            end_forces = solution.parts[index].end_forces @ weights
            along, shear = _from_resultants(mesh, n, force, end_forces, slope)
        else:
            along, shear = _FromFreeEdges(mesh, n, force, nodal, slope).solve()
        pressure = -(force / mesh.tangent).imag
        carried_along = np.where(
            mesh.curvature, mesh.curvature * along, 0
        )  # if straight, even an unknown force is idle
        hoop = mesh.r / slope * (pressure - carried_along)
        if n == 0:
            free_strain = (loading.free_strains @ weights)[..., 0]
            u_r, rotation = _motions(mesh, along, hoop, free_strain, slope)
        else:
            u_r = rotation = np.full(mesh.r.shape, np.nan)
        for name, values in zip(MEMBRANE, (along, hoop, shear, u_r, rotation), strict=True):
            amplitudes[index, ..., PRIMARY.index(name)] = values
    return amplitudes


def _sloping(mesh: Mesh) -> np.ndarray:
    """The elements that are nowhere level, except at a crown, and do not rest on a bed."""
    slopes = mesh.tangent.imag
    end_tangents = mesh.end_velocity / abs(mesh.end_velocity)
    at_ends = np.where(mesh.on_axis, slopes[:, :1], end_tangents.imag)
    one_way = (np.hstack([slopes, at_ends]) * np.sign(slopes[:, :1]) > 0).all(1)
    ends_slope = (mesh.on_axis | (abs(at_ends) > _LEVEL)).all(1)
    is_no_plate = abs(slopes).max(1) > _LEVEL
    return one_way & ends_slope & is_no_plate & (mesh.bed == 0)


def _from_resultants(
    mesh: Mesh, n: int, force: np.ndarray, end_forces: np.ndarray, slope: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """n_meridional and n_shear under the harmonic 0 or 1.

    The resultants on a circle are the work, in each rigid motion, of all that acts on the element beyond it:

        n = 0   lift  = r z' n_meridional
        n = 1   shift = r (r' n_meridional - n_shear),   tilt = (z - level) shift - r² z' n_meridional
    """
    level = mesh.ends[:, 1].imag
    motions = rigid_motions(mesh.position, n, level[:, None])
    per_coordinate = (force * mesh.r * mesh.speed)[..., None]
    density = ((motions[:, :, 0] - 1j * motions[:, :, 1]) * per_coordinate).real  # element, point, rigid motion
    passed = INTEGRAL.T @ density
    whole = (WEIGHTS @ density)[:, None]
    at_end = np.einsum("ek,ekm->em", end_forces, rigid_motions(mesh.ends[:, 1], n, level))[:, None]
    at_end[mesh.on_axis[:, 1]] = 0
    resultants = np.where(mesh.on_axis[:, :1, None], -passed, at_end + whole - passed)
    if n == 0:
        along = resultants[..., 0] / (mesh.r * slope)
        return along, 0 * along  # NaN where `along` is
    shift = resultants[..., 0]
    tilt = resultants[..., 1]
    along = ((mesh.position.imag - level[:, None]) * shift - tilt) / (mesh.r**2 * slope)
    return along, along * mesh.tangent.real - shift / mesh.r


class _FromFreeEdges:
    """n_meridional and n_shear under a higher harmonic, carried inwards from each free edge."""

    def __init__(self, mesh: Mesh, n: int, force: np.ndarray, nodal: np.ndarray, slope: np.ndarray) -> None:
        self.mesh = mesh
        self.n = n
        self.force = force
        self.nodal = nodal
        self.sloping = np.isfinite(slope[:, 0])
        self.forces = np.full((2, *mesh.r.shape), np.nan)
        held = {mesh.meridian.bodies[circle.joint] for circle in mesh.holds.circles.values()}
        tied = {mesh.meridian.bodies[release.joint] for release in mesh.releases.values()}
        self.stops = held | tied | set(mesh.freed_nodes.values()) | set(mesh.nodes[mesh.on_axis])
        # At each end of each element, the direction that leads into it.
        self.inwards = mesh.end_velocity / abs(mesh.end_velocity) * [1, -1]

    def solve(self) -> np.ndarray:
        nodes = self.mesh.nodes
        for node in np.flatnonzero(np.bincount(nodes.ravel()) == 1):
            element, end = np.argwhere(nodes == node)[0]
            self._walk(element, end)
        return self.forces

    def _walk(self, element: int, end: int) -> None:
        """From this end of this element, as far as membrane forces can pass."""
        carried = np.zeros(2)  # per radian, along the way of travel and round the hoop
        while True:
            node = self.mesh.nodes[element, end]
            is_done = not np.isnan(self.forces[0, element, 0])
            if node in self.stops or is_done or not self.sloping[element]:
                return
            signs = [1, -1] if end else [1, 1]  # against the meridian's direction, the shear changes its sign
            load_along = (complex(*self.nodal[node, :2]) / self.inwards[element, end]).real
            start = (carried - [load_along, self.nodal[node, 2]]) * signs
            values, finish = _integrate(self.mesh, element, self.n, self.force[element], start, end)
            self.forces[:, element] = values / self.mesh.r[element]
            carried = finish * signs
            following = self._following(element, 1 - end)
            if following is None:
                return
            element, end = following

    def _following(self, element: int, end: int) -> tuple[int, int] | None:
        """The element and its end that carry on smoothly from this end. None at an edge, a fork, a corner or a gap."""
        mesh = self.mesh
        others = [pair for pair in np.argwhere(mesh.nodes == mesh.nodes[element, end]) if pair[0] != element]
        if len(others) != 1:
            return None
        other, other_end = others[0]
        turn = abs(self.inwards[other, other_end] + self.inwards[element, end])
        gap = abs(mesh.ends[other, other_end] - mesh.ends[element, end])
        if turn > _CORNER or gap > mesh.meridian.snap:
            return None
        return other, other_end


def _integrate(
    mesh: Mesh, element: int, n: int, force: np.ndarray, start: np.ndarray, end: int
) -> tuple[np.ndarray, np.ndarray]:
    """r n_meridional and r n_shear by Gauss collocation from one end: at the points, and at the other end.

    With A = r n_meridional, S = r n_shear and the load p along the meridian, equilibrium in the surface reads

        A' = r' n_hoop - n S / r - r p,      S' = n n_hoop - r' S / r.
    """
    r = mesh.r[element]
    tangent = mesh.tangent[element]
    speed = mesh.speed[element]
    load = force / tangent
    hoop_by_along = -mesh.curvature[element] / tangent.imag
    hoop_by_load = -r * load.imag / tangent.imag
    rates = speed * np.array([[tangent.real * hoop_by_along, -n / r], [n * hoop_by_along, -tangent.real / r]])
    sources = speed * np.array([tangent.real * hoop_by_load - r * load.real, n * hoop_by_load])
    integral = INTEGRAL.T - end * WEIGHTS
    matrix = np.eye(2 * COUNT) - np.block([[integral * rate for rate in row] for row in rates])
    right = start[:, None] + sources @ integral.T
    values = np.linalg.solve(matrix, right.ravel()).reshape(2, COUNT)
    change = ((rates * values).sum(1) + sources) @ WEIGHTS
    return values, start - change if end else start + change


def _motions(mesh: Mesh, along: np.ndarray, hoop: np.ndarray, free: np.ndarray, slope: np.ndarray) -> list[np.ndarray]:
    """u_r = r hoop strain, and from u_r' = r' stretch - z' rotation, the rotation."""
    stiffness = mesh.modulus * mesh.thickness
    u_r = mesh.r * ((hoop - mesh.poisson * along) / stiffness + free)
    stretch = (along - mesh.poisson * hoop) / stiffness + free
    return [u_r, (stretch * mesh.tangent.real - u_r @ DERIVATIVE / mesh.speed) / slope]
