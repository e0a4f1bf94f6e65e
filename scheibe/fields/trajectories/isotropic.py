"""Isotropic points: where the deviator vanishes, so that every direction is a principal one."""

from __future__ import annotations

import numpy as np

from scheibe.fields.trajectories.field import TensorField, powers

APART = 0.3  # nearer points count as one
_RING = np.exp(2j * np.pi * np.arange(24) / 24)

# Found by trial on the validation cases:
_NEWTON_STEPS = 12
_OFF_CENTRE = 0.013 + 0.007j  # a start that lies on no axis of a cell
_REVERSAL = 3.05  # radians by which the deviator turns across an isotropic line
_CORNER = 0.42  # a point with a smaller share of its ring in the body lies in a corner


def isotropic_points(field: TensorField, singular: np.ndarray) -> np.ndarray:
    """The isolated zeros of the deviator, in the body and on its edge, that stand out from the noise."""
    points = _merged(_roots(field))
    if len(singular):
        points = points[abs(points[:, None] - singular).min(axis=1) > APART]
    if not len(points):
        return points
    points = _polished(field, field.within(points))
    return _merged(points[_distinct(field, points)])


def _roots(field: TensorField) -> np.ndarray:
    """The zero of each cell's quadratic, where it has one in or near that cell."""
    size = abs(field.terms)
    cells = np.flatnonzero((field.children == 0) & (size[:, 0] < 1.3 * size[:, 1:].sum(axis=1)))
    terms = field.terms[cells]
    z = np.full(len(cells), _OFF_CENTRE)
    _, by_x, by_y, xx, xy, yy = terms.T
    for _ in range(_NEWTON_STEPS):
        value = (powers(z) * terms).sum(axis=1)
        slope_x = by_x + 2 * xx * z.real + xy * z.imag
        slope_y = by_y + xy * z.real + 2 * yy * z.imag
        z = z + _newton(value, slope_x, slope_y, 1.0)
    found = abs((powers(z) * terms).sum(axis=1)) < 1e-3 * size[cells].sum(axis=1)
    found &= np.maximum(abs(z.real), abs(z.imag)) < 1.25
    return (field.centres[cells] + z * field.halves[cells])[found]


def _newton(value: np.ndarray, by_x: np.ndarray, by_y: np.ndarray, longest: float) -> np.ndarray:
    """The step dx + i dy with value + by_x dx + by_y dy = 0, by Cramer's rule, cut down to `longest`."""
    determinant = (by_x.conj() * by_y).imag
    step = -((value.conj() * by_y).imag + 1j * (by_x.conj() * value).imag)
    return step / (np.where(determinant < 0, -1, 1) * np.maximum(abs(determinant), abs(step) / longest + 1e-300))


def _merged(points: np.ndarray) -> np.ndarray:
    merged = []
    while len(points):
        near = abs(points - points[0]) < APART
        merged.append(points[near].mean())
        points = points[~near]
    return np.array(merged, complex)


def _polished(field: TensorField, points: np.ndarray) -> np.ndarray:
    """A Newton step on the field itself, kept if it helps."""
    samples = field.within(points[:, None] + 0.01 * np.r_[0, _RING[::4]])
    values = field.exact(samples)[1]
    _, by_x, by_y = (np.linalg.pinv(powers(samples - points[:, None])[..., :3]) @ values[..., None])[..., 0].T
    moved = field.within(points + _newton(values[:, 0], by_x, by_y, 0.15))
    return np.where(abs(field.exact(moved)[1]) < abs(values[:, 0]), moved, points)


def _distinct(field: TensorField, points: np.ndarray) -> np.ndarray:
    """Whether the deviator grows on all sides: not so on an isotropic line, in an idle corner or at a jump."""
    circle = points[:, None] + 0.5 * _RING
    inside = field.holds(circle)
    ring = field.within(circle)
    wide = field.within(points[:, None] + 2.5 * _RING[::2])
    centre, around, beyond = np.split(field.exact(np.c_[points, ring, wide])[1], [1, 1 + len(_RING)], axis=1)
    distance = abs(ring - points[:, None])
    slopes = abs(around) / np.maximum(distance, 0.1)
    least = slopes.min(axis=1, where=distance > 0.1, initial=np.inf)
    most = slopes.max(axis=1)
    # Across an isotropic line the deviator turns round at once, wherever the samples fall.
    turns = np.angle(around * np.roll(around, 1, axis=1).conj())
    on_line = (inside & (abs(turns) > _REVERSAL)).any(axis=1)
    in_corner = inside.mean(axis=1) < _CORNER
    grows = (abs(centre[:, 0]) < 0.1 * least) & (least > 0.02 * most) & (abs(beyond).max(axis=1) > 10 * field.noise)
    return grows & ~on_line & ~in_corner
