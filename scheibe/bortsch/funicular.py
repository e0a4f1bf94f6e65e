"""Graphic statics: the loads as single forces, and a funicular polygon through their lines of action."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from scheibe.bortsch.edge import Edge, cross


def single_forces(edge: Edge) -> tuple[np.ndarray, np.ndarray]:
    """A point of the line of action and the force: of each point load, and of the other loads in short pieces."""
    ends = np.array([s for load in edge.spread_loads for s in np.cumsum(edge.span(load)) % edge.length])
    singles = [(edge.station(complex(*load.at)), complex(*load.at), complex(*load.force)) for load in edge.point_loads]
    breaks = np.unique(np.r_[0, edge.length, ends, [s for s, *_ in singles]])
    for start, end in pairwise(breaks):
        cuts = np.linspace(start, end, int(16 * (end - start) / edge.length) + 2)
        for low, high in pairwise(cuts):
            stations = np.unique(np.clip(edge.stations, low, high))
            force, moment = (part.sum() for part in edge.resultants(stations[:-1], stations[1:]))
            middle = edge.point((low + high) / 2)
            if force:
                lever = (moment - cross(middle - edge.centre, force)) / abs(force)
                singles.append(((low + high) / 2, middle - 1j * lever * np.sign(force), force))
    largest = max((abs(force) for *_, force in singles), default=0)
    kept = [single[1:] for single in sorted(singles, key=lambda one: one[0]) if abs(single[2]) > 1e-9 * largest]
    at, forces = np.reshape(np.array(kept, complex), (-1, 2)).T
    return at, forces


def funicular(at: np.ndarray, forces: np.ndarray, pole: complex) -> np.ndarray:
    """From the first force, go parallel to each ray of the pole as far as the next line of action."""
    corners = list(at[:1])
    with np.errstate(all="ignore"):
        for ray, point, force in zip(np.cumsum(forces)[:-1] - pole, at[1:], forces[1:], strict=True):
            corners.append(corners[-1] + ray * cross(force, point - corners[-1]) / cross(force, ray))
    return np.array(corners, complex)


def compact_pole(at: np.ndarray, forces: np.ndarray) -> complex:
    """Of some poles in and round the force polygon, the one whose funicular stays nearest to the wall."""
    if not len(forces):
        return 0j
    sums = np.cumsum(forces)
    middle = complex(sums.real.min() + sums.real.max(), sums.imag.min() + sums.imag.max()) / 2
    poles = middle + 2 * abs(sums - middle).max() * np.r_[0, np.exp(1j * np.pi * np.arange(16) / 8)]
    sprawl = [np.nan_to_num(abs(funicular(at, forces, pole) - at.mean()), nan=np.inf).max() for pole in poles]
    return complex(poles[np.argmax(np.array(sprawl) <= 1.001 * min(sprawl))])
