"""Graphic statics: the loads as single forces, and a funicular polygon through their lines of action."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from scheibe.bortsch.edge import Edge, cross

PIECES = 16  # spread loads are cut into pieces no longer than this part of the edge: few enough to draw
NEGLIGIBLE = 1e-9  # of the largest force: rounding
TRIAL_POLES = 16  # on a circle round the force polygon
AS_GOOD = 1.001  # so that rounding does not choose between poles that are mirror images


class Single(NamedTuple):
    station: float
    at: complex  # a point of the line of action
    force: complex


def single_forces(edge: Edge) -> tuple[np.ndarray, np.ndarray]:
    """A point of the line of action and the force: of each point load, and of the other loads in short pieces."""
    singles = []
    for load in edge.point_loads:
        at = complex(*load.at)
        singles.append(Single(edge.station(at), at, complex(*load.force)))
    for start, end in _pieces(edge, [single.station for single in singles]):
        singles.append(_resultant(edge, start, end))
    singles.sort(key=lambda single: single.station)

    points = np.array([single.at for single in singles], complex)
    forces = np.array([single.force for single in singles], complex)
    kept = abs(forces) > NEGLIGIBLE * abs(forces).max(initial=0)
    return points[kept], forces[kept]


def _pieces(edge: Edge, point_loads: list[float]) -> Iterator[tuple[float, float]]:
    """The first and last station of short pieces, within which no load begins or ends."""
    breaks = [0, edge.length, *point_loads]
    for load in edge.spread_loads:
        start, length = edge.span(load)
        breaks += [start % edge.length, (start + length) % edge.length]
    for start, end in pairwise(np.unique(breaks)):
        count = int(PIECES * (end - start) / edge.length) + 1
        yield from pairwise(np.linspace(start, end, count + 1))


def _resultant(edge: Edge, start: float, end: float) -> Single:
    """Of the spread loads between two stations."""
    stations = np.unique(np.clip(edge.stations, start, end))
    forces, moments = edge.resultants(stations[:-1], stations[1:])
    force = forces.sum()
    station = (start + end) / 2
    middle = edge.point(station)
    if not force:
        return Single(station, middle, 0j)
    about_middle = moments.sum() - cross(middle - edge.centre, force)
    lever = about_middle / abs(force)
    return Single(station, middle - 1j * lever * np.sign(force), force)


def funicular(at: np.ndarray, forces: np.ndarray, pole: complex) -> np.ndarray:
    """From the first force, go parallel to each ray of the pole as far as the next line of action."""
    corners = list(at[:1])
    rays = np.cumsum(forces)[:-1] - pole
    with np.errstate(all="ignore"):  # a ray parallel to the next force never meets it
        for ray, point, force in zip(rays, at[1:], forces[1:], strict=True):
            last = corners[-1]
            side = ray * cross(force, point - last) / cross(force, ray)
            corners.append(last + side)
    return np.array(corners, complex)


def compact_pole(at: np.ndarray, forces: np.ndarray) -> complex:
    """Of some poles in and round the force polygon, the one whose funicular stays nearest to the wall."""
    if not len(forces):
        return 0j
    sums = np.cumsum(forces)
    low = complex(sums.real.min(), sums.imag.min())
    high = complex(sums.real.max(), sums.imag.max())
    middle = (low + high) / 2
    radius = 2 * abs(sums - middle).max()
    circle = np.exp(2j * np.pi * np.arange(TRIAL_POLES) / TRIAL_POLES)
    poles = middle + radius * np.r_[0, circle]
    sprawls = np.array([_sprawl(at, forces, pole) for pole in poles])
    best = np.argmax(sprawls <= AS_GOOD * sprawls.min())
    return complex(poles[best])


def _sprawl(at: np.ndarray, forces: np.ndarray, pole: complex) -> float:
    distances = abs(funicular(at, forces, pole) - at.mean())
    return np.nan_to_num(distances, nan=np.inf).max()
