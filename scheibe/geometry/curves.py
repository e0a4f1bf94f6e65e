"""Questions to a batch of lines and arcs: what is nearest, what is inside, and where they cross.

Points are complex numbers. A place on a curve is its index and a parameter `t`, which runs from 0 to 1.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from grids.curves import Curves, cross, dot
from grids.lattice import counted
from grids.splines import gauss

TOUCH = 1e-7  # of the body's size: closer than this, two points are one
_TABLE_SIZE = 200_000  # entries: a few megabytes
_PAIRS_TO_A_SQUARE = 2000  # of a ray and a line, times the number of squares; found by timing
_FEWEST_SQUARES = 5  # across the body, that are worth sorting the rays into
_QUARTER_TURNS = np.arange(-6, 7) * np.pi / 2  # all that a tangent can pass, from any start and in either direction
_CENTROID_POINTS = 8  # Gauss points: exact to rounding on a quarter circle
_TANGENT = 1e-13  # below this discriminant, two curves touch and do not cross
_FAR = 1e6  # of the size: a meeting further away is one of parallel lines
_ROUNDING = 1e-12  # of the size


def batches(count: int, partners: int) -> Iterator[slice]:
    """Slices of `count` items, short enough that a table of each against all partners stays small."""
    step = max(1, _TABLE_SIZE // max(partners, 1))
    return (slice(start, start + step) for start in range(0, count, step))


def monotone(curves: Curves) -> Curves:
    """The same curves, with the arcs split at their extremes in x and y."""
    if not curves.curved:
        return curves
    arcs = np.flatnonzero(curves.sweep)
    heading = np.angle(curves.first_tangent[arcs])
    t = (_QUARTER_TURNS[:, None] - heading) / curves.sweep[arcs]  # (quarter turn, arc)
    intervals = curves.intervals(np.tile(arcs, len(t)), t.ravel(), 10 * TOUCH)
    return curves.pieces(*intervals)


def reverse(ring: Curves) -> Curves:
    return Curves(ring.end[::-1], ring.start[::-1], -ring.sweep[::-1])


def swept_area(curves: Curves) -> np.ndarray:
    """What each curve adds to the area on its left: the triangle of its chord, and for an arc r² (θ - sin θ) / 2."""
    area = cross(curves.start, curves.end) / 2
    if curves.curved:
        arcs = curves.sweep != 0
        sweep = curves.sweep[arcs]
        area[arcs] += (sweep - np.sin(sweep)) / (2 * curves.curvature[arcs] ** 2)
    return area


def line_centroid(curves: Curves) -> complex:
    nodes, weights = gauss(_CENTROID_POINTS)
    points, _ = curves.at(np.arange(len(curves))[:, None], nodes)
    centroids = points @ weights
    return centroids @ curves.length / curves.length.sum()


def flattened(curves: Curves, angle: float) -> tuple[np.ndarray, Curves]:
    """Chords that turn by at most `angle` each, with the curve that each belongs to."""
    counts = np.ceil(abs(curves.sweep) / angle).astype(int)
    counts = np.maximum(counts, 1)
    index, step = counted(counts)
    t = np.array([step, step + 1]) / counts[index]
    (start, end), _ = curves.at(index, t)
    return index, Curves.lines(start, end)


def parameter(curves: Curves, index: np.ndarray, points: np.ndarray) -> np.ndarray:
    """The `t` of the foot of each point on its curve, continued beyond the ends."""
    t = ((points - curves.start[index]) / curves.chord[index]).real
    if not curves.curved:
        return t
    index, points = np.broadcast_arrays(index, points)
    bent = curves.sweep[index] != 0
    arc = index[bent]
    middle, tangent = curves.at(np.arange(len(curves)), np.array(0.5))
    # This is (point - centre) / (middle - centre), but it stays exact where the centre is far away.
    turned = 1 + 1j * curves.curvature[arc] * (points[bent] - middle[arc]) / tangent[arc]
    t[bent] = 0.5 + np.angle(turned) / curves.sweep[arc]
    return t


def _feet(curves: Curves, index: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The nearest place to each point on its curve: its `t`, and the point there."""
    t = parameter(curves, index, points).clip(0, 1)
    return t, curves.at(index, t)[0]


def nearest(curves: Curves, points: np.ndarray, handicap: np.ndarray | float = 0) -> tuple[np.ndarray, ...]:
    """For each point the nearest curve, the `t` on it and the distance. A curve's `handicap` adds to its distance."""
    index = np.zeros(len(points), int)
    t = np.zeros(len(points))
    distance = np.zeros(len(points))
    every = np.arange(len(curves))
    for batch in batches(len(points), len(curves)):
        here = points[batch, None]
        every_t, feet = _feet(curves, every, here)  # (point, curve)
        gaps = abs(feet - here)
        best = (gaps + handicap).argmin(1)
        rows = np.arange(len(best))
        index[batch] = best
        t[batch] = every_t[rows, best]
        distance[batch] = gaps[rows, best]
    return index, t, distance


