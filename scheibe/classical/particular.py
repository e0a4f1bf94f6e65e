"""Closed spheres and cones under distributed load: the membrane state with the small moments that it causes.

These solve the bending equations exactly but suit no real support. Add an edge disturbance for that.
"""

from __future__ import annotations

from typing import Annotated

import numpy as np
from numpy.polynomial import Polynomial

from scheibe.classical.arguments import Edge, Poisson, PolarAngle, Positive, Real, Reals, checked, expect_thin, places
from scheibe.classical.bending import rigidity
from scheibe.classical.results import ShellState
from scheibe.core.errors import InputError
from scheibe.core.fields import Choice

Face = Annotated[str, Choice("inner", "outer")]


@checked
def loaded_sphere(
    *,
    radius: Positive,
    edge_angle: PolarAngle,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    edge: Edge = "lower",
    p: Real = 0.0,
    level: Real | None = None,
    unit_weight: Positive | None = None,
    face: Face = "inner",
    weight: Real = 0.0,
    snow: Real = 0.0,
    spin: Real = 0.0,
    thermal_strain: Real = 0.0,
    at: Reals | None = None,
) -> ShellState:
    """A dome, or with an "upper" `edge` a hanging bowl, that reaches `edge_angle` degrees from its pole.

    On `face` act a pressure `p`, and a liquid of `unit_weight` whose `level` is measured up from the pole and covers
    the shell. `weight` is per area of shell, `snow` per area of plan. `spin` is the mass per area times the square of
    the angular speed.
    `radius` and `thickness` give its size. Its material has `E` and `nu`. `thermal_strain` is a free stretch. `at`
    lists the places at which values are given.

    Source: Pöschl and Terzaghi, §3, 5 and 26. Exact for a thin shell.
    """
    expect_thin(radius, thickness)
    if snow and edge_angle > 90:
        raise InputError("cannot lie on a sphere beyond 90° from its pole. Use membrane_state.", ("snow",))
    distance = places(at, 0, radius * np.radians(edge_angle))
    up = 1 if edge == "upper" else -1
    angles = np.radians(edge_angle) - distance / radius
    s = np.sin(angles)
    c = np.cos(angles)
    at_pole, fall = _pressure(p, level, unit_weight, face, up, radius * (1 - np.cos(np.radians(edge_angle))))
    uniform = (at_pole - fall * radius) * radius
    liquid = fall * radius**2
    weight = up * weight * radius
    snow = up * snow * radius
    spin = spin * radius**2
    n_meridional = (uniform + snow) / 2 + liquid * (1 + c**2 / (1 + c)) / 3 + weight / (1 + c)
    n_hoop = uniform + (liquid + weight) * c + snow * c**2 + spin * s**2 - n_meridional
    stiffness = rigidity(thickness, E, nu) / radius**2
    stretching = E * thickness
    q, rotation, m_meridional, m_hoop = np.zeros((4, len(s)))
    # The membrane's rotation has two parts, sin θ and sin θ cos θ. Bending leaves the shape of each as it is.
    for size, mu, over_sine, slope in (
        (liquid + (2 + nu) * weight, -1, 1, c),
        ((3 + nu) * (snow - spin), -5, c, c**2 - s**2),
    ):
        turn = size / (stretching + stiffness * (mu**2 - nu**2))
        shear = stiffness * (mu - nu) * turn
        rotation = rotation + turn * over_sine * s
        q = q + shear * over_sine * s
        n_meridional = n_meridional + shear * over_sine * c
        n_hoop = n_hoop + shear * slope
        m_meridional = m_meridional + stiffness * radius * turn * (slope + nu * over_sine * c)
        m_hoop = m_hoop + stiffness * radius * turn * (over_sine * c + nu * slope)
    return ShellState(
        distance=distance,
        n_meridional=n_meridional,
        n_hoop=n_hoop,
        m_meridional=m_meridional,
        m_hoop=m_hoop,
        q=up * q,
        u_r=radius * s * ((n_hoop - nu * n_meridional) / stretching + thermal_strain),
        rotation=up * rotation,
    )


@checked
def loaded_cone(
    *,
    radius: Positive,
    height: Positive,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    edge: Edge = "lower",
    p: Real = 0.0,
    level: Real | None = None,
    unit_weight: Positive | None = None,
    face: Face = "inner",
    weight: Real = 0.0,
    snow: Real = 0.0,
    thermal_strain: Real = 0.0,
    at: Reals | None = None,
) -> ShellState:
    """A conical roof, or with an "upper" `edge` a hopper, under the loads of `loaded_sphere`.

    `radius`, `height` and `thickness` give its size. Its material has `E` and `nu`. `level`, `face`, `weight` and
    `snow` are as there. `p` is the pressure. `unit_weight` is that of the liquid. `thermal_strain` is a free stretch.
    `at` lists the places at which values are given.

    Source: Pöschl and Terzaghi, §3 and 33-34. Exact for a thin shell, except near the tip, which adds a disturbance.
    """
    length = np.hypot(radius, height)
    tangent = radius / height
    up = 1 if edge == "upper" else -1
    expect_thin(length * tangent, thickness)
    distance = places(at, 0, length)
    sine = radius / length
    cosine = height / length
    at_tip, fall = _pressure(p, level, unit_weight, face, up, height)
    weight = up * (weight + snow * sine)
    s = Polynomial([0, 1])  # from the tip
    n_meridional = s * (tangent * (at_tip / 2 - fall * cosine * s / 3) + weight / (2 * cosine))
    n_hoop = s * tangent * (at_tip - fall * cosine * s + weight * sine)
    turn = tangent * ((1 + nu) * (n_meridional - n_hoop) - s * (n_hoop - nu * n_meridional).deriv()) / (E * thickness)
    stiffness = rigidity(thickness, E, nu)
    x = length - distance
    along = stiffness * turn.deriv()(x)
    around = stiffness * (turn // s)(x)
    q = 1.5 * stiffness * turn.deriv(2)(x)
    meridional = n_meridional(x) + q * tangent
    hoop = n_hoop(x) + q * tangent
    return ShellState(
        distance=distance,
        n_meridional=meridional,
        n_hoop=hoop,
        m_meridional=along + nu * around,
        m_hoop=around + nu * along,
        q=up * q,
        u_r=x * sine * ((hoop - nu * meridional) / (E * thickness) + thermal_strain),
        rotation=up * turn(x),
    )


def _pressure(
    p: float, level: float | None, unit_weight: float | None, face: str, up: int, depth: float
) -> tuple[float, float]:
    """The outward pressure at the pole, and how fast it falls along the axis towards the edge."""
    outwards = 1 if face == "inner" else -1
    top = max(up * depth, 0)
    if level is None and unit_weight is None:
        return outwards * p, 0.0
    if level is None or unit_weight is None:
        raise InputError("a liquid needs both 'level' and 'unit_weight'. For the shell's own weight, give 'weight'.")
    if level < top - 1e-9 * depth:
        raise InputError(f"must be at least {top:.8g}, to cover the shell. Else use membrane_state.", ("level",))
    return outwards * (p + unit_weight * level), outwards * up * unit_weight
