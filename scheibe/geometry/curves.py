"""Questions to a batch of lines and arcs: what is nearest, what is inside, and where they cross."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from grids.curves import Curves, cross, dot
from grids.lattice import counted
from grids.splines import gauss

TOUCH = 1e-7  # of the body's size: closer than this, two points are one


def batches(count: int, partners: int) -> Iterator[slice]:
    """Slices of `count` items, short enough that a table of each against all partners stays small."""
    step = max(1, 200_000 // max(partners, 1))
    return (slice(start, start + step) for start in range(0, count, step))


def monotone(curves: Curves) -> Curves:
    """The same curves, with the arcs split at their extremes in x and y."""
    if not curves.curved:
        return curves
    arcs = np.flatnonzero(curves.sweep)
    t = (np.arange(-6, 7)[:, None] * np.pi / 2 - np.angle(curves.first_tangent[arcs])) / curves.sweep[arcs]
    return curves.pieces(*curves.intervals(np.tile(arcs, len(t)), t.ravel(), 10 * TOUCH))


def reverse(ring: Curves) -> Curves:
    return Curves(ring.end[::-1], ring.start[::-1], -ring.sweep[::-1])


def swept_area(curves: Curves) -> np.ndarray:
    """What each curve adds to the area on its left."""
    area = cross(curves.start, curves.end) / 2
    if curves.curved:
        arcs = curves.sweep != 0
        area[arcs] += (curves.sweep[arcs] - np.sin(curves.sweep[arcs])) / (2 * curves.curvature[arcs] ** 2)
    return area


def line_centroid(curves: Curves) -> complex:
    nodes, weights = gauss(8)
    return curves.at(np.arange(len(curves))[:, None], nodes)[0] @ weights @ curves.length / curves.length.sum()


def flattened(curves: Curves, angle: float) -> tuple[np.ndarray, Curves]:
    """Chords that turn by at most `angle` each, with the curve that each belongs to."""
    counts = np.maximum(np.ceil(abs(curves.sweep) / angle), 1).astype(int)
    index, step = counted(counts)
    return index, Curves.lines(*curves.at(index, np.array([step, step + 1]) / counts[index])[0])


def parameter(curves: Curves, index: np.ndarray, points: np.ndarray) -> np.ndarray:
    """The `t` of the foot of each point on its curve, continued beyond the ends."""
    t = ((points - curves.start[index]) / curves.chord[index]).real
    if curves.curved:
        index, points = np.broadcast_arrays(index, points)
        bent = curves.sweep[index] != 0
        middle, tangent = curves.at(np.arange(len(curves)), np.array(0.5))
        arc = index[bent]
        turned = 1 + 1j * curves.curvature[arc] * (points[bent] - middle[arc]) / tangent[arc]
        t[bent] = 0.5 + np.angle(turned) / curves.sweep[arc]
    return t


def nearest(curves: Curves, points: np.ndarray, handicap: np.ndarray | float = 0) -> tuple[np.ndarray, ...]:
    """For each point the nearest curve, the `t` on it and the distance. A curve's `handicap` adds to its distance."""
    index = np.zeros(len(points), int)
    t = np.zeros(len(points))
    every = np.arange(len(curves))
    distance = np.zeros(len(points))
    for batch in batches(len(points), len(curves)):
        feet = parameter(curves, every, points[batch, None]).clip(0, 1)
        gaps = abs(curves.at(every, feet)[0] - points[batch, None])
        index[batch] = (gaps + handicap).argmin(1)
        best = np.arange(len(feet)), index[batch]
        t[batch] = feet[best]
        distance[batch] = gaps[best]
    return index, t, distance


def winding(curves: Curves, points: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
    """How often closed rings of monotone curves go round each point, each ring counted with its curves' weight."""
    turns = np.zeros(len(points))
    for batch in batches(len(points), len(curves)):
        here = points[batch]
        point, index = np.nonzero((curves.start.imag > here.imag[:, None]) != (curves.end.imag > here.imag[:, None]))
        on_right = curves.at(index, curves.reach(index, here.imag[point], 1j))[0].real > here.real[point]
        signs = np.sign(curves.chord.imag[index]) * on_right * (1 if weights is None else weights[index])
        turns[batch] = np.bincount(point, signs, len(here))
    return np.rint(turns).astype(int)


def crossings(curves: Curves, others: Curves) -> tuple[np.ndarray, np.ndarray]:
    """Where the others cross or end on the curves: (curve, t)."""
    middle = (curves.start + curves.end) / 2
    their_middle = (others.start + others.end) / 2
    found = [(np.zeros(0, int), np.zeros(0))]
    for batch in batches(len(curves), len(others)):
        reach = (curves.length[batch, None] + others.length) / 2 + TOUCH
        index, other = np.nonzero(abs(middle[batch, None] - their_middle) <= reach)
        index += batch.start
        points = np.array([*_intersections(curves[index], others[other]), others.start[other], others.end[other]])
        t = parameter(curves, index, points).clip(0, 1)
        points = curves.at(index, t)[0]
        hit = abs(others.at(other, parameter(others, other, points).clip(0, 1))[0] - points) < TOUCH
        found.append((np.broadcast_to(index, t.shape)[hit], t[hit]))
    return np.concatenate([index for index, _ in found]), np.concatenate([t for _, t in found])


def _intersections(first: Curves, second: Curves) -> np.ndarray:
    """The two points where each pair of whole circles or lines meets; the first one's start where there is none.

    With curvature k, the first is start + tangent u / (1 - i k u / 2), so the second's equation is quadratic in u.
    """
    k = first.curvature
    tangent = first.first_tangent
    offset = first.start - second.start
    constant = second.curvature * abs(offset) ** 2 / 2 - cross(second.first_tangent, offset)
    gradient = second.curvature * offset - 1j * second.first_tangent
    linear = dot(gradient, tangent)
    square = constant * k**2 / 4 + dot(gradient, 1j * tangent) * k / 2 + second.curvature / 2
    discriminant = linear**2 - 4 * square * constant
    half_sum = -(linear + np.copysign(np.sqrt(np.maximum(discriminant, 0)), linear)) / 2
    with np.errstate(all="ignore"):
        u = np.array([constant / half_sum, half_sum / square])
    u = np.where(np.isfinite(u) & (discriminant > 1e-13) & (abs(u) < 1e6), u, 0)
    return first.start + tangent * u / (1 - 0.5j * k * u)


def cast(lines: Curves, points: np.ndarray, directions: np.ndarray, leaving: bool) -> tuple[np.ndarray, np.ndarray]:
    """How far each ray goes until it leaves (or enters) what lies left of the lines, and the sine of its angle."""
    distance = np.zeros(len(points))
    sine = np.zeros(len(points))
    start, end = (lines.start, lines.end) if leaving else (lines.end, lines.start)
    for batch in batches(len(points), len(lines)):
        back = directions[batch, None].conj()
        a = (start - points[batch, None]) * back
        b = (end - points[batch, None]) * back
        hit = (a.imag <= 1e-12) & (b.imag > -1e-12) & (b.imag - a.imag > 1e-12)
        chord = b - a
        far = np.where(hit, a.real - a.imag * chord.real / np.where(hit, chord.imag, 1), np.inf)
        far[far < 10 * TOUCH] = np.inf
        best = np.arange(len(far)), far.argmin(1)
        distance[batch] = far[best]
        sine[batch] = chord[best].imag / abs(chord[best])
    return distance, sine
