"""The greatest values of any function of the results, anywhere along the meridian and round the axis."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from scheibe.shells.results.field import Arrays, FourierField

_STEPS = np.linspace(-1, 1, 17)  # the first survey of an element
_SPOKES_PER_HARMONIC = 12  # on half the circle
_HIGHEST_SURVEYED = 60
_CHUNK = 2000  # elements times angles that are evaluated at once, to bound the memory
_RIVALS = 6  # how many peaks of the first survey are looked at closely
_ZOOM = np.linspace(-1, 1, 7)  # a closer look, whose step is a third of its reach
_ZOOMS = 6

Measure = Callable[[Arrays], np.ndarray]


class Peak(NamedTuple):
    value: float
    place: dict[str, Any]  # segment, r, z and angle
    values: dict[str, Any]  # all results there


class _Rivals(NamedTuple):
    """Local peaks, with one entry for each in every array."""

    which: np.ndarray  # of the arrays that the measure stacks
    element: np.ndarray
    coordinate: np.ndarray
    angle: np.ndarray
    height: np.ndarray


def peaks(field: FourierField, measure: Measure, elements: np.ndarray) -> list[Peak]:
    """The greatest on these elements of each of the arrays that `measure` stacks along its first axis.

    Loads are symmetric about the angle 0, so only 0 to 180 degrees are searched.
    """
    highest = min(max(field.harmonics), _HIGHEST_SURVEYED)
    angles = np.linspace(0, 180, _SPOKES_PER_HARMONIC * highest + 1)
    rivals = _survey(field, measure, elements, angles)
    steps = (_STEPS[1] - _STEPS[0]) * _ZOOM
    turns = angles[1] * _ZOOM if highest else np.zeros(1)
    for _ in range(_ZOOMS):
        rivals, values, cells = _zoom(field, measure, rivals, steps, turns)
        steps = steps / 3
        turns = turns / 3
    found = []
    for index in range(rivals.which.max() + 1):
        own = np.flatnonzero(rivals.which == index)
        best = own[rivals.height[own].argmax()]
        there = {name: column.item(cells[best]) for name, column in values.items()}
        segment = field.mesh.meridian.names[there["segment"]]
        place = {"segment": segment, "r": there["r"], "z": there["z"], "angle": float(rivals.angle[best])}
        found.append(Peak(float(rivals.height[best]), place, there))
    return found


def _zoom(
    field: FourierField, measure: Measure, rivals: _Rivals, steps: np.ndarray, turns: np.ndarray
) -> tuple[_Rivals, Arrays, np.ndarray]:
    """Move each rival to the highest point of a small grid round it.

    Also gives all results on those grids, and the flat index of each rival in them.
    """
    each = np.arange(len(rivals.which))
    along = np.clip(rivals.coordinate[:, None] + steps, -1, 1)
    around = np.clip(rivals.angle[:, None] + turns, 0, 180)
    values = field.evaluate(rivals.element.repeat(len(steps)), along.ravel(), around.repeat(len(steps), axis=0))
    measured = measure(values).reshape(-1, len(each), len(steps) * len(turns))
    heights = measured[rivals.which, each]
    step, spoke = np.divmod(heights.argmax(1), len(turns))
    moved = rivals._replace(coordinate=along[each, step], angle=around[each, spoke], height=heights.max(1))
    rows = each * len(steps) + step
    return moved, values, rows * len(turns) + spoke


def _survey(field: FourierField, measure: Measure, elements: np.ndarray, angles: np.ndarray) -> _Rivals:
    """The highest local peaks of each array on a grid."""
    chunks = min(len(elements), 1 + len(elements) * len(angles) // _CHUNK)
    parts = [_local_peaks(field, measure, chunk, angles) for chunk in np.array_split(elements, chunks)]
    found = _Rivals(*(np.concatenate(column) for column in zip(*parts, strict=True)))
    order = np.lexsort((-found.height, found.which))
    which = found.which[order]
    rank = np.arange(len(order)) - np.searchsorted(which, which)
    kept = order[rank < _RIVALS]
    return _Rivals(*(column[kept] for column in found))


def _local_peaks(field: FourierField, measure: Measure, elements: np.ndarray, angles: np.ndarray) -> _Rivals:
    values = field.evaluate(elements.repeat(len(_STEPS)), np.tile(_STEPS, len(elements)), angles[None])
    grid = measure(values).reshape(-1, len(elements), len(_STEPS), len(angles))
    padded = np.pad(grid, ((0, 0), (0, 0), (1, 1), (1, 1)), constant_values=-np.inf)
    # Of equal neighbours, the first counts.
    along = (grid > padded[..., :-2, 1:-1]) & (grid >= padded[..., 2:, 1:-1])
    around = (grid > padded[..., 1:-1, :-2]) & (grid >= padded[..., 1:-1, 2:])
    local = along & around
    which, element, step, spoke = np.nonzero(local)
    return _Rivals(which, elements[element], _STEPS[step], angles[spoke], grid[local])
