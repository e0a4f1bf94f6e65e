"""The amplitudes of PRIMARY from the unknowns of the elements. Arrays run over element, point, field and column."""

from __future__ import annotations

import numpy as np

from scheibe.shells.equations.basis import DERIVATIVE, INTEGRAL, WEIGHTS
from scheibe.shells.equations.elements import Elements
from scheibe.shells.equations.matrices import at_harmonic
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.equations.primary import OVAL, fields_named

_TWIST, _Q, _Q_MERIDIONAL, _U_R, _U_Z = fields_named("m_twist", "q", "q_meridional", "u_r", "u_z")


def element_fields(elements: Elements, n: int, unknowns: np.ndarray, free_strains: np.ndarray | float) -> np.ndarray:
    """`unknowns` run over element, unknown and column.

    The shears follow from the equilibrium of moments, with ' along the meridian:

        q_meridional = m_meridional' + (r'/r) (m_meridional - m_hoop) + n m_twist / r
        q_hoop       = m_twist' + 2 (r'/r) m_twist - n m_hoop / r
        q            = q_meridional + n m_twist / r
    """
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
    twist_share = n * twist / r
    q_meridional = DERIVATIVE.T @ meridional / speed + spread * (meridional - hoop) + twist_share
    q = q_meridional if n == OVAL else q_meridional + twist_share
    q_hoop = DERIVATIVE.T @ twist / speed + 2 * spread * twist - n * hoop / r

    displacement = elements.displacement[..., :count] @ unknowns
    u_hoop = elements.hoop[..., :count] @ unknowns
    rotation = elements.rotation[..., :count] @ unknowns
    rest = np.stack([q, q_meridional, q_hoop, displacement.real, displacement.imag, u_hoop, rotation], axis=2)
    return np.concatenate([resultants, rest], axis=2)


def balance_shear(
    mesh: Mesh, n: int, fields: np.ndarray, strains: np.ndarray, force: np.ndarray, end_force: np.ndarray
) -> None:
    """Take the shear from the equilibrium of the element beyond each point, which beats the slope of the moment.

    The force on a section is that on the element's end, plus the integral of what acts per area in between: the load
    `force`, the bed, and the pull of the hoops. That pull is the work of the resultants on the `strains` of a unit
    shift in r and z. On the axis this would divide zero by zero, so there the slope stays.
    """
    normal = -1j * mesh.tangent[..., None]
    r = mesh.r[..., None]
    shift_strains = strains[..., 0] + 1j * strains[..., 1]
    hoop_pull = (shift_strains[..., None] * fields[:, :, :6]).sum(2)
    displacement = fields[:, :, _U_R] + 1j * fields[:, :, _U_Z]
    bed_pressure = mesh.bed[:, None, None] * (displacement / normal).real
    per_area = force - hoop_pull - bed_pressure * normal
    to_the_end = WEIGHTS - INTEGRAL.T
    section = end_force[:, None] + to_the_end @ ((mesh.r * mesh.speed)[..., None] * per_area)
    q = (section / normal).real / r
    q_meridional = q - n * fields[:, :, _TWIST] / r
    rows = ~mesh.on_axis.any(1)
    fields[rows, :, _Q] = q_meridional[rows] if n == OVAL else q[rows]
    fields[rows, :, _Q_MERIDIONAL] = q_meridional[rows]
