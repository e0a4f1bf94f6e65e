"""Schwerin's spherical dome in wind, which presses on it with p sin θ cos(angle), θ from the crown.

Source: Schwerin, Armierter Beton, 1919. The formulas are for a unit radius, with u down the meridian, v round it and w
outwards. Strains and displacements are times E · thickness.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from scheibe.classical import sphere_waves
from scheibe.classical.arguments import (
    NotNegative,
    Poisson,
    PolarAngle,
    Positive,
    Real,
    RealPair,
    Reals,
    checked,
    expect_thin,
    places,
)
from scheibe.classical.bending import decay_length, expect_long
from scheibe.classical.results import Findings
from scheibe.core.errors import InputError
from scheibe.core.fields import Choice

Fields = dict[str, np.ndarray]
_NAMES = ("n_meridional", "n_hoop", "n_shear", "m_meridional", "m_hoop", "u", "v", "w", "rotation")
_HELD = {"membrane": ("u", "v"), "pinned": ("u", "v", "w", "m_meridional"), "clamped": ("u", "v", "w", "rotation")}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class WindState(Findings):
    """Amplitudes at each `polar_angle`: of sin(angle) for `n_shear` and `u_hoop`, of cos(angle) for the rest.

    Angle 0 is windward. `drag` is the whole horizontal force of the wind.
    """

    polar_angle: np.ndarray
    n_meridional: np.ndarray
    n_hoop: np.ndarray
    n_shear: np.ndarray
    m_meridional: np.ndarray
    m_hoop: np.ndarray
    u_r: np.ndarray
    u_z: np.ndarray
    u_hoop: np.ndarray
    rotation: np.ndarray
    drag: float


@checked
def schwerin_dome(
    *,
    radius: Positive,
    edge_angle: PolarAngle,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    p: Real,
    support: Annotated[str, Choice(*_HELD)] = "membrane",
    opening_angle: NotNegative = 0.0,
    opening_forces: RealPair = (0.0, 0.0),
    at: Reals | None = None,
) -> WindState:
    """A dome from `opening_angle` to `edge_angle` under the wind pressure p sin θ cos(angle). `at` is θ in degrees.

    `opening_forces` are the amplitudes of (n_meridional, n_shear) at the opening, as from a lantern. On a "membrane"
    `support` this is the exact membrane state. A "pinned" or "clamped" one adds the asymptotic edge disturbance.
    `radius` and `thickness` give its size. Its material has `E` and `nu`.

    Source: Schwerin. The shell must be thin, and for the disturbance four decay lengths long.
    """
    expect_thin(radius, thickness)
    if opening_angle >= edge_angle:
        raise InputError(f"must be less than the edge_angle, {edge_angle:g}.", ("opening_angle",))
    if any(opening_forces) and not opening_angle:
        raise InputError("need an opening. Give an opening_angle.", ("opening_forces",))
    degrees = places(at, opening_angle, edge_angle)
    top = np.radians(opening_angle)
    edge = np.radians(edge_angle)
    angles = np.maximum(np.radians(np.append(edge_angle, degrees)), sphere_waves.NEAR_POLE)  # the edge comes first
    membrane = _Membrane(p * radius, top, (opening_forces[0], opening_forces[1]))
    state = membrane.state(angles, nu)
    if support != "membrane":
        expect_long(radius * min(edge - top, np.pi - edge), decay_length(radius, thickness, nu), "scheibe.Shell")
        state |= membrane.small_moments(angles, nu, thickness**2 / (12 * (1 - nu**2) * radius))
        modes = [*_waves(angles, radius, thickness, nu), _rigid(angles, 1, 0), _rigid(angles, 0, 1)]
        matrix = [[mode[name][0] for mode in modes] for name in _HELD[support]]
        sizes = np.linalg.solve(matrix, [-state[name][0] for name in _HELD[support]])
        state = {name: state[name] + sizes @ [mode[name] for mode in modes] for name in _NAMES}
    state = {name: values[1:] for name, values in state.items()}
    s = np.sin(angles[1:])
    c = np.cos(angles[1:])
    u, v, w = (state.pop(name) * radius / (E * thickness) for name in "uvw")
    return WindState(
        polar_angle=degrees,
        u_r=u * c + w * s,
        u_z=w * c - u * s,
        u_hoop=-v,
        rotation=state.pop("rotation") / (E * thickness),
        drag=np.pi * radius**2 * p * (_closed(edge) * np.sin(edge) ** 3 - _closed(top) * np.sin(top) ** 3),
        **state,
    )


def _closed(angles: np.ndarray) -> np.ndarray:
    """The shear in a closed dome, over pressure times radius."""
    return (2 + np.cos(angles)) * np.tan(angles / 2) / (3 * (1 + np.cos(angles)))


@dataclass(frozen=True)
class _Membrane:
    load: float
    top: float
    on_top: tuple[float, float]

    def forces(self, angles: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        shear = self.load * _closed(angles)
        meridional = -shear * np.cos(angles)
        if self.top:
            closed = self.load * _closed(np.asarray(self.top))
            normal = self.on_top[0] + closed * np.cos(self.top)
            along = self.on_top[1] - closed
            spread = (np.sin(self.top) / np.sin(angles)) ** 2 / 2
            lever = np.tan(angles / 2) / np.tan(self.top / 2)
            plus = (normal + along) * spread * lever
            minus = (normal - along) * spread / lever
            meridional = meridional + plus + minus
            shear = shear + plus - minus
        return meridional, -self.load * np.sin(angles) - meridional, shear

    def state(self, angles: np.ndarray, nu: float) -> Fields:
        """With u = v = 0 at the first angle. The strains are integrated in ln tan(θ/2), where they are smooth."""
        nodes, weights = np.polynomial.legendre.leggauss(96)
        ends = np.log(np.tan(angles / 2))
        half = (ends - ends[0]) / 2
        lever = np.exp(ends[0] + np.outer(half, 1 + nodes))
        meridional, hoop, shear = self.forces(2 * np.arctan(lever))
        plus = (1 + nu) * half * (((meridional - hoop + 2 * shear) * lever) @ weights)
        minus = (1 + nu) * half * (((meridional - hoop - 2 * shear) / lever) @ weights)
        s = np.sin(angles)
        c = np.cos(angles)
        meridional, hoop, shear = self.forces(angles)
        state = _rigid(angles, plus, minus) | {"n_meridional": meridional, "n_hoop": hoop, "n_shear": shear}
        state["w"] += hoop - nu * meridional
        state["rotation"] += (1 + nu) * shear / s - self.load * c
        return state

    def small_moments(self, angles: np.ndarray, nu: float, stiffness: float) -> Fields:
        """What it takes to bend the shell as the membrane forces do."""
        s = np.sin(angles)
        c = np.cos(angles)
        meridional, hoop, shear = self.forces(angles)
        along = self.load * s - (1 + nu) * (shear * c + meridional) / s**2
        around = ((1 + nu) * shear * c - self.load * c**2 * s - hoop + nu * meridional) / s**2
        return {"m_meridional": -stiffness * (along + nu * around), "m_hoop": -stiffness * (around + nu * along)}


def _rigid(angles: np.ndarray, plus: np.ndarray | float, minus: np.ndarray | float) -> Fields:
    """The two rigid motions across the axis."""
    s = np.sin(angles)
    c = np.cos(angles)
    mean = (plus + minus) / 2 + 0 * s
    half = (plus - minus) / 2
    motion = {"u": mean + half * c, "v": half + mean * c, "w": half * s, "rotation": -mean}
    return dict.fromkeys(_NAMES, 0 * s) | motion


def _waves(angles: np.ndarray, radius: float, thickness: float, nu: float) -> list[Fields]:
    """The two disturbances from the edge. In each, w is the wave f, and u and v are the gradient of a · f."""
    s = np.sin(angles)
    c = np.cos(angles)
    mu = sphere_waves.eigenvalue(radius, thickness, nu)
    f, slope = sphere_waves.asymptotic(mu, angles, angles[0])
    slenderness = (thickness / radius) ** 2 / 12
    a = ((1 + nu) / (nu - mu) + slenderness) / (1 + slenderness)
    around = (slope * c - f / s) / s
    along = (mu - 1) * f - around
    bend = -(1 - a) * slenderness * radius / (1 - nu**2)
    wave = {
        "n_meridional": (a * (along + nu * around) + (1 + nu) * f) / (1 - nu**2),
        "n_hoop": (a * (around + nu * along) + (1 + nu) * f) / (1 - nu**2),
        "n_shear": a * (slope - f * c / s) / (s * (1 + nu)),
        "m_meridional": bend * (along + nu * around),
        "m_hoop": bend * (around + nu * along),
        "u": a * slope,
        "v": a * f / s,
        "w": f,
        "rotation": (1 - a) * slope,
    }
    return [{name: part(values) for name, values in wave.items()} for part in (np.real, np.imag)]
