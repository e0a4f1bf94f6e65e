"""The greatest values of any function of the results, anywhere along the meridian and round the axis."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from scheibe.shells.results.field import Arrays, FourierField

_STEPS = np.linspace(-1, 1, 17)
_ZOOM = np.linspace(-1, 1, 7)
_RIVALS = 6  # how many peaks of the first survey are looked at closely


class Peak(NamedTuple):
    value: float
    place: dict[str, Any]  # segment, r, z and angle
    values: dict[str, Any]  # all results there


def peaks(field: FourierField, measure: Callable[[Arrays], np.ndarray], elements: np.ndarray) -> list[Peak]:
    """The greatest on these elements of each of the arrays that `measure` stacks along its first axis.

    Loads are symmetric about the angle 0, so only 0 to 180 degrees are searched.
    """
    highest = max(field.harmonics)
    angles = np.linspace(0, 180, 12 * min(highest, 60) + 1)
    which, element, coordinate, angle = _survey(field, measure, elements, angles)
    reach = _STEPS[1] - _STEPS[0]
    turn = np.ptp(angles[:2]) * (_ZOOM if highest else np.zeros(1))
    rivals = np.arange(len(which))
    for _ in range(6):
        along = np.clip(coordinate[:, None] + reach * _ZOOM, -1, 1)
        around = np.clip(angle[:, None] + turn, 0, 180)
        values = field.evaluate(element.repeat(len(_ZOOM)), along.ravel(), around.repeat(len(_ZOOM), axis=0))
        own = measure(values).reshape(-1, len(which), len(_ZOOM) * len(turn))[which, rivals]
        step, spoke = np.divmod(own.argmax(1), len(turn))
        coordinate = along[rivals, step]
        angle = around[rivals, spoke]
        reach = reach / 3
        turn = turn / 3
    best = own.max(1)
    rows = rivals * len(_ZOOM) + step
    found = []
    for index in range(which.max() + 1):
        rival = rivals[which == index][best[which == index].argmax()]
        there = {name: column[rows[rival], spoke[rival]].item() for name, column in values.items()}
        segment = field.mesh.meridian.names[there["segment"]]
        place = {"segment": segment, "r": there["r"], "z": there["z"], "angle": float(angle[rival])}
        found.append(Peak(float(best[rival]), place, there))
    return found


def _survey(
    field: FourierField, measure: Callable[[Arrays], np.ndarray], elements: np.ndarray, angles: np.ndarray
) -> list[np.ndarray]:
    """Array, element, coordinate and angle of the highest local peaks on a grid."""
    found = []
    for chunk in np.array_split(elements, min(len(elements), 1 + len(elements) * len(angles) // 2000)):
        values = field.evaluate(chunk.repeat(len(_STEPS)), np.tile(_STEPS, len(chunk)), angles[None])
        grid = measure(values).reshape(-1, len(chunk), len(_STEPS), len(angles))
        padded = np.pad(grid, ((0, 0), (0, 0), (1, 1), (1, 1)), constant_values=-np.inf)
        local = (grid > padded[..., :-2, 1:-1]) & (grid >= padded[..., 2:, 1:-1])
        local &= (grid > padded[..., 1:-1, :-2]) & (grid >= padded[..., 1:-1, 2:])
        which, element, step, spoke = np.nonzero(local)
        found.append((which, chunk[element], _STEPS[step], angles[spoke], grid[local]))
    *columns, heights = (np.concatenate(column) for column in zip(*found, strict=True))
    order = np.lexsort((-heights, columns[0]))
    rank = np.arange(len(order)) - np.searchsorted(columns[0][order], columns[0][order])
    return [column[order[rank < _RIVALS]] for column in columns]
