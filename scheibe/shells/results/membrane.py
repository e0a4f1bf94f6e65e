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


def membrane_amplitudes(solution: SolvedShell, weights: np.ndarray) -> np.ndarray:
    mesh = solution.mesh
    slope = np.where(_sloping(mesh)[:, None], mesh.tangent.imag, np.nan)
    amplitudes = np.zeros((len(solution.harmonics), len(mesh), COUNT, len(PRIMARY)))
    for own, n, loading, part in zip(amplitudes, solution.harmonics, solution.loadings, solution.parts, strict=True):
        force = loading.force @ weights
        nodal = loading.nodal @ weights
        if n and not force.any() and not nodal.any():
            continue
        pressure = -(force / mesh.tangent).imag
        if n < 2:
            along, shear = _from_resultants(mesh, n, force, part.end_forces @ weights, slope)
        else:
            along, shear = _from_free_edges(mesh, n, force, nodal, slope)
        hoop = mesh.r / slope * (pressure - np.where(mesh.curvature, mesh.curvature * along, 0))
        motions = (
            _motions(mesh, along, hoop, (loading.free_strains @ weights)[..., 0], slope) if n == 0 else [np.nan] * 2
        )
        for name, values in zip(MEMBRANE, (along, hoop, shear, *motions), strict=True):
            own[..., PRIMARY.index(name)] = values
    return amplitudes


def _sloping(mesh: Mesh) -> np.ndarray:
    """The elements that are nowhere level, except at a crown, and do not rest on a bed."""
    slopes = mesh.tangent.imag
    ends = np.where(mesh.on_axis, slopes[:, :1], (mesh.end_velocity / abs(mesh.end_velocity)).imag)
    one_way = (np.hstack([slopes, ends]) * np.sign(slopes[:, :1]) > 0).all(1)
    return one_way & (mesh.on_axis | (abs(ends) > _LEVEL)).all(1) & (abs(slopes).max(1) > _LEVEL) & (mesh.bed == 0)


def _from_resultants(
    mesh: Mesh, n: int, force: np.ndarray, end_forces: np.ndarray, slope: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    level = mesh.ends[:, 1].imag
    motions = rigid_motions(mesh.position, n, level[:, None])
    density = ((motions[:, :, 0] - 1j * motions[:, :, 1]) * (force * mesh.r * mesh.speed)[..., None]).real
    passed = INTEGRAL.T @ density
    whole = (WEIGHTS @ density)[:, None]
    at_end = np.einsum("ek,ekm->em", end_forces, rigid_motions(mesh.ends[:, 1], n, level))[:, None]
    at_end[mesh.on_axis[:, 1]] = 0
    resultants = np.where(mesh.on_axis[:, :1, None], -passed, at_end + whole - passed)
    if n == 0:
        along = resultants[..., 0] / (mesh.r * slope)
        return along, 0 * along
    shift = resultants[..., 0]
    tilt = resultants[..., 1]
    along = ((mesh.position.imag - level[:, None]) * shift - tilt) / (mesh.r**2 * slope)
    return along, along * mesh.tangent.real - shift / mesh.r


def _from_free_edges(mesh: Mesh, n: int, force: np.ndarray, nodal: np.ndarray, slope: np.ndarray) -> np.ndarray:
    meridian = mesh.meridian
    forces = np.full((2, *mesh.r.shape), np.nan)
    held = {circle.joint for circle in mesh.holds.circles.values()}
    stops = {meridian.bodies[joint] for joint in held} | set(mesh.nodes[mesh.on_axis])
    tangents = mesh.end_velocity / abs(mesh.end_velocity)
    for node in np.flatnonzero(np.bincount(mesh.nodes.ravel()) == 1):
        ((element, end),) = np.argwhere(mesh.nodes == node)
        carried = np.zeros(2)  # per radian, along the way of travel and round the hoop
        while node not in stops and np.isfinite(slope[element, 0]) and np.isnan(forces[0, element, 0]):
            way = 1 - 2 * end
            along = (complex(*nodal[node, :2]) / (way * tangents[element, end])).real
            start = (carried - [along, nodal[node, 2]]) * [1, way]
            values, finish = _integrate(mesh, element, n, force[element], start, end)
            forces[:, element] = values / mesh.r[element]
            carried = finish * [1, way]
            node = mesh.nodes[element, 1 - end]
            heading = way * tangents[element, 1 - end]
            following = [pair for pair in np.argwhere(mesh.nodes == node) if pair[0] != element]
            if len(following) != 1:
                break
            reached = mesh.ends[element, 1 - end]
            element, end = following[0]
            corner = abs((1 - 2 * end) * tangents[element, end] - heading) > 1e-3
            if corner or abs(mesh.ends[element, end] - reached) > meridian.snap:
                break
    return forces


def _integrate(
    mesh: Mesh, element: int, n: int, force: np.ndarray, start: np.ndarray, end: int
) -> tuple[np.ndarray, np.ndarray]:
    """r n_meridional and r n_shear by Gauss collocation from one end: at the points, and at the other end."""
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
    values = np.linalg.solve(matrix, (start[:, None] + sources @ integral.T).ravel()).reshape(2, COUNT)
    return values, start + (1 - 2 * end) * ((rates * values).sum(1) + sources) @ WEIGHTS


def _motions(mesh: Mesh, along: np.ndarray, hoop: np.ndarray, free: np.ndarray, slope: np.ndarray) -> list[np.ndarray]:
    material = mesh.model.material
    stiffness = material.E * mesh.thickness
    u_r = mesh.r * ((hoop - material.nu * along) / stiffness + free)
    stretch = (along - material.nu * hoop) / stiffness + free
    return [u_r, (stretch * mesh.tangent.real - u_r @ DERIVATIVE / mesh.speed) / slope]