def winding(curves: Curves, points: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
    """How often closed rings of monotone curves go round each point, each ring counted with its curves' weight.

    A ray goes from the point to the right. Each curve that it meets counts 1 if it rises, and -1 if it falls.
    """
    signs = np.sign(curves.chord.imag)
    if weights is not None:
        signs = signs * weights
    turns = np.zeros(len(points))
    for batch in batches(len(points), len(curves)):
        here = points[batch]
        starts_above = curves.start.imag > here.imag[:, None]
        ends_above = curves.end.imag > here.imag[:, None]
        point, index = np.nonzero(starts_above != ends_above)
        met, _ = curves.at(index, curves.reach(index, here.imag[point], 1j))
        on_right = met.real > here.real[point]
        turns[batch] = np.bincount(point, signs[index] * on_right, len(here))
    return np.rint(turns).astype(int)


def crossings(curves: Curves, others: Curves) -> tuple[np.ndarray, np.ndarray]:
    """Where the others cross or end on the curves: (curve, t)."""
    middle = (curves.start + curves.end) / 2
    their_middle = (others.start + others.end) / 2
    found_index = [np.zeros(0, int)]
    found_t = [np.zeros(0)]
    for batch in batches(len(curves), len(others)):
        reach = (curves.length[batch, None] + others.length) / 2 + TOUCH
        index, other = np.nonzero(abs(middle[batch, None] - their_middle) <= reach)
        index += batch.start
        meetings = _intersections(curves[index], others[other])
        candidates = np.array([*meetings, others.start[other], others.end[other]])  # (4, pair)
        t, on_own = _feet(curves, index, candidates)
        _, on_other = _feet(others, other, on_own)
        hit = abs(on_other - on_own) < TOUCH
        found_index.append(np.broadcast_to(index, t.shape)[hit])
        found_t.append(t[hit])
    return np.concatenate(found_index), np.concatenate(found_t)


def _intersections(first: Curves, second: Curves) -> np.ndarray:
    """The points (2, pair) where each pair of whole circles or lines meets; the first one's start where there is none.

    With its start s, first tangent e and curvature k, a circle or a line is both

        p(u) = s + e u / (1 - i k u / 2)    and    k |p - s|² / 2 - e × (p - s) = 0.

    The first curve in the first form, put into the second curve's equation, gives square u² + linear u + constant = 0.
    """
    k = first.curvature
    tangent = first.first_tangent
    offset = first.start - second.start
    constant = second.curvature * abs(offset) ** 2 / 2 - cross(second.first_tangent, offset)
    gradient = second.curvature * offset - 1j * second.first_tangent
    linear = dot(gradient, tangent)
    square = constant * k**2 / 4 + dot(gradient, 1j * tangent) * k / 2 + second.curvature / 2

    # This form of the roots subtracts no nearly equal numbers.
    discriminant = linear**2 - 4 * square * constant
    root = np.sqrt(np.maximum(discriminant, 0))
    half_sum = -(linear + np.copysign(root, linear)) / 2
    with np.errstate(all="ignore"):
        u = np.array([constant / half_sum, half_sum / square])
    meets = np.isfinite(u) & (discriminant > _TANGENT) & (abs(u) < _FAR)
    u = np.where(meets, u, 0)
    return first.start + tangent * u / (1 - 0.5j * k * u)


def cast(lines: Curves, points: np.ndarray, directions: np.ndarray, leaving: bool) -> tuple[np.ndarray, np.ndarray]:
    """How far each ray goes until it leaves (or enters) what lies left of the lines, and the sine of its angle."""
    start, end = (lines.start, lines.end) if leaving else (lines.end, lines.start)
    distance = np.zeros(len(points))
    sine = np.zeros(len(points))
    # Rays that start close together first try the lines nearby. Only those that meet none there try all.
    for rays, reach in _neighbourhoods(points, len(lines)):
        here = points[rays]
        near = _near_box(start, end, here, reach)
        if near.any():
            distance[rays], sine[rays] = _first_hits(start[near], end[near], here, directions[rays])
            rays = rays[distance[rays] > reach]
        if len(rays):
            distance[rays], sine[rays] = _first_hits(start, end, points[rays], directions[rays])
    return distance, sine


def _neighbourhoods(points: np.ndarray, partners: int) -> Iterator[tuple[np.ndarray, float]]:
    """The points in each of some squares, with its width. There is only one, unless a table of all pairs is large."""
    across = int((len(points) * partners / _PAIRS_TO_A_SQUARE) ** 0.25)
    if across < _FEWEST_SQUARES:
        yield np.arange(len(points)), np.inf
        return
    width = max(np.ptp(points.real), np.ptp(points.imag), TOUCH) / across
    _, square, counts = np.unique(np.round(points / width), return_inverse=True, return_counts=True)
    for members in np.split(np.argsort(square), counts.cumsum()[:-1]):
        yield members, width


def _near_box(start: np.ndarray, end: np.ndarray, points: np.ndarray, reach: float) -> np.ndarray:
    """Whether each line may come within `reach` of the box round the points."""
    near = np.full(len(start), len(points) > 0)
    for axis in (np.real, np.imag):
        near &= np.maximum(axis(start), axis(end)) >= axis(points).min(initial=_FAR) - reach
        near &= np.minimum(axis(start), axis(end)) <= axis(points).max(initial=-_FAR) + reach
    return near


def _first_hits(
    start: np.ndarray, end: np.ndarray, points: np.ndarray, directions: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Of the rays on those lines that cross them from right to left."""
    distance = np.zeros(len(points))
    sine = np.zeros(len(points))
    for batch in batches(len(points), len(start)):
        # Turned so that the ray is the positive real axis: (ray, line).
        back = directions[batch, None].conj()
        tail = (start - points[batch, None]) * back
        head = (end - points[batch, None]) * back
        chord = head - tail
        hit = (tail.imag <= _ROUNDING) & (head.imag > -_ROUNDING) & (chord.imag > _ROUNDING)
        rise = np.where(hit, chord.imag, 1)
        far = np.where(hit, tail.real - tail.imag * chord.real / rise, np.inf)
        far[far < 10 * TOUCH] = np.inf  # behind the ray, or the line that it starts on
        first_hit = np.arange(len(far)), far.argmin(1)
        distance[batch] = far[first_hit]
        sine[batch] = chord[first_hit].imag / abs(chord[first_hit])
    return distance, sine
