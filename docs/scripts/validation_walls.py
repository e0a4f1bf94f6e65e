"""Walls against closed forms and published values."""

from __future__ import annotations

import math

import numpy as np
from shapely import box

import scheibe as sb

Row = tuple[str, str, float, float]

TOLERANCE = 1e-4
UNIT = {"thickness": 1, "material": sb.Material(E=30e6, nu=0.3)}


def _closed_forms() -> list[Row]:
    forces = [sb.PointLoad((0, y), force=(0, -y)) for y in (-1, 1)]
    disc = sb.Wall(sb.Circle((0, 0), 1), loads=forces, **UNIT).solve(tolerance=TOLERANCE).at((0, 0))
    tube = sb.Wall(sb.Circle((0, 0), 2), holes=[sb.Circle((0, 0), 1)], loads=[sb.Pressure(ring=1, p=1)], **UNIT)
    bore = tube.solve(tolerance=TOLERANCE).at((1, 0))
    shifted = sb.Wall(sb.Circle((0, 0), 2), holes=[sb.Circle((0.8, 0), 1)], loads=tube.loads, **UNIT)
    # Jeffery's stress on the inside of the thinnest place, for the radii a and b and the offset d of the centres.
    a, b, d = 1, 2, 0.8
    thinnest = 2 * b**2 * (b**2 + a**2 - 2 * a * d - d**2) / ((a**2 + b**2) * (b**2 - a**2 - 2 * a * d - d**2)) - 1
    return [
        ("Disc between two forces: tension at the centre", "Hertz's closed form", 1 / math.pi, disc.sigma_x[0]),
        ("The same: compression at the centre", "Hertz's closed form", -3 / math.pi, disc.sigma_y[0]),
        ("Thick ring under inner pressure: hoop stress", "Lamé's closed form", 5 / 3, bore.sigma_y[0]),
        ("The same: E times the widening of the bore", "Lamé's closed form", 5 / 3 + 0.3, 30e6 * bore.u_x[0]),
        (
            "The same with an eccentric bore: hoop stress at the thinnest place",
            "Jeffery's closed form",
            thinnest,
            shifted.solve(tolerance=TOLERANCE).at((a + d, 0)).sigma_y[0],
        ),
    ]


def _strip(radius: float) -> float:
    """The greatest stress at a hole in a strip of width 2 under unit tension."""
    loads = [sb.Pressure((x, -1), (x, 1), p=-1) for x in (-6, 6)]
    strip = sb.Wall(box(-6, -1, 6, 1), holes=[sb.Circle((0, 0), radius)], loads=loads, **UNIT)
    return strip.solve(tolerance=TOLERANCE).at((0, radius)).sigma_x[0]


def _ellipse(a: float, b: float, count: int = 128) -> np.ndarray:
    """Vertices with the bulges of arcs through the ellipse's points halfway between them."""
    angles = np.linspace(0, 2 * np.pi, 2 * count + 1)
    points = a * np.cos(angles) + 1j * b * np.sin(angles)
    start, middle, end = points[:-1:2], points[1::2], points[2::2]
    return np.column_stack([start.real, start.imag, np.tan(np.angle((end - middle) / (middle - start)) / 2)])


def _elliptic_membrane() -> float:
    ring = sb.Wall(_ellipse(3.25, 2.75), holes=[_ellipse(2, 1)], loads=[sb.Pressure(ring="outline", p=-10)], **UNIT)
    return ring.solve(tolerance=TOLERANCE).at((2, 0)).sigma_y[0]


def _published() -> list[Row]:
    cook = sb.Wall(
        [(0, 0), (48, 44), (48, 60), (0, 44)],
        thickness=1,
        material=sb.Material(E=1, nu=1 / 3),
        supports={"root": sb.Fixed((0, 0), (0, 44))},
        loads=[sb.LineLoad((48, 44), (48, 60), q=(0, 1 / 16))],
    )
    tip = cook.solve(tolerance=TOLERANCE).at([(48, 52), (24, 22), (24, 52)])
    known = [  # case, source, its value, that of finite elements, ours
        ("Cook's membrane: deflection", "Bergan and Felippa", 23.9, 23.968, tip.u_y[0]),
        ("Cook's membrane: tension below", "Bergan and Felippa", 0.236, 0.23687, tip.sigma_1[1]),
        ("Cook's membrane: compression above", "Bergan and Felippa", -0.201, -0.20352, tip.sigma_2[2]),
        ("Strip with a hole of 0.2 of its width: peak stress", "Howland", 3.14, 3.153, _strip(0.2)),
        ("Strip with a hole of half its width: peak stress", "Howland", 4.32, 4.348, _strip(0.5)),
        ("Elliptic membrane: stress at the inner tip", "NAFEMS LE1", 92.7, 92.66, _elliptic_membrane()),
    ]
    return [
        row
        for case, source, printed, recomputed, ours in known
        for row in ((case, source, printed, ours), ("The same", "finite elements", recomputed, ours))
    ]


def _deep_beam() -> list[Row]:
    pads = {"A": sb.Bearing((0, 0), (0.1, 0), holds="xy"), "B": sb.Bearing((0.9, 0), (1, 0), holds="y")}
    beam = sb.Wall(box(0, 0, 1, 1), supports=pads, loads=[sb.LineLoad((0, 1), (1, 1), q=(0, -1))], **UNIT)
    result = beam.solve(tolerance=TOLERANCE)
    return [
        ("Square deep beam: stress in the soffit", "finite elements", 1.6961, result.at((0.5, 0)).sigma_x[0]),
        ("The same: tie force", "finite elements", 0.18924, result.section((0.5, 0), (0.5, 1)).tension),
    ]


def rows() -> list[Row]:
    """Case, source, reference value, and the value of scheibe."""
    found = _closed_forms() + _published() + _deep_beam()
    return [(case, source, reference, float(ours)) for case, source, reference, ours in found]


def text() -> str:
    return f"""
These walls are solved to a tolerance of {TOLERANCE:g}. The published values are quoted at second hand, and several
are off in their third digit. So each is followed by that of NGSolve, with elements of order 7 or 8 on the exact
outline. The ellipses are given to scheibe as 128 arcs each.
"""
