"""Thin ring beams of rigid section under the harmonic n. Their unknowns are those of a nodal circle."""

from __future__ import annotations

import math

import numpy as np

from scheibe.core.material import Material
from scheibe.shells.inputs.parts import RingBeam


def arm(origin: np.ndarray, point: np.ndarray, n: int) -> np.ndarray:
    """The 4 by 4 matrices that give the motion of `point` from that of `origin`, in the same plane section."""
    offset = point - origin
    lever = np.divide(offset, origin.real, out=np.zeros(offset.shape, dtype=complex), where=origin.real > 0)
    link = np.tile(np.eye(4), (*offset.shape, 1, 1))
    link[..., 0, 3] = -offset.imag
    link[..., 1, 3] = offset.real
    link[..., 2, 0] = n * lever.real
    link[..., 2, 1] = n * lever.imag
    link[..., 2, 2] = 1 + lever.real
    return link


def ring_strains(ring: RingBeam, n: int) -> np.ndarray:
    """Hoop strain, curvature about the radius, curvature about the axis, and twist."""
    r = ring.at[0]
    return np.array([[1, 0, n, 0], [0, -(n**2) / r, 0, 1], [n**2 / r, 0, n / r, 0], [0, -n / r, 0, n]]) / r


def ring_rigidities(ring: RingBeam, material: Material) -> np.ndarray:
    """What multiplies each of the `ring_strains`."""
    width, height = ring.size
    shear = torsion_constant(width, height) / (2 * (1 + material.nu))
    return material.E * np.array([width * height, width * height**3 / 12, height * width**3 / 12, shear])


def torsion_constant(width: float, height: float) -> float:
    """Saint-Venant's series for a rectangle."""
    short, long = sorted((width, height))
    odd = np.arange(1, 100, 2.0)
    series = float(np.sum(np.tanh(odd * math.pi * long / (2 * short)) / odd**5))
    return long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)


def ring_stiffness(ring: RingBeam, material: Material, n: int) -> np.ndarray:
    """Per radian, as all stiffnesses and loads of the solver are."""
    strains = ring_strains(ring, n)
    return ring.at[0] * strains.T @ (ring_rigidities(ring, material)[:, None] * strains)


def ring_stress_stiffness(ring: RingBeam, hoop_force: float, n: int) -> np.ndarray:
    slopes = np.array([[n, 0, 1, 0], [0, n, 0, 0]])
    return hoop_force / ring.at[0] * slopes.T @ slopes
