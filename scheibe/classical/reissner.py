"""The tank wall that tapers linearly."""

from __future__ import annotations

import numpy as np

from scheibe.classical.arguments import NotNegative, Poisson, Positive, Reals, checked, expect_thin, places
from scheibe.classical.bending import rigidity
from scheibe.classical.results import TankWall
from scheibe.core.errors import InputError


@checked
def reissner_wall(
    *,
    radius: Positive,
    height: Positive,
    thickness: Positive,
    top_thickness: NotNegative = 0.0,
    E: Positive,
    nu: Poisson,
    unit_weight: Positive,
    at: Reals | None = None,
) -> TankWall:
    """A full tank, clamped at its foot, whose wall tapers from `thickness` there to `top_thickness` at its free top.

    `radius` and `height` give its size. Its material has `E` and `nu`. `unit_weight` is that of the liquid.

    Source: Reissner's power series for the triangle, in Pöschl and Terzaghi, §45. They are summed as the Bessel
    functions that Meissner found them to be (§46), which also give the trapezoid. Exact for a thin wall.
    """
    expect_thin(radius, thickness)
    if top_thickness > 0.9999 * thickness:
        message = "must be less than the thickness at the foot. Else use mueller_breslau_wall or poeschl_wall."
        raise InputError(message, ("top_thickness",))
    z = places(at, 0, height)
    taper = (thickness - top_thickness) / height
    # x runs down from where the two faces would meet
    top = top_thickness / taper
    foot = thickness / taper
    x = np.maximum(foot - np.append([0, height], z), max(top, 1e-12 * foot))
    root = 1j * (12 * (1 - nu**2)) ** 0.5 / (radius * taper)
    waves = [_wave(root, x, foot, 1)] + ([_wave(root, x, x[1], -1)] if top else [])
    modes = np.stack([part(wave) for wave in waves for part in (np.real, np.imag)], axis=-1)
    rings = unit_weight * radius**2 / (E * taper) * np.array([1 - top / x, top / x**2, -2 * top + 0 * x, 0 * x])
    rows, ends = ([0, 1, 2, 3], [0, 0, 1, 1]) if top else ([0, 1], [0, 0])
    norms = np.abs(modes[rows, ends]).max(1)
    u_r, _, bend, shear = rings + modes @ np.linalg.solve(
        modes[rows, ends] / norms[:, None], -rings[rows, ends] / norms
    )
    stiffness = rigidity(taper, E, nu)
    return TankWall(
        z=z,
        u_r=u_r[2:],
        n_hoop=E * taper * (foot - z) * u_r[2:] / radius,
        m_meridional=-stiffness * bend[2:],
        q=stiffness * shear[2:],
    )


def _wave(root: complex, x: np.ndarray, origin: float, sign: int) -> np.ndarray:
    """w, w', x³w'' and (x³w'')' of the solution that dies out upwards (sign 1) or downwards (-1) from `origin`."""
    from scipy.special import ive, kve

    y = 2 * np.sqrt(root * x)
    y_origin = 2 * np.sqrt(root * origin)
    bessel, growth = (ive, np.exp((y - y_origin).real)) if sign > 0 else (kve, np.exp(y_origin - y))
    w, first, second, third = ((2 * sign * root / y) ** k * bessel(k + 1, y) * growth * y_origin / y for k in range(4))
    return np.array([w, first, x**3 * second, 3 * x**2 * second + x**3 * third])
