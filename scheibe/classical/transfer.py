"""Transfer and stiffness matrices of a cylinder, for one harmonic round it.

Source: Wunderlich. The equations are derived here from the Sanders-Koiter strain energy.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from scheibe.classical.arguments import Poisson, Positive, RealPair, checked, expect_thin, outside
from scheibe.classical.bending import decay_length
from scheibe.classical.results import Findings
from scheibe.core.fields import Integer

Harmonic = Annotated[int, Integer()]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LinearMap(Findings):
    """An 8 by 8 `matrix`, and the `load` that is added to its product with a vector."""

    matrix: np.ndarray
    load: np.ndarray


@checked
def cylinder_transfer(
    *,
    radius: Positive,
    height: Positive,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    harmonic: Harmonic = 0,
    p: RealPair = (0.0, 0.0),
) -> LinearMap:
    """The state at the upper edge is `matrix @ state + load`, from the state at the lower.

    A state is (u_r, u_z, u_hoop, rotation, q, n_meridional, n_shear, m_meridional), with Kirchhoff's effective shears:
    amplitudes of cos(harmonic·angle), and of the sine for u_hoop and n_shear. `p` is the inner pressure at the (lower,
    upper) edge.
    `radius`, `height` and `thickness` give its size. Its material has `E` and `nu`.

    Source: Wunderlich. Rounding spoils it beyond ten decay lengths, unlike `cylinder_stiffness`.
    """
    from scipy.linalg import expm

    system, units, decay = _system(radius, thickness, E, nu, harmonic)
    if (steps := height / decay * _fastest(system)) > 10:
        outside(f"A transfer over {steps:.3g} decay lengths loses its digits; 10 are safe. Use cylinder_stiffness.")
    step = expm(system * height / decay)[:8]
    load = step[:, 8:] @ [p[0], (p[1] - p[0]) * decay / height] * decay / units[4]
    return LinearMap(matrix=units[:, None] * step[:, :8] / units, load=units * load)


@checked
def cylinder_stiffness(
    *,
    radius: Positive,
    height: Positive,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    harmonic: Harmonic = 0,
    p: RealPair = (0.0, 0.0),
) -> LinearMap:
    """The forces per length that act on the edges are `matrix @ displacements + load`.

    Both vectors run over (r, z, hoop, rotation) of the lower edge, then of the upper; see `cylinder_transfer`.
    `radius` and `thickness` give its size. Its material has `E` and `nu`. `harmonic` counts the waves round the axis.
    `p` is the pressure.

    Source: Wunderlich. Exact for a thin wall of any height: a short transfer is converted, then doubled until it fits.
    """
    from scipy.linalg import expm

    system, units, decay = _system(radius, thickness, E, nu, harmonic)
    doublings = max(0, int(np.ceil(np.log2(height / decay * _fastest(system)))))
    length = height / decay / 2**doublings
    step = expm(system * length)[:8]
    # The columns are: four displacements below, four above, the pressure below and its gradient.
    lower = np.linalg.solve(step[:4, 4:8], np.hstack([-step[:4, :4], np.eye(4), -step[:4, 8:]]))
    forces = np.vstack([-lower, step[4:, 4:8] @ lower + np.hstack([step[4:, :4], np.zeros((4, 4)), step[4:, 8:]])])
    for _ in range(doublings):
        forces = _doubled(forces, length)
        length = 2 * length
    load = forces[:, 8:] @ [p[0], (p[1] - p[0]) * decay / height] * decay / units[4]
    of_force = np.tile(units[4:], 2)
    of_displacement = np.tile(units[:4], 2)
    return LinearMap(matrix=of_force[:, None] * forces[:, :8] / of_displacement, load=of_force * load)


def _doubled(forces: np.ndarray, length: float) -> np.ndarray:
    """Two such pieces on top of each other, with the joint between them condensed out."""
    both = np.zeros((12, 14))
    both[:8, :8] = forces[:, :8]
    both[:8, 12:] = forces[:, 8:]
    both[4:, 4:12] += forces[:, :8]
    both[4:, 12:] += forces[:, 8:] @ [[1, length], [0, 1]]
    both -= both[:, 4:8] @ np.linalg.solve(both[4:8, 4:8], both[4:8])
    return np.delete(np.delete(both, np.s_[4:8], 0), np.s_[4:8], 1)


def _fastest(system: np.ndarray) -> float:
    return float(np.abs(np.linalg.eigvals(system).real).max())


def _system(radius: float, thickness: float, E: float, nu: float, n: int) -> tuple[np.ndarray, np.ndarray, float]:
    """The first-order system, with the pressure and its gradient as two more states, and its units.

    Lengths are in decay lengths and E · thickness is 1, so that the entries are of similar size.
    """
    expect_thin(radius, thickness)
    if n * thickness > radius / 2:
        outside(f"The waves of harmonic {n} are too short for thin-shell theory in this wall.")
    decay = decay_length(radius, thickness, nu)
    k = decay / radius
    # Three strains and three changes of curvature, from (u_r, u_z, u_hoop, rotation) and from the slopes of those.
    of_values = np.zeros((6, 4))
    of_values[0] = [k, 0, n * k, 0]
    of_values[2, 1] = -n * k
    of_values[3] = [(n * k) ** 2, 0, n * k**2, 0]
    of_values[5] = [0, n * k**2 / 2, 0, -2 * n * k]
    of_slopes = np.zeros((6, 4))
    of_slopes[1, 1] = 1
    of_slopes[2, 2] = 1
    of_slopes[4, 3] = 1
    of_slopes[5, 2] = 1.5 * k
    plane = np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]]) / (1 - nu**2)
    law = np.kron(np.diag([1, (thickness / decay) ** 2 / 12]), plane)
    compliance = np.zeros((4, 4))
    compliance[1:, 1:] = np.linalg.inv((of_slopes.T @ law @ of_slopes)[1:, 1:])
    coupling = of_slopes.T @ law @ of_values
    drift = -compliance @ coupling
    drift[0, 3] = -1  # the rotation is minus the slope of u_r
    system = np.zeros((10, 10))
    springs = of_values.T @ law @ of_values - coupling.T @ compliance @ coupling
    system[:8, :8] = np.block([[drift, compliance], [springs, -drift.T]])
    system[4, 8] = -1
    system[8, 9] = 1
    force = E * thickness
    return system, np.array([decay, decay, decay, 1, force, force, force, force * decay]), decay
