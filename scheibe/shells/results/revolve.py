"""A shell's results on a grid over its whole surface, for pictures and exports."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial

import numpy as np

from scheibe.core.tables import Values
from scheibe.fields.sampled import Sampled
from scheibe.shells.equations.primary import PRIMARY
from scheibe.shells.results.field import Arrays, FourierField, face_stresses
from scheibe.shells.results.state import ShellState

_SPOKES_PER_WAVE = 12
_LEAST_SHARE = 0.7  # of an even share of the rows, for a short element: there the results change fastest


def sheets(field: FourierField, *, rows: int = 60, spokes: int = 72, most_angles: int = 721) -> list[Arrays]:
    """For each segment, the results with `x`, `y` and `angle` on about `rows` parallels, once round the axis."""
    mesh = field.mesh
    spokes = max(spokes, _SPOKES_PER_WAVE * max(field.harmonics))
    angles = np.linspace(0, 360, min(spokes + 1, most_angles))
    found = []
    for index, edges in enumerate(mesh.edges):
        element, coordinate = mesh.locate(index, _parallels(edges, rows))
        values = field.evaluate(element, coordinate, angles[None])
        plan = values["r"] * np.exp(1j * np.radians(angles))
        found.append(values | {"x": plan.real, "y": plan.imag, "angle": np.broadcast_to(angles, plan.shape)})
    return found


def _parallels(edges: np.ndarray, rows: int) -> np.ndarray:
    """Their parameters on a segment with these edges of elements."""
    shares = np.maximum(np.diff(edges), _LEAST_SHARE / len(edges))
    counts = np.ceil(shares * rows).astype(int)
    pieces = zip(edges[:-1], edges[1:], counts, strict=True)
    starts = [np.linspace(low, high, count, endpoint=False) for low, high, count in pieces]
    return np.concatenate([*starts, [1.0]])


def revolve(state: ShellState, adds_up: bool) -> Sampled:
    """Quadrilaterals over the whole surface. The columns of the load groups are evaluated only when they are used."""
    parts = sheets(state.field)
    points = np.column_stack([_joined(parts, axis) for axis in "xyz"])
    values = {name: _joined(parts, name) for name in state.field.names}
    if not adds_up:
        return Sampled(points, _quadrilaterals(parts), values)
    thickness = _joined(parts, "thickness")

    @cache
    def by_group() -> list[list[Arrays]]:
        alone = np.eye(len(state.weights))
        return [sheets(replace(state, weights=weights).field) for weights in alone]

    def column(name: str) -> np.ndarray:
        return np.column_stack([_joined(own, name) for own in by_group()])

    def completed(linear: Values) -> Values:
        primary = {name: linear[name] for name in PRIMARY}
        return Values(primary | face_stresses(primary, thickness))

    columns = Values({}, {name: partial(column, name) for name in PRIMARY})
    return Sampled(points, _quadrilaterals(parts), values, columns, completed)


def _joined(parts: list[Arrays], name: str) -> np.ndarray:
    """At all points of the sheets, without the last spoke, which repeats the first."""
    return np.concatenate([part[name][:, :-1].ravel() for part in parts])


def _quadrilaterals(parts: list[Arrays]) -> np.ndarray:
    cells = []
    first = 0
    for part in parts:
        rows, angles = part["x"].shape
        numbers = first + np.arange(rows * (angles - 1)).reshape(rows, -1)
        beside = np.roll(numbers, -1, axis=1)
        corners = np.stack([numbers[:-1], beside[:-1], beside[1:], numbers[1:]], axis=-1)
        cells.append(corners.reshape(-1, 4))
        first += numbers.size
    return np.concatenate(cells)
