"""Stress fields in closed form, each as a polygon and a function of points that gives xx, yy and xy."""

import numpy as np
import shapely


def circle(radius):
    return shapely.Point(0, 0).buffer(radius, quad_segs=90)


def from_polar(points, radial, hoop, shear):
    turn = np.exp(2j * np.arctan2(points[:, 1], points[:, 0]))
    deviator = ((radial - hoop) / 2 + 1j * shear) * turn
    return (radial + hoop) / 2 + deviator.real, (radial + hoop) / 2 - deviator.real, deviator.imag


def disc(points):
    """Hertz: the unit disc, pressed by unit forces at top and bottom."""
    x, y = points.T
    xx = yy = 1 / np.pi
    xy = 0
    for pole in (1, -1):
        depth = y - pole
        factor = -2 / np.pi * abs(depth) / (x * x + depth * depth) ** 2
        xx, yy, xy = xx + factor * x * x, yy + factor * depth * depth, xy + factor * x * depth
    return xx, yy, xy


def ring(points):
    """Lamé: radii 1 and 3, under unit pressure from inside."""
    ratio = 9 / (points**2).sum(axis=1)
    return from_polar(points, (1 - ratio) / 8, (1 + ratio) / 8, 0)


def hole(points):
    """Kirsch: a hole of radius 1 in a sheet under unit tension along x."""
    ratio, angle = 1 / (points**2).sum(axis=1), 2 * np.arctan2(points[:, 1], points[:, 0])
    radial = (1 - ratio + (1 - 4 * ratio + 3 * ratio**2) * np.cos(angle)) / 2
    hoop = (1 + ratio - (1 + 3 * ratio**2) * np.cos(angle)) / 2
    return from_polar(points, radial, hoop, -(1 + 2 * ratio - 3 * ratio**2) * np.sin(angle) / 2)


def beam(points):
    """A simple beam of span 8 and depth 2 under a unit load on its top."""
    x, y = points.T
    return -0.75 * ((16 - x * x) * y + 2 * y**3 / 3 - 0.4 * y), 0.25 * (y**3 - 3 * y - 2), 0.75 * (1 - y * y) * x


FIELDS = {
    "disc": (circle(1), disc),
    "ring": (circle(3) - circle(1), ring),
    "hole": (shapely.box(-5, -4, 5, 4) - circle(1), hole),
    "beam": (shapely.box(-4, -1, 4, 1), beam),
}
