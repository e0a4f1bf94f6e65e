"""The edge disturbance of a sphere: Meissner's exact solution, and Blumenthal's asymptotic one."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from scheibe.classical import sphere_waves
from scheibe.classical.arguments import Edge, Poisson, PolarAngle, Positive, Real, Reals, checked, expect_thin, places
from scheibe.classical.bending import Course, expect_long, rigidity
from scheibe.classical.results import EdgeDisturbance
from scheibe.core.errors import InputError


@checked
def meissner_sphere(
    *,
    radius: Positive,
    edge_angle: PolarAngle,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    force: Real = 0.0,
    moment: Real = 0.0,
    edge: Edge = "lower",
    at: Reals | None = None,
) -> EdgeDisturbance:
    """A closed spherical cap under edge loads, with the arguments of `geckeler_sphere`.

    `radius` and `thickness` give its size. Its material has `E` and `nu`. The edge takes a radial `force` (outwards)
    and a `moment` (counter-clockwise) per length. `edge_angle` runs from the pole to the edge, in degrees. `at` lists
    the places at which values are given.

    Source: Meissner, in Pöschl and Terzaghi, §28. Exact for a thin shell, however flat.
    """
    if radius > 1e7 * thickness:
        raise InputError("is less than a ten-millionth of the radius. Check the units of both.", ("thickness",))
    sphere = Course(radius, thickness, E, nu)
    return _disturbance(sphere_waves.hypergeometric, sphere, np.radians(edge_angle), edge, (force, moment), at)


@checked
def blumenthal_sphere(
    *,
    radius: Positive,
    edge_angle: PolarAngle,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    force: Real = 0.0,
    moment: Real = 0.0,
    edge: Edge = "lower",
    at: Reals | None = None,
) -> EdgeDisturbance:
    """A spherical cap under edge loads, with the arguments of `geckeler_sphere`, by three terms of a series.

    `radius` and `thickness` give its size. Its material has `E` and `nu`. The edge takes a radial `force` (outwards)
    and a `moment` (counter-clockwise) per length. `edge_angle` runs from the pole to the edge, in degrees. `at` lists
    the places at which values are given.

    Source: Blumenthal, in Pöschl and Terzaghi, §29. The edge must be four decay lengths from either pole of the
    sphere. Within one decay length of the pole the series fails, and the values are given as zero.
    """
    sphere = Course(radius, thickness, E, nu)
    angle = np.radians(edge_angle)
    expect_long(radius * min(angle, np.pi - angle), sphere.decay, "meissner_sphere")
    return _disturbance(sphere_waves.asymptotic, sphere, angle, edge, (force, moment), at)


def _disturbance(
    wave: Callable[[complex, np.ndarray, float], tuple[np.ndarray, np.ndarray]],
    sphere: Course,
    edge_angle: float,
    edge: str,
    loads: tuple[float, float],
    at: Reals | None,
) -> EdgeDisturbance:
    radius = sphere.radius
    nu = sphere.nu
    stretching = sphere.E * sphere.thickness
    expect_thin(radius, sphere.thickness)
    distance = places(at, 0, radius * edge_angle, shown_to=6 * sphere.decay)
    angles = np.maximum(edge_angle - np.append(0, distance) / radius, sphere_waves.NEAR_POLE)  # the edge comes first
    mu = sphere_waves.eigenvalue(radius, sphere.thickness, nu)
    cot = 1 / np.tan(angles)
    f, slope = wave(mu, angles, edge_angle)
    upwards = 1 if edge == "upper" else -1  # a dome is the mirror image of a bowl
    turn = -(mu + nu) / stretching
    bend = turn * rigidity(sphere.thickness, sphere.E, nu) / radius
    fields = {
        "n_meridional": f * cot,
        "n_hoop": slope,
        "m_meridional": bend * (slope + nu * f * cot),
        "m_hoop": bend * (f * cot + nu * slope),
        "q": upwards * f,
        "u_r": radius * np.sin(angles) * (slope - nu * f * cot) / stretching,
        "rotation": upwards * turn * f,
    }
    parts = {name: np.column_stack([values.real, values.imag]) for name, values in fields.items()}
    unit = np.linalg.solve([parts["q"][0], parts["m_meridional"][0]], upwards * np.diag([np.sin(edge_angle), 1]))
    return EdgeDisturbance(
        distance=distance,
        **{name: values[1:] @ unit @ loads for name, values in parts.items()},
        decay_length=sphere.decay,
        flexibility=np.array([parts["u_r"][0], parts["rotation"][0]]) @ unit,
    )
