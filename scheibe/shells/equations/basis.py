"""Polynomials on the element's coordinate, -1 to 1. Fields are known by their values at the Gauss points."""

from __future__ import annotations

import numpy as np
from numpy.polynomial import legendre

# of the answer, and of the rougher solution that its error is estimated from
DEGREE = 10
CHECK_DEGREE = 7
COUNT = 14
POINTS, WEIGHTS = legendre.leggauss(COUNT)

# Each acts on the last axis: values @ matrix.
TO_SERIES = np.linalg.inv(legendre.legvander(POINTS, COUNT - 1)).T
DERIVATIVE = TO_SERIES @ legendre.legval(POINTS, legendre.legder(np.eye(COUNT)))
INTEGRAL = TO_SERIES @ legendre.legval(POINTS, legendre.legint(np.eye(COUNT), lbnd=-1))  # from -1


def interpolation(coordinates: np.ndarray) -> np.ndarray:
    """The weights of the Gauss points, along a new last axis, for the values at these coordinates."""
    return legendre.legvander(coordinates, COUNT - 1) @ TO_SERIES.T


def unknowns_of(degree: int) -> int:
    """Of one element. The basis is hierarchical, so a lower degree takes the leading unknowns."""
    return 3 * degree + 3


def _tabulate(series: np.ndarray) -> np.ndarray:
    return np.array([legendre.legval(POINTS, legendre.legder(series, order)) for order in range(3)])


def _cubic(*powers: float) -> np.ndarray:
    return _tabulate(legendre.poly2leg(np.array(powers) / 4))


def _bubble(degree: int, order: int) -> np.ndarray:
    """Vanishes at both ends; of order 2, so does its slope."""
    return _tabulate(legendre.legint(np.eye(degree - order + 1)[-1], order, lbnd=-1))


def _shapes() -> tuple[np.ndarray, np.ndarray]:
    """Value, slope and curvature of the in-plane and of the hoop shape of each unknown, anchored at -1.

    0-3 move the element rigidly with its anchor: u_r, u_z, u_hoop, rotation. 4-7 move the far end against that: along
    and across the element, u_hoop, rotation. 8 and 9 stretch the ends. Each further degree adds three bubbles.
    """
    plane, hoop = np.zeros((2, unknowns_of(DEGREE), 3, COUNT))
    plane[0] = plane[1] = hoop[2] = _cubic(4)
    plane[4] = plane[5] = _cubic(2, 3, 0, -1)
    plane[7] = plane[9] = _cubic(-1, -1, 1, 1)
    plane[8] = _cubic(1, -1, -1, 1)
    hoop[6] = _cubic(2, 2)
    hoop[10] = _bubble(2, 1)
    hoop[11] = _bubble(3, 1)
    for degree in range(4, DEGREE + 1):
        plane[3 * degree] = plane[3 * degree + 1] = _bubble(degree, 2)
        hoop[3 * degree + 2] = _bubble(degree, 1)
    return plane.transpose(1, 2, 0), hoop.transpose(1, 2, 0)


PLANE_SHAPES, HOOP_SHAPES = _shapes()
