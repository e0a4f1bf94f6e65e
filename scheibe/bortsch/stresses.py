"""The stresses at the nodes of a lattice, as arrays (3, row, column) of sigma_x, sigma_y and tau_xy."""

from __future__ import annotations

import numpy as np

from scheibe.bortsch import formulas
from scheibe.bortsch.formulas import X, Y
from scheibe.bortsch.lattice import ROUNDING, Lattice

NORMAL = {5: formulas.normal_5, 6: formulas.normal_6}
SHEAR = {5: formulas.shear_5, 18: formulas.shear_18}
EDGE = {5: formulas.normal_5, 15: formulas.edge_15}


def components(lattice: Lattice, z: np.ndarray, normal: int, shear: int, edge: int) -> np.ndarray:
    """From the ordinates `z`, by the formulas of these numbers. NaN where Bortsch has no formula."""
    width, height = lattice.spacing
    sigma_x = NORMAL[normal](z, Y) / height**2
    sigma_y = NORMAL[normal](z, X) / width**2
    tau_xy = SHEAR[shear](z) / (width * height)
    for component in (sigma_x, sigma_y, tau_xy):
        component[~lattice.inside] = np.nan

    level, pull = _straight_edge(lattice, 1, width)
    sigma_x.flat[level] = EDGE[edge](z, Y).flat[level] / height**2
    sigma_y.flat[level] = pull.real
    tau_xy.flat[level] = -pull.imag

    upright, pull = _straight_edge(lattice, 1j, height)
    sigma_y.flat[upright] = EDGE[edge](z, X).flat[upright] / width**2
    sigma_x.flat[upright] = pull.real
    tau_xy.flat[upright] = pull.imag

    body_x, body_y = lattice.roof.edge.body_stress(lattice.points)
    return np.array([sigma_x + body_x, sigma_y + body_y, tau_xy])


def _straight_edge(lattice: Lattice, direction: complex, step: float) -> tuple[np.ndarray, np.ndarray]:
    """The nodes where the edge runs in this direction, and the mean load per area on the mesh round each.

    The real part of the load pulls outwards, and the imaginary part acts along the edge.
    """
    roof = lattice.roof
    edge = roof.edge
    nodes = np.flatnonzero(lattice.on_edge)
    stations = edge.station(lattice.points.flat[nodes])
    before = (stations - step / 2) % edge.length
    after = (stations + step / 2) % edge.length
    chord = edge.point(after) - edge.point(before)
    advance = abs((chord / direction).real)
    straight = abs(advance - step) < ROUNDING * step

    force = roof.passed(after)[0] - roof.passed(before)[0]
    load = force[straight] / step / roof.thickness
    inward = 1j * np.sign(chord[straight])
    return nodes[straight], -load / inward


def without_gaps(stresses: np.ndarray) -> np.ndarray:
    """Nodes without a stress take the mean of their neighbours, ring after ring."""
    while np.isnan(stresses).any():
        padded = np.pad(stresses, ((0, 0), (1, 1), (1, 1)), constant_values=np.nan)
        above = padded[:, 2:, 1:-1]
        below = padded[:, :-2, 1:-1]
        right = padded[:, 1:-1, 2:]
        left = padded[:, 1:-1, :-2]
        around = np.array([above, below, right, left])
        with np.errstate(invalid="ignore"):
            means = np.nansum(around, axis=0) / np.isfinite(around).sum(axis=0)
        stresses = np.where(np.isnan(stresses), means, stresses)
    return stresses


def principal(sigma_x: np.ndarray, sigma_y: np.ndarray, tau_xy: np.ndarray) -> dict[str, np.ndarray]:
    """The stresses with their principal values, by his formula 19."""
    mean = (sigma_x + sigma_y) / 2
    radius = np.hypot((sigma_x - sigma_y) / 2, tau_xy)
    return {
        "sigma_x": sigma_x,
        "sigma_y": sigma_y,
        "tau_xy": tau_xy,
        "sigma_1": mean + radius,
        "sigma_2": mean - radius,
        "angle": np.degrees(np.arctan2(2 * tau_xy, sigma_x - sigma_y)) / 2,
        "tau_max": radius,
    }
