"""A smooth curve as circular arcs that share their tangents, so that the solver sees no corner where there is none."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from scheibe.files.drawings.edges import Edge, extent

DEVIATION = 1e-6  # of the size of the curve; stresses on it are then good to about 3e-4
_DEEPEST = 14  # halvings: only a cusp gets that far
_SAMPLES = np.linspace(0, 1, 14)[1:-1]


class Curve(NamedTuple):
    """Points and derivatives at an array of parameters, smooth between the rising `knots`."""

    points: Callable[[np.ndarray], np.ndarray]
    derivatives: Callable[[np.ndarray], np.ndarray]
    knots: Sequence[float]


def fit(curve: Curve) -> list[Edge]:
    """Arcs within DEVIATION of the curve. Its true corners stay."""
    knots = np.array(curve.knots, dtype=float)
    spans = np.diff(knots)
    samples = (knots[:-1, None] + spans[:, None] * _SAMPLES).ravel()
    allowed = DEVIATION * extent(curve.points(samples))
    if not math.isfinite(allowed):
        raise ValueError("a curve is not finite")
    nudge = 1e-8 * spans.min()  # gives the tangent on one side of a knot, also where the derivative is zero on it
    turns = np.angle(curve.derivatives(knots[1:-1] + nudge) * np.conj(curve.derivatives(knots[1:-1] - nudge)))
    corners = [knots[0], *knots[1:-1][abs(turns) > 1e-4], knots[-1]]

    def between(low: float, high: float, depth: int) -> list[Edge]:
        start, end = map(complex, curve.points(np.array([low, high])))
        first, last = map(complex, curve.derivatives(np.array([low + nudge, high - nudge])))
        inside = curve.points(np.append(low + (high - low) * _SAMPLES, samples[(samples > low) & (samples < high)]))
        if abs(inside - start).max() <= allowed * 1e-3:
            return [Edge(start, end)]
        arcs = _biarc(start, first, end, last)
        if depth == _DEEPEST or (arcs and _distance(arcs, inside) <= allowed):
            return arcs or [Edge(start, end)]
        middle = (low + high) / 2
        return between(low, middle, depth + 1) + between(middle, high, depth + 1)

    return [edge for low, high in pairwise(corners) for edge in between(low, high, 0)]


def _biarc(start: complex, first: complex, end: complex, last: complex) -> list[Edge]:
    """Two arcs with equal chords, or one where that is enough. None where the tangents turn too far."""
    chord = end - start
    alpha, beta = (cmath.phase(tangent * chord.conjugate()) for tangent in (first, last))
    if not chord or max(abs(alpha), abs(beta)) > 1:
        return []
    if abs(alpha + beta) < 1e-7:
        return [Edge(start, end, math.tan((beta - alpha) / 4) if abs(beta) > 1e-7 else 0.0)]
    rise = (alpha - beta) / 4
    joint = start + chord / 2 * (1 + 1j * math.tan(rise))
    return [Edge(start, joint, math.tan((rise - alpha) / 2)), Edge(joint, end, math.tan((beta + rise) / 2))]


def _distance(arcs: list[Edge], points: np.ndarray) -> float:
    """How far the farthest point lies from the arcs."""
    along = ((points - arcs[0].start) / (arcs[-1].end - arcs[0].start)).real
    if along.min() < -1e-6 or along.max() > 1 + 1e-6:
        return math.inf
    distances = []
    for start, end, bulge in (arcs[0], arcs[-1]):
        z = (2 * points - start - end) / (end - start)  # the chord runs from -1 to 1
        distances.append(
            abs(bulge * (abs(z) ** 2 - 1) - (1 - bulge**2) * z.imag) / (1 + bulge**2) * abs(end - start) / 2
        )
    return float(np.where(along < 0.5, *distances).max())
