"""A flat circular skin without bending stiffness or prestress, held at its rim and blown up by a pressure."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from scheibe.classical.arguments import Poisson, Positive, Reals, checked, outside, places
from scheibe.classical.results import Findings


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CircularSkin(Findings):
    """Forces per length and the deflection `w`, along the pressure, at each radius `r`. `sag` is w at the centre."""

    sag: float
    r: np.ndarray
    n_meridional: np.ndarray
    n_hoop: np.ndarray
    w: np.ndarray


@checked
def foeppl_skin(
    *, radius: Positive, thickness: Positive, E: Positive, p: Positive, at: Reals | None = None
) -> CircularSkin:
    """The skin as a flat spherical cap with one force throughout.

    `radius` and `thickness` give its size. Its material has `E`. `p` is the pressure.

    Source: Föppl, in Pöschl and Terzaghi, §11. An estimate: at nu = 0.3 its force is 20 % below that at the centre of
    `hencky_skin`, and its range is the same.
    """
    r = places(at, 0, radius)
    force = (E * thickness * p**2 * radius**2 / 24) ** (1 / 3)
    sag = p * radius**2 / (4 * force)
    _check_sag(sag, radius, thickness)
    return CircularSkin(sag=sag, r=r, n_meridional=force + 0 * r, n_hoop=force + 0 * r, w=sag * (1 - (r / radius) ** 2))


@checked
def hencky_skin(
    *, radius: Positive, thickness: Positive, E: Positive, nu: Poisson, p: Positive, at: Reals | None = None
) -> CircularSkin:
    """The skin with its true distribution of forces.

    `thickness` gives its size. Its material has `E` and `nu`. `p` is the pressure. `at` lists the places at which
    values are given.

    Source: Hencky, in Pöschl and Terzaghi, §12. The sag must be more than five thicknesses, so that bending does not
    count, and less than a fifth of the radius.
    """
    from scipy.integrate import solve_ivp

    # One solution, with a unit force at the centre, serves all skins: the rim is where its hoop strain vanishes.
    def rates(x: float, state: np.ndarray) -> list[float]:
        force, gap, _ = state  # gap is (n_hoop - n_meridional) / x, and x is the radius squared
        return [gap / 2, -(4 * gap + 1 / (8 * force**2)) / (2 * x), 1 / (4 * force)]

    def hoop_strain(x: float, state: np.ndarray) -> float:
        return (1 - nu) * state[0] + x * state[1]

    hoop_strain.terminal = True  # type: ignore[attr-defined]
    start = 1e-12
    options = {"rtol": 1e-11, "atol": 1e-13, "dense_output": True}
    run = solve_ivp(rates, (start, 100), [1, -1 / 32, 0], "DOP853", events=hoop_strain, **options)
    r = places(at, 0, radius)
    rim = run.t[-1]
    x = np.maximum(rim * (r / radius) ** 2, start)
    force, gap, drop = run.sol(x)
    unit = (E * thickness * p**2 * radius**2 / rim) ** (1 / 3)
    depth = p * radius**2 / (unit * rim)
    _check_sag(depth * run.y[2, -1], radius, thickness)
    return CircularSkin(
        sag=depth * run.y[2, -1],
        r=r,
        n_meridional=unit * force,
        n_hoop=unit * (force + x * gap),
        w=depth * (run.y[2, -1] - drop),
    )


def _check_sag(sag: float, radius: float, thickness: float) -> None:
    if sag < 5 * thickness:
        outside(f"The sag is {sag / thickness:.3g} thicknesses; below 5, bending carries much of the load.")
    if sag > radius / 5:
        outside(f"The sag is {sag / radius:.3g} of the radius; beyond 0.2, the slopes are too steep for this theory.")
